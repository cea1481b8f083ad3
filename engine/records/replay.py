"""A record computed again: by the rules that it holds, and by today's."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from math import isclose
from typing import Any

from guiju.engine import __version__
from guiju.engine.cases.links import Forces, Model, with_leaves
from guiju.engine.cases.project import Case, Project, TitleBlock
from guiju.engine.jobs.run import Run, run_project
from guiju.engine.language.source import Source
from guiju.engine.linking.analysed import Analyser
from guiju.engine.operators import CONVERSION_NOISE
from guiju.engine.records.recording import Record, record_fingerprint, rule_fingerprint, to_record
from guiju.engine.reviews import Review
from guiju.engine.rulebook import Rulebook
from guiju.inputs.casefile import case_schema
from guiju.inputs.documents.schema_errors import schema_faults
from guiju.units.messages import GuijuError, Text

_ABSENT = object()


@dataclass(frozen=True)
class Verification:
    fingerprint: str
    engine: str  # the version that wrote the record
    differences: tuple[Text, ...]  # between the record and its replay
    today: tuple[Text, ...]  # between the replay and today's rulebook
    unknown_today: tuple[str, ...]  # rules that today's rulebook lacks, so that it gives no answer
    reworded_today: tuple[str, ...]  # rules whose text is not today's
    run: Run | None = field(repr=False)

    @property
    def agrees(self) -> bool:
        return not self.differences


def verify_record(record: Record, today: Rulebook, analyser: Analyser | None = None) -> Verification:
    differences = []
    if record_fingerprint(record) != record["fingerprint"]:
        differences.append(
            Text(
                "the record was changed after it was written: its fingerprint does not match",
                "记录在生成后被改动：指纹不符",
            )
        )
    sources = [Source(f"texts[{index}]", text) for index, text in enumerate(record["texts"])]
    try:
        project = _project(record)
        run = _run(record, project, Rulebook(sources=sources, builtin=False), analyser)
    except GuijuError as error:
        differences.append(Text("the record cannot be replayed:\n", "无法重算该记录：\n") + error.text)
        return Verification(record["fingerprint"], record["engine"], tuple(differences), (), (), (), None)
    replayed = to_record(run)
    # The wording of a message may improve between releases; its code may not.
    ignored = {"engine", "fingerprint"} | ({"messages", "message"} if record["engine"] != __version__ else set())
    differences += _differences(record, replayed, ignored, Text("replayed", "重算"))

    unknown = tuple(rule_id for rule_id in run.rules if not today.block(rule_id))
    # Linked cases lean on one another, so they are compared all together or not at all.
    unknown = tuple(run.rules) if unknown and project.is_linked else unknown
    known = replace(project, cases=tuple(case for case in project.cases if case.rule not in unknown))
    now = (
        _run(record, known, today, analyser)
        if known.cases and (not run.audit or any(c.claimed for c in known.cases))
        else None
    )
    answers = [
        {"cases": [case for case in side["cases"] if case["rule"] not in unknown]}
        for side in (replayed, to_record(now) if now else replayed)
    ]
    changed = _differences(answers[0], answers[1], {"messages", "message", "codes"}, Text("today", "现行规则"))
    reworded = [
        i for i, rule in (now.rules if now else {}).items() if rule_fingerprint(rule) != rule_fingerprint(run.rules[i])
    ]
    return Verification(
        record["fingerprint"], record["engine"], tuple(differences), tuple(changed), unknown, tuple(reworded), run
    )


def _project(record: Record) -> Project:
    """As it was written: cases that came from one `forces` are one case again, and links stand for their values."""
    cases: dict[object, Case] = {}
    for index, case in enumerate(record["cases"]):
        linked = case.get("linked", {})
        if "forces" in linked:
            for fault in schema_faults(linked["forces"], {"$ref": "#/$defs/forces", "$defs": case_schema()["$defs"]}):
                raise GuijuError(Text(f"{case['id']}: ") + fault.text)
        written = Case(
            linked.get("case", case["id"]),
            case["rule"],
            case["inputs"] | linked.get("links", {}),
            {claim["name"]: claim["claimed"] for claim in case.get("claims", ())},
            case.get("tolerance", 0.0),
            case["note"],
            case["member"],
            has_links=bool(linked),
            forces=Forces(linked["forces"]) if "forces" in linked else None,
        )
        cases.setdefault(linked.get("case", index), written)
    analyses = {
        name: Model(with_leaves(each["model"], {tuple(link["path"]): link["link"] for link in each["links"]}))
        for name, each in record.get("analyses", {}).items()
    }
    title = TitleBlock(**{key.name: record["title"][key.name] for key in fields(TitleBlock)})
    return Project(tuple(cases.values()), title, analyses=analyses)


def _run(record: Record, project: Project, rulebook: Rulebook, analyser: Analyser | None) -> Run:
    states = [rule["review"] for rule in record["rules"].values() if "review" in rule]
    return run_project(
        project,
        rulebook,
        audit=record["command"] == "audit",
        confirmed_only=record["options"]["confirmed_only"],
        reviews=[Review(**review) for state in states for review in state["reviews"]] if states else None,
        require_review=record["options"]["require_review"],
        analyser=analyser,
    )


def _differences(recorded: Record, other: Record, ignored: set[str], label: Text) -> Iterator[Text]:
    for path, was, now in _unequal(recorded, other, (), ignored):
        where = ".".join(path)
        yield Text(
            f"{where}: recorded {_shown(was)}, {label.en} {_shown(now)}",
            f"{where}：记录为 {_shown(was)}，{label.say('zh')}为 {_shown(now)}",
        )


def _unequal(a: Any, b: Any, path: tuple[str, ...], ignored: set[str]) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if isinstance(a, dict) and isinstance(b, dict):
        # The keys of inputs, values and rules are users' names, whatever they may spell.
        skipped = ignored if path[::2] in ((), ("cases",), ("cases", "claims")) and len(path) % 2 == 0 else set()
        for key in dict.fromkeys((*a, *b)):
            if key not in skipped:
                yield from _unequal(a.get(key, _ABSENT), b.get(key, _ABSENT), (*path, key), ignored)
    elif isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        for index, (x, y) in enumerate(zip(a, b, strict=True)):
            name = y.get("id", y.get("name")) if isinstance(y, dict) else None
            yield from _unequal(x, y, (*path, str(name or index)), ignored)
    elif {type(a), type(b)} <= {int, float}:
        # Another machine's sine or power may differ in the last bit. A difference is already relative.
        if not isclose(a, b, rel_tol=CONVERSION_NOISE, abs_tol=CONVERSION_NOISE * (path[-1] == "difference")):
            yield path, a, b
    elif a != b or type(a) is not type(b):
        yield path, a, b


def _shown(value: Any) -> str:
    text = "-" if value is _ABSENT else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 100 else f"{text[:97]}..."
