"""A capacity of zero or less never passes, however its ratio is written; and an honest check keeps its verdict."""

import numpy as np
import pytest

from guiju.engine.evaluation.batch import Column, evaluate_batch
from guiju.engine.evaluation.results import VERDICTS
from guiju.engine.evaluation.verdicts import evaluate

OTHERS = """
rule demo.ratio "R" cite "D" "1" basis derived input S [kN] input R [kN] let u = S / R end
rule demo.checked "C" cite "D" "1" basis derived input S [kN] input R [kN] check c: S / R <= 1 end
rule demo.unity "U" cite "D" "1" basis derived input u check c: u <= 1 end
"""
DISGUISES = [
    "check c: V / V_u <= 1",
    "check c: V / V_u < 1.0",
    "check c: 1 >= V / V_u",
    "check c: V / V_u <= 100 [%]",
    "input limit = 1 check c: V / V_u <= limit",
    "let u = V / V_u let w = u check c: w <= 1",
    "input u = V / V_u check c: u <= 1",
    "check c: V / V_u + V / 900 [kN] <= 1",
    "check c: V / V_u + 0.1 <= 1",
    "input k = 1.1 check c: k * (V / V_u + 0.1) <= 1",
    "check c: V / 900 [kN] <= 1 - V / V_u",
    "check c: max(V / V_u, 0.1) <= 1",
    "check c: abs(V / V_u) <= 1",
    "check c: abs(V) / V_u <= 1",
    "check c: (V / V_u)^2 + (V / 900 [kN])^2 <= 1",
    "check c: sqrt((V / V_u)^2) <= 1",
    "check c: V^2 / V_u^2 <= 1",
    "check c: V * V_u^-1 <= 1",
    "check c: V^2 / (0.9 * V_u^2) <= 1",
    "check c: V * V / (V_u * V_u) <= 1",
    "let inverse = 1 / V_u check c: V * inverse <= 1",
    "let W = V_u * 1 [m] / 1 [MPa] let sigma = V * 1 [m] / W check c: sigma / 1 [MPa] <= 1",
    "check c: V * (1 / V_u) <= 1",
    "check c: 1.1 * V / (0.9 * V_u) <= 1",
    "check c: V / V_u / 0.9 <= 1",
    "check c: 1 / (V_u / V) <= 1",
    "let safety = V_u / V check c: 1 / safety <= 1",
    "check c: V_u / V >= 1",
    "check c: abs(V_u / V) >= 1.5",
    "check c: V / V_u - 1 <= 0",
    "check c: 1 - V / V_u >= 0",
    "check c: (V_u - V) / V_u >= 0",
    "check c: max(list(V, 0.5 * V) / list(V_u, 900 [kN])) <= 1",
    "check c: (if V > 1 [MN] then 0 else V / V_u) <= 1",
    "check c: (empirical [kN] V / V_u) <= 1",
    'let kind = "A" table | kind | u | | "A" | V / V_u | | any | 0 | check c: u <= 1',
    "let x = 1.5 table | interpolate x | u | | 1 | V / V_u | | 2 | 0 | check c: u <= 1",
    "use r = demo.ratio with S = V, R = V_u check c: r.u <= 1",
    "use r = demo.checked with S = V, R = V_u",
    "use r = demo.unity with u = V / V_u",
    "let A = V_u / 1 [MPa] check c: V / A <= 1 [MPa]",
    "let A = V_u / 1 [MPa] let sigma = abs(V / A) + 0.1 [MPa] check c: sigma <= 1 [MPa]",
    "let phi = V_u / 100 [kN] check c: V / phi <= 100 [kN]",
]


def verdicts(rule, *rows):
    """Of (V, V_u) in kN; traced, and the same in a batch."""
    results = [evaluate(rule, {"V": f"{v} kN", "V_u": f"{v_u} kN"}) for v, v_u in rows]
    columns = dict(zip(("V", "V_u"), (Column(np.array(side, float)) for side in zip(*rows, strict=True)), strict=True))
    assert [VERDICTS[code] for code in evaluate_batch(rule, columns, len(rows)).verdict] == [r.verdict for r in results]
    return [result.verdict for result in results]


@pytest.mark.parametrize("body", DISGUISES)
def test_no_capacity_never_passes(load, body):
    rule = load(f"input V [kN] input V_u [kN] {body}", OTHERS)
    found = verdicts(rule, (10, 100), (500, 100), (100, -20), (10, -100), (-10, -100), (-100, -20), (10, 0), (0, -5))
    assert found[:2] == ["pass", "fail"]
    assert "pass" not in found[2:]


def test_it_names_the_cause_and_gives_no_utilisation(load):
    result = evaluate(load("input V_u [kN] check shear: 100 [kN] / V_u <= 1"), {"V_u": "-20 kN"})
    assert (result.verdict, result.utilisation) == ("undetermined", None)
    assert [message.text.en for message in result.messages] == ["shear: the capacity or limit is zero or less"]
    assert list(result.traces) == ["V_u", "shear"]


@pytest.mark.parametrize(
    "body",
    [
        "check c: V / 100 [kN] <= 1",
        "check c: V / abs(V_u) <= 1",
        "check c: V / -V_u <= 1",
        "let e = V * 1 [m] / V_u check c: abs(e) <= 1 [m]",
        "let e = V * 1 [m] / V_u check c: e <= 1 [m]",
        "let e = V * 1 [m] / V_u check c: abs(e) / 2 [m] <= 0.3",
        "let C_m = 0.7 + 0.3 * V / V_u check c: C_m * 50 [kN] <= 100 [kN]",
        "let C_m = max(0.6 + 0.4 * V / V_u, 0.4) input R [kN] = 99 [kN] check c: 0.1 + C_m * 50 [kN] / R <= 1",
        "let C_m = 0.6 + 0.4 * V / V_u input R [kN] = 99 [kN] check c: C_m * (50 [kN] / R) <= 1",
        "input slenderness = 20 check c: slenderness <= 34 - 12 * V / V_u",
        "let R = 100 [kN] * (1 - V / V_u) check c: 10 [kN] / R <= 1",
        "check c: abs((V - V_u) / V_u) <= 0.99",
        "check c: abs(V / V_u - 1) <= 0.99",
        "check c: V / V_u >= 0",
        "check c: V / V_u >= -1",
        "check c: (if V_u > 0 [kN] then V / V_u else V / -V_u) <= 1",
        "check c: V / V_u <= 1 when V_u > 0 [kN] check d: V <= 5 [kN]",
    ],
)
def test_a_negative_divisor_that_is_no_capacity_keeps_its_verdict(load, body):
    assert verdicts(load(f"input V [kN] input V_u [kN] {body}"), (-10, -100), (-1, -50)) == ["pass", "pass"]


def test_a_long_chain_of_steps_is_followed(load):
    chain = " ".join(f"let u{i + 1} = if V > 0 [kN] then u{i} else u{i}" for i in range(1200))
    rule = load(f"input V [kN] input V_u [kN] let u0 = V / V_u {chain} check c: u1200 <= 1")
    assert [evaluate(rule, {"V": "1 kN", "V_u": v}).verdict for v in ("2 kN", "-2 kN")] == ["pass", "undetermined"]
