"""Saving results and rules as reports and records, and replaying a record, from Python."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from guiju.api.checking import Names, Paths, analyser, as_names, as_paths, open_rulebook, review_states
from guiju.engine.checking.model import Rule
from guiju.engine.jobs.run import Run
from guiju.engine.language.diagnostics import RuleError
from guiju.engine.records.recording import Record, to_record
from guiju.engine.rulebook import Rulebook, StrPath, UnknownRule
from guiju.engine.saving import drafting, write_files
from guiju.units.messages import Lang, Text, did_you_mean

if TYPE_CHECKING:
    from guiju.engine.records.replay import Verification

_TABLES = (".csv", ".parquet")


def record(run: Run) -> Record:
    """The run as plain data: what `--format json` prints."""
    return to_record(run)


def run_endings(paths: Paths) -> dict[Path, str]:
    """An error unless a run can be written with each file's ending."""
    from guiju.reports.output import RUN_ENDINGS, ending_of

    return {Path(path): ending_of(path, (*RUN_ENDINGS, *_TABLES)) for path in as_paths(paths)}


def write_report(run: Run, paths: Paths, *, lang: Lang = "en", cases: Names = (), all_steps: bool = False) -> None:
    """Each file's ending picks its format. `cases` names the cases that get a full sheet, or "all"."""
    from guiju.reports.output import write_reports

    endings = run_endings(paths)
    with ExitStack() as stack:
        for path in (path for path in endings if endings[path] in _TABLES):
            from guiju.engine.jobs.case_rows import write_run_table

            write_run_table(run, stack.enter_context(drafting([path]))[path], endings[path], lang, all_steps)
        write_reports(
            run, [path for path in endings if endings[path] not in _TABLES], lang=lang, sheets=as_names(cases)
        )


def chosen_rules(ids: Names, rulebook: Rulebook) -> list[Rule]:
    """Each id is a rule's, or the part of several ids before a dot. With none, every rule."""
    chosen: list[str] = []
    for name in as_names(ids):
        if rulebook.block(name):
            chosen.append(name)
        elif below := [known for known in rulebook.ids() if known.startswith(name.rstrip("./") + ".")]:
            chosen += below
        else:
            if faults := rulebook.lint():
                raise RuleError(faults)
            known = rulebook.ids()
            near = did_you_mean(name, [*known, *(each.rpartition(".")[0] for each in known)])
            raise UnknownRule(Text(f"there is no rule {name}", f"没有规则 {name}") + near)
    return [rulebook.rule(name) for name in dict.fromkeys(chosen or rulebook.ids())]


def write_rules(
    ids: Names, paths: Paths, *, rules: Paths = (), lang: Lang = "en", reviews: StrPath | None = None
) -> None:
    """Typesets rules for a reviewer, as `guiju show` does. Those that they use follow, since a review covers them."""
    from guiju.reports.output import DOCUMENT_ENDINGS, ending_of, render_rules

    endings = {path: ending_of(path, DOCUMENT_ENDINGS) for path in as_paths(paths)}
    rulebook = open_rulebook(rules)
    asked = chosen_rules(ids, rulebook)
    used = (part.rule for rule in asked for part in rule.parts.values())
    chosen = [rulebook.rule(name) for name in dict.fromkeys([*(rule.id for rule in asked), *used])]
    states = review_states(chosen, ".", reviews, False)
    rendered = {ending: render_rules(chosen, ending, lang=lang, reviews=states) for ending in set(endings.values())}
    write_files({path: rendered[ending] for path, ending in endings.items()})


def verify(path: StrPath, *, rules: Paths = ()) -> Verification:
    """Replays a saved record from the record alone; `rules` only add to today's rulebook, for comparison."""
    from guiju.engine.records.replay import verify_record
    from guiju.inputs.record_file import read_record

    return verify_record(read_record(Path(path)), open_rulebook(rules), analyser)
