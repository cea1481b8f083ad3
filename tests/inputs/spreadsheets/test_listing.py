"""Case files that cross tables, tables of several rules, and audits of tables."""

import pytest

import guiju
from guiju import GuijuError

MEMBERS = "id,b [mm],h [mm]\nA,250,400\nB,250,200\n"  # 200 kN and 100 kN in M5
PROJECT = "tables:\n  - members: m.csv\n    loads: {file: l.csv, columns: {%s}}\n    inputs: {grade: M5}\n"


@pytest.fixture
def crossed(check, save):
    def crossed(loads, columns="", members=MEMBERS, more=""):
        save(members, "m.csv")
        save(loads, "l.csv")
        return check(PROJECT % columns + more, "p.yaml")

    return crossed


def test_every_member_takes_every_load(crossed):
    table = crossed("combination,P [kN]\nD,-50\nD+L,-150\nW,-100\n", "P: -N")
    assert table.frame().select("id", "utilisation").rows() == [
        *[("A/D", 0.25), ("A/D+L", 0.75), ("A/W", 0.5)],
        *[("B/D", 0.5), ("B/D+L", 1.5), ("B/W", 1)],
    ]
    governing = table.members().select("member", "combination", "verdict", "rows", "failed").rows()
    assert governing == [("A", "D+L", "pass", 3, 0), ("B", "D+L", "fail", 3, 1)]
    assert table.frame(governing=True)["id"].to_list() == ["A/D+L", "B/D+L"]


def test_loads_that_name_their_member_lose_no_row_of_either_table(crossed):
    frame = crossed("member,combination,N [kN]\nA,D,50\nC,D,50\n").frame()
    assert frame.select("id", "verdict").rows() == [("A/D", "pass"), ("C/D", "undetermined"), ("B", "undetermined")]
    assert "not in m.csv" in frame["message"][1]
    assert "no load in l.csv" in frame["message"][2]


def test_an_undetermined_combination_governs_over_one_that_passes(crossed):
    members = crossed("combination,N [kN]\nD,150\nW,\n").members()
    assert members.select("combination", "verdict", "undetermined").rows() == [
        ("W", "undetermined", 1),
        ("D", "fail", 1),
    ]


def test_a_column_replaces_a_default_of_the_file(crossed):
    table = crossed("N [kN],ecc [mm]\n50,100\n", more="defaults: {inputs: {ecc: 0 mm}}")
    assert table.frame()["N_u [kN]"].to_list() == [150, 50]


def test_a_misspelt_constant_is_seen(crossed):
    assert crossed("N [kN]\n50\n", more="defaults: {inputs: {ec: 90 mm}}").counts == {"undetermined": 2}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": "Q: N"}, "no column"),
        ({"columns": "N: force"}, "no input"),
        ({"members": "id,b [mm],grade\nA,250,M5\n"}, "also gives grade"),
        ({"members": MEMBERS + "A,1,1\n"}, "listed twice"),
        ({"more": "defaults: {claimed: {N_u: 1 kN}}"}, "as a column"),
        ({"more": "  - members: none.csv"}, r"p.yaml:5:\d+.*no file"),
        ({"more": "  - members: //example.invalid/m.csv"}, "network path"),
        ({"more": "  - loads: l.csv"}, "members"),
    ],
)
def test_faults_in_a_case_file(crossed, options, cause):
    with pytest.raises(GuijuError, match=cause):
        crossed("member,N [kN],ecc [mm]\nA,50,0\n", **options)


def test_governing_rows_are_found_across_blocks(check, monkeypatch):
    monkeypatch.setattr("guiju.inputs.formats.delimited.BLOCK_BYTES", 500)
    forces = [(f"M{row % 7}", f"C{row}", row * 37 % 251) for row in range(300)]
    lines = "".join(f"{member},{name},{force},250,400,M5\n" for member, name, force in forces)
    members = check(f"构件,工况,N [kN],b [mm],h [mm],grade\n{lines}").members()
    worst = [max((each for each in forces if each[0] == f"M{n}"), key=lambda each: each[2])[:2] for n in range(7)]
    assert members.select("member", "combination").rows() == worst
    assert members["rows"].sum() == 300


def test_each_row_may_name_its_rule(check):
    text = "rule,N [kN],R [kN],b [mm],h [mm],grade\ndemo.tie,30,20,,,\ndemo.post,50,,250,400,M5\n,1,2,3,4,M5\n"
    assert check(text, rule=None).frame()["utilisation"].to_list() == [1.5, 0.25, None]
    with pytest.raises(GuijuError, match=r"row 2, column A.*did you mean demo\.tie"):
        check(text.replace("tie", "tei"), rule=None)


def test_an_audit_compares_claimed_columns(check, save, rules):
    claims = ["2,200", "2.0,200.4", "2.1,210", "2,2.0e2", "2,oops", "-,-"]
    text = "N [kN],b [mm],h [mm],grade,f [MPa],claimed N_u [kN]\n" + "".join(f"50,250,400,M5,{c}\n" for c in claims)
    table = check(text, audit=True)
    assert table.frame().select("agreement", "first_difference", "N_u difference [%]").rows() == [
        *[("agrees", None, 0), ("differs", "N_u", 0.2), ("differs", "f", 5)],
        *[("agrees", None, 0), ("undetermined", None, None), ("agrees", None, None)],
    ]
    assert (table.verdict, table.exit_status) == ("pass", 1)
    assert guiju.audit(save(text), rule="demo.post", rules=rules).agreement == "differs"
    with pytest.raises(GuijuError, match="nothing to audit"):
        check("N [kN],b [mm],h [mm],grade\n50,250,400,M5\n", audit=True)


def test_a_storey_is_matched_under_another_heading(crossed):
    members = "id,Lvl,b [mm],h [mm]\nA,1,250,400\n"
    table = crossed("楼层,member,N [kN]\n2,A,50\n1,A,50\n", members=members)
    assert table.members().select("member", "verdict").rows() == [("2/A", "undetermined"), ("1/A", "pass")]


def test_a_column_that_both_tables_have_is_part_of_the_key(crossed):
    members = "id,Wing,b [mm],h [mm],remark\nA,east,250,400,old\nA,west,250,200,new\n"
    table = crossed("member,Wing,N [kN],remark\nA,west,150,x\nA,east,150,y\n", members=members)
    assert table.members().select("member", "verdict").rows() == [("west/A", "fail"), ("east/A", "pass")]


def test_a_signature_in_the_column_of_rules_names_no_rule(check):
    assert check("rule,N [kN],R [kN]\ndemo.tie,30,40\n校核：李四\n", rule=None).exit_status == 0


def test_an_elements_number_is_matched_however_it_is_written(crossed):
    assert crossed("member,N [kN]\n12.0,50\n", members="id,b [mm],h [mm]\n１２,250,400\n").counts == {"pass": 1}
