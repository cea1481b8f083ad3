"""Checking and auditing from Python.

A public function spells out its keywords, for the sake of `help` and of editors, and hands them all to `open_job`.
"""

from __future__ import annotations

from collections.abc import Mapping

from guiju.api.opening import Names, Paths, open_job, open_rulebook
from guiju.engine.evaluation import verdicts
from guiju.engine.evaluation.results import Result
from guiju.engine.jobs.outcome import carry_out
from guiju.engine.jobs.run import Run
from guiju.engine.rulebook import StrPath


def evaluate(rule: str, inputs: Mapping[str, object], *, rules: Paths = (), confirmed_only: bool = False) -> Result:
    """One case. An input is text such as "150 kN", a Pint quantity, a pure number, a bool or a list."""
    return verdicts.evaluate(open_rulebook(rules).rule(rule), inputs, confirmed_only=confirmed_only)


def check(
    cases: StrPath,
    *,
    rules: Paths = (),
    rule: str | None = None,
    sheet: Names = (),
    confirmed_only: bool = False,
    date: str | None = None,
    reviews: StrPath | None = None,
    require_review: bool = False,
) -> Run:
    """Every case of a case file or a spreadsheet, with its trace. For a long table, use `check_table`."""
    return carry_out(open_job(**locals())).run


def audit(
    cases: StrPath,
    *,
    rules: Paths = (),
    rule: str | None = None,
    sheet: Names = (),
    confirmed_only: bool = False,
    date: str | None = None,
    reviews: StrPath | None = None,
    require_review: bool = False,
) -> Run:
    """As `check`, with each case's claimed values set beside the recomputed ones."""
    return carry_out(open_job(**locals(), audit=True)).run
