"""Whole spreadsheets from Python: CSV, TSV, xlsx, xls and Parquet, and case files that list `tables`.

    table = guiju.check_table("members.xlsx", rule="gb50003.compression")  # audit=True compares claimed columns
    table.verdict, table.rows, table.counts, table.exit_status
    table.notes                      # how the file was read: doubted headings, defaults in force, sheets not read
    table.frame()                    # a Polars frame: id, verdict, utilisation, message, ..., `name [unit]`
    table.members()                  # each member's governing combination; None if no column names members
    table.trace(0, "C12")            # a Run of these rows with their full traces, by place in frame() or by id
    table.write(["results.xlsx", "report.pdf"])

    guiju.check_table("big.csv", rule=..., outputs="results.csv", progress=lambda rows, share: ...)  # in one pass
    guiju.write_template("gb50003.compression", "members.xlsx", lang="zh")

Only a summary is held in memory. `frame`, `trace` and `write` read the files again, so these must stay where they are;
one that has changed is refused. `lang` is that of messages and reports. An error raised by `progress` stops the run,
and leaves no output behind.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from guiju.api.checking import Job, Names, Paths, as_names, as_paths, open_job, open_rulebook
from guiju.engine.evaluation.claims import Agreement
from guiju.engine.evaluation.results import Verdict
from guiju.engine.jobs import tracing
from guiju.engine.jobs.blocks import PLACE, SEVERITY
from guiju.engine.jobs.inventory import Inventory
from guiju.engine.jobs.run import Run
from guiju.engine.jobs.tally import Progress, Summary, member_table, results, summarise
from guiju.engine.records.recording import record_bytes, to_record
from guiju.engine.rulebook import StrPath
from guiju.engine.saving import drafting
from guiju.reports.document import Document
from guiju.reports.grids.sinks import SINKS, Sink
from guiju.reports.output import DOCUMENT_ENDINGS, RUN_ENDINGS, ending_of, render_document, run_as_text
from guiju.units.messages import GuijuError, Lang, Text

ENDINGS = tuple(dict.fromkeys((*RUN_ENDINGS, *SINKS)))
RECORDED_ROWS = 2_000  # up to here every row is traced too, for a report and record like a case file's
_PRINTED_ROWS, _PRINTED_WORST, _MOST_SHEETS = 40, 10, 20


@dataclass(frozen=True, eq=False)
class CheckedTable:
    """Every row has been checked. See the module's docstring."""

    _inventory: Inventory = field(repr=False)
    _summary: Summary
    _inputs: tuple[Path, ...] = field(repr=False)

    @property
    def rows(self) -> int:
        return self._summary.rows

    @property
    def verdict(self) -> Verdict:
        return self._summary.verdict

    @property
    def agreement(self) -> Agreement | None:
        """None unless it is an audit."""
        return self._summary.agreement if self._inventory.audit else None

    @property
    def counts(self) -> Mapping[Verdict, int]:
        return self._summary.verdicts

    @property
    def exit_status(self) -> int:
        return self._summary.exit_status

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(note.say(self._inventory.lang) for note in self._inventory.notes)

    def frame(self, *, governing: bool = False) -> pl.DataFrame:
        """Every row's results, in input order; with `governing`, only each member's governing row."""
        return pl.concat(self._blocks(governing, None), rechunk=True)

    def members(self) -> pl.DataFrame | None:
        return member_table(self._summary)

    def trace(self, *rows: int | str) -> Run:
        """By place, from 0, or by id; with none, every row."""
        if not rows:
            return self._whole
        ids, indices = [row for row in rows if isinstance(row, str)], [int(r) for r in rows if not isinstance(r, str)]
        for index in (index for index in indices if not 0 <= index < self.rows):
            last = self.rows - 1
            raise GuijuError(
                Text(f"there is no row {index}: they are 0 to {last}", f"没有第 {index} 行（0 至 {last}）")
            )
        return tracing.trace(self._inventory, tracing.cases_of(self._inventory, indices, ids).values(), self.rows)

    def write(self, paths: Paths, *, cases: Names = (), governing: bool = False) -> None:
        """Each ending picks its format. `cases` names the rows that get a full sheet in a report, or "all"."""
        with ExitStack() as stack:
            self._write(_begin(stack, paths, self._inputs), as_names(cases), governing, None)

    @cached_property
    def _whole(self) -> Run:
        return tracing.trace(self._inventory, tracing.cases_of(self._inventory, None).values(), self.rows)

    def _blocks(self, governing: bool, progress: Progress | None) -> Iterator[pl.DataFrame]:
        members = self._summary.members if governing else None
        _refuse_no_members(self._inventory, governing)
        for block in results(self._inventory, steps=True, progress=progress):
            kept = block if members is None else block.filter(block[PLACE].is_in(members[PLACE].implode()))
            yield kept.drop(SEVERITY, PLACE)

    def _document(self, cases: Sequence[str]) -> Document:
        from guiju.reports.sheets.calculation import run_document
        from guiju.reports.sheets.row_summary import long_document, table_section

        inventory, summary = self._inventory, self._summary
        if self.rows <= RECORDED_ROWS:
            section = table_section(inventory, summary, self._whole)
            return run_document(self._whole, lang=inventory.lang, sheets=cases, sections=[section])
        worst = summary.worst.head(1)[PLACE], summary.disputed[PLACE], summary.worst.filter(verdict="fail")[PLACE]
        usual = [] if cases else list(dict.fromkeys(index for each in worst for index in each))[:_MOST_SHEETS]
        found = tracing.cases_of(inventory, None if "all" in cases else usual, [] if "all" in cases else cases)
        return long_document(inventory, summary, tracing.trace(inventory, found.values(), self.rows), list(found))

    def _json(self, progress: Progress | None) -> Iterator[bytes]:
        from guiju.engine.records.long_record import json_pieces

        if self.rows <= RECORDED_ROWS:
            return iter([record_bytes(to_record(self._whole))])
        return map(str.encode, json_pieces(self._inventory, self._summary, self._blocks(False, progress)))

    def _text(self, cases: Sequence[str], full: bool) -> str:
        """The summary; with `cases` or `full`, the calculation too."""
        from guiju.reports.sheets.row_summary import long_summary, table_section
        from guiju.reports.writers.text import blocks_as_text, to_text

        inventory, summary = self._inventory, self._summary
        if cases or full:
            return to_text(self._document(cases or ("all",) * (self.rows <= RECORDED_ROWS)))
        if self.rows > _PRINTED_ROWS:
            return blocks_as_text(long_summary(inventory, summary, _PRINTED_WORST, {}))
        about = blocks_as_text(table_section(inventory, summary, self._whole, _PRINTED_ROWS).blocks)
        return f"{run_as_text(self._whole, lang=inventory.lang)}\n\n{about}"

    def _write(
        self, files: Mapping[Path, Path], cases: Sequence[str], governing: bool, progress: Progress | None
    ) -> None:
        """`files` holds, for each output, the temporary file that is to take its place."""
        endings = {path: ending_of(path, ENDINGS) for path in files}
        if books := [path for path in files if endings[path] == ".xlsx"]:
            from guiju.reports.grids.results_book import refuse_too_long

            members = self._summary.members if governing else None
            refuse_too_long(books[0], self.rows if members is None else members.height, len(self._inventory.schema))
        wanted = cases or any(ending in DOCUMENT_ENDINGS for ending in endings.values())
        document = self._document(cases) if wanted else None
        for path, ending in endings.items():
            if ending in SINKS:
                with SINKS[ending](files[path]) as add:
                    for block in self._blocks(governing, progress):
                        add(block)
            elif ending == ".xlsx":
                self._write_book(files[path], self._blocks(governing, progress))
            elif ending == ".json":
                with files[path].open("wb") as file:
                    file.writelines(self._json(progress))
            elif document:
                files[path].write_bytes(render_document(document, ending))

    def _write_book(self, path: Path, blocks: Iterable[pl.DataFrame]) -> None:
        from guiju.reports.grids.results_book import write_results_book
        from guiju.reports.sheets.row_summary import summary_lines

        write_results_book(path, self._inventory, blocks, self.members(), summary_lines(self._inventory, self._summary))


def _begin(stack: ExitStack, paths: Paths, inputs: Sequence[Path]) -> dict[Path, Path]:
    """No output takes its place until all are written."""
    outputs = list(dict.fromkeys(map(Path, as_paths(paths))))
    for path in outputs:
        ending_of(path, ENDINGS)
    return stack.enter_context(drafting(outputs, inputs))


def _refuse_no_members(inventory: Inventory, governing: bool) -> None:
    if governing and "member" not in inventory.leading:
        raise GuijuError(
            Text(
                "governing rows need a column headed member, or members crossed with loads",
                "输出控制组合需要表头为“构件”（member）的一列，或由构件表与荷载表组合",
            )
        )


def check_job(
    job: Job,
    outputs: Paths,
    *,
    lang: Lang,
    cases: Sequence[str] = (),
    governing: bool = False,
    all_steps: bool = False,
    progress: Progress | None = None,
) -> CheckedTable:
    """CSV and Parquet are written as the rows are checked; the rest need the summary first."""
    with ExitStack() as stack:
        files = _begin(stack, outputs, job.inputs)
        inventory = replace(job.inventory(lang), all_steps=all_steps)
        _refuse_no_members(inventory, governing)
        streamed = [path for path in files if ending_of(path, ENDINGS) in SINKS and not governing]
        with ExitStack() as streams:
            sinks = [streams.enter_context(SINKS[ending_of(path, ENDINGS)](files.pop(path))) for path in streamed]
            summary = summarise(inventory, _copied(results(inventory, steps=bool(sinks), progress=progress), sinks))
        table = CheckedTable(inventory, summary, job.inputs)
        table._write(files, cases, governing, progress)
    return table


def _copied(blocks: Iterable[pl.DataFrame], sinks: Sequence[Sink]) -> Iterator[pl.DataFrame]:
    for block in blocks:
        for add in sinks:
            add(block.drop(SEVERITY, PLACE))
        yield block


def check_table(
    path: StrPath,
    *,
    rule: str | None = None,
    rules: Paths = (),
    sheet: Names = (),
    audit: bool = False,
    outputs: Paths = (),
    all_steps: bool = False,
    lang: Lang = "en",
    confirmed_only: bool = False,
    date: str | None = None,
    reviews: StrPath | None = None,
    require_review: bool = False,
    progress: Progress | None = None,
) -> CheckedTable:
    """Every row of a spreadsheet, or of a case file's tables, however many there are.

    With `all_steps`, the steps of the rules that the rule uses have columns too.
    """
    job = open_job(
        path,
        rules=rules,
        rule=rule,
        sheet=sheet,
        audit=audit,
        confirmed_only=confirmed_only,
        date=date,
        reviews=reviews,
        require_review=require_review,
    )
    if not job.project.tables:
        raise GuijuError(
            Text(f"{path} lists cases, not tables; use check", f"{path} 列出的是算例而非表格，请使用 check")
        )
    return check_job(job, outputs, lang=lang, all_steps=all_steps, progress=progress)


def write_template(rule: str, path: StrPath, *, rules: Paths = (), lang: Lang = "en", overwrite: bool = False) -> None:
    """A workbook to fill in. A file of that name may have been filled in already, so it is kept unless `overwrite`."""
    from guiju.reports.grids.template_book import write_template_book

    ending_of(path, (".xlsx",))
    found = open_rulebook(rules).rule(rule)
    if not found.inputs:
        raise GuijuError(Text(f"{rule} has no inputs to fill in", f"{rule} 没有需要填写的输入"))
    if Path(path).is_file() and not overwrite:
        raise GuijuError(
            Text(
                f"{path} exists, and may have been filled in; choose another name, or use --overwrite",
                f"{path} 已存在，其中可能已填有数据；请另取文件名，或使用 --overwrite",
            )
        )
    with drafting([path]) as drafts:
        write_template_book(drafts[path], found, lang)
