"""The unrolled equation is only a short cut: whatever it takes or leaves, the rows agree with the traced evaluator."""

from itertools import product

import numpy as np
import pytest

from guiju.engine.evaluation import roots
from guiju.engine.evaluation.batch import Column, equation_sides, evaluate_batch

PART = """rule demo.part "Part" cite "Demonstration" "2" basis text
    input u >= 0  input k  require u <= 3 * k  let v = u^3 end"""
EQUATIONS = {
    "branches that the unknown does not move": "solve x from 0 to 9 where (if a > 2 then x^2 else 3 * x - b) == a",
    "a branch that it does": "solve x from 0 to 9 where (if x > b and not x > 8 then x^2 else b * x) == a",
    "a fault in the branch not taken": "solve x from 0 to 9 where (if x <= 1 then 5 else 5 / x) == a",
    "a fault that min would hide": "solve x from 0 to 9 where min(b / x, 4) == a",
    "a fault in a fixed part": "let c = 1 / b  solve x from 0 to 9 where x * c + sqrt(a) == 3",
    "a library function": "solve x from 0 to 9 where ln(x + b) + x^1.5 == a",
    "a flat stretch that is only noise": "solve x from 0 to 9 where min(x, 3) * 0.1 - 0.3 + max(x - 7, 0) == b",
    "a jump": "solve x from 0 to 9 where floor(x) + b == a + 0.5",
    "a used rule's bounds and range": "use p = demo.part with u = x - b, k = a  solve x from 0 to 3 where p.v == a",
    "a step left out": "let y = 2 * x when x < 4 * a  solve x from 0 to 5 where y == a + b",
    "an input that defaults to the unknown": "input c = x  solve x from 0 to 9 where x + c == a + b",
    "a table": "table | interpolate x | y | | 0 | 0 | | 9 | 6 |  solve x from 0 to 9 where y == a + b",
    "an earlier solve": "solve z from 0 to 2 where z^2 == a  solve x from 0 to 9 where x == (if b > 0 then z else 1)",
    "one term read twice": "let y = x - b  solve x from 2 to 9 where y * y + (y - y) + y == a",
}


@pytest.mark.parametrize("case", EQUATIONS)
def test_unrolled_equals_traced(case, load, both_ways):
    rule = load(f"input a input b {EQUATIONS[case]} check ok: x <= 2", PART)
    both_ways(rule, [{"a": a, "b": b} for a, b in product([-1.0, 1.0, 2.5, 7.0, None], [0.0, 1.0, 2.0])])


def test_only_doubted_rows_go_through_the_whole_language(load, monkeypatch):
    rule = load("input a input low solve x from low to 9 where (if x <= 1 then 5 else 5 / x) == a")
    counts, whole = [], equation_sides.try_sides
    monkeypatch.setattr(equation_sides, "try_sides", lambda *given: counts.append(len(given[2])) or whole(*given))
    a, low = np.linspace(1, 4, 50), np.where(np.arange(50) < 3, 0, 0.5)
    batch = evaluate_batch(rule, {"a": Column(a), "low": Column(low)}, 50, values=["x"])
    np.testing.assert_allclose(batch.values["x"], 5 / a, rtol=1e-12)
    assert counts == [3]


@pytest.mark.parametrize(
    "curve",
    [np.exp, np.cbrt, np.arctan, lambda x: x**9, lambda x: 1 / (x + 5.001), lambda x: np.maximum(x, 1e6 * x)],
)
def test_roots_are_found_in_few_trials(curve):
    known, trials = np.random.default_rng(1).uniform(-4.9, 4.9, 200), []

    def sides(x, rows):
        trials.append(len(x))
        return curve(x), curve(known[rows])

    with np.errstate(all="ignore"):
        found, status = roots.find_roots(sides, np.full(200, -5.0), np.full(200, 5.0))
    assert (status == roots.FOUND).all()
    np.testing.assert_allclose(found, known, rtol=1e-9)
    assert sum(trials) < 20 * 200
