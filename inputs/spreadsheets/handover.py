"""A listing handed to the engine as a `Table`: all that it needs to know of a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.cases.project import TableCases
from guiju.engine.cases.rows import CARRIED, COMBINATION, ID, MEMBER, PLACE, Cells, Reading, RowBlock, Rows, Table
from guiju.engine.rulebook import Rulebook
from guiju.inputs.formats.sheet import ROW
from guiju.inputs.spreadsheets.binding import Binding, Field
from guiju.inputs.spreadsheets.cells import read_numbers
from guiju.inputs.spreadsheets.listing import FLAW, ROW_MARKS, RULE, Listing, open_listings
from guiju.inputs.spreadsheets.read_cells import claim_cells, input_cells
from guiju.inputs.spreadsheets.second_headers import refuse_second_headers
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


def _carried(listing: Listing) -> dict[str, Field]:
    used = {each.key for binding in listing.bindings.values() for each in binding.inputs.values()}
    used |= {each.key for each in (*listing.naming.values(), listing.link) if each}
    found: dict[str, Field] = {}
    for each in (each for each in listing.fields if each.key not in used):
        title = each.title
        while title in found:
            title += "'"
        found[title] = each
    return found


def _groups(listing: Listing, frame: pl.DataFrame) -> list[pl.DataFrame]:
    keys = [*[RULE] * (RULE in frame.columns), *[FLAW] * bool(frame[FLAW].count())]
    return frame.partition_by(keys) if keys else [frame] * bool(frame.height)


def _rows(listing: Listing, frame: pl.DataFrame, readings: Mapping[str, Reading], carried: Mapping[str, Field]) -> Rows:
    first = frame.row(0, named=True)
    binding = listing.bindings.get(first.get(RULE) or listing.usual) or next(iter(listing.bindings.values()))
    rule = binding.rule
    inputs = {
        name: input_cells(frame[each.key], each.style, rule.inputs[name]) for name, each in binding.inputs.items()
    }
    claims = {name: claim_cells(frame[each.key], each.style, rule, name) for name, each in binding.claims.items()}
    withheld = None if first[FLAW] is None else listing.flaws[first[FLAW]][1]
    if (suspect := frame if withheld else frame.filter(_any_bad(inputs, frame.height))).height:
        refuse_second_headers(listing, suspect)
    names = frame.select(
        PLACE,
        *(name for name in (ID, MEMBER, COMBINATION) if name in frame.columns),
        *(pl.col(side + ROW).alias(ROW_MARKS[side]) for side in listing.layouts),
        *(pl.col(each.key).alias(CARRIED + title) for title, each in carried.items()),
    )
    side = next(side for side in listing.layouts if first[side + ROW] is not None)
    row = listing.layouts[side].sheet.place(ROW_MARKS[side])
    tolerance = _tolerances(listing, frame) if claims else listing.tolerance
    return Rows(readings[rule.id], names, row, inputs, claims, tolerance, withheld)


def _reading(listing: Listing, binding: Binding) -> Reading:
    inputs, claims = (
        {name: listing.place(field.side, field.heading.index) for name, field in fields.items()}
        for fields in (binding.inputs, binding.claims)
    )
    return Reading(binding.rule, inputs, claims, binding.constants, binding.doubted)


def _any_bad(inputs: Mapping[str, Cells], rows: int) -> pl.Series:
    faults = [cells.column.invalid != 0 for cells in inputs.values() if cells.column.invalid is not None]
    return pl.Series(np.any([np.zeros(rows, np.bool_), *faults], axis=0))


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
