"""A listing handed to the engine as a `Table`: all that it needs to know of a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.cases.project import TableCases
from guiju.engine.cases.rows import ALONG, AT, CARRIED, COMBINATION, ID, MEMBER, PLACE, Reading, RowBlock, Rows, Table
from guiju.engine.rulebook import Rulebook
from guiju.inputs.formats.sheet import ROW, letters
from guiju.inputs.spreadsheets.assembly import open_listings
from guiju.inputs.spreadsheets.binding import Binding
from guiju.inputs.spreadsheets.cells import read_numbers
from guiju.inputs.spreadsheets.keys import RULE
from guiju.inputs.spreadsheets.ledger import ROW_MARKS
from guiju.inputs.spreadsheets.listing import FLAW, Listing
from guiju.inputs.spreadsheets.read_cells import claim_cells, input_cells
from guiju.inputs.spreadsheets.turned import Turned
from guiju.units.messages import GuijuError, Text
from guiju.units.reading import read_unit

Stamps = Mapping[Path, tuple[int, int] | None]


def open_tables(tables: Sequence[TableCases], rulebook: Rulebook, *, audit: bool) -> tuple[Table, ...]:
    """Finds each table's header and what its columns mean. The rows are read whenever they are asked for."""
    stamps = {file.path: _stamp(file.path) for table in tables for file in (table.members, table.loads) if file}
    return tuple(_table(listing, stamps) for listing in open_listings(tables, rulebook, audit=audit))


def _table(listing: Listing, stamps: Stamps) -> Table:
    carried = _carried(listing)
    readings = {name: _reading(listing, binding) for name, binding in listing.bindings.items()}

    def blocks(before: int, wanted: pl.Expr | None) -> Iterator[tuple[RowBlock, int]]:
        _refuse_if_changed(stamps)
        for block in listing.blocks(before):
            frame = block.frame.with_columns(pl.int_range(before, before + pl.len()).alias(PLACE))
            before += frame.height
            groups = _groups(listing, frame if wanted is None else frame.filter(wanted))
            yield RowBlock([_rows(listing, each, readings, carried) for each in groups], block.done), frame.height
        _refuse_if_changed(stamps)

    return Table(
        listing.title,
        readings,
        [*[MEMBER] * listing.has_members, *[COMBINATION] * listing.has_combinations],
        list(carried),
        blocks,
        listing.notes,
        listing.forces,
    )


def _carried(listing: Listing) -> dict[str, str]:
    """By title, their names in a block. A sub-heading is carried as if it were a column."""
    used = {each.source for binding in listing.bindings.values() for each in binding.inputs.values()}
    used |= {
        each.source for keys in listing.keys.values() for each in keys.others.values() if each.meaning.role == RULE
    }
    used |= {key for keys in listing.naming.values() for key in keys[:1]}
    used |= {load for member, load in listing.links}
    columns = [(kind, side + kind) for side, body in listing.bodies.items() for kind in body.survey.sections]
    found: dict[str, str] = {}
    for title, key in (*columns, *((each.title, each.source) for each in listing.fields)):
        while title in found:
            title += "'"
        if key not in used:
            found[title] = key
            used.add(key)
    return found


def _groups(listing: Listing, frame: pl.DataFrame) -> list[pl.DataFrame]:
    keys = [*[RULE] * (RULE in frame.columns), *[FLAW] * bool(frame[FLAW].count())]
    return frame.partition_by(keys) if keys else [frame] * bool(frame.height)


def _rows(listing: Listing, frame: pl.DataFrame, readings: Mapping[str, Reading], carried: Mapping[str, str]) -> Rows:
    first = frame.row(0, named=True)
    binding = listing.bindings.get(first.get(RULE) or listing.usual) or next(iter(listing.bindings.values()))
    rule = binding.rule
    inputs = {
        name: input_cells(frame[each.key], each.style, rule.inputs[name]) for name, each in binding.inputs.items()
    }
    claims = {name: claim_cells(frame[each.key], each.style, rule, name) for name, each in binding.claims.items()}
    withheld = None if first[FLAW] is None else listing.flaws[first[FLAW]][1]
    names = frame.select(
        PLACE,
        *(name for name in (ID, MEMBER, COMBINATION, AT, ALONG) if name in frame.columns),
        *(_row_names(listing, side).alias(ROW_MARKS[side]) for side in listing.headers),
        *(pl.col(key).alias(CARRIED + title) for title, key in carried.items()),
    )
    side = next(side for side in listing.headers if first[side + ROW] is not None)
    row = listing.headers[side].sheet.place(ROW_MARKS[side])
    tolerance = _tolerances(listing, frame) if claims else listing.tolerance
    return Rows(readings[rule.id], names, row, inputs, claims, tolerance, withheld)


def _reading(listing: Listing, binding: Binding) -> Reading:
    inputs, claims = (
        {name: listing.place(field.side, field.heading.index) for name, field in fields.items()}
        for fields in (binding.inputs, binding.claims)
    )
    return Reading(binding.rule, inputs, claims, binding.constants, binding.doubted)


def _row_names(listing: Listing, side: str) -> pl.Expr:
    rows, sheet = pl.col(side + ROW), listing.headers[side].sheet
    if isinstance(sheet, Turned):
        return rows.replace_strict({at + 1: letters(at) for at in range(len(sheet.top))}, return_dtype=pl.String)
    return rows


def _tolerances(listing: Listing, frame: pl.DataFrame) -> NDArray[np.float64] | float:
    """NaN where a cell is bad."""
    if (given := listing.tolerances) is None:
        return listing.tolerance
    read = read_numbers(frame[given.key], given.style, read_unit("%"))
    shares = read.values * read.unit.scale
    shares = shares if read.absent is None else np.where(read.absent, listing.tolerance, shares)
    return np.where((shares >= 0) & (shares < 1), shares, np.nan)


def _refuse_if_changed(stamps: Stamps) -> None:
    """The files are read more than once, and two readings must not be of different files."""
    for path in (path for path, stamp in stamps.items() if _stamp(path) != stamp):
        raise GuijuError(
            Text(f"{path} has changed since it was opened; check it again", f"{path} 在打开后已被改动，请重新验算")
        )


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_size, found.st_mtime_ns
