"""The cases that are to be varied, and each one's batch."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from guiju.engine.cases.project import Case
from guiju.engine.checking.model import Step
from guiju.engine.evaluation.batch import Batch, Column, evaluate_batch
from guiju.engine.evaluation.results import Entry
from guiju.engine.jobs.run import CaseResult, Run
from guiju.units.messages import GuijuError, Text, did_you_mean


def chosen(run: Run, ids: Sequence[str]) -> list[CaseResult]:
    """Those named, or else all."""
    known = {each.case.id for each in run.cases}
    for name in ids:
        if name not in known:
            raise GuijuError(Text(f"there is no case {name}", f"没有工况 {name}") + did_you_mean(name, sorted(known)))
    return [each for each in run.cases if not ids or each.case.id in ids]


def refuse_links(cases: Iterable[CaseResult]) -> None:
    """Their forces, and the station that governs, may change with the input; holding them still could pass wrongly."""
    for name in (each.case.id for each in cases if each.linked):
        raise GuijuError(
            Text(
                f"case {name} takes values from an analysis or another case, which would not follow the varied input; "
                "choose other cases with --case, or write its values out and check the linked file afterwards",
                f"工况 {name} 的数值取自结构分析或其他工况，不会随所变输入更新；"
                "请用 --case 选择其他工况，或先写明其数值，事后再验算原文件",
            )
        )


def input_of(cases: Sequence[CaseResult], name: str) -> Step:
    """The input of that name, which must be of one kind in all the rules that have it."""
    rules = {each.result.rule.id: each.result.rule for each in cases}
    found = {rule_id: rule.inputs[name] for rule_id, rule in rules.items() if name in rule.inputs}
    if not found:
        hint = did_you_mean(name, (each for rule in rules.values() for each in rule.inputs))
        listed = ", ".join(rules)
        raise GuijuError(Text(f'"{name}" is not an input of {listed}', f"“{name}”不是 {listed} 的输入") + hint)
    (first_id, first), *others = found.items()
    for rule_id, step in others:
        if (step.type.kind, step.type.dimension) != (first.type.kind, first.type.dimension):
            en = f"{name} is one kind of value in {first_id} and another in {rule_id}; choose cases with --case"
            raise GuijuError(Text(en, f"{name} 在 {first_id} 与 {rule_id} 中含义不同；请用 --case 选择工况"))
    return first


def vary(run: Run, case: CaseResult, columns: Mapping[str, Column], rows: int, values: Sequence[str] = ()) -> Batch:
    """The case with these columns in place of its own values."""
    rule = case.result.rule
    given: dict[str, Column | Entry] = {**case.result.entries, **columns}
    barred = run.reviews[rule.id].bars if run.require_review else ()
    return evaluate_batch(
        rule, given, rows, values=values, also=values, confirmed_only=run.confirmed_only, barred=barred
    )


def with_input(case: CaseResult, name: str, typed: str) -> Case:
    """Unchanged if its rule has no such input."""
    inputs = {**case.case.inputs, name: typed} if name in case.result.rule.inputs else case.case.inputs
    return replace(case.case, inputs=inputs, claimed={}, inherited=frozenset())
