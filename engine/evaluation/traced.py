"""The traced evaluator: walks the checked tree with Pint quantities, recording every value on the way."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from math import isfinite
from typing import Any

import numpy as np

from guiju.engine.checking.model import Rule, Step
from guiju.engine.evaluation import causes, roots
from guiju.engine.evaluation.inputs import out_of_bounds
from guiju.engine.evaluation.lookup import between, matches
from guiju.engine.evaluation.results import CellRead, Entry, Message, Trace
from guiju.engine.language import expressions as e
from guiju.engine.language.printing import to_text
from guiju.engine.language.statements import weakest
from guiju.engine.operators import operator_for, settle
from guiju.units.display import display_unit, format_quantity
from guiju.units.messages import Text
from guiju.units.registry import quantity

# A walk yields the name of each step that it needs and is sent that step's trace, so that a long
# chain of steps needs no deep recursion. It returns a value, or an Undetermined.
Walk = Generator[str, Trace, Any]


@dataclass(frozen=True)
class Undetermined:
    causes: tuple[Message, ...]


def _because(code: str, trace: Trace, detail: Text | str) -> Undetermined:
    return Undetermined((causes.message(code, trace.step.name, detail),))


def _any_undetermined(values: Iterable[Any]) -> Undetermined | None:
    found = [cause for value in values if isinstance(value, Undetermined) for cause in value.causes]
    return Undetermined(tuple(dict.fromkeys(found))) if found else None


def _bare(value: Any) -> Any:
    return value if isinstance(value, str | bool) else value.magnitude


class Tracer:
    """Computes steps on demand, each once. Call it with NumPy's floating-point warnings off."""

    def __init__(
        self, rule: Rule, entries: Mapping[str, Entry], outer: Tracer | None = None, solving: str = ""
    ) -> None:
        self.rule, self.entries = rule, entries
        self.traces: dict[str, Trace] = {}
        # A trial of a solve works out only what varies with the unknown, and asks its outer tracer for the rest.
        self._outer, self._varying = outer, rule.varying.get(solving, frozenset())

    def trace(self, name: str) -> Trace:
        return self._known(name) or self._run(self._step(self.rule.steps[name]))

    def _known(self, name: str) -> Trace | None:
        return self._outer.trace(name) if self._outer and name not in self._varying else self.traces.get(name)

    def _run(self, walk: Walk) -> Any:
        waiting, answer = [walk], None
        while waiting:
            try:
                name = waiting[-1].send(answer)  # type: ignore[arg-type]
            except StopIteration as finished:
                waiting.pop()
                answer = finished.value
            else:
                if (answer := self._known(name)) is None:
                    waiting.append(self._step(self.rule.steps[name]))
        return answer

    def _step(self, step: Step) -> Walk:
        trace = Trace(step)
        value = yield from self._value(trace)
        if step.domain and step.type.numeric and not isinstance(value, Undetermined) and step.name not in self.entries:
            problem = out_of_bounds(value.magnitude, step.domain, step.unit)
            value = _because("out_of_bounds", trace, problem) if problem else value
        if isinstance(value, Undetermined):
            trace.causes = value.causes
        else:
            trace.value = value
        trace.basis = weakest(trace.basis, trace.own_basis)
        self.traces[step.name] = trace
        return trace

    def _value(self, trace: Trace) -> Walk:
        step = trace.step
        if step.kind == "input" and (entry := self.entries.get(step.name)):
            return Undetermined((entry.problem,)) if entry.problem else entry.value
        if step.expr is None:
            return Undetermined((causes.missing(step),))
        trace.defaulted = step.kind == "input"
        if closed := (yield from self._gates(step.gates, trace)):
            trace.left_out = closed.causes[0].code in ("when", "applies") and self._shut(trace)
            return closed
        trace.own_basis = "text" if step.relays else step.basis.kind
        if step.when and (wanted := (yield from self._walk(step.when, trace))) is not True:
            trace.left_out = wanted is False
            return wanted or _because("left_out", trace, "")
        return (yield from self._walk(step.expr, trace))

    def _shut(self, trace: Trace) -> bool:
        """Whether the last gate read is itself false, rather than resting on something that does not apply."""
        return self.trace(next(reversed(trace.reads))).value is False

    def _read(self, name: str, trace: Trace) -> Walk:
        other = yield name
        trace.reads[name] = None
        trace.basis = weakest(trace.basis, other.basis)
        return Undetermined(other.causes) if other.value is None else other.value

    def _gates(self, gates: tuple[str, ...], trace: Trace) -> Walk:
        for gate in gates:
            if (held := (yield from self._read(gate, trace))) is not True:
                return held or Undetermined((causes.unmet(self.rule.steps[gate]),))
        return None

    def _walk(self, node: e.Expr, trace: Trace) -> Walk:
        match node:
            case e.Name():
                closed = (yield from self._gates(node.gates, trace)) if node.gates else None
                value = closed or (yield from self._read(node.name, trace))
            case e.Number():
                value = quantity(np.float64(node.value), node.type.dimension)
            case e.Apply():
                value = yield from (self._logic if node.op in ("and", "or") else self._apply)(node, trace)
            case e.Word():
                value = node.text
            case e.If():
                value = yield from self._walk(node.condition, trace)
                if isinstance(value, bool):
                    value = yield from self._walk(node.then if value else node.otherwise, trace)
            case e.Given():
                value = node.name in self.entries if node.fixed is None else node.fixed
            case e.InSystem():
                value = self._scaled(node, (yield from self._walk(node.inner, trace)), 1 / node.unit.scale, trace)
            case e.Empirical():
                value = self._scaled(node, (yield from self._walk(node.body, trace)), node.unit.scale, trace)
            case e.Lookup():
                value = yield from self._lookup(node, trace)
            case _:
                assert isinstance(node, e.Solve)
                value = yield from self._solve(node, trace)
        if not isinstance(value, Undetermined):
            trace.nodes[node] = value
        return value

    def _all(self, nodes: Iterable[e.Expr], trace: Trace) -> Walk:
        """Every operand is computed, even after one is undetermined, so that all the causes are named."""
        values = []
        for node in nodes:
            values.append((yield from self._walk(node, trace)))
        return _any_undetermined(values) or values

    def _scaled(self, node: e.Expr, value: Any, factor: float, trace: Trace) -> Any:
        if isinstance(value, Undetermined):
            return value
        return self._finite(node, quantity(value.magnitude * factor, node.type.dimension), trace)

    def _finite(self, node: e.Expr, value: Any, trace: Trace) -> Any:
        finite = np.isfinite(value.magnitude).all() if node.type.kind == "list" else isfinite(value.magnitude)
        if finite:
            return value
        by_zero = isinstance(node, e.Apply) and node.op == "/" and not np.all(_bare(trace.nodes[node.args[1]]))
        return _because("division_by_zero" if by_zero else "not_finite", trace, to_text(node)[:120])

    def _logic(self, node: e.Apply, trace: Trace) -> Walk:
        left = yield from self._walk(node.args[0], trace)
        if left is (node.op == "and"):
            return (yield from self._walk(node.args[1], trace))
        return left

    def _apply(self, node: e.Apply, trace: Trace) -> Walk:
        values = yield from self._all(node.args, trace)
        if isinstance(values, Undetermined):
            return values
        kinds = tuple(arg.type.kind for arg in node.args)
        if "list" in kinds and len({len(v) for v, kind in zip(values, kinds, strict=True) if kind == "list"}) > 1:
            return _because("list_lengths", trace, to_text(node)[:120])
        op = operator_for(node.op, kinds)
        if op.on_quantities:
            value = op.kernel(*values)
            if op.cancels:
                value = quantity(settle(value.magnitude, values[0].magnitude), node.type.dimension)
        else:
            bare = op.apply(*map(_bare, values))
            if node.type.kind == "flag":
                return bool(bare)
            value = quantity(bare[()], node.type.dimension)
        return self._finite(node, value, trace)

    def _lookup(self, node: e.Lookup, trace: Trace) -> Walk:
        by = [name for axis in node.axes for name in axis.by]
        if isinstance(keys := (yield from self._all(by, trace)), Undetermined):
            return keys
        places = [self._places(axis, [_bare(trace.nodes[name]) for name in axis.by]) for axis in node.axes]
        if not all(places):
            return _because("outside_table", trace, self._keys(by, trace))
        pairs = product(places[0], places[1] if node.columns else [(0, 1.0)])
        trace.cells = tuple(CellRead(r, c, down * across, node.cells[r][c]) for (r, down), (c, across) in pairs)
        if any(read.cell.unconfirmed for read in trace.cells):
            trace.own_basis = "unconfirmed"
        cells = [read.cell.value for read in trace.cells if read.cell.value]
        if len(cells) < len(trace.cells):
            return _because("blank_cell", trace, self._keys(by, trace))
        values = yield from self._all(cells, trace)
        if isinstance(values, Undetermined) or len(values) == 1:
            return values if isinstance(values, Undetermined) else values[0]
        total = sum(read.weight * value.magnitude for read, value in zip(trace.cells, values, strict=True))
        return quantity(total, node.type.dimension)

    def _places(self, axis: e.Axis, values: list[Any]) -> list[tuple[int, float]]:
        if not axis.interpolate:
            found = (i for i, line in enumerate(axis.keys) if all(map(matches, line, values)))
            return [] if (first := next(found, None)) is None else [(first, 1.0)]
        first, second, share, covered = between(axis, values[0])
        places = [(int(first), 1 - float(share)), (int(second), float(share))]
        return places[: 1 + (places[0][0] != places[1][0])] if covered else []

    def _keys(self, by: list[e.Expr], trace: Trace) -> str:
        def shown(node: e.Expr) -> str:
            value = _bare(trace.nodes[node])
            if node.type.numeric:
                unit = (
                    self.rule.steps[node.name].unit if isinstance(node, e.Name) else display_unit(node.type.dimension)
                )
                return format_quantity(float(value), unit, 6)
            return value if isinstance(value, str) else "yes" if value else "no"

        return ", ".join(f"{to_text(node).rpartition('.')[2]} = {shown(node)}" for node in by)

    def _solve(self, node: e.Solve, trace: Trace) -> Walk:
        bounds = yield from self._all((node.low, node.high), trace)
        if isinstance(bounds, Undetermined):
            return bounds
        failures: list[Undetermined] = []

        def attempt(x: float, into: Trace) -> Any:
            trial = Tracer(self.rule, self.entries, self, node.unknown)
            trial.traces[node.unknown] = Trace(trace.step, quantity(np.float64(x), node.type.dimension))
            return trial._run(trial._all((node.left, node.right), into))

        def sides(x: roots.Column, _rows: roots.Rows) -> tuple[roots.Column, roots.Column]:
            both = attempt(x[0], Trace(trace.step))
            if isinstance(both, Undetermined):
                failures.append(both)
                return np.full(1, np.nan), np.full(1, np.nan)
            return np.array([both[0].magnitude]), np.array([both[1].magnitude])

        (root,), (status,) = roots.find_roots(sides, *(np.array([bound.magnitude]) for bound in bounds))
        if status == roots.FOUND:
            left, right = attempt(root, trace)
            trace.residual = left - right
            return quantity(root, node.type.dimension)
        if status == roots.UNDEFINED:
            return failures[0] if failures else _because("not_finite", trace, to_text(node)[:120])
        low, high, at = (format_quantity(float(x), trace.step.unit) for x in (*map(_bare, bounds), root))
        if status == roots.JUMP:
            return _because("jump", trace, at)
        return _because("no_root", trace, Text(f"{low} to {high}", f"{low} 至 {high}"))
