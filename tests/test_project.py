"""The shape of the project: the manual is true to it, and an installed copy is whole."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import guiju

ROOT = Path(__file__).parents[1]
FOLDERS = ("guiju", "rules", "units", "engine", "inputs", "analysis", "reports")


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in guiju.__all__ if not (getattr(guiju, name) and f"`{name}" in manual)] == []


def test_links_in_the_docs_lead_somewhere():
    pages = [*ROOT.glob("README*.md"), *(ROOT / "docs").glob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def run(*args, **options):
    return subprocess.run(args, capture_output=True, encoding="utf-8", check=True, **options).stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A repository of the files as they stand, so that building leaves nothing in the checkout."""
    clone = tmp_path_factory.mktemp("clone")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, clone / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, clone)
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for args in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
        run("git", *args, cwd=clone)
    return clone


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_is_whole_and_checks_the_culvert(clone, tmp_path, source):
    pip = (sys.executable, "-m", "pip", "--disable-pip-version-check")
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    what = f"git+{clone.as_uri()}"
    if source == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, clone)
        (what,) = tmp_path.glob("*.whl")
        assert {name.partition("/")[0].partition("-")[0] for name in zipfile.ZipFile(what).namelist()} == {"guiju"}
    site = tmp_path / "site"
    run(*pip, "install", *offline, "--no-compile", "--target", site, what)
    for folder in FOLDERS:
        home = site / "guiju" / ("" if folder == "guiju" else folder)
        files = [path.relative_to(clone / folder) for path in (clone / folder).rglob("*") if path.is_file()]
        assert [file for file in files if not (home / file).is_file()] == []

    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    where = run(sys.executable, "-c", "import guiju.engine.rulebook as r; print(r.builtin_folder())", **options)
    assert Path(where.strip()) == (site / "guiju" / "rules").resolve()
    printed = run(sys.executable, "-m", "guiju", "check", ROOT / "examples/culvert/strengthened.yaml", **options)
    assert "crown" in printed


def test_the_manuals_python_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    (sample,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.DOTALL)
    names = {}
    exec(sample, names)
    assert names["run"].verdict == "pass"
