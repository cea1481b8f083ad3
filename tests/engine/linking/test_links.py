"""Inputs that take their values from an earlier case."""

import pytest


def second(project, inputs, **options):
    del project["analyses"]
    project["cases"][1] = {"id": "next", "rule": "demo.section", "inputs": inputs}
    project["cases"].insert(1, {"id": "B1.2", "rule": "demo.section", "inputs": {"M": "-30 kN*m"}})
    return project.check(**options)["next"]


@pytest.mark.parametrize(("link", "M"), [("=B1.2.M", -30), ("= -B1.2.M", 30), ("＝abs(B1.2.M)", 30)])
def test_a_link_gives_the_value(project, link, M):
    result = second(project, {"M": link, "kind": "=live.kind"})
    assert (result.values["M"].m, result.values["kind"], result.verdict) == (M, "heavy", "pass")
    assert result.basis == "secondary"


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("=B1.2.Mu", "did you mean M_u"),
        ("=lve.q", "did you mean live"),
        ("=next.M", "stands earlier"),
        ("=", "stands earlier"),
        ("=B1.2.doubted", "does not compute it"),
        ("=-live.kind", "not a number"),
        ("=live.q", "kN/m"),
    ],
)
def test_no_default_stands_in_for_a_broken_link(project, link, cause):
    result = second(project, {"M": link})
    assert result.verdict == "undetermined"
    assert cause in result.messages[0].text.en


def test_an_undetermined_case_gives_no_values(project):
    project.live["inputs"]["misspelt"] = "1"
    assert second(project, {"kind": "=live.kind"}).verdict == "undetermined"


@pytest.mark.parametrize(("confirmed_only", "verdict"), [(False, "pass"), (True, "undetermined")])
def test_doubt_travels_with_the_value(project, confirmed_only, verdict):
    project.live["inputs"]["recalled"] = "yes"
    ring = project.check(confirmed_only=confirmed_only)
    results = [result for name, result in ring.items() if name != "live"]
    assert {result.verdict for result in results} == {verdict}
    assert confirmed_only or {(r.basis, r.governing.basis) for r in results} == {("unconfirmed", "unconfirmed")}
