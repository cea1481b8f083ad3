"""A run as an Excel workbook: numbers as numbers, and text that is never read as a formula."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from math import isfinite
from typing import NamedTuple, TypeAlias

import numpy as np
import xlsxwriter  # type: ignore[import-untyped]

from guiju.engine.checking.model import Rule, Step
from guiju.engine.evaluation.results import VERDICT_WORDS, Result, Value, Verdict
from guiju.engine.jobs.run import CaseResult, Run
from guiju.engine.language.statements import BASIS_WORDS
from guiju.engine.records.recording import rule_fingerprint, to_record
from guiju.reports import wording as w
from guiju.reports.document import Badge
from guiju.reports.maths.plain import columns
from guiju.reports.sheets.calculation import no_signature, title_block
from guiju.reports.sheets.case_summary import comparison
from guiju.reports.sheets.claim_tables import claim_basis, claim_name, entered
from guiju.reports.wording import say
from guiju.reports.writers.text import line_text, printable
from guiju.units.messages import GuijuError, Lang, Text
from guiju.units.reading import Unit, read_quantity

_MOST_ROWS, _LONGEST_NAME, _LONGEST_TEXT, _WIDEST_COLUMN = 1_048_575, 31, 32_767, 60
_WIDEST_PAGE = 260  # in characters: a wider sheet would print too small on one page across
_TONES = {"good": ("#17652F", "#E7F4EA"), "bad": ("#B0201A", "#FCEBEA"), "doubt": ("#855200", "#FFF4DC")}


class _Rounded(NamedTuple):
    """The full number, in a format that shows why a check fails."""

    value: float
    pattern: str


class _Default(NamedTuple):
    value: float | str | None


_Cell: TypeAlias = str | float | Badge | _Rounded | _Default | None
_Rows = Iterator[Sequence[_Cell]]


def write(run: Run, lang: Lang) -> bytes:
    saved = BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as workbook:
        # A fixed date, so that the same run gives the same bytes.
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        book = _Book(workbook)
        book.sheet(say(lang, "Summary", "结果汇总"), _summary(run, lang))
        if run.audit:
            book.sheet(say(lang, "Audit", "复核"), _claims(run, lang))
        book.sheet(say(lang, "Checks", "验算"), _checks(run, lang))
        book.sheet(say(lang, "Record", "计算记录"), _record(run, lang), filtered=False)
        for rule in run.rules.values():
            book.sheet(rule.id, _values(rule, [case for case in run.cases if case.result.rule is rule], lang))
    return saved.getvalue()


class _Book:
    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self.workbook = workbook
        self.names = {"history"}  # Excel keeps this one for itself
        self.formats: dict[str, object] = {}

    def _format(self, **look: object) -> object:
        if (key := repr(look)) not in self.formats:
            self.formats[key] = self.workbook.add_format(look)
        return self.formats[key]

    def _name(self, wanted: str) -> str:
        name = stem = re.sub(r"[\[\]:*?/\\']", "_", wanted)[-_LONGEST_NAME:]
        while name.casefold() in self.names:
            suffix = f" {len(self.names)}"
            name = stem = stem[len(suffix) :] + suffix
        self.names.add(name.casefold())
        return name

    def sheet(self, name: str, rows: _Rows, *, filtered: bool = True) -> None:
        """The first row holds the headings."""
        sheet, widths, down = self.workbook.add_worksheet(self._name(name)), dict[int, int](), 0
        heading = self._format(bold=True, bg_color="#F1F3F5", bottom=1)
        for down, row in enumerate(rows):
            if down > _MOST_ROWS:
                raise GuijuError(Text("there are too many rows for a workbook", "行数超出 Excel 工作簿的上限"))
            for across, cell in enumerate(row):
                value, look = self._styled(cell) if down else (cell, heading)
                if isinstance(value, str) and value:
                    sheet.write_string(down, across, _inert(value), look)
                elif isinstance(value, float) and isfinite(value):
                    sheet.write_number(down, across, value, look)
                widths[across] = max(widths.get(across, 0), columns(value) if isinstance(value, str) else 9)
        for across, width in widths.items():
            sheet.set_column(across, across, min(width + 3, _WIDEST_COLUMN))
        if filtered:
            sheet.autofilter(0, 0, down, len(widths) - 1)
            sheet.freeze_panes(1, 1)
        sheet.set_paper(9)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        if sum(min(width + 3, _WIDEST_COLUMN) for width in widths.values()) <= _WIDEST_PAGE:
            sheet.fit_to_pages(1, 0)

    def _styled(self, cell: _Cell) -> tuple[object, object]:
        match cell:
            case Badge() if cell.tone in _TONES:
                ink, tint = _TONES[cell.tone]
                return cell.text, self._format(font_color=ink, bg_color=tint, bold=cell.tone == "bad")
            case Badge():
                return cell.text, None
            case _Rounded():
                return cell.value, self._format(num_format=cell.pattern, align="right", indent=1)
            case _Default():
                return cell.value, self._format(italic=True, font_color="#59626C")
        return cell, None


def _inert(text: str) -> str:
    """The library takes text wrapped in <r> tags for its own rich-text markup, and would not escape it."""
    text = printable(text if len(text) < _LONGEST_TEXT else text[: _LONGEST_TEXT - 2] + "…")
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _headings(lang: Lang, en: str, zh: str) -> list[str]:
    return say(lang, en, zh).split("|")


def _utilisation(value: float | None, verdict: Verdict) -> _Cell:
    if value is None:
        return None
    text = w.utilisation_text(value, verdict)
    return _Rounded(value, "0.00E+00" if "e" in text else "0." + "0" * max(3, len(text.partition(".")[2])))


def _basis(kind: str, lang: Lang) -> Badge:
    words = {str(key): text for key, text in BASIS_WORDS.items()}
    return Badge(words[kind].say(lang), "doubt" if kind == "unconfirmed" else "plain")


def _value(value: Value | None, unit: Unit, rule: Rule, lang: Lang, of: Step | None = None) -> float | str | None:
    if value is None or isinstance(value, str | bool):
        return None if value is None else w.word(value, rule, lang, of)
    numbers = [f"{number / unit.scale:.15g}" for number in np.ravel(value.magnitude).tolist()]
    return float(numbers[0]) if len(numbers) == 1 else "; ".join(numbers)


def _summary(run: Run, lang: Lang) -> _Rows:
    yield [
        *_headings(lang, "Case|Member|Rule|Verdict|Utilisation", "工况|构件|规则|结论|利用率"),
        *([say(lang, "Audit", "复核结果")] if run.audit else []),
        *_headings(
            lang, "Basis|Overridden|Governing check|Comparison|Notes", "依据等级|已替代|控制验算项|比较|注意事项"
        ),
    ]
    for outcome in run.cases:
        case, result = outcome.case, outcome.result
        check = result.governing if result.governing and result.governing.verdict == result.verdict else None
        notes = [w.message_text(message, result, lang) for message in result.messages]
        notes += [state.describe().say(lang)] if (state := run.reviews.get(result.rule.id)) else []
        yield [
            *(case.id, case.member, result.rule.id, w.verdict_badge(result.verdict, lang)),
            _utilisation(result.utilisation, result.verdict),
            *([w.agreement_badge(outcome.agreement, lang)] if run.audit else []),
            _basis(result.basis, lang),
            Badge(w.YES.say(lang), "doubt") if w.is_overridden(result) else None,
            w.full_label(check.step, result.rule, lang) if check else None,
            line_text(comparison(check)) if check else None,
            w.SEMICOLON.say(lang).join(notes),
        ]


def _checks(run: Run, lang: Lang) -> _Rows:
    yield _headings(
        lang,
        "Case|Check|Verdict|Utilisation|Comparison|Left side|Right side|Unit|Clause|Basis",
        "工况|验算项|结论|利用率|比较|左边|右边|单位|条文|依据等级",
    )
    for outcome in run.cases:
        rule = outcome.result.rule
        for check in outcome.result.checks:
            step = check.step
            yield [
                *(outcome.case.id, w.full_label(step, rule, lang), w.verdict_badge(check.verdict, lang)),
                *(_utilisation(check.utilisation, check.verdict), line_text(comparison(check))),
                *(_value(side, step.unit, rule, lang) for side in (check.left, check.right)),
                *(step.unit.text, w.cited(step.citation, lang), _basis(check.basis, lang)),
            ]


def _claims(run: Run, lang: Lang) -> _Rows:
    yield _headings(
        lang,
        "Case|Quantity|Claimed, as entered|Claimed|Recomputed|Unit|Difference [%]|Finding|First to differ|Basis|Notes",
        "工况|项目|原值（原文）|原值|复算值|单位|偏差 [%]|复核结果|最先不一致|依据等级|注意事项",
    )
    for outcome in run.cases:
        result = outcome.result
        for claim in outcome.claims:
            computed, claimed = (
                _value(claim.computed, claim.unit, result.rule, lang, result.rule.steps.get(claim.name)),
                None,
            )
            if isinstance(computed, float) and isinstance(claim.claimed, str) and not claim.problem:
                claimed = float(f"{read_quantity(claim.claimed, claim.unit).si / claim.unit.scale:.15g}")
            if claim.name == "verdict":
                computed = VERDICT_WORDS[result.verdict].say(lang)
            yield [
                *(outcome.case.id, line_text(claim_name(claim, result, lang)), entered(claim.claimed)),
                *(claimed, computed, claim.unit.text),
                None if claim.difference is None else _Rounded(100 * claim.difference, "0.000"),
                w.agreement_badge(claim.agreement, lang),
                w.YES.say(lang) if claim is outcome.first_difference else None,
                _basis(claim_basis(claim, result), lang),
                claim.problem.say(lang) if claim.problem else None,
            ]


def _values(rule: Rule, cases: list[CaseResult], lang: Lang) -> _Rows:
    """A column for each input and step that some case used, but not for what is only handed to a used rule."""
    used = {name for case in cases for name, trace in case.result.traces.items() if trace.value is not None}
    others = (step for step in rule.steps.values() if step.holds_value and step.kind != "input" and not step.relays)
    steps = [step for step in (*rule.inputs.values(), *others) if step.name in used and " " not in step.name]
    names = (f"{step.name} [{step.unit.text}]" if step.unit.text else step.name for step in steps)
    yield [*_headings(lang, "Case|Verdict|Basis", "工况|结论|依据等级"), *names]
    for outcome in cases:
        result = outcome.result
        verdict = w.verdict_badge(result.verdict, lang)
        yield [outcome.case.id, verdict, _basis(result.basis, lang), *(_step(step, result, lang) for step in steps)]


def _step(step: Step, result: Result, lang: Lang) -> _Cell:
    trace = result.traces.get(step.name)
    value = _value(trace.value, step.unit, result.rule, lang, step) if trace else None
    return _Default(value) if trace and trace.defaulted else value


def _record(run: Run, lang: Lang) -> _Rows:
    yield _headings(lang, "Item|Value|Clause|Review", "对象|内容|条文|校核")
    yield from title_block(run, lang)
    yield say(lang, "Verdict", "结论"), w.verdict_badge(run.verdict, lang)
    yield say(lang, "Record fingerprint (SHA-256)", "记录指纹（SHA-256）"), to_record(run)["fingerprint"]
    for rule in run.rules.values():
        state = run.reviews.get(rule.id)
        yield (
            rule.id,
            rule_fingerprint(rule),
            w.cited(rule.citation, lang),
            state.describe().say(lang) if state else None,
        )
    defaults = say(lang, "On each rule's sheet, defaults are in italics.", "各规则的工作表中，斜体为默认值。")
    standing = (*filter(None, [run.options.review_source]), *run.project.notes, *run.options.restrictions)
    for note in (*(text.say(lang) for text in standing), no_signature(lang), w.BASIS_LEGEND.say(lang), defaults):
        yield from ((None, sentence) for sentence in re.split(r"(?<=\.) (?=[A-Z])|(?<=。)(?=.)", note))
