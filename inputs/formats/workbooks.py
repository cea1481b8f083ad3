"""Excel workbooks as sheets of text, each cell saying what its author saw in it."""

from __future__ import annotations

import datetime
import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial, reduce
from itertools import product
from pathlib import Path
from typing import Any, Literal
from xml.etree import ElementTree

from guiju.engine.files import cannot_read, reading
from guiju.inputs.formats.sheet import BLOCK_ROWS, TOP_ROWS, Block, Sheet, check_width, frame_of
from guiju.units.messages import GuijuError, Text
from guiju.units.reading import UnitError, read_unit

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 50_000_000

Rows = list[list[str]]
Calculated = Literal["yes", "never", "not lately"]
_BUILT_IN_FORMATS = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%", "39": "#,##0.00", "40": "#,##0.00"}
_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')
_STYLE = re.compile(rb' s="(\d+)"')
_UNREADABLE = Text(
    "it is damaged, has a password, or is not an Excel workbook; open it in Excel and save it as .xlsx",
    "文件已损坏、设有密码或不是 Excel 工作簿；请用 Excel 打开后另存为 .xlsx",
)


def xlsx_sheets(path: Path) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        with reading(path) as file, zipfile.ZipFile(file) as package:
            if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
                raise _too_large(path)
            parts, formats, calculated = _sheet_parts(package), _number_formats(package), _calculated(package)
            file.seek(0)
            book, sheets = CalamineWorkbook.from_filelike(file), []
            for about in book.sheets_metadata:
                if about.typ != SheetTypeEnum.WorkSheet:
                    continue
                xml = package.read(parts[about.name])
                _check_extent(path, xml)
                sheet = book.get_sheet_by_name(about.name)
                rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
                _restore(rows, xml, formats, calculated)
                merged = ((a[0], b[0] + 1, a[1], b[1] + 1) for a, b in sheet.merged_cell_ranges or ())
                sheets.append(_sheet(path, about.name, rows, merged, about.visible != SheetVisibleEnum.Visible))
            return sheets
    except (CalamineError, zipfile.BadZipFile, ElementTree.ParseError, LookupError, ValueError, RuntimeError):
        raise cannot_read(path, _UNREADABLE) from None


def xls_sheets(path: Path) -> list[Sheet]:
    import xlrd  # type: ignore[import-untyped]

    with reading(path) as file:
        data = file.read()
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
        formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]

        def text(cell: Any) -> str:
            if cell.ctype == xlrd.XL_CELL_NUMBER:
                return _as_shown(_text(cell.value), formats[cell.xf_index])
            if cell.ctype == xlrd.XL_CELL_DATE:
                return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code[cell.value])
            return _text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

        return [
            _sheet(path, s.name, [list(map(text, row)) for row in s.get_rows()], s.merged_cells, bool(s.visibility))
            for s in book.sheets()
        ]
    except Exception:  # A damaged file makes xlrd raise almost anything.
        raise cannot_read(path, _UNREADABLE) from None


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)


def _sheet(path: Path, name: str, rows: Rows, merged: Iterable[tuple[int, int, int, int]], hidden: bool) -> Sheet:
    """A merged range, given as top, bottom, left and right, lends its value to each of its cells."""
    lent: set[tuple[int, int]] = set()
    for top, bottom, left, right in merged:
        if top < len(rows) and left < len(rows[top]):
            value = rows[top][left]
            lent.update(product(range(top + 1, min(bottom, TOP_ROWS)), range(left, min(right, len(rows[top])))))
            for row in rows[top:bottom]:
                row[left:right] = [value] * len(row[left:right])
    top_rows = [[each.strip() for each in row] for row in rows[:TOP_ROWS]]
    return Sheet(path, name, top_rows, partial(_blocks, path, rows), hidden=hidden, lent=frozenset(lent))


def _blocks(path: Path, rows: Rows, first: int, width: int) -> Iterator[Block]:
    check_width(path, width)
    for start in range(first, len(rows), BLOCK_ROWS):
        yield Block(frame_of(rows[start : start + BLOCK_ROWS], width, start), min((start + BLOCK_ROWS) / len(rows), 1))


def _too_large(path: Path) -> GuijuError:
    return cannot_read(
        path,
        Text(
            f"it is beyond the limit of 1 GB unpacked or {MAX_CELLS:,} cells in a sheet; delete any stray cell far "
            "from the table, or save the sheet as CSV",
            f"文件超过解压后 1 GB 或每个工作表 {MAX_CELLS:,} 个单元格的上限；请删除远离表格的多余单元格，或另存为 CSV",
        ),
    )


def _check_extent(path: Path, xml: bytes) -> None:
    """One stray cell in a far corner would have the whole rectangle made in memory."""
    filled = rb'"[^>/]*>'
    far = set(re.findall(rb' r="([A-Z]{2,3})\d+' + filled, xml))
    if far:
        height = max(map(int, re.findall(rb' r="[A-Z]+(\d+)' + filled, xml)))
        if height * (1 + max(map(_column_index, far))) > MAX_CELLS:
            raise _too_large(path)


def _column_index(name: bytes) -> int:
    return reduce(lambda index, code: 26 * index + code - 64, name, 0) - 1


def _sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.attrib["name"]: posixpath.normpath(targets[value]).lstrip("/")
        for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value in targets
    }


def _number_formats(package: zipfile.ZipFile) -> dict[bytes, str]:
    """By style, the formats that show a percentage, fixed decimals, a unit or thousands."""
    if "xl/styles.xml" not in package.namelist():
        return {}
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    custom = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = ((_BUILT_IN_FORMATS | custom).get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index).encode(): code for index, code in enumerate(codes) if _as_shown("1", code) != "1"}


def _calculated(package: zipfile.ZipFile) -> Calculated:
    """A program that writes formulas without working them out stores zeros, and asks Excel to recalculate."""
    xml = package.read("xl/workbook.xml")
    unsaved = b'calcMode="manual"' in xml and re.search(rb'calcOnSave="(0|false)"', xml)
    if unsaved or re.search(rb'calcCompleted="(0|false)"', xml):
        return "not lately"
    return "never" if re.search(rb'fullCalcOnLoad="(1|true)"', xml) else "yes"


def _restore(rows: Rows, xml: bytes, formats: dict[bytes, str], calculated: Calculated) -> None:
    """Put back what the reader leaves out: errors, formulas with no result, and how a number is shown."""
    if not (formats or b't="e"' in xml or _FORMULA.search(xml)):
        return
    for found in _CELL.finditer(xml):
        head, body = found.groups()
        style = _STYLE.search(head) if formats else None
        code, error, formula = formats.get(style[1] if style else b"0"), b't="e"' in head, _FORMULA.match(body)
        if not (code or error or formula) or not (address := _ADDRESS.search(head)):
            continue
        r, c = int(address[2]) - 1, _column_index(address[1])
        value = stored[1].decode() if (stored := _VALUE.search(body)) else ""
        unworked = formula and b't="str"' not in head and value in (("", "0") if calculated == "never" else ("",))
        # A formula that shows nothing is how people leave a row empty.
        if error or unworked or (formula and value and calculated == "not lately"):
            rows.extend([] for _ in range(r + 1 - len(rows)))
            rows[r].extend("" for _ in range(c + 1 - len(rows[r])))
            rows[r][c] = value if error else "#UNCALCULATED" if unworked else "#STALE"
        elif code and value and (b' t="' not in head or b' t="n"' in head):
            rows[r][c] = _as_shown(rows[r][c], code)


def _as_shown(number: str, code: str) -> str:
    """A cell that shows 0.50% holds 0.005, and one that shows 0.870 claims three decimals. No digit is taken away."""
    if not re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", number):
        return number
    code, unit = _parts(code)
    if re.search(r"[0#],+(?![0#,?])", code):
        return "#SCALED"
    if "%" in code:
        number = f"{float(number) * 100:.15g}"
    if (decimals := re.search(r"\.(0+)(?![0#]*[Ee])", code)) and "e" not in number:
        whole, _, fraction = number.partition(".")
        number = f"{whole}.{fraction.ljust(len(decimals[1]), '0')}"
    return number + ("%" if "%" in code else unit)


@lru_cache(maxsize=256)
def _parts(code: str) -> tuple[str, str]:
    """Of a format for positive numbers: its codes, and any unit that it writes after the digits, as in 0.0" tf"."""
    tokens = re.findall(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|.', code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    digits = max((at for at, token in enumerate(tokens) if token in ("0", "#", "?", "General")), default=len(tokens))
    after = "".join(token.strip('"\\') for token in tokens[digits + 1 :] if token[0] not in "_*[").rstrip()
    try:
        unit = after if after and read_unit(after.strip()).text else ""
    except UnitError:
        unit = ""
    return "".join(token for token in tokens if len(token) == 1), unit
