"""A sheet's cases as blocks: without the rows that are none, and with what ditto marks and sub-headings stand for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from guiju.inputs.formats.sheet import BLOCK_ROWS, ROW, SPILL, Block
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.binding import Field
from guiju.inputs.spreadsheets.cells import NOT_GIVEN
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.survey import Survey, is_empty, raw_blocks
from guiju.units.messages import Text

_SIDE = r"([0-9０-９][0-9０-９.,]*)\s*([A-Za-z㎜㎝毫厘米]*?)"
_SIZE = rf"^\s*{_SIDE}\s*[×xX*＊ｘＸ✕]\s*{_SIDE}\s*$"


@dataclass(frozen=True, eq=False)
class Body:
    header: Header
    side: str
    survey: Survey
    shifted: pl.Expr  # where a comma may have pushed the cells along
    sizes: Sequence[Field] = ()  # the halves of headings such as b×h
    merged: Sequence[str] = ()  # the columns in which a blank stands for the cell above
    implied: Sequence[pl.Expr] = ()  # columns whose blanks stand for something
    wanted: pl.Expr | None = None
    added: pl.DataFrame | None = None  # rows that follow the sheet's own

    def blocks(self) -> Iterator[Block]:
        side, survey, count = self.side, self.survey, 0
        above: dict[str, str | None] = dict.fromkeys([*survey.dittos, *self.merged])
        for block in raw_blocks(self.header, ""):
            frame = block.frame.with_columns(pl.col(SPILL) | self.shifted)
            frame = frame.select(pl.all().name.prefix(side)) if side else frame
            if survey.has_gaps:
                frame = frame.filter(~is_empty(self.header, side))
            if survey.passed:
                frame = frame.filter(~pl.col(side + ROW).is_in(survey.passed))
            if above and frame.height:
                frame = frame.with_columns(self._filled(key, last) for key, last in above.items())
                above = frame.select(list(above)).row(-1, named=True)
            frame = frame.with_columns(*map(_half, self.sizes), *map(self._section, survey.sections), *self.implied)
            frame = frame if self.wanted is None else frame.filter(self.wanted)
            count += frame.height
            yield Block(frame, block.done)
        if not count:
            raise self.header.sheet.error(Text("there are no rows under the header", "表头之下没有数据行"))
        if self.added is not None:
            yield from (Block(some, 1.0) for some in self.added.iter_slices(BLOCK_ROWS))

    def _filled(self, key: str, last: str | None) -> pl.Expr:
        """A ditto mark under a blank is a blank, and one under nothing stays as it is."""
        cells = pl.col(key).fill_null("")
        repeats = cells.str.strip_chars().is_in([*words.DITTO, *[""] * (key in self.merged)])
        first = pl.col(key) if last is None else pl.lit(last)
        return pl.when(~repeats).then(cells).forward_fill().fill_null(first).replace("", None).alias(key)

    def _section(self, kind: str) -> pl.Expr:
        starts = self.survey.sections[kind]
        place = pl.lit(pl.Series(list(starts))).search_sorted(pl.col(self.side + ROW))
        return pl.lit(pl.Series([None, *starts.values()], dtype=pl.String)).gather(place).alias(self.side + kind)


def _half(field: Field) -> pl.Expr:
    """A unit after the second side is that of both."""
    cells, first = pl.col(field.source), field.heading.half == 0
    number, own, last = (cells.str.extract(_SIZE, group) for group in ((1, 2, 4) if first else (3, 4, 4)))
    unit = pl.when(own != "").then(own).otherwise(last)
    return pl.coalesce((number + " " + unit).str.strip_chars_end(), cells).alias(field.key)


def is_no_size(field: Field) -> pl.Expr:
    cells = pl.col(field.source)
    return ~cells.str.contains(_SIZE) & ~cells.str.strip_chars().is_in(["", *NOT_GIVEN])


def trimmed(key: str) -> pl.Expr:
    text = pl.col(key).str.strip_chars()
    return pl.when(text != "").then(text)
