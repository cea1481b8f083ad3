"""Which cases and analyses a case takes its values from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from guiju.engine.cases.links import Link, links_in, read_link
from guiju.engine.cases.project import Case, Project


def by_result(project: Project) -> dict[str, Case]:
    """Each case by its own id, and by those of the results that come from its `forces`."""
    made = {name: case for case in project.cases if case.forces for name in case.forces.ids(case.id)}
    return made | {case.id: case for case in project.cases}


def analysis_of(case: Case, project: Project) -> str | None:
    return (case.forces.analysis or next(iter(project.analyses), "")) if case.forces else None


def links_of(case: Case, project: Project) -> Iterator[Link]:
    """Its own, its combination's and its model's."""
    yield from case.links.values()
    if case.forces:
        yield from links_in(case.forces.inputs).values()
    if model := project.analyses.get(analysis_of(case, project) or ""):
        yield from filter(None, map(read_link, model.links.values()))


def sources(links: Iterable[Link], project: Project) -> set[str]:
    """The ids of the cases that these links read, however indirectly."""
    known, found, pending = by_result(project), set(), list(links)
    while pending:
        if (source := pending.pop().source(known)) and (case := known[source[0]]).id not in found:
            found.add(case.id)
            pending += links_of(case, project)
    return found


def narrowed(project: Project, cases: Iterable[Case]) -> Project:
    """With only these cases, and the cases and analyses that they need."""
    wanted = {case.id: case for case in cases}
    needed = sources((link for case in wanted.values() for link in links_of(case, project)), project)
    kept = tuple(wanted.get(case.id, case) for case in project.cases if case.id in wanted or case.id in needed)
    used = {analysis_of(case, project) for case in kept}
    # A case that names none among several must still be refused.
    unnamed = any(case.forces and not case.forces.analysis for case in kept)
    return replace(project, cases=kept, analyses={n: m for n, m in project.analyses.items() if n in used or unnamed})
