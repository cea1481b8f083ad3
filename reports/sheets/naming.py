"""What each step of a rule is called on the page, and where its symbol leads."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from string import ascii_uppercase

from guiju.engine.checking.model import Rule, Step
from guiju.engine.language.expressions import Name
from guiju.reports.maths.layout import Symbol
from guiju.reports.maths.symbols import symbol_of, tagged


class Naming:
    """`shown` are the steps on the page; `relays` are the hidden ones, each with the step that it hands on."""

    def __init__(
        self, rule: Rule, prefix: str, shown: Iterable[str], relays: Mapping[str, str], scopes: Iterable[str]
    ) -> None:
        self.rule, self.prefix, self._relays = rule, prefix, relays
        self.anchors = {name: f"{prefix}-{index}" for index, name in enumerate(shown)}
        self.tags = {scope: _letters(index) for index, scope in enumerate(scopes)}
        self._symbols: dict[tuple[str, str], Symbol] = {}
        self._meanings: dict[Symbol, set[str]] = {}
        for name in self.anchors:
            self._meanings.setdefault(symbol_of(rule.steps[name]), set()).add(self._meaning(name))

    def origin(self, name: str) -> str:
        while name in self._relays:
            name = self._relays[name]
        return name

    def _meaning(self, name: str) -> str:
        """Steps that are bound to be equal, as in `let f = strength.f`, may share a symbol."""
        step = self.rule.steps[self.origin(name)]
        while step.kind == "let" and isinstance(step.expr, Name):
            step = self.rule.steps[self.origin(step.expr.name)]
        return step.name

    def symbol(self, name: str, scope: str) -> Symbol:
        """As read from `scope`. A used rule's symbol takes that rule's letter if it has another meaning on the page."""
        if (name, scope) not in self._symbols:
            step = self.rule.steps[name]
            bare = symbol_of(step)
            symbol = Symbol(bare.pieces, self.anchors.get(self.origin(name), ""))
            if (
                step.scope != scope
                and step.scope in self.tags
                and self._meanings.get(bare, set()) - {self._meaning(name)}
            ):
                symbol = tagged(symbol, self.tags[step.scope])
            self._symbols[name, scope] = symbol
        return self._symbols[name, scope]

    def part_anchor(self, scope: str) -> str:
        return f"{self.prefix}-{self.tags[scope]}"


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]


def outer_scope(scope: str) -> str:
    return scope.rpartition(".")[0]


def takes_default(step: Step) -> bool:
    """Whether a used rule's input holds its own default, which stands in the same rule's text, before its `end`."""
    if step.kind != "passed" or step.expr is None:
        return False
    own, value = step.span, step.expr.span
    after = own.source is value.source and own.end <= value.start
    return after and not re.search(r'(?<!")\bend\b', own.source.text[own.end : value.start])
