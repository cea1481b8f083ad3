"""Outputs are whole, and all or none."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from guiju.engine.saving import check_outputs, drafting, write_atomically, write_files
from guiju.units.messages import GuijuError


@pytest.fixture
def old(tmp_path):
    """An existing output, which must be whole and alone when the test ends."""
    path = tmp_path / "out.xlsx"
    path.write_bytes(b"old")
    yield path
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_an_interrupt_leaves_the_old_file(old):
    with pytest.raises(KeyboardInterrupt), drafting([old]) as drafts:
        drafts[old].write_bytes(b"half")
        raise KeyboardInterrupt


def test_a_file_that_excel_holds(old, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(GuijuError, match="open in Excel"):
        write_atomically(old, b"new")


def test_unwritable_outputs(old):
    old.chmod(0o444)
    for path, words in ((old, "read-only"), (old.parent, "folder"), (old.parent / "no/a", "does not exist")):
        with pytest.raises(GuijuError, match=words):
            write_atomically(path, b"new")
    old.chmod(0o644)


@pytest.mark.skipif(os.name == "nt", reason="Unix permissions and links")
def test_permissions_are_ordinary_and_links_are_kept(tmp_path):
    plain, written, link = tmp_path / "plain", tmp_path / "written", tmp_path / "link"
    plain.write_bytes(b"")
    write_atomically(written, b"1")
    assert written.stat().st_mode == plain.stat().st_mode
    written.chmod(0o600)
    link.symlink_to(written)
    write_atomically(link, b"2")
    assert (written.read_bytes(), written.stat().st_mode & 0o777, link.is_symlink()) == (b"2", 0o600, True)


@pytest.mark.parametrize("stop", [PermissionError(13, "Access is denied"), KeyboardInterrupt()])
def test_a_last_target_that_is_locked_undoes_the_others(old, monkeypatch, stop):
    replace = Path.replace

    def locked(self, target):
        if target.name == "last.pdf":
            raise stop
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises((GuijuError, KeyboardInterrupt)):
        write_files(dict.fromkeys([old, old.with_name("new.docx"), old.with_name("last.pdf")], b"new"))


def test_a_locked_target_is_found_before_the_work(old, monkeypatch):
    opened = Path.open

    def locked(self, mode="r", *args, **options):
        if self == old and "+" in mode:
            raise PermissionError(13, "Access is denied")
        return opened(self, mode, *args, **options)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(GuijuError, match=r"out\.xlsx.*open in Excel"):
        check_outputs([old])


def test_a_killed_run_leaves_nothing_beside_the_output(old, tmp_path_factory):
    script = "import os, sys\nfrom guiju.engine.saving import drafting\nwith drafting(sys.argv[1:]): os._exit(9)"
    elsewhere = {**os.environ, "TMPDIR": str(tmp_path_factory.mktemp("drafts"))}
    assert subprocess.run([sys.executable, "-c", script, old], env=elsewhere).returncode == 9


def test_only_what_was_abandoned_long_ago_is_swept(tmp_path, tmp_path_factory, monkeypatch):
    ours, theirs = tmp_path / ".guiju-0123456789ab.csv", tmp_path / ".guiju-notes"
    write_files({ours: b"", theirs: b""})
    write_atomically(tmp_path / "a", b"")
    assert ours.exists()
    later = time.time() + 2 * 24 * 3600
    monkeypatch.setattr("guiju.engine.saving.tempfile.gettempdir", lambda: str(tmp_path_factory.mktemp("drafts")))
    monkeypatch.setattr("guiju.engine.saving.time.time", lambda: later)
    write_atomically(tmp_path / "a", b"")
    assert not ours.exists() and theirs.exists()
