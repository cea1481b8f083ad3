"""Sizing and sweeps through links and analyses. The arch and its statics are those of conftest.py."""

import json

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


def test_a_link_in_a_cell_is_followed_at_every_value(pier, tmp_path):
    # B carries A's 120 kN, at 0.6 kN/mm.
    pier(), (tmp_path / "piers.csv").write_text("id,N [kN],h [mm]\nA,120,500\nB,=A.N,100\n")
    given = {"rule": "demo.pier", "rules": tmp_path / "pier.rule"}
    assert guiju.design(tmp_path / "piers.csv", least="B.h = 100 to 300 mm step 1", **given).value.magnitude == 200
    swept = guiju.sweep(tmp_path / "piers.csv", "A.N = 30, 120 kN", case="B", **given).table()
    assert swept["utilisation"] == pytest.approx([0.5, 2])


def test_a_case_whose_input_is_computed_is_said_not_to_follow(project):
    ring = {"id": "ring", "rule": "demo.section", "inputs": {"N": "=sum.N"}}
    loads = dict.fromkeys(("M_G", "M_Q"), "0 kN*m") | dict.fromkeys(("N_G", "N_Q"), "1 kN")
    project["cases"] = [{"id": "sum", "rule": "demo.combination", "inputs": loads}, ring]
    project["cases"].append({"id": "other", "rule": "demo.section", "inputs": {"N": "1 kN"}})
    del project["analyses"]
    assert "In ring, N is computed" in guiju.design(project.write(), first="N = 5 kN").warnings()["input_held"]


def test_an_input_of_another_name_that_is_varied_through_a_link_is_named(project):
    project["cases"] = [
        {"id": "a", "rule": "demo.section", "inputs": {"M": "1 kN*m", "M_u": "2 kN*m"}},
        {"id": "b", "rule": "demo.section", "inputs": {"M": "=a.M_u"}},
    ]
    del project["analyses"]
    assert "a.M_u took the same values" in guiju.design(project.write(), first="M = 5 kN*m").warnings()["varied_in"]


def test_forces_are_held_though_the_model_links_to_a_case_that_is_varied(project):
    # Either way q = 2 p, so the model stays as it is.
    assert "forces_held" in guiju.design(project.write(), first="recalled").warnings()
    notes = guiju.sweep(project.write(), ["p = 1, 2 kPa", "recalled"]).text()
    assert "whatever recalled is" in notes and "whatever p is" not in notes


def test_an_input_of_that_name_in_the_combination_is_said_to_be_held(project, tmp_path):
    path = project.write()
    rules = tmp_path / "demo.rule"
    rules.write_text(rules.read_text().replace("  input M_u", "  input gamma_G = 1\n  input M_u"))
    assert "The combination of ring" in guiju.design(path, first="gamma_G = 1.1").warnings()["input_held"]


def test_a_sweep_says_where_the_rule_checked_nothing(project):
    project.ring["rule"] = "demo.eccentric"
    del project.forces["at"]
    # M is nil at the hinges and under the dead load alone.
    assert "nothing was checked there" in guiju.sweep(project.write(), "M_least = 1 kN*m").table()["message"][0]


def test_two_swept_inputs_of_one_name_keep_their_own_columns(pier):
    table = guiju.sweep(pier(), ["load.h = 100, 200 mm", "pier.h = 500 mm"]).table()
    assert (list(table["load.h [mm]"]), list(table["pier.h [mm]"])) == ([100, 200], [500, 500])
    assert table["utilisation"] == pytest.approx([110 / 300, 120 / 300])
    with pytest.raises(guiju.GuijuError, match=r"both of the inputs vary pier\.h"):
        guiju.sweep(pier(), ["h = 100, 200 mm", "pier.h = 500 mm"])


def test_what_qualifies_a_sizing_reaches_its_record_and_its_tables(project, tmp_path):
    project["cases"] = [{"id": name, "rule": "demo.section", "inputs": {"M": "-50 kN*m"}} for name in "ab"]
    del project["analyses"]
    found = guiju.design(project.write(), first="hogging_recalled = no, yes", case="a")
    assert (found.value, found.run.cases[0].result.basis) == (False, "text")
    found.write([tmp_path / "sized.json", tmp_path / "sized.csv"])
    record = json.loads((tmp_path / "sized.json").read_text(encoding="utf-8"))
    for text in (" ".join(record["notes"]), (tmp_path / "sized.csv").read_text(encoding="utf-8")):
        assert "rest on unconfirmed steps" in text and "1 other case" in text
    assert found.data()["record"] == record and guiju.verify(tmp_path / "sized.json").agrees


@pytest.mark.parametrize(
    "step, condition", [("  let kind", "q < 1 [kN/m]"), ("  let M [kN*m]", "M < 50 [kN*m] and N > 0 [kN]")]
)
def test_a_value_from_a_rule_that_does_not_apply_is_marked(project, tmp_path, step, condition):
    path = project.write()
    rules = tmp_path / "demo.rule"
    rules.write_text(rules.read_text().replace(step, f"  applies when {condition}\n{step}"))
    ring = guiju.check(path).cases[-1].result
    assert [message.code for message in ring.messages].count("inapplicable_source") == 1
    assert "taken from a rule that applies only" in guiju.sweep(path, "M_u = 100 kN*m").table()["message"][-1]


def test_a_link_for_every_row_reads_a_row_of_an_earlier_table(pier, tmp_path, monkeypatch):
    path = pier()
    (tmp_path / "loads.csv").write_text("id,P [kN],h [mm]\nL1,100,200\n")
    (tmp_path / "piers.csv").write_text("id,h [mm]\nA,400\n")
    path.write_text("""rules: pier.rule
tables:
  - {rule: demo.weight, members: loads.csv}
  - {rule: demo.pier, members: piers.csv, inputs: {N: =L1.N}}""")
    table = guiju.check_table(path)
    assert (table.exit_status, table.frame()["utilisation"][1]) == (0, 0.5)
    assert guiju.check(path).governing.result.utilisation == pytest.approx(0.5)
    # Behind a table too long to be traced, it spoils only its own rows.
    monkeypatch.setattr("guiju.engine.jobs.outcome.MAX_TRACED_ROWS", 0)
    assert guiju.check_table(path).counts == {"not_applicable": 1, "undetermined": 1}


def test_a_sweep_names_the_review_file_that_let_it_pass(pier, tmp_path, monkeypatch):
    path = pier()
    reviews = tmp_path / "guiju-reviews.yaml"
    guiju.review(["demo.weight", "demo.pier"], by="X", edition="1", reviews=reviews, rules=tmp_path / "pier.rule")
    monkeypatch.chdir(tmp_path.parent)
    swept = guiju.sweep(path, "h = 300 mm", require_review=True)
    assert list(swept.table()["verdict"]) == ["pass"] and "lies beside the cases" in " ".join(swept.text().split())
