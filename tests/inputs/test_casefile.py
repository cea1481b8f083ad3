"""Case files as projects."""

import json
import re
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import guiju
from guiju.inputs.casefile import case_schema, project_from, read_cases
from guiju.inputs.documents.loading import DocumentError, parse_document

MANUAL = (Path(__file__).parents[2] / "docs" / "cases.md").read_text(encoding="utf-8")
SAMPLE = re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1]
SAMPLE_AS_JSON = json.dumps(yaml.safe_load(SAMPLE), default=str)


def project(text, name="a.yaml", rule="some.rule"):
    return project_from(parse_document(text, name), Path(__file__).parent, rule)


def test_the_schema_is_valid():
    Draft202012Validator.check_schema(case_schema())


@pytest.mark.parametrize(("text", "name"), [(SAMPLE, "a.yaml"), (SAMPLE_AS_JSON, "a.json")], ids=["yaml", "json"])
def test_the_manuals_sample(text, name):
    read = project(text, name)
    crown = read.cases[0]
    assert (read.title.date, read.source, len(read.cases)) == ("2024-05-06", name, 2)
    assert (crown.id, crown.rule, crown.tolerance) == ("crown", "culvert.composite_section", 0.001)
    assert (crown.inputs["N"], crown.inputs["xi_b"]) == ("603.2 kN", "0.36")
    assert crown.claimed == {"N_u": "2919.7 kN"}
    assert crown.inputs.keys() - crown.inherited == {"N", "M"}


def test_a_case_outranks_the_defaults():
    (case,) = project(
        "defaults: {rule: a, tolerance: 1 %, note: n, inputs: {x: 1, y: 2, z: 3}}\n"
        "cases:\n- {rule: b, tolerance: null, inputs: {x: [bad, 4], y: null, yy: null}}"
    ).cases
    assert (case.rule, case.tolerance, case.note, case.place) == ("b", 0, "n", "a.yaml:3:3")
    assert case.inputs == {"x": ["bad", "4"], "z": "3", "yy": None}
    assert case.inherited == {"z"}


def test_ids_are_made_without_clashing():
    assert [case.id for case in project("cases: [{id: 2}, {}, {}]").cases] == ["2", "2'", "3"]


def test_rule_paths_are_relative_to_the_file(tmp_path):
    (tmp_path / "firm" / "规则").mkdir(parents=True)
    (tmp_path / "a.yaml").write_text("rules: ['firm\\规则']\ncases: [{}]", encoding="gbk")
    assert read_cases(tmp_path / "a.yaml", "r").rule_paths == (tmp_path / "firm" / "规则",)


@pytest.mark.parametrize("path", [r"\\a.invalid\r", "//a.invalid/r", r"\??\UNC\a.invalid", "smb://a.invalid"])
def test_network_paths_are_refused_unvisited(path, monkeypatch):
    visited = []
    with monkeypatch.context() as patch, pytest.raises(DocumentError) as caught:
        patch.setattr("os.path.exists", visited.append)
        project(f"rules: ['{path}']\ncases: [{{}}]")
    assert "network path" in str(caught.value)
    assert not visited


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the file is empty"),
        ("cases: []", '1:8: "cases" is empty'),
        ("cases: [{input: {}}]", "did you mean inputs"),
        ("cases: [{id: a}, {id: a}]", '1:23: the id "a" is already that of case 1'),
        ("cases: [{}]", "names no rule"),
        ("cases: [{tolerance: 0.5}]", "0.5 % or 50 %"),
        ("cases: [{tolerance: -1 %}]", "at least 0 %"),
        ("cases:\n- inputs:\n    N：1 kN", "full-width"),
        ("format: 2\nnovelty: x", "needs a newer Guiju"),
        ("rule: a\ninputs: {}", '"rule" belongs in "defaults"'),
        ("rules: absent\ncases: [{}]", '1:8: there is no rule file or folder "absent"'),
        ("cases:\n" + "- x\n" * 60, "further problems are not shown"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(DocumentError) as caught:
        project(text, rule=None)
    assert words in str(caught.value)


PIECES = st.sampled_from(
    [*"{}[]:,-?&*!|>'\"#%\\\n\t\r ：\ud800\x85\u2028\ufeff", "&a ", "*a", "<<: ", "null", "---\n", "rules: x\n"]
)
EDITS = st.lists(st.tuples(st.integers(0, 600), st.integers(0, 30), PIECES | st.text(max_size=2)), max_size=4)


@settings(max_examples=500)
@given(st.sampled_from([(SAMPLE, "a.yaml"), (SAMPLE_AS_JSON, "a.json")]), EDITS)
def test_mangled_files_are_read_or_refused_with_a_place(sample, edits):
    text, name = sample
    for at, cut, piece in edits:
        text = text[:at] + piece + text[at + cut :]
    try:
        assert project(text, name).cases
    except DocumentError as error:
        assert re.match(rf"{name}:\d+:\d+: ".encode(), error.text.say("zh").encode("utf-8"))


@pytest.mark.parametrize(
    ("e", "verdict"), [("e:", "undetermined"), ("e: # later", "undetermined"), ("e: null", "pass"), ("", "pass")]
)
@pytest.mark.parametrize("shape", ["cases:\n- inputs:\n    {}", "cases: [{{}}]\ndefaults:\n  inputs:\n    {}"])
def test_no_default_stands_in_for_a_blank(tmp_path, shape, e, verdict):
    rule = 'rule a.b "T" cite "D" "1" basis text input e = 0 check c: e <= 1 end'
    (tmp_path / "a.rule").write_text(rule, encoding="utf-8")
    (tmp_path / "a.yaml").write_text("rules: a.rule\n" + shape.format(e), encoding="utf-8")
    assert guiju.check(tmp_path / "a.yaml", rule="a.b").verdict == verdict
