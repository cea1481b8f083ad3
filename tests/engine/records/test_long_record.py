"""The record of a long table replays from itself alone."""

import json
from pathlib import Path

import pytest

import guiju

STORED = Path(__file__).parents[1] / "stored"
RULE = """rule demo.post "Post" cite "Demonstration" "1" basis secondary
  input N [kN]  input parts [kN] list optional  input b [mm] > 0 = 100 [mm]
  input grade in ("M5" zh "五", "M10") = "M5"  input braced yes/no = no
  let N_u [kN] = b * (if grade == "M5" or braced then 1 [kN/mm] else 2 [kN/mm])
  let extra [kN] = if given(parts) then sum(parts) else 0 [kN]
  check strength: N + extra <= N_u
  check width: b <= 1 [m]
end"""
ROWS = """member;combination;N [kN];parts [kN];b [m];grade;braced;claimed N_u [kN];claimed verdict;tolerance [%]
柱 "1";A;50,25;-;0,1;五;是;100;pass;-
柱 "1";B;150;"1; 2";-;M10;no;210;-;10
P2;A;1.500;-;0,1;M5;no;100;pass;-
P2;B;;-;-0,1;M7;no;abc;满足;x
P3;A;20 kN;-;100 mm;M5;no;90;fail;-
P3;B;1;-;0,1;M5;no;100;pass;-;9
"""


@pytest.fixture
def saved(tmp_path, monkeypatch, command):
    monkeypatch.setattr("guiju.engine.jobs.outcome.RECORDED_ROWS", 0)
    monkeypatch.setattr("guiju.inputs.record_rows._BLOCK_ROWS", 4)

    def saved(name="check", *options):
        (tmp_path / "r.rule").write_text(RULE, encoding="utf-8")
        (table := tmp_path / "t.csv").write_text(ROWS, encoding="utf-8")
        asked = (name, table, "--rule", "demo.post", "--rules", tmp_path / "r.rule", "--date", "2026-01-01")
        assert command(*asked, "-o", tmp_path / "r.json", *options)[0] == (1 if name == "audit" else 3)
        table.unlink()
        return tmp_path / "r.json"

    return saved


@pytest.mark.parametrize("options", [("check",), ("audit",), ("audit", "--lang", "zh", "--all-steps")])
def test_it_replays_without_the_table(saved, options):
    found = guiju.verify(path := saved(*options))
    assert (found.differences, found.unknown_today) == ((), ("demo.post",))
    cases = json.loads(path.read_text("utf-8"))["cases"]
    assert [case["verdict"] for case in cases] == [
        "pass",
        "pass",
        "undetermined",
        "undetermined",
        "pass",
        "undetermined",
    ]
    assert (cases[1]["values"]["N_u"], cases[1]["inputs"]["parts"]) == ({"value": 200, "unit": "kN"}, "1 kN; 2 kN")
    assert "t.csv, row 4, column C" in cases[2]["messages"][0]
    assert found.run.cases[0].result.verdict == "undetermined"


@pytest.mark.parametrize(("encoding", "form"), [("utf-16", None), ("utf-8", {"indent": 2})])
def test_it_replays_as_other_programs_save_it(saved, encoding, form):
    text = (path := saved()).read_text("utf-8")
    path.write_text(json.dumps(json.loads(text), **form) if form else text, encoding=encoding, newline="\r\n")
    assert guiju.verify(path).differences == ()


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"N":"150 kN"', '"N":"151 kN"', "tables.0.fingerprint"),
        ('"N_u":{"value":200.0', '"N_u":{"value":300.0', "values.N_u.value"),
        ('"verdict":"undetermined"', '"verdict":"pass"', "P2/A.verdict"),
        ('"verdict": "undetermined"', '"verdict": "pass"', "fingerprint does not match"),
        ("2 [kN/mm]", "3 [kN/mm]", "values.N_u.value"),
        ('"rows": 6', '"rows": 5', "fingerprint does not match"),
        ('"rule":"demo.post"', '"rule":"other"', "damaged"),
        ('"rule":"demo.post"', '"rule":"demo.post","verdict":"fail"', "damaged"),
        ('"inputs":{', '"inputs":[{', "damaged"),
        ("]}\n", "", "cut short"),
    ],
)
def test_a_change_is_caught(saved, command, old, new, named):
    text = (path := saved()).read_text("utf-8")
    assert old in text
    changed = text.removesuffix(old) if old.endswith("\n") else text.replace(old, new, 1)
    path.write_text(changed, encoding="utf-8")
    status, printed = command("verify", path)
    assert (status, named in printed) == (1, True), printed


def test_a_report_carries_its_fingerprint_in_either_language_and_again_from_the_record(saved, command, tmp_path):
    path = saved("check", "--lang", "zh", "-o", tmp_path / "first.html")
    assert command("verify", path, "-o", tmp_path / "again.html", "-o", tmp_path / "again.json")[0] == 0
    for name in ("first.html", "again.html", "again.json"):
        assert guiju.verify(path).fingerprint in (tmp_path / name).read_text("utf-8")


def test_todays_rule_is_compared_row_by_row(saved, tmp_path):
    path = saved()
    (tmp_path / "r.rule").write_text(RULE.replace("2 [kN/mm]", "1.5 [kN/mm]"), encoding="utf-8")
    found = guiju.verify(path, rules=tmp_path / "r.rule")
    assert found.agrees
    assert 'cases.柱 "1"/B.verdict: recorded "pass", today "fail"' in [text.en for text in found.today]


@pytest.mark.parametrize("name", ["format1-long.json", "format1-table.json"])
def test_stored_records_of_tables_replay(name):
    assert guiju.verify(STORED / name).differences == ()
