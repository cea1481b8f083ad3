"""Rows of an inventory as ordinary cases, for the traced evaluator and all that is made from a Run."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from guiju.engine.cases.project import Case, Project
from guiju.engine.jobs.auditing import is_number, read_tolerances
from guiju.engine.jobs.blocks import check_rows
from guiju.engine.jobs.inventory import INDEX, Inventory
from guiju.engine.jobs.run import Run, run_project
from guiju.inputs.formats.sheet import ROW
from guiju.inputs.spreadsheets.listing import FLAW, ID, MEMBER, RULE, Listing
from guiju.units.messages import GuijuError, Text

MAX_TRACED_ROWS = 20_000  # as many as a case file may hold
_TOO_MANY = Text(
    f"at most {MAX_TRACED_ROWS:,} rows can be worked in full; name some, or use check_table or a table of results",
    f"最多只能给出 {MAX_TRACED_ROWS:,} 行的详细计算；请指定其中若干行，或改用 check_table 或结果表",
)


def cases_of(inventory: Inventory, indices: Collection[int] | None, ids: Collection[str] = ()) -> dict[int, Case]:
    """By index: the rows at these indices and those with these ids; all, if `indices` is None."""
    wanted = pl.lit(True) if indices is None else pl.col(INDEX).is_in(list(indices)) | pl.col(ID).is_in(list(ids))
    found: dict[int, Case] = {}
    taken: set[str] = set()
    for rows in inventory.rows():
        if not (frame := rows.frame.filter(wanted)).height:
            continue
        if len(found) + frame.height > MAX_TRACED_ROWS:
            source = inventory.project.source
            raise GuijuError(Text(f"{source}: ", f"{source}：") + _TOO_MANY)
        messages = check_rows(inventory, replace(rows, frame=frame), steps=False)["message"]
        for row, message in zip(frame.iter_rows(named=True), messages, strict=True):
            case = _case(inventory, rows.listing, row, message or "")
            while case.id in taken:
                case = replace(case, id=f"{case.id} #{row[INDEX] + 1}")
            taken.add(case.id)
            found[row[INDEX]] = case
        if indices is not None and not ids and len(found) == len(set(indices)):
            break
    for name in (name for name in ids if name not in taken):
        raise GuijuError(Text(f"there is no case {name}", f"没有工况 {name}"))
    return found


def as_project(inventory: Inventory) -> Project:
    return replace(inventory.project, cases=tuple(cases_of(inventory, None).values()), tables=())


def trace(inventory: Inventory, cases: Collection[Case], rows: int) -> Run:
    """Where these are not all the inventory's `rows`, the title block says so, in every report and record."""
    title = inventory.project.title
    if len(cases) < rows:
        remark = Text(f"(extract: {len(cases):,} of {rows:,} rows)", f"（节选：{rows:,} 行中的 {len(cases):,} 行）")
        title = replace(title, member=f"{title.member} {remark.say(inventory.lang)}".strip())
    return run_project(
        replace(inventory.project, cases=tuple(cases), title=title, tables=()),
        inventory.rulebook,
        audit=inventory.audit and any(case.claimed for case in cases),
        confirmed_only=inventory.confirmed_only,
        reviews=inventory.reviews,
        require_review=inventory.require_review,
    )


def _case(inventory: Inventory, listing: Listing, row: Mapping[str, Any], message: str) -> Case:
    """Whatever is in doubt is marked with a ?, so that the case alone, replayed anywhere, is undetermined too."""
    binding = listing.bindings.get(row.get(RULE) or listing.usual) or next(iter(listing.bindings.values()))
    typed = {name: binding.typed(each, row[each.key]) for name, each in binding.inputs.items()}
    claimed = {name: binding.typed(each, row[each.key]) for name, each in binding.claims.items()}
    inputs: dict[str, object] = {**binding.constants, **typed, **dict.fromkeys(binding.doubted, "?")}
    if row[FLAW] is not None:
        inputs = {name: f"?{text or ''}" for name, text in inputs.items()}
    tolerance = listing.tolerance
    if inventory.audit and (given := listing.tolerances):
        cells = pl.Series([row[given.key]], dtype=pl.String)
        if not (tolerance := float(read_tolerances(cells, given.style, tolerance)[0])) >= 0:
            tolerance = 0.0
            claimed = {n: f"?{t}" if t and is_number(binding.rule, n) else t for n, t in claimed.items()}
    lang, sheets = inventory.lang, {side: layout.sheet for side, layout in listing.layouts.items()}
    side = next(side for side in sheets if row[side + ROW] is not None)
    # A traced message knows nothing of the file, so the note keeps those that name a place in it.
    placed = (said for said in message.split(" | ") if any(s.title.say(lang) in said for s in sheets.values()))
    return Case(
        id=row[ID],
        rule=binding.rule.id,
        inputs={name: text for name, text in inputs.items() if text is not None or name not in binding.rule.inputs},
        claimed={name: text for name, text in claimed.items() if text is not None},
        tolerance=tolerance,
        note=" | ".join(placed),
        member=row.get(MEMBER) or "",
        place=sheets[side].place(row[side + ROW]).say(lang),
    )
