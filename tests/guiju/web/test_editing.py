"""Saving stays inside the folder and loses no edit; a draft's faults and examples are found."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from guiju.engine.rulebook import builtin_folder
from guiju.web.folder import Folder
from guiju.web.merging import merge

BAD_NAMES = [
    *("../out.rule", "..\\out.rule", "a/../../out.rule", "{around}/out.rule", "C:out.rule", "C:\\out.rule"),
    *("CON.rule", "nul.tar.rule", "COM¹.rule", "aux/a.rule", "con .rule", "a.py:b.rule", "a./b.rule", "a.rule."),
    *("a.py", "a.rule.py", "guiju-reviews.yaml", ".rule", ".git/a.rule", "", ".", "a\0.rule", "a" * 300 + ".rule"),
    "tie.rule/a.rule",
]


def everything(bench):
    return {path: path.is_file() and path.read_bytes() for path in bench.root.parent.rglob("*")}


def test_only_rule_files_inside_the_folder_are_written(bench):
    before = everything(bench)
    for name in BAD_NAMES:
        assert bench.refusal("save", file=name.format(around=bench.root.parent), text="# new")
    assert everything(bench) == before
    assert bench.ask("save", file="院标\\梁（一）.rule", text="# 梁\n")["saved"]
    assert bench.read("院标/梁（一）.rule") == "# 梁\n"


def test_links_are_not_followed(bench, link):
    outside = bench.root.parent / "outside"
    outside.mkdir()
    (outside / "a.rule").write_text("# private")
    link(bench.root / "folder", outside)
    link(bench.root / "file.rule", outside / "a.rule")
    link(bench.root / "dangling.rule", outside / "b.rule")
    before = everything(bench)
    for name in ("folder/a.rule", "folder/new.rule", "file.rule", "dangling.rule"):
        assert "link" in bench.refusal("save", file=name, text="# new")
        assert "link" in bench.refusal("open_file", file=name)
    assert everything(bench) == before
    # It might have held an override.
    assert "link" in bench.refusal("calculate", rule="firm.tie")


def test_guijus_own_files_are_not_taken_for_the_users():
    names = Folder(builtin_folder().parent).rule_names()
    assert [name for name in names if name.startswith(("rules/", "tests/"))] == []


def test_a_windows_file_keeps_its_line_endings(bench):
    (bench.root / "old.rule").write_bytes("# 旧的规则文件\r\n".encode("gbk"))
    opened = bench.ask("open_file", file="old.rule")
    assert opened["text"] == "# 旧的规则文件\n"
    bench.ask("save", **opened | {"text": "# 新\n"})
    assert bench.read("old.rule") == "# 新\r\n"


def test_a_concurrent_change_is_joined_with_the_edit_and_not_overwritten(bench):
    opened = bench.ask("open_file", file="tie.rule")
    bench.write("tie.rule", theirs := bench.tie.replace("Steel tie", "Theirs"))
    answer = bench.ask("save", **opened | {"base": opened["text"], "text": bench.tie.replace("0.5", "0.4")})
    assert (answer["saved"], answer["clashes"], answer["text"]) == (False, 0, theirs.replace("0.5", "0.4"))
    assert bench.read("tie.rule") == theirs
    assert bench.ask("save", file="tie.rule", text=answer["text"], version=answer["version"])["saved"]


def test_of_saves_from_one_version_only_one_is_taken(bench):
    with ThreadPoolExecutor(6) as pool:
        saved = list(pool.map(lambda n: bench.ask("save", file="new.rule", text=f"# {n}")["saved"], range(6)))
    assert saved.count(True) == 1
    assert bench.read("new.rule") == f"# {saved.index(True)}"


def test_both_versions_of_a_line_are_kept():
    assert merge("a\nb\nc\n", "a\nmine\nc\n", "a\ntheirs\nc\nd\n", ("M", "T")) == (
        "a\n<<<<<<< M\nmine\n=======\ntheirs\n>>>>>>> T\nc\nd\n",
        1,
    )


TEXTS = st.lists(st.sampled_from("abcdefgh"), max_size=8).map(lambda lines: "".join(f"{line}\n" for line in lines))


@given(TEXTS, TEXTS, TEXTS)
def test_a_merge_holds_every_new_line(base, mine, theirs):
    assert set(merge(base, mine, theirs, ("M", "T"))[0].split()) >= {*mine.split(), *theirs.split()} - {*base.split()}
    assert merge(base, mine, base, ("M", "T")) == merge(base, base, mine, ("M", "T")) == (mine, 0)


def test_a_fault_is_placed_as_a_browser_counts(bench):
    text = "# 𠀀\n" + bench.tie.replace("* f * A", "* f * B")
    [fault] = bench.ask("inspect", file="tie.rule", text=text)["problems"]
    assert (fault["code"], fault["line"]) == ("E201", 11)
    assert text.encode("utf-16-le")[2 * fault["start"] : 2 * fault["end"]].decode("utf-16-le") == "B"


def test_examples_are_run_with_what_they_leave_unproven(bench):
    answer = bench.ask("inspect", file="tie.rule", text=bench.tie, mutate=True)
    assert answer["examples"] == [{"title": "Half used", "line": 13, "misses": []}]
    assert answer["unreached"] == [{"line": 10, "text": "no example reaches this `else`"}]
    assert any("0.5" in survivor["text"] for survivor in answer["mutation"]["survivors"])
    wrong = bench.ask("inspect", file="tie.rule", text=bench.tie.replace("then 1", "then 2"))
    assert wrong["examples"][0]["misses"] == ["N_u: expected 60.0 kN, got 120 kN"]


@pytest.mark.parametrize("rule", ["firm.tie", "gb50003.shear"])
def test_an_id_that_is_taken_is_a_fault(bench, rule):
    problems = bench.ask("inspect", file="copy.rule", text=bench.tie.replace("firm.tie", rule))["problems"]
    assert "E202" in [problem["code"] for problem in problems]


def test_a_companion_is_edited_proved_and_offered_in_the_form(bench):
    own = bench.ask("form", rule="firm.tie")["examples"]
    text = 'examples firm.tie\n  example "Further" expect verdict = undetermined\nend\n'
    answer = bench.ask("inspect", file="tie.examples", text=text)
    assert (answer["rule"], answer["problems"]) == ("firm.tie", [])
    assert [example["line"] for example in answer["examples"]] == [None, 2]
    assert bench.ask("save", file="tie.examples", text=text)["saved"]
    assert bench.ask("form", rule="firm.tie")["examples"] == [*own, {"title": "Further", "inputs": {}}]
    assert len(bench.ask("inspect", file="tie.rule", text=bench.tie)["examples"]) == 2
