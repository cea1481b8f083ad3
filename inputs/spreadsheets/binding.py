"""A rule's inputs tied to the columns of a table, or of two crossed tables, and to constants."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from guiju.engine.checking.model import Rule, Step
from guiju.engine.evaluation.inputs import read_choice
from guiju.inputs.formats.sheet import cell, letters
from guiju.inputs.spreadsheets.cells import NOT_GIVEN, Style, as_typed
from guiju.inputs.spreadsheets.header import Heading, Layout
from guiju.inputs.spreadsheets.headings import (
    CASE_FORGIVEN,
    FAULTY,
    Meaning,
    is_set_aside,
    meaning_of,
    resembles,
    spelling,
    splits,
)
from guiju.units.dimension import PURE
from guiju.units.messages import GuijuError, Text, did_you_mean
from guiju.units.reading import read_quantity
from guiju.units.unit import quoted

MEMBERS, LOADS = "", "loads "  # what the names of each table's columns start with, in a block
_CARRIED = Meaning("carried")


@dataclass(frozen=True, eq=False)
class Field:
    """One column, and what it means."""

    layout: Layout
    side: str
    heading: Heading
    meaning: Meaning

    @property
    def key(self) -> str:
        return self.side + cell(self.heading.index)

    @property
    def style(self) -> Style:
        return Style(self.meaning.unit, self.layout.marks, self.heading.negated)

    @property
    def title(self) -> str:
        return " ".join(self.heading.typed.split()) or f"column {letters(self.heading.index)}"

    @property
    def shown(self) -> Text:
        name, at = quoted(self.heading.typed), letters(self.heading.index)
        return Text(f"column {at} ({name})", f"{at} 列（{name}）")

    def error(self, problem: Text) -> GuijuError:
        return self.layout.sheet.error(self.shown + Text(": ", "：") + problem, self.layout.header + 1)


@dataclass(frozen=True, eq=False)
class Binding:
    rule: Rule
    inputs: Mapping[str, Field]
    claims: Mapping[str, Field]  # in the order of the calculation
    constants: Mapping[str, object]
    doubted: Mapping[str, Text]  # inputs that the sheet may be trying to give, so that no default may stand in
    notes: tuple[Text, ...]


def fields_of(layouts: Mapping[str, Layout], rule: Rule) -> list[Field]:
    """Each column that has a heading or, in the first rows, a cell."""
    return [
        Field(layout, side, heading, meaning_of(heading.text, rule) or _CARRIED)
        for side, layout in layouts.items()
        for heading in layout.headings
        if heading.typed or layout.sample(heading.index)
    ]


def bind(
    rule: Rule,
    layouts: Mapping[str, Layout],
    others: Sequence[Rule],
    constants: Mapping[str, object],
    inherited: frozenset[str],
    *,
    audit: bool,
) -> Binding:
    """`others` are the table's other rules, whose columns are no slips for this one's."""

    def is_anothers(field: Field) -> bool:
        found = (meaning_of(field.heading.text, other) for other in others)
        return any(each and each.role == "input" and each.rank < CASE_FORGIVEN for each in found)

    fields = [f for f in fields_of(layouts, rule) if f.meaning.rank < CASE_FORGIVEN or not is_anothers(f)]
    own = {name for name, value in constants.items() if name not in inherited and value is not None}
    inputs = _chosen([f for f in fields if f.meaning.role == "input"], own)
    claims = _claims(rule, fields) if audit else {}
    constants = {name: value for name, value in constants.items() if name not in inputs}
    # A column may be meant to replace one of the file's defaults, as it may the rule's.
    open_inputs = [step for name, step in rule.inputs.items() if name not in inputs and name not in own]
    spare = [f for f in fields if f not in inputs.values() and not is_anothers(f)]
    doubted = dict(reversed([*_misspelt(spare, open_inputs), *_set_above(layouts, rule, open_inputs)]))
    notes = [*doubted.values(), *_remarks(rule, inputs, spare, audit)]
    unset = [step.name for step in open_inputs if step.expr and step.name not in {*constants, *doubted}]
    if unset:
        notes.append(
            Text(
                f"no column gives {', '.join(unset)}, so the defaults of {rule.id} stand",
                f"表中未给出 {'、'.join(unset)}，采用 {rule.id} 的默认值",
            )
        )
    return Binding(rule, inputs, claims, constants, doubted, tuple(notes))


def _chosen(fields: Sequence[Field], constants: set[str]) -> dict[str, Field]:
    """One column for each name. A heading that is only nearly right gives way to one that is right."""
    chosen: dict[str, Field] = {}
    for field in sorted(fields, key=lambda field: field.meaning.rank):
        name, rank = field.meaning.name, field.meaning.rank
        earlier = chosen.get(name)
        if rank >= CASE_FORGIVEN and (name in constants or (earlier and earlier.meaning.rank < rank)):
            continue
        if rank == FAULTY:
            raise field.error(field.meaning.problem or Text(""))
        if earlier:
            other = earlier.shown if earlier.side == field.side else earlier.layout.sheet.title
            raise field.error(
                Text(
                    f"{name} is also given by {other.en}; put # before the heading of the one not to be read",
                    f"{name} 已由 {other.say('zh')}给出；请在不需读取的一列的表头前加 #",
                )
            )
        if name in constants:
            raise field.error(Text(f"the case file also gives {name}", f"算例文件中也给出了 {name}"))
        chosen[name] = field
    return chosen


def _claims(rule: Rule, fields: Sequence[Field]) -> dict[str, Field]:
    order = [*rule.steps, "utilisation", "verdict"]
    claims = [field for field in fields if field.meaning.role == "claim"]
    for field in claims:
        name = field.meaning.name
        if name not in order:
            problem = Text(f"{rule.id} has no such step, or not in that unit", f"{rule.id} 中没有此步骤，或单位不符")
            raise field.error(problem + did_you_mean(name.partition(" ")[0], order))
        if name in rule.steps and rule.steps[name].type.kind == "list":
            raise field.error(Text("a list can be claimed only in a case file", "列表值只能在算例文件中复核"))
    chosen = _chosen(claims, set())
    return {name: chosen[name] for name in order if name in chosen}


def _misspelt(fields: Sequence[Field], steps: Sequence[Step]) -> Iterator[tuple[str, Text]]:
    for field in fields:
        text, role = field.heading.text, field.meaning.role
        if is_set_aside(text) or role not in ("carried", "claim", "input"):
            continue
        # A column that names a step is doubted only where letter case alone tells it from an input.
        alike = [
            s for s in steps if role == "carried" or spelling(s.name).lower() == spelling(field.meaning.name).lower()
        ]
        if step := next((step for step in alike if _may_give(field, step)), None):
            advice = Text(
                f" looks like input {step.name}, but is not read; head it {step.name}, or put # before its heading "
                "if it is something else",
                f"像是输入 {step.name}，但未被读取；请把表头改为 {step.name}，若是其他数据则在表头前加 #",
            )
            yield step.name, field.layout.sheet.title + Text(": ", "：") + field.shown + advice


def _may_give(field: Field, step: Step) -> bool:
    """By its heading, its unit and its first cells together."""
    text = field.heading.text
    cells = [each for each in field.layout.sample(field.heading.index) if each not in NOT_GIVEN]
    if step.domain and step.domain.choices and cells and all(_is_choice(each, step) for each in cells):
        return True
    units = [split.unit for split in splits(text) if split.unit and split.unit.text and split.bracketed]
    if not step.type.numeric:
        return not units and resembles(text, step, same_unit=False)
    if units and all(unit.dimension != step.type.dimension for unit in units):
        return False
    units += [split.unit for split in splits(text) if split.unit and split.unit.dimension == step.type.dimension]
    style = replace(field.style, unit=None)
    with_unit = step.type.dimension != PURE and any(_is_quantity(each, style, step) for each in cells)
    numbers = not cells or any(re.match(r"[-+−.]?\d", each) for each in cells)
    return (numbers or bool(units)) and resembles(text, step, same_unit=bool(units) or with_unit)


def _is_choice(text: str, step: Step) -> bool:
    assert step.domain
    try:
        return not text.isdigit() and bool(read_choice(text.rstrip("级类") or text, step.domain.choices))
    except GuijuError:
        return False


def _is_quantity(text: str, style: Style, step: Step) -> bool:
    try:
        return bool(read_quantity(as_typed(text, style, numeric=True), step.unit))
    except GuijuError:
        return False


def _set_above(layouts: Mapping[str, Layout], rule: Rule, steps: Sequence[Step]) -> Iterator[tuple[str, Text]]:
    """Sheets often state shared values over the table, as `e = 20 mm` or in two cells."""
    for layout in layouts.values():
        for index, row in enumerate(layout.sheet.top[: layout.header]):
            for column, text in enumerate(row):
                names = re.findall(r"([^=＝:：,，;；]+)[=＝:：]", text)
                names += re.findall(r"([^=＝:：,，;；。、.]+?)均?[为取按]", text)
                names += [name.split()[-1] for name in names if name.strip()]
                names += [text] if any(row[column + 1 : column + 3]) else []
                for found in (meaning_of(name, rule) for name in names):
                    if found and found.role == "input" and any(step.name == found.name for step in steps):
                        advice = Text(
                            f": this seems to give input {found.name}, but only columns are read; give it a column",
                            f"：此处似乎给出了输入 {found.name}，但只有表中各列会被读取；请为其增加一列",
                        )
                        yield found.name, layout.sheet.place(index + 1, column) + advice


def _remarks(rule: Rule, inputs: Mapping[str, Field], spare: Sequence[Field], audit: bool) -> Iterator[Text]:
    for name, field in inputs.items():
        if field.meaning.rank == CASE_FORGIVEN:
            yield field.shown + Text(f" is read as {name}", f"按 {name} 读取")
    if steps := [field.title for field in spare if field.meaning.role == "claim" and not audit]:
        yield Text(
            f"not read, since {rule.id} computes them (guiju audit compares them): {_few(steps, ', ')}",
            f"以下各列由 {rule.id} 算出，故不读取（可用 guiju audit 比对）：{_few(steps, '、')}",
        )
    if carried := [field.title for field in spare if field.meaning.role in ("carried", "input")]:
        yield Text(f"carried through, not read: {_few(carried, ', ')}", f"原样保留、未读取的列：{_few(carried, '、')}")


def _few(titles: Sequence[str], separator: str) -> str:
    return separator.join(map(quoted, titles[:12])) + " ..." * (len(titles) > 12)
