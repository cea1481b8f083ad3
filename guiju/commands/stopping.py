"""Ending a command on request, quietly and without leaving a mess."""

from __future__ import annotations

import _thread
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

INTERRUPTED = 130
_REQUESTS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_GRACE_SECONDS, _REMINDER_SECONDS = 5.0, 0.1


@contextmanager
def stopping_cleanly(*, for_good: bool = False) -> Iterator[None]:
    """Any request to end is taken as Ctrl-C is, so that unfinished outputs are removed.

    After one, the block ends in KeyboardInterrupt whatever a library has made of it. `for_good` is for the process's
    whole life: a request then silences it too, and ends it within seconds; and one that comes too late is ignored.
    """
    process, asked, over = os.getpid(), False, False

    def stop(number: int, _frame: object) -> None:
        nonlocal asked
        if os.getpid() != process:  # a forked worker, which has nothing to tidy
            os._exit(INTERRUPTED)
        if over:
            return
        if for_good and not asked:
            _fall_silent()
            # Not `threading`, whose locks the interrupted code may hold.
            _thread.start_new_thread(_insist, (signal.Signals(number),))
        asked = True  # only now, since another request may have cut the lines above short
        # A second interruption, which Polars adds of its own accord, would cut the tidying short.
        if not _is_stopping(sys.exception()):
            raise KeyboardInterrupt

    # A signal that is ignored, as under nohup, or that has a handler already, is left so.
    usual = (
        (signal.SIG_DFL, signal.default_int_handler) if threading.current_thread() is threading.main_thread() else ()
    )
    before = {number: signal.signal(number, stop) for number in _REQUESTS if signal.getsignal(number) in usual}
    try:
        yield
    finally:
        over = True
        for number, handler in before.items():
            signal.signal(number, signal.SIG_IGN if for_good else handler)
        if asked:
            raise KeyboardInterrupt


def _is_stopping(error: BaseException | None) -> bool:
    return error is not None and (isinstance(error, KeyboardInterrupt) or _is_stopping(error.__context__))


def _fall_silent() -> None:
    """An interrupted library may print a traceback itself, from any thread and from outside Python."""
    with suppress(OSError):
        if os.isatty(2):
            os.write(2, b"\n")  # after the terminal's ^C
    discard(1)
    discard(2)


def _insist(number: signal.Signals) -> None:
    """An interruption is lost if it lands in a finaliser or a bare `except`, and a thread may never let go."""
    deadline = time.monotonic() + _GRACE_SECONDS
    while time.monotonic() < deadline:
        time.sleep(_REMINDER_SECONDS)
        _thread.interrupt_main(number)
    end_now()


def discard(descriptor: int) -> None:
    """Whatever is still written to it goes nowhere."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def end_now() -> NoReturn:
    """Without waiting for threads or workers."""
    with suppress(Exception):
        for worker in sys.modules["multiprocessing"].active_children():
            worker.kill()
    os._exit(INTERRUPTED)
