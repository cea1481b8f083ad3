"""The Excel workbook of a run."""

import io

import openpyxl
import pytest

import guiju
from guiju.engine.cases.project import Case, TitleBlock
from guiju.reports.output import render_run

BODY = "input N [kN] input b [mm] = 200 [mm] let R [kN] = b * 500 [kN/m] check strength: N <= R"


def workbook(run, lang="en"):
    return openpyxl.load_workbook(io.BytesIO(render_run(run, ".xlsx", lang=lang)))


def rows(sheet):
    headings, *body = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in body]


def test_values_are_numbers_under_their_units_with_filters(run_of):
    run = run_of(BODY, {"N": "50000 N"}, {"N": "100.004 kN"}, {})
    book = workbook(run)
    assert [(row["Verdict"], row["N [kN]"], row["R [kN]"]) for row in rows(book["demo.x"])] == [
        ("pass", 50, 100),
        ("fail", 100.004, 100),
        ("undetermined", None, 100),
    ]
    assert [book[name].auto_filter.ref for name in ("Summary", "Checks", "demo.x")] == ["A1:J4", "A1:J4", "A1:F4"]
    assert book["demo.x"]["E2"].font.italic and not book["demo.x"]["D2"].font.italic
    record = [row["Value"] for row in rows(book["Record"])]
    assert guiju.record(run)["fingerprint"] in record and any("not a signature" in str(cell) for cell in record)


def test_a_narrow_failure_shows_in_the_cells_format(run_of):
    summary = workbook(run_of(BODY, {"N": "100.004 kN"}))["Summary"]
    assert (summary["E2"].value, summary["E2"].number_format) == (pytest.approx(1.00004), "0.00000")
    assert rows(summary)[0]["Comparison"] == "100.004 kN > 100 kN"


def test_an_audit_sets_claimed_beside_recomputed(run_of):
    run = run_of(BODY, Case("A", "demo.x", {"N": "1 kN"}, {"R": "110 kN", "verdict": "pass", "Q": "1"}), audit=True)
    unknown, capacity, verdict = rows(workbook(run, "zh")["复核"])
    assert [capacity[name] for name in ("原值", "复算值", "单位", "复核结果", "最先不一致")] == [
        110,
        100,
        "kN",
        "不一致",
        "是",
    ]
    assert (unknown["复核结果"], verdict["复算值"]) == ("无法判定", "满足")


def test_text_is_never_a_formula_a_link_or_markup(run_of):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "{=1+1}", "mailto:a@example.invalid", "007", "<r><t>a</t></r>", "<r>&</r>"]
    cases = (Case(text, "demo.x", {"N": text}, member=f"{text}\x01") for text in texts)
    book = workbook(run_of(BODY, *cases, title=TitleBlock("=1+1")))
    assert [row["Case"].rstrip() for row in rows(book["Summary"])] == texts
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]


def test_long_rule_ids_that_end_alike_each_get_a_sheet(run_of):
    ids = [f"{start}.{'long_' * 8}name" for start in ("one", "two", "three")]
    others = "\n".join(f'rule {name} "R" cite "D" "1" basis derived\n let y = 1\nend' for name in ids)
    assert len(workbook(run_of(BODY, *(Case(name, name, {}) for name in ids), others=others)).sheetnames) == 6
