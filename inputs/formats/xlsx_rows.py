"""The rows of an xlsx sheet that hold only numbers and shared text, as Excel writes them, taken apart in bulk."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import polars as pl

from guiju.inputs.formats.sparse import STRIDE, column_index

_RUN_BYTES = 500_000
_END = b"</row>"
_CELL = r'<c r="[A-Z]{1,3}[1-9][0-9]{0,6}"(?: s="[0-9]+")?(?: t="[ns]")?(?:/>|>(?:<v>[-+.0-9Ee]+</v>)?</c>)'
_ROWS = rf'\A(?:<row r="[0-9]+"(?: [A-Za-z0-9:]+="[-.:0-9a-z ]*")*(?:/>|>(?:{_CELL})*</row>))+\z'


def sieve(take: Callable[[bytes], bool], pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Offers `take` runs of whole rows, and passes on all that it leaves."""
    held, after_row, usable = b"", False, True
    for piece in pieces:
        held += piece
        # In a comment, and the like, what looks like a row is none.
        recent = held[-len(piece) - 1 :]
        usable = usable and b"<!" not in recent and recent.count(b"<?") <= recent.startswith(b"<?xml ")
        if not after_row and _END in held:
            head, _, held = held.partition(_END)
            after_row = True
            yield head + _END
        if not (usable and after_row) or len(held) >= _RUN_BYTES:
            rows, end, rest = held.rpartition(_END)
            if not (usable and end):
                rows, end, rest, after_row = held, b"", b"", False
            if not (end and take(rows + end)):
                yield rows + end
            held = rest
    rows, end, rest = held.rpartition(_END)
    yield rest if usable and after_row and end and take(rows + end) else held


def cells_of(xml: bytes) -> pl.DataFrame | None:
    """The key, style, kind and value of each cell that has a value. None unless every row is plain."""
    if not xml.isascii() or not (text := pl.Series([xml.decode()])).str.contains(_ROWS).item():
        return None
    # Each is now like: B2" s="1" t="s"><v>5</v></c>
    pieces = text.str.split('<c r="').explode().slice(1).to_frame("piece")
    halves = pl.col("piece").str.split_exact("><v>", 1).struct.rename_fields(["head", "value"])
    heads = pl.col("head").str.split_exact('"', 4).struct.rename_fields(["address", "a", "first", "b", "second"])
    cells = pieces.select(halves.struct.unnest()).drop_nulls("value").select(heads.struct.unnest(), "value")
    styled = pl.col("a") == " s="
    cells = cells.select(
        letters=pl.col("address").str.strip_chars_end("0123456789"),
        row=pl.col("address").str.strip_chars_start("ABCDEFGHIJKLMNOPQRSTUVWXYZ").cast(pl.Int64) - 1,
        style=pl.when(styled).then("first"),
        kind=pl.when(styled).then("second").otherwise("first"),
        value=pl.col("value").str.split_exact("<", 0).struct[0],
    )
    columns = {letters: column_index(letters) for letters in cells["letters"].unique()}
    key = pl.col("row") * STRIDE + pl.col("letters").replace_strict(columns, return_dtype=pl.Int64)
    return cells.select("style", "kind", "value", key=key)
