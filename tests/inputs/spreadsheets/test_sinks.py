"""Tables of results: users' text stays text, and Excel can open them."""

import codecs
import csv

import numpy as np
import openpyxl
import polars as pl
import pytest

from guiju import GuijuError
from guiju.engine.jobs.result_columns import numbers

HEAD = ["id", "N [kN]", "b [mm]", "h [mm]", "grade"]
RISKY = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "＝1+1", "-1;=A1"]
SAFE = ["-5.5", "-", "1e-3", "a=b", "<r><t>x</t></r>"]


def lines(texts):
    return ",".join([*HEAD, "=note"]) + "\n" + "".join(f"{text},50,250,400,M5,{text}\n" for text in texts)


def test_csv_holds_no_formula(check, tmp_path):
    check(lines(RISKY + SAFE), outputs=tmp_path / "o.csv")
    rows = list(csv.DictReader((tmp_path / "o.csv").read_text(encoding="utf-8-sig").splitlines()))
    expected = [f"'{text}" for text in RISKY] + SAFE
    assert [row["id"] for row in rows] == [row["'=note"] for row in rows] == expected


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_a_workbook_holds_no_formula(check, tmp_path, lang):
    texts = [*RISKY, *SAFE, "{=A1}", "https://example.invalid"]
    check(lines(texts), outputs=tmp_path / "o.xlsx", lang=lang)
    book = openpyxl.load_workbook(tmp_path / "o.xlsx")
    assert [cell.value.strip() for cell in book.worksheets[0]["A"]] == ["id", *texts]
    assert [cell.value for cell in book.worksheets[0][2][1:3]] == ["pass", 0.25]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]


@pytest.mark.parametrize(("last", "marked"), [("Z", False), ("柱", True)])
def test_csv_has_a_mark_only_if_excel_needs_it(check, tmp_path, monkeypatch, last, marked):
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 300)
    names = [*(f"P{n}" for n in range(60)), last]
    table = check(lines(names), outputs=[tmp_path / "o.csv", tmp_path / "o.parquet"])
    assert (tmp_path / "o.csv").read_bytes().startswith(codecs.BOM_UTF8 * marked + b"id,verdict,utilisation,message,")
    assert pl.read_csv(tmp_path / "o.csv")["id"].to_list() == names
    assert pl.read_parquet(tmp_path / "o.parquet").equals(table.frame())


def test_too_many_rows_for_a_sheet(check, tmp_path, monkeypatch):
    monkeypatch.setattr("guiju.reports.grids.table_book.MAX_ROWS", 2)
    with pytest.raises(GuijuError, match=r"holds 2 rows.*have more.*\.csv or \.parquet"):
        check(lines("ABC"), outputs=[tmp_path / "o.csv", tmp_path / "o.xlsx"])
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


def test_results_can_be_audited_as_they_are(check, tmp_path):
    for name in ("o.csv", "o.xlsx"):
        check(lines("AB"), outputs=tmp_path / name)
        assert check(tmp_path / name, audit=True).agreement == "agrees"


def test_numbers_lose_only_the_noise():
    values = np.array([0.1 + 0.2, -1.1 * 3, 1 + 2e-9, 0, 1e300, 1.5e-7, np.nan])
    assert numbers(values).to_list() == [0.3, -3.3, 1.000000002, 0, 1e300, 1.5e-7, None]


@pytest.mark.parametrize(("word", "written"), [("=A1", b",'=A1"), ("甲", codecs.BOM_UTF8)])
def test_a_rules_own_words_are_guarded_too(check, tmp_path, word, written):
    rule = f'rule t.x "X" cite "D" "1" basis derived input a let kind = if a > 0 then "{word}" else "b" end'
    (tmp_path / "x.rule").write_text(rule, encoding="utf-8")
    check("id,a\nA,1\n", rule="t.x", rules=tmp_path / "x.rule", outputs=tmp_path / "o.csv")
    assert written in (tmp_path / "o.csv").read_bytes()
