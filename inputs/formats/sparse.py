"""A workbook's filled cells, gathered into a sheet. Only these are held, so a far corner costs nothing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.files import cannot_read
from guiju.inputs.formats import doubts
from guiju.inputs.formats.looks import Look, may_differ
from guiju.inputs.formats.sheet import (
    BLOCK_CELLS,
    BLOCK_ROWS,
    MAX_COLUMNS,
    ROW,
    SPILL,
    TOP_ROWS,
    Aside,
    Block,
    Sheet,
    cell,
    letters,
)
from guiju.units.messages import Text

# A cell's key is its row times this, plus its column. No spreadsheet has more columns, or more rows than LAST_ROW.
STRIDE = 16_384
LAST_ROW = 2**24
MAX_CELLS = 50_000_000
CELL_BYTES = 24

COMMENT, TEXT_BOX = Text("comment", "批注"), Text("text box", "文本框")
PAGE_MARGIN = Text("page header or footer", "页眉或页脚")

_NO_RESULT = rf"^$|^0(?:\.0+)?(?:[^.\d]|$)|{doubts.UNCALCULATED}$"
_SCHEMA = {"key": pl.Int64, "text": pl.String}


class Damaged(Exception):
    """A workbook that contradicts its own format."""


class TooLarge(Exception):
    """A workbook that would take far more memory or time than any true one of its size."""


class Allowance:
    """The bytes that a file may unfold into, by unpacking, repeating, merging or sharing what it holds."""

    def __init__(self, left: int) -> None:
        self.left = left

    def spend(self, amount: int) -> None:
        self.require(amount)
        self.left -= amount

    def require(self, amount: int) -> None:
        if amount > self.left:
            raise TooLarge


class Area(NamedTuple):
    """Rows and columns count from 0, and the bottom and the right are beyond it."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass
class Gathered:
    """One sheet, as its file is being read."""

    name: str
    allowance: Allowance
    hidden: bool = False
    keys: list[int] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    formulas: list[int] = field(default_factory=list)  # the keys of the cells that hold a formula's result
    arrays: list[Area] = field(default_factory=list)  # each is filled by one formula
    distrust: str = ""  # the mark for every formula's result, if they cannot be trusted
    merged: list[Area] = field(default_factory=list)
    conditional: list[tuple[Area, Look]] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    packed: list[pl.DataFrame] = field(default_factory=list)

    def pack(self) -> None:
        """To be called every so many cells, since Python's lists take several times the room."""
        self.allowance.spend(CELL_BYTES * len(self.keys) + sum(map(len, self.texts)))
        self.packed.append(pl.DataFrame({"key": self.keys, "text": self.texts}, schema=_SCHEMA))
        self.keys.clear()
        self.texts.clear()

    def add(self, cells: pl.DataFrame) -> None:
        """Many at once, each with its key and text."""
        self.allowance.spend(CELL_BYTES * cells.height + int(cells["text"].str.len_chars().cast(pl.Int64).sum()))
        self.packed.append(cells.select(*_SCHEMA))

    def note(self, kind: Text, text: str, row: int | None = None, column: int | None = None) -> None:
        self.allowance.spend(10 * CELL_BYTES + len(text))
        if text.strip():
            self.asides.append(Aside(kind, text.strip(), row, column))

    def note_margin(self, code: str) -> None:
        """A page's header or footer, without Excel's codes for its font, its date and the page's number."""
        self.note(PAGE_MARGIN, " ".join(re.sub(r'&(?:"[^"]*"|K[\w+-]{6}|\d+|.)', " ", code, flags=re.ASCII).split()))


def column_index(name: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", name):
        raise Damaged
    index: int = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(name.upper()))) - 1
    if index >= STRIDE:
        raise Damaged
    return index


def area_of(reference: str) -> Area:
    """From B2, B2:C9, B:C or 2:9."""
    corners = [re.fullmatch(r"([A-Za-z]*)(\d{0,8})", each) for each in reference.replace("$", "").split(":")]
    if not (corners[0] and corners[-1] and reference):
        raise Damaged
    ends = corners[0], corners[-1]
    rows = sorted(max(int(end[2]) - 1, 0) if end[2] else far for end, far in zip(ends, (0, LAST_ROW), strict=True))
    columns = sorted(column_index(end[1]) if end[1] else far for end, far in zip(ends, (0, STRIDE - 1), strict=True))
    return Area(rows[0], rows[1] + 1, columns[0], columns[1] + 1)


def distrust_links(sheets: Sequence[Gathered], formulas: Mapping[str, str], outside: re.Pattern[str]) -> None:
    """`formulas` has the text of those of each sheet and each defined name. One that names a linked one is linked."""
    waiting = [name for name, text in formulas.items() if outside.search(text)]
    linked = set(waiting)
    while waiting:
        word = re.compile(rf"(?<![\w.]){re.escape(waiting.pop()).replace(chr(39), chr(39) + '+')}(?![\w(])", re.I)
        sheets[0].allowance.spend(sum(map(len, formulas.values())) // 100 + len(formulas))
        found = [name for name, text in formulas.items() if name not in linked and word.search(text)]
        linked.update(found)
        waiting += found
    for sheet in sheets:
        if sheet.name in linked:
            sheet.distrust = sheet.distrust or doubts.LINKED


def sheet_of(path: Path, gathered: Gathered, *, calculates: bool) -> Sheet:
    """`calculates` says that the file is known to come from a program that works formulas out."""
    gathered.pack()
    cells = pl.concat(gathered.packed, rechunk=True).sort("key")
    gathered.packed.clear()
    keys = cells["key"].to_numpy()
    if len(keys) and (keys[0] < 0 or keys[-1] >= LAST_ROW * STRIDE or not np.diff(keys).all()):
        raise Damaged
    cells = _with_doubts(cells, gathered, calculates).filter(pl.col("text").str.contains(r"\S"))
    cells, lent = _with_merged(cells, gathered.merged, gathered.allowance)
    cells = cells.select("text", row=pl.col("key") // STRIDE, column=(pl.col("key") % STRIDE).cast(pl.Int16))
    rows, columns = cells["row"].to_numpy(), cells["column"].to_numpy()
    height, width = (int(rows[-1]) + 1, int(columns.max()) + 1) if len(rows) else (0, 0)
    top = [[""] * min(width, MAX_COLUMNS) for _ in range(min(height, TOP_ROWS))]
    gathered.allowance.spend(8 * sum(map(len, top)))
    for text, row, column in cells.head(int(rows.searchsorted(TOP_ROWS))).iter_rows():
        if column < MAX_COLUMNS:
            top[row][column] = text.strip()
    blocks = partial(_blocks, path, gathered.name, cells)
    return Sheet(path, gathered.name, top, blocks, hidden=gathered.hidden, lent=lent, asides=tuple(gathered.asides))


def _within(keys: NDArray[np.int64], area: Area, allowance: Allowance) -> NDArray[np.intp]:
    start, stop = keys.searchsorted([area.top * STRIDE, area.bottom * STRIDE])
    allowance.spend(int(stop - start) // 16)
    columns = keys[start:stop] % STRIDE
    places: NDArray[np.intp] = start + np.flatnonzero((columns >= area.left) & (columns < area.right))
    return places


def _with_doubts(cells: pl.DataFrame, gathered: Gathered, calculates: bool) -> pl.DataFrame:
    keys, texts = cells["key"].to_numpy(), cells["text"]

    def marked(places: Iterable[int], mark: str) -> pl.DataFrame:
        chosen = np.zeros(len(keys), np.bool_)
        chosen[np.fromiter(places, np.intp)] = True
        text = pl.col("text")
        return cells.with_columns(
            pl.when(pl.Series(chosen) & ~text.str.contains(doubts.DOUBTED)).then(text + mark).otherwise(text)
        )

    if gathered.formulas:
        arrays = [_within(keys, area, gathered.allowance) for area in gathered.arrays]
        results = np.concatenate([keys.searchsorted(gathered.formulas), *arrays])
        # A library that writes formulas without working them out stores 0 for each.
        placeholders = not calculates and texts.gather(results).str.contains(_NO_RESULT).all()
        if mark := doubts.UNCALCULATED if placeholders else gathered.distrust:
            cells = marked(results, mark)
    varying: set[int] = set()
    for area, look in gathered.conditional:
        places = _within(keys, area, gathered.allowance)
        gathered.allowance.spend(4 * len(places))
        pairs = zip(places.tolist(), texts.gather(places), strict=True)
        varying.update(place for place, text in pairs if text and may_differ(text, look))
    return marked(varying, doubts.VARYING) if varying else cells


def _with_merged(
    cells: pl.DataFrame, merged: Sequence[Area], allowance: Allowance
) -> tuple[pl.DataFrame, frozenset[tuple[int, int]]]:
    """A merged range lends its first cell's text to each of its cells, as far as the sheet has any."""
    keys = cells["key"].to_numpy()
    if not merged or not len(keys):
        return cells, frozenset()
    top, bottom, left, right = np.array(merged, np.int64).T
    heights = np.maximum(np.minimum(bottom, keys[-1] // STRIDE + 1) - top, 0)
    widths = np.maximum(np.minimum(right, (keys % STRIDE).max() + 1) - left, 0)
    sizes = heights * widths
    allowance.spend(int(sizes.sum(dtype=np.float64)) * 2 * CELL_BYTES)
    which = np.repeat(np.arange(len(sizes)), sizes)
    down, across = np.divmod(np.arange(len(which)) - (np.cumsum(sizes) - sizes)[which], widths[which])
    first = (top * STRIDE + left)[which]
    covered = pl.DataFrame({"key": first + down * STRIDE + across, "first": first, "below": down > 0})
    covered = covered.unique("key", keep="last", maintain_order=True)
    filled = covered.join(cells, left_on="first", right_on="key")
    allowance.spend(int(filled["text"].str.len_chars().cast(pl.Int64).sum()))
    lent = covered.filter("below", pl.col("key") < TOP_ROWS * STRIDE)["key"]
    cells = pl.concat([cells.join(covered, on="key", how="anti"), filled.select("key", "text")]).sort("key")
    return cells, frozenset(divmod(key, STRIDE) for key in lent)


def _blocks(path: Path, name: str, cells: pl.DataFrame, first: int, width: int) -> Iterator[Block]:
    if not cells.height:
        return
    rows, columns, texts = cells["row"].to_numpy(), cells["column"].to_numpy(), cells["text"]
    # Beyond the top, one empty row stands for a run of them.
    wanted = np.zeros(rows[-1] + 2, np.bool_)
    wanted[:TOP_ROWS] = wanted[rows] = wanted[rows + 1] = True
    kept = first + np.flatnonzero(wanted[first:-1])
    far = int(columns.argmax())
    if columns[far] >= MAX_COLUMNS or len(kept) * width > MAX_CELLS:
        place = f"{letters(int(columns[far]))}{rows[far] + 1}"
        problem = Text(
            f'sheet "{name}" reaches to cell {place}, beyond the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} '
            "cells; delete any stray cell far from the table",
            f"工作表“{name}”延伸到单元格 {place}，超过 {MAX_COLUMNS:,} 列或 {MAX_CELLS:,} 个单元格的上限；"
            "请删除远离表格的多余单元格",
        )
        raise cannot_read(path, problem)
    step = min(BLOCK_ROWS, BLOCK_CELLS // max(width, 1))
    for start in range(0, len(kept), step):
        some = kept[start : start + step]
        held = np.arange(*rows.searchsorted([some[0], some[-1] + 1]))
        down, across = some.searchsorted(rows[held]), columns[held]
        sources = np.full((width + 1, len(some)), -1)
        sources[np.minimum(across, width), down] = held
        places = (pl.Series(each).replace(-1, None) for each in sources[:width])
        frame = {cell(index): texts.gather(each) for index, each in enumerate(places)}
        yield Block(pl.DataFrame({**frame, ROW: some + 1, SPILL: sources[width] >= 0}), (start + len(some)) / len(kept))
