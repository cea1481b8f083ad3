"""A workbook to fill in for one rule, which `guiju check` reads back with no further options."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from guiju.engine.checking.model import Rule, Step
from guiju.engine.language.printing import to_text
from guiju.engine.language.statements import BASIS_WORDS
from guiju.inputs.spreadsheets.headings import heading_of
from guiju.inputs.spreadsheets.sheet_choice import GUIDE_SHEET
from guiju.reports.grids.excel import FAINT, HEADING, TITLE, WRAPPED, put_text, width_of, workbook
from guiju.units.display import format_quantity
from guiju.units.messages import Lang, Text

READY_ROWS = 200
_HEADER = 3  # the index of the row of names; the labels are above it
_LAST_ROW = 1_048_575
_CHOICES_FROM = 6  # the guide's first column of choices
_GRID = {"border": 1, "border_color": "#D0D5DB"}
_HOW = (
    Text(
        "Fill in one row for each case, save, and run: guiju check FILE.xlsx -o results.xlsx",
        "每行填写一个工况，保存后运行：guiju check 文件名.xlsx -o 结果.xlsx --lang zh",
    ),
    Text(
        "A number is in the unit of its heading, unless the cell gives its own, as in 3.7 m. You may change a "
        "heading's unit. Separate the items of a list with semicolons.",
        "数值采用表头中的单位，也可在单元格中自带单位（如 3.7 m），或修改表头中的单位。列表的各项以分号分隔。",
    ),
    Text(
        "A - means not given: the default stands, if there is one. A blank cell is taken for an oversight, and makes "
        "its row undetermined. A column that no row needs may be deleted.",
        "“-”表示不给出，有默认值时采用默认值。空白单元格视为漏填，该行将无法判定。各行都用不到的列可以删除。",
    ),
    Text(
        "Add columns of your own as you like; they are carried into the results. With columns headed member and "
        "combination, the results name each member's governing combination.",
        "可自行增加其他列，其内容将原样保留在结果中。增加表头为“构件”和“组合”的两列，可得到各构件的控制组合。",
    ),
)


def write_template_book(path: Path, rule: Rule, lang: Lang) -> None:
    steps = sorted(rule.inputs.values(), key=_may_be_left)
    with workbook(path) as book:
        cases = book.add_worksheet(Text("Cases", "工况").say(lang))
        lists = _guide(book, rule, steps, lang)
        _cases(book, cases, rule, steps, lists, lang)


def _may_be_left(step: Step) -> bool:
    assert step.domain
    return step.expr is not None or step.domain.optional


def _choices(step: Step, lang: Lang) -> list[str]:
    """A Chinese label is offered where it alone tells the choice."""
    assert step.domain
    choices = step.domain.choices or ((Text("yes", "是"), Text("no", "否")) if step.domain.flag else ())
    said = [choice.say(lang) for choice in choices]
    words = said if len(set(said)) == len(said) else [choice.en for choice in choices]
    return [*words, "-"] if words else []


def _if_not_given(step: Step, lang: Lang) -> str:
    if step.expr is not None:
        # A step of a used rule means nothing to someone who has not read this one.
        if re.search(r"[A-Za-z_]\w*\.[A-Za-z]|if ", default := to_text(step.expr)):
            return Text("found by the rule", "由规则确定").say(lang)
        default = {"yes": Text("yes", "是"), "no": Text("no", "否")}.get(default, Text(default)).say(lang)
        return Text("default: ", "默认值：").say(lang) + re.sub(r'[\[\]"]', "", default)
    return (Text("optional", "选填") if _may_be_left(step) else Text("no default", "无默认值")).say(lang)


def _allowed(step: Step, lang: Lang) -> str:
    assert step.domain
    words = [f"{bound.op} {format_quantity(bound.limit.value, bound.limit.unit, 9)}" for bound in step.domain.bounds]
    words += [Text("whole number", "整数").say(lang)] * step.domain.whole
    words += [Text("a list, such as 1; 2; 3", "列表，如 1; 2; 3").say(lang)] * step.domain.is_list
    return ", ".join(words)


def _cases(book: Any, sheet: Any, rule: Rule, steps: list[Step], lists: dict[str, str], lang: Lang) -> None:
    put_text(sheet, 0, 0, rule.title.say(lang), book.add_format(TITLE))
    put_text(sheet, 1, 0, Text("Rule: ", "规则：").say(lang) + rule.id, book.add_format(FAINT))
    # As text, an id such as 007 or 1-2 stays as it is typed.
    text = book.add_format({"num_format": "@"})
    sheet.set_column(0, 0, 14, text)
    widths = [max(14, *(width_of(each) + 3 for each in (heading_of(s), *_choices(s, lang)))) for s in steps]
    for at, width in enumerate(widths, 1):
        sheet.set_column(at, at, min(width, 40))
    labels = [step.about.label.say(lang) if step.about.label else "" for step in steps]
    lines = max((-(-width_of(label) // (min(w, 40) - 3)) for label, w in zip(labels, widths, strict=True)), default=1)
    sheet.set_row(_HEADER - 1, 13 * min(lines, 8) + 8)
    shades = [{}, *({"bg_color": "#F1F1F1"} if _may_be_left(step) else {} for step in steps)]
    for at, label in enumerate(["", *labels]):
        put_text(sheet, _HEADER - 1, at, label, book.add_format(HEADING | {"bold": False, "font_size": 9} | shades[at]))
    for at, heading in enumerate([Text("id", "编号").say(lang), *map(heading_of, steps)]):
        put_text(sheet, _HEADER, at, heading, book.add_format(HEADING | shades[at]))
    name, ruled, dash = (book.add_format(_GRID | more) for more in ({"num_format": "@"}, {}, {"align": "right"}))
    for row in range(_HEADER + 1, _HEADER + 1 + READY_ROWS):
        sheet.write_blank(row, 0, None, name)
        for at, step in enumerate(steps, 1):
            sheet.write(row, at, *(("-", dash) if _may_be_left(step) else (None, ruled)))
    for at, step in enumerate(steps, 1):
        hint = "\n".join(filter(None, [labels[at - 1], _allowed(step, lang), _if_not_given(step, lang)]))
        kind = {"validate": "list", "source": lists[step.name]} if step.name in lists else {"validate": "any"}
        sheet.data_validation(
            _HEADER + 1, at, _LAST_ROW, at, kind | {"input_title": step.name[:32], "input_message": hint[:255]}
        )
    sheet.freeze_panes(_HEADER + 1, 1)
    sheet.set_selection(_HEADER + 1, 0, _HEADER + 1, 0)
    _fit_page(sheet)
    sheet.repeat_rows(_HEADER - 1, _HEADER)


def _guide(book: Any, rule: Rule, steps: list[Step], lang: Lang) -> dict[str, str]:
    """Returns, by input, the cells that hold its choices: a list written into a drop-down may be only short."""
    from xlsxwriter.utility import xl_range_abs  # type: ignore[import-untyped]

    sheet = book.add_worksheet(GUIDE_SHEET.say(lang))
    wrapped, heading = book.add_format(WRAPPED), book.add_format(HEADING)
    widths = (24, 48, 26, 22, 30, 48)
    for at, width in enumerate(widths):
        sheet.set_column(at, at, width)
    sheet.set_column(_CHOICES_FROM, 16_383, None, None, {"hidden": True})
    put_text(sheet, 0, 0, rule.title.say(lang), book.add_format(TITLE))
    basis = Text("basis: ", "依据等级：") + BASIS_WORDS[rule.basis.kind]
    lines = [f"{rule.id} · {rule.citation.text.say(lang)} · {basis.say(lang)}"]
    lines += (text.say(lang) for text in (*rule.about.notes, *_HOW))
    for row, line in enumerate(lines, 1):
        sheet.set_row(row, 15 * (1 + width_of(line) // 160) + 3)
        sheet.merge_range(row, 0, row, len(widths) - 1, "", wrapped)
        put_text(sheet, row, 0, line, wrapped)
    top = len(lines) + 2
    titles = (("Heading", "表头"), ("Meaning", "含义"), ("If not given", "不给出时"), ("Limits", "限制"))
    for at, title in enumerate((*titles, ("Clause", "条文"), ("Choices", "可选值"))):
        put_text(sheet, top, at, Text(*title).say(lang), heading)
    lists, cell = {}, book.add_format(WRAPPED | _GRID)
    for row, step in enumerate(steps, top + 1):
        choices = _choices(step, lang)
        texts = [heading_of(step), step.label.say(lang), _if_not_given(step, lang), _allowed(step, lang)]
        texts += [step.citation.text.say(lang), Text(", ", "、").say(lang).join(choices[:-1])]
        depth = max(-(-width_of(text) // (width - 6)) for text, width in zip(texts, widths, strict=True))
        sheet.set_row(row, 15 * depth + 2)
        for at, text in enumerate([*texts, *choices]):
            put_text(sheet, row, at, text, cell)
        if choices:
            cells = xl_range_abs(row, _CHOICES_FROM, row, _CHOICES_FROM + len(choices) - 1)
            lists[step.name] = f"='{sheet.name}'!{cells}"
    sheet.hide_gridlines(2)
    _fit_page(sheet)
    return lists


def _fit_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
