"""A Parquet file as a sheet whose first row is its column names."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import polars as pl

from guiju.engine.files import cannot_read
from guiju.inputs.formats import parquet_decoder
from guiju.inputs.formats.parquet_decoder import HEAD, TOO_LARGE
from guiju.inputs.formats.sheet import BLOCK_CELLS, BLOCK_ROWS, TOP_ROWS, Block, Sheet, cell, check_width, numbered
from guiju.units.messages import Text

_DAMAGED = Text("it is a damaged Parquet file", "Parquet 文件已损坏")
_TOO_LARGE = Text(
    "it unfolds into far more than its size would suggest; save it with smaller row groups, or as CSV",
    "文件展开后的内容远大于文件本身；请减小行组（row group）后重新保存，或另存为 CSV",
)


def parquet_sheet(path: Path) -> Sheet:
    with closing(_frames(path, 0)) as frames:
        start, total = next(frames)
    check_width(path, start.width)
    rows = [[(each or "").strip() for each in row] for row in start.head(TOP_ROWS).iter_rows()]
    return Sheet(path, "", [start.columns, *rows], partial(_blocks, path, start, total))


def _frames(path: Path, first: int) -> Generator[tuple[pl.DataFrame, int], None, None]:
    """Each with the number of rows in the file."""
    command = [sys.executable, "-P", parquet_decoder.__file__, *map(str, (path, first, BLOCK_ROWS, BLOCK_CELLS))]
    # It must find Polars wherever this process did.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))}
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as child:
        assert child.stdout
        try:
            while len(head := child.stdout.read(HEAD.size)) == HEAD.size:
                total, size = HEAD.unpack(head)
                if len(data := child.stdout.read(size)) == size:
                    yield pl.read_ipc_stream(data), total
            if child.wait():
                raise cannot_read(path, _TOO_LARGE if child.returncode == TOO_LARGE else _DAMAGED)
        finally:
            child.kill()


def _blocks(path: Path, start: pl.DataFrame, total: int, first: int, _width: int) -> Iterator[Block]:
    def frames() -> Iterator[pl.DataFrame]:
        yield start.slice(at)
        if start.height < total:
            yield from (frame for frame, _ in _frames(path, at))

    at = max(first - 1, 0)
    for frame in frames():
        if frame.height:
            named = frame.rename({name: cell(index) for index, name in enumerate(frame.columns)})
            yield Block(numbered(named, at + 1), (at + frame.height) / total)
            at += frame.height
