"""What a title, a note or any other words in a sheet say that would change how its numbers are to be read.

Words that only agree with the way in which the table is read say nothing.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import isclose

from guiju.inputs.formats.doubts import doubt_of
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.binding import Binding, Field, is_thrust
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.mentions import Finding, Mention, mentions_of
from guiju.units.dimension import FORCE, LENGTH, MASS
from guiju.units.messages import Text
from guiju.units.reading import Unit, UnitError, read_unit
from guiju.units.spellings import plain_characters
from guiju.units.unit import quoted

_ONE_UNIT = (
    r"(?:[A-Za-z]+|[千兆]?牛顿?|吨力?|公斤力?|千克力?|千斤|[毫厘]?米|英[寸尺]|[兆千]帕)"
    r"(?:\^\([23]\)|\^?[23](?!\d))?"
)
_UNIT = re.compile(rf"{_ONE_UNIT}(?:[*./-](?=m|cm|ft|in|米){_ONE_UNIT}|(?<=[牛吨])米)?")
_CLAUSE_END = r"[,;。\n]|\.(?:\s|$)"
# What a force may have been given in by mistake, or by another custom.
_LIKE_FORCES = (MASS, MASS * LENGTH, FORCE / LENGTH, MASS / LENGTH)
_EQUATION = r"[A-Za-zα-ω][\w']* ?= ?[-+]?[0-9.]+"


@dataclass(frozen=True, eq=False)
class Prose:
    """For one sheet of a table."""

    header: Header
    bindings: Sequence[Binding]

    @cached_property
    def numbers(self) -> list[Field]:
        """Its columns of numeric inputs."""
        read = ((b.rule.inputs[name], field) for b in self.bindings for name, field in b.inputs.items())
        return list({f.key: f for step, f in read if step.type.numeric and f.header is self.header}.values())

    @cached_property
    def thrusts(self) -> list[Field]:
        read = ((b.rule.inputs[name], field) for b in self.bindings for name, field in b.inputs.items())
        return list({f.key: f for step, f in read if is_thrust(step) and f.header is self.header}.values())

    @cached_property
    def mentions(self) -> list[Mention]:
        return [mention for binding in self.bindings for mention in mentions_of(binding)]

    @cached_property
    def _own_words(self) -> set[str]:
        """A rule's title, labels and clauses, as a template and a workbook of results have them."""
        texts = [binding.rule.title for binding in self.bindings]
        steps = (step for binding in self.bindings for step in binding.rule.steps.values() if not step.scope)
        texts += (text for step in steps for text in (step.about.label, step.citation.text) if text)
        return {said for text in texts for said in (text.en, text.say("zh"))}

    @cached_property
    def _expected(self) -> str:
        """The labels of what is read: a characteristic value is no surprise where the rule asks for one."""
        steps = [binding.rule.inputs[name] for binding in self.bindings for name in binding.inputs]
        return " ".join(
            f"{step.name} {step.name.replace('_', '')} {step.label.en} {step.label.zh}" for step in steps
        ).lower()

    @cached_property
    def trigger(self) -> str:
        """For Polars: matches every text in which `findings` may find something."""
        patterns = [words.CONDITION, words.SCALE, words.POSITIVE, words.NEGATIVE, words.UNIT_CUE, words.SURE_UNIT]
        patterns += [mention.pattern for mention in self.mentions]
        patterns += [
            r"[=＝×✕⁰¹²³⁴-⁹！-～㎀-㏟]|\([A-Za-z]{1,2}\)|^\s*[tNm]\s*$|(?:in |以)[tNm]\b|[0-9] ?[tN]\b| #[A-Z]"
        ]
        return "|".join(f"(?:{words.rough(each)})" for each in patterns)

    def is_own(self, text: str) -> bool:
        return self._own_words.issuperset(text.split("\n"))

    def findings(self, text: str, column: int | None = None, *, alone: bool = True) -> list[Finding]:
        """`column` is the one that the text stands over. With `alone`, a lone t or N is taken for a unit."""
        if self.is_own(text):
            return []
        if found := self.qualifiers(text, column, alone=alone):
            return found
        plain = plain_text(text)
        stated = [each for mention in self.mentions for each in mention.findings(plain, column)]
        for equation in re.finditer(_EQUATION, plain):
            if not any(mention.is_named_in(equation[0]) for mention in self.mentions):
                stated.append(Finding(Text(f"states a value, {quoted(equation[0])}", f"给出了 {quoted(equation[0])}")))
        return stated

    def qualifiers(self, text: str, column: int | None, *, alone: bool) -> list[Finding]:
        """A condition, scale, unit or sign: what is said of the numbers, as against an input that is stated."""
        if cause := doubt_of(text):
            return [Finding(Text("cannot be taken at its word: ", "不能按字面读取：") + cause)]
        plain = plain_text(text)
        if re.search(words.SCALE, plain):
            return [Finding(Text("seems to state a scale or a factor", "似乎注明了倍数或系数"))]
        found = self.condition(text) or self._unit(plain, column, alone) or self._sign(plain)
        return [Finding(found)] if found else []

    def condition(self, text: str) -> Text | None:
        for found in re.finditer(words.CONDITION, unicodedata.normalize("NFKC", text)):
            if found[0].lower() not in self._expected:
                return Text(f"states a condition, {quoted(found[0])}", f"注明了条件 {quoted(found[0])}")
        return None

    def _sign(self, plain: str) -> Text | None:
        signs = self.signs(plain)
        if not signs or ("other" not in signs and all(signs == {_sign_read(field)} for field in self.thrusts)):
            return None
        if signs == {"negative"}:
            name = self.thrusts[0].meaning.name
            return Text(
                f"says that compression is negative, so the column of {name} must be headed or renamed -{name}",
                f"注明受压为负，{name} 列的表头应改为 -{name}，或在算例文件中重命名为 -{name}",
            )
        return Text("states a sign convention", "注明了正负号约定")

    def signs(self, plain: str) -> set[str]:
        """Those that the text gives to compression, and "other" for any other convention."""
        found = set()
        for clause in re.split(_CLAUSE_END, plain):
            signs = [bool(m["plus"]) for m in re.finditer(f"(?P<plus>{words.POSITIVE})|{words.NEGATIVE}", clause)]
            kinds = [bool(m["push"]) for m in re.finditer(f"(?P<push>{words.COMPRESSION})|{words.TENSION}", clause)]
            kinds = kinds[-len(signs) :] if len(set(kinds)) == 1 else kinds
            if signs and (len(signs) != len(kinds) or re.search(words.OTHER_SIGN, clause)):
                found.add("other")
            else:
                found |= {"positive" if a == b else "negative" for a, b in zip(signs, kinds, strict=False)}
        return found

    def _unit(self, plain: str, column: int | None, alone: bool) -> Text | None:
        cue = re.search(words.UNIT_CUE, plain)
        seen = False
        for clause in re.split(_CLAUSE_END, plain):
            units: list[Unit] = []
            for token, is_quantity in self._tokens(clause, expected=bool(cue), alone=alone and clause == plain):
                seen = True
                unit = _unit_or_none(token)
                is_force = unit is not None and unit.dimension in (FORCE, FORCE * LENGTH)
                if is_quantity and not (is_force or cue):
                    continue
                if is_quantity:
                    return Text(
                        f"states an amount in {token}, which is not read", f"给出了以 {token} 计的数值，但未被读取"
                    )
                if unit is None:
                    return Text(
                        f"states a unit, {quoted(token)}, that is not known", f"注明了无法识别的单位 {quoted(token)}"
                    )
                units.append(unit)
            if unit := self._disagreeing(units, clause, column):
                return Text(
                    f"states a unit, {unit.pretty}, that the headings do not", f"注明的单位 {unit.pretty} 与表头不符"
                )
        if cue and not seen and plain[cue.end() :].strip(" :") and not re.search(words.AS_SHOWN, plain):
            return Text("seems to state a unit that is not known", "似乎注明了无法识别的单位")
        return None

    def _tokens(self, clause: str, *, expected: bool, alone: bool) -> Iterator[tuple[str, bool]]:
        """Its units, and whether each follows a number."""
        symbols = {name: step for binding in self.bindings for name, step in binding.rule.inputs.items()}
        found = list(_UNIT.finditer(clause))
        for at, token in enumerate(found):
            before, after, text = clause[: token.start()], clause[token.end() :], token[0]
            unit, counted = _unit_or_none(text), bool(re.search(r"(?<![A-Za-z_])\d[\d.]* ?$|[十百万]$", before))
            if not re.match(words.SURE_UNIT, text):
                framed = (before.endswith(("(", "[")) and after.startswith((")", "]"))) or (alone and text == clause)
                framed |= bool(re.search(r"(?:\bin |以|[A-Za-z0一-鿿]/)$", before)) and not re.match(
                    r" ?\w(?<![计为])", after
                )
                later = (_unit_or_none(each[0]) for each in found[at + 1 :])
                is_symbol = text in symbols and any(u and u.dimension == symbols[text].type.dimension for u in later)
                is_word = text.lower() == "in" and not framed and bool(after.strip(" .)"))
                is_name = bool(re.match(r"[\d_.]\d|_|\d", after)) or text == "M" or bool(re.fullmatch(r"[A-Z]\d", text))
                if not unit or not (expected or framed) or is_symbol or is_word or is_name:
                    continue
            if not unit or unit.text:
                yield text, counted

    def _disagreeing(self, units: Sequence[Unit], clause: str, column: int | None) -> Unit | None:
        """A unit for the whole sheet need agree with only some heading, since heights are in m and sections in mm."""
        headed = [(field, field.meaning.unit) for field in self.numbers if field.meaning.unit]
        named = {mention.step.name for mention in self.mentions if mention.is_named_in(clause)}
        for unit in units:
            if not (alike := [(field, own) for field, own in headed if own.dimension == unit.dimension]):
                if unit.dimension in _LIKE_FORCES and any(
                    own.dimension in (FORCE, FORCE * LENGTH) for _, own in headed
                ):
                    return unit
                continue
            meant = [own for field, own in alike if field.heading.index == column or field.meaning.name in named]
            fitting = [each.scale for each in units if each.dimension == unit.dimension]
            if not any(isclose(own.scale, unit.scale) for _, own in alike) or not all(
                any(isclose(own.scale, scale) for scale in fitting) for own in meant
            ):
                return unit
        return None


def _sign_read(field: Field) -> str:
    return "negative" if field.negated else "positive"


def _unit_or_none(text: str) -> Unit | None:
    with suppress(UnitError):
        return read_unit(text)
    return None


def plain_text(text: str) -> str:
    """With ordinary characters. 每 is kept, which in a unit would become a stroke, and so are the ends of lines."""
    return ";".join("每".join(map(plain_characters, line.split("每"))) for line in text.split("\n"))
