"""Keeps what is slow to make from the program's own files, beside its bytecode.

What is kept is a pickle. Whoever can write to that folder can already replace the program, and no input chooses it.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from importlib.util import cache_from_source
from pathlib import Path
from typing import TypeVar

from guiju.engine.saving import write_atomically
from guiju.units import messages

Made = TypeVar("Made")
_ENGINE = Path(__file__).parent
FOLDER = Path(cache_from_source(__file__)).parent


def _stamp() -> bytes:
    """Of the code that reads and checks rules, by size and time, as Python stamps its bytecode."""
    folders = _ENGINE, _ENGINE / "language", _ENGINE / "checking", Path(messages.__file__).parent
    files = (entry for folder in folders for entry in os.scandir(folder) if entry.is_file())
    return ascii(sorted((file.path, file.stat().st_size, file.stat().st_mtime_ns) for file in files)).encode()


_CODE = _stamp()  # now, so that a process that outlives an upgrade cannot seal its work as the new code's


def kept(
    name: str, origin: bytes, make: Callable[[], Made], dump: Callable[[Made], bytes], load: Callable[[bytes], Made]
) -> Made:
    """`origin` is all that it is made from, but the code. What is stale, damaged or cannot be kept is made again."""
    place = sha256(ascii(name).encode()).hexdigest()[:16]
    path = FOLDER / f"{place}.{sys.implementation.cache_tag}.kept"

    def seal(data: bytes) -> bytes:
        return sha256(b"".join(sha256(part).digest() for part in (ascii(name).encode(), _CODE, origin, data))).digest()

    with suppress(OSError):
        stored = path.read_bytes()
        if stored[:32] == seal(stored[32:]):
            return load(stored[32:])
    made = make()
    if not sys.dont_write_bytecode and os.access(FOLDER, os.W_OK):
        with suppress(messages.GuijuError, OSError):
            write_atomically(path, seal(data := dump(made)) + data)
    return made
