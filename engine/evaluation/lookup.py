"""Where a value falls among a table's keys, for single values or columns."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from guiju.engine.language.expressions import Axis, Key
from guiju.engine.operators import OPERATORS, compare


def matches(key: Key, value: Any) -> Any:
    if key.number:
        return compare(key.op, value, key.number.value)
    if key.words:
        return OPERATORS["in"].kernel(value, *key.words)
    return True if key.flag is None else value == key.flag


@lru_cache(maxsize=8192)
def first_match(axis: Axis, *values: float | str | bool) -> int:
    """For single values, on an axis that is not interpolated; -1 if it has no line for them."""
    return next((i for i, line in enumerate(axis.keys) if all(map(matches, line, values))), -1)


def between(axis: Axis, value: Any) -> tuple[Any, Any, Any, Any]:
    """On an interpolated axis: the two neighbouring keys, the second's share, and whether the table covers the value.

    On a key, or beyond an open end, both are that key, so that a blank or doubtful neighbour is not read.
    """
    keys = [line[0] for line in axis.keys]
    numbers = np.array([key.number.value for key in keys if key.number])
    order = np.argsort(numbers)
    rising = numbers[order]
    covered = (compare(">=", value, rising[0]) | (keys[order[0]].op == "<=")) & (
        compare("<=", value, rising[-1]) | (keys[order[-1]].op == ">=")
    )
    value = np.minimum(np.maximum(value, rising[0]), rising[-1])
    upper = np.minimum(np.maximum(np.searchsorted(rising, value), 1), len(rising) - 1)
    lower = upper - 1
    share = (value - rising[lower]) / (rising[upper] - rising[lower])
    first = np.where(compare("==", value, rising[upper]), upper, lower)
    second = np.where(compare("==", value, rising[lower]), first, upper)
    return order[first], order[second], np.where(first == second, 0.0, share), covered
