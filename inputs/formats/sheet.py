"""A sheet of any kind of file, as blocks of cells that hold text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import polars as pl

from guiju.engine.files import cannot_read
from guiju.units.messages import GuijuError, Text

TOP_ROWS = 500
MAX_COLUMNS = 1_000
BLOCK_ROWS = 65_536
BLOCK_CELLS = 2_000_000

# Besides its cells, which are named by `cell`, a block has these two columns.
ROW = "row"  # the row's number, as a spreadsheet shows it
SPILL = "spill"  # true where a line has more cells than the header, so that they may be out of step

# What a comma or a point in a number means. "unknown" and "doubtful" read only what is not ambiguous:
# the first takes a point to mark decimals, the second takes either.
Marks = Literal["point", "comma", "unknown", "doubtful"]
_DECIMAL_COMMA = re.compile(r"-?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+|\d{1,3}(\.\d{3})+,\d+)")
_DECIMAL_POINT = re.compile(r"-?(\d+\.(\d{1,2}|\d{4,})|(0|\d{4,})\.\d+|\d{1,3}(,\d{3})+\.\d+)")


@dataclass(frozen=True)
class Block:
    frame: pl.DataFrame
    done: float  # the share of the sheet that has been read, with this block


@dataclass(frozen=True)
class Aside:
    """Words that a sheet shows outside its cells. The row and column, where it has them, count from 0."""

    kind: Text  # a comment, a text box, or a page's header or footer
    text: str
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    path: Path
    name: str  # empty where the file has no sheets
    top: list[list[str]] = field(repr=False)  # the first rows, trimmed, in which to find the header
    # From the index of the first row wanted and the number of cells in the header.
    blocks: Callable[[int, int], Iterator[Block]] = field(repr=False)
    separator: str = ""  # empty where cells are not parted by a character
    hidden: bool = False
    notes: tuple[Text, ...] = ()
    lent: frozenset[tuple[int, int]] = frozenset()  # the top cells, by row and column, that are merged with one above
    asides: tuple[Aside, ...] = ()

    @property
    def title(self) -> Text:
        if not self.name:
            return Text(self.path.name)
        return Text(f'{self.path.name}, sheet "{self.name}"', f"{self.path.name} 工作表“{self.name}”")

    def place(self, row: int | str, column: int | None = None) -> Text:
        """`row` counts from 1, as a spreadsheet does."""
        text = self.title + Text(f", row {row}", f" 第 {row} 行")
        return text if column is None else text + Text(f", column {letters(column)}", f" {letters(column)} 列")

    def error(self, problem: Text, row: int | None = None, column: int | None = None) -> GuijuError:
        return GuijuError((self.title if row is None else self.place(row, column)) + Text(": ", "：") + problem)


def cell(index: int) -> str:
    return f"c{index}"


def letters(index: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def frame_of(rows: Sequence[Sequence[str]], width: int, first: int) -> pl.DataFrame:
    """Rows as a block; `first` is the index of the first in its sheet."""
    columns = {cell(i): [(row[i] or None) if i < len(row) else None for row in rows] for i in range(width)}
    return numbered(pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String)), first)


def numbered(frame: pl.DataFrame, first: int) -> pl.DataFrame:
    return frame.with_columns(pl.int_range(first + 1, first + 1 + pl.len()).alias(ROW), pl.lit(False).alias(SPILL))


def marks_of(rows: list[list[str]], separator: str) -> Marks:
    """1,500 and 1.500 are read as the file's other numbers show, and are refused if these do not."""
    numbers = {re.sub("[\xa0\u202f]", "", each).partition(" ")[0] for row in rows for each in row}
    comma, point = (any(map(pattern.fullmatch, numbers)) for pattern in (_DECIMAL_COMMA, _DECIMAL_POINT))
    if not separator:
        # A true number is written with a point whatever its author saw, so points tell nothing about the text.
        return "comma" if comma and not point else "unknown"
    if comma != point:
        return "comma" if comma else "point"
    return "doubtful" if separator == ";" or (comma and separator != ",") else "unknown"


def check_width(path: Path, width: int) -> None:
    if width > MAX_COLUMNS:
        limit = Text(f"it has more than the limit of {MAX_COLUMNS:,} columns", f"列数超过 {MAX_COLUMNS:,} 的上限")
        raise cannot_read(path, limit)
