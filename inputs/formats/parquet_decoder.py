"""A script that sends a Parquet file's rows as text. It is a process of its own, since damage can abort Polars.

Its arguments are the file, the first row, and the most rows and cells in a frame. Each frame goes to standard output
in Arrow's format, after the file's number of rows and the frame's number of bytes.
"""

from __future__ import annotations

import os
import struct
import sys
import threading
import time
from pathlib import Path

import polars as pl

HEAD = struct.Struct("<QQ")
TOO_LARGE = 70  # the exit status


def main(path: Path, first: int, most_rows: int, most_cells: int) -> None:
    allowed = max(250_000_000, 40 * path.stat().st_size)
    threading.Thread(target=_watch_memory, args=(allowed,), daemon=True).start()
    # A full path, with no patterns, can only be a file on this machine.
    scan = pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)
    total, rows = scan.select(pl.len()).collect().item(), min(most_rows, most_cells // len(scan.collect_schema()) + 1)
    for start in range(first, max(total, first + 1), 4 * rows):
        some = scan.slice(start, 4 * rows).collect()
        if some.height != min(4 * rows, max(total - start, 0)):
            sys.exit(1)
        for frame in list(some.iter_slices(rows)) or [some]:
            columns = list(map(_text, frame.iter_columns()))
            if sum(each.str.len_bytes().cast(pl.Int64).sum() for each in columns) > allowed / 4:
                sys.exit(TOO_LARGE)
            data = pl.DataFrame(columns).write_ipc_stream(None).getvalue()
            sys.stdout.buffer.writelines((HEAD.pack(total, len(data)), data))
            sys.stdout.buffer.flush()


def _watch_memory(allowed: int) -> None:
    if sys.platform != "win32":
        import resource

        def peak() -> int:
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

        limit = peak() + allowed
        while peak() < limit:
            time.sleep(0.005)
        os._exit(TOO_LARGE)


def _text(column: pl.Series) -> pl.Series:
    """A float's text reads back as the same float. Dates and times are never given as numbers."""
    try:
        if isinstance(column.dtype, pl.List | pl.Array):
            items = column.cast(pl.List(pl.String)).list.eval(pl.element().fill_null(""))
            return items.list.join("; ").str.replace(r"; $", "; ?")
        if column.dtype != pl.Duration:
            return column.cast(pl.String)
    except pl.exceptions.PolarsError:
        pass
    return pl.Series(column.name, [None if each is None else str(each) for each in column], dtype=pl.String)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
