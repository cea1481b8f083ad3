"""Proving, formatting, comparing and reviewing rules from Python."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from guiju.api.opening import (
    REVIEW_FILE,
    Paths,
    as_names,
    as_paths,
    job_of,
    open_for_authoring,
    open_rulebook,
    read_project,
)
from guiju.engine.authoring.diff import Difference, compare_rulebooks, moved_cases
from guiju.engine.authoring.formatting import format_source
from guiju.engine.authoring.proving import Proof, prove_all
from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.jobs.outcome import with_rows
from guiju.engine.jobs.tracing import trace_cases
from guiju.engine.language.diagnostics import Diagnostic, RuleError
from guiju.engine.options import Options
from guiju.engine.reviews import Review, ReviewState, review_state
from guiju.engine.rulebook import StrPath, read_source, rule_files
from guiju.engine.saving import write_files
from guiju.inputs.review_file import add_reviews, read_reviews


def prove(paths: Paths = (), *, rules: Paths = (), mutate: bool = False, jobs: int = 1) -> list[Proof]:
    """What `guiju test` finds, rule by rule. `rules` are there to be used, and are not themselves tested."""
    rulebook = open_for_authoring(paths, rules)
    tested = {str(file) for file in rule_files(as_paths(paths), paired=True)}
    aside = {str(file) for file in rule_files(as_paths(rules), paired=True)} - tested
    return prove_all(rulebook, rulebook.written_ids(aside), mutate=mutate, jobs=jobs)


def format_rules(paths: Paths, *, write: bool = True) -> list[Path]:
    """Gives rule files one layout, and returns those that needed it. Nothing is written unless all of them parse."""
    changed = {}
    faults: list[Diagnostic] = []
    for file in rule_files(as_paths(paths)):
        source = read_source(file)
        try:
            if (text := format_source(source)) != source.text:
                changed[file] = text
        except RuleError as error:
            faults += error.diagnostics
    if faults:
        raise RuleError(faults)
    if write:
        write_files({file: text.encode() for file, text in changed.items()})
    return list(changed)


def diff(
    old: StrPath, new: StrPath, *, cases: StrPath | None = None, rule: str | None = None, rules: Paths = ()
) -> Difference:
    """What changed in meaning from one rule file or folder to another, and which cases that moves."""
    project = read_project(cases, rule) if cases else None
    files = {file.resolve() for file in rule_files([old, new], paired=True)}
    # The case file may name either side as its rules.
    shared = [
        file
        for file in rule_files([*as_paths(rules), *(project.rule_paths if project else ())])
        if file.resolve() not in files
    ]
    books = [open_for_authoring(side, shared) for side in (old, new)]
    difference = compare_rulebooks(*books)
    if project is None:
        return difference
    # Both sides read a table as the new rules do, so that they have the same cases.
    job = job_of(project, books[1], Options())
    listed = with_rows(job, job.tables, len(project.cases), linked=True)
    return replace(difference, moved=moved_cases(*(trace_cases(replace(listed, rulebook=book)) for book in books)))


def review(
    ids: str | Iterable[str],
    *,
    by: str,
    edition: str,
    date: str | None = None,
    note: str = "",
    reviews: StrPath = REVIEW_FILE,
    rules: Paths = (),
) -> list[Review]:
    """Records that a person compared these rules, with all that they use, against a printed edition."""
    rulebook = open_rulebook(rules)
    date = date or datetime.date.today().isoformat()
    added = [
        Review(rule_id, meaning_fingerprint(rulebook.rule(rule_id)), by.strip(), edition.strip(), date, note.strip())
        for rule_id in dict.fromkeys(as_names(ids))
    ]
    add_reviews(Path(reviews), added)
    return added


def review_status(ids: Iterable[str] = (), *, reviews: StrPath = REVIEW_FILE, rules: Paths = ()) -> list[ReviewState]:
    """For these rules; with none, for every rule in the review file."""
    rulebook, recorded = open_rulebook(rules), read_reviews(Path(reviews))
    if ids := as_names(ids):
        return [review_state(rulebook.rule(rule_id), recorded) for rule_id in ids]
    return [
        review_state(rulebook.rule(rule_id), recorded)
        if rulebook.block(rule_id)
        else ReviewState(rule_id, "lapsed", (last,))
        for rule_id, last in {entry.rule: entry for entry in recorded}.items()
    ]
