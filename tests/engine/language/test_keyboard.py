"""Signs as an engineer types them mean what the plain ones mean."""

import pytest

from guiju.engine.authoring.formatting import format_source
from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.evaluation.verdicts import evaluate
from guiju.engine.language.source import Source


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("let y = −a²", "let y = -(a^2)"),
        ("let y = a²³", "let y = a^23"),
        ("let y = 10⁻³ × a", "let y = 10^-3 * a"),
        ("let y = a⁻¹·b³ ÷ 2²", "let y = a^-1 * b^3 / 2^2"),
        ("let y = 2^a² − (a + b)⁴ + sqrt(a)² + pi²", "let y = 2^(a^2) - (a + b)^4 + sqrt(a)^2 + pi^2"),
        ("let y [mm²] = z² let z = a × 1 [mm]", "let y [mm^2] = z^2 let z = a * 1 [mm]"),
        ("let y [kN·m] = 2×10⁵ [N·mm]", "let y [kN*m] = 2e5 [N*mm]"),
        ("let y = a / 2 × 10⁻³ [m]", "let y = a / 2 * 1e-3 [m]"),
        ("input c ≥ −1 ≤ 2 check k: a ≤ b when a ≠ c", "input c >= -1 <= 2 check k: a <= b when a != c"),
        ("check k：max（a，b）＜＝3 【％】", "check k: max(a, b) <= 3 [%]"),
        ("input c in（“甲”，“end”）", 'input c in ("甲", "end")'),
        ("table ｜a｜y｜ ｜≤ 2｜1？｜ ｜＞2｜−｜", "table |a|y| |<= 2|1?| |>2|-|"),
    ],
)
def test_the_same_meaning_before_and_after_formatting(load, typed, plain):
    rule = load(f"input a input b {typed}")
    tidy = format_source(Source("x.rule", rule.texts[0]))
    assert "".join(tidy.split()) == "".join(rule.texts[0].replace("｜", "|").split())
    again = load(tidy.partition("secondary")[2].removesuffix("end\n"))
    expected = meaning_fingerprint(load(f"input a input b {plain}"))
    assert meaning_fingerprint(rule) == meaning_fingerprint(again) == expected


def test_a_superscript_stays_on_its_base():
    tidy = format_source(Source("x.rule", 'rule demo.x "X" let y = (a+b)²−a⁻¹×−b end'))
    assert "let y = (a + b)² − a⁻¹ × −b\n" in tidy


def test_texts_are_left_as_they_are(load):
    assert load('let y = 1 "b×h（“净”）" # “').steps["y"].label.en == "b×h（“净”）"


def test_a_name_that_ends_in_a_superscript_is_still_a_name(load):
    result = evaluate(load("input R² let y = R² + 1 let R = sqrt(y)"), {"R²": 8})
    assert result.traces["R"].value.magnitude == 3
