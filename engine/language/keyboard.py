"""The signs that engineers and Chinese keyboards type, and the plain ones that they stand for."""

from __future__ import annotations

import re

SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(f"{SUPERSCRIPT_DIGITS}⁺⁻", "0123456789+-")
# These stand for two characters, so the grammar has them.
COMPARISONS = {"≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">=", "≠": "!="}
# Not 。 and 、, which one key gives for two signs, nor dashes, which also mean "to".
_SIGNS = dict(zip("×·⋅∙÷−（），：＝＜＞！＋－＊／＾｜＼？％", "****/-(),:=<>!+-*/^|\\?%", strict=True))
_SPECIAL = re.compile(
    rf'#[^\n]*|"(?:[^"\\\n]|\\.)*"?|(“[^“”"\\\n]*”)|([\[【［][^\[\]【】［］\n"#]*[\]】］])|([{"".join(_SIGNS)}])'
)


def plain(text: str) -> str:
    """Character for character, so that no place moves. What is inside a text, a comment or a unit is left alone."""
    return text if text.isascii() else _SPECIAL.sub(_replaced, text)


def _replaced(match: re.Match[str]) -> str:
    if match.lastindex is None:
        return match[0]
    if match.lastindex == 3:
        return _SIGNS[match[0]]
    return f'"{match[0][1:-1]}"' if match.lastindex == 1 else f"[{match[0][1:-1]}]"


def lowered(superscript: str) -> str:
    return superscript.translate(_LOWERED)
