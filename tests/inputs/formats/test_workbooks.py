"""Each kind of workbook gives what its author saw, or marks the cell."""

import random
import re
import struct
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from guiju import GuijuError
from guiju.inputs.formats import doubts, packages, xlsx_rows
from guiju.inputs.formats.detection import open_sheets
from guiju.inputs.formats.looks import Look, shown_number
from guiju.inputs.spreadsheets.cells import Style, as_typed, read_numbers
from guiju.units.reading import UnitError, read_quantity, read_unit

HERE = Path(__file__).parent
KINDS = ["xlsx", "xls", "ods"]
KN = read_unit("kN")


def row(*cells):
    return f"<row>{''.join(cells)}</row>"


def formula(text, value, more=""):
    return f"<c{more}><f>{text}</f><v>{value}</v></c>"


@pytest.mark.parametrize("kind", ["as written", *KINDS])
def test_a_cell_says_what_it_shows(kind, samples, tmp_path):
    right = {name: each[-1] for name, each in (samples["CELLS"] | samples["CONDITIONAL"]).items()}
    if kind == "as written":
        samples["write"](path := tmp_path / "t.xlsx")
    else:
        # LibreOffice saves no superscript on a number, nor a conditional number format in xls.
        path = HERE / f"shown.{kind}"
        right |= {"raised": "450"} | ({"unit if": "450"} if kind == "xls" else {})
    assert dict(open_sheets(path)[0].top) == right


@pytest.mark.parametrize("kind", KINDS)
def test_merged_cells_asides_and_formulas_as_a_spreadsheet_saves_them(kind):
    _, layout, formulas, hidden = open_sheets(HERE / f"shown.{kind}")
    assert layout.top == [["merged", "merged", ""]] * 2 + [[""] * 3] + [["490"] * 3] * 2
    assert layout.lent == {(1, 0), (1, 1)}
    assert {(each.kind.en, each.text, each.row, each.column) for each in layout.asides} == {
        ("comment", "in tonnes", 3, 1),
        ("text box", "单位：吨", *((None, None) if kind == "xls" else (1, 4))),
        ("page header or footer", "Forces in MN", None, None),
    }
    assert formulas.top[0][:5] == ["400", "600", "0", "", "#DIV/0!"]
    assert (formulas.hidden, hidden.hidden) == (False, True)


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        (r"General\ \M\N", 5, "5 MN"),
        ("0 [$kN-804]", 5, "5 kN"),
        ('0"kN-m"', 5, "5kN-m"),
        ('0"%"', 5, "5%"),
        ('"¥"#,##0.0', 5, "5.0"),
        ("G/通用格式", 5, "5"),
        ("[DBNum1][$-804]General", 5, "5"),
        ("#,##0.00;-#,##0.00", -5, "-5.00"),
        ("0;0-", -5, "-5"),
        ("+0;-0", 5, "+5"),
        ("[<10]0.0;0", -50, "-50.0"),
        ("[<0]0;0", -50, "-50 #FORMATTED"),
        ("(0)", 5, "5 #FORMATTED"),
        ("-0;0", 5, "5 #FORMATTED"),
        ("0;;", -5, "-5 #HIDDEN"),
        (";;;", 0, "0 #HIDDEN"),
        ('0!.0,"万"', 45000, "45000 #SCALED"),
        ("0.0,,", 45000, "45000 #SCALED"),
        (r"0\.0", 45, "45 #FORMATTED"),
        ("00-00", 45, "45 #FORMATTED"),
        ('"1"000', 45, "45 #FORMATTED"),
        ("0%%", 5, "5 #FORMATTED"),
        ("# ?/8", 1.5, "3/2"),
        ("[h]:mm", 1.5, "1900-01-01 12:00:00"),
        ("yyyy", -1, "-1 #FORMATTED"),
    ],
)
def test_number_formats(code, value, text):
    assert shown_number(value, Look(code)) == text


@pytest.mark.parametrize("number", [14, 22, 27, 31, 32, 36, 45, 50, 57, 58])
def test_a_built_in_date_is_no_number(opened, make, number):
    styles = f'<cellXfs><xf/><xf numFmtId="{number}"/></cellXfs>'
    assert opened(make.xlsx(row('<c s="1"><v>46085</v></c>'), styles=styles))[0].top == [["2026-03-04"]]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("10³", 1000),
        ("6×10³", 6000),
        ("60 tf", 588.399),
        ("450/480", "two values"),
        ("490¹", "not one number"),
        ("450^a", "not one number"),
        ("45_1", "cannot read the unit"),
        ("60万", "unknown unit"),
        ("2026-03-04", "date or time"),
        ("01:30:00", "date or time"),
        ("450 #STRUCK", "struck through"),
        ("- #STRUCK", "struck through"),
        ("450 #HIDDEN", "hides"),
        ("#STALE", "out of date"),
        ("#N/A", "the error #N/A"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_batch_and_the_trace_read_a_shown_cell_alike(text, read, sign):
    style = Style(KN, negated=sign < 0)
    numbers, typed = read_numbers(pl.Series([text]), style, KN), as_typed(text, style, numeric=True)
    if isinstance(read, str):
        assert read in numbers.problems[numbers.invalid[0] - 1].en
        with pytest.raises(UnitError):
            read_quantity(typed, KN)
    else:
        assert numbers.values[0] == pytest.approx(sign * read) == read_quantity(typed, KN).si / 1000


def test_the_format_of_a_row_or_a_column(tmp_path):
    book = openpyxl.Workbook()
    for _ in range(2):
        book.active.append([60, 60, 60])
    book.active.column_dimensions["A"].number_format = '0" tf"'
    book.active.column_dimensions["B"].number_format = "0.00"
    book.active.row_dimensions[2].number_format = "0,"
    book.save(tmp_path / "t.xlsx")
    assert open_sheets(tmp_path / "t.xlsx")[0].top == [["60 #VARYING", "60", "60"], ["60 #VARYING"] * 3]


@pytest.mark.parametrize(
    ("options", "mark"),
    [
        ({"book": '<calcPr calcId="191029"/>'}, ""),
        ({"book": '<calcPr calcId="191029" forceFullCalc="1"/>'}, ""),
        ({}, ""),
        ({"book": '<calcPr fullCalcOnLoad="true"/>'}, doubts.STALE),
        ({"book": "<calcPr calcMode='manual'/>"}, doubts.STALE),
        ({"book": '<calcPr calcCompleted="0"/>'}, doubts.STALE),
        ({"after": '<sheetCalcPr fullCalcOnLoad="1"/>'}, doubts.STALE),
    ],
)
def test_whether_results_are_trusted(opened, make, options, mark):
    array = '<c><f t="array" ref="B1:C1">D1:E1</f><v>2</v></c><c><v>3</v></c>'
    [sheet] = opened(make.xlsx(row(formula("1", 1), array, "<c><v>4</v></c>"), **options))
    assert sheet.top == [["1" + mark, "2" + mark, "3" + mark, "4"]]


def test_a_row_of_formulas_without_results_does_not_vanish(opened, make):
    empty = formula("A9", "", ' t="str"')
    for cells in ("<c><f>A9</f></c>", formula("A9", ""), '<c t="str"><f>A9</f></c>', formula("A9", 0), empty):
        assert opened(make.xlsx(row(cells)))[0].top[0][0].endswith("#UNCALCULATED")
    by_excel = '<calcPr calcId="191029"/>'
    assert opened(make.xlsx(row(formula("A9", 0)) + row(empty), book=by_excel))[0].top == [["0"]]
    assert opened(make.xlsx(row(empty), book=by_excel.replace("/", ' fullCalcOnLoad="1"/')))[0].top == [["#STALE"]]


@pytest.mark.parametrize("link", ["[1]Loads!B2", "2*'[1]Floor 1'!B2", "'D:\\[loads.xlsx]A'!B2", "[1]!load", "far"])
def test_what_rests_on_another_workbook_is_marked(opened, make, link):
    names = '<definedNames><definedName name="far">[2]A!B2</definedName></definedNames>'
    rows = [row(formula(text, 5), "<c><v>6</v></c>") for text in (link, "S0!A1", "S1!A1", "Piers[N]+S4!A1", "farther")]
    assert [sheet.top for sheet in opened(make.xlsx(*rows, book=names))] == [
        *[[["5 #LINKED", "6"]]] * 3,
        *[[["5", "6"]]] * 2,
    ]


def test_an_old_workbook_calculated_by_hand(opened):
    # The record of the number of iterations gives its place to one that says so.
    iterations, manual = struct.pack("<3H", 0xC, 2, 100), struct.pack("<3H", 0xD, 2, 0)
    sheets = opened((HERE / "shown.xls").read_bytes().replace(iterations, manual), "t.et")
    assert sheets[2].top[0][:4] == ["400", "600 #STALE", "0 #STALE", "#STALE"]


def test_repeats_and_formulas_in_ods(opened, make):
    def cells(*attributes, down=1):
        inner = "".join(f"<table:table-cell {each}/>" for each in attributes)
        return f'<table:table-row table:number-rows-repeated="{down}">{inner}</table:table-row>'

    five = 'office:value-type="float" office:value="5"'
    rows = cells(f'{five} table:number-columns-repeated="2"', down=2) + cells(
        'table:number-columns-repeated="16384"', down=1_000_000
    )
    assert opened(make.ods(rows))[0].top == [["5", "5"]] * 2
    assert opened(make.ods(cells('table:formula="of:=[.A9]"')))[0].top == [["=[.A9] #UNCALCULATED"]]
    linked = cells(five, f"{five} table:formula=\"of:=['file:///a.ods'#$A.B2]\"")
    assert opened(make.ods(linked))[0].top == [["5", "5 #LINKED"]]
    manual = '<a><config-item name="AutoCalculate">false</config-item></a>'
    assert opened(make.ods(cells(f'{five} table:formula="of:=5"'), settings=manual))[0].top == [["5 #STALE"]]


def test_xml_as_other_programs_write_it(opened, make):
    rows = (
        "<row r='2'><!-- <c><v>9</v></c> --><c r='B2'><v>4.90E2</v></c><c t='inlineStr'><is><t><![CDATA[a<b]]></t>"
        "</is></c></row>\n<row>\n <c t='s'>\n<v>0</v></c><c t='d'><v>2026-03-04T00:00:00</v></c></row>"
    )
    strings = "<si><t>柱_x000A_1</t><rPh><t>はしら</t></rPh></si>"
    [sheet] = opened(make.xlsx(rows, strings=strings))
    assert sheet.top == [["", "", ""], ["", "490", "a<b"], ["柱\n1", "2026-03-04", ""]]


@pytest.mark.parametrize("seed", range(4))
def test_rows_read_in_bulk_are_those_read_one_by_one(opened, make, monkeypatch, seed):
    chance, rows = random.Random(seed), []
    numbers = ["0", "-0", "007", "490.0", "0.1", "0.00001", "1E-3", "4.2000000000000002", "-12.5", "1234567890123456"]
    for at in range(1, 1500):
        cells = []
        for column in chance.sample(["A", "B", "C", "Z", "AA", "ABC"], chance.randint(0, 4)):
            style = chance.choice(["", ' s="0"', ' s="1"', ' s="2"', ' s="3"'])
            number, string = f"><v>{chance.choice(numbers)}</v></c>", f' t="s"><v>{chance.randrange(3)}</v></c>'
            rest = chance.choice([number, f' t="n"{number}', string, "/>", "></c>"])
            rest = rest if chance.random() > 0.001 else "><f>A1</f><v>5</v></c>"
            cells.append(f'<c r="{column}{at}"{style}{rest}')
        own = ' s="2" customFormat="1"' if chance.random() < 0.002 else ""
        rows.append(f'<row r="{at}" spans="1:9"{own}>{"".join(cells)}</row>')
    rows[1400] = f"<!--{''.join(rows[:900])}-->" * (seed == 0)
    styles = '<cellXfs><xf/><xf numFmtId="2"/><xf numFmtId="9"/><xf/></cellXfs>'
    data = make.xlsx("".join(rows), styles=styles, strings="<si><t>a</t></si><si><t> </t></si><si><t>5</t></si>")

    def read(name):
        return pl.concat(block.frame for block in opened(data, name)[0].blocks(0, 731))

    taken, cells_of = [], xlsx_rows.cells_of
    monkeypatch.setattr(xlsx_rows, "_RUN_BYTES", 1)
    monkeypatch.setattr(packages, "_PIECE", 8_000)
    monkeypatch.setattr(xlsx_rows, "cells_of", lambda xml: taken.append(cells_of(xml)) or taken[-1])
    quick = read("quick")
    monkeypatch.setattr(xlsx_rows, "cells_of", lambda xml: None)
    assert quick.equals(read("slow"))
    assert sum(each is not None for each in taken) > 5


def test_what_a_merged_cell_covers_is_not_seen(opened, make):
    merged = '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="C1:D1"/></mergeCells>'
    cells = "<c><v>1</v></c><c><v>2</v></c><c/><c><v>4</v></c><c><v>5</v></c>"
    assert opened(make.xlsx(row(cells), after=merged))[0].top == [["1", "1", "", "", "5"]]


def test_far_rows_keep_their_numbers_and_no_cell_is_dropped(opened, make):
    rows = "".join(f'<row r="{at}"><c r="{column}{at}"><v>{at}</v></c></row>' for column, at in (("A", 1), ("C", 9000)))
    [sheet] = opened(make.xlsx(rows))
    frame = pl.concat(block.frame for block in sheet.blocks(0, 3))
    assert frame.filter(pl.col("c2").is_not_null()).rows() == [(None, None, "9000", 9000, False)]
    assert pl.concat(block.frame for block in sheet.blocks(0, 2)).filter("spill")["row"].to_list() == [9000]
    with pytest.raises(GuijuError, match="cell XFD9000"):
        list(opened(make.xlsx(rows.replace('"C', '"XFD')))[0].blocks(0, 3))


def test_a_workbook_is_parsed_once_until_it_changes(opened, make):
    data = make.xlsx(row("<c><v>1</v></c>"))
    assert opened(data)[0] is opened(data)[0]
    assert opened(make.xlsx(row("<c><v>2</v></c>")))[0].top == [["2"]]


def test_other_kinds_are_refused_as_what_they_are(opened, make):
    for data, name, words in (
        (make.zipped({"xl/workbook.bin": ""}), "t.xlsb", "(.xlsb)"),
        (make.zipped({"Index/Document.iwa": ""}), "t.numbers", "Numbers"),
        (make.zipped({"word/document.xml": "<a/>"}), "t.xlsx", "not a workbook"),
        (make.xlsx(row('<c r="A1"><v>1</v></c><c r="A1"><v>2</v></c>')), "t.xlsx", "damaged"),
        ("<!-- saved -->\n<html><table>", "t.xls", "web page"),
        ('<?xml version="1.0"?>\n<Workbook/>', "t.xls", "XML"),
        ("MIME-Version: 1.0\n", "t.xls", "web page"),
        (" N-C=  1 ( 1)B*H(mm)= 500* 500 柱".encode("gbk"), "WPJ1.OUT", "PKPM"),
    ):
        with pytest.raises(GuijuError, match=re.escape(words)):
            opened(data, name)
