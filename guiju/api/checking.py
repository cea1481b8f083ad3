"""Checking and auditing from Python."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guiju.engine import reviews as model
from guiju.engine.cases.project import Project
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation import verdicts
from guiju.engine.evaluation.results import Result
from guiju.engine.jobs.run import Run, run_project
from guiju.engine.language.diagnostics import Diagnostic
from guiju.engine.reviews import Review, ReviewState
from guiju.engine.rulebook import Rulebook, StrPath, builtin_folder
from guiju.units.messages import Lang

if TYPE_CHECKING:
    from guiju.engine.cases.links import Model
    from guiju.engine.jobs.inventory import Inventory
    from guiju.engine.linking.analysed import Structure

REVIEW_FILE = "guiju-reviews.yaml"
Paths = StrPath | Iterable[StrPath]
Names = str | Iterable[str]


def as_names(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def as_paths(paths: Paths) -> list[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else list(paths)


@cache
def _builtin() -> Rulebook:
    return Rulebook()


def open_rulebook(rules: Paths = ()) -> Rulebook:
    """The built-in rules with those of the given files and folders, which are read afresh each time."""
    paths = as_paths(rules)
    return Rulebook(paths) if paths else _builtin()


def open_for_authoring(paths: Paths = (), rules: Paths = ()) -> Rulebook:
    """The files being worked on, which may be copies of built-in ones; with none, the built-in files."""
    return Rulebook([*(as_paths(paths) or [builtin_folder()]), *as_paths(rules)], shadow=True)


def evaluate(rule: str, inputs: Mapping[str, object], *, rules: Paths = (), confirmed_only: bool = False) -> Result:
    """One case. An input is text such as "150 kN", a Pint quantity, a pure number, a bool or a list."""
    return verdicts.evaluate(open_rulebook(rules).rule(rule), inputs, confirmed_only=confirmed_only)


def analyser(model: Model) -> Structure:
    """For `run_project`. SciPy is slow to import, so it waits until a file has an analysis."""
    from guiju.inputs.analyser import analyse_model

    return analyse_model(model)


def dated(project: Project, date: str | None) -> Project:
    """With the date asked for, or else the file's, or else today's."""
    date = date or project.title.date or datetime.date.today().isoformat()
    return replace(project, title=replace(project.title, date=date))


def open_project(cases: StrPath, rule: str | None, sheet: Names = ()) -> Project:
    """As its file describes it: a spreadsheet's rows are not read yet."""
    from guiju.inputs.casefile import read_cases

    return read_cases(Path(cases), rule, as_names(sheet))


def read_project(cases: StrPath, rule: str | None, rulebook: Rulebook | None = None) -> Project:
    """With the rows of any tables as its cases. `rulebook` tells what their headings mean."""
    project = open_project(cases, rule)
    if not project.tables:
        return project
    from guiju.engine.jobs.inventory import open_inventory
    from guiju.engine.jobs.tracing import as_project

    return as_project(open_inventory(project, rulebook or open_rulebook(project.rule_paths)))


def review_file(cases: StrPath, reviews: StrPath | None) -> Path | None:
    """The file named, or else the one beside the cases or in this folder."""
    usual = (folder / REVIEW_FILE for folder in (Path(cases).parent, Path()))
    return Path(reviews) if reviews else next((path for path in usual if path.is_file()), None)


def find_reviews(cases: StrPath, reviews: StrPath | None) -> list[Review] | None:
    """None if there is no review file."""
    if (path := review_file(cases, reviews)) is None:
        return None
    from guiju.inputs.review_file import read_reviews

    return read_reviews(path)


def review_states(
    rules: Iterable[Rule], cases: StrPath, reviews: StrPath | None, required: bool
) -> dict[str, ReviewState]:
    """By rule id. Where a review is required, a state's `bars` say why there can be no verdict."""
    return model.review_states(rules, find_reviews(cases, reviews), required)


@dataclass(frozen=True, eq=False)
class Job:
    """A file that is ready to be checked, and how."""

    project: Project
    rulebook: Rulebook
    audit: bool
    confirmed_only: bool
    reviews: Sequence[Review] | None
    require_review: bool
    inputs: tuple[Path, ...]  # the files that it reads, which no output may replace

    def run(self, inventory: Inventory | None = None) -> Run:
        """Every case, with its trace. `inventory` is its own, if that is open already."""
        project = self.project
        if project.tables:
            from guiju.engine.jobs.tracing import as_project

            project = as_project(inventory or self.inventory("en"))
        return run_project(
            project,
            self.rulebook,
            audit=self.audit,
            confirmed_only=self.confirmed_only,
            reviews=self.reviews,
            require_review=self.require_review,
            analyser=analyser,
        )

    def inventory(self, lang: Lang) -> Inventory:
        from guiju.engine.jobs.inventory import open_inventory

        return open_inventory(
            self.project,
            self.rulebook,
            audit=self.audit,
            confirmed_only=self.confirmed_only,
            reviews=self.reviews,
            require_review=self.require_review,
            lang=lang,
        )


def open_job(
    cases: StrPath,
    *,
    rules: Paths = (),
    rule: str | None = None,
    sheet: Names = (),
    confirmed_only: bool = False,
    date: str | None = None,
    audit: bool = False,
    reviews: StrPath | None = None,
    require_review: bool = False,
) -> Job:
    project = dated(open_project(cases, rule, sheet), date)
    paths = [*project.rule_paths, *as_paths(rules)]
    inputs = (Path(cases), *project.table_paths, *map(Path, paths), *filter(None, [review_file(cases, reviews)]))
    found = find_reviews(cases, reviews)
    return Job(project, open_rulebook(paths), audit, confirmed_only, found, require_review, inputs)


def run_file(cases: StrPath, **options: Any) -> Run:
    """The options are those of `open_job`."""
    return open_job(cases, **options).run()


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
    return run_file(
        cases,
        rules=rules,
        rule=rule,
        sheet=sheet,
        confirmed_only=confirmed_only,
        date=date,
        audit=False,
        reviews=reviews,
        require_review=require_review,
    )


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
    return run_file(
        cases,
        rules=rules,
        rule=rule,
        sheet=sheet,
        confirmed_only=confirmed_only,
        date=date,
        audit=True,
        reviews=reviews,
        require_review=require_review,
    )


def lint(paths: Paths = (), *, rules: Paths = ()) -> tuple[Diagnostic, ...]:
    """Every fault in the given rule files and folders; with none, in the built-in rulebook."""
    return open_for_authoring(paths, rules).lint()


def list_rules(*, rules: Paths = ()) -> list[dict[str, str]]:
    """The id, title, document, clause and basis of every rule."""
    rulebook = open_rulebook(rules)
    return [
        {
            "id": rule_id,
            "title": head.label.en,
            "title_zh": head.label.say("zh"),
            "document": head.citation.document,
            "clause": head.citation.clause,
            "basis": head.basis.kind,
        }
        for rule_id in rulebook.ids()
        if (head := rulebook.head(rule_id)).label and head.citation and head.basis
    ]
