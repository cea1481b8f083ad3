"""A traced run as a table of results, with the columns that a spreadsheet's results have."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from guiju.engine.checking.model import Step
from guiju.engine.evaluation.results import Value
from guiju.engine.jobs import result_columns as columns
from guiju.engine.jobs.run import CaseResult, Run
from guiju.reports.grids.sinks import SINKS
from guiju.units.messages import Lang


def run_table(run: Run, lang: Lang, all_steps: bool) -> pl.DataFrame:
    members = any(case.case.member for case in run.cases)
    schema = columns.leading(
        members=members, combinations=False, rules=len(run.rules) > 1, tables=False, audit=run.audit
    )
    differing = (claim.name for case in run.cases for claim in case.claims if claim.difference is not None)
    schema |= dict.fromkeys(map(columns.difference_column, differing), pl.Float64)
    shown = {}
    for rule in run.rules.values():
        given = {name for case in run.cases if case.result.rule is rule for name in case.result.entries}
        shown[rule.id] = columns.shown_steps(rule, given, used=all_steps)
        columns.add_rule(schema, rule, shown[rule.id])
    rows = [_row(case, shown[case.result.rule.id], lang) for case in run.cases]
    cells = {name: [row.get(name) for row in rows] for name in schema}
    frame = pl.DataFrame([pl.Series(name, cells[name], kind, strict=False) for name, kind in schema.items()])
    return frame.with_columns(
        **{each.name: columns.numbers(each.to_numpy()) for each in frame.select(pl.col(pl.Float64))}
    )


def write_run_table(run: Run, path: Path, ending: str, lang: Lang, all_steps: bool) -> None:
    with SINKS[ending](path) as add:
        add(run_table(run, lang, all_steps))


def _row(outcome: CaseResult, steps: list[Step], lang: Lang) -> dict[str, Any]:
    case, result = outcome.case, outcome.result
    said = [message.text for message in result.messages] + [c.problem for c in outcome.claims if c.problem]
    row: dict[str, Any] = {
        "id": case.id,
        "verdict": result.verdict,
        "utilisation": result.utilisation,
        "message": " | ".join(dict.fromkeys(text.say(lang) for text in said)) or None,
        "agreement": outcome.agreement,
        "first_difference": outcome.first_difference and outcome.first_difference.name,
        "rule": result.rule.id,
        "member": case.member or None,
        "governing": result.governing and result.governing.name,
        "basis": result.basis,
    }
    for claim in outcome.claims:
        if claim.difference is not None:
            row[columns.difference_column(claim.name)] = round(100 * claim.difference, 6)
    for step in steps:
        found = result.traces.get(step.name) or result.entries.get(step.name)
        row[columns.step_column(step)] = _cell(step, found.value if found else None)
    checks = {check.name: check for check in result.checks}
    for name, verdict, utilisation in columns.check_columns(result.rule):
        if name in checks:
            row |= {verdict: checks[name].verdict, utilisation: checks[name].utilisation}
    return row


def _cell(step: Step, value: Value | None) -> float | str | None:
    if value is None or isinstance(value, str | bool):
        return ("no", "yes")[value] if isinstance(value, bool) else value
    numbers = np.asarray(value.magnitude) / step.unit.scale
    return "; ".join(f"{each:.{columns.FIGURES}g}" for each in numbers) if numbers.ndim else float(numbers)
