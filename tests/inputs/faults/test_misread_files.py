"""Small files that could pass on a misread cell, or stop the program.

By GB 50003-2011, 5.1.1, their 490 by 490 pier carries 381.7 kN, and their 490 by 370 one 208.4 kN.
"""

import json
from pathlib import Path

import pytest
import xlsxwriter

import guiju

HERE = Path(__file__).parent
RULE = "gb50003.compression"


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("01-slash.csv", ["two values"]),
        ("09-superscript.xlsx", [1000 / 381.7, "is not one number"]),
        ("16-workbook.et", [480 / 381.7]),
        ("17-backslash.xlsx", [480 / 381.7]),
        ("18-western.csv", [480 / 381.7]),
        ("19-no-newline.csv", [100 / 208.4, "out of step"]),
        ("21-date-cell.xlsx", ["date or time 2026-03-04"]),
        ("22-conditional-format.xlsx", [60 * 9.80665 / 208.4]),
    ],
)
def test_each_row_is_right_or_withheld_with_its_cause(name, rows):
    frame = guiju.check_table(HERE / name, rule=RULE).frame()
    for right, found in zip(rows, frame.iter_rows(named=True), strict=True):
        if isinstance(right, str):
            assert found["verdict"] == "undetermined" and right in found["message"]
        else:
            assert found["utilisation"] == pytest.approx(right, rel=1e-3)


def test_a_stale_formula_is_withheld(tmp_path):
    assert guiju.check_table(HERE / "20-stale-formula.xlsx", rule=RULE).verdict == "undetermined"
    # The number that the formula works on is under no heading, which would withhold the row by itself.
    table = {"rule": RULE, "members": {"file": str(HERE / "20-stale-formula.xlsx"), "ignore": "K"}}
    (path := tmp_path / "t.json").write_text(json.dumps({"tables": [table]}))
    assert "out of date" in guiju.check_table(path).frame()["message"][0]


@pytest.mark.parametrize(
    ("way", "verdict"),
    [("page number", "pass"), ("comment", "undetermined"), ("text box", "undetermined"), ("header", "undetermined")],
)
def test_a_unit_stated_outside_the_cells(tmp_path, way, verdict):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["N [kN]", "e [mm]", "b [mm]", "h [mm]", "H_0 [m]", "masonry", "unit_grade", "mortar"])
        sheet.write_row("A2", [60, 0, 490, 370, 3.7, "fired_brick", "MU10", "M5"])
        {
            "page number": lambda: sheet.set_footer("&C第 &P 页，共 &N 页&RPage &P of &N"),
            "comment": lambda: sheet.write_comment("A2", "in tf"),
            "text box": lambda: sheet.insert_textbox("J2", "单位：吨"),
            "header": lambda: sheet.set_header("&CForces in MN"),
        }[way]()
    assert guiju.check_table(path, rule=RULE).verdict == verdict


def test_western_text_is_carried_as_written():
    assert guiju.check_table(HERE / "18-western.csv", rule=RULE).frame()["note"].to_list() == ["façade"]


def test_a_damaged_workbook_is_not_a_failed_member(command):
    status, printed = command("check", HERE / "23-damaged.xlsx", "--rule", RULE)
    assert status == 2 and "23-damaged.xlsx: it is damaged" in printed


def test_a_stray_cell_does_not_hide_the_table():
    assert guiju.check_table(HERE / "24-stray-cell.xlsx", rule=RULE).frame()["verdict"][0] == "fail"


def test_a_programs_printout_is_not_taken_for_a_case_file(command, tmp_path):
    (path := tmp_path / "WPJ1.OUT").write_bytes(" N-C=  1 ( 1)B*H(mm)= 500* 500\n 柱: 1: 2".encode("gbk"))
    status, printed = command("check", path, "--rule", RULE)
    assert status == 2 and "PKPM" in printed


def test_two_values_in_a_case_file_are_withheld(command, tmp_path):
    sizes = {"e": "20 mm", "b": "490 mm", "h": "490 mm", "H_0": "4.2 m"}
    inputs = {"N": "450/480 kN", "masonry": "fired_brick", "unit_grade": "MU15", "mortar": "M7.5"} | sizes
    (path := tmp_path / "t.json").write_text(json.dumps({"cases": [{"id": "Z1", "rule": RULE, "inputs": inputs}]}))
    status, printed = command("check", path)
    assert status == 3 and "two values" in " ".join(printed.split())


def test_two_values_from_python_are_withheld():
    given = {"e": "20 mm", "b": "490 mm", "h": "490 mm", "H_0": "4.2 m"}
    given |= {"masonry": "fired_brick", "unit_grade": "MU15", "mortar": "M7.5"}
    results = guiju.evaluate_many(RULE, {"N [kN]": ["450/480", "450/480 kN", "480"]}, given)
    assert results.verdict.tolist() == ["undetermined", "undetermined", "fail"]
