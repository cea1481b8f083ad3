"""An equation as a straight run of operations, for rows that take the same branches whatever the unknown.

This is only a short cut. What it cannot say, and every row with a fault, is left to `equation_sides`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from guiju.engine.evaluation.batch.chunks import Chunk
from guiju.engine.evaluation.batch.lanes import Mask, both, but, uniform
from guiju.engine.language import expressions as e
from guiju.engine.language.statements import Domain

_MAX_GROUPS = 12  # each has a search of its own; past this, both branches are computed
_MAX_DEPTH = 150


@dataclass(frozen=True, eq=False)
class Term:
    """`op` is an operator, or "unknown", "fixed", "if", or a guard: "holds" or "within"."""

    op: str
    operands: tuple[Term, ...] = ()
    value: Any = None  # of a fixed term, for all the rows of the chunk
    domain: Domain | None = None
    kinds: tuple[str, ...] = ("number", "number")  # of an operator's operands


@dataclass(frozen=True)
class Unrolled:
    terms: list[Term]  # each after its operands; the first is the unknown
    left: Term
    right: Term


class _Apart(Exception):
    """The masked rows must be done apart from the rest."""

    def __init__(self, mask: Mask, *, unrollable: bool) -> None:
        self.mask, self.unrollable = mask, unrollable


def unroll(chunk: Chunk, node: e.Solve, mask: Mask) -> Iterator[tuple[Mask, Unrolled]]:
    """Groups of the masked rows, each with its equation. Some rows may be in none."""
    pending, groups = [mask], 1
    while pending:
        rows = pending.pop()
        unroller = _Unroller(chunk, node.unknown, rows, may_part=groups < _MAX_GROUPS)
        try:
            left, right = unroller.term(node.left, 0), unroller.term(node.right, 0)
        except _Apart as apart:
            parts = (but(rows, apart.mask), apart.unrollable and apart.mask)
            pending += [part for part in parts if part is not False]
            groups += apart.unrollable
        else:
            yield rows, Unrolled(unroller.terms, left, right)


@lru_cache(maxsize=16384)
def _varies(node: e.Expr, varying: frozenset[str]) -> bool:
    if isinstance(node, e.Name):
        return not varying.isdisjoint((node.name, *node.gates))
    return any(_varies(child, varying) for child in e.children(node))


class _Unroller:
    def __init__(self, chunk: Chunk, unknown: str, rows: Mask, *, may_part: bool) -> None:
        self._chunk, self._unknown, self._rows, self._may_part = chunk, unknown, rows, may_part
        self._varying = chunk.rule.varying[unknown] | {unknown}
        self.terms = [Term("unknown")]
        self._steps = {unknown: self.terms[0]}

    def _add(self, op: str, *operands: Term, **more: Any) -> Term:
        self.terms.append(Term(op, operands, **more))
        return self.terms[-1]

    def _give_up(self, rows: Mask) -> None:
        if (rows := both(self._rows, rows)) is not False:
            raise _Apart(rows, unrollable=False)

    def _fixed(self, lane: Any) -> Term:
        self._give_up(True if lane.value is None else uniform(lane.fault != 0))
        return self._add("fixed", value=lane.value)

    def term(self, node: e.Expr, depth: int) -> Term:
        self._give_up(depth > _MAX_DEPTH or node.type.kind not in ("number", "flag"))
        if not (isinstance(node, e.Name) or _varies(node, self._varying)):
            return self._fixed(self._chunk.aside(node, self._rows, self._unknown))
        match node:
            case e.Name():
                self._gates(node.gates, depth)
                return self._step(node.name, depth + 1)
            case e.Apply():
                operands = [self.term(arg, depth + 1) for arg in node.args]
                return self._add(node.op, *operands, kinds=tuple(arg.type.kind for arg in node.args))
            case e.InSystem():
                factor = self._add("fixed", value=np.float64(1 / node.unit.scale))
                return self._add("*", self.term(node.inner, depth + 1), factor)
            case e.Empirical():
                factor = self._add("fixed", value=np.float64(node.unit.scale))
                return self._add("*", self.term(node.body, depth + 1), factor)
            case e.If():
                return self._branch(node, depth + 1)
        raise _Apart(self._rows, unrollable=False)

    def _branch(self, node: e.If, depth: int) -> Term:
        condition = self.term(node.condition, depth)
        if condition.op == "fixed":
            holds = both(self._rows, uniform(condition.value))
            if holds is False or but(self._rows, holds) is False:
                return self.term(node.otherwise if holds is False else node.then, depth)
            if self._may_part:
                raise _Apart(holds, unrollable=True)
        self._give_up(node.type.kind != "number")
        return self._add("if", condition, self.term(node.then, depth), self.term(node.otherwise, depth))

    def _gates(self, gates: tuple[str, ...], depth: int) -> None:
        for gate in gates:
            self._must_hold(self._step(gate, depth + 1))

    def _must_hold(self, condition: Term) -> None:
        if condition.op == "fixed":
            self._give_up(but(True, uniform(condition.value)))
        else:
            self._add("holds", condition)

    def _step(self, name: str, depth: int) -> Term:
        if name in self._steps:
            return self._steps[name]
        step = self._chunk.rule.steps[name]
        if name not in self._varying:
            term = self._fixed(self._chunk.record(name, self._rows).lane)
        else:
            self._give_up(self._chunk.is_given(name) if step.expr else True)
            assert step.expr
            self._gates(step.gates, depth)
            if step.when:
                self._must_hold(self.term(step.when, depth + 1))
            term = self.term(step.expr, depth + 1)
            if step.domain and step.type.numeric:
                self._add("within", term, domain=step.domain)
        self._steps[name] = term
        return term
