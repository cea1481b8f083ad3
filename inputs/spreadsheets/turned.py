"""A sheet with a member in each column, turned so that each is a row. Places are still named as the file has them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from guiju.inputs.formats.sheet import ROW, SPILL, TOP_ROWS, Aside, Block, Sheet, frame_of, letters
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.units.messages import Text
from guiju.units.spellings import plain_characters

_LABELS_WITHIN = 4  # columns
_FOUND_WITHIN = 40  # rows
# Here "as above" would be another input. Followed by an arrow, it is a bad cell and no ditto mark.
_DITTOS = {each: f"{each} ↑" for each in words.DITTO} | {"同左": "同上", "同前": "同上"}


@dataclass(frozen=True, eq=False)
class Turned(Sheet):
    lines: tuple[int, ...] = ()  # for each of its columns, the number of that row in the file

    def place(self, row: int | str, column: int | None = None) -> Text:
        letter = letters(row - 1) if isinstance(row, int) else row
        line = Text("") if column is None else Text(f", row {self.lines[column]}", f" 第 {self.lines[column]} 行")
        return self.title + line + Text(f", column {letter}", f" {letter} 列")


@dataclass(frozen=True)
class Line(Aside):
    """A cell of a title, a note or a signature, which runs across a turned sheet's members."""

    name: str = ""  # such as A1


def column_name(sheet: Sheet, index: int) -> Text:
    name = cell_name(sheet, None, index)
    return Text(f"row {name}", f"第 {name} 行") if isinstance(sheet, Turned) else Text(f"column {name}", f"{name} 列")


def cell_name(sheet: Sheet, row: int | None, column: int | None) -> str:
    """B3, or else 3 or B, as a spreadsheet shows it. `row` counts from 1."""
    if isinstance(sheet, Turned):
        return (letters(row - 1) if row else "") + ("" if column is None else str(sheet.lines[column]))
    return ("" if column is None else letters(column)) + str(row or "")


def turned(sheet: Sheet, is_heading: Callable[[str], bool]) -> Turned | None:
    """None unless inputs are named down one of the first columns."""
    columns = ({row[at] for row in sheet.top[:_FOUND_WITHIN] if at < len(row)} for at in range(_LABELS_WITHIN))
    if not any(sum(map(is_heading, column)) > 1 for column in columns) or _is_long(sheet):
        return None
    named = [at for at, row in enumerate(sheet.top) if any(map(is_heading, row[:_LABELS_WITHIN]))]
    kept: dict[int, list[str]] = {}
    asides: list[Aside] = []
    for at, row in enumerate(sheet.top):
        texts = list(dict.fromkeys(filter(None, row)))
        if at in named or (texts and not _runs_across(texts)):
            kept[at + 1] = row
        elif texts:
            name = f"{letters(row.index(texts[0]))}{at + 1}"
            asides.append(Line(Text(f"cell {name}", f"单元格 {name}"), ": ".join(texts), name=name))
    lines = tuple(kept)
    rows = [[row[at] if at < len(row) else "" for row in kept.values()] for at in range(max(map(len, kept.values())))]
    if lines[0] - 1 not in named:
        _head_the_names(rows, is_heading)

    def blocks(first: int, width: int) -> Iterator[Block]:
        yield Block(frame_of([[_DITTOS.get(each, each) for each in row] for row in rows[first:]], width, first), 1.0)

    for aside in sheet.asides:
        if aside.row is not None and aside.row + 1 in kept:
            asides.append(replace(aside, row=aside.column, column=lines.index(aside.row + 1)))
        else:
            asides.append(replace(aside, row=None, column=None))
    return Turned(
        sheet.path, sheet.name, rows, blocks, sheet.separator, sheet.hidden, sheet.notes, frozenset(), (*asides,), lines
    )


def _runs_across(texts: list[str]) -> bool:
    """Whether a row with these different texts is a title, a note or a signature."""
    first = plain_characters(texts[0])
    if len(texts) == 1:
        return not re.fullmatch(r"[-+]?[\d.,]+", first)
    is_remarks = re.fullmatch(words.REMARK_HEADING, first)
    return not is_remarks and any(re.search(each, first) for each in (words.SIGNATURE, words.NOTE))


def _is_long(sheet: Sheet) -> bool:
    """Whether it has cells beyond those that are at hand."""
    blocks = sheet.blocks(len(sheet.top), 1) if len(sheet.top) >= TOP_ROWS or sheet.separator else ()
    return any(block.frame.drop(ROW, SPILL).to_series().count() or block.frame[SPILL].any() for block in blocks)


def _head_the_names(rows: list[list[str]], is_heading: Callable[[str], bool]) -> None:
    """The members' names are in the first row, whose own first cell is as often "item" as "id"."""
    labels = next(at for at, row in enumerate(rows) if sum(map(is_heading, row)) > 1)
    if re.fullmatch(words.CORNER, rows[labels][0]):
        rows[labels][0] = "id"
        for row in rows[labels + 1 : _LABELS_WITHIN]:
            row[0] = "" if re.fullmatch(words.CORNER, row[0]) else row[0]
