"""What `guiju lint` advises."""

import pytest

from guiju.engine.authoring.advice import advice


@pytest.mark.parametrize(
    ("check", "better"),
    [
        ("V / V_u <= 1", "V <= V_u"),
        ("1.0 >= u", "V_u >= V"),
        ("V_u / V >= 1", "V_u >= V"),
        ("abs(V / V_u) < 0.9", "abs(V) < 0.9 * V_u"),
        ("V / R <= 1", "V <= R"),
        ("V / R <= 30", None),
        ("V <= V_u", None),
        ("V / V_u >= 0", None),
    ],
)
def test_a_ratio_is_better_written_as_its_two_sides(load, check, better):
    rule = load(f"input V [kN] input V_u [kN] input R [kN] > 0 let u = V / V_u check c: {check}")
    assert [each.text.en.split("`")[1] for each in advice(rule)] == [better] * bool(better)


def test_advice_is_no_error(tmp_path, command):
    (tmp_path / "a.rule").write_text(
        'rule demo.x "X" cite "D" "1" basis derived input V input R check c: V / R <= 1 end'
    )
    status, printed = command("lint", tmp_path)
    assert status == 0 and "a.rule:1:69: advice: write `V <= R`" in printed
