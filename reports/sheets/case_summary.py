"""The summary that opens a report: the verdict, each case, and all that qualifies them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from guiju.engine.cases.project import Project
from guiju.engine.evaluation.results import VERDICT_WORDS, VERDICTS, CheckResult, Result
from guiju.engine.evaluation.verdicts import severity
from guiju.engine.jobs.run import CaseResult, Run
from guiju.engine.language.expressions import Apply
from guiju.engine.language.statements import weakest
from guiju.reports import wording as w
from guiju.reports.document import Badge, Band, Banner, Block, Column, Line, Link, Paragraph, Styled, Table, separated
from guiju.reports.maths import layout as m
from guiju.reports.maths.symbols import symbol_of
from guiju.reports.maths.terms import amount, in_unit
from guiju.reports.sheets.claim_tables import audit_summary
from guiju.reports.wording import say
from guiju.units.messages import Lang

MOST_ROWS = 2000
_MOST_IDS, _MOST_NOTES = 6, 100


def summary(run: Run, lang: Lang, anchors: Mapping[str, str]) -> tuple[Block, ...]:
    """`anchors` are of the cases that have a sheet."""
    listed = worst_cases(run, list(run.cases), MOST_ROWS)
    blocks: list[Block] = list(audit_summary(run, listed, lang, anchors)) if run.audit else []
    blocks += [_banner(run, lang), *reading_notes(run.project, lang), _cases(listed, lang, anchors)]
    if len(listed) < len(run.cases):
        en = f"The {len(listed)} worst of {len(run.cases)} cases are listed. The record and the workbook hold them all."
        zh = f"共 {len(run.cases)} 个工况，此处列出最不利的 {len(listed)} 个；全部工况见计算记录或 Excel 工作簿。"
        blocks.append(Paragraph((say(lang, en, zh),), "remark"))
    return (*blocks, *_notes(run, lang))


def reading_notes(project: Project, lang: Lang) -> Iterator[Paragraph]:
    """They name defaults, signs and forces that were not checked, so they stand right under the verdict."""
    return (Paragraph((note.say(lang),), "warning") for note in project.notes)


def worst_cases(run: Run, cases: list[CaseResult], most: int) -> list[CaseResult]:
    """In their own order."""

    def rank(case: CaseResult) -> tuple[bool, tuple[int, float]]:
        return run.audit and case.agreement != "agrees", severity(case.result.verdict, case.result.utilisation)

    if len(cases) <= most:
        return cases
    kept = set(sorted(cases, key=rank, reverse=True)[:most])
    return [case for case in cases if case in kept]


def _banner(run: Run, lang: Lang) -> Banner:
    results = [case.result for case in run.cases]
    title = say(lang, "Verdict as recomputed: ", "复算结论：") if run.audit else say(lang, "Verdict: ", "验算结论：")
    headline: Line = (title, w.verdict_badge(run.verdict, lang), *w.doubt(weakest(*(r.basis for r in results)), lang))
    if any(map(w.is_overridden, results)):
        headline += (" ", Badge(w.OVERRIDDEN.say(lang), "doubt"))
    counts = Counter(result.verdict for result in results)
    each = (f"{counts[verdict]} {VERDICT_WORDS[verdict].en}" for verdict in reversed(VERDICTS) if counts[verdict])
    each_zh = (f"{VERDICT_WORDS[verdict].zh} {counts[verdict]} 个" for verdict in reversed(VERDICTS) if counts[verdict])
    total = len(results)
    tally = say(
        lang, f"{total} case{'s' * (total != 1)}: {', '.join(each)}.", f"共 {total} 个工况：{'，'.join(each_zh)}。"
    )
    lines: list[Line] = [headline, (tally,)]
    if (case := run.governing) and (check := case.result.governing) and check.verdict == run.verdict:
        words = [case.case.id, w.full_label(check.step, case.result.rule, lang)]
        if check.utilisation is not None:
            words.append(say(lang, "utilisation ", "利用率 ") + w.utilisation_text(check.utilisation, check.verdict))
        lines.append((say(lang, f"Governing: {', '.join(words)}.", f"控制工况：{'，'.join(words)}。"),))
    return Banner(w.TONES[run.verdict], tuple(lines))


def check_columns(lang: Lang) -> tuple[Column, ...]:
    return (
        Column((say(lang, "Check", "验算项"),), 2.4),
        Column((say(lang, "Comparison", "比较"),), 2.6),
        Column((say(lang, "Utilisation", "利用率"),), 1.5),
        Column((say(lang, "Verdict", "结论"),), 2.2),
    )


def comparison(check: CheckResult) -> Line:
    """The two sides, with the relation that does hold between them."""
    if check.verdict not in ("pass", "fail") or check.left is None or check.right is None:
        return ("–",)
    assert isinstance(check.step.expr, Apply)
    unit = check.step.unit
    left, right = in_unit(check.left.magnitude, unit), in_unit(check.right.magnitude, unit)
    sign, digits = w.true_relation(check.step.expr.op, check.verdict == "pass", left, right)
    return (m.row(amount(left, unit, digits), sign, amount(right, unit, digits)),)


def _cases(cases: list[CaseResult], lang: Lang, anchors: Mapping[str, str]) -> Table:
    rows: list[tuple[Line, ...] | Band] = []
    heading = None
    for outcome in cases:
        case, result, rule = outcome.case, outcome.result, outcome.result.rule
        if heading != (heading := (rule, case.member)):
            title = " — ".join(filter(None, (case.member, rule.title.say(lang))))
            rows.append(Band((title, "  ", Styled(f"{rule.id} · {w.cited(rule.citation, lang)}", "faint"))))
        name: Line = (Link(case.id, anchors[case.id]) if case.id in anchors else case.id,)
        verdict: Line = (w.verdict_badge(result.verdict, lang), *w.warnings(result, lang))
        check = result.governing
        if check is None or check.verdict != result.verdict:
            values = result_values(result, lang) if check is None else []
            what = say(lang, "values only", "仅计算数值") if values else "–"
            rows.append((name, (what,), values[0] if values else ("–",), ("–",), verdict))
            rows += (((), (), value, (), ()) for value in values[1:])
            continue
        rows.append((name, *check_cells(check, result, lang)[:-1], verdict))
        others = (other for other in result.checks if other is not check and other.verdict == "fail")
        rows += (((), *check_cells(other, result, lang)) for other in others)
    return Table((Column((say(lang, "Case", "工况"),), 2.3), *check_columns(lang)), tuple(rows))


def check_cells(check: CheckResult, result: Result, lang: Lang) -> tuple[Line, ...]:
    return (
        (w.full_label(check.step, result.rule, lang),),
        comparison(check),
        w.utilisation_bar(check.utilisation, check.verdict),
        (w.verdict_badge(check.verdict, lang), *w.doubt(check.basis, lang)),
    )


def result_values(result: Result, lang: Lang) -> list[Line]:
    """The rule's results: its own steps that nothing else reads."""
    lines: list[Line] = []
    for name in result.rule.results:
        if (trace := result.traces.get(name)) and trace.value is not None:
            step = trace.step
            value = w.value_math(trace.value, step.unit, result.rule, lang, of=step)
            numeric = step.type.numeric
            lines.append(
                (m.row(symbol_of(step), m.EQUALS, value),)
                if numeric
                else (w.label(step, lang), w.COLON.say(lang), value)
            )
    return lines


def _notes(run: Run, lang: Lang) -> Iterator[Block]:
    """Each message once, with the cases that it concerns."""
    concerned: dict[str, dict[str, None]] = {}
    for outcome in run.cases:
        for message in outcome.result.messages:
            if message.code not in ("no_checks", "unused_input"):
                concerned.setdefault(w.message_text(message, outcome.result, lang), {})[outcome.case.id] = None
        if unused := [message.step for message in outcome.result.messages if message.code == "unused_input"]:
            lead = say(lang, "given, but not read by this calculation: ", "已给出但本次计算未用到的输入：")
            concerned.setdefault(lead + w.LIST.say(lang).join(unused), {})[outcome.case.id] = None
    lines: list[Line] = [
        (Styled(_some(list(ids), len(run.cases), lang) + w.COLON.say(lang), "strong"), text)
        for text, ids in list(concerned.items())[:_MOST_NOTES]
    ]
    if (more := len(concerned) - _MOST_NOTES) > 0:
        lines.append((say(lang, f"{more} more are in the record.", f"另有 {more} 条，见计算记录。"),))
    lines += (
        separated(w.COLON.say(lang), [(Styled(rule_id, "strong"),), (state.describe().say(lang),)])
        for rule_id, state in run.reviews.items()
    )
    lines += ((text.say(lang),) for text in filter(None, [run.options.review_source]))
    if lines:
        yield Paragraph((Styled(say(lang, "To be noted", "注意事项"), "strong"),))
        yield from (Paragraph(line, "warning") for line in lines)


def _some(ids: list[str], total: int, lang: Lang) -> str:
    if len(ids) == total > 1:
        return say(lang, "All cases", "全部工况")
    more = len(ids) - _MOST_IDS
    return w.LIST.say(lang).join(ids[:_MOST_IDS]) + (
        say(lang, f" and {more} more", f" 等 {len(ids)} 个工况") if more > 0 else ""
    )
