"""A workbook of tables, each with a row of headings, a filter and its print set-up.

XlsxWriter makes all but the tables' rows. Their XML is built here a column at a time, which is several times as fast,
and needs no Polars. The Rust-backed writers that were tried gain little on that, and stamp the time into every file;
the fastest cannot give one cell a format of its own.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import repeat
from math import isfinite
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name  # type: ignore[import-untyped]

from guiju.reports.grids.excel import HEADING, TITLE, WRAPPED, cell_text, put_text, width_of, workbook
from guiju.units.messages import GuijuError, Text

MAX_ROWS, MAX_COLUMNS = 1_048_575, 16_384
_LONGEST_NAME, _WIDEST_COLUMN, _NUMBER_WIDTH, _CELLS_AT_ONCE = 31, 60, 9, 100_000
_WIDEST_PAGE = 260  # in characters: a wider sheet would print too small on one page across
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as A
_EMPTY_SHEET = re.compile(rb"(.*?)<dimension [^>]*>(.*?)<sheetData(?:/>|>.*</sheetData>)(.*)", re.DOTALL)

Look = frozenset[tuple[str, Any]]  # the properties of an XlsxWriter format
PLAIN: Look = frozenset()


def look(**properties: Any) -> Look:
    return frozenset(properties.items())


TONES = {
    "good": look(font_color="#0B5A24", bg_color="#DDF2E1"),
    "bad": look(font_color="#9C0006", bg_color="#FFD9DC", bold=True),
    "doubt": look(font_color="#7A4B00", bg_color="#FFEDB3"),
}


class Styled(NamedTuple):
    value: str | float | None
    look: Look


Cell = str | float | Styled | None


class Heading(NamedTuple):
    text: str
    look: Look = PLAIN
    comment: str = ""
    look_of: Callable[[Any], Look] | None = None  # for each value below it


def refuse_too_long(name: object, rows: int, width: int) -> None:
    if rows > MAX_ROWS or width > MAX_COLUMNS:
        raise GuijuError(
            Text(
                f"cannot write {name}: a sheet holds {MAX_ROWS:,} rows of {MAX_COLUMNS:,} columns, and the results "
                f"have more; write .csv or .parquet, or use --governing",
                f"无法写入 {name}：一个工作表最多 {MAX_ROWS:,} 行、{MAX_COLUMNS:,} 列，结果超出此限；"
                "请改为输出 .csv 或 .parquet，或使用 --governing",
            )
        )


class TableBook:
    def __init__(self, frame: Any, rows: IO[bytes]) -> None:
        self._frame, self._rows = frame, rows
        self._names = {"history"}  # Excel keeps this one for itself
        self._styles = {PLAIN: ""}
        self.tables: dict[str, tuple[str, int, int]] = {}  # by its part of the file: its last cell, and its rows' bytes

    def _sheet(self, wanted: str) -> Any:
        name = stem = re.sub(r"[\[\]:*?/\\']", "_", wanted)[-_LONGEST_NAME:]
        while name.casefold() in self._names:
            suffix = f" {len(self._names)}"
            name = stem = stem[len(suffix) :] + suffix
        self._names.add(name.casefold())
        sheet = self._frame.add_worksheet(name)
        sheet.set_paper(9)
        return sheet

    def add_lines(self, name: str, lines: Iterable[str]) -> None:
        """A sheet to be read. The first line is its title."""
        sheet, title, wrapped = self._sheet(name), self._frame.add_format(TITLE), self._frame.add_format(WRAPPED)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 120)
        sheet.fit_to_pages(1, 0)
        for row, line in enumerate(lines):
            put_text(sheet, row, 0, line, wrapped if row else title)

    def add_table(
        self, name: str, headings: Sequence[Heading], blocks: Iterable[Sequence[Sequence[Cell]]], filtered: bool = True
    ) -> None:
        """Each block holds the next cells of every column."""
        sheet, start, widths = self._sheet(name), self._rows.tell(), defaultdict[int, int](int)
        self._add_rows(1, [[Styled(each.text, each.look | look(**HEADING))] for each in headings], headings, widths)
        rows, step = 1, _CELLS_AT_ONCE // len(headings)
        for block in blocks:
            refuse_too_long(name, rows - 1 + len(block[0]), len(headings))
            for at in range(0, len(block[0]), step):
                self._add_rows(rows + at + 1, [cells[at : at + step] for cells in block], headings, widths)
            rows += len(block[0])
        last = f"{xl_col_to_name(len(headings) - 1)}{rows}"
        self.tables[f"xl/worksheets/sheet{sheet.index + 1}.xml"] = last, start, self._rows.tell()
        spans = [min(max(widths[at], _NUMBER_WIDTH) + 3, _WIDEST_COLUMN) for at in range(len(headings))]
        for at, heading in enumerate(headings):
            sheet.set_column(at, at, spans[at])
            if heading.comment:
                sheet.write_comment(0, at, cell_text(heading.comment), {"x_scale": 2})
        if filtered:
            sheet.autofilter(f"A1:{last}")
            sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        if sum(spans) <= _WIDEST_PAGE:
            sheet.fit_to_pages(1, 0)

    def _add_rows(
        self, first: int, block: Sequence[Sequence[Cell]], headings: Sequence[Heading], widths: dict[int, int]
    ) -> None:
        """A row's XML is its pieces joined by its number, so each piece ends with the next cell's column."""
        filled = [at for at, cells in enumerate(block) if cells.count(None) < len(cells)]
        starts = [*(f'<c r="{xl_col_to_name(at)}' for at in filled), "</row>"]
        pieces: list[Iterable[str]] = [repeat('<row r="'), repeat(f'">{starts[0]}')]
        for at, after in zip(filled, starts[1:], strict=True):
            known, widest = self._cells(dict.fromkeys(block[at]), headings[at].look_of, after)
            widths[at] = max(widths[at], widest)
            pieces.append(map(known.__getitem__, block[at]))
        numbers = map(str, range(first, first + len(block[0])))
        self._rows.write("".join(map(str.join, numbers, zip(*pieces, strict=False))).encode())

    def _cells(
        self, cells: Iterable[Cell], look_of: Callable[[Any], Look] | None, after: str
    ) -> tuple[dict[Cell, str], int]:
        """Each cell's XML from the end of its address; and the width of the widest text."""
        known, widest = dict[Cell, str](), 0
        for cell in cells:
            if isinstance(cell, Styled):
                value, dress = cell
            else:
                value, dress = cell, look_of(cell) if look_of and cell is not None else PLAIN
            if (style := self._styles.get(dress)) is None:
                # XlsxWriter has no public way to a format's number.
                style = self._styles[dress] = f' s="{self._frame.add_format(dict(sorted(dress)))._get_xf_index()}"'
            if value is None or value == "" or value != value:
                known[cell] = f'"/>{after}'
            elif not isinstance(value, str) and isfinite(value):
                known[cell] = f'"{style}><v>{str(value).removesuffix(".0")}</v></c>{after}'
            else:
                text = cell_text(str(value))
                beside = dict(dress).get("num_format", "").strip('@"')  # words that the format shows after it
                widest = max(widest, width_of(text[:_WIDEST_COLUMN] + beside))
                known[cell] = f'"{style} t="inlineStr"><is>{_text_xml(text)}</is></c>{after}'
        return known, widest


def _text_xml(text: str) -> str:
    text = _ESCAPE.sub("_x005F_", text) if "_x" in text else text
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return f"<t>{text}</t>" if text == text.strip() else f'<t xml:space="preserve">{text}</t>'


@contextmanager
def table_book(target: Path | IO[bytes]) -> Iterator[TableBook]:
    with SpooledTemporaryFile(32_000_000) as rows:
        with workbook(empty := BytesIO()) as frame:
            yield (book := TableBook(frame, rows))
        # The usual level of compression takes over twice as long, to save a quarter of the size.
        with ZipFile(empty) as parts, ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as whole:
            for name in parts.namelist():
                last, start, end = book.tables.get(name, ("", 0, 0))
                with whole.open(name, "w", force_zip64=end - start > 2_000_000_000) as part:
                    if not last:
                        part.write(parts.read(name))
                        continue
                    _, head, views, foot, _ = _EMPTY_SHEET.split(parts.read(name))
                    part.write(head + f'<dimension ref="A1:{last}"/>'.encode() + views + b"<sheetData>")
                    rows.seek(start)
                    part.writelines(rows.read(min(end - at, 1_000_000)) for at in range(start, end, 1_000_000))
                    part.write(b"</sheetData>" + foot)
