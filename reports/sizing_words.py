"""The values tried in a sizing or a sweep, worded alike in its text, tables and plots."""

from __future__ import annotations

from guiju.engine.language.statements import BASES
from guiju.engine.sizing.grid import Grid
from guiju.engine.sizing.variation import Variation
from guiju.reports import wording as w
from guiju.reports.wording import say
from guiju.units.display import format_number
from guiju.units.messages import Lang, Text

UTILISATION = Text("Utilisation", "利用率")
_MOST_LISTED = 8


def is_unconfirmed(grid: Grid) -> bool:
    return any((sheet.batch.basis == BASES.index("unconfirmed")).any() for sheet in grid.sheets)


def value_text(variation: Variation, place: int, lang: Lang, *, unit: bool = True) -> str:
    plain = variation.plain(place)
    if isinstance(plain, bool):
        return (w.YES if plain else w.NO).say(lang)
    if isinstance(plain, str):
        assert variation.input.domain
        return next(choice.say(lang) for choice in variation.input.domain.choices if choice.en == plain)
    return f"{format_number(plain, 12)} {variation.unit.pretty if unit else ''}".rstrip()


def values_text(variation: Variation, lang: Lang) -> str:
    """All that were tried."""
    count = len(variation)
    if variation.spacing is None:
        some = w.LIST.say(lang).join(value_text(variation, place, lang) for place in range(min(count, _MOST_LISTED)))
        return some + (
            say(lang, f" and {count - _MOST_LISTED} more", f" 等 {count} 个") if count > _MOST_LISTED else ""
        )
    step = f"{format_number(variation.spacing, 12)} {variation.unit.pretty}".rstrip()
    return stretch_text(variation, 0, count - 1, lang) + say(lang, f" in steps of {step}", f"，步长 {step}")


def stretch_text(variation: Variation, first: int, last: int, lang: Lang) -> str:
    if first == last:
        return value_text(variation, first, lang)
    if variation.numeric and variation.values[first] > variation.values[last]:
        first, last = last, first
    return (
        value_text(variation, first, lang, unit=False) + say(lang, " to ", " 至 ") + value_text(variation, last, lang)
    )
