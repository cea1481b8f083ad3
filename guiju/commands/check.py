"""`guiju check`, and what `guiju audit` shares with it."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import click

from guiju.api.checking import Job, open_job
from guiju.api.reporting import run_endings, write_report
from guiju.commands import options
from guiju.commands.stopping import stopping_cleanly
from guiju.engine.records.recording import record_bytes, to_record
from guiju.engine.saving import check_outputs
from guiju.units.messages import GuijuError, Lang, Text

_QUIET_SECONDS, _TERMINAL_SECONDS, _LOG_SECONDS = 1.0, 0.2, 10.0


class _Wanted(NamedTuple):
    """The options that say what is to be printed and written."""

    output_format: str
    lang: Lang
    outputs: Sequence[Path]
    full: bool
    worked: Sequence[str]
    governing: bool
    all_steps: bool

    @property
    def printed(self) -> Sequence[str]:
        """The sheets that were asked for go to the report, if there is one."""
        return self.worked if self.full or not self.outputs else ()


def checking_command(name: str, about: str) -> click.Command:
    @click.command(name, help=about)
    @click.argument("cases", type=options.PATH)
    @options.rules
    @options.rule
    @options.sheet
    @options.output_format
    @options.lang
    @options.outputs
    @click.option("--full", is_flag=True, help="Print the whole calculation, not only the summary.")
    @click.option(
        "--case", "worked", multiple=True, metavar="ID", help="Give this case its full sheet; `all` for every case."
    )
    @click.option("--governing", is_flag=True, help="Write only each member's governing row to a table of results.")
    @click.option("--all-steps", is_flag=True, help="In a table of results, give the steps of used rules columns too.")
    @options.confirmed_only
    @options.reviews
    @options.require_review
    @click.option("--date", help="The date in reports and the record. By default the file's, or else today's.")
    def command(cases: Path, **given: Any) -> int:
        wanted = _Wanted(**{key: given.pop(key) for key in _Wanted._fields})
        job = open_job(cases, audit=name == "audit", **given)
        with stopping_cleanly():
            return _check_tables(job, wanted) if job.project.tables else _check_cases(job, wanted)

    return command


def _check_cases(job: Job, wanted: _Wanted) -> int:
    from guiju.reports.output import run_as_text

    if wanted.governing:
        raise GuijuError(Text("--governing is for spreadsheets", "--governing 仅用于表格"))
    check_outputs(run_endings(wanted.outputs), job.inputs)
    run, lang = job.run(), wanted.lang
    write_report(run, wanted.outputs, lang=lang, cases=wanted.worked, all_steps=wanted.all_steps)
    if wanted.output_format == "json":
        click.echo(record_bytes(to_record(run)), nl=False)
    else:
        click.echo(run_as_text(run, lang=lang, full=wanted.full, sheets=wanted.printed))
    return run.exit_status


def _check_tables(job: Job, wanted: _Wanted) -> int:
    from guiju.api.spreadsheets import check_job

    with _progress(wanted.lang) as progress:
        table = check_job(
            job,
            wanted.outputs,
            lang=wanted.lang,
            cases=wanted.worked,
            governing=wanted.governing,
            all_steps=wanted.all_steps,
            progress=progress,
        )
    if wanted.output_format == "text":
        click.echo(table._text(wanted.printed, wanted.full))
        return table.exit_status
    for piece in table._json(None):
        click.echo(piece, nl=False)
    return table.exit_status


@contextmanager
def _progress(lang: Lang) -> Iterator[Callable[[int, float], None]]:
    """One line that is rewritten in a terminal, and a line now and then in a log. A short run shows nothing."""
    terminal, shown = sys.stderr.isatty(), False
    due = time.monotonic() + (_QUIET_SECONDS if terminal else _LOG_SECONDS)

    def show(rows: int, share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + (_TERMINAL_SECONDS if terminal else _LOG_SECONDS), True
            line = Text(f"{share:4.0%}  {rows:,} rows", f"{share:4.0%}  {rows:,} 行").say(lang)
            click.echo(f"\r{line:30}" if terminal else line, nl=not terminal, err=True)

    try:
        yield show
    finally:
        if shown and terminal:
            click.echo(f"\r{'':32}\r", nl=False, err=True)


command = checking_command("check", "Check the cases of a YAML, JSON or spreadsheet file.")
