"""The rows to be checked: those of one sheet, or of a sheet of members crossed with a sheet of loads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from guiju.engine.cases import rows
from guiju.engine.cases.links import Forces
from guiju.engine.cases.project import TableCases
from guiju.engine.cases.rows import COMBINATION, ID, MEMBER
from guiju.engine.rulebook import Rulebook
from guiju.inputs.formats.sheet import BLOCK_ROWS, ROW, SPILL, Block, cell
from guiju.inputs.spreadsheets.binding import LOADS, MEMBERS, Binding, Field, bind, fields_of
from guiju.inputs.spreadsheets.cells import NOT_GIVEN, out_of_step
from guiju.inputs.spreadsheets.header import Layout
from guiju.inputs.spreadsheets.headings import is_set_aside
from guiju.inputs.spreadsheets.opening import Opened, open_table
from guiju.units.messages import Text
from guiju.units.unit import quoted

MAX_HELD_ROWS = 2_000_000

# Besides the cells, a listing's block has these columns.
RULE = "rule"  # with ID, MEMBER and COMBINATION
FLAW = "flaw"  # null, or a place in `Listing.flaws`: why the row as a whole cannot be checked

# In a message, these stand for a row's number in each table until that is known.
ROW_MARKS = dict(zip((MEMBERS, LOADS), rows.ROW_MARKS, strict=True))

_TOTALS = ["Total", "total", "TOTAL", "Sum", "sum", "SUM", "Subtotal", "合计", "总计", "小计", "合 计", "合　计"]
_SPILT = Text(
    "the row has more cells than the header, so they may be out of step; is a comma used for decimals?",
    "该行的单元格多于表头，各列可能已错位；是否用逗号作了小数点？",
)
_CROSSED = Text(
    "the loads name no members, so every member takes every load", "荷载表未指明构件，每个构件均按全部荷载验算"
)
_FILLED = Text(
    "a combination whose member is blank is counted with the member above", "构件名称为空的组合，计入其上方的构件"
)
_TOTAL = Text("this is a row of totals, not a case; delete it", "这是合计行，不是算例，请删除")


@dataclass(frozen=True, eq=False)
class Listing:
    layouts: Mapping[str, Layout]  # by side
    fields: Sequence[Field]  # as the first rule understands them
    bindings: Mapping[str, Binding]  # by rule id
    usual: str  # the rule for rows that name none
    tolerance: float
    notes: tuple[Text, ...]
    forces: Forces | None

    @property
    def title(self) -> Text:
        titles = [layout.sheet.title for layout in self.layouts.values()]
        return titles[0] if len(titles) == 1 else titles[0] + Text(" × ") + titles[1]

    def field(self, side: str, *roles: str) -> Field | None:
        """The first column that has one of these roles, the first role before the second."""
        return next((f for role in roles for f in self.fields if (f.side, f.meaning.role) == (side, role)), None)

    @cached_property
    def link(self) -> Field | None:
        """The column of the loads that names their member. Without one, every member takes every load."""
        named = self.field(LOADS, MEMBER)
        return named or (self.field(LOADS, ID) if self.field(LOADS, COMBINATION) and self._ids_shared() else None)

    def _ids_shared(self) -> bool:
        sides = [self.field(MEMBERS, MEMBER, ID), self.field(LOADS, ID)]
        samples = [set(field.layout.sample(field.heading.index)) if field else set() for field in sides]
        return bool(samples[0] & samples[1])

    @cached_property
    def naming(self) -> dict[str, Field]:
        """The columns that give a row's id, member, combination and rule."""
        if LOADS in self.layouts:
            combination = self.field(LOADS, COMBINATION, ID)
            found = {MEMBER: self.field(MEMBERS, MEMBER, ID), COMBINATION: combination}
        else:
            found = {ID: self.field(MEMBERS, ID), COMBINATION: self.field(MEMBERS, COMBINATION)}
            found[MEMBER] = self.field(MEMBERS, MEMBER) or (found[COMBINATION] and found[ID])
        return {role: field for role, field in {**found, RULE: self.field(MEMBERS, RULE)}.items() if field}

    @property
    def tolerances(self) -> Field | None:
        return self.field(LOADS, "tolerance") or self.field(MEMBERS, "tolerance")

    @property
    def has_members(self) -> bool:
        return LOADS in self.layouts or MEMBER in self.naming

    @property
    def has_combinations(self) -> bool:
        return LOADS in self.layouts or COMBINATION in self.naming

    @property
    def is_crossed(self) -> bool:
        """Whether every member takes every load."""
        return LOADS in self.layouts and not self.link

    def place(self, side: str, column: int | None = None) -> Text:
        return self.layouts[side].sheet.place(ROW_MARKS[side], column) + Text(": ", "：")

    @cached_property
    def flaws(self) -> list[tuple[pl.Expr, Text]]:
        flaws = [(pl.col(side + SPILL), self.place(side) + _SPILT) for side in self.layouts]
        for side in self.layouts:
            labels = [f for f in self.fields if f.side == side and f.meaning.role in (ID, MEMBER)]
            labels = labels or [f for f in self.fields if f.side == side][:1]
            flaws += [(pl.col(field.key).is_in(_TOTALS), self.place(side) + _TOTAL) for field in labels]
        if self.link:
            members, loads = (layout.sheet.title for layout in self.layouts.values())
            unknown = Text(f"its member is not in {members.en}", f"{members.say('zh')} 中没有该构件")
            unloaded = Text(f"the member has no load in {loads.en}", f"{loads.say('zh')} 中没有该构件的荷载")
            blank = Text("the cell is blank; name the load's member", "单元格为空；请填写该荷载所属的构件")
            nameless = pl.col(ROW).is_null() & pl.col("link").is_null()
            flaws.append((nameless, self.place(LOADS, self.link.heading.index) + blank))
            flaws.append((pl.col(ROW).is_null(), self.place(LOADS, self.link.heading.index) + unknown))
            flaws.append((pl.col(LOADS + ROW).is_null(), self.place(MEMBERS) + unloaded))
        if RULE in self.naming:
            unnamed = Text("the row names no rule", "该行未指定规则")
            flaws.append((~pl.col(RULE).is_in(list(self.bindings)).fill_null(False), self.place(MEMBERS) + unnamed))
        return flaws

    def blocks(self, before: int) -> Iterator[Block]:
        """`before` is the number of rows in earlier listings: a row with no name is known by its number."""
        count, last = before, None
        source = self._joined() if self.link else self._crossed() if LOADS in self.layouts else self._rows(MEMBERS)
        for block in source:
            if block.frame.height:
                frame = self._named(block.frame, count, last)
                yield replace(block, frame=frame)
                count += frame.height
                if MEMBER in frame.columns and frame[MEMBER].count():
                    last = frame[MEMBER].drop_nulls()[-1]

    def _named(self, frame: pl.DataFrame, before: int, last: str | None) -> pl.DataFrame:
        """`last` is the member that was named last before these rows."""
        names = {role: _trimmed(field.key) for role, field in self.naming.items()}
        if LOADS in self.layouts:
            names.setdefault(MEMBER, pl.col("number").cast(pl.String))
            names.setdefault(COMBINATION, pl.col(LOADS + "number").cast(pl.String))
            names[MEMBER] = pl.coalesce(names[MEMBER], _trimmed(self.link.key)) if self.link else names[MEMBER]
        if RULE in names:
            names[RULE] = pl.when(~names[RULE].is_in(NOT_GIVEN)).then(names[RULE])
            names[RULE] = names[RULE].fill_null(self.usual) if self.usual else names[RULE]
        frame = frame.with_columns(**names)
        if {MEMBER, COMBINATION} <= names.keys() and frame[MEMBER].has_nulls() and not self.is_crossed:
            # Merged cells saved as CSV name a member once. It must not pass on its first combination alone.
            above = pl.coalesce(pl.col(MEMBER).forward_fill(), pl.lit(last, pl.String))
            frame = frame.with_columns(pl.coalesce(MEMBER, pl.when(pl.col(COMBINATION).is_not_null()).then(above)))
        if ID not in names or frame[ID].has_nulls():
            parts = [role for role in (MEMBER, COMBINATION) if role in names]
            joined = [pl.concat_str(parts, separator="/", ignore_nulls=True).replace("", None)] if parts else []
            number = pl.int_range(before + 1, before + 1 + pl.len()).cast(pl.String)
            frame = frame.with_columns(pl.coalesce(*[ID] * (ID in names), *joined, number).alias(ID))
        flaws = (pl.when(test).then(pl.lit(place, pl.Int8)) for place, (test, _) in enumerate(self.flaws))
        return frame.with_columns(pl.coalesce(*flaws).alias(FLAW))

    def _rows(self, side: str) -> Iterator[Block]:
        """Without empty rows, among which are a template's unfilled ones."""
        layout, count = self.layouts[side], 0
        keys = [cell(index) for index in range(layout.width)]
        telling = next((cell(f.heading.index) for f in self.fields if f.side == side), keys[0])
        read = [(b.rule, f) for b in self.bindings.values() for f in b.inputs.values() if f.side == side]
        numbers = [f.heading.index for rule, f in read if rule.inputs[f.meaning.name].type.numeric]
        known = [f.heading.index for f in self.fields if f.side == side and f.meaning.role == "claim"]
        known += [f.heading.index for _, f in read]
        shifted = out_of_step(layout.sheet, layout.first, numbers, known, layout.width)
        for block in layout.sheet.blocks(layout.first, layout.width):
            frame = block.frame.with_columns(pl.col(SPILL) | shifted)
            if frame.select(_empty(telling).any()).item():
                frame = frame.filter(~pl.all_horizontal(*map(_empty, keys)) | pl.col(SPILL))
            if LOADS in self.layouts:
                frame = frame.with_row_index("number", count + 1).select(pl.all().name.prefix(side))
            count += frame.height
            yield Block(frame, block.done)
        if not count:
            raise layout.sheet.error(Text("there are no rows under the header", "表头之下没有数据行"))

    def _held(self, side: str) -> pl.DataFrame:
        frames = []
        for block in self._rows(side):
            frames.append(block.frame)
            if sum(map(len, frames)) > MAX_HELD_ROWS:
                raise self.layouts[side].sheet.error(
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
        assert self.link
        members = self._held(MEMBERS).with_columns(_trimmed(self.naming[MEMBER].key).alias("link"))
        repeated = members.filter(pl.col("link").is_not_null() & ~pl.col("link").is_first_distinct())
        if repeated.height:
            name = quoted(repeated["link"][0])
            problem = Text(
                f"member {name} is listed twice, so its loads fit either", f"构件 {name} 重复，无法确定荷载属于哪一行"
            )
            raise self.layouts[MEMBERS].sheet.error(problem, repeated[ROW][0])
        unloaded, frame = members, members
        for block in self._rows(LOADS):
            loads = block.frame.with_columns(_trimmed(self.link.key).alias("link"))
            frame = loads.join(members, on="link", how="left", maintain_order="left")
            unloaded = unloaded.join(loads.select("link"), on="link", how="anti", maintain_order="left")
            yield Block(frame, block.done)
        for some in unloaded.iter_slices(BLOCK_ROWS):
            yield Block(pl.concat([frame.clear(), some], how="diagonal"), 1.0)


def _trimmed(key: str) -> pl.Expr:
    text = pl.col(key).str.strip_chars()
    return pl.when(text != "").then(text)


def _empty(key: str) -> pl.Expr:
    return pl.col(key).str.strip_chars().is_in(["", *NOT_GIVEN]).fill_null(True)


def open_listings(tables: Sequence[TableCases], rulebook: Rulebook, *, audit: bool) -> list[Listing]:
    opened = [(table, each) for table in tables for each in open_table(table.members, rulebook, table.rule)]
    wanted = {name for _, each in opened for rule in each.rules for name in rule.inputs}
    return [_listing(table, each, rulebook, wanted, audit) for table, each in opened]


def _listing(table: TableCases, members: Opened, rulebook: Rulebook, wanted: set[str], audit: bool) -> Listing:
    sides = {MEMBERS: members}
    if table.loads:
        [sides[LOADS]] = open_table(table.loads, rulebook, table.rule, members.rules)
    layouts = {side: each.layout for side, each in sides.items()}
    bindings = {}
    for rule in members.rules:
        # A constant may be meant for another rule. One that no rule knows stays, and is reported.
        constants = {name: value for name, value in table.inputs.items() if name in rule.inputs or name not in wanted}
        others = [other for other in members.rules if other is not rule]
        bindings[rule.id] = bind(rule, layouts, others, constants, table.inherited, audit=audit)
    notes = [note for binding in bindings.values() for note in binding.notes]
    notes += (note for side in sides.values() for note in side.notes)
    fields = fields_of(layouts, members.rules[0])
    listing = Listing(
        layouts, fields, bindings, members.usual, table.tolerance, tuple(dict.fromkeys(notes)), table.forces
    )
    if listing.link and MEMBER not in listing.naming:
        problem = Text(
            "the loads name their members, so this table needs a column headed member or id",
            "荷载表指明了构件，因此本表须有表头为 member 或 id 的一列",
        )
        raise members.layout.sheet.error(problem)
    if listing.is_crossed:
        _refuse_unread_members(listing)
        return replace(listing, notes=(*listing.notes, _CROSSED))
    if not listing.link and {MEMBER, COMBINATION} <= listing.naming.keys():
        member, combination = (listing.naming[role].heading.index for role in (MEMBER, COMBINATION))
        top = members.layout.sheet.top[members.layout.first :]
        if any(len(row) > max(member, combination) and row[combination] and not row[member] for row in top):
            return replace(listing, notes=(*listing.notes, _FILLED))
    return listing


def _refuse_unread_members(listing: Listing) -> None:
    """Crossed with the loads of others, a member whose own are missing could pass."""
    named = listing.naming.get(MEMBER)
    read = {field.key for binding in listing.bindings.values() for field in binding.inputs.values()}
    first = next(field for field in listing.fields if field.side == MEMBERS)
    if (named := named or (None if first.key in read else first)) is None:
        return
    # Bare numbers may as well count the loads.
    names = {name for name in named.layout.sample(named.heading.index) if re.search(r"[^\W\d]", name)}
    for field in (f for f in listing.fields if f.side == LOADS and f.meaning.role in (ID, "carried")):
        if not is_set_aside(field.heading.text) and names & set(field.layout.sample(field.heading.index)):
            raise field.error(
                Text(
                    "it seems to name members; head it member, or put # before its heading if every member is to "
                    "take every load",
                    "该列像是构件名称；请把表头改为“构件”，若每个构件都要验算全部荷载，则在表头前加 #",
                )
            )
