"""Walks a rule's steps for one chunk of rows, noting which rows read what.

A step is computed for the whole chunk once any row needs it, and what it holds for the other rows is ignored. Only a
solve is too dear for that: it, and the steps that read it, are computed for the rows that have asked so far.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from guiju.engine.checking.model import Rule, Step
from guiju.engine.checking.ordering import reads
from guiju.engine.evaluation import causes
from guiju.engine.evaluation.batch import arithmetic, solving
from guiju.engine.evaluation.batch import table_lookups
from guiju.engine.evaluation.batch.columns import Given, limits
from guiju.engine.evaluation.batch.lanes import (
    Codes,
    Lane,
    Mask,
    Scratch,
    both,
    but,
    choose,
    either,
    only,
    pick,
    uniform,
    varies,
)
from guiju.engine.evaluation.batch.notes import Notes
from guiju.engine.language import expressions as e
from guiju.engine.language.printing import to_text
from guiju.engine.operators import OPERATORS, Operator, operator_for
from guiju.units.messages import Text

# A walk yields the name of each step that it needs, with the rows that need it, and is sent that step's lane.
Walk = Generator[tuple[str, Mask], Lane, Any]


@dataclass(slots=True)
class Record:
    """How one step came out. Each mask supposes that the row reaches the step."""

    step: Step
    covered: Mask = True  # the rows for which all this holds
    lane: Lane = field(default_factory=lambda: Lane(None))
    reads: dict[str, Mask] = field(default_factory=dict)
    asks: dict[str, Mask] = field(default_factory=dict)  # the inputs that `given` asks about
    counts: Mask = False  # the step's own basis counts
    unconfirmed: Mask = False  # an unconfirmed cell is read
    left_out: Mask = False
    sides: tuple[Lane, ...] = ()  # of a check


class Plan:
    """What all the chunks of a batch share."""

    def __init__(self, rule: Rule, wanted: Iterable[str]) -> None:
        self.rule, self.notes = rule, Notes()
        self.order = {name: place for place, name in enumerate(rule.steps)}
        self.after_solve, read_once = _readers(rule)
        # Their one reader may write over them, which keeps a chunk's buffers few enough for the cache.
        self.fleeting = read_once.difference(wanted)


@lru_cache(maxsize=256)
def _readers(rule: Rule) -> tuple[frozenset[str], frozenset[str]]:
    """The steps that rest on a solve, and so may be computed again; and the others that are read only once."""
    after_solve = set(rule.varying)
    counts: Counter[str] = Counter()
    for name, step in rule.steps.items():
        if after_solve.intersection(reads(step)):
            after_solve.add(name)
        nodes = (node for root in (step.expr, step.when) if root for node in e.walk(root))
        read = [node.name for node in nodes if isinstance(node, e.Name)]
        counts.update(read * 2 if name in after_solve else read)
    return frozenset(after_solve), frozenset(name for name, count in counts.items() if count == 1) - after_solve


class Chunk:
    """Computes steps on demand. Call it while `watch` is listening."""

    def __init__(self, plan: Plan, given: Mapping[str, Given], scratch: Scratch, watch: arithmetic.Watch) -> None:
        self.plan, self.given, self.scratch, self.watch = plan, given, scratch, watch
        self.rule, self.notes, self.rows = plan.rule, plan.notes, scratch.rows
        self.records: dict[str, Record] = {}
        self.solved: dict[str, solving.Solved] = {}

    def record(self, name: str, need: Mask) -> Record:
        if self.known(name, need) is None:
            self.run(self._step(name, need))
        return self.records[name]

    def known(self, name: str, need: Mask) -> Lane | None:
        record = self.records.get(name)
        return record.lane if record and but(need, record.covered) is False else None

    def aside(self, node: e.Expr, mask: Mask, name: str) -> Lane:
        """Part of a step's formula, without a note of what it reads."""
        lane: Lane = self.run(self.walk(node, mask, Record(self.rule.steps[name])))
        return lane

    def is_given(self, name: str) -> Mask:
        return self.given[name].rows if name in self.given else False

    def run(self, walk: Walk) -> Any:
        waiting, answer = [walk], None
        while waiting:
            try:
                name, need = waiting[-1].send(answer)  # type: ignore[arg-type]
            except StopIteration as finished:
                waiting.pop()
                answer = finished.value
            else:
                if (answer := self.known(name, need)) is None:
                    waiting.append(self._step(name, need))
        return answer

    def because(self, mask: Mask, code: str, step: Step, detail: e.Expr | Text | str = "") -> Codes:
        def message() -> Any:
            return causes.message(code, step.name, to_text(detail)[:120] if isinstance(detail, e.Expr) else detail)

        return self.notes.where(mask, (code, step, detail), message)

    def _step(self, name: str, need: Mask) -> Walk:
        record = Record(self.rule.steps[name])
        if name in self.plan.after_solve:
            record.covered = either(need, self.records[name].covered) if name in self.records else need
        given = self.given.get(name)
        if given and given.rows is True:
            lane = given.lane
        elif given and given.rows is not False:
            default = yield from self._bounded(record, ~given.rows)
            lane = pick(given.rows, given.lane, default, record.step.type.kind, self.scratch)
        else:
            lane = yield from self._bounded(record, True)
        if lane.spare and name not in self.plan.fleeting:
            lane.spare = False
        record.lane, self.records[name] = lane, record
        return lane

    def _bounded(self, record: Record, mask: Mask) -> Walk:
        step = record.step
        lane: Lane = yield from self._value(record, mask)
        if step.domain and step.type.numeric and lane.value is not None:
            beyond = both(arithmetic.outside(lane, step.domain, step.type.kind == "list"), mask)
            if (beyond := both(beyond, lane.known)) is not False:
                fault = self.because(beyond, "out_of_bounds", step, limits(step))
                return lane.with_fault(self.notes.causes(lane.fault, fault))
        return lane

    def _value(self, record: Record, mask: Mask) -> Walk:
        step = record.step
        if step.expr is None:
            return Lane(None, self.notes.where(True, ("missing", step), lambda: causes.missing(step)))
        fault: Codes = 0
        if step.gates:
            mask, fault, record.left_out = yield from self._gates(step.gates, mask, record)
        record.counts = False if step.relays else mask
        if step.when and mask is not False:
            condition = yield from self.walk(step.when, mask, record)
            wanted, unwanted = (both(mask, outcome) for outcome in condition.outcomes())
            fault = self.notes.causes(fault, only(mask, condition.fault), self.because(unwanted, "left_out", step))
            mask, record.left_out = wanted, either(record.left_out, unwanted)
        if mask is False:
            return Lane(None, fault)
        lane = yield from self.walk(step.expr, mask, record)
        return lane.with_fault(choose(mask, lane.fault, fault)) if step.gates or step.when else lane

    def _read(self, name: str, mask: Mask, record: Record) -> Walk:
        record.reads[name] = either(record.reads.get(name, False), mask)
        return (yield name, both(record.covered, mask) if name in self.plan.after_solve else True)

    def _gates(self, gates: tuple[str, ...], mask: Mask, record: Record) -> Walk:
        """The rows let through, why the others are not, and which of those are merely not applicable."""
        fault: Codes = 0
        left_out: Mask = False
        for gate in (self.rule.steps[name] for name in gates):
            if mask is False:
                break
            lane = yield from self._read(gate.name, mask, record)
            held, shut = (both(mask, outcome) for outcome in lane.outcomes())
            fault = self.notes.causes(fault, only(mask, lane.fault), self.unmet(shut, gate))
            mask, left_out = held, left_out if gate.kind == "require" else either(left_out, shut)
        return mask, fault, left_out

    def unmet(self, mask: Mask, condition: Step) -> Codes:
        return self.notes.where(mask, ("unmet", condition), lambda: causes.unmet(condition))

    def walk(self, node: e.Expr, mask: Mask, record: Record) -> Walk:
        """The lane holds for the masked rows, of which there is at least one."""
        match node:
            case e.Name() if not node.gates:
                return (yield from self._read(node.name, mask, record))
            case e.Number():
                return Lane(np.float64(node.value), unsigned=node.value >= 0)
            case e.Apply() if node.op not in ("and", "or"):
                lanes = yield from self.all(node.args, mask, record)
                if node is record.step.expr and record.step.kind == "check":
                    record.sides = tuple(lanes)
                    for lane in lanes:
                        lane.spare = False
                return self._apply(node, lanes, record.step)
            case e.Apply():
                left = yield from self.walk(node.args[0], mask, record)
                unsettled = left.outcomes()[node.op == "or"]
                if (further := both(mask, unsettled)) is False:
                    return left
                right = yield from self.walk(node.args[1], further, record)
                return pick(unsettled, right, left, "flag", self.scratch)
            case e.Name():
                mask, fault, _ = yield from self._gates(node.gates, mask, record)
                lane = Lane(None) if mask is False else (yield from self._read(node.name, mask, record))
                return lane.with_fault(choose(mask, lane.fault, fault))
            case e.Word():
                return Lane(0, words=(node.text,))
            case e.If():
                return (yield from self._branch(node, mask, record))
            case e.Given():
                record.asks[node.name] = either(record.asks.get(node.name, False), mask)
                return Lane(self.is_given(node.name) if node.fixed is None else node.fixed)
            case e.InSystem() | e.Empirical():
                inner, factor = (
                    (node.inner, 1 / node.unit.scale) if isinstance(node, e.InSystem) else (node.body, node.unit.scale)
                )
                lanes = [(yield from self.walk(inner, mask, record)), Lane(np.float64(factor), unsigned=True)]
                return self._compute(node, OPERATORS["*"], lanes, (inner.type.kind, "number"), record.step)
            case e.Lookup():
                return (yield from table_lookups.look_up(self, node, mask, record))
        assert isinstance(node, e.Solve)
        return (yield from solving.solve(self, node, mask, record))

    def all(self, nodes: Iterable[e.Expr], mask: Mask, record: Record) -> Walk:
        lanes = []
        for node in nodes:
            lanes.append((yield from self.walk(node, mask, record)))
        return lanes

    def _branch(self, node: e.If, mask: Mask, record: Record) -> Walk:
        if choice := table_lookups.sole_choice(node):
            chosen = yield from self.walk(choice, mask, record)
            return table_lookups.by_choice(node, chosen, self.scratch)
        condition = yield from self.walk(node.condition, mask, record)
        holds, fails = condition.outcomes()
        lanes = []
        for branch, taken in ((node.then, both(mask, holds)), (node.otherwise, both(mask, fails))):
            if taken is not False:
                lanes.append((yield from self.walk(branch, taken, record)))
        lane = (
            pick(holds, lanes[0], lanes[1], node.type.kind, self.scratch)
            if len(lanes) == 2
            else lanes[0]
            if lanes
            else Lane(None)
        )
        known = condition.known
        return lane if known is True else lane.with_fault(choose(known, lane.fault, condition.fault))

    def _apply(self, node: e.Apply, lanes: list[Lane], step: Step) -> Lane:
        kinds = tuple([arg.type.kind for arg in node.args])
        op = operator_for(node.op, kinds)
        if node.type.kind != "flag":
            return self._compute(node, op, lanes, kinds, step)
        fault = self.notes.causes(*[lane.fault for lane in lanes])
        values = [lane.value for lane in lanes]
        if any(value is None for value in values):
            return Lane(None, fault)
        if "number" in kinds:
            value = arithmetic.compared(node.op, *values)
            self.scratch.release(*lanes)
        else:
            value = arithmetic.of_choices(op, lanes) if "choice" in kinds else op.kernel(*values)
        return Lane(uniform(value), fault)

    def _compute(self, node: e.Expr, op: Operator, lanes: list[Lane], kinds: tuple[str, ...], step: Step) -> Lane:
        fault = self.notes.causes(*[lane.fault for lane in lanes])
        values = [lane.value for lane in lanes]
        if any(value is None for value in values):
            return Lane(None, fault)
        function, count = arithmetic.as_ufunc(op, values)
        divisor = lanes[1] if function is np.divide else None
        if "list" in kinds:
            lane = Lane(arithmetic.of_lists(op, lanes, kinds))
            if lane.value is None:
                unequal = self.because(uniform(fault == 0), "list_lengths", step, node)
                return Lane(None, self.notes.causes(fault, unequal))
        elif function and (varies(values[0]) or varies(values[-1])):
            # A divisor is kept, to tell a division by zero from an overflow.
            operands = [lanes[0], Lane(divisor.value, unsigned=divisor.unsigned)] if divisor else lanes[:count]
            lane = arithmetic.in_place(function, op.cancels, operands, self.scratch)
        else:
            lane = Lane(op.apply(*values)[()])
            lane.unsigned = not varies(lane.value) and bool(lane.value >= 0)
        lane.fault = fault
        if self.watch.alarmed() or not function:
            broken = both(arithmetic.any_item(~np.isfinite(lane.value), node.type.kind == "list"), lane.known)
            by_zero = divisor and broken is not False and arithmetic.any_item(divisor.value == 0, kinds[1] == "list")
            by_zero = both(broken, False if by_zero is None else by_zero)
            lane.fault = self.notes.causes(
                fault,
                self.because(by_zero, "division_by_zero", step, node),
                self.because(but(broken, by_zero), "not_finite", step, node),
            )
        if divisor:
            self.scratch.release(divisor)
        return lane
