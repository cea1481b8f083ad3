"""The rows of a long table's record, as tables to be checked again."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
import polars as pl

from guiju.engine.cases.project import CLAIMED, WHOLE_ROW
from guiju.engine.cases.rows import ID, PLACE, ROW_MARKS, Cells, Reading, RowBlock, Rows, Table
from guiju.engine.records.recording import Record
from guiju.engine.rulebook import Rulebook
from guiju.inputs.spreadsheets.cells import Style
from guiju.inputs.spreadsheets.read_cells import claim_cells, input_cells
from guiju.units.messages import GuijuError, Text

_BLOCK_ROWS = 20_000
_AS_TYPED = Style(None)
Lines = Callable[[], Iterator[str]]


def recorded_tables(head: Record, lines: Lines, rulebook: Rulebook) -> tuple[Table, ...]:
    return tuple(_table(entry, lines, rulebook) for entry in head["tables"])


def _table(entry: Record, lines: Lines, rulebook: Rulebook) -> Table:
    readings = {}
    for name, read in entry["rules"].items():
        rule = rulebook.rule(name)
        inputs, claims, doubted = (
            {each: Text(*text) for each, *text in read[key]} for key in ("inputs", "claims", "doubted")
        )
        for lost in {*inputs, *doubted} - rule.inputs.keys() | claims.keys() - {*rule.steps, "verdict", "utilisation"}:
            raise GuijuError(Text(f"{name} has no {lost}", f"{name} 中没有 {lost}"))
        readings[name] = Reading(rule, inputs, claims, read["constants"], doubted)

    def blocks(before: int, wanted: pl.Expr | None) -> Iterator[tuple[RowBlock, int]]:
        own, count = islice(lines(), before, before + entry["rows"]), 0
        while some := list(islice(own, _BLOCK_ROWS)):
            try:
                groups = list(_groups(some, before + count, readings, entry["names"], wanted))
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError, pl.exceptions.PolarsError):
                first, last = before + count + 1, before + count + len(some)
                damaged = Text(f"one of its cases {first} to {last} is damaged", f"第 {first} 至 {last} 个工况中有损坏")
                raise GuijuError(damaged) from None
            count += len(some)
            yield RowBlock(groups, count / entry["rows"]), len(some)

    return Table(Text(*entry["title"]), readings, entry["names"], (), blocks)


def _groups(
    lines: Sequence[str], first: int, readings: Mapping[str, Reading], names: Sequence[str], wanted: pl.Expr | None
) -> Iterator[Rows]:
    groups: dict[tuple[str, str | None], list[Record]] = {}
    rows = [_entered(line) | {PLACE: place} for place, line in enumerate(lines, first)]
    if wanted is not None:
        rows = [rows[place - first] for place in _names(rows, ()).filter(wanted)[PLACE]]
    for row in rows:
        groups.setdefault((row["rule"], row.get("unread", {}).get(WHOLE_ROW)), []).append(row)
    return (_rows(group, readings[rule], names, withheld) for (rule, withheld), group in groups.items())


def _entered(line: str) -> Record:
    """Most of a line is results, which are left to the comparison; that also reads the whole line strictly."""
    start, values, _ = line.partition(',"values":{')
    return dict(json.loads(start + "}" * bool(values)))


def _names(rows: Sequence[Record], names: Sequence[str]) -> pl.DataFrame:
    texts = {name: [row.get(name) for row in rows] for name in (ID, *names)}
    texts |= zip(ROW_MARKS, map(list, zip(*(row["row"] for row in rows), strict=True)), strict=False)
    places = pl.Series(PLACE, [row[PLACE] for row in rows], pl.Int64)
    return pl.DataFrame(texts, dict.fromkeys(texts, pl.String)).with_columns(places)


def _rows(rows: Sequence[Record], reading: Reading, names: Sequence[str], withheld: str | None) -> Rows:
    def texts(key: str, name: str) -> pl.Series:
        return pl.Series([row.get(key, {}).get(name) for row in rows], dtype=pl.String)

    def cells(key: str, name: str, read: Callable[[pl.Series], Cells]) -> Cells:
        """What the table's reader could not read stays unread, whatever its text would mean on its own."""
        typed, faults = texts(key, name), texts("unread", name if key == "inputs" else CLAIMED + name)
        found = replace(read(typed.fill_null("-")), typed=lambda: typed)
        if not faults.count():
            return found
        column, known = found.column, faults.drop_nulls().unique().to_list()
        codes = faults.cast(pl.Enum(known)).to_physical().cast(pl.Int32).fill_null(-1).to_numpy()
        invalid = np.where(codes < 0, 0 if column.invalid is None else column.invalid, len(column.problems) + 1 + codes)
        values = np.where(codes < 0, column.values, np.nan) if column.unit and column.lengths is None else column.values
        problems = (*column.problems, *map(Text, known))
        return replace(found, column=replace(column, values=values, invalid=invalid, problems=problems))

    rule = reading.rule
    inputs = {
        name: cells("inputs", name, partial(input_cells, style=_AS_TYPED, step=rule.inputs[name]))
        for name in reading.inputs
    }
    claims = {
        name: cells("claimed", name, partial(claim_cells, style=_AS_TYPED, rule=rule, name=name))
        for name in reading.claims
    }
    tolerance = np.array([row.get("tolerance") for row in rows], np.float64) if claims else 0.0
    return Rows(reading, _names(rows, names), Text(""), inputs, claims, tolerance, Text(withheld) if withheld else None)
