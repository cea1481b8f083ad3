"""Examples in a companion file, and the search that finds the files."""

import pickle

import pytest

import guiju
from guiju.engine.rulebook import rule_files
from guiju.web.folder import Folder

RULE = """rule demo.x "X" cite "D" "1" basis derived
  input a
  let y = if a > 0 then 2 * a else 0
  check c: y <= 5
  example "Beside" given a = 1 expect y = 2.000, verdict = pass
end
"""
FURTHER = """examples demo.x
  example "Negative" source "By hand" given a = -1 expect y = 0.000
  example "Just over" given a = 2.51 expect verdict = fail
  example "Just under" given a = 2.49 expect verdict = pass
end
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "x.rule").write_text(RULE)
    (tmp_path / "x.examples").write_text(FURTHER)
    return tmp_path


@pytest.mark.parametrize("name", [".", "x.rule", "x.examples"])
def test_either_file_brings_the_other(folder, name):
    (proof,) = guiju.prove(folder / name, mutate=True)
    assert (proof.examples, proof.unreached, proof.survivors) == (4, (), ())


def test_a_firm_may_add_examples_to_a_built_in_rule(tmp_path):
    text = 'examples gb50010.bar example "Wrong" given bar = "HRB400" expect f_y = 1 [MPa] end'
    (tmp_path / "ours.examples").write_text(text)
    (proof,) = guiju.prove(tmp_path / "ours.examples")
    assert proof.failed == 1 and proof.examples > 2


def test_a_miss_is_placed_in_the_companion(folder, command):
    (folder / "x.examples").write_text(FURTHER.replace("0.000", "1.000"))
    status, printed = command("test", folder / "x.rule")
    assert status == 1 and "x.examples:2:" in printed


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (FURTHER.replace("demo.x", "demo.z"), "did you mean demo.x?"),
        (FURTHER.replace("a = -1", "b = -1"), "no input `b`"),
        (FURTHER.removesuffix("end\n"), "no `end`"),
        (FURTHER.partition("\n")[2], "write `examples` and the rule's id"),
        (FURTHER + 'override demo.x y = 1 because "Why"', "cannot stand among examples"),
        ("(((", "starts with `examples`"),
    ],
)
def test_a_faulty_companion_is_an_error_yet_stops_no_case(folder, command, text, said):
    (folder / "x.examples").write_text(text)
    for name in ("lint", "test"):
        status, printed = command(name, folder)
        assert status == 2 and said in printed
    assert guiju.evaluate("demo.x", {"a": 1}, rules=folder).verdict == "pass"


def test_checking_a_case_does_not_even_read_it(folder):
    (folder / "x.examples").write_bytes(b"#" * 2_000_000)
    rule = guiju.evaluate("demo.x", {"a": 1}, rules=folder).rule
    assert pickle.loads(pickle.dumps(rule)).texts == rule.texts


def test_fmt_show_and_diff_see_it(folder, command):
    assert command("fmt", folder / "x.rule")[0] == 0
    assert (folder / "x.examples").read_text() == FURTHER
    (folder / "x.examples").write_text(" ".join(FURTHER.split()))
    assert command("fmt", folder)[0] == 0
    assert (folder / "x.examples").read_text() == FURTHER
    assert "Just over; Just under" in command("show", "demo.x", "--rules", folder / "x.rule")[1]
    (folder / "old.rule").write_text(RULE.replace("end", FURTHER.partition("\n")[2].replace("2.49", "2.4")))
    found = guiju.diff(folder / "old.rule", folder / "x.rule")
    assert not found.differs
    status, printed = command("diff", folder / "old.rule", folder / "x.rule", "--rules", folder)
    assert status == 0 and 'example: removed "Just under"' in printed
    assert [each.text.en for each in found.examples] == [f'example: {w} "Just under"' for w in ("removed", "added")]


@pytest.mark.parametrize("name", [".old/a.rule", "sub/.git/a.rule", ".a.rule", "node_modules/a.rule"])
def test_one_search_leaves_out_what_is_hidden(folder, name):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text('override demo.x y = 0 because "Retired"')
    assert [path.name for path in rule_files([folder])] == Folder(folder).rule_names() == ["x.examples", "x.rule"]
    assert guiju.evaluate("demo.x", {"a": 9}, rules=folder).verdict == "fail"
    assert guiju.evaluate("demo.x", {"a": 9}, rules=[folder, folder / name]).verdict == "pass"
