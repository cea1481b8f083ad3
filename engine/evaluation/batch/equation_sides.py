"""Both sides of an equation at trial values of its unknown, by the whole language."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from guiju.engine.evaluation.batch.chunks import Chunk, Outer, Record
from guiju.engine.evaluation.batch.lanes import Floats, Lane, Scratch, Split
from guiju.engine.evaluation.roots import Rows
from guiju.engine.language.expressions import Solve


def try_sides(chunk: Chunk, node: Solve, x: Floats, rows: Rows) -> tuple[Floats, Floats, NDArray[np.int32]]:
    """The left side, the right side, and the fault of each row."""
    left, right, fault = np.empty(len(rows)), np.empty(len(rows)), np.empty(len(rows), np.int32)
    steps, varying = chunk.rule.steps, chunk.rule.varying[node.unknown]
    given = {name: given.at(rows, steps[name]) for name, given in chunk.given.items() if name in varying}
    trial = type(chunk)(chunk.plan, given, Scratch(len(rows)), chunk.watch, Outer(chunk, rows, varying))
    trial.records[node.unknown] = Record(steps[node.unknown], lane=Lane(x))
    try:
        lanes = trial.run(trial.all((node.left, node.right), True, Record(steps[node.unknown])))
    except Split as split:
        if split.scratch is not trial.scratch:
            raise
        for part in (split.mask, ~split.mask):
            left[part], right[part], fault[part] = try_sides(chunk, node, x[part], rows[part])
    else:
        left[:], right[:] = (np.nan if lane.value is None else lane.value for lane in lanes)
        fault[:] = chunk.notes.causes(*(lane.fault for lane in lanes))
    return left, right, fault
