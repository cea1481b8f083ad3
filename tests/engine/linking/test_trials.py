"""Sizing and sweeps through links and analyses. The arch and its statics are those of conftest.py."""

import numpy as np
import pytest

import guiju

OWN_WEIGHT = """
rule demo.weight "Weight" cite "Demonstration" "5" basis text
  input h [mm] > 0  input P [kN]
  let N [kN] = P + h * 100 [kN/m]
end
rule demo.pier "Pier" cite "Demonstration" "6" basis text
  input h [mm] > 0  input N [kN]
  check strength: N <= h * 600 [kN/m]
end
"""


@pytest.fixture
def pier(tmp_path):
    """It passes where 100 + 0.1 h ≤ 0.6 h, so from 200 mm. With the weight held at that of 100 mm, from 183.3."""

    def pier(own="100 mm", given="100 mm"):
        (tmp_path / "pier.rule").write_text(OWN_WEIGHT)
        (path := tmp_path / "pier.yaml").write_text(f"""rules: pier.rule
cases:
  - {{id: load, rule: demo.weight, inputs: {{P: 100 kN, h: {given}}}}}
  - {{id: pier, rule: demo.pier, inputs: {{N: =load.N, h: {own}}}}}""")
        return path

    return pier


@pytest.mark.parametrize("case", [(), "pier"])
@pytest.mark.parametrize("own", ["0.1 m", "=load.h", "null"])
def test_the_weight_grows_with_the_section(pier, own, case):
    found = guiju.design(pier(own), least="h = 100 to 300 mm step 1", case=case)
    assert (found.value.magnitude, list(found.warnings())) == (200, ["varied_in"])
    assert found.run.cases[1].result.values["N"].m_as("kN") == pytest.approx(120)


def test_a_name_with_another_value_is_held_and_said(pier):
    found = guiju.design(pier("250 mm"), least="h = 100 to 300 mm step 1")
    assert (found.value.magnitude, list(found.warnings())) == (184, ["input_held"])


def test_an_input_of_the_case_that_gives_the_load(pier):
    # 300 mm carries 180 kN, of which 30 are its own weight.
    path = pier("300 mm", "300 mm")
    for name in ("P", "load.P"):
        assert guiju.design(path, greatest=f"{name} = 0 to 200 kN step 1").value.magnitude == 150
    swept = guiju.sweep(path, "P = 30, 150 kN").table()
    assert swept["utilisation"] == pytest.approx([1 / 3, 1])
    with pytest.raises(guiju.GuijuError, match=r"N is computed elsewhere.*CASE\.input"):
        guiju.design(path, greatest="N = 0 to 200 kN")


def test_the_worst_station_is_found_again_at_each_value(project, tmp_path):
    # The greatest moment is 1.4 × 6.25 × 10 = 87.5 kN·m. The crown, a hinge, has none.
    found = guiju.design(project.write(), least="M_u = 1 to 100 kN*m step 1")
    assert (found.value.magnitude, list(found.warnings())) == (88, ["forces_held"])
    found.write(tmp_path / "sized.json")
    assert guiju.verify(tmp_path / "sized.json").agrees
    crown = guiju.design(project.write(), least="M_u = 1 to 100 kN*m step 1", case="ring@crown")
    assert (crown.value.magnitude, [each.case.id for each in crown.run.cases]) == (1, ["live", "ring@crown"])


def test_the_analysis_is_run_again_when_its_load_changes(project):
    # M = 1.4 × 6.25 × 2 p ≤ 100 kN·m, so p ≤ 5.71 kPa. No load at all is out of the rule's bounds.
    found = guiju.design(project.write(), greatest="p = 0 to 8 kPa step 0.5")
    assert (found.value.magnitude, "forces_held" in found.warnings()) == (5.5, False)
    swept = guiju.sweep(project.write(), {"p": "0, 2, 4 kPa", "M_u": "70, 140 kN*m"}, case="ring@quarter").table()
    assert swept["utilisation"] == pytest.approx([np.nan, np.nan, 0.5, 0.25, 1, 0.5], nan_ok=True)
    assert list(swept["verdict"][:3]) == ["undetermined", "undetermined", "pass"]


def test_a_model_reads_what_is_typed_in_the_case_that_it_feeds(project, tmp_path):
    # A load P at a quarter point gives 3 P L / 32 there, and 1.4 × that is within 100 kN·m up to 38.1 kN.
    project.model["loads"]["left"] = {"point": "=ring.N", "at": "5 m"}
    project.ring["inputs"] = {"M": "=combination.M", "N": "10 kN"}
    assert project.check()["ring@quarter"].utilisation == pytest.approx(1.4 * 3 * 10 * 20 / 32 / 100)
    found = guiju.design(project.write(), greatest="N = 30 to 40 kN step 2", case="ring")
    assert (found.value.magnitude, "forces_held" in found.warnings()) == (38, False)
    found.write(tmp_path / "sized.json")
    assert guiju.verify(tmp_path / "sized.json").differences == ()


def test_a_recalled_step_at_any_station_withholds_a_size(project):
    project.ring["inputs"]["hogging_recalled"] = "yes"
    assert guiju.design(project.write(), least="M_u = 80 to 100 kN*m", confirmed_only=True).value is None


@pytest.mark.parametrize(("options", "hogging"), [({}, "no"), ({}, "yes"), ({"confirmed_only": True}, "no")])
def test_a_sweep_agrees_with_checking_each_value(project, options, hogging):
    project.ring["inputs"] |= {"kind": "=live.kind", "hogging_recalled": hogging}
    swept = guiju.sweep(project.write(), "p = 1, 5, 7 kPa", **options).table()
    for value in (1, 5, 7):
        project.live["inputs"]["p"] = f"{value} kPa"
        results = project.check(**options)
        for row in np.flatnonzero(swept["p [kPa]"] == value):
            result = results[swept["case"][row]]
            assert (swept["verdict"][row], swept["basis"][row]) == (result.verdict, result.basis)
            used = np.nan if result.utilisation is None else result.utilisation
            assert swept["utilisation"][row] == pytest.approx(used, nan_ok=True)


def test_too_many_analyses_are_refused_at_once(project):
    with pytest.raises(guiju.GuijuError, match="analyses, past the limit"):
        guiju.design(project.write(), greatest="p = 1 to 9 kPa step 0.001")
