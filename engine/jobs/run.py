"""A project's cases, each evaluated by its rule: what every report and record is made from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from guiju.engine.cases.project import Case, Project
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation.claims import Agreement, Claim, compare_claims
from guiju.engine.evaluation.results import VERDICTS, Message, Result, Verdict, worst
from guiju.engine.evaluation.verdicts import evaluate, severity
from guiju.engine.language.diagnostics import Diagnostic, RuleError
from guiju.engine.reviews import Review, ReviewState, review_states
from guiju.engine.rulebook import Rulebook, UnknownRule
from guiju.units.messages import GuijuError, Text

if TYPE_CHECKING:
    from guiju.engine.linking.analysed import Analyser
    from guiju.engine.linking.linker import Analysis, Linked

_EXIT_STATUS = {"pass": 0, "not_applicable": 0, "agrees": 0, "fail": 1, "differs": 1, "undetermined": 3}
_AGREEMENTS: tuple[Agreement, ...] = ("agrees", "undetermined", "differs")


def exit_status(outcome: Verdict | Agreement) -> int:
    return _EXIT_STATUS[outcome]


@dataclass(frozen=True, eq=False)
class CaseResult:
    case: Case
    result: Result
    claims: tuple[Claim, ...] = ()  # in an audit, in the order of the calculation
    linked: Linked | None = field(default=None, repr=False)  # if it takes values from elsewhere

    @property
    def agreement(self) -> Agreement:
        """Claims that agree settle nothing while the case itself is undetermined, unless that too is claimed."""
        open_ended = self.result.verdict == "undetermined" and all(claim.name != "verdict" for claim in self.claims)
        least: Agreement = "undetermined" if open_ended else "agrees"
        return max((least, *(claim.agreement for claim in self.claims)), key=_AGREEMENTS.index)

    @property
    def combination(self) -> Result | None:
        """That gave its forces."""
        return self.linked.spot.combination if self.linked and self.linked.spot else None

    @property
    def first_difference(self) -> Claim | None:
        return next((claim for claim in self.claims if claim.agreement == "differs"), None)


@dataclass(frozen=True, eq=False)
class Run:
    project: Project = field(repr=False)
    cases: tuple[CaseResult, ...] = field(repr=False)
    audit: bool = False
    confirmed_only: bool = False
    reviews: Mapping[str, ReviewState] = field(default_factory=dict, repr=False)  # empty if no review file is in use
    require_review: bool = False
    analyses: Mapping[str, Analysis] = field(default_factory=dict, repr=False)
    combinations: Mapping[str, Rule] = field(default_factory=dict, repr=False)  # the rules that combine their forces

    @cached_property
    def verdict(self) -> Verdict:
        return worst(case.result.verdict for case in self.cases)

    @cached_property
    def agreement(self) -> Agreement:
        return max((case.agreement for case in self.cases), key=_AGREEMENTS.index, default="undetermined")

    @cached_property
    def governing(self) -> CaseResult | None:
        checked = (case for case in self.cases if case.result.verdict != VERDICTS[0])
        return max(checked, key=lambda case: severity(case.result.verdict, case.result.utilisation), default=None)

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {case.result.rule.id: case.result.rule for case in self.cases} | {**self.combinations}

    @property
    def exit_status(self) -> int:
        """An audit's says whether the claims agree, not whether the members pass."""
        return exit_status(self.agreement if self.audit else self.verdict)


def run_project(
    project: Project,
    rulebook: Rulebook,
    *,
    audit: bool = False,
    confirmed_only: bool = False,
    reviews: Sequence[Review] | None = None,
    require_review: bool = False,
    analyser: Analyser | None = None,
) -> Run:
    if audit and not any(case.claimed for case in project.cases):
        problem = Text(
            "no case has `claimed` values, so there is nothing to audit",
            "各工况均无 claimed 值，无可复核的内容",
        )
        raise GuijuError(Text(f"{project.source}: ", f"{project.source}：") + problem)
    rules = _rules(project, rulebook)
    states = review_states(rules.values(), reviews, require_review)
    wanted = {name for rule_id in {case.rule for case in project.cases} for name in rules[rule_id].inputs}

    def judged(
        rule: Rule, inputs: Mapping[str, object], also: Iterable[str] = (), bars: Iterable[Message] = ()
    ) -> Result:
        barred = (*(states[rule.id].bars if require_review else ()), *bars)
        return evaluate(rule, inputs, confirmed_only=confirmed_only, also=also, barred=barred)

    def outcome(case: Case, linked: Linked | None = None) -> CaseResult:
        claimed = case.claimed if audit else {}
        if linked is None:
            result = judged(rules[case.rule], case.inputs, claimed)
        else:
            result = linked.result(partial(judged, rules[case.rule], case.inputs, claimed), confirmed_only)
        return CaseResult(case, result, compare_claims(result, claimed, case.tolerance) if claimed else (), linked)

    cases = [_without_foreign(case, rules[case.rule], wanted) for case in project.cases]
    run = Run(project, (), audit, confirmed_only, states, require_review)
    if not project.is_linked:
        return replace(run, cases=tuple(map(outcome, cases)))
    from guiju.engine.linking.linker import Linker

    linker, results = Linker(project, rules, analyser, judged), []
    for case in cases:
        for linked in linker.follow(case) if case.has_links or case.forces else [None]:
            results.append(outcome(linked.case if linked else case, linked))
            linker.earlier[results[-1].case.id] = results[-1].result
    combinations = {name: rules[name] for case in cases if case.forces and (name := case.forces.combination)}
    return replace(run, cases=tuple(results), analyses=linker.analyses(), combinations=combinations)


def _without_foreign(case: Case, rule: Rule, wanted: Set[str]) -> Case:
    """A default may be meant for another case's rule. One that no rule knows stays, and is reported."""
    foreign = {name for name in case.inherited if name in wanted and name not in rule.inputs}
    if not foreign:
        return case
    return replace(case, inputs={name: value for name, value in case.inputs.items() if name not in foreign})


def _rules(project: Project, rulebook: Rulebook) -> dict[str, Rule]:
    """Loads every rule before any case runs, and names all that is wrong at once."""
    rules: dict[str, Rule] = {}
    unknown: list[Text] = []
    faults: list[Diagnostic] = []
    first: dict[str, Case] = {}
    for case in project.cases:
        first.setdefault(case.rule, case)
        if case.forces and case.forces.combination:
            first.setdefault(case.forces.combination, case)
    for rule_id, case in first.items():
        try:
            rules[rule_id] = rulebook.rule(rule_id)
        except UnknownRule as error:
            place = case.place or project.source
            unknown.append(Text(f"{place}: case {case.id}: ", f"{place}：工况 {case.id}：") + error.text)
        except RuleError as error:
            faults += error.diagnostics
    if unknown:
        texts = [*unknown, *([RuleError(faults).text] if faults else [])]
        raise GuijuError(Text("\n".join(text.en for text in texts), "\n".join(text.say("zh") for text in texts)))
    if faults:
        raise RuleError(faults)
    return rules
