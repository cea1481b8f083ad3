"""The sheets of an Excel or WPS workbook in the zipped form."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import polars as pl

from guiju.inputs.formats import doubts, xlsx_rows
from guiju.inputs.formats.looks import (
    BUILT_IN_FORMATS,
    PLAIN,
    Look,
    Shift,
    joined_runs,
    may_differ,
    shown_number,
    shown_text,
)
from guiju.inputs.formats.packages import Package, attributes, local
from guiju.inputs.formats.sheet import Sheet
from guiju.inputs.formats.sparse import (
    CELL_BYTES,
    COMMENT,
    STRIDE,
    TEXT_BOX,
    Allowance,
    Damaged,
    Gathered,
    area_of,
    column_index,
    distrust_links,
    sheet_of,
)

_YES = ("1", "true")
_SHIFTS: dict[str | None, Shift] = {"superscript": "up", "subscript": "down"}
# [1]Loads!B2, or '[loads.xlsx]Sheet 1'!B2. A table's column, as in Piers[N], is not followed by !.
_OUTSIDE = re.compile(r"(?<![\w\]])\[[^\[\]]+\](?:[\w.]*|[^\[\]'!\n]*')!")
# A number that is stored just as it would be printed.
_SHORTEST = r"^-?(?:[1-9][0-9]*(?:\.[0-9]*[1-9])?|0|0\.0{0,3}[1-9](?:[0-9]*[1-9])?)$"
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_column = lru_cache(maxsize=None)(column_index)


@dataclass
class _Book:
    package: Package
    allowance: Allowance
    strings: list[str] = field(default_factory=list)
    looks: dict[str | None, Look] = field(default_factory=dict)  # by a cell's style, where it is not plain
    conditional: list[Look] = field(default_factory=list)
    from_1904: bool = False

    @cached_property
    def string_column(self) -> pl.Series:
        return pl.Series(self.strings, dtype=pl.String)

    def shown(self, kind: str | None, style: str | None, value: str | None) -> str:
        """Of a cell with this type, style and stored value."""
        look = self.looks[style] if self.looks else PLAIN
        if not value:
            return ""
        if kind is None or kind == "n":
            if look is PLAIN and value.isdigit():
                return value
            return shown_number(float(value), look, from_1904=self.from_1904)
        if kind == "s":
            if "-" in value:
                raise Damaged
            value = self.strings[int(value)]
        elif kind == "b":
            value = "TRUE" if value in _YES else "FALSE"
        elif kind == "d":
            value = value.replace("T", " ").removesuffix("Z").removesuffix(" 00:00:00").strip()
        if look is PLAIN:
            return value
        self.allowance.spend(len(value) // 2)
        return shown_text(value, look)


def xlsx_sheets(path: Path, package: Package, allowance: Allowance) -> list[Sheet]:
    main = next((part for _, kind, part in _links(package, "") if kind == "officeDocument"), "xl/workbook.xml")
    book, links = _Book(package, allowance), list(_links(package, main))
    parts = {kind: part for _, kind, part in links if part in package}
    worksheets = {name: part for name, kind, part in links if kind == "worksheet"}
    if "styles" in parts:
        _read_styles(book, parts["styles"])
    for _, item, _ in package.elements(parts["sharedStrings"], "si") if "sharedStrings" in parts else ():
        book.strings.append(text := _string(item))
        allowance.spend(CELL_BYTES + len(text))

    listed, formulas, distrust, calculates = [], dict[str, str](), "", "calcChain" in parts
    for name, element, _ in package.elements(main, "sheet", "definedName", "calcPr", "workbookPr", "fileVersion"):
        said = attributes(element)
        allowance.spend(10 * CELL_BYTES + len(element.text or ""))
        if name == "sheet":
            listed.append(said)
        elif name == "definedName":
            formulas[said["name"]] = f"{formulas.get(said['name'], '')}\n{element.text}"
        elif name == "calcPr":
            unfinished = said.get("fullCalcOnLoad") in _YES or said.get("calcCompleted", "1") not in _YES
            distrust = doubts.STALE if unfinished or said.get("calcMode") == "manual" else ""
            # The number of the engine that last calculated it. Libraries write none, or that of Excel 2007.
            calculates |= 140_000 < int(said.get("calcId") or 0) < 999_999
        book.from_1904 |= said.get("date1904") in _YES
        calculates |= said.get("appName") == "Calc"

    sheets, known = [], {name for name, _, _ in links}
    for said in listed:
        if said["id"] not in known:
            raise Damaged
        if said["id"] in worksheets:
            allowance.spend(10_000)
            sheet = Gathered(said["name"], allowance, said.get("state", "visible") != "visible", distrust=distrust)
            own = _read_sheet(book, worksheets[said["id"]], sheet)
            formulas[sheet.name] = "\n".join((formulas.get(sheet.name, ""), *own))
            sheets.append(sheet)
    distrust_links(sheets, formulas, _OUTSIDE)
    return [sheet_of(path, sheet, calculates=calculates) for sheet in sheets]


def _links(package: Package, part: str) -> Iterator[tuple[str, str, str]]:
    """The name, the kind and the target of each."""
    folder, name = posixpath.split(part)
    if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) in package:
        for _, link, _ in package.elements(listing, "Relationship"):
            package.allowance.spend(1_000)
            target = posixpath.join("/", folder, unquote(link.get("Target", "")).replace("\\", "/"))
            yield link.get("Id", ""), link.get("Type", "").rpartition("/")[2], posixpath.normpath(target)


def _font(font: Element | None) -> Look:
    said = {local(each.tag): each.get("val", "1") for each in (() if font is None else font)}
    return Look("", said.get("strike") in _YES, _SHIFTS.get(said.get("vertAlign"), ""))


def _difference(dxf: Element) -> Look:
    """What a conditional format changes."""
    said = attributes(dxf.find("{*}numFmt"))
    code = said.get("formatCode") or (BUILT_IN_FORMATS.get(int(said["numFmtId"]), "General") if said else "")
    return replace(_font(dxf.find("{*}font")), code=code)


def _read_styles(book: _Book, part: str) -> None:
    codes, fonts, styles = dict(BUILT_IN_FORMATS), [], []
    for name, element, around in book.package.elements(part, "numFmt", "font", "xf", "dxf"):
        book.allowance.spend(4 * CELL_BYTES)
        if name == "numFmt":
            codes[int(element.attrib["numFmtId"])] = element.get("formatCode", "")
        elif name == "font":
            fonts.append(_font(element))
        elif name == "dxf":
            book.conditional.append(_difference(element))
        elif local(around[-1].tag) == "cellXfs":
            styles.append((int(element.get("numFmtId", 0)), int(element.get("fontId", 0))))
    for index, (number, font) in enumerate(styles):
        code = codes.get(number, "")
        look = replace(fonts[font] if fonts else PLAIN, code="" if code.lower() == "general" else code)
        book.looks[str(index)] = PLAIN if look == PLAIN else look
    book.looks[None] = book.looks.setdefault("0", PLAIN)


def _string(item: Element) -> str:
    """Without its guides to pronunciation."""
    if len(item) == 1 and not len(item[0]):
        text = item[0].text or ""
    else:
        runs = (run for run in item if local(run.tag) in ("t", "r"))
        text = joined_runs((run.findtext("{*}t", run.text or ""), _font(run.find("{*}rPr"))) for run in runs)
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _read_sheet(book: _Book, part: str, sheet: Gathered) -> set[str]:
    """Gives the text of its formulas."""
    formulas: set[str] = set()
    inherited: dict[int, Look] = {}
    wanted = ("row", "col", "mergeCell", "conditionalFormatting", "sheetCalcPr", "headerFooter")
    row = -1
    sieve = partial(xlsx_rows.sieve, partial(_read_plain_rows, book, inherited, sheet))
    for name, element, around in book.package.elements(part, *wanted, sieve=sieve):
        if name == "row":
            if local(around[-1].tag) == "sheetData":
                row = int(element.get("r") or row + 2) - 1
                _read_row(book, element, row, inherited, sheet, formulas)
            continue
        book.allowance.spend(4 * CELL_BYTES)
        if name == "col" and (look := book.looks.get(element.get("style"), PLAIN)) is not PLAIN:
            span = range(max(int(element.attrib["min"]) - 1, 0), min(int(element.attrib["max"]), STRIDE))
            book.allowance.spend(len(span))
            inherited |= dict.fromkeys(span, look)
        elif name == "mergeCell":
            sheet.merged.append(area_of(element.attrib["ref"]))
        elif name == "conditionalFormatting":
            _read_conditions(book, element, sheet)
        elif name == "sheetCalcPr" and element.get("fullCalcOnLoad") in _YES:
            sheet.distrust = doubts.STALE
        elif name == "headerFooter":
            for each in element:
                sheet.note_margin(each.text or "")
    sheet.pack()
    _read_asides(book.package, part, sheet)
    return formulas


def _read_row(
    book: _Book, element: Element, row: int, inherited: dict[int, Look], sheet: Gathered, formulas: set[str]
) -> None:
    space = element.tag.removesuffix("row")
    value_tag, formula_tag, inline_tag = space + "v", space + "f", space + "is"
    keys, texts = sheet.keys, sheet.texts
    of_row = book.looks.get(element.get("s"), PLAIN) if element.get("customFormat") in _YES else None
    column = -1
    for cell in element:
        if address := cell.get("r"):
            letters = address.rstrip("0123456789")
            column, row = _column(letters), int(address[len(letters) :]) - 1
        elif (column := column + 1) >= STRIDE:
            raise Damaged
        if not len(cell):
            continue
        kind, style, value = cell.get("t"), cell.get("s"), cell.findtext(value_tag)
        if not value and (inline := cell.find(inline_tag)) is not None:
            kind, value = "str", _string(inline)
        text = book.shown(kind, style, value)
        # Spreadsheets differ on whether a cell with no style takes that of its row or column.
        if (
            style is None
            and (of_row or inherited)
            and text
            and may_differ(text, of_row or inherited.get(column, PLAIN))
        ):
            text += doubts.VARYING
        key = row * STRIDE + column
        if (formula := cell.find(formula_tag)) is not None:
            sheet.formulas.append(key)
            if formula.text:
                book.allowance.spend(len(formula.text))
                formulas.add(formula.text)
            if formula.get("t") in ("array", "dataTable"):
                sheet.arrays.append(area_of(formula.get("ref") or address or "A1"))
            # An empty result is how people leave a row blank, but only if it is stored as text.
            if not text and (value is None or kind not in ("str", "s")):
                text = f"={formula.text or ''}{doubts.UNCALCULATED}"
        keys.append(key)
        texts.append(text)
    if len(keys) > 50_000:
        sheet.pack()


def _read_plain_rows(book: _Book, inherited: dict[int, Look], sheet: Gathered, xml: bytes) -> bool:
    """As `_read_row` would, if they are plain enough to be read in bulk."""
    cells = xlsx_rows.cells_of(xml)
    if cells is None or ((inherited or b"customFormat" in xml) and cells["style"].has_nulls()):
        return False
    plain = [style for style in cells["style"].unique() if not book.looks or book.looks[style] is PLAIN]
    is_plain = pl.col("style").is_in(pl.Series(plain, dtype=pl.String).implode(), nulls_equal=True)
    is_string, value = pl.col("kind").eq_missing("s"), pl.col("value")
    strings = pl.lit(book.string_column).gather(pl.when(is_string).then(value).cast(pl.UInt32))
    as_stored = pl.when(is_string).then(strings).when(value.str.contains(_SHORTEST), value.str.len_bytes() < 16)
    cells = cells.with_columns(text=pl.when(is_plain).then(as_stored.then(value)))
    sheet.add(cells.drop_nulls("text"))
    rest, how = cells.filter(pl.col("text").is_null()).drop("text"), ["kind", "style", "value"]
    if rest.height:
        forms = rest.select(how).unique()
        forms = forms.with_columns(text=pl.Series([book.shown(*form) for form in forms.iter_rows()]))
        sheet.add(rest.join(forms, on=how, nulls_equal=True))
    return True


def _read_conditions(book: _Book, element: Element, sheet: Gathered) -> None:
    """Conditions are never worked out, so each counts as though it might hold."""
    looks = [_difference(dxf) for dxf in element.iterfind(".//{*}dxf")]
    for rule in element.iterfind("{*}cfRule"):
        looks += [book.conditional[int(rule.attrib["dxfId"])]] if "dxfId" in rule.attrib else []
        looks += [Look(";;;") for picture in rule if picture.get("showValue", "1") not in _YES]
    for look in set(looks) - {PLAIN}:
        references = (element.get("sqref") or element.findtext("{*}sqref") or "").split()
        book.allowance.spend(10 * CELL_BYTES * len(references))
        sheet.conditional += [(area_of(each), look) for each in references]


def _read_asides(package: Package, part: str, sheet: Gathered) -> None:
    for _, kind, target in _links(package, part):
        if kind == "comments":
            for _, comment, _ in package.elements(target, "comment"):
                area = area_of(comment.attrib["ref"])
                sheet.note(COMMENT, "".join(map(_string, comment.iterfind("{*}text"))), area.top, area.left)
        elif kind == "drawing":
            for _, anchor, _ in package.elements(target, "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"):
                row, column = (anchor.findtext(f"{{*}}from/{{*}}{each}") for each in ("row", "col"))
                text = "\n".join(map(_drawn_line, anchor.iterfind(".//{*}txBody/{*}p")))
                sheet.note(TEXT_BOX, text, int(row) if row else None, int(column) if column else None)


def _drawn_line(line: Element) -> str:
    def look(run: Element) -> Look:
        baseline = attributes(run.find("{*}rPr")).get("baseline", "0")
        return Look(shift="" if baseline == "0" else "down" if baseline.startswith("-") else "up")

    return joined_runs((run.findtext("{*}t", " " * (local(run.tag) == "br")), look(run)) for run in line)
