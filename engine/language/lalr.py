"""The LALR parser. Building its tables takes a fifth of a cold start, so they are kept."""

from __future__ import annotations

from functools import cache
from io import BytesIO
from pathlib import Path

import lark

from guiju.engine.keeping import kept

GRAMMAR = Path(__file__).with_name("grammar.lark")


@cache
def lalr_parser() -> lark.Lark:
    grammar = GRAMMAR.read_bytes()
    origin = grammar + lark.__version__.encode()
    return kept("parser", origin, lambda: lark.Lark(grammar.decode(), parser="lalr"), _tables, _from_tables)


def _tables(parser: lark.Lark) -> bytes:
    parser.save(tables := BytesIO())
    return tables.getvalue()


def _from_tables(tables: bytes) -> lark.Lark:
    return lark.Lark.load(BytesIO(tables))
