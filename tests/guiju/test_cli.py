"""The command line as a whole: exit statuses, listings, and every example."""

import json
import sys
from pathlib import Path

import pytest

import guiju
from guiju.commands.dispatch import COMMANDS

EXAMPLES = Path(__file__).parents[2] / "examples"
COLUMN = "b: 490 mm, h: 370 mm, H_0: 3.7 m, e: 0 mm, masonry: fired_brick, unit_grade: MU10, mortar: M5"


def cases(tmp_path, *loads, rule="gb50003.compression"):
    listed = "".join(f"- inputs: {{{load}, {COLUMN}}}\n" for load in loads)
    (tmp_path / "job.yaml").write_text(f"defaults: {{rule: {rule}}}\ncases:\n{listed}", encoding="utf-8")
    return tmp_path / "job.yaml"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(command, name):
    status, printed = command(name, "--help")
    assert (status, f"guiju {name}" in printed) == (0, True)


@pytest.mark.parametrize(
    ("loads", "status"),
    [(["N: 150 kN"], 0), (["N: 150 kN", "N: 250 kN"], 1), (["N: 150 kN", "N: 150"], 3), (["N: 250 kN", "n: 1 kN"], 1)],
)
def test_exit_status(command, tmp_path, loads, status):
    """The column carries 208 kN: see the acceptance files."""
    assert command("check", cases(tmp_path, *loads))[0] == status


@pytest.mark.parametrize(("lang", "words"), [("en", "did you mean gb50003.compression"), ("zh", "是否应为")])
def test_a_misspelt_rule_is_named(command, tmp_path, lang, words):
    status, printed = command("check", cases(tmp_path, "N: 1 kN", rule="gb50003.compresion"), "--lang", lang)
    assert (status, words in printed) == (2, True)


def test_json_has_the_fixed_shape(command, tmp_path):
    record = json.loads(command("check", cases(tmp_path, "N: 150 kN"), "--format", "json")[1])
    (case,) = record["cases"]
    assert (record["format"], record["verdict"], case["rule"]) == (1, "pass", "gb50003.compression")
    assert (case["values"]["N_u"]["value"], case["values"]["N_u"]["unit"]) == (pytest.approx(208.5, rel=5e-3), "kN")
    assert {"name", "verdict", "utilisation"} <= case["checks"][0].keys()


def test_the_list_has_the_fixed_keys(command):
    listed = json.loads(command("list", "--format", "json")[1])
    assert all({"id", "title", "document", "clause", "basis"} <= rule.keys() for rule in listed)
    assert "culvert.composite_section" in [rule["id"] for rule in listed]


def test_a_missing_extra_is_named(command, tmp_path, monkeypatch):
    for name in ("pdf", "typesetter"):
        monkeypatch.delitem(sys.modules, f"guiju.reports.writers.{name}", raising=False)
    monkeypatch.setitem(sys.modules, "typst", None)
    status, printed = command("check", cases(tmp_path, "N: 150 kN"), "-o", tmp_path / "a.pdf")
    assert (status, "needs typst" in printed, (tmp_path / "a.pdf").exists()) == (2, True, False)


def test_python_writes_tables_as_the_command_does(tmp_path):
    guiju.write_report(guiju.check(cases(tmp_path, "N: 150 kN")), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text(encoding="utf-8-sig").startswith("id,verdict,utilisation,message")


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*/project.yaml")), ids=lambda path: path.parent.name)
def test_no_example_project_has_a_bad_input(path):
    codes = {message.code for case in guiju.check(path).cases for message in case.result.messages}
    assert not codes & {"unknown_input", "missing_input"}
