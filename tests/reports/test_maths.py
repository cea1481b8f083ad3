"""What is printed is what was computed. Each line is read back from the output and worked out in Python."""

import math
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from guiju.reports.maths import layout as m
from guiju.reports.maths.breaking import ems, fit
from guiju.reports.maths.plain import plain
from guiju.reports.maths.symbols import name_symbol
from guiju.reports.output import render_run
from guiju.reports.wording import true_relation, utilisation_text

FUNCTIONS = {"sqrt": math.sqrt, "min": min, "max": max}
SCALES = {"kN": 1e3, "MPa": 1e6, "mm": 1e-3, "m": 1.0}


def worked(printed, **names):
    for old, new in (("×", "*"), ("·", "*"), ("^", "**"), ("²", "**2"), ("³", "**3"), ("√", "sqrt")):
        printed = printed.replace(old, new)
    return eval(re.sub(r"(?<=\d)(?=kN|MPa|mm|m\b)", "*", printed), FUNCTIONS | SCALES | names)


def line_of(report, start):
    """With the lines that continue it, up to the next heading."""
    steps = re.split(r"(?m)^[\d.]*Conclusion", report)[0]
    return f"{start}=" + steps.rpartition(f"\n{start}=")[2].replace("\n", "")


def operations(inner):
    return st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("({})^{}".format, inner, st.sampled_from("23")),
        st.builds("(-{})".format, inner),
        st.builds("sqrt(1 + ({})^2)".format, inner),
        st.builds("max({}, {})".format, inner, inner),
    )


FORMULAS = operations(st.recursive(st.sampled_from(["a", "b", "c", "2", "0.35"]), operations, max_leaves=6))
NUMBERS = st.builds(lambda n, sign: sign * n / 7, st.floats(0.01, 5000), st.sampled_from([1, -1]))


@given(FORMULAS, NUMBERS, NUMBERS, NUMBERS)
def test_the_formula_and_its_numbers_both_give_the_printed_result(run_of, read, formula, a, b, c):
    values = {"a": a, "b": b, "c": c}
    run = run_of(f"input a input b input c let y = {formula}", values)
    assume("y" in run.cases[0].result.values)
    truth = worked(formula, **values)
    assume(1e-3 < abs(truth) < 1e6)
    for ending in (".txt", ".html", *([".docx"] if len(formula) % 3 == 0 else [])):
        report = read(render_run(run, ending, lang="en"), ending)
        _, symbols, *numbers = line_of(report, "y").split("=")
        result = numbers.pop() if numbers else symbols
        assert worked(symbols, **values) == pytest.approx(truth, rel=1e-9)
        place = min(1, 10.0 ** (math.floor(math.log10(abs(truth))) - 3))
        assert abs(worked(result) - truth) <= 0.501 * place
        for substituted in numbers:
            assert abs(worked(substituted) - worked(result)) <= 1.001 * place


PITFALLS = """
input a input b input c input k input F [kN] input L [m] input N [kN] input R [kN]
let p = a * (b + c)  let q = a - (b - c)  let r = k * (a^2 + b)  let s = b - a
let t = 0.002 / b  let u = 0.3 - 3 * 0.1  let M [kN*m] = F * L  let f_y_prime = 2 * k
check close: N <= R
"""
INPUTS = {"a": -2, "b": 5, "c": 3, "k": 7, "F": "5 kN", "L": "2 m", "N": "100.004 kN", "R": "100 kN"}


@pytest.mark.parametrize("ending", [".txt", ".html", ".docx", ".pdf"])
def test_the_faults_of_other_tools_are_in_no_format(run_of, read, ending):
    report = read(render_run(run_of(PITFALLS, INPUTS), ending, lang="en"), ending).replace("\n", "")
    report = report.replace("^(2)", "2").replace("²", "2")
    for shown in (
        "=-2×(5+3)=-16",
        "=-2-(5-3)=-4",
        "=7×((-2)2+5)=63",
        "=5-(-2)=7",
        "=0.0004",
        "=0.3-3×0.1=0",
        "=5kN×2m=10kN·m",
        "100.004kN>100kN",
        "1.00004",
    ):
        assert shown in report
    assert "e-17" not in report and "10^(-17)" not in report


@pytest.mark.parametrize("ending", [".txt", ".html", ".docx"])
def test_no_index_or_prime_is_lost(run_of, read, ending):
    assert "f′_y=2·k=2×7=14" in read(render_run(run_of(PITFALLS, INPUTS), ending, lang="en"), ending)


@pytest.mark.parametrize("ending", [".txt", ".html", ".docx"])
def test_a_line_with_units_gives_its_result(run_of, read, ending):
    body = "input f [MPa] input b [mm] input h [m] input e [mm] let N [kN] = f * b * (h - 2 * e)"
    run = run_of(body, {"f": "1343.7 kPa", "b": "1 m", "h": "385.123 mm", "e": "190.987654 mm"})
    _, _, numbers, result = line_of(read(render_run(run, ending, lang="en"), ending), "N").split("=")
    assert result == "4.23kN"  # 1.3437 x 1000 x 3.147692 N
    assert worked(numbers) == pytest.approx(4230, abs=1)


@given(st.floats(1e-3, 1e8), st.floats(-8.5, 0))
def test_a_failing_check_never_looks_equal_or_passing(run_of, capacity, order):
    demand = capacity * (1 + 10**order)
    run = run_of("input N [kN] input R [kN] check c: N <= R", {"N": f"{demand!r} kN", "R": f"{capacity!r} kN"})
    report = render_run(run, ".txt", lang="en").decode()
    pairs = re.findall(r"([\d.e]+) kN\s+([>≤=])\s+(?:R = )?([\d.e]+) kN", report[report.index("2.2  Checks") :])
    assert pairs and all(sign == ">" and float(left) > float(right) for left, sign, right in pairs)
    assert all(float(used) > 1 for used in re.findall(r"[Uu]tilisation (\d+\.\d+)", report))


def test_a_written_limit_sets_the_figures_of_the_other_side(run_of):
    body = "input a check short: a / 7 >= 0.15 check long: a / 7 >= 0.123456"
    report = render_run(run_of(body, {"a": 3}), ".txt", lang="en").decode()
    assert "= 0.4286 ≥ 0.15\n" in report and "= 0.428571 ≥ 0.123456\n" in report


def test_a_strict_limit_that_is_only_reached_reads_as_not_kept():
    assert true_relation("<", False, 100.0, 100.0)[0].text == "≮"
    assert true_relation("<=", True, 9.000000000000002, 9.0)[0].text == "≤"
    assert [utilisation_text(*use) for use in ((0.0004, "pass"), (1.0004, "fail"))] == ["0.0004", "1.0004"]


@pytest.mark.parametrize(
    ("name", "shown"),
    [("gamma_a", "γ_a"), ("N_u_max", "N_u,max"), ("f_y_prime", "f′_y"), ("h0", "h_0"), ("reserve", "reserve")],
)
def test_names_print_as_symbols(name, shown):
    assert plain(name_symbol(name)) == shown


def test_a_fraction_too_wide_for_the_page_is_broken_and_keeps_its_value():
    top = m.joined(m.Sign("+", "sum"), (m.Number(str(1000 + index)) for index in range(40)))
    lines = fit(m.Root(m.Fraction(top, m.row(m.Number("2"), m.TIMES, m.Number("5")))), 30)
    assert len(lines) > 3 and max(map(ems, lines)) <= 30
    assert worked("".join(map(plain, lines))) == pytest.approx(math.sqrt(sum(range(1000, 1040)) / 10))


@pytest.mark.parametrize("ending", [".txt", ".html", ".docx"])
@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("(a * 3) + 1", "(a×3)+1=(2×3)+1=7"),
        ("1 + (a - 3)", "1+(a-3)=1+(2-3)=0"),
        ("3 * (a * 5)", "3·(a×5)=3×(2×5)=30"),
        ("((a + 1)) * 3", "(a+1)×3=(2+1)×3=9"),
        ("3 * (if a > 1 then a else 1)", "3·a=3×2=6"),
    ],
)
def test_the_authors_brackets_are_kept(run_of, read, ending, formula, shown):
    assert f"y={shown}" in read(render_run(run_of(f"input a let y = {formula}", {"a": 2}), ending, lang="en"), ending)
