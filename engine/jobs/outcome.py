"""A job carried out: its cases expanded, evaluated and reduced, for any writer to draw on.

Cases that are listed, or that hang together by links, are traced at once. The other rows of tables stream through the
batch evaluator whenever results are asked for, and any of them can be traced too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guiju.engine.cases.links import links_in
from guiju.engine.cases.project import Case, Project
from guiju.engine.checking.model import Rule
from guiju.engine.jobs.dependence import by_result, narrowed
from guiju.engine.jobs.job import Job
from guiju.engine.jobs.run import Run
from guiju.engine.jobs.tracing import trace_cases
from guiju.engine.rulebook import Rulebook
from guiju.units.messages import GuijuError, Text

if TYPE_CHECKING:
    from guiju.engine.cases.rows import Table
    from guiju.engine.jobs.streaming import Stream
    from guiju.engine.jobs.tally import Tally

RECORDED_ROWS = 2_000  # up to here every row of a table is traced too, for a report and a record like a case file's
MAX_TRACED_ROWS = 20_000  # as many as a case file may hold
_TOO_MANY = Text(
    f"at most {MAX_TRACED_ROWS:,} rows can be worked in full; name some, or use check_table or a table of results",
    f"最多只能给出 {MAX_TRACED_ROWS:,} 行的详细计算；请指定其中若干行，或改用 check_table 或结果表",
)
_NO_CLAIMS = Text(
    "no case has `claimed` values, and no column is headed claimed NAME [unit], so there is nothing to audit",
    "各工况均无 claimed 值，也没有表头为 claimed 名称 [单位] 的列，无可复核的内容",
)


@dataclass(frozen=True, eq=False)
class Outcome:
    """Results are numbered from 0: those of `listed`, then the rows of `streamed`."""

    job: Job = field(repr=False)
    listed: Run
    streamed: tuple[Table, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, run: Run) -> Outcome:
        files = (Path(run.project.source), *run.project.table_paths, *run.project.rule_paths)
        return cls(Job(run.project, Rulebook(builtin=False), run.options, files=files), run)

    def shown(self, **options: Any) -> Outcome:
        """With other values for options that change no verdict."""
        changed = replace(self.job.options, **options)
        job = replace(self.job, options=changed)
        return (
            self if changed == self.job.options else Outcome(job, replace(self.listed, options=changed), self.streamed)
        )

    @cached_property
    def stream(self) -> Stream:
        """All the results as rows. It needs Polars, which a case file does not."""
        from guiju.engine.jobs.streaming import Stream

        return Stream(self.job, self.listed, self.streamed)

    @property
    def overall(self) -> Run | Tally:
        """Either has the `verdict`, `agreement` and `exit_status` of the whole job."""
        return self.stream.tally if self.streamed else self.listed

    @property
    def count(self) -> int:
        return self.stream.tally.rows if self.streamed else len(self.listed.cases)

    @property
    def is_long(self) -> bool:
        return bool(self.streamed) and self.count > RECORDED_ROWS

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return self.listed.rules | {name: r.rule for table in self.streamed for name, r in table.readings.items()}

    @cached_property
    def run(self) -> Run:
        """Every case and row, traced."""
        return trace_cases(with_rows(self.job, self.streamed, len(self.listed.cases))) if self.streamed else self.listed

    def extract(self, places: Collection[int], ids: Collection[str] = ()) -> tuple[Run, dict[int, str]]:
        """These results, with those that they take values from; and their ids, by place.

        Where that is not all, the title block says so, in every report and record.
        """
        job, listed = self.job, self.listed.cases
        written = [each.written for each in listed]
        own = {at: each.case.id for at, each in enumerate(listed) if at in places or each.case.id in ids}
        own |= {at: listed[at].case.id for at, case in enumerate(written) if case.id in ids}
        rows = _row_cases(job, self.streamed, len(listed), [place for place in places if place >= len(listed)], ids)
        named = own | {place: case.id for place, case in rows.items()}
        for name in set(ids) - {*named.values(), *(written[at].id for at in own)}:
            raise GuijuError(Text(f"there is no case {name}", f"没有工况 {name}"))
        whole = replace(job.project, cases=(*job.project.cases, *rows.values()))
        project = narrowed(whole, [*(written[at] for at in own), *rows.values()])
        options = replace(job.options, audit=job.options.audit and any(case.claimed for case in project.cases))
        run = trace_cases(replace(job, project=project, options=options))
        if len(run.cases) < self.count:
            remark = Text(
                f"(extract: {len(run.cases):,} of {self.count:,} {'rows' if job.tables else 'cases'})",
                f"（节选：{self.count:,} {'行' if job.tables else '个工况'}中的 {len(run.cases):,} "
                f"{'行' if job.tables else '个'}）",
            )
            title = replace(project.title, member=f"{project.title.member} {remark.say(options.lang)}".strip())
            run = replace(run, project=replace(project, title=title))
        return run, named


def carry_out(job: Job) -> Outcome:
    claims = (reading.claims for table in job.tables for reading in table.readings.values())
    if job.options.audit and not (any(case.claimed for case in job.project.cases) or any(claims)):
        raise _about(job.project, _NO_CLAIMS)
    job, streamed = expanded(job)
    return Outcome(job, trace_cases(job), streamed)


def expanded(job: Job) -> tuple[Job, tuple[Table, ...]]:
    """With the rows that hang together among its cases, as are the tables before any that may link to their rows."""
    count, cases = 0, by_result(job.project)
    for at, table in enumerate(job.tables):
        shared = (link for reading in table.readings.values() for link in links_in(reading.constants).values())
        if _hangs_together(table):
            count = at + 1
        elif not all(link.source(cases) for link in shared) and _can_be_traced(job.tables[:at]):
            count = at
    return with_rows(job, job.tables[:count], len(job.project.cases), linked=True), job.tables[count:]


def _can_be_traced(tables: Iterable[Table]) -> bool:
    counts = accumulate(rows for table in tables for _, rows in table.blocks(0, None))
    return all(count <= MAX_TRACED_ROWS for count in counts)


def _hangs_together(table: Table) -> bool:
    """In a table too long to be traced, a cell that looks like a link is only a bad cell."""
    if table.forces:
        return True
    linked, count = False, 0
    for block, rows in table.blocks(0, None):
        if (count := count + rows) > MAX_TRACED_ROWS:
            return False
        linked = linked or any(each.any() for group in block.groups for each in group.links().values())
    return linked


def with_rows(job: Job, tables: Iterable[Table], before: int, *, linked: bool = False) -> Job:
    """With every row of these tables among its cases."""
    rows = _row_cases(job, tables, before, None, (), linked=linked)
    return replace(job, project=replace(job.project, cases=(*job.project.cases, *rows.values()))) if rows else job


def _row_cases(
    job: Job,
    tables: Iterable[Table],
    before: int,
    places: Collection[int] | None,
    ids: Collection[str],
    *,
    linked: bool = False,
) -> dict[int, Case]:
    """By place: the rows at these places and those with these ids; all, if `places` is None."""
    found = dict(_rows(job, tables, before, places, ids, linked))
    taken = {case.id for case in job.project.cases}
    # A link must not pick one of two rows that share an id.
    repeated = {name for name, count in Counter(case.id for case in found.values()).items() if linked and count > 1}
    for place, case in found.items():
        while case.id in taken or case.id in repeated:
            case = found[place] = replace(case, id=f"{case.id} #{place + 1}")
        taken.add(case.id)
    return found


def _rows(
    job: Job, tables: Iterable[Table], before: int, places: Collection[int] | None, ids: Collection[str], linked: bool
) -> Iterator[tuple[int, Case]]:
    count = 0
    for table in tables if places is None or places or ids else ():
        from guiju.engine.cases.rows import among

        for block, rows in table.blocks(before, None if places is None else among(places, ids)):
            before += rows
            if (count := count + len(block)) > MAX_TRACED_ROWS:
                raise _about(job.project, _TOO_MANY)
            yield from table.cases(block, job.options.lang, linked=linked).items()
            if places and not ids and before > max(places):
                return


def _about(project: Project, problem: Text) -> GuijuError:
    return GuijuError(Text(f"{project.source}: ", f"{project.source}：") + problem)
