"""Workbooks of tables: what Excel would refuse or misread is kept out, and the looks are there."""

import io
import math
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from guiju.reports.grids.result_headings import result_headings
from guiju.reports.grids.table_book import Heading, table_book


def written(columns, lang="en", lines=()):
    with table_book(data := io.BytesIO()) as book:
        book.add_table("T", result_headings(columns, {}, lang), [list(columns.values())])
        book.add_lines("L", lines)
    return data


def texts_in(data, part):
    """As Excel reads them: spaces at the ends go unless they are to be kept, and _x0041_ is A."""
    for each in ElementTree.fromstring(zipfile.ZipFile(data).read(part)).iterfind(".//{*}t"):
        text = each.text if "preserve" in each.attrib.values() else each.text.strip()
        yield re.sub("_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        *((text, text) for text in (" a", "a ", "a\nb", "_x0000_", "_x0041_x0042_", "_x005F_", "]]>&amp;<b>", "柱𠮷")),
        *((text, text) for text in ("=1+1", "{=A1}", "007", "1e3", "#N/A", "<r><t>a</t></r>", '"/></row>')),
        ("a\r\nb", "a\nb"),
        ("a\x00\x0b\x1f\ud800\ufffe\uffffb", "a      b"),
        pytest.param("a" * 40_000, "a" * 32_766 + "…", id="long"),
        pytest.param("a" + "𠮷" * 20_000, "a" + "𠮷" * 16_382 + "…", id="long in UTF-16"),
    ],
)
def test_text_stays_text(text, shown):
    data = written({text: [text]})
    assert list(texts_in(data, "xl/worksheets/sheet1.xml")) == [shown, shown]
    assert [cell.data_type for cell in openpyxl.load_workbook(data)["T"]["A"]] == ["s", "s"]


def test_lines_and_comments_are_cleaned_too():
    with table_book(data := io.BytesIO()) as book:
        book.add_table("T", [Heading("a", comment="b\x01\ud800<c>")], [[[1]]])
        book.add_lines("L", ["=1+1", "<r>&\x00</r>"])
    book = openpyxl.load_workbook(data)
    assert book["T"]["A1"].comment.text == "b  <c>"
    assert [(cell.value, cell.data_type) for cell in book["L"]["A"]] == [("=1+1", "s"), ("<r>& </r> ", "s")]


def test_numbers_are_exact_and_finite():
    exact = [0.1 + 0.2, -1e-300, 1e22, 100.0, 10, 0]
    sheet = openpyxl.load_workbook(written({"x": [math.nan, math.inf, -math.inf, None, *exact]}))["T"]
    assert [cell.value for cell in sheet["A"][1:]] == [None, "inf", "-inf", None, *exact]


def test_cells_keep_their_places_across_blocks_and_empty_columns(monkeypatch):
    monkeypatch.setattr("guiju.reports.grids.table_book._CELLS_AT_ONCE", 90)
    rows = [[None if at % 7 == 0 or row // 3 == at else row * 100.0 + at for at in range(30)] for row in range(11)]
    blocks = [list(zip(*part, strict=True)) for part in (rows[:7], rows[7:])]
    with table_book(data := io.BytesIO()) as book:
        book.add_table("none", [Heading("a")], [[[]]])
        book.add_table("T", [Heading(f"c{at}") for at in range(30)], blocks)
    book = openpyxl.load_workbook(data, read_only=True)
    assert (list(book["none"].values), book["T"].calculate_dimension()) == ([("a",)], "A1:AD12")
    assert [list(row) for row in book["T"].values][1:] == rows
    read = CalamineWorkbook.from_filelike(io.BytesIO(data.getvalue())).get_sheet_by_name("T").to_python()
    assert read[1:] == [["" if cell is None else cell for cell in row] for row in rows]


def test_the_looks_of_results():
    columns = {
        "id": ["fail", "b"],
        "verdict": ["fail", "pass"],
        "utilisation": [1.000000002, 0.9],
        "basis": ["text"] * 2,
    }
    sheet = openpyxl.load_workbook(written(columns, "zh"))["T"]
    assert [cell.number_format for cell in sheet["B"]] == ['@" 结论"', '@" 不满足"', '@" 满足"']
    assert [cell.number_format for cell in sheet["C"][1:]] == ["0.000######", "0.000"]
    assert [sheet[at].fill.fgColor.rgb for at in ("A2", "B2", "B3")] == ["00000000", "FFFFD9DC", "FFDDF2E1"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_titles) == ("B2", "A1:D3", "'T'!$1:$1,'T'!$A:$A")
    assert (sheet.page_setup.orientation, sheet.page_setup.paperSize) == ("landscape", 9)
    assert sheet.column_dimensions["C"].width > len("utilisation 利用率") + 3


def test_no_part_tells_the_time():
    first, second = (written({"id": ["a"], "verdict": ["pass"]}, lines=["x"]) for _ in range(2))
    assert first.getvalue() == second.getvalue()
    assert {part.date_time for part in zipfile.ZipFile(first).infolist()} == {(1980, 1, 1, 0, 0, 0)}
    assert openpyxl.load_workbook(first).properties.modified.year == 2000
