"""Lark's parse tree to expression nodes."""

from __future__ import annotations

import re
from math import isfinite
from typing import Any

from lark import Token, Tree

from guiju.engine.language.diagnostics import Fault
from guiju.engine.language.expressions import Apply, Empirical, Expr, Group, If, Name, Number, Word
from guiju.engine.language.keyboard import COMPARISONS, lowered
from guiju.engine.language.source import Span
from guiju.units.reading import NO_UNIT, Unit, UnitError, read_unit

MAX_NESTING = 100
_MAX_DIGITS = 40
_FIGURES = re.compile("[0-9.]+")
Node = Tree[Any]


class ExpressionBuilder:
    def __init__(self, whole: Span) -> None:
        self.whole = whole

    def span(self, first: Token, last: Token | None = None) -> Span:
        start, end = first.start_pos or 0, (last or first).end_pos or 0
        return Span(self.whole.source, self.whole.start + start, self.whole.start + end)

    def string(self, token: Token) -> str:
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])

    def name(self, token: Token) -> Name:
        return Name(str(token), span=self.span(token))

    def unit(self, token: Token, text: str | None = None) -> Unit:
        try:
            return read_unit((token[1:-1] if text is None else text).strip())
        except UnitError as error:
            raise Fault("E103", error.text.en, self.span(token)) from None

    def number(self, text: str, unit_token: Token | None, span: Span) -> Number:
        unit = self.unit(unit_token) if unit_token else NO_UNIT
        above, _, below = text.partition("/")
        divisor = float(below or 1)
        if len(text) > _MAX_DIGITS or not divisor or not isfinite(float(above) / divisor * unit.scale):
            raise Fault("E103", "this number is too long or too large", span)
        return Number(text, unit, float(above) / divisor * unit.scale, span=span)

    def signed(self, tree: Node) -> Number:
        parts: list[Any] = tree.children
        minus, above, below, unit = parts
        text = f"{minus or ''}{above}" + (f"/{below}" if below else "")
        return self.number(text, unit, self.span(minus or above, unit or below or above))

    def raised(self, base: Expr, superscript: Token, unit: Token | None) -> Expr:
        power, span = lowered(superscript).lstrip("+"), base.span.to(self.span(unit or superscript))
        if unit is None:
            size = self.number(power.lstrip("-"), None, self.span(superscript))
            exponent = Apply("(-)", (size,), span=size.span) if power.startswith("-") else size
            return Apply("^", (base, exponent), span=span)
        if not (isinstance(base, Number) and base.text == "10"):
            raise Fault("E101", "a unit follows a number or a power of ten", self.span(unit), "multiply by 1 [unit]")
        return self.number(f"1e{power}", unit, span)

    def expr(self, tree: Node, depth: int = 0) -> Expr:
        if depth > MAX_NESTING:
            message = f"this expression is nested more than {MAX_NESTING} deep"
            raise Fault("E104", message, self.whole, "split it into steps")
        parts: list[Any] = tree.children
        inner = [self.expr(part, depth + 1) for part in parts if isinstance(part, Tree)]
        match tree.data:
            case "signed":
                return self.signed(tree)
            case "number":
                return self.number(str(parts[0]), parts[1], self.span(parts[0], parts[1]))
            case "word":
                return Word(self.string(parts[0]), span=self.span(parts[0]))
            case "name":
                return self.name(parts[0])
            case "group":
                return Group(inner[0], span=self.span(parts[0], parts[-1]))
            case "call":
                return Apply(str(parts[0]), tuple(inner), span=self.span(parts[0], parts[-1]))
            case "binary" if parts[1] == "*" and parts[2].data == "raised" and (unit := parts[2].children[2]):
                figures, power = inner
                span = figures.span.to(power.span)
                if isinstance(figures, Number) and isinstance(power, Number) and _FIGURES.fullmatch(figures.span.text):
                    return self.number(figures.text + power.text[1:], unit, span)  # 2 × 10⁵ [MPa] is one number
                return Apply("*", tuple(inner), span=span)
            case "binary":
                op = COMPARISONS.get(parts[1], str(parts[1]))
                return Apply(op, tuple(inner), span=inner[0].span.to(inner[1].span))
            case "raised":
                return self.raised(inner[0], parts[1], parts[2])
            case "member":
                words = (Word(self.string(word), span=self.span(word)) for word in parts[1:-1])
                return Apply("in", (inner[0], *words), span=inner[0].span.to(self.span(parts[-1])))
        span = self.span(parts[0]).to(inner[-1].span)
        if tree.data == "if_":
            return If(inner[0], inner[1], inner[2], span=span)
        if tree.data == "empirical":
            system = tuple(self.unit(parts[1], text) for text in re.split("[,，]", parts[1][1:-1]))
            return Empirical(system, inner[0], span=span)
        if parts[0] == "+":
            return inner[0]
        return Apply("not" if parts[0] == "not" else "(-)", (inner[0],), span=span)
