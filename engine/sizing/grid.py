"""A sweep: cases of one rule at every pair of values of one or two inputs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any

import numpy as np

from guiju.engine.checking.model import Rule, Step
from guiju.engine.evaluation.batch import Batch, readable
from guiju.engine.evaluation.batch.running import value_step
from guiju.engine.evaluation.results import VERDICTS
from guiju.engine.jobs.run import CaseResult
from guiju.engine.jobs.tracing import trace_cases
from guiju.engine.sizing.choosing import Chosen, target_of
from guiju.engine.sizing.trials import Trials, Varied, intervals
from guiju.engine.sizing.variation import MAX_POINTS, Variation, read_variation
from guiju.units.messages import GuijuError, Lang, Text

INTERVALS = 50


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cases that differ only in the swept inputs, and so share one set of results. The last input changes fastest."""

    cases: tuple[CaseResult, ...]
    batch: Batch

    @property
    def name(self) -> str:
        ids = [each.case.id for each in self.cases]
        return ", ".join(ids) if len(ids) < 3 else f"{ids[0]} (+{len(ids) - 1})"


@dataclass(frozen=True, eq=False)
class Grid:
    rule: Rule
    title: str
    variations: tuple[Variation, ...]
    shown: tuple[Step | None, ...]  # None is the utilisation
    sheets: tuple[Sheet, ...]
    left_out: tuple[str, ...]  # the cases whose rules lack a swept input
    notes: tuple[Text, ...] = ()  # how a spreadsheet was read, what did and did not follow, and whose reviews count

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.variations))

    @property
    def exit_status(self) -> int:
        """A sweep is meant to cross the limit, so a failure in it is no news."""
        return 3 if all((sheet.batch.verdict == VERDICTS.index("undetermined")).all() for sheet in self.sheets) else 0

    def table(self, lang: Lang) -> readable.Table:
        """A row for each point of each sheet."""
        swept: readable.Table = {}
        for variation, places in zip(self.variations, _places(self.shape), strict=True):
            plain = [variation.plain(place) for place in range(len(variation))]
            heading = readable.heading(variation.input, variation.unit)
            swept[heading] = variation.values[places] if variation.numeric else readable.words(plain, places)
        points = prod(self.shape)
        parts = [
            {"case": np.full(points, sheet.name, object), **swept, **readable.as_table(sheet.batch, lang)}
            for sheet in self.sheets
        ]
        first = ["case", *swept, *(readable.heading(step) for step in self.shown if step)]
        return {key: np.concatenate([part[key] for part in parts]) for key in dict.fromkeys([*first, *parts[0]])}


def _places(shape: tuple[int, ...]) -> list[np.ndarray]:
    return [each.ravel() for each in np.indices(shape)]


def sweep_grid(chosen: Chosen, asked: Sequence[tuple[str, Any]], show: Sequence[str]) -> Grid:
    """`asked` holds each input's name with its values."""
    targets = [target_of(chosen, name) for name, _ in asked]
    able = [case for case in chosen.judged if all(case.id in target.followers for target in targets)]
    rules = list(dict.fromkeys(case.rule for case in able))
    if not rules:
        listed = ", ".join(name for name, _ in asked)
        raise GuijuError(
            Text(f"no one rule of these cases has the inputs {listed}", f"没有一条规则同时具有输入 {listed}")
        )
    if len(rules) > 1:
        en = f"a sweep is of one rule, but these cases use {', '.join(rules)}; choose with --case"
        raise GuijuError(Text(en, f"参数分析只能针对一条规则，而这些工况使用了 {'、'.join(rules)}；请用 --case 选择"))
    for case, name in targets[0].places & targets[-1].places if len(targets) > 1 else ():
        raise GuijuError(Text(f"both of the inputs vary {case}.{name}", f"两个变量改变的都是 {case}.{name}"))
    steps = intervals(chosen, targets, INTERVALS)
    variations = [
        read_variation(target.step, values, steps) for target, (_, values) in zip(targets, asked, strict=True)
    ]
    rule, shape, swept = chosen.rules[rules[0]], tuple(map(len, variations)), {case.id for case in able}
    names = [name for case, name in frozenset().union(*(target.places for target in targets)) if case in swept]
    alike: dict[object, list[CaseResult]] = {}
    for each in (each for each in trace_cases(chosen.job).cases if each.written.id in swept):
        others = frozenset((name, entry.entered) for name, entry in each.result.entries.items() if name not in names)
        alike.setdefault(each.case.id if each.linked or each.case.unread else others, []).append(each)
    if (points := prod(shape) * len(alike)) > MAX_POINTS:
        en = f"the sweep has {points:,} points, past the limit of {MAX_POINTS:,}; take longer steps or fewer cases"
        raise GuijuError(Text(en, f"共 {points:,} 个计算点，超过 {MAX_POINTS:,} 的上限；请加大步长或减少工况"))
    shown = _shown(rule, show, names)
    # Columns go by name, and another case's input may bear the name of the other input or of a result.
    titles = [step.name for step in (*shown, *(each.input for each in variations)) if step]
    for at, (target, one) in enumerate(zip(targets, variations, strict=True)):
        if titles.count(one.name) > 1:
            variations[at] = replace(one, input=replace(one.input, name=".".join(min(target.places))))
    varied = list(map(Varied, targets, variations, _places(shape)))
    trials = Trials(chosen, varied)
    wanted, sheets, done = [step.name for step in shown if step], [], {}
    for first, *rest in alike.values():
        if first.written.id not in done:
            done[first.written.id] = trials.batches(first.written, wanted)
        batches = done[first.written.id]
        # As its file stands, a case may lack what its analysis needs, and so have given no result for each place.
        for name in [first.case.id] if first.case.id in batches else batches:
            sheets.append(Sheet((replace(first, case=replace(first.case, id=name)), *rest), batches[name]))
    left_out = tuple(case.id for case in chosen.judged if case.id not in swept)
    notes = (*chosen.job.project.notes, *(text for each in varied for text in trials.warnings(each).values()))
    notes += (*filter(None, [chosen.job.options.review_source]), *chosen.job.options.restrictions)
    return Grid(rule, chosen.job.project.title.project, tuple(variations), shown, tuple(sheets), left_out, notes)


def _shown(rule: Rule, show: Sequence[str], swept: Sequence[str]) -> tuple[Step | None, ...]:
    """By default the utilisation; or, of a rule with no checks, its results."""
    if not show:
        results = (rule.steps[name] for name in rule.results)
        return (None,) if rule.checks else tuple(step for step in results if step.type.kind != "list") or (None,)
    steps = [
        None if name in ("utilisation", "utilization") and name not in rule.steps else value_step(rule, name)
        for name in show
    ]
    for step in filter(None, steps):
        if step.type.kind == "list" or step.name in swept:
            en = f"{step.name} cannot be shown, since it is {'swept' if step.name in swept else 'a list'}"
            raise GuijuError(Text(en, f"{step.name} 是{'所变的输入' if step.name in swept else '列表'}，不能作为输出"))
    return tuple(dict.fromkeys(steps))
