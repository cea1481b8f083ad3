"""Whatever befalls a command, it ends briefly, and never with a status that reads as a verdict."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from guiju.commands.json_output import print_json

EXAMPLES = Path(__file__).parents[2] / "examples"
HEAD = "id,N [kN],e [mm],b [mm],h [mm],H_0 [m],masonry,unit_grade,mortar\n"
RULE = 'rule mine.{} "Mine" cite "Mine" "1" basis derived "a test" input a [kN] check c: a <= 1 [kN] end'
REQUESTS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


class PanicException(BaseException):
    """As PyO3 makes it."""


def column(name, load):
    """It carries 208 kN: see the acceptance files."""
    Path(name).write_text(f"{HEAD}墩𠮷,{load},0,490,370,3.7,fired_brick,MU10,M5\n", encoding="utf-8")
    return name, "--rule", "gb50003.compression"


@pytest.fixture
def listing_does(monkeypatch):
    return lambda deed: monkeypatch.setattr("guiju.commands.list.command.callback", lambda **_: deed())


def raising(error):
    def deed():
        raise error

    return deed


@pytest.mark.parametrize(("lang", "words"), [("en", "gives no verdict"), ("zh", "未能给出结论")])
@pytest.mark.parametrize(
    "error",
    [KeyError("x"), PanicException("a\n" * 99), MemoryError(), RecursionError("x" * 9999), EOFError(), SystemExit(1)],
    ids=lambda error: type(error).__name__,
)
def test_an_unexpected_error_is_short_and_has_status_2(command, listing_does, error, lang, words):
    listing_does(raising(error))
    status, printed = command("list", "--lang", lang)
    assert (status, words in printed, "Traceback" in printed, len(printed) < 400) == (2, True, False, True)


def test_the_traceback_is_shown_on_request(command, listing_does, monkeypatch):
    listing_does(raising(KeyError("x")))
    monkeypatch.setenv("GUIJU_DEBUG", "1")
    status, printed = command("list")
    assert (status, "Traceback" in printed) == (2, True)


@posix
@pytest.mark.parametrize(("args", "closed", "status"), [("--help", "stdout", 141), ("no-such-command", "stderr", 2)])
def test_a_closed_pipe_is_quiet_and_no_verdict(args, closed, status):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    done = subprocess.run([sys.executable, "-m", "guiju", args], **streams, check=False)
    os.close(writer)
    assert (done.returncode, done.stdout or done.stderr or b"") == (status, b"")


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """Click and Guiju each take the machine for Windows; every other library knows better."""

    class Posing:
        def __init__(self, module, **poses):
            self.module = module
            vars(self).update(poses)

        def __getattr__(self, name):
            return getattr(self.module, name)

    monkeypatch.setattr("click.core.os", Posing(os, name="nt"))
    monkeypatch.setattr("guiju.commands.dispatch.sys", Posing(sys, platform="win32"))
    monkeypatch.setenv("PIER", "桥墩1")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["桥墩[1]", "$PIER", "%PIER%", "~/桥墩1"])
def test_a_name_is_taken_as_typed_on_windows(command, windows, name):
    Path("~").mkdir()
    column("桥墩1.csv", 150)
    Path("桥墩1.json").write_text("old")
    assert command("check", *column(f"{name}.csv", 250), "-o", f"{name}.json")[0] == 1
    assert (Path("桥墩1.json").read_text(), Path(f"{name}.json").exists()) == ("old", True)


def test_wildcards_find_rule_files_on_windows_and_nothing_else(command, windows):
    for name, path in {"a": "r[1]/a.rule", "b": "r[1]/b.rule", "c": "r1/c.rule", "d": "-d.rule"}.items():
        Path(path).parent.mkdir(exist_ok=True)
        Path(path).write_text(RULE.format(name))
    assert command("lint", "r[1]/*.rule") == (0, "2 rules, no errors\n")
    assert command("lint", "*.rule") == (0, "1 rule, no errors\n")
    assert command("list", "mine.", "--rules", "r[1]/?.rule")[1].count("mine.") == 2
    assert command("lint", "none*.rule")[0] == 2
    Path("old.json").write_text("old")
    command("check", *column("a.csv", 150), "-o", "*.json")
    assert Path("old.json").read_text() == "old"


def test_json_is_printed_as_ascii(capsys):
    print_json(['{"墩𠮷\\\\": ', '"γ·é"}'.encode(), b""])
    printed = capsys.readouterr().out
    assert (printed.isascii(), printed[-2:], json.loads(printed)) == (True, "}\n", {"墩𠮷\\": "γ·é"})


@pytest.mark.parametrize("args", [["list"], ["analyse", EXAMPLES / "analysis/han-bridge.yaml"]])
def test_commands_print_ascii(command, args):
    printed = command(*args, "--format", "json", "--lang", "zh")[1]
    assert (printed.isascii(), str(json.loads(printed)).isascii()) == (True, False)


def test_a_record_redirected_by_powershell_verifies(command, tmp_path, monkeypatch):
    """Version 5.1 decodes by the console's code page, and writes UTF-16 with Windows' line ends."""
    monkeypatch.chdir(tmp_path)
    printed = command("check", *column("a.csv", 150), "--format", "json")[1]
    Path("r.json").write_text(printed.encode().decode("gbk"), encoding="utf-16", newline="\r\n")
    assert command("verify", "r.json")[0] == 0


@pytest.fixture
def usual_signals():
    before = {number: signal.signal(number, signal.SIG_DFL) for number in REQUESTS}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.mark.parametrize("number", REQUESTS)
def test_a_second_request_does_not_cut_the_tidying_short(command, listing_does, usual_signals, number):
    done = []

    def deed():
        try:
            signal.raise_signal(number)
            done.append("went on")
        finally:
            signal.raise_signal(number)
            done.append("tidied")

    listing_does(deed)
    assert (command("list"), done, signal.getsignal(number)) == ((130, ""), ["tidied"], signal.SIG_DFL)


def test_an_ignored_signal_stays_ignored(command, listing_does, usual_signals):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    listing_does(lambda: signal.raise_signal(signal.SIGTERM))
    assert command("list")[0] == 0


def test_a_command_runs_outside_the_main_thread(command):
    found = []
    (thread := threading.Thread(target=lambda: found.append(command("--version")[0]))).start()
    thread.join()
    assert found == [0]


UNRULY = """
import signal, threading, time, traceback
from guiju import cli
from guiju.commands import dispatch, stopping

def swallowed():
    try:
        signal.raise_signal(signal.SIGINT)
    except BaseException:
        traceback.print_exc()
    for _ in range(6000):
        time.sleep(0.01)

def disguised():
    threading.Thread(target=time.sleep, args=(60,)).start()
    try:
        signal.raise_signal(signal.SIGINT)
    except BaseException:
        raise ImportError("it failed to load") from None

def doubled():
    def again():
        stopping._fall_silent = silent
        signal.raise_signal(signal.SIGINT)

    silent, stopping._fall_silent = stopping._fall_silent, again
    swallowed()

signal.signal(signal.SIGINT, signal.default_int_handler)
dispatch.guiju.invoke = lambda context: {}()
cli.main()
"""


@pytest.mark.parametrize("way", ["swallowed", "disguised", "doubled"])
def test_ctrl_c_ends_quietly_whatever_a_library_makes_of_it(way):
    start = time.monotonic()
    done = subprocess.run([sys.executable, "-c", UNRULY.format(way), "list"], capture_output=True, check=False)
    assert (done.returncode, done.stdout, done.stderr, time.monotonic() - start < 50) == (130, b"", b"", True)
