"""What a cell shows, from what it holds, its number format and its font. Every kind of workbook goes by these rules."""

from __future__ import annotations

import datetime
import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from guiju.inputs.formats import doubts
from guiju.units.spellings import SUPERSCRIPTS

Shift = Literal["", "up", "down"]

_DATE_FORMATS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
# Those that do more than round. 27 to 36 and 50 to 58 are the dates of Chinese, Japanese and Korean Excel.
BUILT_IN_FORMATS = {
    **dict.fromkeys((2, 4, 39, 40, 43, 60, 62), "0.00"),
    **dict.fromkeys((9, 67), "0%"),
    **dict.fromkeys((10, 68), "0.00%"),
    **dict.fromkeys((12, 13, 69, 70), "# ?/?"),
    **dict.fromkeys(_DATE_FORMATS, "yyyy-mm-dd"),
}

_MAX_CODE = 1_000
_TOKEN = re.compile(r'"[^"]*"|[\\!_*].|\[[^\]]*\]|General|G/通用格式|E[-+][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_MINUS = ("-", "−", "－", "–", "—", "▲", "△")
_DIGITS = re.compile(r"[\d.]+(?:e[-+]\d+)?")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
_RAISE = str.maketrans("0123456789-+−", SUPERSCRIPTS + "⁻")


@dataclass(frozen=True, slots=True)
class Look:
    code: str = ""  # the number format, as Excel writes it
    struck: bool = False
    shift: Shift = ""


PLAIN = Look()


@dataclass(frozen=True, slots=True, eq=False)
class _Section:
    """One of the parts that semicolons divide a number format into."""

    kind: Literal["number", "fraction", "date", "words", "scaled", "tangled"]
    before: str = ""
    after: str = ""
    decimals: int = 0
    percent: bool = False
    minus: bool = False  # it writes a minus sign, or brackets, of its own
    coloured: bool = False
    for_text: bool = False
    condition: tuple[str, float] | None = None


def shown_number(value: float, look: Look, *, from_1904: bool = False) -> str:
    """A cell that shows 0.50% holds 0.005, and one that shows 0.870 claims three decimals. No digit is taken away."""
    text = _formatted(value, look.code, from_1904) if look.code else f"{value:.15g}"
    return text + doubts.STRUCK if look.struck else text + doubts.RAISED if look.shift else text


def shown_text(text: str, look: Look) -> str:
    if not text.strip():
        return ""
    sections = _sections(look.code)
    section = sections[3] if len(sections) > 3 else sections[-1] if sections[-1].for_text else None
    if section and section.kind == "number" and (section.before or section.after):
        text = _dressed(text, section)
    elif section and section.kind != "number":
        text += doubts.FORMATTED if section.before or section.kind != "words" else doubts.HIDDEN
    if look.struck:
        return text.removesuffix(doubts.STRUCK) + doubts.STRUCK
    return text + doubts.RAISED if look.shift and re.search(r"\d", text) else text


def joined_runs(runs: Iterable[tuple[str, Look]]) -> str:
    """Text whose parts have fonts of their own: 10 and a raised 3 are 10³, and never 103."""
    whole, last, struck = [], "", False
    for text, look in runs:
        if text.strip():
            struck |= look.struck
            if look.shift == "up":
                raised = text.translate(_RAISE)
                text = raised if set(raised) <= {*SUPERSCRIPTS, " "} else f"^{text}"
            elif look.shift == "down" and not last.isalpha():
                text = f"_{text}"
        whole.append(text)
        last = text[-1:] or last
    return "".join(whole) + doubts.STRUCK * struck


def may_differ(text: str, look: Look) -> bool:
    """Whether a cell that shows `text` would say something else in this look. More or fewer decimals do not count."""
    if look.struck or look.shift or not look.code:
        return bool(look.struck or look.shift)
    number = _NUMBER.match(text)
    other = shown_number(float(number[0]), look) if number else text
    return shown_text(text, look) != text or (
        bool(number) and _DIGITS.sub("", other).replace(" ", "") != _DIGITS.sub("", text).replace(" ", "")
    )


def _formatted(value: float, code: str, from_1904: bool) -> str:
    sections, number = _sections(code), f"{value:.15g}"
    section = _section_for(value, sections)
    if section.kind == "date":
        return _date(value, from_1904) or number + doubts.FORMATTED
    if section.kind == "words":
        # Accountants' formats show zero as a dash, or as nothing.
        if not value and not section.before and sections[0].kind == "number":
            return "0"
        return number + (doubts.FORMATTED if section.before or section.minus else doubts.HIDDEN)
    if section.kind in ("scaled", "tangled"):
        return number + (doubts.SCALED if section.kind == "scaled" else doubts.FORMATTED)
    if value < 0 and not (section.minus or section.coloured) and len(sections) > 1:
        # Excel writes the sign itself, except in a section that is for negative numbers alone.
        if section not in (_section_for(-value, sections), _section_for(1e-300, sections)):
            return number + doubts.FORMATTED
    elif value > 0 and section.minus:
        return number + doubts.FORMATTED
    if section.percent:
        number = f"{value * 100:.15g}"
    if section.kind == "fraction" and abs(value) < 1e15:
        # 450/480, typed into such a cell, is held as its quotient.
        fraction = Fraction(value).limit_denominator(1_000_000)
        number = str(fraction) if f"{float(fraction):.15g}" == number else number + doubts.FORMATTED
    elif section.decimals and "e" not in number:
        whole, _, places = number.partition(".")
        number = f"{whole}.{places.ljust(section.decimals, '0')}"
    return _dressed(number, section) if section.before or section.after else number


def _dressed(text: str, section: _Section) -> str:
    """With the format's own words, for the strict reader to take as a unit or a grade, or to refuse."""
    if re.search(r"[\d.,]$", section.before) or re.match(r"[\d.,]", section.after):
        return text + doubts.FORMATTED
    return section.before + text + section.after


def _date(serial: float, from_1904: bool) -> str:
    if not 0 <= serial < 2_900_000:
        return ""
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30 + (serial < 60))
    moment = start + datetime.timedelta(seconds=round(serial * 86_400))
    return str(moment.time()) if serial < 1 else str(moment).removesuffix(" 00:00:00")


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if len(sections) == 1 and not sections[0].for_text:
        return sections[0]
    *some, last = [each for each in sections[:3] if not each.for_text] or sections[:1]
    unsaid = [(">=", 0.0)] if len(some) == 1 else [(">", 0.0), ("<", 0.0)]
    for section, usual in zip(some, unsaid, strict=False):
        sign, bound = section.condition or usual
        if _COMPARISONS[sign](value, bound):
            return section
    return last


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    if len(code) > _MAX_CODE:
        return (_Section("tangled"),)
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    if any(re.fullmatch(r"[ymdhsebga]|\[(h+|m+|s+)\]", token, re.IGNORECASE) for token in tokens):
        return _Section("date", condition=condition)
    places = [at for at, token in enumerate(tokens) if re.fullmatch(r"(?i)[0#?@]|General|G/.+|E[-+].+", token)]
    start, end = (places[0], places[-1] + 1) if places else (len(tokens), len(tokens))
    while places and tokens[start - 1 : start] == ["."]:
        start -= 1
    while tokens[end : end + 1] in (["."], [","]):
        end += 1
    digits = "".join(token if at in places else _words([token]) for at, token in enumerate(tokens[start:end], start))
    before, after = _words(tokens[:start]).lstrip(), _words(tokens[end:]).rstrip()
    minus = before.startswith(_MINUS) or after.strip() in _MINUS
    if before.startswith(("(", "（")) and after.endswith((")", "）")):
        before, after, minus = before[1:], after[:-1], True
    elif minus:
        before, after = before.lstrip("".join(_MINUS)), "" if after.strip() in _MINUS else after
    # Anything but a point or a gap between thousands among the digits makes another number of them.
    literal = any(token[0] in '"\\!' and _words([token]).strip() for token in tokens[start:end])
    regular = re.fullmatch(r"(?i)General|G/.+|@|(?:[0#?,]| (?=[0#?]{3}))*(?:\.[0#?]*)?(?:E[-+][0#]+)? *", digits)
    kind: Literal["number", "fraction", "words", "scaled", "tangled"] = "number"
    if not places:
        kind = "words"
    elif re.search(r",(?![0#?,])", digits) or "," in tokens[end:]:
        kind = "scaled"
    elif "/" in tokens and re.match(r"[0#?, ]+/[\d#?]", digits + after):
        kind, after = "fraction", after.lstrip("/0123456789")
    elif literal or not regular or tokens.count("%") > 1:
        kind = "tangled"
    decimals = re.search(r"\.(0+)(?![0#]*[Ee])", digits)
    return _Section(
        kind,
        before.lstrip(),
        after.rstrip(),
        len(decimals[1]) if decimals else 0,
        percent="%" in tokens,
        minus=minus,
        coloured=any(re.match(r"\[(?![$<>=]|DBNum|NatNum)", token, re.IGNORECASE) for token in tokens),
        for_text="@" in tokens,
        condition=condition,
    )


def _words(tokens: list[str]) -> str:
    """What these tokens write, without padding, and without signs of currency, which say nothing of a quantity."""
    words = []
    for token in tokens:
        if token.startswith("[$"):
            words.append(re.sub(r"-[^-]*$", "", token[2:-1]))
        elif len(token) == 1:
            words.append(token)
        elif token[0] in '"\\!':
            words.append(token[1:-1] if token[0] == '"' else token[1])
    return re.sub("[$¥￥€£]", "", "".join(words))
