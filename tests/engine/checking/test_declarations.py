"""Lists of choices and sources, declared once and named by rules."""

import json
from pathlib import Path

import pytest

import guiju
from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.evaluation.verdicts import evaluate
from guiju.engine.language.source import Source
from guiju.engine.rulebook import Rulebook

STORED = Path(__file__).parents[1] / "stored"
DECLARED = """
choices demo.kind "Kind" zh "种类": "brick" zh "砖", "block" zh "砌块", "stone" zh "石"
# About the manual
source demo.manual book "Manual" zh "手册" at "example.org/manual"
source demo.unused paper "Unused"
"""


@pytest.mark.parametrize(
    ("named", "written"),
    [
        ("demo.kind", '"brick" zh "砖", "block" zh "砌块", "stone" zh "石"'),
        ('demo.kind only ("stone", "brick")', '"stone" zh "石", "brick" zh "砖"'),
        ('demo.kind except ("block")', '"brick" zh "砖", "stone" zh "石"'),
    ],
)
def test_a_list_means_what_its_choices_written_out_mean(load, named, written):
    rule, plain = load(f'input k in {named} = "brick"', DECLARED), load(f'input k in ({written}) = "brick"')
    assert rule.inputs["k"].domain.choices == plain.inputs["k"].domain.choices
    assert meaning_fingerprint(rule) == meaning_fingerprint(plain)
    assert rule.inputs["k"].label.zh == "种类"


def test_a_choice_outside_the_subset_gets_no_verdict(load):
    rule = load('input k in demo.kind except ("block") check c: 1 <= (if k == "brick" then 2 else 3)', DECLARED)
    assert [evaluate(rule, {"k": word}).verdict for word in ("石", "block")] == ["pass", "undetermined"]


def test_a_rules_texts_hold_what_it_names_and_no_more(load):
    others = """source demo.memo notes "Memo"
    rule demo.inner "I" cite "D" "1" basis text from demo.manual "Page 2" input k in demo.kind end
    override demo.x y = 2 because "Why" basis secondary from demo.memo"""
    rule = load("use inner = demo.inner asking k let y = 1", DECLARED + others)
    again = Rulebook(sources=[Source("record", text) for text in rule.texts], builtin=False).rule("demo.x")
    assert again.texts == rule.texts
    assert "Unused" not in "".join(rule.texts) and "About the manual" not in "".join(rule.texts)
    note = again.parts["inner"].head.basis.note
    assert note.en == "Page 2. Source: Manual (book, example.org/manual)"
    assert note.zh == "Page 2。来源：手册（书籍，example.org/manual）"


@pytest.mark.parametrize("word", ["choices", "source", "examples", "only", "except", "at", "because"])
def test_the_new_words_are_still_free_as_names(load, word):
    override = f'override demo.x y = {word} * 2 + {word} because "Why"\nsource demo.memo notes "Memo"'
    rule = load(f'input {word} let y = {word} example "E" given {word} = 1 expect y = 3', override)
    assert evaluate(rule, {word: 2}).traces["y"].value.magnitude == 6
    assert len(rule.read_examples()) == 1


def test_a_changed_list_is_a_change_in_each_rule_that_names_it(tmp_path):
    rule = 'rule demo.x "X" cite "D" "1" basis derived input k in demo.kind end'
    for name, text in {"x": rule, "old": DECLARED, "new": DECLARED.replace(', "stone" zh "石"', "")}.items():
        (tmp_path / f"{name}.rule").write_text(text, encoding="utf-8")
    found = guiju.diff(tmp_path / "old.rule", tmp_path / "new.rule", rules=tmp_path / "x.rule")
    assert [change.rule for change in found.changes] == ["demo.kind", "demo.x"]
    assert found.changes[0].text.en == 'choice: removed "stone" zh "石"'


def test_asking_all_leaves_out_an_optional_input_whose_name_is_taken(tmp_path, command):
    (tmp_path / "a.rule").write_text(
        """rule demo.inner "I" cite "D" "1" basis derived input M optional input b let y = if given(M) then M else b end
        rule demo.x "X" cite "D" "1" basis derived input M use i = demo.inner asking all let z = i.y + M end"""
    )
    assert guiju.evaluate("demo.x", {"M": 1, "b": 10}, rules=tmp_path).traces["z"].value.magnitude == 11
    status, printed = command("lint", tmp_path)
    assert status == 0 and "add `with M`" in printed


def test_the_stored_sample_opens_and_its_record_replays(command):
    assert command("test", STORED / "format1-declared.rule")[1].endswith("examples: 3 passed, 0 failed\n")
    assert command("fmt", "--check", *STORED.glob("format1-declared.[re]*"))[0] == 0
    assert command("verify", STORED / "format1-declared.json")[0] == 0
    record = json.loads(command("check", STORED / "format1-declared.yaml", "--format", "json")[1])
    assert [(case["verdict"], case["basis"]) for case in record["cases"]] == [
        ("pass", "unconfirmed"),
        ("fail", "unconfirmed"),
    ]
