"""A table's keys and cells, checked against the values that it is read by."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, pairwise, product

from guiju.engine.checking.typer import Typer
from guiju.engine.language.expressions import UNKNOWN, Apply, Axis, Cell, Expr, Key, Lookup, Number, Type
from guiju.engine.language.statements import Table
from guiju.engine.operators import compare
from guiju.units.reading import Unit

_MOST_RANGES = 50  # each line is compared with this many at most, so that a huge table loads quickly


def in_unit(number: Number, unit: Unit | None) -> Number:
    """A typed number; a bare one is taken in `unit`."""
    if unit and not number.unit.text:
        number = replace(number, unit=unit, value=number.value * unit.scale)
    return replace(number, type=Type("number", number.unit.dimension))


def check_table(table: Table, column: int, typer: Typer) -> Lookup:
    """The lookup for one of the table's headings."""
    heading = table.headings[column]
    rows = _axis(table.rows, typer)
    columns = table.columns and _axis(table.columns, typer)
    written = table.cells if columns else tuple(row[column : column + 1] for row in table.cells)
    cells = tuple(tuple(_cell(cell, heading.unit, typer) for cell in row) for row in written)
    values = [cell.value for row in cells for cell in row if cell.value and cell.value.type != UNKNOWN]
    numeric = heading.unit or not values or rows.interpolate or (columns and columns.interpolate)
    kind = Type("number", heading.unit.dimension) if heading.unit else Type("number")
    if not numeric and values[0].type.kind != "list":
        kind = replace(values[0].type, choices=tuple(dict.fromkeys(c for v in values for c in v.type.choices)))
    for value in values:
        typer.scope.fits(value, kind, f"a cell of `{heading.name}`", heading.unit_span)
    return Lookup(rows, columns, cells, span=heading.span, type=kind)


def _cell(cell: Cell, unit: Unit | None, typer: Typer) -> Cell:
    value = cell.value
    if isinstance(value, Apply) and value.op == "(-)" and isinstance(number := value.args[0], Number):
        value = replace(number, text=f"-{number.text}", value=-number.value, span=value.span)
    if isinstance(value, Number):
        return replace(cell, value=in_unit(value, unit))
    return replace(cell, value=value and typer.typed(value, unit.dimension if unit else None))


def _axis(axis: Axis, typer: Typer) -> Axis:
    scope, before = typer.scope, len(typer.scope.faults)
    by = tuple(typer.typed(name) for name in axis.by)
    keys = []
    for line in axis.keys:
        if len(line) != len(by):
            message = f"{len(line)} keys stand here, but the table is read by {len(by)}"
            scope.fault(
                "E401",
                message,
                line[0].span.to(line[-1].span),
                fix="write `any` for a key that does not matter",
            )
        keys.append(tuple(_key(*entry, typer) for entry in zip(line, by, axis.units, strict=False)))
    axis = replace(axis, by=by, keys=tuple(keys))
    if len(scope.faults) == before:
        (_check_order if axis.interpolate else _check_repeats)(axis, typer)
    return axis


def _key(key: Key, by: Expr, unit: Unit, typer: Typer) -> Key:
    what = f"`{by.span.text}`"
    if key.number:
        key = replace(key, number=in_unit(key.number, unit))
    kind = "number" if key.number else "choice" if key.words else "flag" if key.flag is not None else by.type.kind
    if by.type == UNKNOWN:
        return key
    if kind != by.type.kind or kind == "list":
        typer.scope.fault("E401", f"this key does not suit {what}, which is {by.type.describe()}", key.span)
    elif key.number:
        typer.scope.fits(key.number, by.type, f"a key of {what}")
    for word in key.words if kind == by.type.kind else ():
        typer.scope.knows(word, key.span, by.type, what)
    return key


def _check_order(axis: Axis, typer: Typer) -> None:
    keys = [line[0] for line in axis.keys]
    values = [key.number.value for key in keys if key.number]
    if len(axis.by) > 1 or len(values) != len(keys) or len(keys) < 2:
        message = "interpolation needs one name on its side of the table, and two or more numbers as keys"
        typer.scope.fault("E401", message, axis.by[0].span)
        return
    rising = values[-1] > values[0]
    for key, (a, b) in zip(keys[1:], pairwise(values), strict=True):
        if a == b or (b > a) != rising:
            typer.scope.fault("E401", "interpolated keys must rise or fall in order", key.span)
    for key, value in zip(keys, values, strict=True):
        if key.op != "==" and value != {"<=": min(values), ">=": max(values)}.get(key.op):
            fix = "only the lowest key may have <=, and only the highest >="
            typer.scope.fault("E401", f"`{key.op}` cannot stand here among interpolated keys", key.span, fix=fix)


def _check_repeats(axis: Axis, typer: Typer) -> None:
    seen: set[tuple[object, ...]] = set()
    ranged: list[tuple[Key, ...]] = []  # only these can hide a line without sharing a key with it
    for line in axis.keys:
        span = line[0].span.to(line[-1].span)
        options = [key.words or ((key.flag, key.op, key.number and key.number.value),) for key in line]
        matches: set[tuple[object, ...]] = set(islice(product(*options), 1000))
        if matches & seen:
            typer.scope.fault("E401", "an earlier row or column has this key", span)
        elif hiding := next((earlier for earlier in ranged if all(map(_covers, earlier, line))), None):
            labels = (hiding[0].span.to(hiding[-1].span), "this matches first"), (span, "never read")
            fix = "the first match is read, so put the narrower key first"
            typer.scope.fault("E401", "an earlier row or column hides this one", span, *labels, fix=fix)
        elif len(ranged) < _MOST_RANGES and any(key.op != "==" or _is_any(key) for key in line):
            ranged.append(line)
        seen |= matches


def _is_any(key: Key) -> bool:
    return not (key.words or key.number) and key.flag is None


def _covers(wide: Key, narrow: Key) -> bool:
    """Whether `wide` matches every value that `narrow` does."""
    if not (wide.number and narrow.number):
        return _is_any(wide) or (
            not _is_any(narrow) and wide.flag == narrow.flag and set(narrow.words) <= set(wide.words)
        )
    same_way = narrow.op in ("==", wide.op) or (wide.op != "==" and narrow.op[0] == wide.op[0])
    # A strict limit is covered by one at the same number, though that number itself may not match.
    op = f"{wide.op[0]}=" if narrow.op in ("<", ">") else wide.op
    return same_way and bool(compare(op, narrow.number.value, wide.number.value))
