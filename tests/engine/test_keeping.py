"""The parser's tables and the checked built-in rules are kept between runs, and are never out of date."""

import os
import shutil
import sys
from functools import cache

import pytest

from guiju.engine import keeping, rulebook
from guiju.engine.evaluation.verdicts import evaluate
from guiju.engine.language.lalr import lalr_parser
from guiju.engine.language.source import Source

RULE, INPUTS = "gb50003.axial_stability", {"beta": 10, "mortar": "M5"}
PHI = 1 / (1 + 0.0015 * 10**2)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "kept").mkdir()
    monkeypatch.setattr(keeping, "FOLDER", tmp_path / "kept")
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    return tmp_path / "kept"


@pytest.fixture
def run(folder, tmp_path, monkeypatch):
    """As a new process would, on a copy of the built-in rules: gives φ, and whether the rule was checked afresh."""
    shutil.copytree(rulebook.builtin_folder() / "gb50003", tmp_path / "rules" / "gb50003")
    monkeypatch.setattr(rulebook, "builtin_folder", lambda: tmp_path / "rules")
    cached = {name: f for name, f in vars(rulebook).items() if name.startswith("_builtin") and hasattr(f, "cache_info")}

    def run(*texts):
        for name, function in cached.items():
            monkeypatch.setattr(rulebook, name, cache(function.__wrapped__))
        book = rulebook.Rulebook(sources=[Source("firm.rule", text) for text in texts])
        return pytest.approx(evaluate(book.rule(RULE), INPUTS).values["phi_0"].magnitude), bool(book._loaded)

    return run


def test_a_rule_is_checked_once_until_a_rule_file_changes(run):
    assert [run(), run()] == [(PHI, True), (PHI, False)]
    path = rulebook.builtin_folder() / "gb50003" / "influence_factor.rule"
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"0.0015", b"0.0025"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert [run(), run()] == [(0.8, True), (0.8, False)]


def test_or_the_code_does(run, monkeypatch):
    run()
    monkeypatch.setattr(keeping, "_CODE", b"another version")
    assert run() == (PHI, True)


def test_an_override_neither_meets_nor_leaves_a_kept_rule(run):
    override = f'override {RULE} alpha = 0.01 because "Practice"'
    assert [run(override), run(), run(override), run()] == [(0.5, True), (PHI, True), (0.5, True), (PHI, False)]


def test_a_damaged_file_or_a_folder_that_cannot_be_written_only_costs_time(run, folder):
    run()
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes()[:-100])
    assert run() == (PHI, True)
    shutil.rmtree(folder)
    assert [run(), run()] == [(PHI, True), (PHI, True)]


def test_kept_tables_parse_alike(folder):
    text = "let a [mm] = -b^2 + 1"
    built, loaded = lalr_parser.__wrapped__(), lalr_parser.__wrapped__()
    assert (loaded.source_path, loaded.parse(text)) == ("<deserialized>", built.parse(text))
