"""A table as the engine takes it from any reader: blocks of rows, whose cells are read and know their places."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.cases.links import Forces, links_in
from guiju.engine.cases.project import CLAIMED, WHOLE_ROW, Case, Origin
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation import causes
from guiju.engine.evaluation.batch import Column
from guiju.units.messages import Lang, Text

# The columns of `Rows.names`. Only the first two are always there.
PLACE = "\tindex"  # among all the job's rows, from 0. No heading can hold a tab
ID, MEMBER, COMBINATION = "id", "member", "combination"
AT, ALONG = "at", "along"  # with `forces`: the row's own places, in place of the table's
CARRIED = "\tcarried "  # before the title of each column that goes into the results as typed
# In a text, each of these stands for the number in the column that it names: one for each sheet that gives the row.
ROW_MARKS = ("\ufdd0", "\ufdd1")  # Unicode keeps them for such use, so no file has them

_LINK = r"^[=＝]\s*-?\s*(?:abs\()?[^()]+\.[A-Za-z_][\w.]*\)?$"
BAD_TOLERANCE = Text(
    "the row's tolerance must be a percentage from 0 % to below 100 %, or -",
    "该行的容许偏差须为 0 % 至 100 % 之间的百分数，或 -",
)


@dataclass(frozen=True, eq=False)
class Reading:
    """What a table gives to one of its rules."""

    rule: Rule
    inputs: Mapping[str, Text]  # those that have columns, each with the place that starts a message about its cell
    claims: Mapping[str, Text]  # the same; in an audit only, and in the order of the calculation
    constants: Mapping[str, object]
    doubted: Mapping[str, Text]  # inputs for which no default may stand in, and why

    def cell_fault(self, name: str, problem: Text) -> Text:
        return self.inputs[name] + causes.message("invalid_input", name, problem).text

    def claim_fault(self, name: str, problem: Text) -> Text:
        return self.claims[name] + Text(f"claimed {name}: ", f"原算值 {name}：") + problem


@dataclass(frozen=True, eq=False)
class Cells:
    """One column of some rows."""

    typed: Callable[[], pl.Series]  # as a case file would give them, and a bad cell as it stands; null if not given
    column: Column  # empty for a claim that is no number
    half_digits: NDArray[np.float64] | None = None  # of a claim: half a unit of each number's last digit


@dataclass(frozen=True, eq=False)
class Rows:
    """Those rows of a block that have one rule, and are all read or all withheld for one cause."""

    reading: Reading
    names: pl.DataFrame
    place: Text
    inputs: Mapping[str, Cells]
    claims: Mapping[str, Cells]
    tolerance: NDArray[np.float64] | float  # NaN where its cell is bad
    withheld: Text | None = None  # the place and the cause

    def __len__(self) -> int:
        return self.names.height

    def located(self, texts: Sequence[str], places: NDArray[Any]) -> pl.Series:
        """For each row, the text at its place among these, with its own numbers written in; null for an empty one."""
        known = pl.Series([text or None for text in texts], dtype=pl.String)
        if not known.count():
            return known.clear(len(self))
        said = known.gather(np.ascontiguousarray(places))
        for mark in (mark for mark in ROW_MARKS if any(mark in text for text in texts)):
            numbered = pl.col("said").str.split(mark).list.join(pl.col(mark).cast(pl.String).fill_null(""))
            said = pl.DataFrame([said.alias("said"), self.names[mark]]).select(numbered).to_series()
        return said

    def everywhere(self, text: Text, lang: Lang) -> pl.Series:
        return self.located([text.say(lang)], np.zeros(len(self), np.int8))

    def unread(self, lang: Lang) -> dict[str, pl.Series]:
        """As `Case.unread`, for every row."""
        if self.withheld:
            return {WHOLE_ROW: self.everywhere(self.withheld, lang)}
        found = {}
        for name, cells in self.inputs.items():
            if cells.column.invalid is not None and cells.column.invalid.any():
                texts = (self.reading.cell_fault(name, problem) for problem in cells.column.problems)
                found[name] = self.located(["", *(text.say(lang) for text in texts)], cells.column.invalid)
        for name, cells in self.claims.items():
            if cells.column.invalid is not None:
                faults = self.claim_faults(cells)
                texts = (self.reading.claim_fault(name, problem) for problem in (*cells.column.problems, BAD_TOLERANCE))
                if faults.any():
                    found[CLAIMED + name] = self.located(["", *(text.say(lang) for text in texts)], faults)
        return found | {name: self.everywhere(why, lang) for name, why in self.reading.doubted.items()}

    def claim_faults(self, cells: Cells) -> NDArray[Any]:
        """0, or one more than a place among the column's problems followed by BAD_TOLERANCE."""
        column = cells.column
        assert column.invalid is not None
        faults = np.where((column.invalid == 0) & np.isnan(self.tolerance), len(column.problems) + 1, column.invalid)
        return faults if column.absent is None else np.where(column.absent, 0, faults)

    def links(self) -> dict[str, pl.Series]:
        """For each input that has bad cells, whether each is a link."""
        bad = {name: c for name, c in self.inputs.items() if c.column.invalid is not None and c.column.invalid.any()}
        return {name: cells.typed().str.contains(_LINK).fill_null(False) for name, cells in bad.items()}


def among(places: Collection[int], ids: Collection[str]) -> pl.Expr:
    return pl.col(PLACE).is_in(list(places)) | pl.col(ID).is_in(list(ids))


@dataclass(frozen=True, eq=False)
class RowBlock:
    groups: Sequence[Rows]
    done: float  # the share of the table that has been read, with these

    def __len__(self) -> int:
        return sum(map(len, self.groups))


@dataclass(frozen=True, eq=False)
class Table:
    title: Text
    readings: Mapping[str, Reading]  # by rule id
    names: Collection[str]  # which of MEMBER and COMBINATION its rows have
    carried: Sequence[str]  # by their titles
    # From the number of rows before the table; with a test on `Rows.names`, only the rows that meet it.
    blocks: Callable[[int, pl.Expr | None], Iterator[tuple[RowBlock, int]]] = field(repr=False)  # and the rows read
    notes: tuple[Text, ...] = ()
    forces: Forces | None = None

    def cases(self, block: RowBlock, lang: Lang, *, linked: bool) -> dict[int, Case]:
        """By PLACE, in order. With `linked`, a cell such as =wheel.q is a link."""
        return dict(sorted(each for rows in block.groups for each in self._cases(rows, lang, linked)))

    def _cases(self, rows: Rows, lang: Lang, linked: bool) -> Iterator[tuple[int, Case]]:
        constants = rows.reading.constants
        inputs, claims = (
            {name: cells.typed().to_list() for name, cells in each.items()} for each in (rows.inputs, rows.claims)
        )
        links = {name: each.to_list() for name, each in rows.links().items()} if linked else {}
        chinese = rows.unread("zh")
        unread = {name: list(zip(each, chinese[name], strict=True)) for name, each in rows.unread("en").items()}
        tolerances = np.nan_to_num(np.broadcast_to(rows.tolerance, len(rows))).tolist()
        shared_links = bool(links_in(constants))
        for at, row in enumerate(rows.names.iter_rows(named=True)):
            own_links = {name for name, each in links.items() if each[at]}
            case = Case(
                id=row[ID],
                rule=rows.reading.rule.id,
                inputs={**constants, **{name: each[at] for name, each in inputs.items() if each[at] is not None}},
                claimed={name: each[at] for name, each in claims.items() if each[at] is not None},
                tolerance=tolerances[at],
                member=row.get(MEMBER) or "",
                place=_numbered(rows.place, row).say(lang),
                has_links=not rows.withheld and (shared_links or bool(own_links)),
                forces=None if rows.withheld else _own_places(self.forces, row),
                unread={
                    name: Text(*each[at]) for name, each in unread.items() if each[at][0] and name not in own_links
                },
                origin=Origin(
                    self.title,
                    {name: _numbered(place, row) for name, place in rows.reading.inputs.items()},
                    row.get(COMBINATION) or "",
                    {title: row[CARRIED + title] for title in self.carried},
                ),
            )
            yield row[PLACE], case


def _own_places(forces: Forces | None, row: Mapping[str, Any]) -> Forces | None:
    own = {key: row[key].replace("；", ";").split(";") for key in (AT, ALONG) if row.get(key)}
    if not (forces and own):
        return forces
    return replace(forces, data={key: value for key, value in forces.data.items() if key not in (AT, ALONG)} | own)


def _numbered(text: Text, row: Mapping[str, Any]) -> Text:
    en, zh = text.en, text.say("zh")
    for mark in (mark for mark in ROW_MARKS if mark in row):
        en, zh = (each.replace(mark, str(row[mark] or "")) for each in (en, zh))
    return Text(en, zh)
