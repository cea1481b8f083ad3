"""Dropped spreadsheets and case files: their rows, their outputs, and what they may not reach."""

import json

import pytest

import guiju

# Each capacity is 60 kN.
TIES = "id,member,N [kN],A [mm2]\na,T1,30,200\nb,T1,90,200\nc,T2,oops,200\nd,T3,45,200\n"
CASES = """project: Depot
defaults: {rule: firm.tie, inputs: {A: 200 mm2}}
cases:
  - {id: a, inputs: {N: 30 kN}, claimed: {N_u: 61 kN}}
  - {id: b, inputs: {N: 90 kN}}
"""


def ids(answer):
    return "".join(row["names"][0] for row in answer["rows"])


def shown(bench, name, text, **options):
    order = {"uploads": [bench.upload(name, text)], "rule": "firm.tie", **options}
    answer = bench.ask("rows", **order)
    return order | {"revision": answer["revision"], "stamp": answer["stamp"]}


def test_rows_are_sorted_and_filtered_while_the_verdict_stays_that_of_all(bench):
    order = shown(bench, "ties.csv", TIES)
    assert ids(bench.ask("rows", **order, sort="verdict", descending=True)) == "bcda"
    assert ids(bench.ask("rows", **order, sort="utilisation", descending=True)) == "bdac"
    assert ids(bench.ask("rows", **order, sort="utilisation")) == "adbc"
    assert ids(bench.ask("rows", **order, find="t1")) == "ab"
    assert ids(bench.ask("rows", **order, governing=True)) == "bcd"
    passing = bench.ask("rows", **order, verdict="pass", page=9)
    assert (ids(passing), passing["outcome"]["verdict"], passing["total"]) == ("ad", "fail", 4)


@pytest.mark.parametrize("name, text", [("ties.csv", TIES), ("ties.yaml", CASES)], ids=["table", "cases"])
def test_every_output_and_one_rows_sheet(bench, tmp_path, name, text):
    order = shown(bench, name, text) | {"title": {"project": "Annex"}}
    files = {end: bench.ask("results", **order, format=end) for end in bench.ask("rows", **order)["formats"]}
    assert len(files) == 8 and all(files.values())
    assert b"Annex" in files[".html"] and b"\nb,fail,1.5" in files[".csv"]
    assert b"guiju-" not in files[".json"] + files[".txt"] + files[".csv"]  # the temporary folder's name
    sheet = bench.ask("row_report", **order, row=0, format=".txt").decode()
    assert "Annex" in sheet and "extract: 1 of" in sheet and "0.500" in sheet
    (tmp_path / "row.json").write_bytes(bench.ask("row_report", **order, row=1, format=".json"))
    assert guiju.verify(tmp_path / "row.json").agrees


def test_an_audit_tells_the_claims_apart(bench):
    answer = bench.ask("rows", **shown(bench, "ties.yaml", CASES, audit=True), agreement="differs")
    assert [row["agreement"] for row in answer["rows"]] == [["differs", "differs", "N_u"]]


def test_a_linked_case_keeps_the_cases_that_it_rests_on(bench):
    order = shown(bench, "ties.yaml", CASES.replace("90 kN", "=a.N_u"))
    record = json.loads(bench.ask("row_report", **order, row=1, format=".json"))
    assert [case["utilisation"] for case in record["cases"]] == pytest.approx([0.5, 1.0])


def test_a_template_is_a_workbook_with_its_sheets(bench):
    uploads = [bench.upload("tie.xlsx", bench.ask("template", rule="firm.tie"))]
    assert bench.ask("sheets", uploads=uploads)["sheets"] == ["Cases", "Guide"]


def test_a_case_files_table_is_dropped_with_it_or_lies_in_the_folder(bench):
    uploads = [bench.upload("job.yaml", "rules: [tie.rule]\ntables: [{rule: firm.tie, members: ties.csv}]")]
    assert "drop it in with the case file" in bench.refusal("rows", uploads=uploads)
    assert ids(bench.ask("rows", uploads=[bench.upload("ties.csv", TIES), *uploads])) == "abcd"
    bench.write("ties.csv", TIES)
    first = bench.ask("rows", uploads=uploads)
    bench.write("ties.csv", TIES + "e,T4,1,200\n")
    assert "has changed" in bench.refusal("row", uploads=uploads, revision=first["revision"], stamp=first["stamp"])
    assert ids(bench.ask("rows", uploads=uploads)) == "abcde"


def test_a_layout_is_dropped_with_the_case_file_that_names_it(bench):
    files = {
        "job.yaml": "tables: [{rule: firm.tie, members: {file: bars.csv, layout: our.layout.yaml}}]",
        "our.layout.yaml": "{title: Ours, evidence: none, compression: positive, columns: {member: [Bar], axial: [F]}}",
        "bars.csv": "Bar,F [kN],A [mm2]\nq,10,200\n",
    }
    assert ids(bench.ask("rows", uploads=[bench.upload(*each) for each in files.items()])) == "q"


@pytest.mark.parametrize("place", ["../{}", "..\\{}", "{around}/{}", "linked/{}", "C:{}"])
@pytest.mark.parametrize(
    "name, text",
    [
        ("x.rule", "rules: '{}'\ncases: [{{rule: firm.tie}}]"),
        ("x.csv", "tables: [{{rule: firm.tie, members: '{}'}}]"),
        ("x.csv", "tables: [{{rule: firm.tie, members: ties.csv, loads: {{file: '{}'}}}}]"),
        ("x.layout.yaml", "tables: [{{rule: firm.tie, members: {{file: ties.csv, layout: '{}'}}}}]"),
    ],
)
def test_a_case_file_learns_nothing_of_files_outside_the_folder(bench, link, place, name, text):
    around = bench.root.parent
    (around / "outside").mkdir()
    link(bench.root / "linked", around / "outside")
    bench.write("ties.csv", TIES)
    uploads = [bench.upload("job.yaml", text.format(place.format(name, around=around)))]
    absent = bench.refusal("rows", uploads=uploads)
    for folder in (around, around / "outside"):
        (folder / name).write_text(TIES)
    assert bench.refusal("rows", uploads=uploads) == absent
    assert absent.startswith("job.yaml:1:")


def test_rules_that_a_case_file_names_are_never_passed_over(bench):
    bench.write("office.txt", 'override firm.tie N_u = 0.25 * f * A because "Corroded"')
    assert "not among" in bench.refusal("rows", uploads=[bench.upload("job.yaml", f"rules: office.txt\n{CASES}")])


@pytest.mark.parametrize(
    "name, data",
    [
        *((name, b"") for name in ("a.csv", "a.yaml", "a.json", "a.docx", "a.ods")),
        ("a.xlsx", b"PK\x03\x04broken"),
        ("a.xls", b"\xd0\xcf\x11\xe0broken"),
        ("a.parquet", b"PAR1brokenPAR1"),
        ("a.csv", b"N [kN],A [mm2]\n"),
        ("a.yaml", b"\x89PNG"),
        ("a.yaml", b"[1]"),
        ("a.yaml", b"tables: [1, {members: {file: [1]}}, {members: null}]\nrules: {a: b}"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_without_the_temporary_folder(bench, name, data):
    said = bench.refusal("rows", uploads=[bench.upload(name, data)], rule="firm.tie")
    assert "guiju-" not in said and (name in said or "drop one" in said)


@pytest.mark.parametrize("name", ["", "..", "..%2Fa.csv", "a%2Fb.csv", "a%5Cb.csv", "NUL.csv", "C:a.csv", "a%00.csv"])
def test_an_upload_has_a_plain_name(bench, name):
    assert bench.request("POST", f"/api/upload?name={name}", b"").status == 400
