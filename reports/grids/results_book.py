"""Rows of results as a workbook: every row, each member's governing row, and a summary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import polars as pl

from guiju.engine.evaluation.results import VERDICT_WORDS
from guiju.engine.jobs import result_columns as columns
from guiju.engine.jobs.outcome import Outcome
from guiju.engine.language.statements import BASIS_WORDS
from guiju.reports.grids.excel import HEADING, TITLE, WRAPPED, put_text, width_of, workbook
from guiju.reports.grids.sinks import Sink
from guiju.reports.sheets.row_summary import summary_lines
from guiju.units.messages import GuijuError, Lang, Text

MAX_ROWS, MAX_COLUMNS = 1_048_575, 16_384
SUMMARY_SHEET, MEMBERS_SHEET = Text("Summary", "汇总"), Text("Members", "控制组合")

_BAD, _DOUBT, _GOOD = ("#9C0006", "#FFD9DC"), ("#7A4B00", "#FFEDB3"), ("#0B5A24", "#DDF2E1")
_COLOURS = {
    "fail": _BAD,
    "differs": _BAD,
    "undetermined": _DOUBT,
    "unconfirmed": _DOUBT,
    "pass": _GOOD,
    "agrees": _GOOD,
}
_CHINESE_WORDS = {str(key): text.say("zh") for words in (VERDICT_WORDS, BASIS_WORDS) for key, text in words.items()}
_CHINESE_WORDS |= {"agrees": "一致", "differs": "不一致"}
_CHINESE_HEADINGS = {
    "id": "编号",
    "verdict": "结论",
    "utilisation": "利用率",
    "message": "说明",
    "agreement": "复核结果",
    "first_difference": "首个不一致项",
    "table": "表格",
    "rule": "规则",
    "member": "构件",
    "combination": "组合",
    "governing": "控制验算项",
    "basis": "依据等级",
    "number": "序号",
    "rows": "行数",
    "failed": "不满足",
    "undetermined": "无法判定",
}


def _refuse_too_long(name: Path, rows: int, width: int) -> None:
    if rows > MAX_ROWS or width > MAX_COLUMNS:
        raise GuijuError(
            Text(
                f"cannot write {name}: a sheet holds {MAX_ROWS:,} rows of {MAX_COLUMNS:,} columns, and the results "
                f"have more; write .csv or .parquet, or use --governing",
                f"无法写入 {name}：一个工作表最多 {MAX_ROWS:,} 行、{MAX_COLUMNS:,} 列，结果超出此限；"
                "请改为输出 .csv 或 .parquet，或使用 --governing",
            )
        )


@contextmanager
def book_sink(path: Path, name: Path, outcome: Outcome) -> Iterator[Sink]:
    """`name` is what the user calls it."""
    blocks: list[pl.DataFrame] = []

    def add(block: pl.DataFrame) -> None:
        blocks.append(block)
        _refuse_too_long(name, sum(map(len, blocks)), block.width)

    yield add
    lang, members, about = outcome.job.options.lang, outcome.stream.tally.member_table(), summary_lines(outcome)
    labels = {
        columns.step_column(step): f"{step.label.say(lang)}\n{step.citation.text.say(lang)}"
        for rule in outcome.rules.values()
        for step in columns.shown_steps(rule, rule.inputs)
    }
    with workbook(path) as book:
        _table(book, Text("Results", "结果").say(lang), blocks, labels, lang)
        if members is not None:
            _table(book, MEMBERS_SHEET.say(lang), [members], {}, lang)
        sheet, wrapped = book.add_worksheet(SUMMARY_SHEET.say(lang)), book.add_format(WRAPPED)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 120)
        sheet.fit_to_pages(1, 0)
        for row, line in enumerate(about):
            put_text(sheet, row, 0, line, wrapped if row else book.add_format(TITLE))


def _with_chinese(chinese: str | None, lang: Lang) -> dict[str, str]:
    """The cell shows the Chinese too, and still holds only the fixed word that programs look for."""
    return {"num_format": f'@" {chinese}"'} if chinese and lang == "zh" else {}


def _table(book: Any, name: str, blocks: Iterable[pl.DataFrame], labels: Mapping[str, str], lang: Lang) -> None:
    blocks = iter(blocks)
    first, sheet = next(blocks), book.add_worksheet(name)
    words = {
        word: book.add_format(
            dict(zip(("font_color", "bg_color"), _COLOURS.get(word, ()), strict=False)) | _with_chinese(chinese, lang)
        )
        for word, chinese in _CHINESE_WORDS.items()
    }
    ratio, unrounded = book.add_format({"num_format": "0.000"}), book.add_format({"num_format": "0.000######"})
    for at, column in enumerate(first.head(200).iter_columns()):
        chinese = _CHINESE_HEADINGS.get(column.name)
        sheet.set_column(at, at, _width(column, chinese if lang == "zh" else None))
        put_text(sheet, 0, at, column.name, book.add_format(HEADING | _with_chinese(chinese, lang)))
        if column.name in labels:
            sheet.write_comment(0, at, labels[column.name], {"x_scale": 2})
    worded = [_holds_words(name) for name in first.columns]
    ratios = [name.rpartition(" ")[2] == "utilisation" for name in first.columns]
    row = 0
    for block in chain([first], blocks):
        for cells in block.iter_rows():
            row += 1
            for at, cell in enumerate(cells):
                if isinstance(cell, str):
                    put_text(sheet, row, at, cell, words.get(cell) if worded[at] else None)
                elif cell is not None:
                    # A failure must not be shown as 1.000.
                    sheet.write_number(
                        row, at, cell, (unrounded if 1 < cell < 1.001 else ratio) if ratios[at] else None
                    )
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, row, first.width - 1)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)


def _holds_words(name: str) -> bool:
    return name in ("verdict", "agreement", "basis") or (name.endswith(" verdict") and not name.startswith("claimed"))


def _width(column: pl.Series, chinese: str | None) -> int:
    texts = column.drop_nulls() if column.dtype == pl.String else ["0" * 9]
    cells = max(map(width_of, texts), default=0) + (9 if chinese and _holds_words(column.name) else 0)
    return min(max(width_of(f"{column.name} {chinese or ''}") + 3, cells + 2), 60)
