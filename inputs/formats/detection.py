"""Which kind of spreadsheet a file is."""

from __future__ import annotations

from pathlib import Path

from guiju.engine.files import reading
from guiju.inputs.formats.sheet import Sheet


def open_sheets(path: Path) -> list[Sheet]:
    """The content decides the kind of file, since programs often export text under the name .xls."""
    with reading(path) as file:
        start = file.read(4)
    if start in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        from guiju.inputs.formats.workbooks import xls_sheets, xlsx_sheets

        return xlsx_sheets(path) if start.startswith(b"PK") else xls_sheets(path)
    if start == b"PAR1":
        from guiju.inputs.formats.parquet import parquet_sheet

        return [parquet_sheet(path)]
    from guiju.inputs.formats.delimited import delimited_sheet

    return [delimited_sheet(path)]
