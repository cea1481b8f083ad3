"""The record, and what `guiju verify` catches."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import guiju
from guiju.engine.records.recording import record_fingerprint
from guiju.inputs.record_file import record_schema

STORED = Path(__file__).parents[1] / "stored"
TEXT = (STORED / "format1.json").read_text(encoding="utf-8")


def test_a_stored_record_replays_from_itself_alone(command):
    status, printed = command("verify", STORED / "format1.json")
    assert status == 0
    assert "Today's rulebook has no firm.pier" in printed
    assert "no signature" in printed


@pytest.mark.parametrize("name", ["check", "audit"])
def test_the_same_input_gives_the_same_bytes_and_they_verify(command, tmp_path, name):
    first, second = (command(name, STORED / "format1.yaml", "--format", "json")[1] for _ in range(2))
    assert first == second
    Draft202012Validator(record_schema()).validate(json.loads(first))
    (tmp_path / "r.json").write_text(first, encoding="utf-16")
    assert guiju.verify(tmp_path / "r.json").agrees


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"400 kN"', '"300 kN"', "cases.P1.values.N"),
        ("0.8 * f * A", "0.9 * f * A", "cases.P1.values.N_u.value"),
        ('"value": 432.0', '"value": 433.0', "cases.P1.values.N_u.value"),
        ('"verdict": "fail"', '"verdict": "pass"', "cases.P2.verdict"),
        ('"basis": "unconfirmed"', '"basis": "text"', "cases.P2.basis"),
        ('"agreement": "differs"', '"agreement": "agrees"', "cases.P2.agreement"),
        ('"a_0": {', '"messages": {', "cases.P1.values.a_0"),
        ('\\"Capacity\\"', '\\"Other\\"', "rules.firm.pier.fingerprint"),
        ("0.8 * f * A", "0.8 * f", "cannot be replayed"),
    ],
)
@pytest.mark.parametrize("resealed", [False, True])
def test_a_change_is_caught_even_with_a_fresh_fingerprint(command, tmp_path, old, new, named, resealed):
    record = json.loads(TEXT.replace(old, new))
    if resealed:
        record["fingerprint"] = record_fingerprint(record)
    (tmp_path / "r.json").write_text(json.dumps(record), encoding="utf-8")
    status, printed = command("verify", tmp_path / "r.json")
    assert status == 1
    assert named in printed
    assert ("fingerprint does not match" in printed) != resealed


def test_todays_rulebook_is_compared(tmp_path):
    rules = (STORED / "format1.rule").read_text(encoding="utf-8")
    assert guiju.verify(STORED / "format1.json", rules=STORED / "format1.rule").today == ()
    (tmp_path / "new.rule").write_text(rules.replace("1.5  ", "1.0  "), encoding="utf-8")
    found = guiju.verify(STORED / "format1.json", rules=tmp_path / "new.rule")
    assert found.agrees
    assert 'cases.P1.verdict: recorded "pass", today "fail"' in [text.en for text in found.today]


@pytest.mark.parametrize(
    "text",
    ["", "[]", "{}", "[" * 100_000, '{"format": 2}', TEXT[:-20], TEXT.replace("432.0", "NaN"),
     TEXT.replace("P1", "\\ud800"), TEXT.replace('"engine"', '"verdict": "pass", "engine"'),
     TEXT.replace('"inputs"', '"input"')],
    ids=range(10),
)  # fmt: skip
def test_what_is_no_record_is_refused(command, tmp_path, text):
    (tmp_path / "r.json").write_text(text, encoding="utf-8")
    status, printed = command("verify", tmp_path / "r.json")
    assert status == 2
    assert "r.json: not a result record" in printed


def test_a_record_that_differs_is_not_said_to_match_todays_answers(command, tmp_path):
    record = guiju.record(guiju.check(Path(__file__).parents[3] / "examples/gb50010/project.yaml"))
    record["cases"][0]["verdict"] = "pass"
    (tmp_path / "record.json").write_text(json.dumps(record), encoding="utf-8")
    status, out = command("verify", tmp_path / "record.json")
    assert status == 1 and "DIFFERS" in out and "same answers" not in out
