"""A rule's examples run, with what they reach and what they would notice."""

from __future__ import annotations

import signal
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

from guiju.engine.authoring.coverage import Kind, coverage
from guiju.engine.authoring.examples import describe_miss, run_example
from guiju.engine.authoring.mutation import survivors
from guiju.engine.authoring.written import Excuses, Finding
from guiju.engine.language.diagnostics import RuleError
from guiju.engine.language.source import Source
from guiju.engine.rulebook import Rulebook
from guiju.units.messages import Text

_WORTH_PROCESSES = 20  # rules


@dataclass(frozen=True)
class Proof:
    rule: str
    examples: int
    failed: int
    misses: tuple[Finding, ...]  # one for each expected value that was not met
    points: Counter[Kind]
    reached: Counter[Kind]
    unreached: tuple[Finding, ...]
    changes: int  # tried by mutation
    excused: int
    survivors: tuple[Finding, ...]  # with any excuse that excuses nothing

    @property
    def passed(self) -> bool:
        return not (self.failed or self.survivors)


def prove(rulebook: Rulebook, rule_id: str, *, mutate: bool = False) -> Proof:
    """Changes are tried only once every example passes."""
    rule = rulebook.rule(rule_id)
    outcomes = [run_example(rule, example) for example in rulebook.examples(rule_id)]
    misses = [
        Finding(
            str(pair.name.span), pair.name.name, "", outcome.example.title + Text(": ", "：") + describe_miss(claim)
        )
        for outcome in outcomes
        for pair, claim in outcome.missed
    ]
    excuses = Excuses(rule)
    points = coverage(rule, [outcome.result for outcome in outcomes], excuses)
    tried, unnoticed = survivors(rule, outcomes, excuses) if mutate and not misses else (0, [])
    for excuse in excuses.unused.values() if mutate and not misses else ():
        text = Text(f'the excuse for "{excuse.change}" excuses nothing', f'"{excuse.change}" 的豁免说明已无对应改动')
        unnoticed.append(Finding(str(excuse.span), "", "", text))
    return Proof(
        rule_id,
        len(outcomes),
        sum(not outcome.passed for outcome in outcomes),
        tuple(misses),
        Counter(point.kind for point in points),
        Counter(point.kind for point in points if point.reached),
        tuple(point.finding for point in points if not point.reached),
        tried,
        excuses.used,
        tuple(unnoticed),
    )


def prove_all(rulebook: Rulebook, ids: Sequence[str], *, mutate: bool = False, jobs: int = 1) -> list[Proof]:
    if jobs < 2 or len(ids) < _WORTH_PROCESSES or rulebook.file_faults():
        if faults := rulebook.lint():
            raise RuleError(faults)
        return [prove(rulebook, rule_id, mutate=mutate) for rule_id in ids]
    files = tuple((file.source.name, file.source.text) for file in (*rulebook.outlines, *rulebook.companions))
    with ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(files,)) as pool:
        proofs = list(pool.map(partial(_prove_apart, mutate=mutate), ids))
    if None in proofs:
        raise RuleError(rulebook.lint())
    return [proof for proof in proofs if proof]


_worker: dict[str, Rulebook] = {}


def _start_worker(files: Sequence[tuple[str, str]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # or each worker prints a traceback on Ctrl-C
    _worker["rulebook"] = Rulebook(sources=[Source(*file) for file in files], shadow=True)


def _prove_apart(rule_id: str, mutate: bool) -> Proof | None:
    try:
        return prove(_worker["rulebook"], rule_id, mutate=mutate)
    except RuleError:
        return None
