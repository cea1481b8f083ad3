"""An override raises no basis unless it states its own."""

from pathlib import Path

import pytest

from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.evaluation.verdicts import evaluate
from guiju.engine.language.source import Source
from guiju.engine.rulebook import Rulebook
from guiju.reports.output import rules_as_text

STORED = Path(__file__).parents[1] / "stored"
RECALLED = "input k = 1 let y = 1.2 * k basis unconfirmed check c: 1 <= y"
INNER = 'rule demo.inner "I" cite "D" "1" basis unconfirmed input k let y = 1.2 * k end\n'


@pytest.mark.parametrize(
    ("body", "others"),
    [
        (RECALLED, "override demo.x y"),
        ("input k = 1 table | k | y | | 1 | 1.2? | check c: 1 <= y", "override demo.x y"),
        ("input k = 1 let f = 1.2 basis unconfirmed let g = f let y = g * k check c: 1 <= y", "override demo.x y"),
        ("input k = 1 use i = demo.inner with k let y = i.y check c: 1 <= y", INNER + "override demo.x y"),
        ("input k = 1 use i = demo.inner with k check c: 1 <= i.y", INNER + "override demo.inner y"),
    ],
)
def test_restating_what_is_recalled_does_not_confirm_it(load, body, others):
    restated = f'{others} = 1.2 * k because "The same"'
    assert evaluate(load(body, restated), {}).basis == "unconfirmed"
    assert evaluate(load(body, f"{restated} basis secondary"), {}).basis == "secondary"


def test_a_recalled_step_that_is_still_read_counts_only_on_its_own_path(load):
    body = "input k let f = 2 basis unconfirmed let g = if k > 1 then f else 1 let y = g check c: 0.5 <= y"
    rule = load(body, 'override demo.x y = 0.9 * g because "Caution"')
    assert [evaluate(rule, {"k": k}).basis for k in (1, 2)] == ["derived", "unconfirmed"]


def test_the_basis_is_shown_and_bars_a_confirmed_verdict(tmp_path, command, load):
    assert "Read in the 2nd printing" in rules_as_text(
        [load(RECALLED, 'override demo.x y = k because "Why" basis text "Read in the 2nd printing"')], lang="en"
    )
    rule = load(RECALLED, 'override demo.x y = 1.2 * k because "Why"')
    assert "states no basis of its own" in rules_as_text([rule], lang="en")
    (tmp_path / "a.rule").write_text("".join(rule.texts), encoding="utf-8")
    (tmp_path / "a.yaml").write_text("rules: a.rule\ncases: [{id: a, rule: demo.x}]")
    assert [command("check", tmp_path / "a.yaml", *flag)[0] for flag in ((), ("--confirmed-only",))] == [0, 3]


def test_reviews_still_hold_and_records_mean_what_they_meant(load):
    override = 'override demo.x y = 1.2 * k because "Why"'
    rule = load(RECALLED, override)
    assert meaning_fingerprint(rule) == meaning_fingerprint(load(RECALLED, f"{override} basis derived"))
    for texts, basis in ((rule.texts, "unconfirmed"), (rule.texts[:2], "derived")):
        again = Rulebook(sources=[Source("record", text) for text in texts], builtin=False, recorded=True).rule(
            "demo.x"
        )
        assert (again.texts, evaluate(again, {}).basis) == (texts, basis)


def test_a_record_from_before_still_verifies_and_is_told_todays_basis(command):
    status, printed = command("verify", STORED / "format1-override.json", "--rules", STORED / "format1-override.rule")
    assert status == 0
    assert 'cases.a.basis: recorded "derived", today "unconfirmed"' in printed
