"""An override, a basis or a warning is never lost where results are reduced to the worst."""

import json
import shutil
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import guiju

FAULTS = Path(__file__).with_name("faults")
# The override raises N_large, so the eccentric row is far from governing, and would fail without it.
ROWS = "member,combination,N [kN],M [kN*m]\nP,central,900,0\nP,eccentric,500,100\nQ,central,900,0\n"
RULES = ("--rules", FAULTS / "override" / "section.rule", "--rules", FAULTS / "override" / "office.rule")
REVIEWS = "guiju-reviews.yaml"
RECALLED = """rule demo.recalled "Recalled" cite "Demonstration" "1" basis text
  input N [kN]
  applies when N > 0 [kN]
  let small [kN] = 100 [kN] basis unconfirmed
  check strength: N <= (if N < 10 [kN] then small else 100 [kN])
end"""


def words(path):
    if path.suffix == ".xlsx":
        return " ".join(str(cell.value) for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
    return path.read_text("utf-8")


def test_an_override_that_rescues_other_stations_is_marked_in_every_output(command, tmp_path):
    assert command("check", FAULTS / "override" / "without.yaml")[0] == 1
    outputs = [tmp_path / f"out{ending}" for ending in (".html", ".txt", ".xlsx", ".csv", ".json")]
    status, printed = command("check", FAULTS / "override" / "with.yaml", *(w for o in outputs for w in ("-o", o)))
    assert (status, "[overridden]" in printed.splitlines()[0]) == (0, True)
    assert [path.name for path in outputs if "Office practice" not in words(path)] == []
    assert "overridden" in json.loads(words(outputs[-1]))["cases"][0]["codes"]
    assert command("verify", outputs[-1])[0] == 0


@pytest.mark.parametrize("repeats", [1, 700])
def test_a_members_governing_row_carries_the_override_of_another(command, tmp_path, repeats):
    head, _, rows = ROWS.partition("\n")
    (path := tmp_path / "t.csv").write_text(f"{head}\n{rows * repeats}")
    outputs = [tmp_path / f"out{ending}" for ending in (".csv", ".xlsx", ".html", ".json")]
    asked = ("check", path, "--rule", "demo.section", *RULES, "--governing")
    status, printed = command(*asked, *(word for each in outputs for word in ("-o", each)))
    assert (status, "[overridden]" in printed.splitlines()[0]) == (0, True)
    [listed] = [line for line in printed.splitlines() if line.split()[:2] == ["P", "central"]]
    assert "[overridden]" in listed
    governing = pl.read_csv(outputs[0])
    assert (governing["combination"].to_list(), governing["message"][1]) == (["central"] * 2, None)
    assert "in another of the member's rows: N_large is overridden" in governing["message"][0]
    assert [path.name for path in outputs if "Office practice" not in words(path)] == []


def test_an_override_that_no_row_reached_is_not_said(command, tmp_path):
    (path := tmp_path / "t.csv").write_text("N [kN],M [kN*m]\n" + "900,0\n" * 50)
    assert "overridden" not in command("check", path, "--rule", "demo.section", *RULES)[1]


@pytest.mark.parametrize("name", ["t.csv", "t.yaml"])
def test_a_member_has_its_weakest_basis_and_says_what_was_skipped(tmp_path, name):
    (tmp_path / "r.rule").write_text(RECALLED)
    rows = [("P", 90), ("P", 5), ("Q", 90), ("Q", -5)]
    (tmp_path / "t.csv").write_text("member,N [kN]\n" + "".join(f"{m},{n}\n" for m, n in rows))
    (tmp_path / "t.yaml").write_text(
        json.dumps({"cases": [{"member": m, "inputs": {"N": f"{n} kN"}} for m, n in rows]})
    )
    table = guiju.check_table(tmp_path / name, rule="demo.recalled", rules=tmp_path / "r.rule")
    for frame in (table.members(), table.frame(governing=True)):
        assert frame.select("verdict", "utilisation", "basis").rows() == [
            ("pass", 0.9, "unconfirmed"),
            ("pass", 0.9, "text"),
        ]
        assert "does not apply to 1 of the 2 combinations" in frame["message"][1]


def test_trials_carry_the_override_too():
    rules = RULES[1::2]
    found = guiju.design({"N": "500 kN"}, rule="demo.section", rules=rules, least="M = 0 to 100 kN*m step 10")
    assert "[overridden]" in found.text().splitlines()[0]
    assert "Office practice" in found.warnings()["overridden"]


def test_a_sweep_along_a_structure_carries_the_override_of_other_stations(tmp_path):
    folder = shutil.copytree(FAULTS / "override", tmp_path / "job")
    rule = (folder / "section.rule").read_text().replace("let N_small [kN] =", "input N_small [kN] =")
    (folder / "section.rule").write_text(rule)
    table = guiju.sweep(folder / "with.yaml", "N_small = 1000, 2000 kN").table()
    assert ["Office practice" in message for message in table["message"]] == [True, True]


def test_ones_own_reviews_win_over_those_sent_with_the_cases(command, monkeypatch, tmp_path):
    received = shutil.copytree(FAULTS / "received", tmp_path / "received")
    review = {"by": "Test", "edition": "2011"}
    guiju.review("gb50003.compression", rules=received / "office.rule", reviews=received / REVIEWS, **review)
    monkeypatch.chdir(tmp_path)
    asked = ("check", "received/cases.yaml", "--require-review")
    status, printed = command(*asked)
    assert (status, f"{REVIEWS}, which lies beside the cases" in " ".join(printed.split())) == (0, True)
    guiju.review("gb50003.compression", reviews=REVIEWS, **review)
    status, printed = command(*asked)
    assert (status, f"Reviews are those of {REVIEWS}, not those of received" in printed) == (3, True)
