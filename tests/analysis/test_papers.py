"""The figures that docs/analysis.md and docs/springs.md set beside those of Han (2007) and Chen et al. (2024)."""

import re
from pathlib import Path

import numpy as np
import pytest

from guiju import analyse, study
from guiju.inputs.documents.loading import parse_document
from guiju.units.display import format_number

DOCS = Path(__file__).parents[2] / "docs"
# Table 2: load, section, extreme, the printed M and N, and how closely M agrees.
MOVING = [
    ("trucks", "crown", "M_max", 403.94, 774.88, 0.025),
    ("trucks", "crown", "M_min", -120.01, 512.41, 0.01),
    ("trucks", "springing", "M_max", 505.40, 824.04, 0.01),
    ("trucks", "springing", "M_min", -564.49, 647.28, 0.05),
    ("trailer", "crown", "M_max", 375.69, 1128.48, 0.01),
    ("trailer", "crown", "M_min", -88.72, 319.49, 0.022),
    ("trailer", "springing", "M_max", 708.36, 1330.65, 0.01),
    ("trailer", "springing", "M_min", -670.38, 1269.15, 0.01),
]
# Table 3: M and N.
IMPOSED = [
    ("warm", "crown", -418.73, 385.92),
    ("warm", "springing", 866.40, 298.61),
    ("cold", "crown", 228.40, -210.50),
    ("cold", "springing", -472.58, -162.88),
    ("shrinkage", "crown", 214.80, -197.97),
    ("shrinkage", "springing", -444.46, -153.18),
]


def documented(page, *cells):
    """The page has a row with these cells side by side; ours are given to the digits shown."""
    assert f"| {' | '.join(cells)} |" in (DOCS / page).read_text(encoding="utf-8")


def shown(value, digits=4):
    return format_number(value, digits)


@pytest.fixture(scope="module")
def han(example):
    return analyse(example("han-bridge"))


@pytest.fixture(scope="module")
def chen(example):
    return analyse(example("chen-springs", check_mesh=None))


def test_the_models_in_the_manual_run():
    blocks = re.findall(r"```yaml\n(.*?)```", (DOCS / "analysis.md").read_text(encoding="utf-8"), re.DOTALL)
    arch, frame, studies = (parse_document(block, "manual.yaml").data for block in blocks)
    assert list(analyse(arch).loads) == ["dead", "trucks", "cold", "basic"]
    assert analyse(frame).loads["deck"].reactions["A"].Fy.magnitude == pytest.approx(20e3 * 6 / 2)
    assert list(study(arch | studies)) == ["rise"]


@pytest.mark.parametrize(("load", "section", "extreme", "M", "N", "within"), MOVING)
def test_hans_table_2(han, load, section, extreme, M, N, within):
    forces = han.loads[load].extremes[extreme].forces
    ours = [each.magnitude[han.sections[section]] / 1e3 for each in (forces.M, forces.N)]
    assert ours[0] == pytest.approx(M, rel=within)
    assert 0 < ours[1] < N
    documented("analysis.md", section, extreme, shown(ours[0]), f"{M:.2f}", shown(ours[1]), f"{N:.2f}")


@pytest.mark.parametrize(("load", "section", "M", "N"), IMPOSED)
def test_hans_table_3(han, load, section, M, N):
    forces = han.loads[load].forces
    ours = [each.magnitude[han.sections[section]] / 1e3 for each in (forces.M, forces.N)]
    assert ours == pytest.approx([M, N], rel=0.01)
    documented("analysis.md", section, shown(ours[0]), f"{M:.2f}", shown(ours[1]), f"{N:.2f}")


def test_springs_agree_with_a_separate_linear_model(example):
    """Its ring and wall springs on 3, 10 and 20 m of soil; taken from the floor, those depths include the footing."""
    model = example("chen-springs", lining=None, check_mesh=None, mesh="0.4 m", depths=["2.7 m", "9.7 m", "19.7 m"])
    found = [[each[face].mean.magnitude / 1e6 for face in ("ring", "walls")] for _, each in analyse(model).by_depth]
    assert np.delete(found, 2, axis=0) == pytest.approx(np.array([[15.0, 31.2], [7.2, 28.0], [5.1, 27.7]]), rel=0.02)


def test_chens_ring_spring_lies_between_our_depths_and_the_others_do_not(chen):
    ring, walls, floor = np.array([[s.mean.magnitude / 1e6 for s in each.values()] for _, each in chen.by_depth]).T
    assert ring[2] < 9.85 < ring[1]
    assert walls.min() > 23.24
    assert floor.max() < 36.68 / 3
    for (depth, _), *row in zip(chen.by_depth, ring, walls, floor, strict=True):
        documented("springs.md", f"{depth.magnitude:g} m", *(f"{each:.2f}" for each in row))


@pytest.mark.parametrize(
    ("section", "printed"),
    [
        ("crown", ("1.3", "1.2", "1.11", "1.03")),
        ("quarter", ("0.6", "0.6", "0.57", "0.52")),
        ("springing", ("1.4", "1.3", "2.12", "1.98")),
        ("wall", ("0.3", "0.3", "0.64", "0.59")),
    ],
)
def test_the_lining_is_documented_beside_chens_tables_4_and_5(chen, section, printed):
    state, index = chen.lining.loads["water_bag"], chen.lining.sections[section]
    ux, uy = (f"{abs(each.magnitude[index]) * 1e3:.2f}" for each in (state.ux, state.uy))
    stress = max(abs(each.magnitude[index]) for each in (state.forces.stress_outer, state.forces.stress_inner)) / 1e6
    documented("springs.md", ux, uy, *printed[:2], f"{stress:.2f}", *printed[2:])


def test_chens_trends(example):
    """Every modulus stiffens both springs, as printed. Of the six trends with Poisson's ratio, three are as printed."""
    model = example("chen-studies")
    ends = {
        name: {"vary": {path: given | {"points": 2} for path, given in each["vary"].items()}}
        for name, each in model["studies"].items()
        if name not in ("depth", "wall_thickness")
    }
    agreeing = []
    for name, found in study(model | {"studies": ends}).items():
        runs = [found.results[f"springs.{face}.mean"].values.magnitude[0] for face in ("ring", "walls")]
        ring, walls = (last / first - 1 for first, last in runs)
        documented("springs.md", f"{100 * ring:+.1f} %", f"{100 * walls:+.1f} %")
        if "poisson" in name:
            agreeing += [ring < 0, walls > 0]
        else:
            assert min(ring, walls) > 0
    assert agreeing == [False, True, False, True, True, False]
