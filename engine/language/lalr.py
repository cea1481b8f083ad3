"""The LALR parser. Building its tables takes a fifth of a cold start, so they are kept beside the bytecode."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import cache_from_source
from io import BytesIO
from pathlib import Path

import lark

from guiju.engine.saving import write_atomically
from guiju.units.messages import GuijuError

GRAMMAR = Path(__file__).with_name("grammar.lark")


@cache
def lalr_parser() -> lark.Lark:
    # The tables are a pickle. Whoever can write to this folder can already replace the program.
    return kept_or_built(Path(cache_from_source(__file__)).with_suffix(".lalr"))


def kept_or_built(path: Path) -> lark.Lark:
    """Tables that are stale, damaged or cannot be kept are simply built again."""
    grammar = GRAMMAR.read_bytes()

    def seal(tables: bytes) -> bytes:
        return sha256(grammar + lark.__version__.encode() + tables).digest()

    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:32] == seal(kept[32:]):
            return lark.Lark.load(BytesIO(kept[32:]))
    parser, tables = lark.Lark(grammar.decode(), parser="lalr"), BytesIO()
    if not sys.dont_write_bytecode:
        parser.save(tables)
        with suppress(GuijuError, OSError):
            write_atomically(path, seal(tables.getvalue()) + tables.getvalue())
    return parser
