"""The columns of a table of results: their names, order and types."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.checking.model import Rule, Step
from guiju.inputs.spreadsheets.headings import heading_of

# Twelve figures shed the noise of unit conversion, and still show why a check is failed by one part in 1e9.
FIGURES = 12
# By a float's sign and binary exponent: what brings 12 figures, or just past a power of ten 13, before its point.
_DECADES = np.floor((np.arange(4096) % 2048 - 1023) * np.log10(2))
_SCALES = 10.0 ** np.clip(FIGURES - 1 - _DECADES, 0, 308)

Schema = dict[str, Any]


def leading(*, members: bool, combinations: bool, rules: bool, tables: bool, audit: bool) -> Schema:
    wanted = {"agreement": audit, "first_difference": audit, "table": tables, "rule": rules, "member": members}
    names = [*(name for name, on in wanted.items() if on), *["combination"] * combinations, "governing", "basis"]
    head = {"id": pl.String, "verdict": pl.String, "utilisation": pl.Float64, "message": pl.String}
    return head | dict.fromkeys(names, pl.String)


def shown_steps(rule: Rule, given: Iterable[str], *, used: bool = True) -> list[Step]:
    """The inputs that can have a value, the rule's own steps, and with `used` those of the rules that it uses."""
    given = set(given)
    inputs = [step for step in rule.inputs.values() if step.name in given or step.expr]
    steps = [s for s in rule.steps.values() if s.kind in ("let", "solve", "table") and " " not in s.name]
    return [*inputs, *(s for s in steps if not s.scope), *(s for s in steps if s.scope and used)]


def step_column(step: Step) -> str:
    """A step may share a name with one of the leading columns."""
    heading = heading_of(step)
    taken = leading(members=True, combinations=True, rules=True, tables=True, audit=True)
    return f"{heading} [-]" if heading in taken else heading


def check_columns(rule: Rule) -> list[tuple[str, str, str]]:
    """Each check's name, and those of its two columns. A lone check has none: the row's own columns tell it."""
    return [(c.name, f"{c.name} verdict", f"{c.name} utilisation") for c in rule.checks if len(rule.checks) > 1]


def difference_column(name: str) -> str:
    return f"{name} difference [%]"


def add_rule(schema: Schema, rule: Rule, steps: Iterable[Step]) -> None:
    for step in steps:
        kind = pl.Float64 if step.type.kind == "number" else pl.String
        # Two rules may use one name for a number and for a choice.
        schema[step_column(step)] = kind if schema.get(step_column(step), kind) == kind else pl.String
    for _, verdict, utilisation in check_columns(rule):
        schema |= {verdict: pl.String, utilisation: pl.Float64}


def conformed(columns: Mapping[str, pl.Series], schema: Schema, rows: int) -> pl.DataFrame:
    return pl.DataFrame(
        {
            name: columns[name].cast(kind) if name in columns else pl.Series(dtype=kind).clear(rows)
            for name, kind in schema.items()
        }
    )


def numbers(values: NDArray[Any], *, exact: bool = False) -> pl.Series:
    if len(values) > 1 and not values.strides[0]:
        return numbers(values[:1], exact=exact).new_from_index(0, len(values))
    values = np.ascontiguousarray(values, np.float64)
    if not exact:
        scales = _SCALES.take(values.view(np.uint64) >> 52)
        values = values * scales
        np.divide(np.rint(values, out=values), scales, out=values)
    return pl.Series(values, nan_to_null=True)


def words(choices: Iterable[str], places: NDArray[Any]) -> pl.Series:
    """A place of -1 is no value."""
    known = pl.Series([None, *choices], dtype=pl.String)
    if len(places) and places.min() == places.max():
        return known.new_from_index(int(places[0]) + 1, len(places))
    return known[(places.astype(np.int32) + 1).view(np.uint32)]


def step_values(step: Step, values: NDArray[Any]) -> pl.Series:
    if step.type.kind == "number":
        return numbers(values)
    if step.type.kind != "list":
        return words(step.type.choices or ("no", "yes"), values)
    if values.ndim < 2 or not values.shape[1]:
        return pl.Series(dtype=pl.String).clear(len(values))
    items = numbers(values.ravel()).cast(pl.String).reshape(values.shape).arr.to_list()
    return items.list.join("; ", ignore_nulls=True).replace("", None)
