"""The messages of a batch: each row holds a code, which stands for a short list of them."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from threading import Lock

import numpy as np

from guiju.engine.evaluation.batch.lanes import Codes, Mask, choose, distinct, only, uniform, varies
from guiju.engine.evaluation.results import Message

Messages = tuple[Message, ...]
MAX_CAUSES = 4  # of one row. Without a limit, rows with scattered blanks would each need a list of their own
# Why some value is lacking. Only these are limited: whatever else qualifies a verdict is always said.
LIMITED = frozenset({
    "missing_input", "invalid_input", "out_of_bounds", "left_out", "division_by_zero", "not_finite", "list_lengths",
    "blank_cell", "outside_table", "no_root", "jump",
})  # fmt: skip


class Notes:
    """Code 0 is no message. The work in Python grows with the distinct lists, not with the rows."""

    def __init__(self) -> None:
        self.table: list[Messages] = [()]
        self._codes: dict[Messages, int] = {(): 0}
        self._made: dict[object, int] = {}
        self._lock = Lock()

    def code(self, *messages: Message) -> int:
        with self._lock:
            if messages not in self._codes:
                self._codes[messages] = len(self.table)
                self.table.append(messages)
            return self._codes[messages]

    def where(self, mask: Mask, key: object, make: Callable[[], Message]) -> Codes:
        """One message in the masked rows. It is worded only if some row needs it, and once for each key."""
        if mask is False:
            return 0
        if key not in self._made:
            self._made[key] = self.code(make())
        return only(mask, self._made[key])

    def causes(self, *faults: Codes) -> Codes:
        """The first few distinct causes of each row."""
        total: Codes = 0
        for fault in faults:
            if fault is not total and (type(fault) is not int or fault):
                total = self.combine(total, fault, _first_few)
        return total

    def remark(self, codes: Codes, mask: Mask, message: Callable[[], Message]) -> Codes:
        """Adds a message to the masked rows, however many they have."""
        if mask is False:
            return codes
        remark = message()
        if varies(codes):
            return self.combine(codes, only(mask, self.code(remark)), lambda a, b: a + b)
        return choose(mask, self.code(*self.table[codes], remark), codes)

    def combine(self, a: Codes, b: Codes, join: Callable[[Messages, Messages], Messages]) -> Codes:
        """`join` decides the rows where the two differ and neither is empty."""
        if not varies(b) and not b:
            return a
        if not varies(a) and not a:
            return b
        if not (varies(a) or varies(b)):
            return self.code(*join(self.table[a], self.table[b]))
        total = choose(a != 0, a, b) if varies(a) else np.full(len(b), a, np.int32)
        if uniform(mixed := (total != b) & (b != 0)) is False:
            return total
        rows, size = np.flatnonzero(mixed), len(self.table)
        pairs = total[rows].astype(np.int64) * size + (b[rows] if varies(b) else b)
        total = total.copy()
        total[rows] = _each_distinct(pairs, lambda n: self.code(*join(self.table[n // size], self.table[n % size])))
        return total

    def reword(self, codes: Codes, change: Callable[[Messages], Messages]) -> Codes:
        return _each_distinct(codes, lambda code: code and self.code(*change(self.table[code])))

    def adopt(self, codes: Codes, other: Notes) -> Codes:
        """From the codes of another table."""
        return _each_distinct(codes, lambda code: self.code(*other.table[code]))


def _first_few(a: Messages, b: Messages) -> Messages:
    counted = count(1)
    return tuple(m for m in dict.fromkeys((*a, *b)) if m.code not in LIMITED or next(counted) <= MAX_CAUSES)


def _each_distinct(keys: Codes, answer: Callable[[int], int]) -> Codes:
    if not varies(keys):
        return answer(keys)
    firsts, places = distinct(keys, int(keys.max()) + 1)
    return np.array([answer(key) for key in keys[firsts].tolist()], np.int32).take(places)
