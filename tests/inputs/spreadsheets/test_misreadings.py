"""Files that could pass on a misread number. With grade M5, 250 mm by 400 mm carries 200 kN."""

import openpyxl
import pytest
import xlsxwriter

import guiju
from guiju import GuijuError
from guiju.engine.rulebook import Rulebook
from guiju.inputs.spreadsheets.headings import meaning_of

HEAD = "id,N [kN],b [mm],h [mm],grade"
ROW = "A,100,250,400,M5"
ROWS = [HEAD.split(","), ["A", 50, 250, 400, "M5"]]
MASONRY = "N [kN],e [mm],b [mm],h [mm],H_0 [m],masonry,unit_grade,mortar", "200,0,490,370,3.7,fired_brick,MU10,M5"


@pytest.fixture
def crossed(save, check):
    def crossed(loads, columns="{}"):
        save("member,b [mm],h [mm],grade\nA,250,400,M5\nB,250,400,M5\n", "members.csv")
        save(loads, "loads.csv")
        return check(f"tables:\n- members: members.csv\n  loads: {{file: loads.csv, columns: {columns}}}\n", "t.yaml")

    return crossed


@pytest.mark.parametrize("second", [HEAD.replace("kN", "MN"), "id,b [mm],N [kN],h [mm],grade", ",MN,mm,mm,"])
def test_a_second_header_that_differs_is_refused(check, second):
    with pytest.raises(GuijuError, match="row 3: this is a second header"):
        check(f"{HEAD}\n{ROW}\n{second}\n{ROW}\n")


def test_a_repeated_header_with_a_rule_column_is_passed_over(check):
    assert check(f"{HEAD},rule\n{ROW},demo.post\n" * 2).counts == {"pass": 2}


def test_a_percent_sign_after_a_label_is_a_unit():
    rule = Rulebook().rule("gb50003.compression")
    assert [meaning_of(text, rule).unit.scale for text in ("孔洞率(%)", "Void ratio [%]")] == [0.01, 0.01]


@pytest.mark.parametrize(
    ("code", "utilisation"),
    [('0.0" tf"', 50 * 9.80665 / 200), (r"General\ \M\N", 250), ('#,##0.0_ ;[Red]-0"tf"', 0.25), ("0,", None)],
)
def test_a_unit_in_a_number_format_is_read(check, save, code, utilisation):
    book = openpyxl.load_workbook(path := save(ROWS))
    book.active["B2"].number_format = code
    book.save(path)
    assert check(path).frame()["utilisation"][0] == pytest.approx(utilisation)


def test_a_formula_saved_without_calculating_is_not_trusted(check, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        book.set_calc_mode("manual")
        sheet = book.add_worksheet()
        for at, row in enumerate(ROWS):
            sheet.write_row(at, 0, row)
        sheet.write_formula("B2", "=900*1.3", None, 50)
    assert "row 2, column B: input N: its formula's result may be out of date" in check(path).frame()["message"][0]


def test_a_hidden_sheet_of_inputs_is_not_passed_over(check, save):
    book = openpyxl.load_workbook(path := save({"One": ROWS, "Two": ROWS}))
    book["Two"].sheet_state = "hidden"
    book.save(path)
    with pytest.raises(GuijuError, match=r'"Two" \(hidden\)'):
        check(path)


def test_a_carried_column_does_not_say_what_a_comma_means(check):
    assert check(f'{HEAD},axis\nA,"1,200",250,400,M5,"1,2"\n').verdict == "undetermined"
    assert check(f"{HEAD},clause\nA,1.200,250,400,M5,5.1\n".replace(",", ";")).verdict == "undetermined"


@pytest.mark.parametrize(
    "form", ["{},平面外计算高度(m)\n{},7", "{},质量等级\n{},C级", "说明：施工质量控制等级为C级\n{}\n{}"]
)
def test_an_input_given_in_other_chinese_words_keeps_its_default_out(check, form):
    assert check(form.format(*MASONRY), rule="gb50003.compression", rules=()).verdict == "undetermined"


@pytest.mark.parametrize("head", ["P (MN)", "P (t)", "P (x10 kN)", "P\n,N"])
def test_a_case_file_cannot_overrule_a_sheets_unit(crossed, head):
    with pytest.raises(GuijuError, match="says"):
        crossed(f"member,{head}\nA,1\nB,1\n", "{P: 'N [kN]'}")


def test_tonnes_can_be_read_as_a_force(crossed):
    assert crossed("member,P (t)\nA,1\nB,30\n", "{P: 'N [tf]'}").counts == {"pass": 1, "fail": 1}


def test_loads_that_name_members_under_another_heading_are_not_crossed(crossed):
    with pytest.raises(GuijuError, match="seems to name members"):
        crossed("Pos,N [kN]\nA,100\n")
    assert any("every member takes every load" in note for note in crossed("#Pos,N [kN]\nA,100\n").notes)


def test_a_member_named_once_does_not_pass_on_its_first_combination(check, crossed, monkeypatch):
    joined = crossed("member,combination,N [kN]\nA,1,100\n,2,900\nB,1,100\n")
    assert joined.members().select("member", "verdict").rows() == [("A", "undetermined"), ("B", "pass")]
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 100)
    rows = "".join(f",{n},{10 * n},250,400,M5\n" for n in range(1, 31))
    table = check(f"member,combination{HEAD[2:]}\nA{rows}")
    assert table.members().select("member", "combination", "verdict").rows() == [("A", "30", "fail")]


def test_sizing_says_how_the_table_was_read(save, rules):
    options = {"rule": "demo.post", "rules": rules}
    path = save(f"{HEAD},axis\n{ROW},1\nB,#REF!,250,400,M5,2\n")
    found = guiju.design(path, least="b = 100, 250 mm", **options)
    assert "axis" in found.warnings()["table_notes"]
    assert "t.csv 第 3 行 B 列" in guiju.design(path, least="b = 250 mm", **options).data("zh")["rejected"]
    assert "axis" in guiju.sweep(path, "b = 100, 250 mm", **options).text()
