"""One layout for a rule file. Only white space changes: every token and comment is kept."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby

from guiju.engine.authoring.token_lines import (
    WIDTH,
    Token,
    choice_lines,
    fits,
    joined,
    mark_spacing,
    sections,
    table_rows,
    wrapped,
)
from guiju.engine.language.diagnostics import RuleError, text_width
from guiju.engine.language.outline import OUTER_WORDS, Piece, outline
from guiju.engine.language.parser import parse_pieces, statement_tokens
from guiju.engine.language.source import Source

_LABEL_COLUMN = 56  # labels line up, unless a statement is longer than this


@dataclass
class _Statement:
    keyword: str
    tokens: list[Token]
    before: list[str]  # the comments above it, with "" for an empty line

    @property
    def indent(self) -> int:
        return 0 if self.keyword in ("rule", "end", "override", *OUTER_WORDS) else 2


def format_source(source: Source) -> str:
    """Raises RuleError if the text does not parse."""
    file = outline(source)
    pieces, faults = file.pieces, list(file.diagnostics)
    parse_pieces(pieces, faults)
    if faults:
        raise RuleError(faults)
    statements = []
    pending = _lines(source.text[: pieces[0].span.start] if pieces else source.text + "\n")
    for piece in pieces:
        tokens, after = _tokens(piece)
        statements.append(_Statement(piece.keyword, tokens, pending))
        pending = after
    lines: list[str] = []
    for statement, column in zip(statements, _label_columns(statements), strict=True):
        margin = " " * (2 if statement.keyword == "end" else statement.indent)
        gap = [""] if lines and lines[-1].startswith("end") else []
        before = [margin + line if line else "" for line in (*gap, *statement.before)]
        lines += before if statement.keyword != "end" or any(before) else []
        lines += _laid_out(statement, column)
    text = re.sub(r"\n{3,}", "\n\n", "\n".join([*lines, *pending])).strip("\n")
    return text + "\n" if text else ""


def _lines(gap: str) -> list[str]:
    """The whole lines of a gap between tokens."""
    return [line.strip() for line in gap.split("\n")[:-1]]


def _tokens(piece: Piece) -> tuple[list[Token], list[str]]:
    """The statement's tokens with their comments, and the lines that follow it."""
    text = piece.span.text + "\n" * (piece.span.end == len(piece.span.source.text))
    tokens: list[Token] = []
    at = 0
    for kind, start, end in (*statement_tokens(piece), ("", len(text), len(text))):
        same_line, *below = _lines(text[at:start]) or [""]
        if tokens:
            tokens[-1].comment = same_line
        if not kind:
            break
        written = text[start:end]
        if kind == "UNIT":
            written = written[0] + " ".join(written[1:-1].split()) + written[-1]
        tokens.append(Token(kind, written, above=[line for line in below if line]))
        at = end
    mark_spacing(tokens)
    return tokens, below


def _one_line(statement: _Statement) -> bool:
    if statement.keyword in ("rule", "table", "choices"):
        return False
    return fits(statement.tokens, statement.indent + 1)


def _label_columns(statements: list[_Statement]) -> list[int]:
    """Where the label starts, for each statement: one column for each paragraph."""
    paragraph, numbers = 0, []
    for statement in statements:
        paragraph += "" in statement.before or statement.keyword == "rule"
        numbers.append(paragraph)
    columns = []
    for _, pairs in groupby(zip(numbers, statements, strict=True), key=lambda pair: pair[0]):
        group = [statement for _, statement in pairs]
        labelled = (sections(statement.tokens) for statement in group if _one_line(statement))
        widths = [text_width(joined(parts[0])) for parts in labelled if len(parts) > 1]
        columns += [max((width for width in widths if width <= _LABEL_COLUMN), default=0)] * len(group)
    return columns


def _laid_out(statement: _Statement, column: int) -> list[str]:
    tokens, indent = statement.tokens, statement.indent
    if statement.keyword == "choices":
        return choice_lines(tokens)
    bar = next((index for index, token in enumerate(tokens) if token.kind == "VBAR"), len(tokens))
    code, *rest = sections(tokens[:bar])
    if _one_line(statement):
        start, end = joined(code), joined(tokens[len(code) :])
        padding = column - text_width(start)
        padding = padding if padding > 0 and indent + column + 2 + text_width(end) <= WIDTH else 0
        line = f"{start}{' ' * padding}  {end}".rstrip()
        return [f"{' ' * indent}{line}  {tokens[-1].comment}".rstrip()]
    if statement.keyword == "table" and fits(tokens[:bar], indent):
        code, rest = tokens[:bar], []
    hang = indent + (2 if statement.keyword in ("rule", "example", "override", "source") else 4)
    # A label stays beside its statement, and attributes beside each other, as far as they fit.
    runs = [code]
    for part in rest:
        if statement.keyword != "rule" and fits([*runs[-1], *part], hang if len(runs) > 1 else indent):
            runs[-1] = [*runs[-1], *part]
        else:
            runs.append(part)
    lines = wrapped(runs[0], indent, hang)
    lines += [line for run in runs[1:] for line in wrapped(run, hang, hang + 2)]
    return lines + (table_rows(tokens[bar:], indent + 2) if bar < len(tokens) else [])
