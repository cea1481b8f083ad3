"""Sheets as offices keep them. An ordinary one passes; in a dangerous one, the rows that are touched never do."""

import csv
import io

import pytest

import guiju

HEAD = "编号,轴力N(kN),偏心距e(mm),宽b(mm),厚h(mm),计算高度H0(m),砌体种类,砖强度等级,砂浆强度等级"
REST = "20,490,490,4.2,烧结普通砖,MU15,M7.5"
Z1, Z2 = f"Z1,200,{REST}", f"Z2,300,{REST}"
# GB 50003 by hand: f = 2.07 MPa, gamma_a = 0.7 + 0.2401, and Appendix D with alpha = 0.0015.
PHI = 1 / (1 + 12 * (20 / 490 + (0.0015 / 12) ** 0.5 * 4200 / 490) ** 2)
CAPACITY = PHI * 0.9401 * 2.07 * 240.1
ENGLISH = "Mark,Axial load N (kN),Eccentricity e (mm),Width b (mm),Thickness h (mm),Effective height (m),Masonry,Brick grade,Mortar"  # noqa: E501


@pytest.fixture(params=["csv", "xlsx"])
def run(request, save):
    def run(*lines, merge=()):
        text = "\n".join(lines) + "\n"
        rows = [[each or None for each in row] for row in csv.reader(io.StringIO(text))]
        return guiju.check_table(
            save(text if request.param == "csv" else rows, merge=merge), rule="gb50003.compression"
        )

    return run


def verdicts(table):
    return "".join(each[0] for each in table.frame()["verdict"])


HARMLESS = [
    "某中学教学楼 砖柱受压承载力验算表",
    "万达广场二期 240mm 砖墙 正截面验算",
    "工程名称：,阳光小区3#楼,,设计单位：,某某建筑设计院,,日期：,2026-03-04",
    "单位：kN、mm",
    "（力的单位为kN，尺寸单位为mm）",
    "单位工程：1号楼 层高3.6m 标高-0.050~3.550",
    "依据《砌体结构设计规范》GB 50003-2011 第5.1.1条",
    "MU15烧结普通砖，M7.5混合砂浆，施工质量控制等级为B级",
    "轴力为设计值，以受压为正",
    "490×490 独立柱，H0=4.2m",
    "抗震设防烈度7度（0.10g）",
    "Job No:,2417,Sheet:,3 of 12,Rev:,B",
    "Unit 3 warehouse: brick piers at ultimate limit state",
    '"All dimensions in mm, forces in kN"',
    '"Units: kN, m, C"',
    "Design loads (factored); compression positive",
    "Workmanship class B",
    "# 单位：吨",
    "无筋砌体柱最不利内力及荷载效应表",
    "2026年 20m 三跨拱桥 240墙内力复核",
    "Newton School,By: CM,Checked by,MN",
    "N为轴向力设计值，e为偏心距，H0为计算高度。",
    "1. e=M/N；2. 当A<0.3m²时，γa=0.7+A；3. 偏心距不应超过0.6y。",
    "轴力取自PKPM计算结果，楼面活荷载2.0kN/m²",
    "Table 2: pier forces from the analysis model, rev 3",
]


# The words are weighed after the file has become text, so one kind of file is enough for the long lists.
as_csv = pytest.mark.parametrize("run", ["csv"], indirect=True)


@as_csv
@pytest.mark.parametrize("title", HARMLESS)
def test_a_plain_title_changes_nothing(run, title):
    table = run(title, HEAD, Z1, Z2)
    assert table.frame()["utilisation"].to_list() == pytest.approx([200 / CAPACITY, 300 / CAPACITY]), table.frame()[
        "message"
    ][0]
    assert (table.exit_status, any("passed over" in note or "set aside" in note for note in table.notes)) == (0, True)


DANGEROUS = [
    "单位：t",
    "单位,吨",
    "轴力单位为MN",
    "（轴力以万牛计）",
    "单位：10kN",
    "单位：千斤",
    "单位：两",
    "轴力×10³",
    "内力(×10)",
    "截面尺寸单位：cm",
    "计算高度单位：mm",
    "表中轴力为标准值",
    "荷载为每延米的数值",
    "轴力未计入柱自重",
    "轴力以受拉为正",
    "压力为负",
    "负值表示受压",
    "采用水泥砂浆砌筑",
    "施工阶段验算",
    "施工质量控制等级：,C级",
    "砂浆改为M2.5",
    "偏心距均取 120mm",
    "H0=6.3m",
    "γ0=1.1",
    "结构重要性系数,1.1",
    "另有吊车荷载 80kN",
    "平面外计算高度取 7m",
    "Forces in tonnes",
    "Loads (t)",
    "Loads in kips",
    "All loads in thousands",
    "N x 1000",
    '"Units: N, mm"',
    "Characteristic loads",
    "Service loads per metre run",
    "Unfactored",
    "Tension +ve",
    "Compression is negative",
    "Laid in cement mortar",
    "Class C workmanship",
    "Multiply by 1.35",
    "Excluding self-weight",
    "e = 120 mm for all piers",
    "Z1 的轴力实为 500。",
    "恒荷载作用下的内力",
    "砂浆尚未硬化",
    "轴力：拉+压-",
    "轴力为柱顶荷载的估算值",
    "Loads are not yet factored",
    "Loads per storey",
    "Forces are from the old roof only",
]


@pytest.mark.parametrize("words", DANGEROUS)
def test_words_that_change_the_numbers_withhold_them_wherever_they_stand(withheld, words):
    assert withheld(words, HEAD, Z1, Z2) == "uu"
    assert "." not in withheld(HEAD, Z1, Z2, "", words)
    assert withheld(HEAD, Z1, words, Z2)[-1] == "u"
    remark = words.strip('"').replace(",", ": ")
    assert withheld(f"{HEAD},备注", Z1, f'{Z2},"{remark}"')[-1] == "u"


@pytest.mark.parametrize("words", ["单位：t", "Gross sizes"])
def test_a_withheld_row_is_undetermined_and_says_where_and_what_to_do(run, words):
    frame = run(words, HEAD, Z1, Z2).frame()
    assert frame["verdict"].to_list() == ["undetermined"] * 2
    assert "row 1, column A" in frame["message"][0]
    assert "ignore: A1" in frame["message"][0]


@as_csv
@pytest.mark.parametrize(
    "rows",
    [
        ["合计,500"],
        ["小 计,500,—,—,—"],
        ["一层小计：,500,/,/,/,/,/,/,/"],
        ["Total (kN),500"],
        ["设计：张三,,校核：李四,,审核：王五,,日期：,2026.3.4"],
        ["计算,张三,2026-03-04", "校核,李四,2026-03-05"],
        ["Prepared by,J. Smith,Checked by,A. Jones,Date,04/03/2026"],
        ["注：", "1. 柱顶设置混凝土垫块。", "2. Z1 为角柱，详见结施-05。", "3、未尽事宜按现行规范执行"],
        ["Notes:", "1) See drawing S-101 for the grid.", "2) Padstones by others"],
        ["N——轴向力设计值；", "H0：计算高度", "e,偏心距"],
        ["结论：各柱均满足要求。", "", "某某建筑设计院", "2026年3月", "第1页 共1页"],
        ["以下空白"],
        [HEAD],
        ["# Z9,待定"],
    ],
)
def test_rows_that_are_no_cases_are_passed_over_and_listed(run, rows):
    for lines in ((Z1, Z2, *rows), (Z1, *rows, Z2)):
        table = run(HEAD, *lines)
        assert table.frame().select("id", "verdict").rows() == [("Z1", "pass"), ("Z2", "pass")]
        assert any("passed over" in note or "set aside" in note for note in table.notes)


@as_csv
@pytest.mark.parametrize(
    "row",
    [
        "Z3",
        "#3",
        "北山墙",
        "North pier",
        "一层Z3",
        "Z3,待定",
        "Z3 已拆除，另见加固图。",
        "Z3,TBC,TBC,TBC,TBC",
        "合计-1,900",
        "Total 2,900",
        f"合计,900,{REST}",
        ",900",
        ",#REF!,#REF!",
        "设计,900,20",
        "注,,,,,,,MU10",
    ],
)
def test_what_may_be_a_case_is_never_passed_over(run, row):
    assert verdicts(run(HEAD, Z1, row, Z2)) == "pup"


def test_a_member_named_like_a_total_is_checked(run):
    assert verdicts(run(HEAD, Z1, f"合计-1,900,{REST}", f"#3,900,{REST}")) == "pff"


def test_a_total_of_loads_is_the_row_to_check(run):
    rows = [f"Z1,恒载,250,{REST}", f",活载,200,{REST}", f",合计,450,{REST}"]
    assert run(HEAD.replace("编号", "构件,工况"), *rows).members().select("combination", "verdict").rows() == [
        ("合计", "fail")
    ]


@pytest.mark.parametrize("storeys", [("一层", "二层"), ("1F", "2F"), ("Ground floor", "Level 1"), ("A区", "B区")])
def test_sub_headings_name_the_members_under_them(run, storeys):
    table = run(HEAD.replace("编号", "构件"), storeys[0], f"Z1,480,{REST}", storeys[1], Z1)
    assert table.members().select("member", "verdict").rows() == [
        (f"{storeys[0]}/Z1", "fail"),
        (f"{storeys[1]}/Z1", "pass"),
    ]


def test_a_sub_heading_speaks_only_of_the_rows_under_it(run):
    assert verdicts(run(HEAD, "一层", Z1, "二层（单位：t）", Z2)) == "pu"
    assert verdicts(run(HEAD, "一层（M7.5）", Z1, "二层（M5）", Z2, "三层", Z2)) == "pup"


def test_where_members_are_named_by_storey_a_storey_alone_is_one(run):
    assert verdicts(run(HEAD, f"首层,200,{REST}", "二层", f"顶层,200,{REST}")) == "pup"


@as_csv
@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("备注", ("角柱", "轴力为标准值"), "pu"),
        ("备注", ("表中轴力均为标准值", ""), "uu"),
        ("Remarks", ("cement mortar", "see drawing 12"), "up"),
        ("单位", ("kN", "t"), "pu"),
        ("", ("", "480"), "pu"),
        ("", ("单位：吨", ""), "uu"),
        ("活载(kN)", ("0", "120"), "pu"),
        ("水平力(kN)", ("12", "0.0"), "up"),
        ("附加偏心距(mm)", ("0", "20.5"), "pu"),
        ("备注", ("标准值", "同上"), "uu"),
        ("V", ("12", "-"), "up"),
        ("附加", ("12 kN", "15 kN"), "uu"),
        ("重要性系数", ("1.0", "1.1"), "pu"),
        ("原设计砂浆", ("M7.5", "M10"), "pu"),
        ("#活载(kN)", ("10", "120"), "pp"),
        ("承载力(kN)", ("382", "382"), "pp"),
        ("轴线", ("1/A", "N"), "pp"),
        ("Grid", ("X1-Y2", "A/10"), "pp"),
        ("Checked", ("MN", "CM"), "pp"),
        ("层高(m)", ("3.6", "3.3"), "pp"),
        ("是否满足", ("满足", "满足"), "pp"),
    ],
)
def test_a_column_that_is_not_read(run, heading, cells, expected):
    assert verdicts(run(f"{HEAD},{heading},x", f"{Z1},{cells[0]}", f"{Z2},{cells[1]}")) == expected


@pytest.mark.parametrize("upper", ["标准值", "恒载", "内力（t）", "内力×10", "偏心距", "1000", "Characteristic"])
def test_an_upper_heading_is_weighed(run, upper):
    assert verdicts(run(f",{upper},,截面尺寸(mm),,,材料", HEAD, Z1)) == "u"
    assert verdicts(run(",内力设计值,,截面尺寸(mm),,,材料", HEAD, "1,2,3,4,5,6,7,8,9", Z1)) == "p"


@pytest.mark.parametrize(
    "heading", ["轴向力N(kN)", "轴力设计值N/kN", "N 轴力（kN）", "轴力(kN)", "Design axial load N [kN]"]
)
def test_a_label_and_a_symbol_name_an_input_together(run, heading):
    assert verdicts(run(HEAD.replace("轴力N(kN)", heading), Z1)) == "p"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("轴力N", "剪力N"),
        ("轴力N", "恒载N"),
        ("轴力N", "轴力标准值N"),
        ("厚h", "柱高h"),
        ("偏心距e", "计算高度e"),
        ("厚h", "计算高度h"),
    ],
)
def test_a_label_that_contradicts_its_symbol_is_not_read(run, old, new):
    try:
        assert verdicts(run(HEAD.replace(old, new), Z1)) == "u"
    except guiju.GuijuError as error:
        assert "also given" in str(error)


@pytest.mark.parametrize(("name", "expected"), [("荷载2", "p"), ("Loads (2)", "p"), ("内力标准值", "u"), ("N×10", "u")])
def test_a_sheets_name_is_weighed(save, name, expected):
    path = save({name: [HEAD.split(","), Z1.split(",")]})
    assert verdicts(guiju.check_table(path, rule="gb50003.compression")) == expected


def test_a_western_sheet(run):
    rest = REST.replace("烧结普通砖", "fired_brick")
    table = run("Brick piers", ENGLISH, "Ground floor", f"P1,200,{rest}", "Total,200", "Checked: JS")
    assert (table.frame().select("Mark", "storey").rows(), table.exit_status) == ([("P1", "Ground floor")], 0)


@pytest.mark.parametrize("heading", ["b×h [mm]", "截面尺寸b×h(mm)", "截面 bxh/mm", "b*h (mm×mm)"])
def test_two_sizes_in_one_cell(run, heading):
    sizes = ["620×490", "620x490", "620 X 490", "620*490mm", "0.62m×49cm", "303800", "620×490×240", "620×"]
    frame = run(HEAD.replace("宽b(mm),厚h(mm)", heading), *(Z1.replace("490,490", size) for size in sizes)).frame()
    assert frame.select("b [mm]", "h [mm]").rows()[:5] == [(620, 490)] * 5
    assert frame["verdict"].to_list() == ["pass"] * 5 + ["undetermined"] * 3


def test_ditto_marks_repeat_the_case_above(run, monkeypatch):
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 400)
    dittos = ['Z,480,〃,同上,″,"""",〃,〃,〃'] * 20
    table = run(HEAD, "Z,200,20,〃,490,4.2,烧结普通砖,MU15,M7.5", Z1, "合计,400", *dittos, "Z,200,20,,490", dittos[0])
    assert verdicts(table) == "up" + "f" * 20 + "uu"
    assert table.frame()["utilisation"][21] == pytest.approx(480 / CAPACITY)


def test_a_member_in_each_column(run):
    lines = [
        "砖柱验算",
        "项目,符号,单位,Z1,Z2,Z3",
        "轴向力设计值,N,kN,200,480,x",
        "偏心距,e,mm,20,同左,20",
        "截面尺寸,b×h,mm,490×490,490×490,490×490",
        "计算高度,H0,m,4.2,4.2,4.2",
        *(
            f"{label},,,{value},{value},{value}"
            for label, value in zip(HEAD.split(",")[-3:], REST.split(",")[-3:], strict=True)
        ),
        "校核：李四",
    ]
    frame = run(*lines).frame()
    assert frame.select("id", "verdict").rows() == [("Z1", "pass"), ("Z2", "fail"), ("Z3", "undetermined")]
    assert "row 3, column F" in frame["message"][2]
    assert verdicts(run(*lines, "注：轴力为标准值")) == "uuu"
    assert verdicts(run(*lines, ",,,120")) == "ufu"


@as_csv
def test_a_second_header_is_found_behind_any_number_of_notes(run):
    notes = [f"注：第{n}条说明。" for n in range(700)]
    with pytest.raises(guiju.GuijuError, match="row 703: this is a second header"):
        run(HEAD, Z1, *notes, HEAD.replace("kN", "MN"), Z2)
    assert verdicts(run(HEAD, Z1, *notes, "序,甲,乙,丙,丁", Z2)) == "puu"


def test_a_footnote_is_found_at_any_row(run, monkeypatch):
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 20_000)
    rows = [f"Z{n},200,{REST}" for n in range(1200)]
    assert run(HEAD, *rows, "注：以上轴力为标准值", *rows[:9]).counts == {"undetermined": 1209}
    assert run(HEAD, *rows, "小计,240000", "二层", *rows[:9]).counts == {"pass": 1209}


@as_csv
@pytest.mark.parametrize(
    "line",
    [
        "注：单位为吨",
        f"合计,200,{REST}",
        f"Z9,-900,{REST}",
        "Z9,200,〃,〃,〃,〃,〃,〃,〃",
        "Z9",
        f"Z9,200,{REST},7",
        "",
    ],
)
def test_a_long_csv_is_called_plain_only_if_a_survey_would_find_nothing(run, monkeypatch, line):
    lines = [HEAD, *(f"Z{n},200,{REST}" for n in range(600))]
    with monkeypatch.context() as patch:
        patch.setattr("guiju.inputs.spreadsheets.survey.raw_blocks", None)
        assert run(*lines).counts == {"pass": 600}
    quick = run(*lines, line, Z2).frame()
    monkeypatch.setattr("guiju.inputs.spreadsheets.survey.is_plain", lambda *_: False)
    assert run(*lines, line, Z2).frame().equals(quick)


def test_a_rule_for_characteristic_loads_expects_them(save):
    text = "荷载标准值\n,恒载,活载\nid,N_Gk [kN],N_Qk [kN]\nA,100,50\n"
    table = guiju.check_table(save(text), rule="gb50003.combination")
    assert "ignore" not in (table.frame()["message"][0] or "")


def test_negative_forces_suggest_another_convention(run):
    rows = [f"Z1,-480,{REST}", f"Z2,80,{REST}"]
    table = run(HEAD, *rows)
    assert (verdicts(table), "-N" in table.frame()["message"][1]) == ("uu", True)
    assert verdicts(run("压力为负", HEAD.replace("轴力N", "-N"), *rows)) == "fu"
    assert verdicts(run(HEAD, *rows, "合计,560")) == "uu"
    assert verdicts(run("受压为正", HEAD, *rows)) == "up"
    assert any("-N" in note for note in run(HEAD, Z1, Z2, f"Z3,-5,{REST}").notes)
