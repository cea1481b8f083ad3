"""Values across the rows of a chunk. Whatever is the same in every row is held once, and so costs nothing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Mask: TypeAlias = Any  # True, False, or a bool for each row
Codes: TypeAlias = Any  # an int, or one for each row
Floats: TypeAlias = NDArray[np.float64]
_SAMPLE = 4096


@dataclass(slots=True)
class Lane:
    """A value for each row. It is finite wherever `fault` is zero, and means nothing elsewhere."""

    value: Any  # None if no row has one. A list's items lie along the last axis
    fault: Codes = 0  # why a row has no value, in the table of `Notes`
    words: tuple[str, ...] = ()  # what a choice's codes stand for
    unsigned: bool = False  # known to be nowhere negative
    spare: bool = False  # `value` is a buffer that nothing else reads, so it may be written over
    extremes: tuple[float, float] | None = None

    @property
    def known(self) -> Mask:
        return not self.fault if type(self.fault) is int else uniform(self.fault == 0)

    def outcomes(self) -> tuple[Mask, Mask]:
        """Of a condition: where it is true, and where it is false."""
        if self.value is None:
            return False, False
        known, value = self.known, uniform(self.value)
        return both(known, value), but(known, value)

    def with_fault(self, fault: Codes) -> Lane:
        return Lane(self.value, fault, self.words, self.unsigned, self.spare, self.extremes)

    def lent(self) -> Lane:
        """For a reader that may not write over it."""
        return Lane(self.value, self.fault, self.words, self.unsigned, False, self.extremes)

    def at(self, rows: Any, is_list: bool) -> Lane:
        value = self.value[rows] if np.ndim(self.value) > is_list else self.value
        return Lane(value, at(self.fault, rows), self.words, self.unsigned)


class Split(Exception):
    """The rows of a chunk hold lists of different lengths, so the masked rows and the rest must be done apart."""

    def __init__(self, mask: Mask, scratch: Scratch) -> None:
        self.mask, self.scratch = mask, scratch


class Scratch:
    """Buffers of one length, used again for each chunk: fresh memory costs more than the arithmetic done in it."""

    def __init__(self, rows: int) -> None:
        self.rows = self._capacity = rows
        self._all: list[Floats] = []
        self._free: list[Floats] = []

    def reset(self, rows: int) -> None:
        if rows > self._capacity:
            self._all, self._capacity = [], rows
        self.rows = rows
        self._free = [buffer[:rows] for buffer in reversed(self._all)]

    @property
    def bytes(self) -> int:
        return sum(buffer.nbytes for buffer in self._all)

    def take(self) -> Floats:
        if self._free:
            return self._free.pop()
        self._all.append(np.empty(self._capacity))
        return self._all[-1][: self.rows]

    def give_back(self, buffers: list[Floats]) -> None:
        self._free += buffers

    def release(self, *lanes: Lane, keep: Any = None) -> None:
        self._free += [lane.value for lane in lanes if lane.spare and lane.value is not keep]


def varies(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def at(value: Any, rows: Any) -> Any:
    return value[rows] if varies(value) else value


def distinct(keys: NDArray[Any], size: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A row that has each distinct key, and each row's place among those. The keys are from 0 to below `size`."""
    if size > 8 * len(keys) + 4096:
        return np.unique(keys, return_index=True, return_inverse=True)[1:]
    keys = keys.astype(np.intp)
    # The first rows usually hold every key, and looking keys up is quicker than entering them.
    for count in (min(len(keys), _SAMPLE), len(keys)):
        table = np.full(size, -1)
        table[keys[:count]] = np.arange(count)
        found = np.flatnonzero(table >= 0)
        rows, table[found] = table[found], np.arange(len(found))
        places = table.take(keys, mode="clip")
        if count == len(keys) or places.min() >= 0:
            break
    return rows, places


def uniform(mask: Any) -> Mask:
    """True or False where every row agrees."""
    if not varies(mask):
        return bool(mask)
    count = np.count_nonzero(mask)
    return mask if 0 < count < len(mask) else bool(count)


def both(a: Mask, b: Mask) -> Mask:
    if a is True or b is False or a is b:
        return b
    return a if b is True or a is False else uniform(a & b)


def either(a: Mask, b: Mask) -> Mask:
    if a is False or b is True or a is b:
        return b
    return a if b is False or a is True else uniform(a | b)


def but(a: Mask, b: Mask) -> Mask:
    """`a` and not `b`."""
    if a is False or b is True or a is b:
        return False
    return a if b is False else ~b if a is True else uniform(a > b)


def only(mask: Mask, codes: Codes, kind: type = np.int32) -> Codes:
    """The codes in the masked rows, and zero in the rest."""
    if mask is False or (not varies(codes) and not codes):
        return 0
    if mask is True:
        return codes
    kept = mask.astype(kind)
    kept *= codes
    return kept


def choose(mask: Mask, a: Codes, b: Codes, kind: type = np.int32) -> Codes:
    """Arithmetic, because `np.where` is many times slower on a mask with no pattern."""
    if not varies(mask):
        return a if mask else b
    if a is b or not (varies(a) or varies(b) or a != b):
        return a
    if not varies(b) and not b:
        return only(mask, a, kind)
    chosen = mask.astype(kind)
    chosen *= np.subtract(a, b, dtype=kind)
    chosen += b
    return chosen


def greater(a: Codes, b: Codes) -> Codes:
    if varies(a) and varies(b):
        return np.maximum(a, b)
    if varies(a) or varies(b):
        # Against a single value, NumPy's integer maximum is not vectorised.
        column, single = (a, b) if varies(a) else (b, a)
        return np.maximum(column, np.full_like(column, single)) if single else column
    return max(a, b)


def blend(mask: Mask, a: Any, b: Any, out: Floats) -> Floats:
    """`np.where` for floats, done on their bits so that it never branches. `out` may be `a`, but not `b`."""
    bits, other = out.view(np.int64), np.asarray(b).view(np.int64)
    first = np.asarray(a).view(np.int64)
    np.multiply(np.bitwise_xor(first, other, out=bits if first.ndim or other.ndim else None), mask, out=bits)
    np.bitwise_xor(bits, other, out=bits)
    return out


def recode(lane: Lane, words: tuple[str, ...]) -> Codes:
    """A choice as places in `words`; -1 for one that is not there."""
    if lane.words == words[: len(lane.words)]:
        return lane.value
    places = np.array([words.index(word) if word in words else -1 for word in lane.words], np.int16)
    return places.take(lane.value, mode="clip")


def pick(mask: Mask, a: Lane, b: Lane, kind: str, scratch: Scratch) -> Lane:
    """`a` in the masked rows, and `b` in the rest."""
    if not varies(mask):
        return a if mask else b
    fault = choose(mask, a.fault, b.fault)
    if a.value is None or b.value is None:
        return (b if a.value is None else a).with_fault(fault)
    if kind == "flag":
        return Lane(either(both(mask, uniform(a.value)), but(uniform(b.value), mask)), fault)
    if kind == "choice":
        words = tuple(dict.fromkeys((*a.words, *b.words)))
        return Lane(choose(mask, a.value, recode(b, words), np.int16), fault, words)
    if kind == "list":
        if a.value.shape[-1] != b.value.shape[-1]:
            raise Split(mask, scratch)
        return Lane(np.where(mask[:, None], a.value, b.value), fault)
    if b.spare and not a.spare:
        mask, a, b = ~mask, b, a
    value = blend(mask, a.value, b.value, a.value if a.spare else scratch.take())
    scratch.release(b)
    return Lane(value, fault, unsigned=a.unsigned and b.unsigned, spare=True)
