"""The tables of a sweep say what qualifies their verdicts, and need no Polars."""

import csv
import json
import subprocess
import sys

import openpyxl
import pytest

import guiju

RULE = """rule demo.x "X" cite "Demonstration" "1" basis unconfirmed
    input a "Load" zh "荷载" input b = 0 require a < 3 "Within the tests" zh "在试验范围内"
    check small: a + b <= 1 end"""
CASES = """rules: [x.rule]
cases:
  - {id: B, rule: demo.x, inputs: {a: 0}}
  - {id: "＝A", rule: demo.x, inputs: {a: 1, b: =B.a}}
"""


@pytest.fixture
def cases(tmp_path):
    (tmp_path / "x.rule").write_text(RULE, encoding="utf-8")
    (tmp_path / "cases.yaml").write_text(CASES, encoding="utf-8")
    return tmp_path / "cases.yaml"


@pytest.mark.parametrize(
    ("lang", "why", "note"), [("en", "Within the tests", "not varied"), ("zh", "试验范围", "未随之")]
)
def test_every_table_holds_the_messages_the_basis_and_the_notes(cases, tmp_path, lang, why, note):
    swept = guiju.sweep(cases, "a = 1, 5", case="＝A")
    swept.write([tmp_path / f"t.{ending}" for ending in ("csv", "xlsx", "json")], lang=lang)
    lines = list(csv.DictReader((tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines()))
    data, (sheet, notes) = json.loads((tmp_path / "t.json").read_bytes()), openpyxl.load_workbook(tmp_path / "t.xlsx")
    headings, *cells = sheet.values
    for first, second in (lines, data["rows"], [dict(zip(headings, row, strict=True)) for row in cells]):
        assert (first["verdict"], first["basis"], second["verdict"]) == ("pass", "unconfirmed", "undetermined")
        assert why in second["message"]
    assert all(note in str(told) for told in (lines[0]["notes on all rows"], data["notes"], list(notes.values)))
    assert (lines[0]["case"], sheet["A2"].value) == ("'＝A", "＝A")
    assert sheet["B1"].comment.text.startswith({"en": "Load", "zh": "荷载"}[lang])


def test_no_table_needs_polars_nor_does_csv_need_xlsxwriter(cases, tmp_path):
    script = """import sys; sys.modules["polars"] = None; import guiju
swept = guiju.sweep("cases.yaml", "a = 1, 5", case="B"); swept.write("t.csv"); assert "xlsxwriter" not in sys.modules
swept.write("t.xlsx"); guiju.write_report(guiju.check("cases.yaml"), "r.xlsx")"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "t.csv").read_bytes().startswith(b"case,a,verdict,")
