"""Columns of claimed values set beside the computed ones, as `evaluation.claims` does for one case."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.checking.model import Rule
from guiju.engine.evaluation.batch import Batch
from guiju.engine.evaluation.claims import Agreement
from guiju.engine.evaluation.inputs import read_choice, read_flag
from guiju.engine.evaluation.results import VERDICT_WORDS, VERDICTS
from guiju.engine.operators import CONVERSION_NOISE
from guiju.inputs.spreadsheets.cells import NOT_GIVEN, Style, distinct, read_numbers
from guiju.units.messages import GuijuError, Text
from guiju.units.reading import NO_UNIT, read_unit

AGREEMENTS: tuple[Agreement, ...] = ("agrees", "undetermined", "differs")  # each outranks those before it
AGREES, UNSETTLED, DIFFERS = range(3)
_UNDETERMINED = VERDICTS.index("undetermined")
_NOT_COMPUTED = Text("it is not computed in this row", "该行未算出此值")
_BAD_TOLERANCE = Text(
    "the row's tolerance must be a percentage from 0 % to below 100 %, or -",
    "该行的容许偏差须为 0 % 至 100 % 之间的百分数，或 -",
)


@dataclass(frozen=True)
class Compared:
    agreement: NDArray[np.int8]  # a place in AGREEMENTS
    claimed: NDArray[np.bool_]
    problem: NDArray[Any]  # 0, or one more than a place in `problems`
    problems: tuple[Text, ...]
    difference: NDArray[np.float64] | None = None  # (claimed - computed) / computed


def is_number(rule: Rule, name: str) -> bool:
    step = rule.steps.get(name)
    return name == "utilisation" or bool(step and step.holds_value and step.type.numeric)


def read_tolerances(cells: pl.Series, style: Style, usual: float) -> NDArray[np.float64]:
    """NaN where a cell is bad."""
    read = read_numbers(cells, style, read_unit("%"))
    shares = read.values * read.unit.scale
    shares = shares if read.absent is None else np.where(read.absent, usual, shares)
    return np.where((shares >= 0) & (shares < 1), shares, np.nan)


def compare_column(batch: Batch, name: str, cells: pl.Series, style: Style, tolerance: Any) -> Compared:
    if not is_number(batch.rule, name):
        return _compare_words(batch, name, cells)
    unit = NO_UNIT if name == "utilisation" else batch.rule.steps[name].unit
    read = read_numbers(cells, style, unit, digits=True)
    assert read.invalid is not None and read.half_digits is not None
    ours = (batch.utilisation if name == "utilisation" else batch.values[name]) * (unit.scale / read.unit.scale)
    claimed = np.full(len(cells), True) if read.absent is None else ~read.absent
    problems = (*read.problems, _NOT_COMPUTED, _BAD_TOLERANCE)
    problem = np.select(
        [~claimed, read.invalid != 0, np.isnan(ours), np.isnan(tolerance) & claimed],
        [0, read.invalid, len(problems) - 1, len(problems)],
    )
    with np.errstate(all="ignore"):
        gap = read.values - ours
        near = abs(gap) <= np.maximum(read.half_digits, tolerance * abs(ours)) + CONVERSION_NOISE * abs(ours)
        difference = np.where(gap == 0, 0.0, gap / ours)
    agreement = np.select([problem != 0, claimed & ~near], [UNSETTLED, DIFFERS], AGREES).astype(np.int8)
    return Compared(agreement, claimed, problem, problems, np.where(np.isfinite(difference), difference, np.nan))


def _compare_words(batch: Batch, name: str, cells: pl.Series) -> Compared:
    step = batch.rule.steps.get(name)
    is_verdict = step is None or step.kind == "check"
    if step and not is_verdict:
        ours = batch.values[name]
        words = tuple(batch.rule.choice_label(word, step) for word in step.type.choices)
    else:
        ours = batch.check_verdicts[name] if step else batch.verdict
        words = tuple(Text(verdict, VERDICT_WORDS[verdict].zh) for verdict in VERDICTS)
    texts, places = distinct(cells)
    codes, faults, problems = np.full(len(texts), -1), np.zeros(len(texts), np.int32), [_NOT_COMPUTED]
    for place, text in enumerate(texts):
        try:
            if text not in NOT_GIVEN:
                codes[place] = [w.en for w in words].index(read_choice(text, words)) if words else read_flag(text)
        except GuijuError as error:
            problems.append(error.text)
            faults[place] = len(problems)
    theirs, invalid = codes[places], faults[places]
    claimed = (theirs >= 0) | (invalid != 0)
    unknown = (ours == _UNDETERMINED) & (theirs != ours) if is_verdict else ours < 0
    problem = np.select([~claimed, invalid != 0, unknown], [0, invalid, 1])
    agreement = np.select([problem != 0, claimed & (theirs != ours)], [UNSETTLED, DIFFERS], AGREES).astype(np.int8)
    return Compared(agreement, claimed, problem, tuple(problems))
