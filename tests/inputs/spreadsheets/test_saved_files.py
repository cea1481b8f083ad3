"""Files as people save them give the clean file's result, or a message that names the cause."""

import codecs
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from guiju import GuijuError

HEAD = "id,N [kN],b [mm],h [mm],grade"
BODY = "柱1,100.5,250,400,M5\n柱2,450,250,400,M7.5\n"
CLEAN = f"{HEAD}\n{BODY}"
ROWS = [HEAD.split(","), ["柱1", 100.5, 250, 400, "M5"], ["柱2", 450, 250, 400, "M7.5"]]
# 2 MPa and 4 MPa on 0.1 m² carry 200 kN and 400 kN.
RIGHT = [("柱1", "pass", 100.5 / 200), ("柱2", "fail", 450 / 400)]


def outcome(table):
    return table.frame().select("id", "verdict", "utilisation").rows()


SAME = {
    "clean": CLEAN,
    "gbk": CLEAN.encode("gbk"),
    "gb18030": f"𠀀 title\n{CLEAN}".encode("gb18030"),
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.strip(),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace("100.5", "100,5"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted decimal comma": CLEAN.replace("100.5", '"100,5"'),
    "spaces": CLEAN.replace(",", " , "),
    "title": f"一层砖柱, 2024\n\n{CLEAN}",
    "empty rows": f"\n{HEAD}\n,,,,\n" + BODY.replace("\n", "\n\n") + " , ,,,\n",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "slashes": f"id,N/kN,b/mm,h/mm,grade\n{BODY}",
    "full-width brackets": f"id,N（kN）,b【mm】,h［ｍｍ］,grade\n{BODY}",
    "row of units": f"id,N,b,h,grade\n,kN,mm,mm,-\n{BODY}",
    "newtons under N": "id,N,b,h,grade\n,N,mm,mm,\n柱1,100500,250,400,M5\n柱2,450000,250,400,M7.5\n",
    "chinese labels": f"编号,轴向力设计值(千牛),截面宽度（mm）,截面高度h/mm,强度等级\n{BODY}",
    "english labels": f"ID,Design axial force [kN],width [mm],Depth (mm),Grade\n{BODY}",
    "letter case": f"id,n [KN],B [mm],h [mm],GRADE\n{BODY}",
    "units in cells": "id,N,b,h,grade\n柱1,100.5 kN,25cm,0.4 m,M5\n柱2,450000 N,250 ㎜,４００ mm,M7.5\n",
    "a cell's own unit": CLEAN.replace("100.5,250", "0.1005 MN,0.25 m"),
    "other units": "id,N [N],b [m],h [cm],grade\n柱1,1.005e5,.25,40,M5\n柱2,450000,0.25,40,M7.5\n",
    "grades in lower case": CLEAN.replace("M5", "m5").replace("M7.5", " m7.5"),
    "workbook": ROWS,
    "numbers as text": [[f" {cell}" for cell in row] for row in ROWS],
    "decimal commas as text": [[str(cell).replace("100.5", "100,5") for cell in row] for row in ROWS],
    "title and margin": [["砖柱验算"], [], *([None, *row] for row in ROWS[:2]), [], [None, *ROWS[2]]],
    "several sheets": {"Cover": [["Project", "Office"], ["规则", "见总说明"]], "Empty": [], "Posts": ROWS},
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_clean_result(check, name):
    assert outcome(check(SAME[name])) == RIGHT


def test_merged_cells_lend_their_value(check):
    rows = [
        ["Posts"],
        ["id", "N [kN]", "Section (mm)", None, "grade"],
        [None, None, "b", "h", None],
        ROWS[1],
        ["柱2", 450, None, None, "M7.5"],
    ]
    assert outcome(check(rows, merge=["A1:E1", "A2:A3", "B2:B3", "C2:D2", "E2:E3", "C4:C5", "D4:D5"])) == RIGHT


def test_a_merged_heading_is_not_its_own_unit(check):
    rows = [["id", "N", "b", "h", "grade"], [None, None, "mm", "mm"], ROWS[2]]
    assert check(rows, merge=["B1:B2"]).verdict == "undetermined"


def test_parquet_and_old_workbooks(check, tmp_path):
    pl.read_csv(CLEAN.encode()).write_parquet(tmp_path / "t.parquet")
    assert outcome(check(tmp_path / "t.parquet")) == RIGHT
    assert outcome(check(CLEAN.replace(",", "\t"), "text.xls")) == RIGHT
    # The same rows and one with =1/0 for N, saved by LibreOffice.
    old = check(Path(__file__).with_name("posts.xls"))
    assert outcome(old) == [*RIGHT, ("柱3", "undetermined", None)]
    assert "#DIV/0!" in old.frame()["message"][2]


def test_two_sheets_of_inputs_must_be_chosen_between(check):
    sheets = {"一层": ROWS, "二层": ROWS[:2]}
    with pytest.raises(GuijuError, match='--sheet "一层" --sheet "二层"'):
        check(sheets)
    assert outcome(check(sheets, sheet="二层")) == RIGHT[:1]
    assert outcome(check(sheets, sheet=list(sheets))) == RIGHT + RIGHT[:1]
    with pytest.raises(GuijuError, match="has no sheet"):
        check(sheets, sheet="Roof")


def test_letter_case_tells_two_inputs_apart(check):
    frame = check("N [kN],b [mm],H [m],h [mm],grade\n100,250,4,400,M5\n").frame()
    assert frame.select("H [m]", "h [mm]").row(0) == (4, 400)
    frame = check("N [kN],b [mm],H [mm],grade\n100,250,400,M5\n").frame()
    assert frame["verdict"].to_list() == ["undetermined"]


@pytest.mark.parametrize("column", ["N [kN]", "H [m]", "ecc [mm]", "grade"])
def test_a_bad_cell_spoils_its_own_row_and_is_named(check, column):
    cells = ["#DIV/0!", None, "5 MPa", "abc", "nan", "inf", "1,500", "=1+1", "1e999"]
    head, good = ["N [kN]", "H [m]", "ecc [mm]", "grade", "b [mm]", "h [mm]"], [100, 3, 0, "M5", 250, 400]
    bad = [[cell if name == column else each for name, each in zip(head, good, strict=True)] for cell in cells]
    table = check([head, good, [], *bad, good])
    frame, traced = table.frame(), table.trace().cases
    assert frame["verdict"].to_list() == ["pass", *["undetermined"] * len(cells), "pass"]
    for at in range(1, len(cells) + 1):
        place = f't.xlsx, sheet "Posts", row {at + 3}, column {"ABCD"[head.index(column)]}'
        assert place in frame["message"][at]
        assert place in traced[at].result.messages[0].text.en


def test_a_dash_asks_for_the_default(check):
    frame = check(f"{HEAD},ecc [mm]\nA,100,250,400,M5,-\nB,100,250,400,M5,200\nC,-,250,400,M5,0\n").frame()
    assert frame.select("ecc [mm]", "utilisation").rows() == [(0, 0.5), (200, 1), (0, None)]


@pytest.mark.parametrize("heading", ["ec [mm]", "ecc_x [mm]", "eccentricty [mm]", "偏心 [mm]", "e [mm]", "ecc."])
def test_a_misspelt_column_is_never_replaced_by_the_default(check, heading):
    table = check(f"{HEAD},{heading}\nA,150,250,400,M5,200\n")
    assert table.verdict == "undetermined"
    assert "ecc" in table.frame()["message"][0]
    assert check(f"{HEAD},#{heading}\nA,150,250,400,M5,200\n").verdict == "pass"


def test_a_value_above_the_table_is_not_passed_over(check):
    assert check(f"ecc = 200 mm\n{CLEAN}").counts == {"undetermined": 2}


def test_unused_columns_are_carried_as_typed(check):
    table = check(f"{HEAD},axis,remark\n007,100,250,400,M5,1-2,0.50\n")
    assert table.frame().select("id", "axis", "remark").rows() == [("007", "1-2", "0.50")]
    assert any("H, ecc" in note for note in table.notes)


@pytest.mark.parametrize("line", ["A,100,5,250,400,M5", "A,100,250", "合计,100,250,400,M5", "North pier"])
def test_a_line_that_may_be_a_case_is_kept_as_undetermined(check, line):
    assert check(f"{CLEAN}{line}\n{BODY}").frame()["verdict"].to_list() == [
        "pass",
        "fail",
        "undetermined",
        "pass",
        "fail",
    ]


def test_a_number_without_any_unit_is_refused(check):
    assert "no unit" in check(CLEAN.replace("N [kN]", "N")).frame()["message"][0]


def test_a_point_that_may_mark_thousands_is_refused(check):
    frame = check("N [kN];b [mm];h [mm];grade\n1.200;250;400;M5\n100,5;250;400;M5\n").frame()
    assert frame["verdict"].to_list() == ["undetermined", "pass"]


def test_a_comma_in_a_list_is_never_a_decimal_mark(check):
    frame = check(
        'parts [kN]\n"10;20"\n"10,20"\n"5 kN；2000 N;"\n1;;2\n'.replace("\n", ",x\n"), rule="demo.sum"
    ).frame()
    assert frame["total [kN]"].to_list() == [30, None, 7, None]


def test_a_cell_shown_as_a_percentage_is_one(check, save):
    book = openpyxl.load_workbook(path := save([[*ROWS[0], "N_u [kN]", "tolerance"], [*ROWS[1], 203, 0.02]]))
    book.active["G2"].number_format = "0%"
    book.save(path)
    assert check(path, audit=True).agreement == "agrees"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEAD, "no rows"),
        (BODY, "header"),
        (CLEAN.replace("N [kN]", "N [mm]"), "column B"),
        (CLEAN.replace("id", "b [m]"), "also given"),
        (CLEAN.replace("柱1", '"柱1'), "quotation mark"),
        (f"{BODY}{CLEAN}", "looks like data"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04junk", "damaged"),
        (b"PAR1junk", "damaged"),
        (b"\xd0\xcf\x11\xe0junk", "damaged"),
        (CLEAN.encode().replace(b"450", b"4\xe950"), "see line 3"),
        (bytes(range(256)), "not text"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(check, content, cause):
    with pytest.raises(GuijuError, match=cause):
        check(content)


def test_rows_keep_their_numbers_across_blocks(check, monkeypatch):
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 200)
    lines = [f'"P\n{row}",{"x" if row % 7 == 0 else row},250,400,M5\n' if row % 5 else "\n" for row in range(2, 100)]
    frame = check(f"{HEAD}\n{''.join(lines)}").frame()
    assert frame["id"].to_list() == [f"P\n{row}" for row in range(2, 100) if row % 5]
    for name, message in frame.filter(verdict="undetermined").select("id", "message").rows():
        assert f"row {name[2:]}, column B" in message
