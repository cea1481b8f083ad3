"""A Parquet file as a sheet whose first row is its column names."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import polars as pl

from guiju.engine.files import cannot_read
from guiju.inputs.formats.sheet import BLOCK_ROWS, TOP_ROWS, Block, Sheet, cell, check_width, numbered
from guiju.units.messages import Text

_STRIDE = 4 * BLOCK_ROWS


def parquet_sheet(path: Path) -> Sheet:
    start = _slice(path, 0, TOP_ROWS)
    check_width(path, start.width)
    rows = [[(each or "").strip() for each in row] for row in _as_text(start).iter_rows()]
    return Sheet(path, "", [start.columns, *rows], partial(_blocks, path))


def _scan(path: Path) -> pl.LazyFrame:
    # A full path, with no patterns, can only be a file on this machine.
    return pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)


def _slice(path: Path, start: int, length: int) -> pl.DataFrame:
    try:
        return _scan(path).slice(start, length).collect()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
        raise cannot_read(path, Text("it is a damaged Parquet file", "Parquet 文件已损坏")) from None


def _blocks(path: Path, first: int, _width: int) -> Iterator[Block]:
    total = _scan(path).select(pl.len()).collect().item()
    for start in range(max(first - 1, 0), total, _STRIDE):
        for frame in _slice(path, start, _STRIDE).iter_slices(BLOCK_ROWS):
            yield Block(numbered(_as_text(frame), start + 1), (start + frame.height) / total)
            start += frame.height


def _as_text(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame({cell(index): _text(column) for index, column in enumerate(frame.iter_columns())})


def _text(column: pl.Series) -> pl.Series:
    """A float's text reads back as the same float."""
    try:
        if isinstance(column.dtype, pl.List | pl.Array):
            items = column.cast(pl.List(pl.String)).list.eval(pl.element().fill_null(""))
            return items.list.join("; ").str.replace(r"; $", "; ?")
        return column.cast(pl.String)
    except pl.exceptions.PolarsError:
        return pl.Series([None if each is None else str(each) for each in column], dtype=pl.String)
