"""guiju design and guiju sweep, and the examples in examples/sizing."""

import csv
import json
import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import matplotlib as mpl
import numpy as np
import openpyxl
import pytest
from scipy.optimize import brentq

import guiju
from guiju.engine.sizing.trials import Trials
from guiju.reports.figures.plots import render_figure

EXAMPLES = Path(__file__).parents[2] / "examples" / "sizing"
RULES = """rule demo.tie "Tie" cite "Demonstration" "1" basis text
    input N [kN] input A [mm^2] >= 0 "Area" zh "面积" input bar in ("plain" zh "光圆", "ribbed" zh "带肋") = "plain"
    input spare [mm] = 1 [mm]
    applies when N > 0 [kN]
    require A <= 900 [mm^2]
    let N_u [kN] = A * (if bar == "plain" then 200 [MPa] else 400 [MPa])
    check strength: N <= N_u
    check resonance: abs(A - 600 [mm^2]) >= 50 [mm^2] end
rule demo.other "Other" cite "Demonstration" "2" basis unconfirmed input k  check small: k <= 1 end"""


@pytest.fixture
def cases(tmp_path):
    def cases(*listed, **defaults):
        (tmp_path / "demo.rule").write_text(RULES, encoding="utf-8")
        listed = [each if "inputs" in each else {"inputs": each} for each in listed]
        content = {"rules": ["demo.rule"], "defaults": {"rule": "demo.tie", "inputs": defaults}, "cases": listed}
        (tmp_path / "cases.json").write_text(json.dumps(content), encoding="utf-8")
        return tmp_path / "cases.json"

    return cases


def test_the_least_is_rounded_up_and_the_greatest_down(cases):
    # 50.3 kN over 200 MPa is 251.5 mm², and 333 mm² carries 66.6 kN.
    least = guiju.design(cases({"N": "40 kN"}, {"N": "50.3 kN"}), least="A = 0 to 500 mm^2 step 10")
    assert (least.value.magnitude, least.run.verdict, least.warnings()) == (260, "pass", {})
    assert "At 250 mm², case 2 fails: strength, utilisation 1.006" in least.text()
    assert guiju.design(cases({"A": "333 mm^2"}), greatest={"N": "1 to 99 kN step 1"}).value.magnitude == 66
    assert guiju.design(cases({"N": "50 kN"}), least="A = 0 to 5 cm^2").value.magnitude == 2.5


def test_the_first_of_a_list_keeps_its_order(cases):
    path = cases({"N": "50 kN", "A": "200 mm^2"})
    assert guiju.design(path, first="A = 100, 400, 300 mm^2").value.magnitude == 400
    assert guiju.design(path, least="A = 100, 400, 300 mm^2").value.magnitude == 300
    assert "= 带肋" in guiju.design(path, first="bar").text("zh")


def test_a_gap_in_what_passes_is_found_and_told(cases):
    found = guiju.design(cases({"N": "100 kN"}), least="A = 0 to 1000 mm^2 step 10")
    assert found.data()["passing"] == [[500, 550], [650, 900]]
    assert "500 to 550 mm², 650 to 900 mm²" in found.warnings()["not_monotonic"]


def test_an_answer_at_the_end_or_of_no_effect_is_told(cases):
    path = cases({"N": "10 kN", "A": "200 mm^2"})
    assert list(guiju.design(path, least="A = 100 to 500 mm^2").warnings()) == ["end_of_range"]
    assert "unused_input" in guiju.design(path, first="spare = 1, 2 mm").warnings()


@pytest.mark.parametrize(
    ("other", "status", "said"),
    [
        ({"N": "-1 kN"}, 3, "not applicable, which is not a pass"),
        ({"N": "1"}, 3, "has no unit"),
        ({"N": "1 kN", "barr": "ribbed"}, 3, "did you mean bar"),
        ({"N": "999 kN"}, 1, "At 500 mm², case 2 fails"),
        ({"rule": "demo.other", "inputs": {"k": 2}}, 1, "case 2 fails: small"),
    ],
)
def test_every_case_must_pass(other, status, said, cases, command, tmp_path):
    path, asked = cases({"N": "10 kN"}, other), ("--least", "A = 0 to 500 mm^2 step 10")
    found, printed = command("design", path, *asked, "-o", tmp_path / "report.html")
    assert found == status
    assert said in " ".join(printed.split())
    assert "[pass]" not in printed
    assert not (tmp_path / "report.html").exists()
    found, printed = command("design", path, *asked, "--case", "1")
    assert (found, "the file's 1 other case." in printed) == (0, True)


def test_the_options_that_withhold_a_verdict_hold_here_too(cases):
    path = cases({"rule": "demo.other", "inputs": {"k": 0}})
    assert "[unconfirmed]" in guiju.design(path, greatest="k = 0 to 2").text().splitlines()[0]
    for option in ("confirmed_only", "require_review"):
        assert guiju.design(path, greatest="k = 0 to 2", **{option: True}).value is None
        assert guiju.sweep(path, "k = 0 to 2", **{option: True}).exit_status == 3


def test_the_traced_evaluator_has_the_last_word(cases, monkeypatch):
    batches = Trials.batches

    def all_pass(*given):
        return {name: replace(batch, verdict=np.ones(4, np.int8)) for name, batch in batches(*given).items()}

    monkeypatch.setattr(Trials, "batches", all_pass)
    assert guiju.design(cases({"N": "50 kN"}), least="A = 100 to 400 mm^2 step 100").value.magnitude == 300


def test_a_default_meant_for_a_case_not_chosen_does_no_harm(cases):
    path = cases({"N": "50 kN"}, {"rule": "demo.other", "inputs": {}}, k=1)
    assert guiju.design(path, least="A = 0 to 500 mm^2", case="1").value.magnitude == 250


def test_inputs_and_spreadsheets_serve_as_cases(cases, tmp_path):
    options = {"least": "A = 0 to 500 mm^2", "rule": "demo.tie", "rules": cases().with_name("demo.rule")}
    (tmp_path / "ties.csv").write_text("id,N [kN]\nT1,20\nT2,50\n", encoding="utf-8")
    for given in ({"N": "50 kN"}, tmp_path / "ties.csv"):
        assert guiju.design(given, **options).value.magnitude == 250


def test_the_report_and_record_are_of_the_sized_case(cases, command, tmp_path):
    html, record = tmp_path / "report.html", tmp_path / "record.json"
    asked = ("--least", "A = 0 to 500 mm^2", "--lang", "zh", "--format", "json", "-o", html, "-o", record)
    status, printed = command("design", cases({"N": "50 kN", "A": "1 mm^2"}), *asked)
    data = json.loads(printed)
    assert (status, data["value"], data["unit"], data["record"]["verdict"]) == (0, 250, "mm^2", "pass")
    assert re.search("满足要求的最小面积 .* = 250 mm².*<img", html.read_text(encoding="utf-8"), re.S)
    assert command("verify", record)[0] == 0


@pytest.mark.parametrize(
    ("asked", "said"),
    [
        ("design", "name one input"),
        ("design --least 'A = 1 to 2 mm2' --least 'N = 1 to 2 kN'", "name one input"),
        ("design --least bar", "use --first"),
        ("design --least 'a = 1 to 2 mm2'", "did you mean A"),
        ("design --first bar --case 9", "no case 9"),
        ("design --first bar -o x.png", "the ending must be"),
        ("design --first bar -o {}", "an input of this run"),
        ("sweep --vary bar --vary bar", "two different ones"),
        ("sweep --vary bar --show Nu", "did you mean N_u"),
        ("sweep --vary bar -o {}", "an input of this run"),
        ("sweep --vary 'A = 0 to 2000 mm2 step 1' --vary 'N = 0 to 2000 kN step 1'", "past the limit"),
        ("sweep --vary 'A = 1 to 2' --lang zh", "缺少单位"),
    ],
)
def test_calls_that_cannot_be_understood(asked, said, cases, command):
    path = cases({"N": "10 kN", "A": "100 mm^2"})
    status, printed = command(*(word.format(path) for word in shlex.split(asked)), path)
    assert (status, said in printed) == (2, True), printed


def test_every_table_of_a_sweep_holds_the_same_numbers(cases, command, tmp_path):
    path = cases({"id": "=1+1", "inputs": {"N": "50 kN"}}, {"rule": "demo.other", "inputs": {"k": 0}})
    outputs = [word for ending in ("csv", "xlsx", "json") for word in ("-o", tmp_path / f"table.{ending}")]
    status, printed = command("sweep", path, "--vary", "A = 2, 10 cm^2", "--vary", "bar", "--show", "N_u", *outputs)
    assert status == 0
    assert re.search(r"2 +40 × +80 *\n +10 +– \? +– \?", printed)
    assert "lack a swept input: 2" in printed
    expected = [
        ["=1+1", 2, "plain", 40, "fail", 1.25],
        ["=1+1", 2, "ribbed", 80, "pass", 0.625],
        ["=1+1", 10, "plain", None, "undetermined", None],
        ["=1+1", 10, "ribbed", None, "undetermined", None],
    ]
    rows = json.loads((tmp_path / "table.json").read_bytes())["rows"]
    assert list(rows[0])[:6] == ["case", "A [cm^2]", "bar", "N_u [kN]", "verdict", "utilisation"]
    assert [list(row.values())[:6] for row in rows] == expected
    sheet = openpyxl.load_workbook(tmp_path / "table.xlsx").active
    assert [list(row[:6]) for row in sheet.values][1:] == expected
    assert sheet["A2"].data_type == "s"
    lines = list(csv.reader((tmp_path / "table.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert lines[1][:6] == ["'=1+1", "2.0", "plain", "40.0", "fail", "1.25"]


@pytest.mark.parametrize(
    "vary",
    ["A = 100 mm^2", "A = 950 to 990 mm^2", ["bar", "A = 0 to 1000 mm^2"], ["A = 0 to 1000 mm^2", "N = -9 to 99 kN"]],
)
@pytest.mark.filterwarnings("error")
def test_odd_sweeps_can_be_drawn(vary, cases):
    path = cases({"id": r"_$\frac{$", "inputs": {"N": "50 kN"}}, {"N": "50 kN", "spare": "2 mm"}, A="300 mm^2")
    assert render_figure(guiju.sweep(path, vary, show="N_u").figure("zh"), "svg").startswith(b"<?xml")


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_plot_is_the_same_whatever_the_settings(kind, start, cases, caplog):
    swept = guiju.sweep(cases({"N": "50 kN"}), "A = 100 to 500 mm^2")
    first = render_figure(swept.figure("zh"), kind)
    with mpl.rc_context({"font.size": 30, "lines.linewidth": 9, "text.usetex": True}):
        assert render_figure(swept.figure("zh"), kind) == first
        assert mpl.rcParams["font.size"] == 30
    assert first.startswith(start)
    assert kind != "svg" or b"NotoSansSC" in first
    assert not caplog.records


COMMANDS = [
    line for path in sorted(EXAMPLES.glob("*.yaml")) for line in re.findall("#   guiju (.*)", path.read_text("utf-8"))
]


@pytest.mark.parametrize("line", COMMANDS)
def test_the_commands_in_the_examples_run(line, command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "sizing"))
    words = shlex.split(line)
    assert command(*words)[0] == 0
    assert "-o" not in words or Path(words[-1]).stat().st_size


def test_overlay_steel():
    """By a separate calculation of the assumed case, whose compression zone lies in the masonry."""
    n, h_0 = 36000 / 2144, 448
    y = (385**2 / 2 + n * 120 * 445) / (385 + n * 120)
    x = brentq(lambda x: 1340 * x * (h_0 - x / 2) - 150e3 * (80e3 / 150 + h_0 - y), 0, 385)
    needed = (1340 * x - 150e3) / min(360, 650 - 800 * x / h_0)
    found = guiju.design(EXAMPLES / "overlay.yaml", least="A_s = 0 to 3000 mm^2 step 1")
    assert found.value.magnitude == np.ceil(needed)


def test_socket_depth_and_figure_8():
    """At C70, Ge et al. 2023 print 0.7 D and 0.83 D, for D = 700 mm; and say that the gain tails off with the grade."""
    found = guiju.design(EXAMPLES / "socket.yaml", least="X = 300 to 1200 mm step 1")
    assert found.value.magnitude / 700 == pytest.approx(0.83, abs=0.005)
    table = guiju.sweep(EXAMPLES / "socket-by-grade.yaml", "concrete = C30, C50, C70").table()
    assert table["ratio_k"][2] == pytest.approx(0.7, abs=0.01)
    assert table["ratio_d"][2] == pytest.approx(0.83, abs=0.005)
    assert np.diff(table["ratio_d"])[0] < np.diff(table["ratio_d"])[1] < 0


def test_the_n_m_curve_has_the_cases_on_it():
    swept = guiju.sweep(EXAMPLES / "overlay.yaml", ["M = -180 to 140 kN*m step 4", "N = 10 to 4000 kN step 10"])
    table, squash = swept.table(), (1.34 * 1000 * 385 + 0.9 * 27.5 * 1000 * 120 + 360 * 1026) / 1000
    assert squash - 20 < table["N [kN]"][table["verdict"] == "pass"].max() <= squash
    marks = [line.get_xydata()[0] for line in swept.figure().axes[0].lines]
    np.testing.assert_allclose(marks, [(6.7, 603.2), (6.4, 612.4), (-45.4, 592.7), (-36.7, 613.3), (80, 150)])
