"""The names of one rule while it is checked, and the faults found so far."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from guiju.engine.checking.dimensions import mend
from guiju.engine.checking.model import Part, gates_of
from guiju.engine.language.diagnostics import Diagnostic, suggest
from guiju.engine.language.expressions import UNKNOWN, Expr, Name, Type, Word
from guiju.engine.language.keyboard import SUPERSCRIPT_DIGITS
from guiju.engine.language.source import Span
from guiju.engine.language.statements import Domain

RESERVED = ("pi", "yes", "no", "verdict", "utilisation")


@dataclass
class Scope:
    faults: list[Diagnostic] = field(default_factory=list)
    types: dict[str, Type] = field(default_factory=dict)  # of all that an expression may read
    declared: dict[str, Span] = field(default_factory=dict)  # checks and uses too
    inputs: dict[str, Domain] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)
    excused: set[str] = field(default_factory=set)  # names that a faulty statement may have meant to define
    clause: str = ""

    def fault(self, code: str, message: str, span: Span, *labels: tuple[Span, str], fix: str = "") -> None:
        self.faults.append(Diagnostic(code, message, span, labels, fix, self.clause))

    def declare(self, name: str, span: Span) -> bool:
        if name in RESERVED or "." in name:
            self.fault("E202", f"`{name}` cannot be a name", span, fix="choose another, with no dot in it")
            self.excused.add(name)
        elif name in self.declared:
            labels = (self.declared[name], "first here"), (span, "again here")
            self.fault("E202", f"`{name}` is defined twice", span, *labels, fix="rename one of them")
        else:
            self.declared[name] = span
            return True
        return False

    def stem(self, name: str) -> str:
        """`h²` is `h` squared, unless the rule has a name `h²`."""
        return name if name in self.types or name in self.excused else name.rstrip(SUPERSCRIPT_DIGITS) or name

    def read(self, node: Name) -> Name:
        name = node.name
        if name in self.types:
            return replace(node, type=self.types[name], gates=gates_of(name, self.parts))
        if name in self.parts:
            own = [other for other in self.types if other.startswith(f"{name}.")]
            fix = f"read one of its steps, such as {own[-1]}" if own else ""
            self.fault("E201", f"`{name}` is a used rule, not a value", node.span, fix=fix)
        elif not {name, name.partition(".")[0], "*"} & self.excused:
            if name in self.declared:
                self.fault("E201", f"`{name}` is a check, not a value", node.span, fix="name its side with `let`")
                return node
            known = list(self.types) if len(self.faults) < 50 else []  # searching is slow in a wrecked file
            fix = suggest(name, known, "declare it with `input` or `let`; a choice goes in quotes")
            self.fault("E201", f"`{name}` is not defined", node.span, fix=fix)
        return node

    def fits(self, node: Expr, wanted: Type, what: str, where: Span | None = None, unit: str = "") -> bool:
        """Whether a typed expression may stand for `what`; if not, says why."""
        have = node.type
        if UNKNOWN in (have, wanted):
            return False
        if (have.kind, have.dimension) == (wanted.kind, wanted.dimension):
            return all([self.knows(word, node.span, wanted, what) for word in have.choices])  # noqa: C419
        labels = [*([(where, wanted.describe())] if where else []), (node.span, have.describe())]
        message = f"{what} must be {wanted.describe()}, but this is {have.describe()}"
        if have.kind != wanted.kind:
            fix = "reduce the list with sum, max, min or mean" if have.kind == "list" else ""
            self.fault("E301", message, node.span, *labels, fix=fix)
        else:
            self.fault("E302", message, node.span, *labels, fix=mend(node, wanted.dimension, unit))
        return False

    def knows(self, word: str, span: Span, choice: Type, what: str) -> bool:
        if word not in choice.choices:
            quoted = [f'"{known}"' for known in choice.choices]
            fix = suggest(f'"{word}"', quoted, f"the choices are {', '.join(quoted)}")
            self.fault("E303", f'"{word}" is not among the choices for {what}', span, fix=fix)
        return word in choice.choices

    def comparable(self, a: Expr, b: Expr) -> None:
        """Two choices that can never be equal are a slip."""
        a, b = (b, a) if isinstance(a, Word) else (a, b)
        if not set(a.type.choices) & set(b.type.choices):
            self.knows(b.type.choices[0], b.span, a.type, f"`{a.span.text[:40]}`")
