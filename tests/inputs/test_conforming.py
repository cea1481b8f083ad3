"""The quick proof agrees with jsonschema, and is never the one to let a faulty file through."""

import copy
import random
import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from guiju.inputs.casefile import case_schema
from guiju.inputs.documents.conforming import surely_conforms
from guiju.inputs.documents.loading import read_document

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").rglob("*.yaml"))
STRAYS = [None, "", "1", "x", [], ["x"], [None], {}, {"file": "x"}, {"x": "y"}, ["x"] * 101]


def containers(data):
    if isinstance(data, dict | list):
        yield data
        for item in data.values() if isinstance(data, dict) else data:
            yield from containers(item)


def spoilt(data, chance):
    data = copy.deepcopy(data)
    holder = chance.choice([each for each in containers(data) if each])
    key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    value = holder.pop(key)
    if chance.random() < 0.8:
        if isinstance(holder, list):
            holder.append(chance.choice(STRAYS))
        else:
            holder[chance.choice([key, key, "format", "tables", "file"])] = chance.choice([value, *STRAYS])
    return data


def test_it_agrees_with_jsonschema_on_spoilt_case_files():
    schema, chance, outcomes = case_schema(), random.Random(1), []
    judge = Draft202012Validator(schema)
    for data in (read_document(path).data for path in EXAMPLES):
        for each in (data, *(spoilt(data, chance) for _ in range(20))):
            outcomes.append(judge.is_valid(each))
            assert surely_conforms(each, schema) == outcomes[-1], each
    assert min(outcomes.count(True), outcomes.count(False)) > 20


@pytest.mark.parametrize(
    ("data", "schema"),
    [
        ("a", {"const": "b"}),
        ("a", {"not": {"const": "a"}}),
        ("a", {"if": {"const": "a"}, "then": False}),
        ("a", {"if": {"const": "b"}, "else": False}),
        (1, {"not": {"type": "number"}}),
        ({"a": "x"}, {"not": {"additionalProperties": False, "patternProperties": {"a": {}}}}),
    ],
)
def test_what_it_does_not_know_is_never_a_proof(data, schema):
    assert not Draft202012Validator(schema).is_valid(data)
    assert not surely_conforms(data, schema)


def test_a_sound_case_file_needs_no_jsonschema(tmp_path):
    path = tmp_path / "pier.yaml"
    path.write_text("cases: [{rule: gb50003.axial_stability, inputs: {beta: 10, mortar: M5}}]")
    script = "import sys, guiju; guiju.check(sys.argv[1]); sys.exit('jsonschema' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 0
