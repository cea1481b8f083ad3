"""Runs an unrolled equation at trial values. Its numbers are those of `equation_sides`, but for rows that it doubts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from guiju.engine.evaluation.batch import arithmetic
from guiju.engine.evaluation.batch.lanes import Floats, Mask, Scratch, at, blend, either, uniform, varies
from guiju.engine.evaluation.batch.unrolling import Term, Unrolled
from guiju.engine.evaluation.inputs import within_bounds
from guiju.engine.evaluation.roots import Rows
from guiju.engine.operators import ROUNDING_NOISE, Operator, operator_for, settle

Compute = Callable[..., Any]  # takes the operands, and then a buffer that it may put its result in
_GUARDS = ("holds", "within")  # NaN where they are broken


class Doubt(Exception):
    """A part that does not move with the unknown has a fault, which only the whole language can name."""


@dataclass(eq=False, slots=True)
class _Slot:
    value: Any = None
    unsigned: bool = False
    size: float = 0.0  # the greatest, of a value that does not move
    moves: bool = False  # with the unknown
    searched: bool = False  # the processor may not report its infinities and NaNs
    overwrites: slice = field(default_factory=lambda: slice(0))  # the operands whose buffers it may be put in
    buffer: int = -1


class Equation:
    """For some rows of a chunk. Whatever does not move with the unknown is worked out once."""

    def __init__(self, unrolled: Unrolled, rows: Rows, scratch: Scratch, watch: arithmetic.Watch) -> None:
        self._scratch, self._watch = scratch, watch
        self._unknown = _Slot(moves=True)
        self._lines: list[tuple[Compute, list[_Slot], _Slot]] = []
        slots = {unrolled.terms[0]: self._unknown}
        for term in unrolled.terms[1:]:
            operands = [slots[operand] for operand in term.operands]
            if term.op == "fixed":
                slots[term] = _fixed(term.value.take(rows) if varies(term.value) else term.value)
            else:
                slots[term] = self._line(term, operands)
        self._sides = [slots[unrolled.left], slots[unrolled.right]]
        read = [*self._sides, *(slot for _, operands, _ in self._lines for slot in operands)]
        self._columns = {slot: slot.value for slot in read if varies(slot.value)}
        self._buffers = [scratch.take() for _ in range(self._share_buffers())]
        self._views: list[Floats] = []
        self._rows: Rows | None = None

    def _line(self, term: Term, operands: list[_Slot]) -> _Slot:
        function = None if term.op in ("if", *_GUARDS) else _operator(term).ufunc
        if same := arithmetic.unchanged(function, operands[0], operands[-1]):
            return same
        if not any(slot.moves for slot in operands):
            value = _without_buffer(term, [slot.value for slot in operands])
            if not np.isfinite(value).all():
                raise Doubt
            return _fixed(value)
        compute, result = self._computing(term, operands)
        self._lines.append((compute, operands, result))
        return result

    def _computing(self, term: Term, operands: list[_Slot]) -> tuple[Compute, _Slot]:
        if term.op == "if":
            return blend, _Slot(unsigned=operands[1].unsigned and operands[2].unsigned, moves=True)
        function, count = None, 0
        if term.op not in _GUARDS:
            function, count = arithmetic.as_ufunc(_operator(term), [slot.value for slot in operands])
        if function is None:
            return lambda *values: _without_buffer(term, values[:-1]), _Slot(moves=True, searched=True)
        result = _Slot(
            unsigned=arithmetic.is_unsigned(function, operands[0].unsigned, operands[-1].unsigned), moves=True
        )
        if _operator(term).cancels and not result.unsigned:
            size = next((slot.size for slot in operands if not slot.moves), None)
            result.overwrites = slice(1, 2)
            return partial(_settled, function, size), result
        result.overwrites = slice(count)
        if count == 2:
            return lambda a, b, out: function(a, b, out=out), result
        return lambda *values: function(values[0], out=values[-1]), result

    def _share_buffers(self) -> int:
        """A buffer is used again once its last reader has run. Gives the number needed."""
        last_read = {slot: place for place, (_, operands, _) in enumerate(self._lines) for slot in operands}
        free: list[int] = []
        count = 0
        for place, (_, operands, result) in enumerate(self._lines):
            done = [s for s in operands if s.buffer >= 0 and last_read[s] == place and s not in self._sides]
            free += (s.buffer for s in done if s in operands[result.overwrites] and operands.count(s) == 1)
            result.buffer = free.pop() if free else (count := count + 1) - 1
            free += {s.buffer for s in done} - {result.buffer, *free}
        return count

    def sides(self, x: Floats, rows: Rows) -> tuple[Floats, Floats, Mask]:
        """Both sides, and the rows that may have a fault. `rows` are places among the equation's own."""
        if rows is not self._rows:
            first, self._rows = self._rows is None, rows
            for slot, column in self._columns.items():
                slot.value = column if first else column.take(rows, mode="clip")
            self._views = [buffer[: len(rows)] for buffer in self._buffers]
        self._unknown.value, views = x, self._views
        doubted: Mask = False
        self._watch.alarmed()
        for compute, operands, result in self._lines:
            result.value = value = compute(*[slot.value for slot in operands], views[result.buffer])
            if (self._watch.alarmed() or result.searched) and value.dtype.kind == "f":
                broken = uniform(~np.isfinite(value))
                if broken is not False:
                    # Left there, a NaN would hide the extremes of the sound rows.
                    doubted, result.value = either(doubted, broken), np.where(broken, 1.0, value)
        left, right = (s.value if varies(s.value) else np.broadcast_to(s.value, len(rows)) for s in self._sides)
        return left, right, doubted

    def close(self) -> None:
        self._scratch.give_back(self._buffers)


def _settled(function: np.ufunc, size: float | None, term: Any, other: Any, out: Floats) -> Floats:
    """Terms that cancel are alike in size, so the greatest `size` of either one bounds the noise."""
    function(term, other, out=out)
    noise = 2 * ROUNDING_NOISE * (max(term.max(), -term.min()) if size is None else size)
    if not arithmetic.clear_of_zero(out, noise):
        rows = np.flatnonzero(~(abs(out) > noise))
        out[rows] = settle(out[rows], at(term, rows))
    return out


def _fixed(value: Any) -> _Slot:
    low, high = np.min(value), np.max(value)
    return _Slot(low if low == high else value, bool(low >= 0), max(abs(float(low)), abs(float(high))))


def _operator(term: Term) -> Operator:
    return operator_for(term.op, term.kinds)


def _without_buffer(term: Term, values: Any) -> Any:
    if term.op == "if":
        return np.where(*values)[()]
    if term.op in _GUARDS:
        return np.where(within_bounds(values[0], term.domain) if term.domain else values[0], 0.0, np.nan)
    op = _operator(term)
    function, count = arithmetic.as_ufunc(op, values)
    return function(*values[:count]) if function and not op.cancels else op.apply(*values)
