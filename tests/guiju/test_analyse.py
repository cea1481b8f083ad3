"""`guiju analyse`, its outputs and its studies."""

import csv
import json
from pathlib import Path

import numpy as np
import pint
import pytest

import guiju
from guiju.analysis.run import run_analysis
from guiju.inputs.documents.loading import read_document
from guiju.inputs.models import resolve_model

ROOT = Path(__file__).parents[2]
ARCH = ROOT / "tests" / "analysis" / "arch.yaml"
# Three hinges make the thrust qL²/8f.
STUDIED = """\
analysis: arch
title: "$拱$ <b>"
span: 8 m
rise: 2 m
axis: parabolic
supports: three-hinged
elements: 20
section: {EI: 1e5 kN*m^2, EA: 1e7 kN}
loads:
  q: [&load {uniform: 10 kN/m}]
  =1+1: *load
studies:
  rise:
    vary: {rise: {from: 100 cm, to: 4 m, points: 4}}
    curves: {"loads.q[1].uniform": [10 kN/m, 20 kN/m]}
    show: [forces.q.crown.N, reactions.=1+1.left.Fy]
  kinds:
    vary: {supports: [three-hinged, fixed], span: [8 m, 16 m]}
    show: [reactions.q.left.Fy, at_sections.q.crown.stress_inner]
"""


def written(tmp_path, text):
    path = tmp_path / "模型.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("load", "section", "name", "expected"),
    [
        ("warm", "crown", "M", -416.8),
        ("warm", "crown", "N", 383.6),
        ("warm", "springing", "M", 861.9),
        ("deck", "crown", "M", 184.8),
        ("deck", "springing", "M", 69.6),
        ("trailer", "crown", "M_max", 374.7),
        ("trailer", "crown", "M_min", -90.6),
        ("trailer", "springing", "M_max", 710.6),
        ("trailer", "springing", "M_min", -668.8),
    ],
)
def test_the_force_method_figures_in_the_fixed_shape(command, load, section, name, expected):
    status, printed = command("analyse", ARCH, "--format", "json")
    forces = json.loads(printed)["forces"][load]
    assert status == 0
    assert forces[section][name] == {
        "value": pytest.approx(expected, rel=0.01),
        "unit": "kN" if name == "N" else "kN*m",
    }
    assert name in forces["quarter"]


@pytest.mark.parametrize("name", ["han-bridge", "liang-culvert", "culvert-on-walls"])
def test_examples_print_in_both_languages(command, name):
    for lang, words in (("en", ("crown", "Assumptions")), ("zh", ("拱顶", "计算假定"))):
        status, printed = command("analyse", ROOT / "examples" / "analysis" / f"{name}.yaml", "--lang", lang)
        assert status == 0
        assert all(word in printed for word in words)


def test_data_may_hold_pint_quantities_and_resolves_to_plain_json():
    unit = pint.UnitRegistry().Quantity
    section = {"EI": unit(1e5, "kN*m**2"), "EA": "1e7 kN"}
    model = {"analysis": "arch", "span": unit(800, "cm"), "rise": "2 m", "axis": "parabolic", "section": section}
    loads = {"q": {"varying": unit(np.array([10.0, 10.0]), "kN/m")}, "trailer": {"vehicle": "挂-100"}}
    data = json.loads(json.dumps(resolve_model(model | {"supports": "three-hinged", "loads": loads})))
    assert data["loads"]["trailer"]["vehicle"]["axles"] == ["250 kN"] * 4
    assert run_analysis(data).loads["q"].reactions["left"].Fx.to("kN").magnitude == pytest.approx(40)


def test_a_study_gives_quantities_and_leaves_an_alias_alone(tmp_path):
    found = guiju.study(written(tmp_path, STUDIED))["rise"]
    thrust, reaction = (each.values.to("kN").magnitude for each in found.results.values())
    assert found.vary["rise"].values.to("m").magnitude == pytest.approx([1, 2, 3, 4])
    assert thrust == pytest.approx(np.outer([80, 160], 1 / np.arange(1, 5)))
    assert reaction == pytest.approx(40)


def test_studies_as_text_tables_and_plots(command, tmp_path):
    outputs = [tmp_path / f"out.{ending}" for ending in ("csv", "json", "png", "SVG", "pdf")]
    status, printed = command("analyse", written(tmp_path, STUDIED), *(w for path in outputs for w in ("-o", path)))
    assert status == 0
    assert "rise [cm]" in printed
    table = rows(outputs[0])
    assert [float(row["forces.q.crown.N [kN]"]) for row in table[:2]] == pytest.approx([80, 40])
    assert [(row["supports"], row["rise [cm]"]) for row in table[-2:]] == [("three-hinged", ""), ("fixed", "")]
    kinds = json.loads(outputs[1].read_text(encoding="utf-8"))["studies"]["kinds"]["results"]
    assert kinds["reactions.q.left.Fy"] == {"value": [pytest.approx([40, 80])], "unit": "kN"}
    assert kinds["at_sections.q.crown.stress_inner"]["value"] == [[None, None]]
    assert [path.read_bytes()[:4] for path in outputs[2:]] == [b"\x89PNG", b"<?xm", b"%PDF"]


def test_without_studies_a_table_has_the_stations_and_no_formulas(command, tmp_path):
    model = written(tmp_path, STUDIED.partition("studies:")[0])
    assert command("analyse", model, "-o", tmp_path / "out.csv")[0] == 0
    crowns = [row for row in rows(tmp_path / "out.csv") if row["section"] == "crown"]
    assert [(row["load"], float(row["N [kN]"])) for row in crowns] == [(n, pytest.approx(40)) for n in ("q", "'=1+1")]


def test_without_studies_springs_are_given_against_depth(command, tmp_path):
    text = (ROOT / "examples/analysis/chen-springs.yaml").read_text(encoding="utf-8").partition("check_mesh")[0]
    model = written(tmp_path, text + "mesh: 1 m")
    status, printed = command("analyse", model, "--lang", "zh", "-o", tmp_path / "k.csv", "-o", tmp_path / "k.svg")
    assert status == 0
    assert "线弹性" in printed
    assert [float(row["soil.foundation.depth [m]"]) for row in rows(tmp_path / "k.csv")] == [3, 5, 10, 20]
    assert "linear" not in (picture := (tmp_path / "k.svg").read_text(encoding="utf-8"))
    assert "线弹性" in picture


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("rise: 2 m", "rise: -2 m", "模型.yaml:4:7"),
        ("supports: three-hinged", "supports: none", "mechanism"),
        ("span: 8 m", "spann: 8 m", "did you mean span"),
        ("span: 8 m", "span: [8 m", "模型.yaml:"),
        ("{rise: {", "{rize: {", "did you mean rise"),
        ("from: 100 cm", "from: 0 m", "rise = 0 m: rise: must be above zero"),
        ("from: 100 cm", "from: low", "between two numbers"),
        ("to: 4 m", "to: 4 kN", "studies.rise.vary.rise.to"),
        ("points: 4", "points: 1e9", "from 2 to 100"),
        ("[10 kN/m, 20 kN/m]", "{from: 1 kN/m, to: 2 kN/m, points: 9}", "at most 8"),
        ("[8 m, 16 m]", "[8 m, 16 m, 24 m]", "lists of one length"),
        ('"loads.q[1].uniform": [10 kN/m, 20 kN/m]', "rise: [1 m, 2 m]", "under `vary` already"),
        ("supports: [three-hinged, fixed], span:", "section: [a, b], section.EI:", "lies within another"),
        ("supports: [three-hinged, fixed], span:", "section.EI: [a, b], section:", "with section.EI = a"),
        ("forces.q.crown.N", "forces.q.crwn.N", "did you mean forces.q.crown.N"),
        ("    show: [forces.q.crown.N, reactions.=1+1.left.Fy]\n", "", "show: this is needed"),
        (
            "points: 4}}\n    curves: {",
            "points: 100}}\n    curves: {span: {from: 8 m, to: 9 m, points: 6}}\n#",
            "over 500",
        ),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(command, tmp_path, old, new, words):
    status, printed = command("analyse", written(tmp_path, STUDIED.replace(old, new)), "-o", tmp_path / "out.csv")
    assert status == 2
    assert words in printed
    assert "Assumptions" not in printed
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("text", ["", "[]", "analysis: arch", "a: &a [*a]", "\x00\x01", "[" * 5000, STUDIED[:200]])
def test_a_mangled_file(command, tmp_path, text):
    status, printed = command("analyse", written(tmp_path, text))
    assert status == 2
    assert "模型.yaml" in printed


def test_outputs_that_cannot_be_made(command, tmp_path):
    model = tmp_path / "model.json"
    model.write_text(text := json.dumps(resolve_model(read_document(ARCH).data)), encoding="utf-8")
    for name, words in (("model.json", "an input of this run"), ("a.txt", "its ending"), ("a.png", "no `studies`")):
        status, printed = command("analyse", model, "-o", tmp_path / name)
        assert (status, words in printed) == (2, True)
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == [text]


@pytest.mark.parametrize(("cut", "figures"), [("lining:", 1), ("no cut", 3)])
def test_a_report_shows_the_model_its_assumptions_and_its_diagrams(command, tmp_path, cut, figures):
    text = (ROOT / "examples/analysis/chen-springs.yaml").read_text(encoding="utf-8").partition(cut)[0]
    model = written(tmp_path, text.replace("check_mesh: true", ""))
    assert command("analyse", model, "-o", tmp_path / "out.html", "--lang", "zh")[0] == 0
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert (page.count("<figure"), "侧墙厚 1.1 m" in page, "2704 MPa" in page) == (figures, True, True)
