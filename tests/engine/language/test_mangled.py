"""No rule text, however mangled, gives a traceback or a hang."""

import re
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from guiju.engine.authoring.formatting import format_source
from guiju.engine.authoring.proving import prove
from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.language.diagnostics import RuleError
from guiju.engine.language.source import Source
from guiju.engine.rulebook import Rulebook

ROOT = Path(__file__).parents[3]
SAMPLES = re.findall(r"```rule\n(.*?)```", (ROOT / "docs" / "language.md").read_text(encoding="utf-8"), re.DOTALL)
TEXTS = [
    (ROOT / "tests/acceptance/core.rule").read_text(encoding="utf-8"),
    *SAMPLES[1:3],
    SAMPLES[0] + SAMPLES[3],
    SAMPLES[4],
    SAMPLES[5],
]
TOKEN = re.compile(r'"[^"\n]*"|\[[^\]\n]*\]|[\w.]+|[<>=]=|\S|\n')
ODD = [
    "0",
    "1e308",
    "1e-320",
    "-",
    "(",
    ")",
    "[",
    '"',
    "#",
    "\x00",
    "（",
    "[deg]",
    "[%]",
    "yes",
    "pi",
    "given",
    "list",
    "^",
    "²",
    "“",
    "source",
    "examples",
]


def mangle(text, edits):
    tokens = TOKEN.findall(text)
    for kind, here, there in edits:
        at, other = here % len(tokens), tokens[there % len(tokens)]
        # A token of the same sort usually still parses, and so reaches the checker and the evaluator.
        alike = [
            t
            for t in tokens
            if (t[0].isalpha(), t[0].isdigit(), t[0] == "[")
            == (tokens[at][0].isalpha(), tokens[at][0].isdigit(), tokens[at][0] == "[")
        ]
        tokens[at : at + 1] = [[], [other, tokens[at]], [ODD[there % len(ODD)]], [alike[there % len(alike)]]][
            min(kind, 3)
        ]
    return " ".join(tokens)


def exercise(text):
    source = Source("mangled.rule", text)
    rulebook = Rulebook(sources=[source], builtin=False)
    if faults := rulebook.lint():
        assert all(fault.render().startswith("error[E") for fault in faults)
        with suppress(RuleError):
            format_source(source)
        return
    tidy = Rulebook(sources=[Source("tidy.rule", format_source(source))], builtin=False)
    for rule_id in rulebook.own_ids():
        assert prove(rulebook, rule_id).rule == rule_id
        assert meaning_fingerprint(tidy.rule(rule_id)) == meaning_fingerprint(rulebook.rule(rule_id))


EDIT = st.tuples(st.integers(0, 7), st.integers(0, 999), st.integers(0, 999))


@settings(max_examples=300)
@given(st.sampled_from(TEXTS), st.lists(EDIT, min_size=1, max_size=3))
def test_mangled_rules(text, edits):
    exercise(mangle(text, edits))


@given(st.text(max_size=200))
def test_any_text(text):
    exercise(f'rule demo.x "X" cite "D" "1" basis derived {text} end')
