"""What the workbooks that Guiju writes have in common: their frame, their looks, and text that stays text."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from guiju.reports.maths.plain import columns
from guiju.reports.writers.text import printable

HEADING = {"bold": True, "bg_color": "#DDE5EE", "border": 1, "border_color": "#B4BFCC", "text_wrap": True}
HEADING |= {"valign": "vcenter"}
TITLE = {"bold": True, "font_size": 14}
FAINT = {"font_color": "#555555"}
WRAPPED = {"text_wrap": True, "valign": "top"}
_LONGEST_TEXT = 32_767
width_of = columns


@contextmanager
def workbook(target: Path | IO[bytes]) -> Iterator[Any]:
    """No text becomes a formula or a link."""
    from xlsxwriter import Workbook  # type: ignore[import-untyped]
    from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

    book = Workbook(target, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    # With a fixed date, the same results give the same file.
    book.set_properties({"created": datetime.datetime(2000, 1, 1)})
    yield book
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def cell_text(text: str) -> str:
    """As much as Excel takes, which counts in UTF-16; and of the control characters, only the line break."""
    if not text.isprintable():
        text = "\n".join(map(printable, text.replace("\r\n", "\n").split("\n")))
    if len(text) > _LONGEST_TEXT // 2 and len(units := text.encode("utf-16-le")) >= 2 * _LONGEST_TEXT:
        return units[: 2 * _LONGEST_TEXT - 2].decode("utf-16-le", "ignore") + "…"
    return text


def put_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """XlsxWriter takes a text in <r> and </r> for markup of its own, and would copy it into the file as such."""
    text = cell_text(text)
    sheet.write_string(row, column, text + " " * text.endswith("</r>"), style)
