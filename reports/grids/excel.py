"""What the workbooks that Guiju writes have in common."""

from __future__ import annotations

import datetime
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

HEADING = {"bold": True, "bg_color": "#DDE5EE", "border": 1, "border_color": "#B4BFCC", "text_wrap": True}
HEADING |= {"valign": "vcenter"}
TITLE = {"bold": True, "font_size": 14}
FAINT = {"font_color": "#555555"}
WRAPPED = {"text_wrap": True, "valign": "top"}


@contextmanager
def workbook(path: Path) -> Iterator[Any]:
    """Rows must be written in order. No text becomes a formula or a link."""
    from xlsxwriter import Workbook  # type: ignore[import-untyped]
    from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True, "nan_inf_to_errors": True}
        book = Workbook(path, options | {"strings_to_formulas": False, "strings_to_urls": False})
        # With a fixed date, the same results give the same file.
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        try:
            yield book
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                with suppress(OSError):
                    sheet.row_data_fh.close()


def put_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """XlsxWriter takes a text in <r> and </r> for markup of its own, and would copy it into the file as such."""
    text = text.replace("\ufffe", "").replace("\uffff", "")[:32_000]
    sheet.write_string(row, column, text + " " * text.endswith("</r>"), style)


def width_of(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)
