"""Links and forces from spreadsheets. The arch and its statics are those of conftest.py."""

import polars as pl
import pytest

import guiju

RECALLED = {"p": "5 kPa", "recalled": "yes"}


@pytest.fixture
def table(project, tmp_path):
    """The project's file, with a table of demo.section in place of the ring."""

    def table(text, **entry):
        (tmp_path / "rows.csv").write_text(text, encoding="utf-8")
        project["cases"] = [case for case in project["cases"] if case is not project.ring]
        project["tables"] = [{"members": "rows.csv", "rule": "demo.section", **entry}]
        return project.write()

    return table


def checked(path, **options):
    """The rows' results, which must be those of the traced cases and of the record's replay."""
    found = guiju.check_table(path, outputs=path.with_name("record.json"), **options)
    frame, traced = found.frame(), [each.result for each in found.trace().cases]
    assert frame["verdict"].to_list() == [result.verdict for result in traced]
    assert frame["basis"].to_list() == [result.basis for result in traced]
    assert guiju.verify(path.with_name("record.json")).differences == ()
    return frame


@pytest.mark.parametrize("recorded", [2000, 0])
def test_a_constant_is_a_link_and_brings_its_doubt(project, table, monkeypatch, recorded):
    monkeypatch.setattr("guiju.engine.jobs.outcome.RECORDED_ROWS", recorded)
    project.live["inputs"] = RECALLED
    path = table("id,M [kN*m]\na,50\nb,150\n", inputs={"kind": "=live.kind"})
    frame = checked(path)
    assert frame.select("id", "verdict").rows() == [("live", "not_applicable"), ("a", "pass"), ("b", "fail")]
    assert (frame["basis"][1], frame["kind"][1]) == ("unconfirmed", "heavy")
    assert checked(path, confirmed_only=True)["verdict"].to_list() == ["undetermined"] * 3
    assert [each.case.id for each in guiju.check_table(path).trace("b").cases] == ["live", "b"]


def test_a_broken_constant_withholds_every_row(table):
    frame = checked(table("id,M [kN*m]\na,50\n", inputs={"M_u": "=live.nothing"}))
    assert (frame["verdict"][1], "no such step" in frame["message"][1]) == ("undetermined", True)


def test_a_cell_links_to_an_earlier_row(project, tmp_path):
    project.write()
    rows = "id,M [kN*m],remark\na,60,x\nb,=-a.M,y\nc,=d.M,z\nd,=A1*2,\ne,1,\ne,2,\nf,=e.M,\n"
    (path := tmp_path / "rows.csv").write_text(rows, encoding="utf-8")
    frame = checked(path, rule="demo.section", rules=tmp_path / "demo.rule")
    assert frame.select("M [kN*m]", "utilisation", "remark").row(1) == (-60, 0.6, "y")
    assert frame["verdict"].to_list() == [
        "pass",
        "pass",
        "undetermined",
        "undetermined",
        "pass",
        "pass",
        "undetermined",
    ]
    assert "rows.csv, row 5, column B" in frame["message"][3]


def test_a_reversed_column_reverses_its_links(project, table):
    path = table("id,X [kN*m]\na,60\nb,=a.M\nc,=-a.M\n")
    project["tables"][0]["members"] = {"file": "rows.csv", "columns": {"X": "-M"}}
    assert checked(project.write())["M [kN*m]"].to_list()[1:] == [-60, 60, -60]
    assert path == project.write()


def test_in_a_table_too_long_to_trace_a_link_spoils_only_its_row(table, monkeypatch):
    monkeypatch.setattr("guiju.engine.jobs.outcome.MAX_TRACED_ROWS", 1)
    frame = guiju.check_table(table("id,M [kN*m]\na,60\nb,=a.M\n")).frame()
    assert frame["verdict"].to_list()[1:] == ["pass", "undetermined"]


def test_each_row_is_checked_along_the_analysis(project, table):
    # The greatest moment is 1.4 × 6.25 × 10 = 87.5 kN·m, at the quarter points.
    forces = {**project.forces, "at": ["crown"]}
    path = table("id,M_u [kN*m]\nthick,100\nthin,80\nblank,\n", forces=forces, inputs=project.ring["inputs"])
    frame = checked(path).filter(pl.col("id") != "live")
    assert frame["id"].to_list() == ["thick@crown", "thick@along-all", "thin@crown", "thin@along-all", "blank"]
    assert frame["utilisation"].to_list() == pytest.approx([0, 0.875, 0, 87.5 / 80, None])
    assert "rows.csv, row 4, column B" in frame["message"][4]


@pytest.mark.parametrize("places", ["at,along", "验算截面,验算范围"])
def test_a_row_may_give_its_own_places(project, table, places):
    forces = {key: value for key, value in project.forces.items() if key != "at"}
    rows = f"id,M_u [kN*m],{places}\ncrown,100,crown,-\nwhole,100,,all\nusual,100,,\n"
    frame = checked(table(rows, forces=forces, inputs=project.ring["inputs"])).filter(pl.col("id") != "live")
    assert frame["id"].to_list() == ["crown@crown", "whole@along-all", "usual@along-all"]
    assert frame["utilisation"].to_list() == pytest.approx([0, 0.875, 0.875])


def test_a_linked_table_is_audited_and_sized(project, table):
    rows = "id,claimed utilisation\na,0.875\n"
    forces = {key: value for key, value in project.forces.items() if key != "at"}
    path = table(
        rows.replace("id,", "id,M_u [kN*m],").replace("a,", "a,100,"), forces=forces, inputs=project.ring["inputs"]
    )
    assert guiju.audit(path).agreement == "agrees"
    assert guiju.design(path, least="M_u = 50 to 100 kN*m step 1").value.magnitude == 88


def test_how_a_long_table_was_read_stands_under_its_verdict(project, command, tmp_path):
    project.write(), (tmp_path / "many.csv").write_text("M [kN*m]\n" + "1\n" * 50)
    _, printed = command("check", tmp_path / "many.csv", "--rule", "demo.section", "--rules", tmp_path / "demo.rule")
    assert printed.index("Verdict:") < printed.index("no column gives") < printed.index("worst of 50 rows")
