"""A `solve`, for the rows of a chunk that reach it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from guiju.engine.evaluation import roots
from guiju.engine.evaluation.batch import equation_sides
from guiju.engine.evaluation.batch.chunks import Chunk, Record, Walk
from guiju.engine.evaluation.batch.equation import Doubt, Equation
from guiju.engine.evaluation.batch.lanes import Floats, Lane, Mask, both, but, either, only, uniform, varies
from guiju.engine.evaluation.batch.unrolling import Unrolled, unroll
from guiju.engine.language import expressions as e
from guiju.engine.language.printing import to_text
from guiju.units.messages import Text

_SOMEWHERE = Text("a point between its bounds", "求解区间内某点")


@dataclass
class Solved:
    """The roots found so far, since more rows may come to ask for them."""

    root: Floats
    status: NDArray[np.int8]
    fault: NDArray[np.int32]  # the first that the equation met
    done: Mask = False


def solve(chunk: Chunk, node: e.Solve, mask: Mask, record: Record) -> Walk:
    notes, step = chunk.notes, record.step
    low, high = yield from chunk.all((node.low, node.high), mask, record)
    fault = notes.causes(low.fault, high.fault)
    mask = both(both(mask, record.covered), uniform(fault == 0))
    if mask is False or low.value is None or high.value is None:
        return Lane(None, fault)
    count = chunk.rows
    if step.name not in chunk.solved:
        chunk.solved[step.name] = Solved(np.ones(count), np.zeros(count, np.int8), np.zeros(count, np.int32))
    solved = chunk.solved[step.name]
    if (fresh := but(mask, solved.done)) is not False:
        _search(chunk, node, fresh, low.value, high.value, solved)
        solved.done = either(solved.done, fresh)

    found = both(mask, uniform(solved.status == roots.FOUND))
    if (failed := but(mask, found)) is not False:
        undefined, jump = (both(failed, uniform(solved.status == end)) for end in (roots.UNDEFINED, roots.JUMP))
        ends = to_text(node.low)[:60], to_text(node.high)[:60]
        fault = notes.causes(
            fault,
            only(undefined, solved.fault),
            chunk.because(both(undefined, uniform(solved.fault == 0)), "not_finite", step, node),
            chunk.because(jump, "jump", step, _SOMEWHERE),
            chunk.because(
                but(but(failed, undefined), jump), "no_root", step, Text(" to ".join(ends), " 至 ".join(ends))
            ),
        )
    if found is False:
        return Lane(None, fault)
    # The equation is read once more at the root, as part of the path taken. It reads the unknown in turn.
    record.lane, chunk.records[step.name] = Lane(solved.root, fault), record
    yield from chunk.all((node.left, node.right), found, record)
    return record.lane


def _search(chunk: Chunk, node: e.Solve, mask: Mask, low: Any, high: Any, solved: Solved) -> None:
    def find(group: Mask, unrolled: Unrolled | None) -> None:
        rows = np.arange(chunk.rows) if group is True else np.flatnonzero(group)
        equation = None
        with suppress(Doubt):
            equation = Equation(unrolled, rows, chunk.scratch, chunk.watch) if unrolled else None
        buffers = [chunk.scratch.take() for _ in range(roots.BUFFERS)]
        bounds = [bound.take(rows) if varies(bound) else np.full(len(rows), bound) for bound in (low, high)]
        sides = partial(_sides, chunk, node, solved, rows, equation)
        solved.root[rows], solved.status[rows] = roots.find_roots(sides, bounds[0], bounds[1], buffers=buffers)
        chunk.scratch.give_back(buffers)
        if equation:
            equation.close()

    for group, unrolled in unroll(chunk, node, mask):
        find(group, unrolled)
        mask = but(mask, group)
    if mask is not False:
        find(mask, None)


def _sides(
    chunk: Chunk,
    node: e.Solve,
    solved: Solved,
    rows: roots.Rows,
    equation: Equation | None,
    x: Floats,
    among: roots.Rows,
) -> tuple[Floats, Floats]:
    left, right, doubted = equation.sides(x, among) if equation else (x, x, True)
    if doubted is False:
        return left, right
    if doubted is not True:
        left, right = left.copy(), right.copy()
        left[doubted], right[doubted] = _sides(chunk, node, solved, rows, None, x[doubted], among[doubted])
        return left, right
    tried = rows[among]
    left, right, fault = equation_sides.try_sides(chunk, node, x, tried)
    if (failed := np.flatnonzero(fault)).size:
        earlier = solved.fault[tried[failed]]
        solved.fault[tried[failed]] = np.where(earlier, earlier, fault[failed])
        left[failed] = np.nan
    return left, right
