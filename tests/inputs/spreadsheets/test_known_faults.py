"""Small files that were once misread, with their right results."""

from pathlib import Path

import pytest

import guiju
from guiju import GuijuError

FAULTS = Path(__file__).parents[1] / "faults"
# GB 50003 by hand, for 480 kN at 20 mm on 490 by 490, 4.2 m high, with f = 2.07 MPa.
PIER = 480 * (1 + 12 * (20 / 490 + (0.0015 / 12) ** 0.5 * 4200 / 490) ** 2) / (0.9401 * 2.07 * 240.1)


def check(name):
    return guiju.check_table(FAULTS / name, rule="gb50003.compression")


@pytest.mark.parametrize(
    "name", ["12-moment.csv", "14-office-headings.csv", "14-size-in-one-cell.csv", "15-transposed.csv"]
)
def test_is_read_and_fails(name):
    table = check(name)
    assert (table.verdict, table.frame()["utilisation"][-1]) == ("fail", pytest.approx(PIER))
    assert not any(" e," in note for note in table.notes)


def test_tonnes_in_a_row_of_units():
    assert check("13-tonf.yaml").frame()["utilisation"].to_list() == [pytest.approx(1.61, abs=0.005)]


def test_a_case_file_cannot_read_tonnes_as_kilonewtons():
    with pytest.raises(GuijuError, match="row 1, column D: the heading says tf"):
        check("02-unit-overridden.yaml")


@pytest.mark.parametrize("heading", ["P (千斤)", "P (×10 kN)", "P [10³ kN]", "P/10kN", "P×10", "P (kN/m)", "P 标准值"])
def test_nor_a_heading_that_it_does_not_understand(check, save, heading):
    save(f"{heading},b [mm],h [mm],grade\n50,250,400,M5\n", "m.csv")
    project = "tables:\n- members: {file: m.csv, columns: {'%s': 'N [kN]'}%s}\n"
    try:
        said = check(project % (heading, ""), "p.yaml").frame()["message"][0]
    except GuijuError as error:
        said = str(error)
    assert "row 1, column A" in said
    assert check(project % (heading, ", ignore: A1"), "p.yaml").verdict == "pass"


def test_a_load_never_takes_another_storeys_section():
    assert check("04-storey.yaml").members().select("member", "verdict").rows() == [
        ("Story2/P1", "undetermined"),
        ("Story1/P1", "pass"),
    ]


def test_one_table_keeps_its_storeys_apart(check):
    rows = "楼层,构件,N [kN],b [mm],h [mm],grade\n1,Z1,250,250,400,M5\n2,Z1,50,250,400,M5\n"
    assert check(rows).members().select("member", "verdict").rows() == [("1/Z1", "fail"), ("2/Z1", "pass")]


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("07-title-line.csv", "row 1, column A"),
        ("07-upper-heading.xlsx", "row 1, column B"),
        ("11-unheaded-column.csv", "row 2, column C"),
    ],
)
def test_is_withheld_with_its_place(name, place):
    [(verdict, message)] = check(name).frame().select("verdict", "message").rows()
    assert (verdict, place in message) == ("undetermined", True)


@pytest.mark.parametrize("entry", ["A1", "1", "单位：轴力"])
def test_a_case_file_sets_words_aside_and_says_so(save, entry):
    project = f"tables:\n- members: {{file: '{FAULTS / '07-title-line.csv'}', ignore: ['{entry}']}}\n"
    table = guiju.check_table(save(project, "p.yaml"), rule="gb50003.compression")
    assert (table.verdict, "set aside as asked: A1" in table.notes[0]) == ("pass", True)


def test_ignoring_a_row_never_drops_a_case(check, save):
    save("id,N [kN],b [mm],h [mm],grade\nA,900,250,400,M5\nNorth\n", "m.csv")
    assert check("tables:\n- members: {file: m.csv, ignore: [2, 3]}\n", "p.yaml").counts == {"fail": 1}


def test_the_member_in_tension_does_not_pass():
    assert check("10-sign.yaml").frame()["verdict"].to_list() == ["fail", "undetermined"]


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_no_message_quotes_a_question_mark(command, save, lang):
    sheet = "id,N [kN],e [mm],b [mm],h [mm],H_0 [m],偏心 [mm]\nZ1,4 8 0,20,490×490,1.200.5,x,1\n"
    for more in ((), ("--full",)):
        assert "?" not in command("check", save(sheet), "--rule", "gb50003.compression", "--lang", lang, *more)[1]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_a_table_of_results_can_be_audited_as_it_is(command, tmp_path, ending, lang):
    results, project = tmp_path / f"r.{ending}", Path(__file__).parents[3] / "examples/inventory/project.yaml"
    command("check", project, "-o", results, "--lang", lang)
    table = guiju.check_table(results, rule="gb50003.compression", audit=True)
    assert (table.agreement, table.rows) == ("agrees", 9)
