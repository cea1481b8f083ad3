"""A project's links followed in order: each case becomes the cases to evaluate, with their inputs written out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import isfinite

from guiju.engine.cases.links import (
    COMBINATION,
    Forces,
    KeyPath,
    Link,
    Model,
    links_in,
    read_link,
    with_leaves,
)
from guiju.engine.cases.project import Case, Project
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation import causes
from guiju.engine.evaluation.results import VERDICTS, Message, Result, Verdict, worst
from guiju.engine.language.statements import BASES
from guiju.engine.linking import plans
from guiju.engine.linking.analysed import EFFECTS, Analyser, Structure
from guiju.engine.linking.plans import Arrangement, Place
from guiju.engine.linking.scans import Scan, Wiring, scan_arrays
from guiju.engine.linking.sources import (
    Evidence,
    as_text,
    from_case,
    from_cases,
    from_result,
    lacking,
    overrides_in,
    resting_on,
)
from guiju.units.glossary import spell_path
from guiju.units.messages import GuijuError, Text, did_you_mean
from guiju.units.reading import Unit

_ELSEWHERE = Text("other stations or arrangements", "其他截面或荷载布置")
_OF_COMBINATION = Text("combination: ", "荷载组合：")
# A record holds the vehicle's figures in place of its name, so such a link could not be replayed.
_LINKED_VEHICLE = Text("a vehicle cannot be a link; write its name", "车辆不能使用引用；请直接写出其名称")
_AT_THE_LIMIT = Message(
    "at_the_limit",
    Text(
        "the governing station is so near a limit that rounding changes its verdict",
        "控制截面极接近限值，舍入即可改变结论",
    ),
)


@dataclass(frozen=True, eq=False)
class Analysis:
    """`structure` is None if a value that the model takes from a case is lacking."""

    name: str
    written: Model
    structure: Structure | None
    evidence: Evidence


@dataclass(frozen=True, eq=False)
class Spot:
    """The station and the arrangement that govern one place of a scan."""

    scan: Scan = field(repr=False)
    place: Place
    station: int
    arrangement: Arrangement
    combination: Result | None

    @property
    def verdict(self) -> Verdict:
        """As the batch found it."""
        return VERDICTS[int(self.scan.verdict[:, self.place.stations].max())]

    @property
    def gaps(self) -> tuple[Message, ...]:
        """A pass says nothing of the stations and arrangements at which the rule checked nothing."""
        verdicts = self.scan.verdict[:, self.place.stations]
        if not (count := int((verdicts == VERDICTS.index("not_applicable")).sum())):
            return ()
        text = Text(
            f"the rule does not apply to {count} of the {verdicts.size} stations and arrangements tried; "
            "nothing was checked there",
            f"在 {verdicts.size} 组截面与荷载布置中，有 {count} 组不适用本规则，未作验算",
        )
        return (Message("partly_applicable", text),)


@dataclass(frozen=True, eq=False)
class Linked:
    """A case with a value in place of each link. `written` is the case that it came from."""

    case: Case
    written: Case
    evidence: Evidence
    spot: Spot | None = None

    def result(self, evaluate: Callable[[Iterable[Message]], Result], confirmed_only: bool) -> Result:
        """`evaluate` takes the reasons, if any, to give no verdict."""
        result = evaluate(self.evidence.bars(confirmed_only))
        if (
            self.spot
            and result.verdict != "undetermined"
            and worst([result.verdict, self.spot.verdict]) != result.verdict
        ):
            result = evaluate([_AT_THE_LIMIT])
        return self.evidence.weakened(result, self.spot.gaps if self.spot and result.verdict == "pass" else ())


class Linker:
    """Its caller puts each case's result in `earlier` as it goes. An analysis is run when it is first needed."""

    def __init__(
        self,
        project: Project,
        rules: Mapping[str, Rule],
        analyser: Analyser | None,
        evaluate: Callable[[Rule, Mapping[str, object]], Result],
    ) -> None:
        self._models, self._rules, self._analyser, self._evaluate = project.analyses, rules, analyser, evaluate
        self._ids = {case.id for case in project.cases}
        self._done: dict[str, Analysis] = {}
        self.earlier: dict[str, Result] = {}

    def analyses(self) -> dict[str, Analysis]:
        return {name: self._analysis(name) for name in self._models}

    def _analysis(self, name: str) -> Analysis:
        if name in self._done:
            return self._done[name]
        model, evidence = self._models[name], Evidence()
        values: dict[KeyPath, object] = {}
        for path, raw in model.links.items():
            if path[-3::2] == ("loads", "vehicle"):
                raise GuijuError(Text(f"{model.place(path)}: ", f"{model.place(path)}：") + _LINKED_VEHICLE)
            values[path], found = from_case(f"{name}.{spell_path(path)}", read_link(raw) or Link(""), self.earlier)
            evidence |= found
        if self._analyser is None:
            raise GuijuError(
                Text("analyses cannot be run here; use guiju check", "此处不能进行结构分析；请使用 guiju check")
            )
        structure = None if evidence.problems else self._analyser(replace(model, data=with_leaves(model.data, values)))
        self._done[name] = Analysis(name, model, structure, evidence)
        return self._done[name]

    def follow(self, case: Case) -> list[Linked]:
        if case.forces:
            return list(self._with_forces(case, case.forces))
        values, evidence = from_cases(links_in(case.inputs), self.earlier)
        return [Linked(_filled(case, values), case, evidence)]

    def _with_forces(self, case: Case, forces: Forces) -> Iterator[Linked]:
        name = plans.analysis_named(case, forces, self._models)
        analysis = self._analysis(name)
        rule = self._rules[forces.combination] if forces.combination else None
        check, evidence = self._wire(self._rules[case.rule], case.inputs, forces, rule)
        combination, more = self._wire(rule, forces.inputs, forces, None) if rule else (None, Evidence())
        evidence |= more | analysis.evidence
        if (structure := analysis.structure) is None or evidence.problems:
            yield Linked(_filled(case, {**dict.fromkeys(links_in(case.inputs)), **check.fixed}), case, evidence)
            return
        places, arrangements = plans.places(case, forces, structure), plans.arrangements(case, forces, structure, rule)
        scan = Scan(case, name, structure, places, arrangements, rule, *scan_arrays(check, combination, arrangements))
        for load in (load for names in forces.loads.values() for load in names if load in structure.loads):
            evidence |= resting_on(structure.loads[load].basis, Text(f"the load {load}", f"荷载 {load}"))
        for place in places:
            if (taken := place.case_id(case)) in self._ids:
                plans.refuse(case, Text(f"another case has the id {taken}", f"编号 {taken} 已被其他工况使用"))
            self._ids.add(taken)
            yield self._trace(scan, place, check, combination, evidence)

    def _wire(
        self, rule: Rule, inputs: Mapping[str, object], forces: Forces, combination: Rule | None
    ) -> tuple[Wiring, Evidence]:
        units = {f"{role}.{name}": unit for role in forces.loads for name, (unit, _) in EFFECTS.items()}
        numbers = (s for s in combination.steps.values() if s.type.kind == "number") if combination else ()
        units |= {f"{COMBINATION}.{step.name}": step.unit for step in numbers if step.holds_value}
        sources = [*forces.loads, *([COMBINATION] if combination else [])]
        links = links_in(inputs)
        varying = {name: link for name, link in links.items() if link.path.partition(".")[0] in sources}
        values, evidence = from_cases({n: link for n, link in links.items() if n not in varying}, self.earlier, sources)
        for name, link in varying.items():
            evidence |= _mismatch(rule, name, link, units)
        fixed = {name: raw for name, raw in {**inputs, **values}.items() if name not in varying}
        return Wiring(rule, fixed, varying), evidence

    def _trace(self, scan: Scan, place: Place, check: Wiring, combination: Wiring | None, evidence: Evidence) -> Linked:
        index, station = scan.worst(place.stations)
        arrangement, combined = scan.arrangements[index], None
        if combination:
            values, found = _values_at(combination, arrangement, station, None)
            combined = self._evaluate(combination.rule, {**combination.fixed, **arrangement.choices, **values})
            evidence |= found | _faults_of(combined) | overrides_in(combined, _OF_COMBINATION)
        values, found = _values_at(check, arrangement, station, combined)
        evidence |= found
        # The verdict rests on every row that was judged, not only on the one that is shown.
        if (overall := scan.basis[:, place.stations].max()) > scan.basis[index, station]:
            evidence |= resting_on(BASES[overall], _ELSEWHERE)
        case = replace(_filled(scan.case, {**check.fixed, **values}), id=place.case_id(scan.case))
        return Linked(case, scan.case, evidence, Spot(scan, place, station, arrangement, combined))


def _filled(case: Case, values: Mapping[str, object]) -> Case:
    return replace(case, inputs={**case.inputs, **values}, has_links=False, forces=None)


def _mismatch(rule: Rule, name: str, link: Link, units: Mapping[str, Unit]) -> Evidence:
    if name not in rule.inputs:
        return Evidence(problems=(causes.unknown_input(name, rule.inputs),))
    if link.path not in units:
        return lacking(name, link, Text("there is no such number", "没有该数值") + did_you_mean(link.path, units))
    step, unit = rule.inputs[name], units[link.path]
    if step.type.numeric and step.unit.dimension == unit.dimension:
        return Evidence()
    text = Text(
        f"a value in {unit.text or 'no unit'} does not fit it", f"以 {unit.text or '无量纲数'} 计的数值与之不符"
    )
    return lacking(name, link, text)


def _faults_of(combined: Result) -> Evidence:
    if combined.verdict != "undetermined":
        return Evidence()
    said = (message for message in combined.messages if message.code not in ("overridden", "no_checks"))
    return Evidence(problems=tuple(Message("broken_link", _OF_COMBINATION + m.text) for m in said))


def _values_at(
    wiring: Wiring, arrangement: Arrangement, station: int, combined: Result | None
) -> tuple[dict[str, object], Evidence]:
    values: dict[str, object] = dict.fromkeys(wiring.varying)
    evidence = Evidence()
    for name, link in wiring.varying.items():
        source, _, what = link.path.partition(".")
        if combined and source == COMBINATION:
            values[name], found = from_result(name, link, combined, what, Text("the combination", "荷载组合"))
            evidence |= found
        elif isfinite(number := float(arrangement.loads[source].state.effects[what][station])):
            values[name] = as_text(link.applied(number), EFFECTS[what][0])
        else:
            evidence |= lacking(name, link, Text("the analysis gives no value here", "结构分析在此处未给出该值"))
    return values, evidence
