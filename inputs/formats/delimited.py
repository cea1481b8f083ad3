"""CSV and its kin, in any encoding and with any separator, read a block at a time."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import polars as pl

from guiju.engine.files import NOT_TEXT, cannot_read, has_controls, likely_encodings, not_text, reading
from guiju.inputs.formats.sheet import (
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
_TOP_CHARACTERS = 1_000_000
_SEPARATORS = "\t;,|，"  # the first wins a tie, since commas also mark decimals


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
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta)", text, re.IGNORECASE):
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
    # Other legacy code pages decode as GBK too, into the wrong characters.
    guessed = (Text("the text is read as GBK", "文本按 GBK 编码读取"),) if encoding == "gb18030" else ()
    return Sheet(path, "", top, partial(_blocks, file), separator, notes=guessed)


def _encoding(path: Path) -> str:
    """One that reads the whole file: the first Chinese character may be on its last line."""
    with reading(path) as file:
        start = file.read(BLOCK_BYTES)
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
        while text := lines.read(BLOCK_BYTES):
            text += (last := lines.readline(BLOCK_BYTES))
            if len(last) == BLOCK_BYTES:
                raise cannot_read(path, Text("a line is longer than the limit of 3 MB", "某一行超过 3 MB 的上限"))
            # An odd quotation mark may open a cell that goes on to the next lines.
            if text.count('"') % 2:
                for line in islice(iter(partial(lines.readline, BLOCK_BYTES), ""), 200):
                    text += line
                    if line.count('"') % 2:
                        break
            # Fixed-width exports pad with NUL, and DOS ended a file with Ctrl-Z.
            yield text.replace("\0", "").replace("\x1a", ""), file.tell() / size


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


def _blocks(file: _File, first: int, width: int) -> Iterator[Block]:
    at = -file.skipped
    for text, done in _pieces(file.path, file.encoding):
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
    return numbered(frame.slice(1), first)


def _irregular(text: str, file: _File, width: int, first: int) -> pl.DataFrame:
    rows: list[list[str]] = []
    try:
        rows.extend(_reader(text, file.separator))
    except csv.Error:
        raise _unclosed(file, first + len(rows) + 1) from None
    widest = max(width, file.usual_width)
    spilt = [len(row) > width and (len(row) > widest or any(map(str.strip, row[width:]))) for row in rows]
    # Empty cells at the end can push nothing out of step if the last cell under the header is empty too.
    spilt = [spill and any(map(str.strip, row[width - 1 :])) for spill, row in zip(spilt, rows, strict=True)]
    return frame_of(rows, width, first).with_columns(pl.Series(SPILL, spilt, pl.Boolean))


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
