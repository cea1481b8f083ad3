"""The expression tree. The parser leaves its nodes untyped; checking returns a typed copy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from guiju.engine.language.source import Span
from guiju.units.dimension import PURE, Dimension
from guiju.units.reading import NO_UNIT, Unit

Kind = Literal["number", "list", "choice", "flag", "unknown"]


@dataclass(frozen=True, slots=True)
class Type:
    kind: Kind
    dimension: Dimension = PURE
    choices: tuple[str, ...] = ()

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "list")

    def describe(self) -> str:
        if self.numeric:
            words = self.dimension.describe().en
            return words if self.kind == "number" else f"a list (each {words})"
        return "a choice" if self.kind == "choice" else "a yes or no"


UNKNOWN = Type("unknown")
NUMBER = Type("number")
FLAG = Type("flag")


@dataclass(frozen=True, eq=False, kw_only=True)
class Expr:
    """Nodes compare by identity, so that a trace can be keyed by them."""

    span: Span = field(repr=False)
    type: Type = field(default=UNKNOWN, repr=False)
    bracketed: bool = field(default=False, repr=False)  # by its author; set by checking, for print


@dataclass(frozen=True, eq=False)
class Number(Expr):
    text: str
    unit: Unit
    value: float  # in base units


@dataclass(frozen=True, eq=False)
class Word(Expr):
    """One of a choice's values."""

    text: str


@dataclass(frozen=True, eq=False)
class Name(Expr):
    name: str
    gates: tuple[str, ...] = ()  # a used rule's conditions, which must hold before its step is read


@dataclass(frozen=True, eq=False)
class Group(Expr):
    """The author's brackets; checking leaves only a mark of them."""

    inner: Expr


@dataclass(frozen=True, eq=False)
class Apply(Expr):
    """An operator or function, by its key in `engine.operators.OPERATORS`."""

    op: str
    args: tuple[Expr, ...]


@dataclass(frozen=True, eq=False)
class If(Expr):
    condition: Expr
    then: Expr
    otherwise: Expr


@dataclass(frozen=True, eq=False)
class Empirical(Expr):
    system: tuple[Unit, ...]
    body: Expr
    unit: Unit = NO_UNIT  # that the bare result is read in; set by checking


@dataclass(frozen=True, eq=False)
class InSystem(Expr):
    """Made by checking: a value as a bare number of `unit`, inside an empirical formula."""

    inner: Expr
    unit: Unit


@dataclass(frozen=True, eq=False)
class Given(Expr):
    """Made by checking from `given(name)`; `fixed` is the answer where a `use` settles it."""

    name: str
    fixed: bool | None = None


@dataclass(frozen=True, eq=False)
class Solve(Expr):
    unknown: str
    low: Expr
    high: Expr
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Key:
    """What one row or column of a table matches; with nothing set, anything."""

    span: Span
    words: tuple[str, ...] = ()
    flag: bool | None = None
    op: str = "=="
    number: Number | None = None


@dataclass(frozen=True, eq=False)
class Axis:
    """One side of a table: the values that it is read by, and one key for each in every row or column."""

    by: tuple[Expr, ...]
    units: tuple[Unit, ...]
    keys: tuple[tuple[Key, ...], ...]
    interpolate: bool


@dataclass(frozen=True, eq=False)
class Cell:
    span: Span
    value: Expr | None  # None is a blank
    unconfirmed: bool = False


@dataclass(frozen=True, eq=False)
class Lookup(Expr):
    """One value from a table. Each column of a one-way table is a lookup of its own, one cell wide."""

    rows: Axis
    columns: Axis | None
    cells: tuple[tuple[Cell, ...], ...]

    @property
    def axes(self) -> tuple[Axis, ...]:
        return (self.rows, self.columns) if self.columns else (self.rows,)


_PARTS: dict[type[Expr], tuple[str, ...]] = {
    Group: ("inner",),
    InSystem: ("inner",),
    If: ("condition", "then", "otherwise"),
    Empirical: ("body",),
    Solve: ("low", "high", "left", "right"),
}


def children(node: Expr) -> tuple[Expr, ...]:
    if isinstance(node, Apply):
        return node.args
    if isinstance(node, Lookup):
        cells = (cell.value for row in node.cells for cell in row if cell.value)
        return (*(by for axis in node.axes for by in axis.by), *cells)
    return tuple(getattr(node, part) for part in _PARTS.get(type(node), ()))


def walk(node: Expr) -> Iterator[Expr]:
    """The node and all below it, in reading order."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def rewrite(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """A copy with `change` applied to every node, leaves first."""
    return change(_with_children(node, lambda child: rewrite(child, change)))


def substitute(node: Expr, old: Expr, new: Expr) -> Expr:
    return new if node is old else _with_children(node, lambda child: substitute(child, old, new))


def _with_children(node: Expr, change: Callable[[Expr], Expr]) -> Expr:
    if isinstance(node, Apply):
        return replace(node, args=tuple(change(arg) for arg in node.args))
    if isinstance(node, Lookup):
        rows, *columns = (replace(axis, by=tuple(map(change, axis.by))) for axis in node.axes)
        cells = tuple(tuple(_with_value(cell, change) for cell in row) for row in node.cells)
        return replace(node, rows=rows, columns=columns[0] if columns else None, cells=cells)
    if parts := _PARTS.get(type(node)):
        return replace(node, **{part: change(getattr(node, part)) for part in parts})  # type: ignore[arg-type]
    return node


def _with_value(cell: Cell, change: Callable[[Expr], Expr]) -> Cell:
    value = cell.value and change(cell.value)
    return cell if value is cell.value else replace(cell, value=value)


@lru_cache(maxsize=4096)  # checking asks it of each formula many times
def names_read(node: Expr | None) -> tuple[str, ...]:
    """Every step that the expression may read, in any branch."""
    names = (part for part in (walk(node) if node else ()) if isinstance(part, Name))
    return tuple(name for part in names for name in (*part.gates, part.name))
