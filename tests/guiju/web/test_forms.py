"""A form's fields, what is typed into them, and its reports."""

import json

import pytest

import guiju
from guiju.engine.authoring.examples import run_example
from guiju.engine.rulebook import Rulebook

HALF = {"rule": "firm.tie", "inputs": {"N": "30", "A": "200"}}


def test_fields_come_from_the_inputs(bench):
    form = bench.ask("form", rule="firm.tie", lang="zh")
    assert [(f["label"], f["unit"], f["limits"], f["default"]) for f in form["fields"]] == [
        ("拉力", "kN", "≥ 0", ""),
        ("截面面积", "mm²", "> 0", ""),
        ("强度", "MPa", "> 0", "300"),
        ("端部", "", "", "光圆"),
    ]
    assert form["examples"] == [{"title": "利用一半", "inputs": {"N": "30", "A": "2 cm^2"}}]


@pytest.mark.parametrize("area", ["200", " 2e2 ", "２００", "2 cm2", "0.0002 m^2"])
def test_a_bare_number_is_in_the_unit_beside_its_field(bench, area):
    assert bench.ask("calculate", rule="firm.tie", inputs={"N": "30", "A": area})["outcome"]["shown"] == "0.500"


@pytest.mark.parametrize("area", ["2 kN", "-1", "1,200", "2 3", "450/480", "50 %", "mm^2", "nan", "=a.b", "1; 2"])
def test_a_bad_value_is_told_beside_its_field_and_never_passes(bench, area):
    answer = bench.ask("calculate", rule="firm.tie", inputs={"N": "0", "A": area})
    assert answer["outcome"]["verdict"] == "undetermined"
    assert answer["fields"]["A"]["kind"] == "invalid" and answer["fields"]["A"]["text"]


@pytest.mark.parametrize("rule", ["gb50003.compression", "culvert.governing_loads", "gb50003.mesh_compression"])
def test_an_example_gives_in_the_form_what_it_gives_in_its_file(bench, rule):
    book = Rulebook()
    for typed, example in list(zip(bench.ask("form", rule=rule)["examples"], book.examples(rule), strict=True))[-3:]:
        outcome = bench.ask("calculate", rule=rule, inputs=typed["inputs"])["outcome"]
        result = run_example(book.rule(rule), example).result
        assert (outcome["verdict"], outcome["utilisation"]) == (result.verdict, result.utilisation)


def test_an_override_in_the_folder_holds_and_a_misspelt_one_stops_every_rule(bench):
    bench.write("office.rule", 'override firm.tie N_u = 0.25 * f * A because "Corroded"')
    outcome = bench.ask("calculate", **HALF)["outcome"]
    assert (outcome["verdict"], outcome["shown"], outcome["overridden"]) == ("fail", "2.000", True)
    bench.write("office.rule", 'override firm.tei N_u = 0.25 * f * A because "Corroded"')
    assert "office.rule:1" in bench.refusal("calculate", **HALF)
    assert [fault["file"] for fault in bench.ask("catalogue")["faults"]] == ["office.rule"]


def test_a_review_can_be_demanded(bench):
    assert bench.ask("calculate", **HALF, require_review=True)["outcome"]["verdict"] == "undetermined"
    guiju.review("firm.tie", by="Test", edition="1", reviews=bench.root / "guiju-reviews.yaml", rules=bench.root)
    assert bench.ask("calculate", **HALF, require_review=True)["outcome"]["verdict"] == "pass"


def test_every_format_is_written_with_the_title_block(bench, tmp_path):
    asked = {**HALF, "title": {"project": "<涵洞>"}, **bench.ask("revision")}
    files = {end: bench.ask("report", **asked, format=end) for end in bench.ask("form", **HALF)["formats"]}
    assert files[".pdf"].startswith(b"%PDF") and files[".docx"].startswith(b"PK") and files[".xlsx"].startswith(b"PK")
    assert "&lt;涵洞&gt;" in files[".html"].decode() and "<涵洞>" in files[".txt"].decode()
    assert json.loads(files[".json"])["verdict"] == "pass"
    (tmp_path / "case.yaml").write_bytes(files[".yaml"])
    run = guiju.check(tmp_path / "case.yaml", rules=bench.root)
    assert (run.project.title.project, run.cases[0].result.utilisation) == ("<涵洞>", pytest.approx(0.5))


def test_no_report_is_made_from_rules_that_the_page_has_not_shown(bench):
    shown = bench.ask("calculate", **HALF)["revision"]
    bench.write("tie.rule", bench.tie.replace("then 1", "then 0.1"))
    assert "have changed" in bench.refusal("report", **HALF, revision=shown, format=".txt")
