"""The rows of a checked spreadsheet or case file, and one page of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from guiju.api.checking import Job, dated
from guiju.engine.cases.project import TitleBlock
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation.results import VERDICT_WORDS, VERDICTS, worst
from guiju.engine.jobs import tracing
from guiju.engine.jobs.blocks import PLACE, SEVERITY, severity
from guiju.engine.jobs.case_rows import run_table
from guiju.engine.jobs.run import Run
from guiju.engine.jobs.tally import results, summarise
from guiju.reports import wording as w
from guiju.units.messages import GuijuError, Lang, Text
from guiju.web.asking import Ask, Json
from guiju.web.shelf import fingerprint

PAGE_ROWS, MAX_ROWS = 50, 2_000_000
_NAMES = ("id", "member", "combination", "table", "rule")
_BEYOND_ALL = pl.when(pl.col("verdict") == "fail").then(float("inf"))  # a failure with no capacity to divide by
_SORTS = {
    "row": pl.col(PLACE),
    "verdict": pl.col(SEVERITY),
    "utilisation": pl.col("utilisation").fill_null(_BEYOND_ALL),
}


@dataclass(frozen=True, eq=False)
class Checked:
    job: Job
    stamp: str  # of its tables, which may lie in the workbench's folder and change there
    frame: pl.DataFrame  # the leading columns of the results, with SEVERITY and PLACE
    rules: Mapping[str, Rule]
    trace: Callable[[int, TitleBlock], Run]  # of one row; of the whole file, where rows hang together
    notes: tuple[Text, ...] = ()
    governing: pl.Series | None = None  # the place of each member's governing row

    @property
    def outdated(self) -> bool:
        return self.stamp != fingerprint(self.job.inputs)


def checked(job: Job, lang: Lang) -> Checked:
    return (_of_tables if job.project.tables else _of_cases)(job, fingerprint(job.inputs), lang)


def _of_cases(job: Job, stamp: str, lang: Lang) -> Checked:
    run = job.run()
    frame = run_table(run, lang, all_steps=False)
    verdicts = np.array([VERDICTS.index(verdict) for verdict in frame["verdict"]])
    frame = frame.with_row_index(PLACE).with_columns(
        pl.Series(SEVERITY, severity(verdicts, frame["utilisation"].to_numpy()))
    )

    def trace(index: int, title: TitleBlock) -> Run:
        if run.project.is_linked:
            return replace(run, project=dated(replace(run.project, title=title), None))
        case = run.cases[index]
        if len(run.cases) > 1:
            remark = w.say(
                lang, f"(extract: 1 of {len(run.cases):,} cases)", f"（节选：{len(run.cases):,} 个工况之一）"
            )
            title = replace(title, member=f"{title.member} {remark}".strip())
        project = dated(replace(run.project, cases=(case.case,), title=title), None)
        reviews = {rule: state for rule, state in run.reviews.items() if rule == case.case.rule}
        return replace(run, project=project, cases=(case,), audit=bool(case.claims), reviews=reviews)

    return Checked(job, stamp, frame, run.rules, trace)


def _of_tables(job: Job, stamp: str, lang: Lang) -> Checked:
    inventory = job.inventory(lang)
    blocks = list(results(inventory, steps=False, progress=_within_limit))
    summary = summarise(inventory, blocks)

    def trace(index: int, title: TitleBlock) -> Run:
        titled = replace(inventory, project=dated(replace(inventory.project, title=title), None))
        return tracing.trace(titled, tracing.cases_of(inventory, [index]).values(), summary.rows)

    governing = None if summary.members is None else summary.members[PLACE]
    return Checked(job, stamp, pl.concat(blocks), inventory.rules, trace, tuple(inventory.notes), governing)


def _within_limit(rows: int, _share: float) -> None:
    if rows > MAX_ROWS:
        raise GuijuError(
            Text(
                f"the workbench holds {MAX_ROWS:,} rows at most; use guiju check",
                f"工作台最多处理 {MAX_ROWS:,} 行，请改用 guiju check",
            )
        )


def page(found: Checked, ask: Ask) -> Json:
    """The counts are of every row, whatever is filtered out."""
    frame, lang = found.frame, ask.lang
    names = [name for name in _NAMES if name in frame.columns]
    counts = dict(frame["verdict"].value_counts().iter_rows())
    agreements = dict(frame["agreement"].value_counts().iter_rows()) if found.job.audit else {}
    kept = frame
    if only := ask.line("verdict"):
        kept = kept.filter(verdict=only)
    if (only := ask.line("agreement")) and found.job.audit:
        kept = kept.filter(agreement=only)
    if text := ask.line("find").strip().lower():
        kept = kept.filter(pl.any_horizontal(pl.col(names).str.to_lowercase().str.contains(text, literal=True)))
    if ask.flag("governing") and found.governing is not None:
        kept = kept.filter(pl.col(PLACE).is_in(found.governing.implode()))
    key = _SORTS.get(sort := ask.line("sort"), pl.col(sort if sort in names else PLACE))
    order = kept.select(pl.arg_sort_by(key, descending=ask.flag("descending"), nulls_last=True, maintain_order=True))
    pages = max(1, -(-kept.height // PAGE_ROWS))
    number = min(ask.count("page"), pages - 1)
    shown = kept[order.to_series().slice(number * PAGE_ROWS, PAGE_ROWS)]
    verdict = worst(counts)
    return {
        "outcome": {
            "verdict": verdict,
            "words": VERDICT_WORDS[verdict].say(lang),
            "unconfirmed": "unconfirmed" in frame["basis"],
            "overridden": any(step.override for rule in found.rules.values() for step in rule.steps.values()),
        },
        "counts": [(each, VERDICT_WORDS[each].say(lang), counts[each]) for each in VERDICTS[::-1] if each in counts],
        "agreements": [
            (each, said.say(lang), agreements[each]) for each, said in w.AGREEMENT_WORDS.items() if each in agreements
        ],
        "notes": [note.say(lang) for note in found.notes],
        "rules": [rule.title.say(lang) for rule in found.rules.values()],
        "names": names,
        "has_members": found.governing is not None,
        "total": frame.height,
        "matching": kept.height,
        "page": number,
        "pages": pages,
        "rows": [_row(row, found, names, lang) for row in shown.iter_rows(named=True)],
    }


def _row(row: Mapping[str, Any], found: Checked, names: list[str], lang: Lang) -> Json:
    rule = found.rules.get(row.get("rule") or next(iter(found.rules)))
    check = rule.steps.get(row["governing"]) if rule else None
    verdict, utilisation, agreement = row["verdict"], row["utilisation"], row.get("agreement")
    return {
        "row": row[PLACE],
        "names": [row[name] or "" for name in names],
        "verdict": verdict,
        "words": VERDICT_WORDS[verdict].say(lang),
        "utilisation": utilisation,
        "shown": "" if utilisation is None else w.utilisation_text(utilisation, verdict),
        "unconfirmed": row["basis"] == "unconfirmed",
        "check": w.full_label(check, rule, lang) if rule and check else "",
        "message": row["message"] or "",
        "agreement": agreement and (agreement, w.AGREEMENT_WORDS[agreement].say(lang), row["first_difference"] or ""),
    }
