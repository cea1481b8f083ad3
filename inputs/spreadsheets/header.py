"""Where a sheet's header is, and what each column under it holds."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from guiju.engine.checking.model import Rule
from guiju.inputs.formats.sheet import Marks, Sheet, letters, marks_of
from guiju.inputs.spreadsheets.headings import FAULTY, Meaning, meaning_of, splits, unit_of
from guiju.units.messages import Text, did_you_mean
from guiju.units.reading import UnitError
from guiju.units.spellings import plain_characters
from guiju.units.unit import quoted

HEADER_WITHIN = 100
_NUMBER = re.compile(r"[-+−]?[\d.,]*\d(?:[eE][-+]?\d+)?(?: ?[A-Za-z%][\w*/^·]{0,6})?")

Renames = Mapping[str, str | None]  # from a heading to another; None only carries the column through


@dataclass(frozen=True)
class Heading:
    index: int
    typed: str  # as the sheet has it, with any unit from a row of units
    text: str  # to be understood: the same, unless a case file renames it
    negated: bool = False
    renamed: bool = False


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header: int  # the index of its first row
    first: int  # the index of the first row after it
    width: int
    headings: tuple[Heading, ...]
    inputs: int  # how many of the rules' inputs it names
    marks: Marks

    def sample(self, index: int) -> list[str]:
        cells = (row[index] for row in self.sheet.top[self.first :] if index < len(row))
        return list(dict.fromkeys(filter(None, cells)))[:20]


@dataclass(frozen=True)
class _Reader:
    sheet: Sheet
    rules: Sequence[Rule]
    renames: Renames

    def renaming(self, text: str) -> str | None:
        """The key that names this heading, with or without its unit."""
        names = [split.name for split in splits(text) if split.unit_text is None or split.bracketed or split.unit]
        return next((key for name in names for key in self.renames if plain_characters(key) == name), None)

    def heading(self, index: int, typed: str) -> Heading:
        if not self.renames or (key := self.renaming(typed)) is None:
            return Heading(index, typed, typed)
        new = (self.renames[key] or "#").strip()
        text = new.lstrip("-− ")
        unit = next((split.unit for split in splits(typed) if split.unit), None)
        if unit and not any(split.unit for split in splits(text)):
            text = f"{text} [{unit.text}]"
        return Heading(index, typed, text, new.startswith(("-", "−")), renamed=True)

    def meanings(self, typed: str) -> list[tuple[Rule, Meaning]]:
        if not typed or _NUMBER.fullmatch(typed):
            return []
        text = self.heading(0, typed).text
        return [(rule, found) for rule in self.rules if (found := meaning_of(text, rule))]

    def inputs(self, row: Sequence[str]) -> set[str]:
        return {found.name for each in row for _, found in self.meanings(each) if found.role == "input"}

    def is_number_input(self, typed: str) -> bool:
        return any(m.role == "input" and rule.inputs[m.name].type.numeric for rule, m in self.meanings(typed))

    def holds_numbers(self, typed: str) -> bool:
        """One that is read, in each cell. Lists, and carried text such as the grid lines "1,2", do not count."""
        return any(
            rule.steps[found.name].type.kind == "number" if found.name in rule.steps else found.role == "tolerance"
            for rule, found in self.meanings(typed)
        )

    def header_row(self) -> int | None:
        """The first that will do, so that no table above it is passed over."""
        weak = None
        for index, row in enumerate(self.sheet.top[:HEADER_WITHIN]):
            numbers = sum(bool(_NUMBER.fullmatch(each)) for each in row)
            inputs = len(self.inputs(row))
            if inputs > 1 and inputs > 2 * numbers:
                return index
            if weak is None and inputs and not numbers:
                weak = index
        return weak

    def names_columns(self, row: Sequence[str]) -> bool:
        filled = [each for each in row if each]
        known = sum(any(found.role != "carried" for _, found in self.meanings(each)) for each in filled)
        return bool(self.inputs(row)) and 2 * known >= len(filled) and not any(map(_NUMBER.fullmatch, filled))

    def gives_units(self, row: Sequence[str], typed: Sequence[str]) -> bool:
        pairs = [(each, name) for each, name in zip(row, typed, strict=False) if self.is_number_input(name)]
        # Names such as h and N are units too, but under their own labels they are names.
        labelled = [(each, name) for each, name in pairs if each != name and self.renaming(name) is None]
        if 2 * sum(bool(self.inputs([each]) & self.inputs([name])) for each, name in labelled) > len(pairs):
            return False
        under = [each for each, name in pairs if each != name]
        return any(map(_unit_text, under)) and not any(each != "1" and _NUMBER.fullmatch(each) for each in under)

    def surest(self, cells: Sequence[str]) -> str:
        """Of the texts stacked in one column of the header."""

        def doubt(text: str) -> tuple[int, bool]:
            return min(((m.rank, m.unit is None) for _, m in self.meanings(text)), default=(FAULTY + 1, True))

        return min(filter(None, reversed(cells)), key=doubt, default="")


def find_layout(sheet: Sheet, rules: Sequence[Rule], renames: Renames) -> Layout | None:
    """None where no row names an input."""
    reader = _Reader(sheet, rules, renames)
    if (header := reader.header_row()) is None:
        return None
    width = max(map(len, sheet.top[header : header + 1]))
    rows = [[*row, *[""] * (width - len(row))] for row in sheet.top[header : header + 4]]
    above = [*sheet.top[header - 1], *[""] * width] if header else [""] * width
    count, units = 1, [""] * width
    typed = [own or above[index] * bool(reader.meanings(above[index])) for index, own in enumerate(rows[0])]
    for row in rows[1:]:
        if not any(units) and reader.gives_units(row, typed):
            # N under N is the newton, unless the two are one merged cell.
            units = [each * ((header + count, at) not in sheet.lent) for at, each in enumerate(row[:width])]
        elif reader.names_columns(row):
            surest = [reader.surest(pair) for pair in zip(typed, row, strict=False)]
            above = [old if old != new else over for old, new, over in zip(typed, surest, above, strict=False)]
            typed = surest
        else:
            break
        count += 1
    typed = [
        _with_unit(reader, each, units[index], above[index], header + count, index) for index, each in enumerate(typed)
    ]
    headings = tuple(reader.heading(index, each) for index, each in enumerate(typed))
    read = [index for index, each in enumerate(typed) if reader.holds_numbers(each)]
    marks = marks_of(
        [[row[at] for at in read if at < len(row)] for row in sheet.top[header + count :]], sheet.separator
    )
    return Layout(sheet, header, header + count, width, headings, len(reader.inputs(typed)), marks)


def check_layout(layout: Layout, rules: Sequence[Rule], renames: Renames) -> None:
    """For the sheet that is to be read: the faults that would lose a row or a column without a word."""
    reader, typed = _Reader(layout.sheet, rules, renames), [heading.typed for heading in layout.headings]
    numeric = [index for index, each in enumerate(typed) if reader.is_number_input(each)]
    for index, row in enumerate(layout.sheet.top[: layout.header]):
        if sum(at < len(row) and bool(_NUMBER.fullmatch(row[at])) for at in numeric) >= max(2, 0.75 * len(numeric)):
            problem = Text(
                f"this looks like data, but the header is below it, in row {layout.header + 1}",
                f"该行像是数据，但表头在其下方的第 {layout.header + 1} 行",
            )
            raise layout.sheet.error(problem, index + 1)
    used = set(map(reader.renaming, typed))
    for key in (key for key in renames if key not in used):
        problem = Text(f"there is no column {quoted(key)} to rename", f"没有可重命名的列 {quoted(key)}")
        raise layout.sheet.error(problem + did_you_mean(key, filter(None, typed)))
    for heading in layout.headings:
        if heading.renamed and not reader.meanings(heading.typed):
            known = [name for rule in rules for name in rule.inputs]
            problem = Text(
                f"it is renamed {quoted(heading.text)}, which is no input of the rule",
                f"该列被重命名为 {quoted(heading.text)}，但规则中没有此输入",
            )
            raise layout.sheet.error(problem + did_you_mean(heading.text, known), layout.header + 1, heading.index)
        if heading.renamed and reader.holds_numbers(heading.typed) and (lost := _unit_replaced(reader, heading)):
            problem = Text(
                f"the heading says {lost}, but the case file reads the column as {quoted(heading.text)}; make the two "
                "agree",
                f"表头注明 {lost}，算例文件却按 {quoted(heading.text)} 读取该列；请使二者一致",
            )
            raise layout.sheet.error(problem, layout.header + 1, heading.index)


def _unit_replaced(reader: _Reader, heading: Heading) -> str:
    """A case file may supply a unit, but not overrule the sheet's. To quote a heading whole is to have seen it."""
    given = next((found.unit for _, found in reader.meanings(heading.typed) if found.unit), None)
    key = plain_characters(reader.renaming(heading.typed) or "")
    for split in splits(heading.typed) if given else ():
        assert given
        if (own := split.unit) and own.dimension == given.dimension:
            return own.text if own.text and not isclose(own.scale, given.scale) else ""
        # Old drawings write t and kg for forces.
        if split.name == key and split.unit_text and not (own and given.text == f"{own.text}f"):
            return split.unit_text
    return ""


def _unit_text(text: str) -> str:
    try:
        return unit_of(text).text
    except UnitError:
        return ""


def _fits(reader: _Reader, heading: str) -> bool:
    return any(found.rank < FAULTY for _, found in reader.meanings(heading))


def _with_unit(reader: _Reader, typed: str, below: str, above: str, row: int, index: int) -> str:
    """The heading with the unit from a row of units, or else from a heading over a group of columns."""
    own = next((split.unit for split in splits(typed) if split.unit and split.bracketed), None)
    meanings = reader.meanings(typed)
    own = next((found.unit for _, found in meanings if found.unit), own)
    if not typed or (below == typed and not (_unit_text(below) and _fits(reader, f"{typed} [{below}]"))):
        below = ""
    if below and (reader.is_number_input(typed) or _unit_text(below)):
        try:
            unit = unit_of(below)
        except UnitError as error:
            raise reader.sheet.error(error.text, row, index) from None
        if own and unit.text and (unit.scale, unit.dimension) != (own.scale, own.dimension):
            problem = Text(
                f"the heading of column {letters(index)} says {own.text}, but the row of units says {unit.text}",
                f"{letters(index)} 列的表头为 {own.text}，单位行却为 {unit.text}",
            )
            raise reader.sheet.error(problem, row)
        return f"{typed} [{unit.text}]" if unit.text and not own else typed
    shared = next((split.unit for split in splits(above) if split.bracketed and split.unit), None)
    if shared and shared.text and not own and reader.is_number_input(typed):
        joined = f"{typed} [{shared.text}]"
        return joined if _fits(reader, joined) else typed
    return typed
