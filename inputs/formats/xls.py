"""The sheets of an Excel 97 workbook, or of a WPS one in the same form."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd  # type: ignore[import-untyped]
from xlrd.compdoc import CompDoc  # type: ignore[import-untyped]

from guiju.inputs.formats import doubts
from guiju.inputs.formats.looks import BUILT_IN_FORMATS, PLAIN, Look, Shift, joined_runs, shown_number, shown_text
from guiju.inputs.formats.sheet import Sheet
from guiju.inputs.formats.sparse import COMMENT, STRIDE, TEXT_BOX, Allowance, Area, Damaged, Gathered, sheet_of

# The records that xlrd passes over, by their names in Microsoft's [MS-XLS].
_BOF, _EOF, _BOUND_SHEET, _CONTINUE = 0x809, 0xA, 0x85, 0x3C
_FORMULA, _ARRAY, _TABLE, _SHARED_FORMULA, _NAME = 0x6, 0x221, 0x236, 0x4BC, 0x18
_CALC_MODE, _UNCALCED, _SUP_BOOK, _EXTERN_SHEET = 0xD, 0x5E, 0x1AE, 0x17
_COND_FMT, _CF, _COND_FMT_12, _CF_12, _CF_EX = 0x1B0, 0x1B1, 0x879, 0x87A, 0x87B
_TXO, _HEADER, _FOOTER, _RECALC_ID = 0x1B6, 0x14, 0x15, 0x1C1
# The tokens of a formula that refer to another sheet or book, each followed by a place in EXTERNSHEET.
_FAR_TOKENS = (0x39, 0x3A, 0x3B, 0x59, 0x5A, 0x5B, 0x79, 0x7A, 0x7B)
_SHIFTS: dict[int, Shift] = {1: "up", 2: "down"}


def xls_sheets(path: Path, data: bytes, allowance: Allowance) -> list[Sheet]:
    stream = _workbook_stream(data)
    starts = [struct.unpack_from("<I", body)[0] for kind, body in _records(stream, 0) if _is_worksheet(kind, body)]
    # xlrd fills each row up to its last cell, and reads a sheet as often as it is listed.
    if len(set(starts)) < len(starts):
        raise Damaged
    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    fonts = [Look("", bool(font.struck_out), _SHIFTS.get(font.escapement, "")) for font in book.font_list]
    # xlrd has no codes for the dates of Chinese Excel.
    codes = BUILT_IN_FORMATS | {key: each.format_str for key, each in book.format_map.items() if each.format_str}
    looks = [replace(fonts[style.font_index], code=codes.get(style.format_key, "")) for style in book.xf_list]
    outside = _outside_tokens(stream) if book.biff_version >= 80 else []
    linked = any(kind == _NAME and any(each in body[14:] for each in outside) for kind, body in _records(stream, 0))
    sheets = []
    for index, start in zip(range(book.nsheets), starts, strict=True):
        allowance.spend(10_000)
        read = book.sheet_by_index(index)
        sheet = Gathered(read.name, allowance, bool(read.visibility))
        _read_cells(read, looks, fonts, sheet)
        for note in read.cell_note_map.values():
            sheet.note(COMMENT, note.text, note.rowx, note.colx)
        linked |= _read_records(stream, start, outside, sheet, codes if book.biff_version >= 80 else None)
        sheets.append(sheet)
        book.unload_sheet(index)
    # Formulas are compiled here, so which of them rest on a linked one is not known.
    for sheet in sheets:
        sheet.distrust = sheet.distrust or doubts.LINKED * linked
    calculates = any(kind == _RECALC_ID for kind, _ in _records(stream, 0))
    return [sheet_of(path, sheet, calculates=calculates) for sheet in sheets]


def _workbook_stream(data: bytes) -> bytes:
    document = CompDoc(data, logfile=io.StringIO())
    # xlrd would follow a circle of short sectors for ever.
    following = [sector for sector in document.SSAT if sector > 0]
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream:
            sector = entry.first_SID
            for _ in range(len(following) + 2):
                sector = document.SSAT[sector] if sector >= 0 else sector
            if sector >= 0:
                raise Damaged
    for name in ("Workbook", "Book"):
        memory, start, length = document.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    raise Damaged


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook or of one sheet, without any of the charts inside it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, at)
        at += 4 + length
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at - length : at]


def _is_worksheet(kind: int, body: bytes) -> bool:
    return kind == _BOUND_SHEET and body[5] == 0


def _outside_tokens(stream: bytes) -> list[bytes]:
    """The bytes by which a formula would refer to another workbook. Other bytes may match, which only withholds."""
    own, places = [], []
    for kind, body in _records(stream, 0):
        if kind == _SUP_BOOK:
            own.append(body[2:4] in (b"\x01\x04", b"\x01\x3a"))
        elif kind == _EXTERN_SHEET:
            books = (book for book, _, _ in struct.iter_unpack("<3H", body[2 : len(body) - (len(body) - 2) % 6]))
            places = [place for place, book in enumerate(books) if own[book : book + 1] != [True]]
    return [struct.pack("<BH", token, place) for place in places for token in _FAR_TOKENS]


def _read_cells(read: Any, looks: list[Look], fonts: list[Look], sheet: Gathered) -> None:
    for row in range(read.nrows):
        sheet.allowance.spend(8 * read.row_len(row))
        for column, (kind, value) in enumerate(zip(read.row_types(row), read.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            look = looks[read.cell_xf_index(row, column)]
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                text = shown_number(value, look, from_1904=bool(read.book.datemode))
            elif kind == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code.get(value, "#N/A")
            elif kind == xlrd.XL_CELL_BOOLEAN:
                text = shown_text("TRUE" if value else "FALSE", look)
            else:
                sheet.allowance.spend(len(value) // 2)
                if runs := read.rich_text_runlist_map.get((row, column)):
                    spans = pairwise([(0, None), *runs, (None, None)])
                    value = joined_runs((value[a:b], PLAIN if f is None else fonts[f]) for (a, f), (b, _) in spans)
                text = shown_text(value, look)
            sheet.keys.append(row * STRIDE + column)
            sheet.texts.append(text)
        if len(sheet.keys) > 50_000:
            sheet.pack()
    sheet.pack()
    sheet.merged += map(Area._make, read.merged_cells)


def _read_records(
    stream: bytes, start: int, outside: list[bytes], sheet: Gathered, codes: dict[int, str] | None
) -> bool:
    """Formulas, conditional formats and text boxes; without `codes`, which is before Excel 97, only formulas.

    Says whether a formula refers to another workbook.
    """
    linked, areas, ranges, box, left = False, [], {}, "", 0
    comments = {aside.text for aside in sheet.asides}
    for kind, body in _records(stream, start):
        if kind == _FORMULA:
            row, column = struct.unpack_from("<HH", body)
            sheet.formulas.append(row * STRIDE + column)
        elif kind in (_ARRAY, _TABLE):
            top, bottom, first, last = struct.unpack_from("<HHBB", body)
            sheet.arrays.append(Area(top, bottom + 1, first, last + 1))
        elif kind == _UNCALCED or (kind == _CALC_MODE and body == b"\0\0"):
            sheet.distrust = doubts.STALE
        if outside and not linked and kind in (_FORMULA, _ARRAY, _SHARED_FORMULA):
            linked = any(each in body[22 if kind == _FORMULA else 10 :] for each in outside)
        if codes is None:
            continue
        if kind in (_COND_FMT, _COND_FMT_12):
            body = body[12 * (kind == _COND_FMT_12) :]
            areas = [Area(a, b + 1, c, d + 1) for a, b, c, d in struct.iter_unpack("<4H", body[14:])]
            ranges[struct.unpack_from("<H", body, 2)[0] >> 1] = areas
        elif kind in (_CF, _CF_12, _CF_EX):
            if kind == _CF_EX:
                areas = ranges.get(struct.unpack_from("<H", body, 16)[0], [])
            try:
                look = _condition(kind, body, codes)
            except (struct.error, IndexError):
                look = Look(";;;")  # It might do anything, but only to its own cells.
            if look != PLAIN:
                sheet.allowance.spend(200 * len(areas))
                sheet.conditional += [(area, look) for area in areas]
        elif kind in (_HEADER, _FOOTER) and len(body) > 3:
            sheet.note_margin(_characters(body[2:]))
        elif kind == _TXO:
            box, left = "", struct.unpack_from("<H", body, 10)[0]
        elif kind == _CONTINUE and len(box) < left:
            box += _characters(body)
            if len(box) >= left and box.strip() not in comments:
                sheet.note(TEXT_BOX, box)
    return linked


def _characters(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[0] & 1 else "latin-1", "replace")


def _condition(kind: int, body: bytes, codes: dict[int, str]) -> Look:
    """The number format and the font of a conditional format's DXFN."""
    if kind == _CF:
        body = body[6:]
    elif kind == _CF_12 and struct.unpack_from("<I", body, 18)[0]:
        body = body[22:]
    elif kind == _CF_EX and len(body) > 35 and not body[12] and body[25] and struct.unpack_from("<I", body, 26)[0]:
        body = body[30:]
    else:
        return PLAIN
    flags, more = struct.unpack_from("<IH", body)
    at, code = 6, ""
    if flags & 1 << 25 and more & 1:
        size = struct.unpack_from("<H", body, at)[0]
        code, at = _characters(body[at + 4 : at + size]), at + size
    elif flags & 1 << 25:
        code, at = codes.get(body[at + 1], "General"), at + 2
    if not flags & 1 << 26:
        return Look(code)
    style, shift, style_unchanged, shift_unchanged = struct.unpack_from("<68xI2xH12xII", body, at)
    return Look(code, bool(style & ~style_unchanged & 0x80), "" if shift_unchanged else _SHIFTS.get(shift, ""))
