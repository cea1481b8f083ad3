"""Results written to CSV and Parquet a block at a time, so that memory does not grow with the rows."""

from __future__ import annotations

import codecs
import io
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import polars as pl

Sink = Callable[[pl.DataFrame], None]

# A spreadsheet would run a cell that starts like this, unless it is only numbers or a dash.
_FORMULA = r"^(?:\s*[=+\-@＝＋－＠]|[\t\r])"
_NUMBER = r"[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?"
_HARMLESS = rf"^ *(?:[-－]+|{_NUMBER}(?:; ?{_NUMBER})*) *$"


def defused(texts: pl.Series) -> pl.Series:
    """With an apostrophe before any text that a spreadsheet would take for a formula."""
    # Most columns hold only words, and their extremes show that far sooner than a search does.
    if (str(texts.min()) >= "A" and str(texts.max()) < "\x7f") or not (risky := texts.str.contains(_FORMULA)).any():
        return texts
    return ("'" + texts).zip_with((risky & ~texts.str.contains(_HARMLESS)).fill_null(False), texts).alias(texts.name)


def _is_ascii(texts: pl.Series) -> bool:
    return bool(texts.str.len_bytes().sum() == texts.str.len_chars().sum())


@contextmanager
def csv_sink(path: Path) -> Iterator[Sink]:
    """Excel needs a byte-order mark to read Chinese, and other programs trip on one, so plain ASCII gets none."""
    marked = False
    last: Future[None] | None = None

    def write(frame: pl.DataFrame) -> None:
        nonlocal marked
        headings = [] if path.stat().st_size else [defused(pl.Series(frame.columns))]
        texts = [each for each in frame.iter_columns() if each.dtype == pl.String and each.count()]
        if not (marked or all(map(_is_ascii, [*headings, *texts]))):
            marked = True
            _prepend(path, codecs.BOM_UTF8)
        changed = (safe for each in texts if (safe := defused(each)) is not each)
        with path.open("ab") as file:
            for each in headings:
                each.to_frame().transpose().write_csv(file, include_header=False)
            frame.with_columns(*changed).write_csv(file, include_header=False, batch_size=8192)

    def add(frame: pl.DataFrame) -> None:
        """One block is written while the next is checked."""
        nonlocal last
        if last:
            last.result()
        last = writer.submit(write, frame)

    with ThreadPoolExecutor(1) as writer:
        yield add
        if last:
            last.result()


def _prepend(path: Path, start: bytes) -> None:
    with path.open("r+b") as file:
        end = file.seek(0, io.SEEK_END)
        while end:
            file.seek(begin := max(end - 4_000_000, 0))
            data = file.read(end - begin)
            file.seek(begin + len(start))
            file.write(data)
            end = begin
        file.seek(0)
        file.write(start)


@contextmanager
def parquet_sink(path: Path) -> Iterator[Sink]:
    """Polars cannot append to a Parquet file, so the blocks wait on disk."""
    parts: list[Path] = []

    def add(frame: pl.DataFrame) -> None:
        parts.append(Path(folder) / f"{len(parts)}.parquet")
        with _as_system_error():
            frame.write_parquet(parts[-1], compression="lz4", statistics=False)

    with tempfile.TemporaryDirectory(prefix=".guiju-", dir=path.parent, ignore_cleanup_errors=True) as folder:
        yield add
        with _as_system_error():
            pl.scan_parquet(parts, glob=False, hive_partitioning=False).sink_parquet(path)


@contextmanager
def _as_system_error() -> Iterator[None]:
    """Polars reports a full disk as a fault in the Parquet file."""
    try:
        yield
    except pl.exceptions.ComputeError as error:
        raise OSError(str(error).rpartition("IO error: ")[2]) from None


SINKS = {".csv": csv_sink, ".parquet": parquet_sink}
