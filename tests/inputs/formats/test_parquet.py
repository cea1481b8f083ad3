"""Parquet's rows arrive whole and in order, and its dates and times as text."""

import datetime
import io

import polars as pl


def test_rows_across_frames(opened, monkeypatch):
    monkeypatch.setattr("guiju.inputs.formats.parquet.BLOCK_ROWS", 7)
    pl.select(
        N=pl.int_range(100), day=datetime.date(2026, 3, 4), at=datetime.time(1, 30), span=datetime.timedelta(hours=2)
    ).write_parquet(data := io.BytesIO())
    [sheet] = opened(data.getvalue())
    assert sheet.top[:2] == [["N", "day", "at", "span"], ["0", "2026-03-04", "01:30:00", "2:00:00"]]
    for first in (1, 20):
        frame = pl.concat(block.frame for block in sheet.blocks(first, 4))
        assert frame.select("row", "c0").rows() == [(n + 2, str(n)) for n in range(first - 1, 100)]
