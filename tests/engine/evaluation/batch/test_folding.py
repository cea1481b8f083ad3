"""What the choices and constants settle is worked out once for each set of them, and still told row by row."""

import itertools
import random

import numpy as np

from guiju.engine.evaluation.batch import Column, evaluate_batch, table_lookups
from guiju.engine.evaluation.inputs import read_inputs
from guiju.engine.language.statements import BASES

GRADED = """input g in ("A", "B", "C") input k = 1 input x
    table | g | f | | "A" | 10 | | "B" | 20? | | "C" | - |
    let capacity = f * k  check c: x <= capacity"""


def grid(**values):
    return [dict(zip(values, row, strict=True)) for row in itertools.product(*values.values())]


def capacities(rule, grades, k):
    columns = {"g": Column(np.array(grades)), "x": Column(np.ones(len(grades))), **read_inputs(rule, {"k": k})}
    return evaluate_batch(rule, columns, len(grades), values=["capacity"]).values["capacity"].tolist()


def test_a_table_is_read_once_for_each_set_and_not_again_for_the_next_batch(load, monkeypatch):
    rule, sizes, look_up = load(GRADED), [], table_lookups.look_up
    monkeypatch.setattr(
        table_lookups, "look_up", lambda chunk, *rest: sizes.append(chunk.rows) or look_up(chunk, *rest)
    )
    assert capacities(rule, [0, 1] * 500, 2) == [20, 40] * 500
    assert capacities(rule, [1, 1, 0], 2) == [40, 40, 20]
    assert sizes == [2]


def test_a_kept_fold_never_serves_other_constants_sets_or_rules(load):
    rule = load(GRADED)
    assert capacities(rule, [0, 1], 2) == [20, 40]
    assert capacities(rule, [0, 1], 3) == [30, 60]
    np.testing.assert_array_equal(capacities(rule, [2, 1], 3), [np.nan, 60])
    assert capacities(load(GRADED.replace("10", "11")), [0, 1], 2) == [22, 40]


def test_what_is_settled_counts_only_for_the_rows_that_come_to_it(load, both_ways):
    inner = """rule demo.inner "Inner" cite "D" "2" basis text input g in ("A", "B", "C") input wet yes/no optional
        let low = 2  let f = if g == "A" then low else if g == "B" then (if given(wet) then 3 else 4) else doubtful
        let doubtful = 5 basis unconfirmed end
        override demo.inner low = 1 because "Practice" """
    rule = load("input x use u = demo.inner asking all check c: x <= (if x > 0 then u.f else 1)", inner)
    rows = grid(x=[-1.0, 0.5], g=["A", "B", "C", None, ...], wet=[None, True])
    batch = both_ways(rule, rows)
    both_ways(rule, rows, confirmed_only=True)
    overridden = [any(m.code == "overridden" for m in batch.messages[code]) for code in batch.message]
    assert overridden == [row["x"] > 0 and row["g"] == "A" for row in rows]
    assert [BASES[code] == "unconfirmed" for code in batch.basis] == [row["x"] > 0 and row["g"] == "C" for row in rows]


def test_checks_conditions_and_solves_that_are_settled_whole(load, both_ways):
    rule = load("""input g in ("A", "B", "C") input k input x
        table | g | f | | "A" | 1 | | "B" | 4 | | "C" | 9 |
        applies when k != 7  require f < 9  solve r from 0 to 9 where r^2 == f * k
        check settled: f <= 2 * k when g != "A"  check moving: x <= r""")
    for k in (0, 3, 7, "?"):
        both_ways(rule, grid(g=["A", "B", "C", None], x=[1.0, 5.0]), read_inputs(rule, {"k": k}))


def test_more_sets_than_one_integer_can_number(load, both_ways):
    names, chance = [f"p{i}" for i in range(70)], random.Random(1)
    steps = [f"input {name} yes/no let s{i + 1} = s{i} + (if {name} then {i} else 0)" for i, name in enumerate(names)]
    rows = [{name: chance.random() < 0.5 for name in names} for _ in range(4)]
    rows += [{**rows[0], name: not rows[0][name]} for name in ("p0", "p69")]
    both_ways(load(f"let s0 = 0 {' '.join(steps)}"), rows)


def test_a_column_may_name_its_own_choices(load):
    rule = load(GRADED)
    columns = {"g": Column(np.array([0, 1, 2]), words=("B", "A")), "x": Column(np.ones(3))}
    np.testing.assert_array_equal(evaluate_batch(rule, columns, 3, values=["f"]).values["f"], [20, 10, np.nan])


def test_a_set_that_only_the_last_row_has(load):
    assert capacities(load(GRADED), [1] * 9000 + [0], 1) == [20] * 9000 + [10]
