"""CSV and its kin, in any encoding and with any separator, read a block at a time."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

import polars as pl

from guiju.engine.files import NOT_TEXT, cannot_read, has_controls, likely_encodings, not_text, reading
from guiju.inputs.formats.sheet import (
    BLOCK_CELLS,
    BLOCK_ROWS,
    SPILL,
    TOP_ROWS,
    Block,
    Sheet,
    cell,
    check_width,
    frame_of,
    numbered,
)
from guiju.units.messages import Text

BLOCK_BYTES = 3_000_000
_LINE_BYTES = 3_000_000
_TOP_CHARACTERS = 1_000_000
_SEPARATORS = "\t;,|，"  # the first wins a tie, since commas also mark decimals
_GUESSED = {
    "gb18030": Text("the text is read as GBK", "文本按 GBK 编码读取"),
    "cp1252": Text("the text is read as Windows-1252", "文本按 Windows-1252 编码读取"),
}
_PRINTOUT = Text(
    "it is a program's printed output, such as PKPM's, which is not a table; put its forces in a spreadsheet, a row "
    "for each member and combination (guiju template writes one)",
    "这是 PKPM 等程序的文本输出，不是表格；请把内力整理成表格，每个构件、每种组合占一行（模板见 guiju template）",
)


@dataclass(frozen=True)
class _File:
    path: Path
    encoding: str
    separator: str
    skipped: int  # lines that Excel does not show as rows
    usual_width: int


def delimited_sheet(path: Path) -> Sheet:
    encoding = _encoding(path)
    text = next(_pieces(path, encoding), ("", 1.0))[0][:_TOP_CHARACTERS]
    if has_controls(text):
        raise cannot_read(path, NOT_TEXT)
    if path.suffix.lower() == ".out":
        raise cannot_read(path, _PRINTOUT)
    if re.match(r"\s*(<(\?xml|!|html|table|meta|head|body|style|div|workbook)|MIME-Version:)", text, re.IGNORECASE):
        problem = Text(
            "it is a web page or XML; open it in Excel and save it as .xlsx",
            "文件实为网页或 XML，请用 Excel 打开后另存为 .xlsx",
        )
        raise cannot_read(path, problem)
    declared = re.match(r'"?sep=([^\w\n"])"?\n', text)
    text = text[declared.end() :] if declared else text
    tried = {each: _top(text, each) for each in (declared[1] if declared else _SEPARATORS)}
    separator = max(tried, key=lambda each: _usual(tried[each])[1])
    top = tried[separator]
    check_width(path, max(map(len, top), default=0))
    file = _File(path, encoding, separator, int(bool(declared)), _usual(top)[0])
    # Other legacy code pages decode as these too, into the wrong characters.
    guessed = (_GUESSED[encoding],) if encoding in _GUESSED else ()
    return Sheet(path, "", top, partial(_blocks, file), separator, notes=guessed)


def _encoding(path: Path) -> str:
    """One that reads the whole file: the first Chinese character may be on its last line."""
    with reading(path) as file:
        start = file.read(BLOCK_BYTES)
        while start.isascii() and b"\0" not in start:
            if not (start := file.read(BLOCK_BYTES) + file.readline(BLOCK_BYTES)):
                return "utf-8"
        for encoding in likely_encodings(start) or likely_encodings(start.replace(b"\0", b"")):
            file.seek(0)
            decoder = codecs.getincrementaldecoder(encoding)()
            with suppress(UnicodeError):
                while data := file.read(BLOCK_BYTES):
                    decoder.decode(data)
                decoder.decode(b"", final=True)
                return encoding
    raise cannot_read(path, not_text(start))


def _pieces(path: Path, encoding: str) -> Iterator[tuple[str, float]]:
    """Whole lines, and the share of the file read."""
    with reading(path) as file:
        size = max(path.stat().st_size, 1)
        lines = io.TextIOWrapper(file, encoding="utf-8-sig" if encoding == "utf-8" else encoding)
        for text in _whole_rows(lines, BLOCK_BYTES, path):
            # Fixed-width exports pad with NUL, and DOS ended a file with Ctrl-Z. Inside a cell, NUL is damage.
            if "\0" in text:
                text = re.sub(r"(?<=[\w.])\0+(?=[\w.])", "\ufffd", text).replace("\0", "")
            yield text.replace("\x1a", "") if "\x1a" in text else text, file.tell() / size


def _whole_rows(lines: TextIO, size: int, path: Path) -> Iterator[str]:
    while text := lines.read(size):
        text += (last := lines.readline(_LINE_BYTES))
        if len(last) == _LINE_BYTES:
            raise cannot_read(path, Text("a line is longer than the limit of 3 MB", "某一行超过 3 MB 的上限"))
        # An odd quotation mark may open a cell that goes on to the next lines.
        if '"' in text and text.count('"') % 2:
            for line in islice(iter(partial(lines.readline, _LINE_BYTES), ""), 200):
                text += line
                if line.count('"') % 2:
                    break
        yield text if text.endswith("\n") else text + "\n"


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _top(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend([each.strip() for each in row] for row in islice(_reader(text, separator), TOP_ROWS))
    return rows


def _usual(rows: list[list[str]]) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it."""
    counts = Counter(len(row) for row in rows if len(row) > 1)
    return max(counts.items(), key=lambda item: (item[1], -item[0]), default=(1, 0))


def _bounded_pieces(file: _File, width: int) -> Iterator[tuple[str, float]]:
    """However short a line is, its row has the header's width."""
    most = BLOCK_CELLS // max(width, 8)
    for text, done in _pieces(file.path, file.encoding):
        if text.count("\n") <= most:
            yield text, done
        else:
            yield from ((some, done) for some in _whole_rows(io.StringIO(text), most, file.path))


def _blocks(file: _File, first: int, width: int) -> Iterator[Block]:
    """One block is parsed while the last is checked."""
    blocks = _parsed(file, first, width)
    with ThreadPoolExecutor(1) as parser:
        coming = parser.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = parser.submit(next, blocks, None)
            yield block


def _parsed(file: _File, first: int, width: int) -> Iterator[Block]:
    at = -file.skipped
    for text, done in _bounded_pieces(file, width):
        if at < first:
            lines = io.StringIO(text)
            at += sum(1 for _ in islice(csv.reader(lines, delimiter=file.separator, skipinitialspace=True), first - at))
            text = text[lines.tell() :]
        if text:
            frame = _regular(text, file.separator, width, at)
            frame = _irregular(text, file, width, at) if frame is None else frame
            if '"' in text:
                _refuse_swallowed_rows(frame, file, width)
            at += frame.height
            # Short lines make many rows, each of which may have many steps.
            yield from (Block(some, done) for some in frame.iter_slices(2 * BLOCK_ROWS))


def _regular(text: str, separator: str, width: int, first: int) -> pl.DataFrame | None:
    """None unless the text keeps to the standard, for only then is the fast reader sure to read it as Excel does."""
    if not separator.isascii():
        return None
    if '"' in text:
        mark = rf"\x{ord(separator):02x}"
        field = rf'(?:"(?:[^"]|"")*"|[^"\n{mark}]*)'
        if not pl.Series([text]).str.contains(rf"\A{field}(?:[\n{mark}]{field})*\z").item():
            return None
    schema = {cell(index): pl.String for index in range(width)}
    # The blank line keeps the reader from taking the first bytes for those of a compressed file.
    data = b"\n" + text.encode()
    try:
        frame = pl.read_csv(data, has_header=False, separator=separator, schema=schema, missing_columns="insert")
    except pl.exceptions.PolarsError:
        return None
    frame = frame.slice(1)
    if '"' in text or (" " in text and (text[0] == " " or f"{separator} " in text or "\n " in text)):
        frame = frame.select(pl.all().str.strip_chars_start(" ").replace("", None))
    return numbered(frame, first)


def _irregular(text: str, file: _File, width: int, first: int) -> pl.DataFrame:
    rows: list[list[str]] = []
    try:
        rows.extend(_reader(text, file.separator))
    except csv.Error:
        raise _unclosed(file, first + len(rows) + 1) from None
    frame = frame_of(rows, width, first).with_columns(pl.col(pl.String).str.strip_chars_start(" ").replace("", None))
    spilt = [len(row) > width and _spills(row, width, file) for row in rows]
    return frame.with_columns(pl.Series(SPILL, spilt, pl.Boolean))


def _spills(row: list[str], width: int, file: _File) -> bool:
    """Of a line with more cells than the header."""
    if any(map(str.strip, row[width:])):
        return True
    # Some programs end every line with separators. Otherwise a blank last column may hide a cell too many.
    if len(row) <= file.usual_width:
        return False
    return bool(row[width - 1].strip() or re.search(r"\d[,，]\d", file.separator.join(row)))


def _refuse_swallowed_rows(frame: pl.DataFrame, file: _File, width: int) -> None:
    """A stray quotation mark would turn the lines after it into part of one cell."""
    mark = rf"\x{{{ord(file.separator):x}}}"
    line = rf"\n(?:[^\n{mark}]*{mark}){{{max(min(width - 1, 4), 1)}}}"
    if (found := frame.filter(pl.any_horizontal(pl.col(pl.String).str.contains(line)))).height:
        raise _unclosed(file, found["row"][0])


def _unclosed(file: _File, row: int) -> Exception:
    return cannot_read(
        file.path,
        Text(
            f'a quotation mark (") in row {row} is not closed, so the rows after it would be lost',
            f'第 {row} 行的引号（"）没有闭合，其后各行会丢失',
        ),
    )
