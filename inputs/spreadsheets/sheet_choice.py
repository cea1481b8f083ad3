"""From a file's name to the sheets that are to be read, with their rules and headers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from guiju.engine.cases.project import TableFile
from guiju.engine.checking.model import Rule
from guiju.engine.rulebook import Rulebook, UnknownRule
from guiju.inputs.exports.catalogue import Layout, layouts_for
from guiju.inputs.formats.detection import open_sheets
from guiju.inputs.formats.sheet import ROW, Sheet, cell
from guiju.inputs.spreadsheets.header import HEADER_WITHIN, Header, check_header, find_header
from guiju.inputs.spreadsheets.headings import heading_of, role_of
from guiju.inputs.spreadsheets.turned import Turned
from guiju.units.messages import GuijuError, Text, did_you_mean
from guiju.units.unit import quoted

GUIDE_SHEET = Text("Guide", "填表说明")
_GUIDES = (GUIDE_SHEET.en, GUIDE_SHEET.zh)
_COMMAS = Text("a comma in a number is read as its decimal mark", "数值中的逗号按小数点读取")
RULE_LINE = re.compile(r"(?:rule|规则)\s*[:：]?\s*([A-Za-z]\w*(?:\.\w+)+)", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Opened:
    header: Header
    rules: tuple[Rule, ...]
    usual: str  # the id of the rule for rows that name none; it may be empty
    notes: tuple[Text, ...] = ()


def open_table(file: TableFile, rulebook: Rulebook, rule: str, rules: Sequence[Rule] = ()) -> list[Opened]:
    """`rule` serves rows that name none. A table of loads is given the `rules` of its members."""
    sheets = open_sheets(file.path)
    asked, layouts = _asked(file, sheets), layouts_for(file.layout)
    named = layouts[0] if file.layout and layouts else None
    found: list[Opened] = []
    known = list(rules)
    for sheet in asked or [sheet for sheet in sheets if sheet.name not in _GUIDES] or sheets:
        usual = rule or _rule_in_title(sheet)
        own = tuple(rules) or _rules_of(sheet, rulebook, usual)
        known += own
        if header := find_header(sheet, file, own, layouts):
            found.append(Opened(header, own, usual, sheet.notes + (_COMMAS,) * (header.marks == "comma")))
        elif asked:
            raise _no_header(sheet, own, named)
    if not found:
        raise _no_header(
            next((sheet for sheet in sheets if any(map(any, sheet.top))), None) or _empty(file), known, named
        )
    chosen = found if asked else [_only(found, sheets)]
    for each in chosen:
        check_header(each.header, each.rules)
    return chosen


def _empty(file: TableFile) -> Sheet:
    raise GuijuError(Text(f"{file.path.name}: the file is empty", f"{file.path.name}：文件为空"))


def _asked(file: TableFile, sheets: Sequence[Sheet]) -> list[Sheet]:
    by_name = {sheet.name.strip().casefold(): sheet for sheet in sheets if sheet.name}
    for name in file.sheets:
        if name.strip().casefold() not in by_name:
            names = [sheet.name for sheet in by_name.values()]
            listed = Text(f"; its sheets are {', '.join(names)}", f"；现有工作表：{'、'.join(names)}")
            advice = did_you_mean(name, names)
            raise GuijuError(
                Text(f"{file.path.name} has no sheet {quoted(name)}", f"{file.path.name} 中没有工作表 {quoted(name)}")
                + (advice if advice.en or not names else listed)
            )
    return list(dict.fromkeys(by_name[name.strip().casefold()] for name in file.sheets))


def _only(found: Sequence[Opened], sheets: Sequence[Sheet]) -> Opened:
    """The one sheet that holds the table. To pick one of two would drop the other's rows."""
    most = max(each.header.inputs for each in found)
    # Inputs named down a column may be no more than a list of symbols.
    found = [
        each
        for each in found
        if each.header.inputs >= min(most, 2)
        and (not isinstance(each.header.sheet, Turned) or each.header.inputs > most / 2)
    ]
    found = [each for each in found if not _is_legend(each.header)] or found
    if len(found) > 1:
        names = [quoted(each.header.sheet.name) for each in found]
        file, options = sheets[0].path.name, " ".join(f"--sheet {name}" for name in names)
        marked = [(name, each.header.sheet.hidden) for name, each in zip(names, found, strict=True)]
        en = ", ".join(name + " (hidden)" * hidden for name, hidden in marked)
        zh = "、".join(name + "（已隐藏）" * hidden for name, hidden in marked)
        raise GuijuError(
            Text(
                f"{file}: sheets {en} all hold inputs; name the one to check, or several: {options}",
                f"{file}：工作表 {zh} 均含有输入；请指定其中一个或几个：{options}",
            )
        )
    [only] = found
    others = [
        s.name for s in sheets if s.name != only.header.sheet.name and s.name not in _GUIDES and any(map(any, s.top))
    ]
    unread = Text(f"sheets not read: {', '.join(others)}", f"未读取的工作表：{'、'.join(others)}")
    return Opened(only.header, only.rules, only.usual, only.notes + (unread,) * bool(others))


def _is_legend(header: Header) -> bool:
    cells = (each for row in header.sheet.top[header.first :] for each in row)
    return isinstance(header.sheet, Turned) and not any(re.match(r"[-+]?\d", each) for each in cells)


def _rule_in_title(sheet: Sheet) -> str:
    for row in sheet.top[:10]:
        if found := RULE_LINE.match(" ".join(dict.fromkeys(filter(None, row)))):
            return found[1]
    return ""


def _is_rule_word(text: str) -> bool:
    return len(text) < 10 and bool((found := role_of(text)) and found.role == "rule")


def _rules_of(sheet: Sheet, rulebook: Rulebook, usual: str) -> tuple[Rule, ...]:
    """Those in its `rule` column, for which the whole sheet is read, and the one for rows that name none."""
    places: dict[str, tuple[int, int] | None] = {usual: None} if usual else {}
    for index, row in enumerate(sheet.top[:HEADER_WITHIN]):
        column = next((at for at, text in enumerate(row) if _is_rule_word(text)), None)
        if column is None or RULE_LINE.match(" ".join(filter(None, row))):
            continue
        for block in sheet.blocks(index + 1, len(row)):
            firsts = block.frame.unique(cell(column), keep="first", maintain_order=True)
            for text, number in firsts.select(cell(column), ROW).iter_rows():
                # A total or a signature may reach into this column. Any case among those names no rule.
                if re.fullmatch(r"[A-Za-z][\w.-]*", text := (text or "").strip(), re.ASCII) and not _is_rule_word(text):
                    places.setdefault(text, (number, column))
                    _load(text, places[text], sheet, rulebook)
        break
    return tuple(_load(rule_id, place, sheet, rulebook) for rule_id, place in places.items())


def _load(rule_id: str, place: tuple[int, int] | None, sheet: Sheet, rulebook: Rulebook) -> Rule:
    try:
        return rulebook.rule(rule_id)
    except UnknownRule as error:
        raise (sheet.error(error.text, *place) if place else error) from None


def _no_header(sheet: Sheet, rules: Sequence[Rule], layout: Layout | None) -> GuijuError:
    if not rules:
        return sheet.error(
            Text(
                "the table names no rule; use --rule, or add a column headed rule",
                "表格未指定规则；请使用 --rule，或增加表头为 rule 的一列",
            )
        )
    if layout:
        return sheet.error(
            Text(
                f"none of the first {HEADER_WITHIN} rows is the header of {layout.title.en}; a table that is copied "
                "from a program may lack it",
                f"前 {HEADER_WITHIN} 行中找不到“{layout.title.say('zh')}”的表头；从程序中复制的表格可能不带表头",
            )
        )
    example = ", ".join(map(heading_of, list(rules[0].inputs.values())[:4]))
    return sheet.error(
        Text(
            f"none of the first {HEADER_WITHIN} rows is a header that names inputs of {rules[0].id}, such as "
            f"{example}; guiju template writes one",
            f"前 {HEADER_WITHIN} 行中找不到含 {rules[0].id} 输入名称的表头（如 {example}）；可用 guiju template 生成",
        )
    )
