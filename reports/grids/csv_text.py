"""CSV that is safe to open in a spreadsheet. The patterns serve Polars too."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from io import StringIO

# A spreadsheet would run a cell that starts like this, unless it is only numbers or a dash.
FORMULA = r"^(?:\s*[=+\-@＝＋－＠]|[\t\r])"
_NUMBER = r"[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?"
HARMLESS = rf"^ *(?:[-－]+|{_NUMBER}(?:; ?{_NUMBER})*) *$"
_is_risky, _is_harmless = re.compile(FORMULA).match, re.compile(HARMLESS).fullmatch


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """With an apostrophe before any text that would be taken for a formula.

    Excel needs a byte-order mark to read Chinese, and other programs trip on one, so plain ASCII gets none.
    """
    safe = (
        (f"'{c}" if isinstance(c, str) and _is_risky(c) and not _is_harmless(c) else c for c in row) for row in rows
    )
    csv.writer(lines := StringIO(), lineterminator="\n").writerows(safe)
    return (text := lines.getvalue()).encode("ascii" if text.isascii() else "utf-8-sig")
