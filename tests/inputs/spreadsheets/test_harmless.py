"""Words withhold unless they are known to be harmless, and an office's ordinary words are."""

import pytest

import guiju

HEAD = "编号,N [kN],e [mm],b [mm],h [mm],H_0 [m],masonry,unit_grade,mortar"
Z1, Z2 = (f"{name},200,20,490,490,4.2,fired_brick,MU15,M7.5" for name in ("Z1", "Z2"))

# None of these is a known unit, scale, sign or condition.
NOT_HARMLESS = """
只计楼面部分|符号同SAP2000|截面尺寸含两侧各20厚抹灰|柱身风化深度30，应扣除|所有柱均开有120宽管槽|高度为层高，上端自由
实测强度仅为设计值的60%|砖的实测等级低一级|安全等级一级|表列为增量|此表作废，以新表为准|柱截面为毛截面|宽度为两片墙之和
轴力大于表列值|数据已归一化|各层轴力需逐层累加|M是对柱边取矩|荷载作用于柱边|偏心沿短边方向|轴力取自旧模型，实际大三成
Double these for the internal piers|Add 20% for future storey|Signs as per STAAD output|Gross sizes|Mean values
Sizes include 15 plaster each face|Piers are free at the top|Bricks tested at 60% of grade|Lime mortar throughout
Imperial units|Lasten in Mp|Charges non pondérées|Zug positiv|Results for unit load|Loads are halved and rounded
Actual loads exceed those shown|No safety factors|Char. loads|N is for one of two beams|+200 from beam|N=Gk+Qk
"""
HARMLESS = """
年产10万吨水泥厂办公楼|Half Moon Street offices|混合砂浆砌筑|拉萨市第一中学宿舍楼|110kV变电站主控楼|安全等级二级
红星机械厂金工车间砖柱内力表|备注：本表数据由设计院提供|注：以上数据仅供参考|注：尺寸以现场实测为准|荷载已含自重
内力均为基本组合设计值|轴力以受压为正|未尽事宜按现行规范执行|荷载组合：1.3恒+1.5活|建筑面积：3200m²|二○二四年五月
联系电话：0571-88886666|说明：黄色单元格为输入数据|Oakwood pier loads|Drawing S-201 Rev C|Design loads (ULS)
Do not scale|Preliminary|Load combination: 1.35G + 1.5Q|Note: dimensions to be verified on site|Église Saint-Étienne
14 Station Approach, Guildford GU1 4UT|Printed 06/05/2024 14:30|Existing building assessment - Stage 3
"""


def each(phrases):
    return [f'"{phrase}"' for line in phrases.split("\n") for phrase in line.split("|") if phrase]


@pytest.mark.parametrize("words", each(NOT_HARMLESS))
def test_what_is_not_understood_withholds(withheld, words):
    assert withheld(words, HEAD, Z1) == "u"
    assert withheld(f"{HEAD},备注", Z1, f"{Z2},{words}")[-1] == "u"


@pytest.mark.parametrize("words", each(HARMLESS))
def test_ordinary_words_do_not(withheld, words):
    assert withheld(words, HEAD, Z1, "", words) == "."


@pytest.mark.parametrize("words", ["Beiwerte fehlen noch", "Wind,1.5", "Apply 1.35 to every pier"])
def test_words_that_stand_alone_must_be_about_something_known(withheld, words):
    assert withheld(words, HEAD, Z1) == "u"


def test_a_remark_that_leaves_the_numbers_alone_may_say_anything(withheld):
    remarks = ["独立柱", "轻微风化", "裂缝宽0.3mm", "轴力最大", "repointed 2019", "load from beam B3", "à revoir"]
    assert withheld(f"{HEAD},备注", *(f"{Z1},{remark}" for remark in remarks)) == "." * len(remarks)


@pytest.mark.parametrize("column", ["放大 1.5", "Extra 150", "Wind 150", "削弱(%) 30", "ey 150", "受力状态 受拉"])
def test_a_column_that_would_change_the_numbers(withheld, column):
    heading, cell = column.split()
    assert withheld(f"{HEAD},{heading}", f"{Z1},0", f"{Z2},{cell}") == ".u"


@pytest.mark.parametrize("column", ["Rev A", "Grid B", "备注 独立柱"])
def test_a_label_is_no_choice_of_the_rules(check, column):
    heading, cell = column.split()
    assert check(f"{HEAD},{heading}\n{Z1},{cell}\n", rule="gb50003.compression").verdict == "pass"


@pytest.mark.parametrize(
    "rows",
    [
        ["最大值,200"],
        ["日期：,20240506"],
        ["制表：张三,46000"],
        ["Notes:", "1,See drawing S-101"],
        ["East wing"],
        ["标高3.300"],
        ["轴力为设计值"],
    ],
)
def test_further_rows_that_are_no_cases(withheld, rows):
    assert withheld(HEAD, Z1, *rows, Z2) == ".."


@pytest.mark.parametrize("name", ["Z3", "北山墙", "North pier"])
def test_a_member_without_values_is_no_footnote(withheld, name):
    assert withheld(HEAD, Z1, "", name) == ".u"


@pytest.mark.parametrize("heading", ["P t", "P_Mp", "P 吨"])
def test_a_mapping_never_overrules_a_unit_without_brackets(save, heading):
    save(f"{HEAD.replace('N [kN]', heading)}\n{Z1}\n")
    text = f"tables:\n- rule: gb50003.compression\n  members: {{file: t.csv, columns: {{{heading}: 'N [kN]'}}}}\n"
    with pytest.raises(guiju.GuijuError, match="the heading says"):
        guiju.check_table(save(text, "p.yaml"))


def test_two_tables_may_each_have_a_source_of_their_own(save, rules):
    save("member,source,b [mm],h [mm],grade\nZ1,survey,250,400,M5\n", "m.csv")
    save("member,source,N [kN]\nZ1,model,100\n", "l.csv")
    path = save("tables:\n- {rule: demo.post, members: m.csv, loads: l.csv}\n", "p.yaml")
    assert guiju.check_table(path, rules=rules).frame()["utilisation"].to_list() == [0.5]


@pytest.mark.parametrize("heading", ["name", "Pier"])
def test_without_an_id_a_row_keeps_its_number(check, heading):
    frame = check(f"{heading},N [kN],b [mm],h [mm],grade\nold,100,250,400,M5\n").frame()
    assert frame.select("id", heading).row(0) == ("1", "old")


def test_members_named_like_inputs_do_not_turn_the_sheet(save, rules):
    save("member,N [kN]\n" + "".join(f"{name},100\n" for name in "ABHN"))
    text = "tables:\n- {rule: demo.post, members: t.csv, inputs: {b: 250 mm, h: 400 mm, grade: M5}}\n"
    frame = guiju.check_table(save(text, "p.yaml"), rules=rules).frame()
    assert frame.select("member", "utilisation").rows() == [(name, 0.5) for name in "ABHN"]
