"""What to underline in a draft: its faults, a `use` of a faulty rule, advice, and examples that do not come out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from guiju.engine.authoring.advice import advice
from guiju.engine.authoring.examples import describe_miss, run_example
from guiju.engine.language.diagnostics import CODES, Diagnostic, RuleError
from guiju.engine.language.outline import Block
from guiju.engine.language.source import Span
from guiju.engine.rulebook import Rulebook, UnknownRule
from guiju.lsp.definitions import tokens
from guiju.lsp.drafts import rule_named
from guiju.lsp.workspace import Draft
from guiju.units.messages import GuijuError, Text


@dataclass(frozen=True)
class Problem:
    span: Span
    text: Text
    code: str = ""  # none for advice, or an example that does not come out
    related: tuple[tuple[Span, str], ...] = ()


def problems(draft: Draft) -> list[Problem]:
    try:
        faults = draft.book.lint()
    except RuleError as error:
        faults = error.diagnostics
    own = [place for fault in faults if (place := _own(fault, draft))]
    return own + list(_faulty_uses(draft)) + list(_of_sound_rules(draft))


def _own(fault: Diagnostic, draft: Draft) -> Problem | None:
    """A rule that is defined twice is reported at the second place, which may be in the other file."""
    spans = [fault.span, *(span for span, _ in fault.labels if fault.code == "E202")]
    span = next((span for span in spans if span.source is draft.source), None)
    fix = Text(f"\nFix: {fault.fix}", f"\n建议：{fault.fix}") if fault.fix else Text("")
    text = Text(fault.message, f"{CODES[fault.code].zh}：{fault.message}") + fix
    return Problem(span, text, fault.code, fault.labels) if span else None


def _faulty_uses(draft: Draft) -> Iterator[Problem]:
    for piece in draft.outline.pieces:
        used = rule_named(piece)
        faults = [fault for fault in _faults(draft.book, used) if fault.span.source is not draft.source]
        if faults:
            span = next((token for token in reversed(tokens(piece.span)[:4]) if token.text == used), piece.span)
            text = Text(f"{used} has errors of its own: ", f"所引用的规则 {used} 自身有错误：") + Text(
                faults[0].message
            )
            yield Problem(span, text, faults[0].code, tuple((fault.span, fault.message) for fault in faults[:10]))


def _faults(book: Rulebook, rule_id: str) -> tuple[Diagnostic, ...]:
    try:
        book.examples(rule_id) if rule_id else None
    except RuleError as error:
        return error.diagnostics
    except UnknownRule:
        pass  # which is the draft's own fault
    return ()


def _of_sound_rules(draft: Draft) -> Iterator[Problem]:
    """A rule's head tells of its examples in other files."""
    for block in (*draft.outline.rules, *draft.outline.companions):
        try:
            rule = draft.book.rule(block.id)
        except GuijuError:
            continue
        try:
            outcomes = [run_example(rule, example) for example in draft.book.examples(block.id)]
        except RuleError as error:
            missed = [(fault.span, Text(fault.message)) for fault in error.diagnostics]
        else:
            missed = [(p.name.span.to(p.value.span), describe_miss(claim)) for o in outcomes for p, claim in o.missed]
            yield from (Problem(span, text) for span, text in missed if _within(span, block))
        if block in draft.outline.rules:
            yield from (Problem(each.span, each.text) for each in advice(rule))
            if elsewhere := [(span, text) for span, text in missed if span.source is not draft.source]:
                span, text = elsewhere[0]
                lead = Text(f"the example at {span} does not come out: ", f"{span} 处的算例未通过：")
                yield Problem(rule.span, lead + text, related=tuple((span, text.en) for span, text in elsewhere[:10]))


def _within(span: Span, block: Block) -> bool:
    return span.source is block.span.source and block.span.start <= span.start < block.span.end
