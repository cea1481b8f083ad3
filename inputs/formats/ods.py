"""The sheets of an OpenDocument spreadsheet, as LibreOffice saves it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from guiju.inputs.formats import doubts
from guiju.inputs.formats.looks import PLAIN, Look, Shift, joined_runs, may_differ, shown_number, shown_text
from guiju.inputs.formats.packages import Package, attributes, local
from guiju.inputs.formats.sheet import Sheet
from guiju.inputs.formats.sparse import (
    CELL_BYTES,
    COMMENT,
    LAST_ROW,
    PAGE_MARGIN,
    STRIDE,
    TEXT_BOX,
    Allowance,
    Area,
    Damaged,
    Gathered,
    area_of,
    distrust_links,
    sheet_of,
)

_FORMATS = tuple(f"{kind}-style" for kind in ("number", "percentage", "currency", "date", "time", "boolean", "text"))
_WANTED = (
    *_FORMATS, "style", "master-page", "table-column", "table-row", "shapes", "conditional-format", "table-source",
    "named-range", "named-expression",
)  # fmt: skip
_OUTSIDE = re.compile(r"'#\$?|\bDDE\(")
_CALCULATING = re.compile("Office|Collabora|Gnumeric|WPS", re.IGNORECASE)


@dataclass
class _Styles:
    allowance: Allowance
    styles: dict[str, dict[str, str]] = field(default_factory=dict)  # each with all of its properties
    formats: dict[str, tuple[str, list[tuple[str, str]]]] = field(
        default_factory=dict
    )  # a code, and others by condition
    conditional: dict[str, list[str]] = field(default_factory=dict)  # the styles that may take a style's place
    margins: dict[str, str] = field(default_factory=dict)
    looks: dict[str, Look] = field(default_factory=dict)

    def add(self, kind: str, element: Element) -> None:
        said = attributes(element)
        self.allowance.spend(10 * CELL_BYTES * (1 + len(element)))
        maps = [attributes(each) for each in element.iterfind("{*}map")]
        if kind == "master-page":
            margins = (each for each in element if attributes(each).get("display") != "false")
            lines = (line for each in margins for line in each.iterfind(".//{*}p"))
            # The fields, such as the page's number, are left out.
            self.margins[said["name"]] = " ".join(_text(line, self, ("span", "s")) for line in lines)
        elif kind != "style":
            others = [(each["condition"].removeprefix("value()"), each["apply-style-name"]) for each in maps]
            self.formats[said["name"]] = _code(kind, element), others
        elif said.get("family") in ("table", "table-cell", "text"):
            self.conditional[said["name"]] = [each["apply-style-name"] for each in maps]
            for each in element:
                said |= attributes(each) if local(each.tag) in ("text-properties", "table-properties") else {}
            self.styles[said["name"]] = self.styles[said.get("display-name", said["name"])] = said

    def look(self, name: str) -> Look:
        if name not in self.looks:
            said, parent = dict[str, str](), name
            for _ in range(20):
                said = self.styles.get(parent, {}) | said
                parent = self.styles.get(parent, {}).get("parent-style-name", "")
            code, others = self.formats.get(said.get("data-style-name", ""), ("", []))
            sections = [f"[{test.replace('!=', '<>')}]{self.formats[other][0]}" for test, other in others[:3]]
            position = said.get("text-position", "0").split()[0].rstrip("%")
            shift: Shift = "" if position == "0" else "down" if position.startswith(("sub", "-")) else "up"
            struck = any(said.get(f"text-line-through-{each}", "none") != "none" for each in ("style", "type"))
            self.looks[name] = Look(";".join([*sections, code]), struck, shift)
        return self.looks[name]


@dataclass
class _Table:
    sheet: Gathered
    row: int = 0
    styles: list[str] = field(default_factory=list)  # by column
    formulas: set[str] = field(default_factory=set)


def ods_sheets(path: Path, package: Package, allowance: Allowance) -> list[Sheet]:
    styles, tables, formulas = _Styles(allowance), dict[Element, _Table](), dict[str, str]()
    for part in ["styles.xml"] * ("styles.xml" in package) + ["content.xml"]:
        for kind, element, around in package.elements(part, *_WANTED):
            said, owner = attributes(element), next((each for each in around if local(each.tag) == "table"), None)
            if kind.startswith("named-"):
                allowance.spend(10 * CELL_BYTES)
                text = said.get("expression") or said.get("cell-range-address")
                formulas[said["name"]] = f"{formulas.get(said['name'], '')}\n{text}"
            elif kind.endswith(("style", "page")):
                styles.add(kind, element)
            elif owner is not None:
                if owner not in tables:
                    tables[owner] = _table(attributes(owner), styles)
                _read(kind, element, said, tables[owner], styles)
    if not tables:
        raise Damaged
    formulas |= {table.sheet.name: "\n".join(table.formulas) for table in tables.values()}
    # LibreOffice keeps a copy of each linked sheet, under the other file's name.
    sheets = [table.sheet for table in tables.values() if not _OUTSIDE.search(table.sheet.name)]
    distrust_links(sheets, formulas, _OUTSIDE)
    if any(element.text == "false" for element in _named(package, "settings.xml", "config-item", "AutoCalculate")):
        for sheet in sheets:
            sheet.distrust = doubts.STALE
    calculates = any(_CALCULATING.search(each.text or "") for each in _named(package, "meta.xml", "generator", None))
    return [sheet_of(path, sheet, calculates=calculates) for sheet in sheets]


def _named(package: Package, part: str, kind: str, name: str | None) -> Iterator[Element]:
    found = package.elements(part, kind) if part in package else ()
    return (element for _, element, _ in found if attributes(element).get("name") == name)


def _table(said: dict[str, str], styles: _Styles) -> _Table:
    styles.allowance.spend(10_000)
    style = styles.styles.get(said.get("style-name", ""), {})
    sheet = Gathered(said.get("name", ""), styles.allowance, style.get("display") == "false")
    sheet.note(PAGE_MARGIN, styles.margins.get(style.get("master-page-name", ""), ""))
    return _Table(sheet)


def _count(said: dict[str, str], key: str) -> int:
    if (count := int(said.get(key, 1))) < 1:
        raise Damaged
    return min(count, LAST_ROW)


def _read(kind: str, element: Element, said: dict[str, str], table: _Table, styles: _Styles) -> None:
    if kind == "table-row":
        _read_row(element, said, table, styles)
    elif kind == "table-column":
        count = min(_count(said, "number-columns-repeated"), STRIDE - len(table.styles))
        styles.allowance.spend(8 * count)
        table.styles += [said.get("default-cell-style-name", "Default")] * count
    elif kind == "shapes":
        for shape in element:
            table.sheet.note(TEXT_BOX, _lines(shape, styles, ".//{*}p"))
    elif kind == "conditional-format":
        rules = [attributes(each) for each in element]
        looks = {styles.look(name) for rule in rules if (name := rule.get("apply-style-name") or rule.get("style"))}
        looks |= {Look(";;;") for rule in rules if rule.get("show-value") == "false"}
        references = re.sub(r"(?:'(?:[^']|'')*'|[^\s:.']*)\.", "", said["target-range-address"]).split()
        styles.allowance.spend(10 * CELL_BYTES * len(references) * len(looks))
        table.sheet.conditional += [(area_of(each), look) for look in looks - {PLAIN} for each in references]
    else:
        table.sheet.distrust = doubts.LINKED


def _read_row(element: Element, of_row: dict[str, str], table: _Table, styles: _Styles) -> None:
    sheet, row, column = table.sheet, table.row, 0
    down = _count(of_row, "number-rows-repeated")
    for cell in element:
        said = attributes(cell)
        across = _count(said, "number-columns-repeated")
        if "number-rows-spanned" in said or "number-columns-spanned" in said:
            rows, columns = _count(said, "number-rows-spanned"), _count(said, "number-columns-spanned")
            styles.allowance.spend(4 * CELL_BYTES * down)
            sheet.merged += [Area(top, top + rows, column, column + columns) for top in range(row, row + down)]
        if "number-matrix-rows-spanned" in said:
            rows, columns = _count(said, "number-matrix-rows-spanned"), _count(said, "number-matrix-columns-spanned")
            sheet.arrays.append(Area(row, row + rows, column, column + columns))
        for child in cell:
            if local(child.tag) not in ("p", "h"):
                kind = COMMENT if local(child.tag) == "annotation" else TEXT_BOX
                sheet.note(kind, _lines(child, styles, ".//{*}p"), row, column)
        written = _lines(cell, styles, "{*}p") if len(cell) else ""
        if written or "value-type" in said or "formula" in said:
            if column + across > STRIDE:
                raise Damaged
            styles.allowance.require(down * across * (CELL_BYTES + len(written)))
            own = said.get("style-name") or of_row.get("default-cell-style-name")
            for each in range(column, column + across):
                style = own or (table.styles[each] if each < len(table.styles) else "Default")
                text = _shown(said, written, styles.look(style), has_text=bool(len(cell)))
                others = styles.conditional.get(style, ())
                styles.allowance.spend(4 * len(others))
                if text and any(may_differ(text, styles.look(other)) for other in others):
                    text += doubts.VARYING
                keys = range(row * STRIDE + each, (row + down) * STRIDE, STRIDE)
                sheet.keys += keys
                sheet.texts += [text] * down
                if "formula" in said:
                    sheet.formulas += keys
            if "formula" in said:
                styles.allowance.spend(len(said["formula"]))
                table.formulas.add(said["formula"])
            if len(sheet.keys) > 50_000:
                sheet.pack()
        column += across
    table.row += down


def _shown(said: dict[str, str], written: str, look: Look, *, has_text: bool) -> str:
    kind = said.get("value-type")
    if "value" in said and kind != "error" and written not in ("TRUE", "FALSE"):
        if kind == "percentage" and "%" not in look.code:
            look = replace(look, code="0%")
        return shown_number(float(said["value"]), look)
    if "date-value" in said:
        return said["date-value"].replace("T", " ").removesuffix(" 00:00:00")
    if "time-value" in said:
        return re.sub("[HM]", ":", said["time-value"].removeprefix("PT")).removesuffix("S")
    if "boolean-value" in said:
        return shown_text(said["boolean-value"].upper(), replace(look, code=""))
    if "formula" in said and not has_text and "string-value" not in said:
        return said["formula"].removeprefix("of:") + doubts.UNCALCULATED
    # Where a format adds words to text, the paragraph has them already and the attribute has not.
    return shown_text(said.get("string-value") or written, look)


def _lines(element: Element, styles: _Styles, path: str) -> str:
    return "\n".join(_text(line, styles) for line in element.iterfind(path))


def _text(line: Element, styles: _Styles, only: tuple[str, ...] = ()) -> str:
    def runs(element: Element, look: Look) -> Iterator[tuple[str, Look]]:
        yield element.text or "", look
        for child in element:
            name = local(child.tag)
            if name in ("s", "tab", "line-break"):
                yield "\n" if name == "line-break" else " ", PLAIN
            elif not only or name in only:
                own = styles.look(attributes(child).get("style-name", ""))
                yield from runs(child, Look("", own.struck or look.struck, own.shift or look.shift))
            yield child.tail or "", look

    return joined_runs(runs(line, PLAIN)) if len(line) else line.text or ""


def _code(kind: str, element: Element) -> str:
    """A number style as Excel would write it, so that both are read by the same rules."""
    if kind in ("date-style", "time-style"):
        return "yyyy-mm-dd"
    code = ""
    for child in element:
        name, said = local(child.tag), attributes(child)
        if name == "number":
            places = min(int(said.get("min-decimal-places", said.get("decimal-places", 0))), 30)
            tangled = any((each.text or "").strip() for each in child)
            code += "0" + ("." + "0" * places) * bool(places) + '"x"0' * tangled
            code += "," * (float(said.get("display-factor", 1)) != 1)
        elif name in ("text", "currency-symbol"):
            words = (child.text or "").replace('"', "″")
            code += '"{}"'.format(words.replace("%", '"%"') if kind == "percentage-style" else words)
        elif name == "text-properties":
            code += "[Red]" * ("color" in said)
        else:
            code += {"scientific-number": "0E+0", "fraction": "?/?", "text-content": "@", "boolean": "0"}.get(name, "")
    return code or '""'
