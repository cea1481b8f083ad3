"""The rows to be checked: those of one sheet, or of a sheet of members crossed with a sheet of loads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from guiju.engine.cases.links import Forces
from guiju.engine.cases.project import TableCases
from guiju.engine.cases.rows import COMBINATION, ID, MEMBER
from guiju.engine.rulebook import Rulebook
from guiju.inputs.formats.sheet import BLOCK_ROWS, ROW, Block
from guiju.inputs.spreadsheets.accounting import account
from guiju.inputs.spreadsheets.binding import LOADS, MEMBERS, Binding, Field, bind, fields_of
from guiju.inputs.spreadsheets.body import Body, trimmed
from guiju.inputs.spreadsheets.cells import NOT_GIVEN
from guiju.inputs.spreadsheets.forces import joined
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.headings import splits
from guiju.inputs.spreadsheets.keys import RULE, Keys, keys_of, links_of, names_repeat, storeys_of
from guiju.inputs.spreadsheets.ledger import COLON, ROW_MARKS, Flaw
from guiju.inputs.spreadsheets.opening import Opened, open_table
from guiju.units.messages import Text
from guiju.units.unit import quoted

MAX_HELD_ROWS = 2_000_000

# Besides the cells and the names of its rows, a listing's block has this column.
FLAW = "flaw"  # null, or a place in `Listing.flaws`: why the row as a whole cannot be checked

_CROSSED = Text(
    "the loads name no members, so every member takes every load", "荷载表未指明构件，每个构件均按全部荷载验算"
)
_FILLED = Text(
    "a combination whose member is blank is counted with the member above", "构件名称为空的组合，计入其上方的构件"
)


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
        found = {ID: [members.id] if members.id else [], COMBINATION: members.combination}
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
    parts = list(map(trimmed, keys))
    whole = pl.concat_str((part.fill_null("") for part in parts), separator="\t")
    return pl.when(pl.coalesce(parts).is_not_null()).then(whole).alias("link")


def _place(field: Field) -> pl.Expr:
    unit = next((split.unit for split in splits(field.heading.typed) if split.bracketed and split.unit), None)
    place = pl.when(~trimmed(field.source).is_in(NOT_GIVEN)).then(trimmed(field.source))
    return place + f" {unit.text}" if unit else place


def open_listings(tables: Sequence[TableCases], rulebook: Rulebook, *, audit: bool) -> list[Listing]:
    opened = [(table, each) for table in tables for each in open_table(table.members, rulebook, table.rule)]
    wanted = {name for _, each in opened for rule in each.rules for name in rule.inputs}
    return [_listing(table, each, rulebook, wanted, audit) for table, each in opened]


def _listing(table: TableCases, members: Opened, rulebook: Rulebook, wanted: set[str], audit: bool) -> Listing:
    sides = {MEMBERS: members}
    if table.loads:
        [sides[LOADS]] = open_table(table.loads, rulebook, table.rule, members.rules)
    headers = {side: each.header for side, each in sides.items()}
    fields = fields_of(headers, members.rules[0])
    own = {side: [field for field in fields if field.side == side] for side in sides}
    keys = {side: keys_of(own[side], has_forces=table.forces is not None) for side in sides}
    pairs = links_of(keys, fields) if table.loads else []
    further = [field for field, _ in pairs if field not in (*keys[MEMBERS].owner, *keys[MEMBERS].storeys)]
    if further and keys[MEMBERS].owner:
        keys[MEMBERS] = replace(keys[MEMBERS], storeys=[*further, *keys[MEMBERS].storeys])
    naming = {f.source for each in keys.values() for f in (*each.names, *each.combination, *each.others.values())}
    naming |= {field.source for pair in pairs for field in pair}
    bindings = {}
    for rule in members.rules:
        # A constant may be meant for another rule. One that no rule knows stays, and is reported.
        constants = {name: value for name, value in table.inputs.items() if name in rule.inputs or name not in wanted}
        others = [other for other in members.rules if other is not rule]
        bindings[rule.id] = bind(rule, headers, others, constants, table.inherited, naming, audit=audit)
    if not (table.loads or table.inputs):
        _refuse_bare_export(members.header, list(bindings.values()))
    accounts = {
        side: account(headers[side], side, own[side], keys[side], list(bindings.values()), naming) for side in sides
    }
    bodies = {side: body for side, (body, _) in accounts.items()}
    links = [(member.source, load.source) for member, load in pairs]
    links += _sections_linked(keys, bodies, links)
    repeats = any(names_repeat(keys[side], bodies[side]) for side in sides if links or side == MEMBERS)
    storeys = {side: storeys_of(keys[side], bodies[side]) for side in sides if repeats and (links or side == MEMBERS)}
    notes = [note for _, ledger in accounts.values() for note in ledger.told()]
    notes += (note for binding in bindings.values() for note in binding.notes)
    notes += (note for side in sides.values() for note in side.notes)
    notes += _how_matched(keys, bodies, links)
    doubts = [flaw for _, ledger in accounts.values() for flaw in ledger.flaws]
    listing = Listing(
        bodies,
        keys,
        links,
        storeys,
        fields,
        bindings,
        doubts,
        members.usual,
        table.tolerance,
        tuple(dict.fromkeys(notes)),
        table.forces,
    )
    if listing.is_crossed:
        _refuse_unread_members(listing)
    return listing


def _sections_linked(
    keys: Mapping[str, Keys], bodies: Mapping[str, Body], links: Sequence[tuple[str, str]]
) -> list[tuple[str, str]]:
    """A storey may be a sub-heading in one sheet, or in both."""
    if not links:
        return []
    linked = {key for pair in links for key in pair}
    ours, theirs = ([key for key in storeys_of(keys[side], bodies[side]) if key not in linked] for side in bodies)
    return list(zip(reversed(ours), reversed(theirs), strict=False))


def _how_matched(
    keys: Mapping[str, Keys], bodies: Mapping[str, Body], links: Sequence[tuple[str, str]]
) -> Iterator[Text]:
    if LOADS in bodies and not links:
        yield _CROSSED
    linked = {key for pair in links for key in pair}
    for field in (
        f
        for side in keys.values()
        for f in (*side.storeys, *side.member)
        if links and f.source not in linked and f.sample
    ):
        yield (
            field.header.sheet.title
            + COLON
            + field.shown
            + Text(
                " is not in the other table, so a load goes to its member whatever this holds",
                "在另一张表中没有对应的列，荷载与构件的对应不考虑该列",
            )
        )
    members, header = keys[MEMBERS], bodies[MEMBERS].header
    if LOADS not in bodies and members.owner and members.combination:
        member, combination = members.owner[0].heading.index, members.combination[0].heading.index
        top = header.sheet.top[header.first :]
        if any(len(row) > max(member, combination) and row[combination] and not row[member] for row in top):
            yield _FILLED


def _refuse_bare_export(header: Header, bindings: Sequence[Binding]) -> None:
    """An export holds no sections, so every row would only say that they are missing."""
    binding = bindings[0]
    lacking = [
        name
        for name, step in binding.rule.inputs.items()
        if name not in binding.inputs and step.expr is None and not (step.domain and step.domain.optional)
    ]
    if header.layout and lacking and all(field.heading.part for field in binding.inputs.values()):
        keys = [
            each.stem for each in header.headings if each.part in ("storey", "member") and header.sample(each.index)
        ]
        example = (
            f"\n\ntables:\n  - rule: {binding.rule.id}\n    members: sections.csv\n    loads: {header.sheet.path.name}"
        )
        raise header.sheet.error(
            Text(
                f"this is a table of {header.layout.title.en}, which has no {', '.join(lacking)}; list those in a "
                f"table of sections by {' and '.join(keys)}, and check a case file such as this:{example}",
                f"这是“{header.layout.title.say('zh')}”表，其中没有 {'、'.join(lacking)}；请另建截面表，"
                f"按 {'、'.join(keys)} 列出这些输入，再验算如下的算例文件：{example}",
            )
        )


def _refuse_unread_members(listing: Listing) -> None:
    """Crossed with the loads of others, a member whose own are missing could pass."""
    named = next(iter(listing.keys[MEMBERS].owner), None)
    read = {field.key for binding in listing.bindings.values() for field in binding.inputs.values()}
    first = next(field for field in listing.fields if field.side == MEMBERS)
    if (named := named or (None if first.key in read else first)) is None:
        return
    # Bare numbers may as well count the loads.
    names = {name for name in named.sample if re.search(r"[^\W\d]", name)}
    for field in (f for f in listing.fields if f.side == LOADS and f.meaning.role in (ID, "carried")):
        if not field.is_set_aside and names & set(field.sample):
            raise field.error(
                Text(
                    "it seems to name members; head it member, or put # before its heading if every member is to "
                    "take every load",
                    "该列像是构件名称；请把表头改为“构件”，若每个构件都要验算全部荷载，则在表头前加 #",
                )
            )
