"""What is kept of an inventory's results as they stream past: counts, the worst rows, and each member's worst."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import polars as pl

from guiju.engine.evaluation.claims import Agreement
from guiju.engine.evaluation.results import Verdict, worst
from guiju.engine.jobs.auditing import AGREEMENTS
from guiju.engine.jobs.blocks import PLACE, SEVERITY, check_rows
from guiju.engine.jobs.inventory import Inventory
from guiju.engine.jobs.run import exit_status
from guiju.engine.language.statements import BASES, BasisKind, weakest
from guiju.inputs.spreadsheets.listing import MEMBER, RULE

KEPT_ROWS = 200
ROWS, FAILED, UNDETERMINED = "rows", "failed", "undetermined"  # of a member
Progress = Callable[[int, float], None]  # from the rows done so far, and their share of all


@dataclass(frozen=True, eq=False)
class Summary:
    """Its frames have the leading columns of the results, with SEVERITY and PLACE."""

    rows: int
    verdicts: Mapping[Verdict, int]
    agreements: Mapping[Agreement, int]  # empty unless it is an audit
    bases: Mapping[BasisKind, int]
    worst: pl.DataFrame = field(repr=False)  # the worst first
    open: pl.DataFrame = field(repr=False)  # the first rows that are undetermined
    disputed: pl.DataFrame = field(repr=False)  # in an audit, the first rows that differ, then that are unsettled
    members: pl.DataFrame | None = field(repr=False)  # each member's governing row, with its counts

    @property
    def verdict(self) -> Verdict:
        return worst(self.verdicts)

    @property
    def agreement(self) -> Agreement:
        return max(self.agreements, key=AGREEMENTS.index, default="undetermined")

    @property
    def basis(self) -> BasisKind:
        return weakest(*self.bases) if self.bases else BASES[0]

    @property
    def exit_status(self) -> int:
        return exit_status(self.agreement if self.agreements else self.verdict)


def results(inventory: Inventory, *, steps: bool, progress: Progress | None = None) -> Iterator[pl.DataFrame]:
    """Every row's results, a block at a time, in input order."""
    count = 0
    for rows in inventory.rows():
        yield check_rows(inventory, rows, steps=steps)
        count += rows.frame.height
        if progress:
            progress(count, rows.done)


def summarise(inventory: Inventory, blocks: Iterable[pl.DataFrame]) -> Summary:
    counts: dict[str, Counter[str]] = {name: Counter() for name in ("verdict", "agreement", "basis")}
    empty = pl.DataFrame(schema={**inventory.leading, SEVERITY: pl.Float64, PLACE: pl.Int64})
    top = unsettled = disputed = empty
    keys = [name for name in ("table", RULE, MEMBER) if name in inventory.leading]
    members: list[pl.DataFrame] = []
    for block in blocks:
        block = block.select(empty.columns)
        for name in (name for name in counts if name in block.columns):
            counts[name].update(dict(block[name].drop_nulls().value_counts().iter_rows()))
        worse = block if top.height < KEPT_ROWS else block.filter(pl.col(SEVERITY) > top[SEVERITY][-1])
        if worse.height:
            top = _copy(pl.concat([top, worse]).sort(SEVERITY, descending=True, maintain_order=True))
        if unsettled.height < min(KEPT_ROWS, counts["verdict"]["undetermined"]):
            unsettled = _copy(pl.concat([unsettled, block.filter(verdict="undetermined")]))
        if inventory.audit:
            found = pl.concat([disputed, block.filter(pl.col("agreement") != "agrees")])
            disputed = _copy(found.sort(pl.col("agreement") != "differs", maintain_order=True))
        if MEMBER in keys:
            members.append(_governing(_counted(block), keys))
            # Merging only when the list has doubled keeps the work linear.
            if sum(map(len, members)) > 2 * len(members[0]) + 100_000:
                members = [_governing(pl.concat(members), keys)]
    verdicts, agreements, bases = (dict(each) for each in counts.values())
    governing = _governing(pl.concat(members), keys) if members else None
    return Summary(sum(verdicts.values()), verdicts, agreements, bases, top, unsettled, disputed, governing)  # type: ignore[arg-type]


def _copy(frame: pl.DataFrame) -> pl.DataFrame:
    """Of its first rows. A slice would keep the text of a whole block in memory."""
    return pl.DataFrame(frame.head(KEPT_ROWS).to_dict(as_series=False), schema=frame.schema)


def _counted(block: pl.DataFrame) -> pl.DataFrame:
    verdict = pl.col("verdict")
    ones = {ROWS: pl.lit(1), FAILED: verdict == "fail", UNDETERMINED: verdict == "undetermined"}
    # A row that names no member is one of its own: pooled, a failure would hide the others.
    member = pl.coalesce(MEMBER, "id")
    return block.with_columns(member, **{name: each.cast(pl.Int64) for name, each in ones.items()})


def _governing(frame: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    """The first of a member's worst rows."""
    at = pl.col("at").get(pl.col(SEVERITY).arg_max())
    totals = pl.col(ROWS, FAILED, UNDETERMINED).sum()
    groups = frame.with_row_index("at").group_by(keys, maintain_order=True).agg(at, totals)
    return frame[groups["at"]].with_columns(groups.select(ROWS, FAILED, UNDETERMINED))


def member_table(summary: Summary) -> pl.DataFrame | None:
    """As it is shown: a member, its governing combination and that row's results and number, counted from 1."""
    if summary.members is None:
        return None
    first = (MEMBER, "combination", "verdict", "utilisation", "governing", "basis", ROWS, FAILED, UNDETERMINED, "id")
    members = summary.members.with_columns(number=pl.col(PLACE) + 1).drop(SEVERITY, PLACE)
    return members.select(*(name for name in first if name in members.columns), pl.exclude(first))
