"""Shows from its bytes that a long CSV holds nothing but plain cases, which saves parsing it twice.

It only ever says that a survey would find nothing. Any other file is surveyed.
"""

from __future__ import annotations

import re
from collections.abc import Collection

import polars as pl

from guiju.engine.files import reading
from guiju.inputs.formats.sheet import TOP_ROWS
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.header import is_counting
from guiju.inputs.spreadsheets.row_kinds import RowKinds

_PIECE = 4_000_000  # bytes
_MOST_TEXTS = 50  # in one column
_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"


def is_plain(kinds: RowKinds, watched: Collection[int]) -> bool:
    """`watched` are the columns whose words are weighed."""
    header = kinds.ledger.header
    sheet = header.sheet
    if not (sheet.separator and kinds.ledger.prose.numbers) or len(sheet.top) < TOP_ROWS or header.layout:
        return False
    cells = (_pattern(kinds, at, is_watched=at in watched) for at in range(header.width))
    lines = rf"\A(?:{pl.escape_regex(sheet.separator).join(cells)}(?:\r?\n|\z))*\z"
    with reading(sheet.path) as file:
        above = [file.readline(_PIECE) for _ in range(header.first)]
        if is_counting(sheet.top[header.first]) or not all(re.fullmatch(rb"[^\r]*\r?\n", line) for line in above):
            return False
        while piece := file.read(_PIECE) + file.readline(_PIECE):
            try:
                if not pl.Series([piece]).cast(pl.String).str.contains(lines).item():
                    return False
            except pl.exceptions.PolarsError:  # it is not UTF-8
                return False
    return True


def _pattern(kinds: RowKinds, column: int, *, is_watched: bool) -> str:
    """A number, or else a harmless text that the first rows have; in a name, with any digits."""
    header, prose = kinds.ledger.header, kinds.ledger.prose
    if any(field.heading.index == column for field in prose.numbers):
        shows_sign = any(field.heading.index == column and not field.negated for field in prose.thrusts)
        return _NUMBER if shows_sign else f"-?{_NUMBER}"
    if not any(heading.typed for heading in header.headings if heading.index == column):
        return ""
    first = [row[column] for row in header.sheet.top[header.first :] if column < len(row)]
    cells = pl.Series(first, dtype=pl.String).unique()
    odd = f'{words.MAY_BE_TOTAL}|["\n{header.sheet.separator}]'
    cells = cells.filter(~prose.may_say(cells)) if is_watched else cells
    cells = cells.filter(~cells.str.contains(odd) & ~cells.is_in(words.DITTO)).str.escape_regex()
    texts = cells if is_watched else cells.str.replace_all("[0-9]+", "[0-9]+").unique()
    return f"(?:{'|'.join([f'-?{_NUMBER}', *texts.sort().head(_MOST_TEXTS)])})"
