"""The operators on lanes. Each short cut gives the operator's own result, and takes it only where that is proved."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, Protocol, TypeVar

import numpy as np

from guiju.engine.evaluation.batch.lanes import Floats, Lane, Mask, Scratch, at, recode, uniform, varies
from guiju.engine.evaluation.inputs import within_bounds
from guiju.engine.language.statements import Domain
from guiju.engine.operators import OPERATORS, ROUNDING_NOISE, Operator, compare, nearest, settle

_ORDERS = {"<": (np.less, -1), "<=": (np.less_equal, 1), ">": (np.greater, 1), ">=": (np.greater_equal, -1)}
_NEUTRAL = {np.add: (0, True), np.subtract: (0, False), np.multiply: (1, True), np.divide: (1, False)}
_KEEPS_SIGN = (np.add, np.multiply, np.divide, np.minimum)
_UNSIGNED = (np.square, np.absolute, np.sqrt)


class _Signed(Protocol):
    value: Any
    unsigned: bool


_Operand = TypeVar("_Operand", bound=_Signed)


class Watch:
    """Hears the processor's report of an overflow, a division by zero or an invalid operation.

    From finite operands, IEEE 754 arithmetic yields an infinity or NaN only with such a report, so that no other
    result needs searching. Library functions promise no such thing, and their results are always searched.
    """

    def __init__(self) -> None:
        self._heard = False

    def __call__(self, _what: str, _flag: int) -> None:
        self._heard = True

    def listening(self) -> np.errstate:
        return np.errstate(call=self, all="call", under="ignore")

    def alarmed(self) -> bool:
        """Since it was last asked."""
        heard, self._heard = self._heard, False
        return heard or not _processor_reports()


@cache
def _processor_reports() -> bool:
    """WebAssembly, for one, has no such flags."""
    heard: list[str] = []
    with np.errstate(call=lambda what, _: heard.append(what), all="call"):
        np.ones(64) / 0.0, np.sqrt(-np.ones(64)), np.full(64, 1e200) * 1e200
    return len(heard) == 3


def as_ufunc(op: Operator, operands: Sequence[Any]) -> tuple[np.ufunc | None, int]:
    """The exactly rounded NumPy function for this operation, if there is one, and how many operands it reads."""
    if op is OPERATORS["^"] and isinstance(operands[1], float) and operands[1] == 2:
        return np.square, 1
    return (op.ufunc if op.ufunc and op.ufunc.nin == len(operands) else None), len(operands)


def is_unsigned(function: np.ufunc, first: bool, last: bool) -> bool:
    """Whether the result is nowhere negative, given that of each operand."""
    if function is np.maximum:
        return first or last
    return function in _UNSIGNED or (first and last and function in _KEEPS_SIGN)


def _is(operand: _Signed, number: float) -> bool:
    return isinstance(operand.value, float) and operand.value == number


def unchanged(function: np.ufunc | None, first: _Operand, last: _Operand) -> _Operand | None:
    """The operand that is itself the result. Settled choices leave many a factor of 1, and many a term of 0."""
    if function is np.absolute:
        return first if first.unsigned else None
    if function in _NEUTRAL:
        neutral, commutes = _NEUTRAL[function]
        return first if _is(last, neutral) else last if commutes and _is(first, neutral) else None
    return None


def in_place(function: np.ufunc, cancels: bool, lanes: Sequence[Lane], scratch: Scratch) -> Lane:
    """For numbers, of which at least one varies by row."""
    first, last = lanes[0], lanes[-1]
    if kept := unchanged(function, first, last):
        return kept.with_fault(0)
    if function is np.divide and _is(first, 0) and extremes(last)[0] > 0:
        return first.with_fault(0)
    unsigned = is_unsigned(function, first.unsigned, last.unsigned)
    cancels = cancels and not unsigned
    out = first.value if first.spare and not cancels else last.value if last.spare else scratch.take()
    function(*[lane.value for lane in lanes], out=out)
    if cancels:
        unsigned = _settle(out, first.value, last.value)
    scratch.release(*lanes, keep=out)
    return Lane(out, unsigned=unsigned, spare=True)


def _settle(total: Floats, term: Any, other: Any) -> bool:
    """Settles only the totals that are small beside the largest term. True if none is negative."""
    # Terms that cancel are alike in size, so a constant one stands for both.
    size = abs(term) if not varies(term) else abs(other) if not varies(other) else max(term.max(), -term.min())
    noise = 2 * ROUNDING_NOISE * size
    if total.min() > noise:
        return True
    if not clear_of_zero(total, noise):
        rows = np.flatnonzero(~(abs(total) > noise))
        total[rows] = settle(total[rows], at(term, rows))
    return False


def clear_of_zero(values: Floats, margin: float) -> bool:
    """As integers, the least unsigned is the positive value nearest to zero, and the least signed the negative one."""
    least = (np.minimum.reduce(values.view(kind)).view(np.float64) for kind in (np.uint64, np.int64))
    return all(abs(value) > margin for value in least)


def compared(op: str, a: Lane, b: Lane, scratch: Scratch) -> Mask:
    """A column that is nowhere negative is moved by its allowance for noise in one pass."""
    if not (varies(b.value) and b.unsigned and op in _ORDERS):
        return compare(op, a.value, b.value)
    function, side = _ORDERS[op]
    limit = np.multiply(b.value, nearest(1.0, side), out=b.value if b.spare else scratch.take())
    result = function(a.value, limit)
    scratch.give_back([] if b.spare else [limit])
    return result


def of_choices(op: Operator, lanes: Sequence[Lane]) -> Mask:
    words = tuple(dict.fromkeys(word for lane in lanes for word in lane.words))
    codes = (recode(lane, words) for lane in lanes)
    # As Python's integers, single codes leave a narrow column narrow.
    return op.kernel(*(code if varies(code) else int(code) for code in codes))


def of_lists(op: Operator, lanes: Sequence[Lane], kinds: Sequence[str]) -> Any:
    """None if the lists differ in length. A single value goes with each item."""
    values = [
        lane.value if kind == "list" else np.asarray(lane.value)[..., None]
        for lane, kind in zip(lanes, kinds, strict=True)
    ]
    if len({value.shape[-1] for value, kind in zip(values, kinds, strict=True) if kind == "list"}) > 1:
        return None
    return op.apply(*(np.broadcast_arrays(*values) if op.signature == "pick" else values))[()]


def any_item(mask: Any, is_list: bool) -> Mask:
    return uniform(mask.any(axis=-1) if is_list else mask)


def extremes(lane: Lane) -> tuple[float, float]:
    if lane.extremes is None:
        lane.extremes = float(np.minimum.reduce(lane.value, None)), float(np.maximum.reduce(lane.value, None))
    return lane.extremes


def outside(lane: Lane, domain: Domain, is_list: bool) -> Mask:
    """The rows that break an input's bounds. Every bound is one-sided, so the extremes usually answer for all."""
    if not domain.whole:
        if not domain.bounds:
            return False
        low, high = extremes(lane)
        if (
            all(compare(b.op, low if b.op[0] == ">" else high, b.limit.value) for b in domain.bounds)
            and high - low < np.inf
        ):
            return False
    return any_item(~within_bounds(lane.value, domain), is_list)
