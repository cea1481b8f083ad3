"""Every row of a long inventory as JSON, in the shape of a record's cases but without what replays them."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

import polars as pl

from guiju.engine import __version__
from guiju.engine.checking.model import Rule, Step
from guiju.engine.jobs import result_columns as columns
from guiju.engine.jobs.inventory import Inventory
from guiju.engine.jobs.tally import Summary, member_table
from guiju.engine.records.recording import FORMAT, rule_fingerprint


def json_pieces(inventory: Inventory, summary: Summary, blocks: Iterable[pl.DataFrame]) -> Iterator[str]:
    members = member_table(summary)
    head = {
        "format": FORMAT,
        "engine": __version__,
        "command": "audit" if inventory.audit else "check",
        "replayable": False,
        "title": asdict(inventory.project.title),
        "options": {"confirmed_only": inventory.confirmed_only, "require_review": inventory.require_review},
        "verdict": summary.verdict,
        **({"agreement": summary.agreement} if inventory.audit else {}),
        "counts": summary.verdicts,
        "notes": [note.say(inventory.lang) for note in inventory.notes],
        "rules": {rule.id: {"fingerprint": rule_fingerprint(rule)} for rule in inventory.rules.values()},
        **({} if members is None else {"members": members.to_dicts()}),
    }
    yield _dumps(head)[:-1] + ', "cases": ['
    steps = {
        rule.id: [(s, name) for s in columns.shown_steps(rule, rule.inputs) if (name := columns.step_column(s))]
        for rule in inventory.rules.values()
    }
    only, comma = next(iter(inventory.rules)), ""
    for block in blocks:
        finite = pl.when(pl.col(pl.Float64).is_finite()).then(pl.col(pl.Float64))
        for row in block.with_columns(finite).iter_rows(named=True):
            rule = inventory.rules[row.get("rule") or only]
            yield f"{comma}\n{_dumps(_case(row, rule, steps[rule.id]))}"
            comma = ","
    yield "\n]}\n"


def _dumps(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, allow_nan=False)


def _case(row: dict[str, Any], rule: Rule, steps: list[tuple[Step, str]]) -> dict[str, Any]:
    named = ("member", "combination", "verdict", "utilisation", "governing", "basis", "agreement", "first_difference")
    checks = columns.check_columns(rule) or [(check.name, "verdict", "utilisation") for check in rule.checks]
    return {
        "id": row["id"],
        "rule": rule.id,
        **{name: row[name] for name in named if name in row},
        "values": {
            step.name: {"value": _value(step, row[name]), "unit": step.unit.text}
            for step, name in steps
            if row.get(name) is not None
        },
        "checks": [{"name": name, "verdict": row[v] or row["verdict"], "utilisation": row[u]} for name, v, u in checks],
        "messages": row["message"].split(" | ") if row["message"] else [],
    }


def _value(step: Step, cell: Any) -> Any:
    if step.type.kind == "list":
        return [float(each) for each in cell.split("; ")]
    return cell == "yes" if step.type.kind == "flag" else float(cell) if step.type.numeric else cell
