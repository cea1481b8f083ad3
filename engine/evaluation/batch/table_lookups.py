"""Reading a table for a chunk of rows."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from guiju.engine.evaluation.batch.chunks import Chunk, Record, Walk
from guiju.engine.evaluation.batch.lanes import (
    Codes,
    Lane,
    Mask,
    both,
    but,
    either,
    only,
    pick,
    uniform,
)
from guiju.engine.evaluation.lookup import between, first_match, matches
from guiju.engine.language import expressions as e
from guiju.engine.language.printing import to_text
from guiju.units.messages import Text

Places = list[tuple[Codes, Any]]  # each a row, column or cell, with its share of the value


@dataclass(frozen=True)
class _Cells:
    """A table's cells, row after row."""

    written: NDArray[Any]  # plain numbers, or places in `words`
    words: tuple[str, ...]
    formulas: dict[int, e.Expr]
    blank: NDArray[np.bool_]
    unconfirmed: NDArray[np.bool_]
    keys: Text


@lru_cache(maxsize=1024)
def _cells(node: e.Lookup) -> _Cells:
    cells = [cell for row in node.cells for cell in row]
    values = [cell.value for cell in cells]
    words = tuple(dict.fromkeys(value.text for value in values if isinstance(value, e.Word)))
    if node.type.kind == "choice":
        written = np.array([words.index(v.text) if isinstance(v, e.Word) else 0 for v in values], np.int16)
    else:
        written = np.array([v.value if isinstance(v, e.Number) else 0.0 for v in values])
    formulas = {place: v for place, v in enumerate(values) if v and not isinstance(v, e.Number | e.Word)}
    blank, unconfirmed = np.array([v is None for v in values]), np.array([cell.unconfirmed for cell in cells])
    names = ", ".join(to_text(by).rpartition(".")[2] for axis in node.axes for by in axis.by)
    return _Cells(written, words, formulas, blank, unconfirmed, Text(f"this row's {names}", f"本行的 {names}"))


def look_up(chunk: Chunk, node: e.Lookup, mask: Mask, record: Record) -> Walk:
    cells, notes, step = _cells(node), chunk.notes, record.step
    keys = []
    for axis in node.axes:
        keys.append((yield from chunk.all(axis.by, mask, record)))
    fault = notes.causes(*(lane.fault for lanes in keys for lane in lanes))
    if any(lane.value is None for lanes in keys for lane in lanes):
        return Lane(None, fault)
    mask = both(mask, uniform(fault == 0))
    (places, covered), *across = (_places(axis, lanes) for axis, lanes in zip(node.axes, keys, strict=True))
    for columns, also_covered in across:
        width = np.intp(len(node.cells[0]))
        places = [(r * width + c, down * share) for (r, down), (c, share) in product(places, columns)]
        covered = both(covered, also_covered)
    fault = notes.causes(fault, chunk.because(but(mask, covered), "outside_table", step, cells.keys))
    mask = both(mask, covered)

    def touching(marked: NDArray[np.bool_]) -> Mask:
        found = (uniform(marked.take(cell, mode="clip")) for cell, _ in places if marked.any())
        return both(mask, reduce(either, found, False))

    record.unconfirmed = either(record.unconfirmed, touching(cells.unconfirmed))
    blank = touching(cells.blank)
    fault = notes.causes(fault, chunk.because(blank, "blank_cell", step, cells.keys))
    if (mask := but(mask, blank)) is False:
        return Lane(None, fault)

    kind, unsigned = node.type.kind, bool(cells.written.min() >= 0)
    plain = kind == "number" or cells.words
    lanes = [
        Lane(cells.written.take(cell, mode="clip") if plain else None, 0, cells.words, unsigned) for cell, _ in places
    ]
    for place, formula in cells.formulas.items():
        hits = [both(mask, uniform(cell == place)) for cell, _ in places]
        if (reading := reduce(either, hits)) is not False:
            found = yield from chunk.walk(formula, reading, record)
            found.spare = False
            lanes = [pick(hit, found, lane, kind, chunk.scratch) for hit, lane in zip(hits, lanes, strict=True)]
    fault = notes.causes(fault, *(only(mask, lane.fault) for lane in lanes))
    if len(lanes) == 1:
        return lanes[0].with_fault(fault)
    if any(lane.value is None for lane in lanes):
        return Lane(None, fault)
    return Lane(sum(share * lane.value for (_, share), lane in zip(places, lanes, strict=True)), fault)


def _places(axis: e.Axis, lanes: list[Lane]) -> tuple[Places, Mask]:
    """Where each row falls on one side of the table, and whether that side covers it."""
    if axis.interpolate:
        first, second, share, covered = between(axis, lanes[0].value)
        return [(first, 1 - share), (second, share)], uniform(covered)
    if len(lanes) == 1 and lanes[0].words:
        place = _by_word(axis, lanes[0].words).take(lanes[0].value, mode="clip")
        return [(place, 1.0)], uniform(place >= 0)
    place = np.int32(0)
    unmatched: Mask = True
    for line in axis.keys:
        if (unmatched := but(unmatched, reduce(both, map(_matching, line, lanes)))) is False:
            break
        place = place + unmatched
    return [(place, 1.0)], but(True, unmatched)


@lru_cache(maxsize=1024)
def _by_word(axis: e.Axis, words: tuple[str, ...]) -> NDArray[np.intp]:
    return np.array([first_match(axis, word) for word in words])


def _matching(key: e.Key, lane: Lane) -> Mask:
    if key.words:
        return reduce(either, (uniform(lane.value == i) for i, w in enumerate(lane.words) if matches(key, w)), False)
    return uniform(matches(key, lane.value))
