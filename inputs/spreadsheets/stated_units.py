"""The units that a text states, held against those of the headings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import isclose

from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.binding import Field
from guiju.inputs.spreadsheets.mentions import Mention
from guiju.units.dimension import FORCE, LENGTH, MASS
from guiju.units.messages import Text
from guiju.units.reading import Unit, UnitError, read_unit
from guiju.units.unit import quoted

_ONE_UNIT = (
    r"(?:[A-Za-z]+|[千兆]?牛顿?|吨力?|公斤力?|千克力?|千斤|[毫厘]?米|英[寸尺]|[兆千]帕)"
    r"(?:\^\([23]\)|\^?[23](?!\d))?"
)
_UNIT = re.compile(rf"{_ONE_UNIT}(?:[*./-](?=m|cm|ft|in|米){_ONE_UNIT}|(?<=[牛吨])米)?")
FORCES = (FORCE, FORCE * LENGTH)
# What a force may have been given in by another custom.
_LIKE_FORCES = (MASS, MASS * LENGTH, FORCE / LENGTH, MASS / LENGTH)


def unit_stated(
    plain: str, numbers: Sequence[Field], mentions: Sequence[Mention], column: int | None, *, alone: bool
) -> Text | None:
    """`numbers` are the columns of numeric inputs. With `alone`, a text that is only t or N is a unit."""
    cue, seen = re.search(words.UNIT_CUE, plain), False
    for clause in re.split(words.CLAUSE_END, plain):
        units: list[Unit] = []
        for token, is_amount in _tokens(clause, mentions, expected=bool(cue) or (alone and _is_one(plain))):
            unit, seen = _unit_or_none(token), True
            # "240 mm wall" describes a member, but "单位：10 kN" and "add 50 kN" change its numbers.
            if is_amount and (cue or (unit and unit.dimension in FORCES)):
                return Text(f"states an amount in {token}, which is not read", f"给出了以 {token} 计的数值，但未被读取")
            if not (is_amount or unit):
                return Text(
                    f"states a unit, {quoted(token)}, that is not known", f"注明了无法识别的单位 {quoted(token)}"
                )
            units += [unit] if unit and not is_amount else []
        named = {mention.step.name for mention in mentions if units and mention.is_named_in(clause)}
        meant = [field for field in numbers if field.heading.index == column or field.meaning.name in named]
        if other := next((unit for unit in units if not _agrees(unit, units, numbers, meant)), None):
            return Text(
                f"states a unit, {other.pretty}, that the headings do not", f"注明的单位 {other.pretty} 与表头不符"
            )
    if cue and not seen and plain[cue.end() :].strip(" :") and not re.search(words.AS_SHOWN, plain):
        return Text("seems to state a unit that is not known", "似乎注明了无法识别的单位")
    return None


def _is_one(plain: str) -> bool:
    return bool(_UNIT.fullmatch(plain))


def _tokens(clause: str, mentions: Sequence[Mention], *, expected: bool) -> Iterator[tuple[str, bool]]:
    """Its units, and whether each follows a number."""
    symbols = {mention.step.name: mention.step.type.dimension for mention in mentions}
    found = list(_UNIT.finditer(clause))
    for at, token in enumerate(found):
        before, text, after = clause[: token.start()][-20:], token[0], clause[token.end() :][:20]
        if not re.match(words.SURE_UNIT, text):
            unit, framed = _unit_or_none(text), _is_framed(before, after)
            if not (unit and unit.text and (expected or framed)) or re.match(r"[A-Z][\d_]", text + after[:1]):
                continue
            later = (_unit_or_none(each[0]) for each in found[at + 1 :])
            # In "N in kN" neither of the first two words is a unit.
            if text in symbols and any(each and each.dimension == symbols[text] for each in later):
                continue
            if text == "M" or (text.lower() == "in" and not framed and after.strip(" .)")):
                continue
        yield text, bool(re.search(r"(?<![A-Za-z_])\d[\d.]* ?$|[十百万]$", before))


def _is_framed(before: str, after: str) -> bool:
    """As in "(t)", "in t", "以t计" and "轴力/t"."""
    if before.endswith(("(", "[")) and after.startswith((")", "]")):
        return True
    is_led = re.search(r"(?:\bin |以|(?:^[NMV]|[a-z]{3}|[0一-鿿])/)$", before)
    return bool(is_led) and not re.match(r" ?\w(?<![计为])", after)


def _agrees(unit: Unit, beside: Sequence[Unit], numbers: Sequence[Field], meant: Sequence[Field]) -> bool:
    """A unit for the whole sheet need be only that of some heading, since heights are in m and sections in mm."""
    headed = [field.meaning.unit for field in numbers if field.meaning.unit]
    if not (alike := [own for own in headed if own.dimension == unit.dimension]):
        return not (unit.dimension in _LIKE_FORCES and any(own.dimension in FORCES for own in headed))
    scales = [each.scale for each in beside if each.dimension == unit.dimension]
    own_scales = (own.scale for field in meant if (own := field.meaning.unit) and own.dimension == unit.dimension)
    return any(isclose(own.scale, unit.scale) for own in alike) and all(
        any(isclose(own, scale) for scale in scales) for own in own_scales
    )


def _unit_or_none(text: str) -> Unit | None:
    with suppress(UnitError):
        return read_unit(text)
    return None
