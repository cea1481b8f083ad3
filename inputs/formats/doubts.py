"""The marks that follow a cell's text where it cannot be taken at its word, and the cause that each stands for.

A marked cell is neither a number, a choice nor a blank to any reader, so whatever rests on it is withheld.
"""

from __future__ import annotations

import re

from guiju.units.messages import Text

UNCALCULATED, STALE, LINKED = " #UNCALCULATED", " #STALE", " #LINKED"
SCALED, FORMATTED, VARYING = " #SCALED", " #FORMATTED", " #VARYING"
HIDDEN, STRUCK, RAISED = " #HIDDEN", " #STRUCK", " #RAISED"

_CAUSES = {
    UNCALCULATED: Text(
        "its formula has never been calculated; open the file in Excel and save it",
        "其公式尚未计算；请用 Excel 打开并保存该文件",
    ),
    STALE: Text(
        "its formula's result may be out of date, since the workbook is marked to be recalculated or is calculated by "
        "hand; open it in Excel, set calculation to automatic and save it",
        "工作簿标记为需要重算或采用手动计算，公式结果可能已过期；请用 Excel 打开，把计算选项设为“自动”后保存",
    ),
    LINKED: Text(
        "its formula may rest on another workbook, which may have changed; break the links, or paste the values",
        "其公式可能引用了其他工作簿，结果可能已过期；请断开链接，或粘贴为数值",
    ),
    SCALED: Text(
        "its number format shows thousands, so the cell holds another number than it shows; use a plain format",
        "其数字格式按千缩放，显示值与实际值不同；请改用常规格式",
    ),
    FORMATTED: Text(
        "its number format shows another sign, other digits or other words than the cell holds; use a plain format",
        "其数字格式所显示的正负号、数字或文字与实际值不同；请改用常规格式",
    ),
    VARYING: Text(
        "a conditional format, or the format of its row or column, may show it as something else; clear that format",
        "条件格式或整行、整列的格式可能使其显示为其他内容；请清除该格式",
    ),
    HIDDEN: Text(
        "its format hides what it holds; use a plain format, or empty the cell",
        "其格式隐藏了单元格的内容；请改用常规格式，或清空该单元格",
    ),
    STRUCK: Text(
        "it is struck through; delete it, or take the line off", "其内容带有删除线；请删除该内容，或取消删除线"
    ),
    RAISED: Text(
        "it is set as a superscript or subscript; use an ordinary font", "其内容被设为上标或下标；请改用常规字体"
    ),
}
_ERROR = r"#(?:N/A|[A-Z][A-Z/0_]+[!?])|Err:\d+"

# Finds a marked cell or an error value, in both Python's and Polars's regular expressions.
DOUBTED = rf"(?:{'|'.join(mark.strip() for mark in _CAUSES)}|^(?:{_ERROR}))$"


def doubt_of(text: str) -> Text | None:
    """Why a cell with this trimmed text cannot be read, if it is marked or holds an error value."""
    if not (found := re.search(DOUBTED, text)):
        return None
    return _CAUSES.get(f" {found[0]}") or Text(f"the cell holds the error {text}", f"单元格为错误值 {text}")
