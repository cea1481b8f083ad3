"""Force tables as programs write them, with made-up figures."""

import json
from pathlib import Path

import openpyxl
import pytest

import guiju
from guiju import GuijuError
from guiju.inputs.exports import catalogue

EXAMPLES = Path(__file__).parents[3] / "examples"
RULES = """
rule demo.pier "Pier" cite "Demonstration" "1" basis secondary
  input N [kN] "Design axial force, compression positive"
  input M [kN*m] "Design moment"
  input R [kN] "Resistance"
  require N > 0 [kN] "In compression"
  check strength: N <= R
  check eccentricity: abs(M) / N <= 100 [mm]
end
rule demo.all "All" cite "Demonstration" "2" basis secondary
  input N_d [kN] input M_x [kN*m] input M_y [kN*m] input V [kN] input R [kN]
  check strength: N_d <= R
end
rule demo.tie "Tie" cite "Demonstration" "3" basis secondary
  input N_t [kN] "Design axial force, tension positive"
  input R [kN]
  check strength: N_t <= R
end
"""
SAP = "TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,CaseType,StepType,P,V2,V3,T,M2,M3\n"
SAP += "Text,m,Text,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m\n"
MIDAS = "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN*m),Moment-y (kN*m),Moment-z (kN*m)\n"
SAF = "Result on,Member,Member Rib,Result for,Load case,Load combination,Combination key,Section at [m],Index,"
SAF += "N [kN],Vy [kN],Vz [kN],Mx [kNm],My [kNm],Mz [kNm]\n"
PIERS = "TABLE:  Pier Forces\nStory,Pier,Output Case,Case Type,Location,P,V2,V3,T,M2,M3\n,,,,,kN,kN,kN,kN-m,kN-m,kN-m\n"
COLUMNS = "TABLE:  Element Forces - Columns\nStory,Column,Unique Name,Output Case,Case Type,Station,P,V2,V3,T,M2,M3,"
COLUMNS += "Element,Elem Station,Location\n,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,,m,\n"


def sap(*rows):
    """From the load, its kind, its step, P, M2 and M3 of frame 1."""
    return SAP + "".join("1,0,{},{},{},{},3,0,0,{},{}\n".format(*row.split()).replace(",-,", ",,") for row in rows)


@pytest.fixture
def run(tmp_path):
    (tmp_path / "demo.rule").write_text(RULES, encoding="utf-8")

    def run(forces, keys="", sections=None, rule="demo.pier", name="f.csv", encoding="utf-8"):
        if forces:
            (tmp_path / name).write_text(forces, encoding=encoding)
        (tmp_path / "s.csv").write_text(sections or "", encoding="utf-8")
        file = f"{{file: {name}, {keys}}}"
        tables = f"members: s.csv\n  loads: {file}" if sections else f"members: {file}\n  inputs: {{R: 1000 kN}}"
        (tmp_path / "p.yaml").write_text(f"rules: demo.rule\ntables:\n- rule: {rule}\n  {tables}\n", encoding="utf-8")
        return guiju.check_table(tmp_path / "p.yaml")

    return run


def outcome(table):
    return table.frame().select("id", "verdict").rows()


@pytest.mark.parametrize(
    ("forces", "name"),
    [
        (MIDAS + "7,U1,I[3],-500,1,2,3,20,4\n", "7/U1/I[3]"),
        ("单元\t荷载\t位置\t轴向 (kN)\t弯矩-y (kN·m)\n7\tU1\tJ[4]\t-500\t20\n", "7/U1/J[4]"),
        (sap("U1 Combination - -500 4 20"), "1/U1/0 m"),
        (sap("U1 Combination - -500000 0 2e7").replace("KN-m", "N-mm").replace("KN", "N"), "1/U1/0 m"),
        (PIERS + "S1,P1,U1,Combination,Top,-500,1,2,3,4,20\n", "S1/P1/U1/Top"),
        (
            (PIERS + "S1,P1,U1,Combination,Top,-500.0,1.5,2,3,4,20.0\n").replace(",", ";").replace(".", ","),
            "S1/P1/U1/Top",
        ),
        (COLUMNS + "S1,C1,88,U1,Combination,1.5,-500,1,2,3,4,20,88-1,1.5,\n", "S1/C1/U1/1.5 m"),
        (SAF + "On beam,B1,,Load combination,,U1,1.35*G,0,1,-500,1,2,3,20,4\n", "B1/U1/0 m"),
    ],
)
def test_each_layout_is_read_unedited(run, forces, name):
    table = run(forces, encoding="gbk")
    assert table.frame().select("id", "verdict", "N [kN]", "M [kN*m]").rows() == [(name, "pass", 500, 20)]
    assert "compression is negative" in table.notes[0]


def test_a_workbook_with_further_sheets(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Program Control"
    for row in (["TABLE:  Program Control"], ["ProgramName", "Version", "CurrUnits"], ["ETABS", "21", "kN, m, C"]):
        book.active.append(row)
    sheet = book.create_sheet("Pier Forces")
    for line in (PIERS.replace("kN", "tonf") + "S1,P1,U1,Combination,Top,-110,1,2,3,0,2").split("\n"):
        sheet.append(line.split(","))
    book.save(tmp_path / "f.xlsx")
    assert run("", name="f.xlsx").frame()["utilisation"].to_list() == [pytest.approx(0.11 * 9.80665)]


PUSHED_AND_PULLED = sap("U1 Combination - -1200 0 5", "U2 Combination - 80 0 1")


@pytest.mark.parametrize(
    "keys", ["", "columns: {Frame: member, P: -N, M3: M}", "layout: sap2000", "compression: negative, columns: {P: -N}"]
)
def test_the_sign_is_reversed_once(run, keys):
    assert run(PUSHED_AND_PULLED, keys).frame()["verdict"].to_list() == ["fail", "undetermined"]


@pytest.mark.parametrize("keys", ["columns: {P: N}", "compression: positive, columns: {P: -N}"])
def test_a_mapping_against_the_sign_is_refused(run, keys):
    with pytest.raises(GuijuError, match="must be read as"):
        run(PUSHED_AND_PULLED, keys)


def test_an_export_whose_signs_were_turned_by_hand(run):
    turned = sap("U1 Combination - 1200 0 5", "U2 Combination - 900 0 5", "U3 Combination - -80 0 1")
    assert run(turned).counts == {"undetermined": 3}
    assert run(turned, "compression: positive").frame()["verdict"].to_list() == ["fail", "pass", "undetermined"]


def test_without_a_layout_the_sign_is_asked_for(run):
    columns = "layout: none, columns: {P: %sN, M3: M, V2: null}"
    assert "-N" in run(PUSHED_AND_PULLED, columns % "").frame()["message"][1]
    assert run(PUSHED_AND_PULLED, columns % "-").frame()["verdict"].to_list() == ["fail", "undetermined"]


def test_a_rule_for_tension_takes_the_force_as_it_is(run):
    assert run(sap("U Combination - 800 0 0"), "columns: {P: N_t}", rule="demo.tie").frame()["N_t [kN]"][0] == 800
    with pytest.raises(GuijuError, match="must be read as N_t"):
        run(sap("U Combination - 800 0 0"), "columns: {P: -N_t}", rule="demo.tie")


def test_forces_go_wherever_the_rule_takes_them(run):
    table = run(SAF + "On beam,B1,,Load combination,,U1,,0,1,-500,1,2,3,20,4\n", rule="demo.all")
    assert table.frame().select("N_d [kN]", "M_x [kN*m]", "M_y [kN*m]", "V [kN]").row(0) == (500, 20, 4, 2)
    assert "NOT CHECKED" in table.notes[1]
    assert "Vy (up to 1 kN), Mx (up to 3 kN*m)" in table.notes[1]


def test_a_member_that_bends_more_the_other_way_is_withheld(run):
    forces = sap("U1 Combination - -500 90 20")
    assert "M2 is too great" in run(forces).frame()["message"][0]
    assert run(forces, "columns: {M2: M}").verdict == "fail"
    left = run(forces, "columns: {M2: null}")
    assert (left.verdict, "M2 (up to 90" in left.notes[1]) == ("pass", True)


@pytest.mark.parametrize(
    ("minor", "major", "b", "verdict"),
    [
        (0.5, 0.02, 490, "pass"),  # 2.5 mm off the axis
        (3, 0.02, 490, "undetermined"),  # 15 mm, which is over b/50
        (3, 10, 490, "pass"),
        (3, 10, 240, "undetermined"),  # over b/20
        (9.5, 10, 490, "undetermined"),
    ],
)
def test_an_unread_moment_is_judged_by_the_side_that_it_bends(run, minor, major, b, verdict):
    sections = f"Frame,b [mm],h_1 [mm],f_m [MPa]\n1,{b},900,2\n"
    forces = sap(f"U1 Combination - -200 {minor} {major}")
    assert run(forces, sections=sections, rule="culvert.unstrengthened_section").verdict == verdict


def test_columns_may_be_listed_by_their_unique_names_under_any_heading(run):
    forces = COLUMNS + "Story1,C1,11,U1,Combination,0,-500,0,0,0,0,1,11,0,\n"
    assert run(forces, sections="member,R [kN]\n11,400\n").verdict == "fail"


def test_load_cases_are_no_design_combinations(run):
    dead, pushover, design = "DEAD LinStatic - -300 0 1", "NL NonStatic - -300 0 1", "U1 Combination - -500 0 1"
    assert "only: {OutputCase: [DEAD]}" in run(sap(dead)).frame()["message"][0]
    assert run(sap(dead), "only: {OutputCase: DEAD}").verdict == "pass"
    mixed = run(sap(dead, pushover, design) + "2,0,DEAD,LinStatic,,-300,0,0,0,0,1\n")
    assert outcome(mixed) == [("1/NL/0 m", "undetermined"), ("1/U1/0 m", "pass"), ("2/DEAD/0 m", "undetermined")]
    assert any('not combinations: "DEAD"' in note for note in mixed.notes)
    assert run(MIDAS + "7,自重,I[3],-500,0,0,0,1,0\n").verdict == "undetermined"


def test_only_chooses_rows_and_says_which_it_left(run):
    forces = sap("U1 Combination - -500 0 1", "S1 Combination - -5000 0 1")
    table = run(forces, "only: {OutputCase: U*}")
    assert (outcome(table), 'left out by "only": OutputCase "S1"' in table.notes[2]) == ([("1/U1/0 m", "pass")], True)
    with pytest.raises(GuijuError, match='no row has "U2"'):
        run(forces, "only: {OutputCase: [U1, U2]}")


def test_the_extremes_of_an_envelope_are_tried_together(run):
    # Each row alone has e = 25 or 67 mm, but the least force with the greatest moment has 300 mm.
    high, low = "ENV Combination Max -200 0 5", "ENV Combination Min -900 0 -60"
    table = run(sap(high, low))
    assert outcome(table) == [
        ("1/ENV Max/0 m", "pass"),
        ("1/ENV Min/0 m", "pass"),
        ("1/ENV (P Min, M3 Max)/0 m", "pass"),
        ("1/ENV (P Max, M3 Min)/0 m", "fail"),
    ]
    assert table.frame()["utilisation"][3] == pytest.approx(3)
    assert run(sap(high)).verdict == "undetermined"
    assert run(sap(high, low), "envelopes: as_given").counts == {"pass": 2}
    rows = "7,E(最大),I[3],{}-200,0,0,0,5,0\n7,E(最小),I[3],{}-900,0,0,0,-60,0\n"
    assert run(MIDAS + rows.format("", "")).counts == {"pass": 3, "fail": 1}
    assert run(MIDAS + "7,E(all),I[3],-900,0,0,0,-60,0\n").verdict == "undetermined"
    concurrent = run(MIDAS.replace("Part", "Part,Component") + rows.format("Axial,", "Moment-y,"))
    assert outcome(concurrent) == [("7/E(最大)/I[3]/Axial", "pass"), ("7/E(最小)/I[3]/Moment-y", "pass")]


TWO_STOREYS = PIERS + "S2,P1,U1,Combination,Top,-500,0,0,0,0,1\nS1,P1,U1,Combination,Top,-500,0,0,0,0,1\n"


@pytest.mark.parametrize(
    "sections",
    [
        "Story,Pier,R [kN]\nS1,P1,600\nS2,P1,400\n",
        "构件,楼层,R [kN]\nP1,S1,600\nP1,S2,400\n",
        "id,Lvl,R [kN]\nP1,S1,600\n〃,S2,400\n",
    ],
)
@pytest.mark.parametrize("keys", ["", "columns: {Pier: member}", "columns: {Story: member, Pier: member}"])
def test_no_part_of_a_members_key_is_dropped(run, sections, keys):
    members = run(TWO_STOREYS, keys, sections).members()
    assert members.select("member", "verdict").rows() == [("S2/P1", "fail"), ("S1/P1", "pass")]


def test_storeys_as_sub_headings_of_the_sections(run):
    sections = "Pier,R [kN]\nStory1\nP1,600\nStory2\nP1,400\n"
    assert run(TWO_STOREYS.replace("\nS2", "\nStory2").replace("\nS1", "\nStory1"), "", sections).counts == {
        "fail": 1,
        "pass": 1,
    }


def test_one_section_for_every_storey_is_said(run):
    table = run(TWO_STOREYS, "", "Pier,R [kN]\nP1,600\n")
    assert table.members()["member"].to_list() == ["S2/P1", "S1/P1"]
    assert any('"Story") is not in the other table' in note for note in table.notes)


def test_a_member_with_no_section_is_undetermined(run):
    forces = COLUMNS + "".join(f"S1,C{n},8{n},U1,Combination,0,-500,0,0,0,0,1,,,\n" for n in (1, 2))
    assert run(forces, "", "Unique Name,R [kN]\n81,600\n").frame()["verdict"].to_list() == ["pass", "undetermined"]
    assert run(forces, "only: {Column: C1}", "Unique Name,R [kN]\n81,600\n").exit_status == 0


@pytest.mark.parametrize("unit", ["Ton", "10^3 KN"])
def test_an_unknown_unit_is_refused(run, unit):
    with pytest.raises(GuijuError, match=r"column F"):
        run(sap("U1 Combination - -5 0 1").replace("KN,", f"{unit},", 1))


def test_an_export_alone_says_what_else_is_needed(command, tmp_path):
    status, printed = command("check", EXAMPLES / "etabs" / "pier-forces.csv", "--rule", "gb50003.compression")
    assert (status, "by Story and Pier" in printed, "loads: pier-forces.csv" in printed) == (2, True, True)


FIRMS = """
title: Our frame program
evidence: its sign is from the manual
compression: negative
columns: {member: [Bar], combination: [LC], place: [End], axial: [Fx], moment: [Mz]}
"""


def test_a_firms_own_layout(run, tmp_path):
    forces = "Bar,LC,End,Fx [kN],Mz [kNm]\n4,U1,A,-500,20\n"
    (path := tmp_path / "ours.layout.yaml").write_text(FIRMS, encoding="utf-8")
    table = run(forces, "layout: ours.layout.yaml")
    assert (outcome(table), "its sign is from the manual" in table.notes[0]) == ([("4/U1/A", "pass")], True)
    path.write_text(FIRMS.replace("compression: negative\n", ""), encoding="utf-8")
    with pytest.raises(GuijuError, match=r"ours\.layout\.yaml.*compression"):
        run(forces, "layout: ours.layout.yaml")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("pkpm", "no layout"), ("//example.invalid/a.layout.yaml", "network path"), ("midas", "header of MIDAS")],
)
def test_a_layout_that_cannot_serve(run, name, cause):
    with pytest.raises(GuijuError, match=cause):
        run(PUSHED_AND_PULLED, f"layout: {name}")


@pytest.mark.parametrize("name", catalogue.builtin_names())
def test_the_built_in_layouts_keep_to_the_schema(name):
    layout = catalogue.read_layout(Path(catalogue.__file__).with_name(name + catalogue.ENDING))
    assert layout.evidence.zh
    assert all(needed <= layout.parts.keys() for needed in layout.recognised_by)


def by_hand(force, moment, b, h, height, f):
    """GB 50003-2011, 5.1.1 and Appendix D, for mortar of M5 or better; in N and mm."""

    def phi(beta, ratio):
        return 1 / (1 + 12 * (ratio + (0.0015 / 12) ** 0.5 * beta) ** 2)

    e, area = abs(moment / force), b * h
    capacity = min(phi(height / h, e / h), phi(height / b, 0)) * min(0.7 + area / 1e6, 1) * f * area
    return max(force / capacity, e / (0.3 * h))


# The strengths are those of table 3.2.1-1 for MU15.
@pytest.mark.parametrize(
    ("example", "file", "columns", "height", "sections"),
    [
        (
            "midas",
            "beam-forces.csv",
            (1, 3, 7),
            4000,
            {"1": (900, 620, 2.31), "2": (900, 620, 2.07), "3": (740, 490, 2.07)},
        ),
        (
            "etabs",
            "pier-forces.csv",
            (2, 5, 10),
            3300,
            {
                "Story2/P1": (240, 900, 1.83),
                "Story2/P2": (240, 740, 1.83),
                "Story1/P1": (370, 900, 2.07),
                "Story1/P2": (370, 740, 2.07),
            },
        ),
    ],
)
def test_the_examples_agree_with_a_calculation_by_hand(command, example, file, columns, height, sections):
    keys, axial, moment = columns
    rows = [line.split(",") for line in (EXAMPLES / example / file).read_text(encoding="utf-8").splitlines()]
    expected = [
        by_hand(-1e3 * float(row[axial]), 1e6 * float(row[moment]), section[0], section[1], height, section[2])
        for row in rows
        if (section := sections.get("/".join(row[:keys]))) and "LinStatic" not in row
    ]
    status, printed = command("check", EXAMPLES / example / "project.yaml", "--format", "json")
    record = json.loads(printed)
    assert [case["utilisation"] for case in record["cases"]] == pytest.approx(expected)
    assert (status, "compression is negative" in printed) == (int(max(expected) > 1), True)


def test_a_stored_case_file_and_layout_of_format_1_open():
    table = guiju.check_table(Path(__file__).parents[2] / "engine" / "stored" / "format1-export.yaml")
    expected = by_hand(480e3, 9.6e6, 490, 490, 4200, 2.07)
    assert table.frame().select("id", "utilisation").rows() == [("1/A/E Max/top", pytest.approx(expected))]
