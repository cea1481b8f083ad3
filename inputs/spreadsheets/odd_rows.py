"""Accounts for the words under the header: sub-headings, totals, notes, signatures, and remarks beside a case."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import polars as pl

from guiju.inputs.formats.doubts import DOUBTED
from guiju.inputs.formats.sheet import cell
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.cells import NOT_GIVEN
from guiju.inputs.spreadsheets.ledger import Ledger, is_marked, way_out
from guiju.inputs.spreadsheets.mentions import Finding
from guiju.inputs.spreadsheets.row_kinds import Kind, RowKinds
from guiju.inputs.spreadsheets.surroundings import phrases
from guiju.inputs.spreadsheets.turned import cell_name
from guiju.units.messages import Text
from guiju.units.spellings import plain_characters
from guiju.units.unit import quoted

SECTIONS = ("zone", "storey")
Sections = dict[str, dict[int, str]]  # of each of those kinds: the sub-headings, by row

_FULL_TOTAL = Text(
    "this is named as a row of totals, but is filled in as a case; rename it, or put # before its name",
    "该行名为合计，却像算例一样填写完整；请改名，或在其名称前加 #",
)
_NO_VALUES = Text("the row has no values, and may be a member that lacks them", "该行没有数值，可能是漏填了数据的构件")
_SECOND_HEADER = Text(
    "this is a second header, unlike the first, so the rows under it would be misread; move them to a sheet of "
    "their own",
    "该行是另一个表头，且与第一个表头不同，其下各行会被误读；请将其移到单独的工作表",
)
_ANOTHER_TABLE = Finding(Text("may start the header of another table", "可能是另一张表的表头"))


class OddRow(NamedTuple):
    number: int
    cells: tuple[str, ...]
    kind: Kind


def weigh_rows(ledger: Ledger, kinds: RowKinds, rows: Sequence[OddRow], last_case: int) -> tuple[list[int], Sections]:
    """Returns the rows that are no cases, and the sub-headings. `last_case` is the last that is plainly one."""
    header, sheet = ledger.header, ledger.header.sheet
    last_case = max([last_case, *(row.number for row in rows if row.kind == "case")])
    starts = [*(row.number for row in rows if row.kind in SECTIONS), last_case + 1]
    sections: Sections = {}
    passed: list[int] = []
    nameless: list[int] = []
    totals: list[int] = []
    end_of_table = last_case
    for row in rows:
        if row.kind == "case":
            _weigh_labelled(ledger, kinds, row)
            continue
        first, label = next(((at, text) for at, text in enumerate(row.cells) if text not in ("", *NOT_GIVEN)), (0, ""))
        end_of_table += row.number == end_of_table + 1
        # Under the table and set off by an empty row, words are a note unless they look like a member's name.
        if row.kind == "unknown" and row.number > end_of_table and not kinds.may_name(label):
            row = row._replace(kind="note")
        number, _, kind = row
        name = cell_name(sheet, number, first)
        if kind == "header":
            raise sheet.error(_SECOND_HEADER, number)
        if is_aside := is_marked(label) or header.is_ignored(number, first, label):
            ledger.ignored.append((name, label))
        if kind not in ("repeat", "unfilled") and not is_marked(label):
            end = starts[bisect_right(starts, number)] if number < last_case and kind != "note" else None
            _weigh_words(ledger, kinds, row, end)
        if kind == "wordy" and not is_aside:
            ledger.weigh(
                label, sheet.place(number), cell_name(sheet, number, None), ledger.row > number, [_ANOTHER_TABLE]
            )
        if kind in SECTIONS and number < last_case:
            storey = re.search(words.STOREY, plain_characters(label)) if kind == "storey" else None
            sections.setdefault(kind, {})[number] = storey[0] if storey else label.strip(":：【】")
        if kind in ("unknown", "wordy", "full total") and not is_aside:
            (totals if kind == "full total" else nameless).append(number)
        else:
            passed.append(number)
            ledger.passed += [(name, label)] * (kind != "unfilled")
    if totals:
        ledger.flaws.insert(0, (ledger.row.is_in(totals), ledger.here() + _FULL_TOTAL))
    if nameless:
        names = ", ".join(cell_name(sheet, number, None) for number in nameless[:9])
        cause = ledger.here(min(kinds.read, default=None)) + _NO_VALUES + way_out(f"[{names}]")
        ledger.flaws.append((ledger.row.is_in(nameless), cause))
    return passed, sections


def _weigh_words(ledger: Ledger, kinds: RowKinds, row: OddRow, end: int | None) -> None:
    """A sub-heading, whose section stops at row `end`, speaks of the rows under it. A note speaks of them all."""
    sheet = ledger.header.sheet
    labels = [(at, text) for at, text in enumerate(row.cells) if text and not kinds.gives(at, text)]
    is_total = row.kind in ("total", "full total")
    for column, text in labels if is_total else phrases(row.cells):
        name = cell_name(sheet, row.number, column)
        if is_marked(text) or ledger.header.is_ignored(row.number, column, text):
            ledger.ignored.append((name, text))
            continue
        ledger.hear(text)
        over = column if row.cells.count(text) == 1 else None
        for each in ledger.prose.findings(text, over, is_carried=is_total or row.kind in SECTIONS):
            reach = ledger.everywhere
            if end and not re.search(words.ABOVE, text):
                # The next storey's mortar is its own affair, but a unit may hold until it is taken back.
                reach = ledger.row > row.number if each.rows is None else ledger.row.is_between(row.number, end - 1)
            ledger.weigh(text, sheet.place(row.number, column), name, reach, [each])


def _weigh_labelled(ledger: Ledger, kinds: RowKinds, row: OddRow) -> None:
    """A row such as "偏心距 | 200" is checked, and is undetermined; but it also speaks of the others."""
    filled, header = [text for text in row.cells if text], ledger.header
    if len(filled) <= 3 < len(kinds.read) and not re.search(words.VALUE, filled[0]):
        column, text = next(phrases(row.cells))
        if text != filled[0] and not (is_marked(text) or header.is_ignored(row.number, column, text)):
            findings = [] if re.search(DOUBTED, text) else ledger.prose.findings(text, is_carried=True)
            name = cell_name(header.sheet, row.number, column)
            ledger.weigh(text, header.sheet.place(row.number, column), name, ledger.everywhere, findings)


def weigh_cells(ledger: Ledger, kinds: RowKinds, column: int, texts: Mapping[str, int]) -> None:
    """Words in a case's own row speak of that row. Beside the table, or saying "all", they speak of every row.

    `texts` are those of one column, each with the first row that has it.
    """
    header, prose = ledger.header, ledger.prose
    heading = next(each for each in header.headings if each.index == column)
    is_combination = column in (field.heading.index for field in kinds.combinations)
    alone = not heading.typed or bool(re.search(words.REMARK_HEADING, heading.stem))
    local: dict[tuple[Text, str], tuple[Finding, list[str]]] = {}
    for text, row in sorted(texts.items(), key=lambda item: item[1]):
        name = cell_name(header.sheet, row, column)
        if is_marked(text) or re.search(DOUBTED, text) or (not heading.typed and re.search(words.VALUE, text)):
            continue
        if is_combination:
            # A combination's name is full of factors and loads, and tells only whether it is factored at all.
            cause = prose.condition(text) if re.search(words.UNFACTORED, text) else None
            findings = [Finding(cause)] if cause and not header.file.only else []
        else:
            findings = prose.findings(text, alone=alone, is_carried=bool(heading.typed))
        if findings and header.is_ignored(row, column, text):
            ledger.ignored.append((name, text))
        elif not is_combination and (not heading.typed or re.search(words.GENERAL, text)):
            ledger.weigh(text, header.sheet.place(row, column), name, ledger.everywhere, findings)
        else:
            for each in findings:
                local.setdefault((each.what, str(each.rows)), (each, []))[1].append(text)
    for each, said in local.values():
        start = Text(f"{quoted(said[0])} ", quoted(said[0])) if len(said) == 1 else Text("the cell ", "该单元格")
        name = cell_name(header.sheet, texts[said[0]] if len(said) == 1 else None, column)
        test = pl.col(ledger.side + cell(column)).str.strip_chars().is_in(said)
        cause = ledger.here(column) + start + each.what + way_out(name)
        ledger.withhold(test if each.rows is None else test & each.rows, cause)
