"""Which kind of spreadsheet a file is."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from guiju.engine.files import cannot_read, reading
from guiju.inputs.formats.sheet import Sheet
from guiju.units.messages import GuijuError, Text

MAX_WORKBOOK_BYTES = 500_000_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = Text("; open it in Excel and save it as .xlsx", "；请用 Excel 打开后另存为 .xlsx")
_UNREADABLE = Text("it is damaged, has a password, or is not a workbook", "文件已损坏、设有密码或不是工作簿") + _SAVE_AS
_BINARY = Text("it is a binary workbook (.xlsb), which is not read", "不支持二进制工作簿（.xlsb）") + _SAVE_AS
_NUMBERS = Text(
    "it is a file of Apple's Numbers; export it from there as .xlsx", "这是 Numbers 文件，请在 Numbers 中导出为 .xlsx"
)
_TOO_LARGE = Text(
    "it is beyond the limit of 1 GB unpacked, or unfolds into far more than its size would suggest; delete any vast "
    "merged or filled range, or save the sheet as CSV",
    "文件解压后超过 1 GB 的上限，或展开后的内容远大于文件本身；请删除过大的合并区域或填充区域，或另存为 CSV",
)


def open_sheets(path: Path) -> list[Sheet]:
    """The content decides the kind of file, since programs often export text under the name .xls."""
    with reading(path) as file:
        start = file.read(4)
        if start in (_ZIP, _OLE):
            if path.stat().st_size > MAX_WORKBOOK_BYTES:
                raise cannot_read(path, _TOO_LARGE)
            return list(_workbook(path, start + file.read()))
    if start == b"PAR1":
        from guiju.inputs.formats.parquet import parquet_sheet

        return [parquet_sheet(path)]
    from guiju.inputs.formats.delimited import delimited_sheet

    return [delimited_sheet(path)]


# A run asks for a workbook once for each of its tables. The bytes are the key, so a changed file is read anew.
@lru_cache(maxsize=2)
def _workbook(path: Path, data: bytes) -> list[Sheet]:
    from guiju.inputs.formats.packages import Package
    from guiju.inputs.formats.sparse import Allowance, TooLarge

    allowance = Allowance(max(40_000_000, 40 * len(data)))
    try:
        if data.startswith(_OLE):
            from guiju.inputs.formats.xls import xls_sheets

            return xls_sheets(path, data, allowance)
        package = Package(data)
        if "xl/workbook.bin" in package or "Index/Document.iwa" in package:
            raise cannot_read(path, _BINARY if "xl/workbook.bin" in package else _NUMBERS)
        if "content.xml" in package:
            from guiju.inputs.formats.ods import ods_sheets

            return ods_sheets(path, package, allowance)
        from guiju.inputs.formats.xlsx import xlsx_sheets

        return xlsx_sheets(path, package, allowance)
    except (GuijuError, ImportError):
        raise
    except (TooLarge, MemoryError):
        raise cannot_read(path, _TOO_LARGE) from None
    except Exception as error:  # A damaged file makes zipfile, zlib, expat and xlrd raise almost anything.
        raise cannot_read(path, _UNREADABLE) from error
