"""An inventory: the listings of one run, and the shape of its results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from guiju.engine.cases.project import Project
from guiju.engine.checking.model import Rule, Step
from guiju.engine.jobs import result_columns as columns
from guiju.engine.jobs.auditing import is_number
from guiju.engine.reviews import Review, ReviewState, review_states
from guiju.engine.rulebook import Rulebook
from guiju.inputs.spreadsheets.binding import Binding, Field
from guiju.inputs.spreadsheets.listing import Listing, open_listings
from guiju.units.messages import GuijuError, Lang, Text

INDEX = "index"  # a row's place in the whole inventory, from 0


@dataclass(frozen=True)
class Rows:
    listing: Listing
    frame: pl.DataFrame
    done: float  # the share of the inventory that has been read, with these


@dataclass(frozen=True, eq=False)
class Inventory:
    project: Project  # its title block and source; it has no cases
    listings: Sequence[Listing] = field(repr=False)
    rulebook: Rulebook = field(repr=False)
    stamps: Mapping[Path, tuple[int, int] | None] = field(repr=False)
    audit: bool = False
    confirmed_only: bool = False
    reviews: Sequence[Review] | None = None
    require_review: bool = False
    lang: Lang = "en"
    all_steps: bool = False  # whether the steps of used rules have columns too

    def __post_init__(self) -> None:
        if self.audit and not any(binding.claims for binding in self._bindings()):
            problem = Text(
                "no column holds claimed values, so there is nothing to audit; head one as claimed NAME [unit]",
                "没有任何一列含原算值，无可复核的内容；请把表头写作 claimed 名称 [单位]",
            )
            raise GuijuError(Text(f"{self.project.source}: ", f"{self.project.source}：") + problem)

    def _bindings(self) -> Iterator[Binding]:
        return (binding for listing in self.listings for binding in listing.bindings.values())

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {binding.rule.id: binding.rule for binding in self._bindings()}

    @cached_property
    def notes(self) -> tuple[Text, ...]:
        """How the files were read: what was guessed, doubted, left at its default or not read."""
        return tuple(dict.fromkeys(note for listing in self.listings for note in listing.notes))

    @cached_property
    def review_states(self) -> dict[str, ReviewState]:
        return review_states(self.rules.values(), self.reviews, self.require_review)

    @cached_property
    def leading(self) -> columns.Schema:
        return columns.leading(
            members=any(listing.has_members for listing in self.listings),
            combinations=any(listing.has_combinations for listing in self.listings),
            rules=len(self.rules) > 1,
            tables=len(self.listings) > 1,
            audit=self.audit,
        )

    @cached_property
    def _computed(self) -> columns.Schema:
        schema: columns.Schema = {}
        for binding in self._bindings():
            numeric = (name for name in binding.claims if is_number(binding.rule, name))
            schema |= dict.fromkeys(map(columns.difference_column, numeric), pl.Float64)
        for binding in self._bindings():
            columns.add_rule(schema, binding.rule, self.shown_steps(binding))
        return schema

    def shown_steps(self, binding: Binding) -> list[Step]:
        steps = columns.shown_steps(binding.rule, [*binding.inputs, *binding.constants])
        return [step for step in steps if self.all_steps or not step.scope or step.name in binding.claims]

    @cached_property
    def carried(self) -> dict[Listing, dict[str, Field]]:
        """The columns that go into the results as they were typed, by their names there."""
        found: dict[Listing, dict[str, Field]] = {}
        for listing in self.listings:
            used = {each.key for binding in listing.bindings.values() for each in binding.inputs.values()}
            used |= {each.key for each in (*listing.naming.values(), listing.link) if each}
            own = found[listing] = {}
            for each in (each for each in listing.fields if each.key not in used):
                name = each.title
                if name in self._computed or name in self.leading:
                    name = f"claimed {name}" if each.meaning.role == "claim" else f"#{name}"
                while name in own or name in self._computed:
                    name += "'"
                own[name] = each
        return found

    @cached_property
    def schema(self) -> columns.Schema:
        carried = {name: pl.String for own in self.carried.values() for name in own}
        return self.leading | carried | self._computed

    def rows(self) -> Iterator[Rows]:
        self.refuse_if_changed()
        count = 0
        for place, listing in enumerate(self.listings):
            for block in listing.blocks(count):
                frame = block.frame.with_columns(pl.int_range(count, count + pl.len()).alias(INDEX))
                yield Rows(listing, frame, (place + block.done) / len(self.listings))
                count += frame.height
        self.refuse_if_changed()

    def refuse_if_changed(self) -> None:
        """The files are read more than once, and two readings must not be of different files."""
        for path, stamp in self.stamps.items():
            if _stamp(path) != stamp:
                raise GuijuError(
                    Text(
                        f"{path} has changed since it was opened; check it again",
                        f"{path} 在打开后已被改动，请重新验算",
                    )
                )


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_size, found.st_mtime_ns


def open_inventory(project: Project, rulebook: Rulebook, *, audit: bool = False, **options: Any) -> Inventory:
    """Finds each table's header and what its columns mean. The options are the fields of `Inventory`."""
    stamps = {path: _stamp(path) for path in project.table_paths}
    return Inventory(project, open_listings(project.tables, rulebook, audit=audit), rulebook, stamps, audit, **options)
