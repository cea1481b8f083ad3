"""A header in the middle of a table, whose rows would be read in the units and the order of the first."""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from guiju.inputs.formats.sheet import ROW, cell
from guiju.inputs.spreadsheets.headings import meaning_of, splits, unit_of
from guiju.inputs.spreadsheets.listing import Listing
from guiju.units.messages import Text
from guiju.units.reading import UnitError

_MOST_TRIED = 200  # different rows of a block


def refuse_second_headers(listing: Listing, frame: pl.DataFrame) -> None:
    """`frame` holds the undetermined rows, among which any header must be. A mere repeat of the first does no harm."""
    for side, layout in listing.layouts.items():
        keys = [side + cell(index) for index in range(layout.width)]
        numeric = {
            field.key
            for binding in listing.bindings.values()
            for name, field in binding.inputs.items()
            if field.side == side and binding.rule.inputs[name].type.numeric
        }
        wordy = frame.filter(pl.col(side + ROW).is_not_null())
        if numeric:
            has = (pl.col(numeric).str.contains(each).fill_null(False) for each in (r"^\s*[-+.]?\d", r"\pL"))
            digits, letters = map(pl.any_horizontal, has)
            wordy = wordy.filter(letters & ~digits)
        tried = wordy.unique(keys, keep="first", maintain_order=True).head(_MOST_TRIED)
        for number, *cells in tried.select(side + ROW, *keys).rows():
            found = _headings(listing, side, [(each or "").strip() for each in cells])
            # A legend under the table names an input too.
            if len(found) < max(min(layout.inputs, 2), len(numeric) / 2):
                continue
            if not any(found <= set(enumerate(row)) for row in layout.sheet.top[: layout.first]):
                problem = Text(
                    f"this is a second header, unlike that in row {layout.header + 1}, so the rows under it would be "
                    "misread; move them to a sheet of their own",
                    f"该行是另一个表头，且与第 {layout.header + 1} 行的不同，其下各行会被误读；请将其移到单独的工作表",
                )
                raise layout.sheet.error(problem, number)


def _headings(listing: Listing, side: str, cells: Sequence[str]) -> set[tuple[int, str]]:
    """With their columns: the cells that name an input, or a unit that their column could have."""
    fields = {f.heading.index: f for b in listing.bindings.values() for f in b.inputs.values() if f.side == side}
    renamed = {_stem(field.heading.typed) for field in fields.values() if field.heading.renamed}

    def heads(at: int, text: str) -> bool:
        meanings = (meaning_of(text, binding.rule) for binding in listing.bindings.values())
        if _stem(text) in renamed or any(found and found.role == "input" for found in meanings):
            return True
        try:
            own, unit = fields[at].meaning.unit if at in fields else None, unit_of(text)
        except UnitError:
            return False
        return bool(own and unit.text and unit.dimension == own.dimension)

    return {(at, text) for at, text in enumerate(cells) if text and heads(at, text)}


def _stem(heading: str) -> str:
    return next((split.name for split in splits(heading) if split.bracketed or split.unit), heading)
