"""The rows to be checked: those of one sheet, or of a sheet of members crossed with a sheet of loads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from guiju.engine.cases.links import Forces
from guiju.engine.cases.rows import COMBINATION, ID, MEMBER
from guiju.inputs.formats.sheet import BLOCK_ROWS, ROW, Block
from guiju.inputs.spreadsheets.binding import LOADS, MEMBERS, Binding, Field
from guiju.inputs.spreadsheets.body import Body, trimmed
from guiju.inputs.spreadsheets.cells import NOT_GIVEN
from guiju.inputs.spreadsheets.forces import joined
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.headings import splits
from guiju.inputs.spreadsheets.keys import RULE, Keys
from guiju.inputs.spreadsheets.ledger import COLON, ROW_MARKS, Flaw
from guiju.inputs.spreadsheets.turned import Turned
from guiju.units.messages import Text
from guiju.units.unit import quoted

MAX_HELD_ROWS = 2_000_000

# Besides the cells and the names of its rows, a listing's block has this column.
FLAW = "flaw"  # null, or a place in `Listing.flaws`: why the row as a whole cannot be checked


@dataclass(frozen=True, eq=False)
class Listing:
    bodies: Mapping[str, Body]  # by side
    keys: Mapping[str, Keys]
    links: Sequence[tuple[str, str]]  # the columns of the members and of the loads that must agree
    storeys: Mapping[str, Sequence[str]]  # by side: the columns that go before a member's name
    fields: Sequence[Field]  # as the first rule understands them
    bindings: Mapping[str, Binding]  # by rule id
    doubts: Sequence[Flaw]  # from the accounts of its sheets
    usual: str  # the rule for rows that name none
    tolerance: float
    notes: tuple[Text, ...]
    forces: Forces | None

    @property
    def headers(self) -> dict[str, Header]:
        return {side: body.header for side, body in self.bodies.items()}

    @property
    def title(self) -> Text:
        titles = [header.sheet.title for header in self.headers.values()]
        return titles[0] if len(titles) == 1 else titles[0] + Text(" × ") + titles[1]

    @property
    def tolerances(self) -> Field | None:
        return next((field for field in reversed(self.fields) if field.meaning.role == "tolerance"), None)

    @property
    def has_members(self) -> bool:
        return MEMBER in self.naming

    @property
    def has_combinations(self) -> bool:
        return COMBINATION in self.naming

    @property
    def is_crossed(self) -> bool:
        """Whether every member takes every load."""
        return LOADS in self.bodies and not self.links

    @cached_property
    def naming(self) -> dict[str, list[str]]:
        """The columns that give a row's id, member and combination. With none, a member or a load has its number."""
        members, loads = self.keys[MEMBERS], self.keys.get(LOADS)
        if loads:
            linked = {key for pair in self.links for key in pair}
            named = loads.combination or [field for field in loads.names if field.source not in linked]
            found = {
                MEMBER: members.owner or [f for f in self.fields if f.side == MEMBERS and f.source in linked],
                COMBINATION: named,
            }
            return {role: [field.source for field in fields] for role, fields in found.items()}
        # A column such as Mark or 柱号 groups combinations, but a row without an id is known by its number.
        has_id = members.id and (members.id.meaning.role == ID or isinstance(members.id.header.sheet, Turned))
        found = {ID: [members.id] if members.id and has_id else [], COMBINATION: members.combination}
        found[MEMBER] = members.owner if members.combination else members.member
        return {role: [field.source for field in fields] for role, fields in found.items() if fields}

    def place(self, side: str, column: int | None = None) -> Text:
        return self.headers[side].sheet.place(ROW_MARKS[side], column) + COLON

    @cached_property
    def flaws(self) -> list[Flaw]:
        flaws = list(self.doubts)
        if self.links:
            members, loads = (header.sheet.title for header in self.headers.values())
            keys = [field for field in self.fields if field.source in dict(self.links).values()]
            by = [field.title for field in keys]
            unknown = Text(
                f"its member is not in {members.en} (matched by {' and '.join(by)}); add it there, or choose the rows "
                'to be checked with "only"',
                f'{members.say("zh")} 中没有该构件（按 {"、".join(by)} 对应）；请补入，或用 "only" 选定要验算的行',
            )
            unloaded = Text(f"the member has no load in {loads.en}", f"{loads.say('zh')} 中没有该构件的荷载")
            blank = Text("the cell is blank; name the load's member", "单元格为空；请填写该荷载所属的构件")
            lost = pl.col(ROW).is_null()
            flaws += [(lost & trimmed(f.source).is_null(), self.place(LOADS, f.heading.index) + blank) for f in keys]
            flaws.append((lost, self.place(LOADS, keys[-1].heading.index) + unknown))
            flaws.append((pl.col(LOADS + ROW).is_null(), self.place(MEMBERS) + unloaded))
        if RULE in self.keys[MEMBERS].others:
            unnamed = Text("the row names no rule", "该行未指定规则")
            flaws.append((~pl.col(RULE).is_in(list(self.bindings)).fill_null(False), self.place(MEMBERS) + unnamed))
        return flaws

    def blocks(self, before: int) -> Iterator[Block]:
        """`before` is the number of rows in earlier listings: a row with no name is known by its number."""
        count, last = before, None
        source = self._joined() if self.links else self._crossed() if LOADS in self.bodies else self._rows(MEMBERS)
        for block in source:
            if block.frame.height:
                frame = self._named(block.frame, count, last)
                yield replace(block, frame=frame)
                count += frame.height
                if MEMBER in frame.columns and frame[MEMBER].count():
                    last = frame[MEMBER].drop_nulls()[-1]

    @cached_property
    def _names(self) -> dict[str, pl.Expr]:
        theirs, ours = dict(self.links), {load: member for member, load in self.links}
        storeys = dict.fromkeys(ours.get(key, key) for side in self.storeys.values() for key in side)

        def either(key: str) -> pl.Expr:
            return pl.coalesce(trimmed(key), trimmed(theirs[key])) if key in theirs else trimmed(key)

        def named(keys: Sequence[str]) -> pl.Expr:
            own, *more = map(either, keys)
            before = [either(key) for key in storeys if key not in keys]
            if not (more or before):
                return own
            whole = pl.concat_str(*before, own, *more, separator="/", ignore_nulls=True)
            return pl.when(pl.coalesce(own, *more).is_not_null()).then(whole)

        names = {role: named(keys) for role, keys in self.naming.items() if keys and role != COMBINATION}
        if keys := self.naming.get(COMBINATION):
            names[COMBINATION] = joined(keys, " ") if len(keys) > 1 else trimmed(keys[0])
        if LOADS in self.bodies:
            names.setdefault(MEMBER, pl.col("number").cast(pl.String))
            names.setdefault(COMBINATION, pl.col(LOADS + "number").cast(pl.String))
        for role, field in ((role, field) for keys_ in self.keys.values() for role, field in keys_.others.items()):
            given = pl.when(~trimmed(field.source).is_in(NOT_GIVEN)).then(trimmed(field.source))
            if role != RULE or field.side == MEMBERS:
                names[role] = given.fill_null(self.usual) if role == RULE and self.usual else given
        return names

    def _named(self, frame: pl.DataFrame, before: int, last: str | None) -> pl.DataFrame:
        """`last` is the member that was named last before these rows."""
        names = self._names
        frame = frame.with_columns(**names)
        if {MEMBER, COMBINATION} <= names.keys() and frame[MEMBER].has_nulls() and not self.is_crossed:
            # Merged cells saved as CSV name a member once. It must not pass on its first combination alone.
            above = pl.coalesce(pl.col(MEMBER).forward_fill(), pl.lit(last, pl.String))
            frame = frame.with_columns(pl.coalesce(MEMBER, pl.when(pl.col(COMBINATION).is_not_null()).then(above)))
        if ID not in names or frame[ID].has_nulls():
            parts = [pl.col(role) for role in (MEMBER, COMBINATION) if role in names]
            parts += (_place(field) for keys in self.keys.values() for field in keys.place)
            whole = [pl.concat_str(parts, separator="/", ignore_nulls=True).replace("", None)] if parts else []
            number = pl.int_range(before + 1, before + 1 + pl.len()).cast(pl.String)
            frame = frame.with_columns(pl.coalesce(*[ID] * (ID in names), *whole, number).alias(ID))
        flaws = (pl.when(test).then(pl.lit(place, pl.Int16)) for place, (test, _) in enumerate(self.flaws))
        return frame.with_columns(pl.coalesce(*flaws).alias(FLAW))

    def _rows(self, side: str) -> Iterator[Block]:
        count = 0
        for block in self.bodies[side].blocks():
            frame = block.frame.with_row_index(side + "number", count + 1) if LOADS in self.bodies else block.frame
            count += frame.height
            yield Block(frame, block.done)

    def _held(self, side: str) -> pl.DataFrame:
        frames = []
        for block in self._rows(side):
            frames.append(block.frame)
            if sum(map(len, frames)) > MAX_HELD_ROWS:
                raise self.headers[side].sheet.error(
                    Text(
                        f"a table that is crossed with another may have {MAX_HELD_ROWS:,} rows at most",
                        f"参与组合的表格不得超过 {MAX_HELD_ROWS:,} 行",
                    )
                )
        return pl.concat(frames, rechunk=True)

    def _crossed(self) -> Iterator[Block]:
        loads, done = self._held(LOADS), 0.0
        step = max(BLOCK_ROWS // loads.height, 1)
        for block in self._rows(MEMBERS):
            for start in range(0, block.frame.height, step):
                share = done + (block.done - done) * min((start + step) / block.frame.height, 1)
                for some in loads.iter_slices(BLOCK_ROWS):
                    members = block.frame.slice(start, step)
                    yield Block(members.join(some, how="cross", maintain_order="left_right"), share)
            done = block.done

    def _joined(self) -> Iterator[Block]:
        """In the order of the loads; then the members that had none."""
        ours, theirs = map(_link, zip(*self.links, strict=True))
        members = self._held(MEMBERS).with_columns(ours)
        repeated = members.filter(pl.col("link").is_not_null() & ~pl.col("link").is_first_distinct())
        if repeated.height:
            name = quoted(repeated["link"][0])
            problem = Text(
                f"member {name} is listed twice, so its loads fit either", f"构件 {name} 重复，无法确定荷载属于哪一行"
            )
            raise self.headers[MEMBERS].sheet.error(problem, repeated[ROW][0])
        unloaded, frame = members, members
        for block in self._rows(LOADS):
            loads = block.frame.with_columns(theirs)
            frame = loads.join(members, on="link", how="left", maintain_order="left")
            unloaded = unloaded.join(loads.select("link"), on="link", how="anti", maintain_order="left")
            yield Block(frame, block.done)
        for some in unloaded.iter_slices(BLOCK_ROWS):
            yield Block(pl.concat([frame.clear(), some], how="diagonal"), 1.0)


def _link(keys: Sequence[str]) -> pl.Expr:
    """One program writes element 12 as 12.0, and a Chinese keyboard as １２."""
    parts = [trimmed(key).str.normalize("NFKC").str.replace(r"^([0-9]+)\.0+$", "${1}") for key in keys]
    whole = pl.concat_str((part.fill_null("") for part in parts), separator="\t")
    return pl.when(pl.coalesce(parts).is_not_null()).then(whole).alias("link")


def _place(field: Field) -> pl.Expr:
    unit = next((split.unit for split in splits(field.heading.typed) if split.bracketed and split.unit), None)
    place = pl.when(~trimmed(field.source).is_in(NOT_GIVEN)).then(trimmed(field.source))
    return place + f" {unit.text}" if unit else place
