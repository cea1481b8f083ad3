"""`guiju show`, and the typeset rulebook."""

import re

import pytest

import guiju
from guiju.api.opening import open_rulebook
from guiju.engine.language import expressions as e
from guiju.reports.output import rules_as_text

RULES = """
rule firm.steel "Bar strength" zh "钢筋强度" cite "Manual" "4" basis unconfirmed "From recall"
  input bar in ("plain" zh "光圆", "ribbed" zh "带肋") "Bar" zh "钢筋"
  table "Strengths" cite "Table 1"
    | bar      | f_y [MPa] | f_u [MPa] |
    | "plain"  | 270       | -         |
    | "ribbed" | 360       | 540?      |
end
rule firm.tie "Tie" zh "拉杆" cite "Manual" "5" basis derived "Statics"
  input N [kN] "Tension"
  input d [mm] > 0 <= 50 = 20 [mm]
  use steel = firm.steel asking bar
  require N > 0 [kN] "In tension"
  let k = if d > 25 [mm] then 0.9 else 1 "Size factor" cite "5.2" erratum "Printed as 9"
  let N_u [kN] = k * steel.f_y * pi * d^2 / 4
  check strength: N <= N_u when d > 6 [mm]
end
"""


@pytest.fixture
def show(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "firm.rule").write_text(RULES, encoding="utf-8")

    def show(*args):
        status, printed = command("show", "--rules", "firm.rule", *args)
        return status, re.sub(r"\s+", " ", printed)

    return show


def test_a_rule_is_shown_with_every_branch(show):
    status, text = show("firm.tie")
    assert status == 0
    for words in (
        "firm.tie Manual, 5 · derived Basis (derived): Statics",
        "d d d mm > 0, ≤ 50 20 mm",
        "Range of validity: In tension (Manual, 5 · derived) N > 0 kN",
        "steel [unconfirmed] (Manual, 4) By the rule Bar strength · firm.steel",
        "(Manual, 5.2 · derived) k = 0.9, d > 25 mm 1, otherwise ! Erratum: Printed as 9",
        "N_u = k·f_y(A)·π·d² / 4",
        "only when d > 6 mm N ≤ N_u",
    ):
        assert words in text


def test_a_table_is_whole_with_its_blank_and_doubtful_cells(show):
    assert re.search(
        r"钢筋 f_y \(MPa\) f_u \(MPa\) [- ]+ 光圆 270 — 带肋 360 540 \?", show("firm.steel", "--lang", "zh")[1]
    )


def test_a_prefix_shows_all_below_it_and_a_slip_gets_the_nearest(show):
    assert re.findall(r"(firm\.\w+) Manual", show("firm")[1]) == ["firm.steel", "firm.tie"]
    assert show("firm.tei") == (2, "there is no rule firm.tei; did you mean firm.tie? ")
    assert "did you mean gb50003?" in show("gb5003")[1]


def test_reviews_are_shown(show):
    guiju.review("firm.tie", by="Checker A", edition="2nd printing", rules="firm.rule", reviews="ours.yaml")
    text = show("firm", "--reviews", "ours.yaml")[1]
    assert "not reviewed" in text and "reviewed by Checker A" in text
    assert show("firm", "--reviews", "none.yaml")[0] == 2


@pytest.mark.parametrize("ending", [".html", ".pdf", ".docx"])
def test_a_typeset_rule_brings_those_that_it_uses_and_boxes_to_tick(show, read, tmp_path, ending):
    assert show("firm.tie", "-o", f"tie{ending}", "--lang", "zh")[0] == 0
    text = read((tmp_path / f"tie{ending}").read_bytes(), ending)
    assert all(words in text for words in ("规则校核单", "拉杆", "540?", "Manual，表1", "未经核实"))
    assert text.count("□") == 6  # a use, a condition, two steps, a check and a table


def test_an_unknown_ending_writes_nothing(show, tmp_path):
    status, text = show("firm.tie", "-o", "tie.html", "-o", "tie.xlsx")
    assert status == 2 and "ending must be one of" in text and not (tmp_path / "tie.html").exists()


def test_every_number_written_in_the_rulebook_is_printed():
    rulebook = open_rulebook()
    for rule in map(rulebook.rule, rulebook.ids()):
        exprs = (x for s in rule.steps.values() for x in (s.expr, s.when) if x and rule.holds(x.span))
        numbers = {n.text.lstrip("+-").lower() for x in exprs for n in e.walk(x) if isinstance(n, e.Number)}
        printed = rules_as_text([rule], lang="en").translate(str.maketrans({"²": "^2", "³": "^3", "⁴": "^4"}))
        assert numbers <= set(re.findall(r"\d+(?:\.\d+)?(?:e[-+]?\d+)?", printed)), rule.id


def test_a_choice_inside_a_formula_is_bracketed(load):
    rule = load("input a let y = (if a > 1 then 2 else 3) - a")
    assert "y = ({2, a > 1; 3, otherwise}) - a" in rules_as_text([rule], lang="en")
