"""Drawings: their geometry, their SVG, and the diagrams of a structure."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from lxml import etree

import guiju
from guiju.inputs.analyser import as_structure
from guiju.reports.figures.diagrams import force_diagrams, model_picture
from guiju.reports.figures.drawing import Area, Box, Group, Label, Marks, Stroke, View, extent, stacked
from guiju.reports.figures.scales import legend, ticks
from guiju.reports.figures.svg import as_figure

BEAM = """
analysis: frame
nodes: {a: [0 m, 0 m], b: [10 m, 0 m]}
members: {beam: {from: a, to: b, section: {EI: 1e6 kN*m^2, EA: 1e7 kN}}}
supports: {a: pinned, b: roller}
loads: {dead: {uniform: 8 kN/m}}
"""


def parsed(shapes):
    return etree.fromstring(as_figure(shapes, "").data)


def leaves(shapes):
    return [leaf for shape in shapes for leaf in (leaves(shape.shapes) if isinstance(shape, Group) else [shape])]


@pytest.mark.parametrize(("world", "size"), [(Box(1, 1, 5, 2), (100, 25)), (Box(0, 0, 1, 5), (10, 50))])
def test_a_view_to_scale_is_as_large_as_fits_and_centred(world, size):
    box = Box.around(View.to_scale(world, 100, 50)([world.left, world.right], [world.bottom, world.top]))
    assert (box.width, box.height, box.left + box.right) == pytest.approx((*size, 100))


@pytest.mark.parametrize("world", [Box(0, 0, 5, 0), Box(0, 0, 0, 5), Box(1, 1, 1, 1)])
def test_a_line_or_a_point_can_be_viewed(world):
    assert np.isfinite(View.to_scale(world, 100, 50)(world.right, world.top)).all()


@pytest.mark.parametrize(
    ("low", "high", "figures"),
    [
        (-1.2, 4.4, "0 2 4"),
        (0, 1.15, "0.0 0.5 1.0"),
        (-0.03, 0.011, "−0.02 0.00"),
        (0.1, 0.3, "0.10 0.15 0.20 0.25 0.30"),
    ],
)
def test_ticks_are_round(low, high, figures):
    assert list(ticks(low, high, 4).values()) == figures.split()


def test_y_is_upwards_and_a_line_has_a_gap_at_an_unknown_point():
    (path,) = parsed([Stroke([(0, 1), (2, 3), (np.nan, 0), (4, 5), (6, 7), (np.inf, 0)])]).iter("{*}path")
    assert path.get("d") == "M0.00 -1.00 2.00 -3.00 M4.00 -5.00 6.00 -7.00 "


def test_a_label_stays_text():
    text = '</text><script>&"kN·m'
    svg = parsed([Label((0, 0), text + "\x00\ud800")])
    assert ("".join(svg.itertext()).strip(), list(svg.iter("{*}script"))) == (text, [])


def test_a_figure_holds_all_its_shapes_and_is_never_wider_than_the_page():
    shapes = [Group([Area([(0, 0), (900, 0), (0, 10)], "red")], (-50, 20)), Label((-50, 0), "x" * 9, (-1, -1))]
    left, top, width, height = map(float, parsed(shapes).get("viewBox").split())
    assert left < -90 and left + width > 850 and -top > 30 and top + height > 9
    assert (as_figure(shapes, "").width, as_figure([Stroke([(0, 0), (235, 0)])], "").width) == (1, 0.5)


def test_stacked_parts_and_a_long_legend_do_not_overlap():
    first, second = stacked([[Stroke([(0, 5), (0, 25)])], [], [Label((0, 0), "upright", turn=90)]], 7)
    assert extent([first]).bottom - extent([second]).top == pytest.approx(7)
    rows = legend({f"entry {number}": Marks([]) for number in range(9)}, 200)
    assert len(rows) > 1 and extent(rows).left >= 0 and extent(rows).right <= 200


def test_a_sagging_moment_is_drawn_below_the_beam_with_its_value(tmp_path):
    """qL²/8 = 8 × 10² / 8 = 100 kN·m."""
    (tmp_path / "beam.yaml").write_text(BEAM)
    structure = as_structure(guiju.analyse(tmp_path / "beam.yaml"), {})
    shapes = leaves(force_diagrams(structure, ["dead"]))
    axis, moment = (extent([shape]) for shape in [each for each in shapes if isinstance(each, Stroke)][:2])
    (value,) = (shape for shape in shapes if isinstance(shape, Label) and shape.text == "100")
    assert moment.top == pytest.approx(axis.top) and extent([value]).top < moment.bottom < axis.bottom - 10
    assert value.at[0] == pytest.approx((axis.left + axis.right) / 2)
    assert {"铰支", "滑动支承"} <= set(parsed(model_picture(structure, "zh")).itertext())


def test_a_report_of_a_structure_needs_no_matplotlib(tmp_path):
    model = Path(__file__).parents[2] / "examples" / "analysis" / "culvert-on-walls.yaml"
    code = "import sys; sys.modules['matplotlib'] = None; from guiju.cli import main; main()"
    outputs = (f"-o{tmp_path / 'a'}.{ending}" for ending in ("pdf", "docx", "html"))
    subprocess.run([sys.executable, "-c", code, "analyse", model, *outputs], check=True, capture_output=True)
    assert (tmp_path / "a.html").read_text(encoding="utf-8").count("data:image/svg") == 2
