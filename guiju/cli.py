"""The command line's process: its streams, and how it ends."""

from __future__ import annotations

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from guiju.commands.stopping import INTERRUPTED, discard, end_now, stopping_cleanly


def run(args: Sequence[str]) -> int:
    """The exit status of a command."""
    try:
        with stopping_cleanly():
            # Only now, so that Ctrl-C is quiet while the libraries load too.
            from guiju.commands.dispatch import dispatch

            return dispatch(args)
    except KeyboardInterrupt:
        return INTERRUPTED


def main() -> NoReturn:
    try:
        with stopping_cleanly(for_good=True):
            _prepare()
            status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status == INTERRUPTED:
        end_now()
    for stream in (each for each in (sys.stdout, sys.stderr) if each and not each.closed):
        try:
            stream.flush()
        except OSError:
            # Python would try again as it exits, complain, and change the status.
            discard(stream.fileno())
    gc.freeze()
    sys.exit(status)


def _prepare() -> None:
    # Start-up makes many objects and little garbage; collecting then, and again at exit, is an eighth of a short run.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows would be in a code page that lacks Greek or Chinese.
            keep = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if keep else "utf-8", errors="backslashreplace")
