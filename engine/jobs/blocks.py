"""One block of rows through the batch evaluator, into a block of results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from guiju.engine.checking.model import Step
from guiju.engine.evaluation.batch import Batch, Column, evaluate_batch
from guiju.engine.evaluation.inputs import read_inputs
from guiju.engine.evaluation.results import VERDICTS, Entry, Message
from guiju.engine.jobs import result_columns as columns
from guiju.engine.jobs.auditing import AGREEMENTS, DIFFERS, UNSETTLED, compare_column, read_tolerances
from guiju.engine.jobs.inventory import INDEX, Inventory, Rows
from guiju.engine.language.statements import BASES
from guiju.inputs.formats.sheet import ROW
from guiju.inputs.spreadsheets.binding import Binding
from guiju.inputs.spreadsheets.cells import read_column
from guiju.inputs.spreadsheets.listing import COMBINATION, FLAW, ID, MEMBER, ROW_MARKS, RULE, Listing
from guiju.inputs.spreadsheets.second_headers import refuse_second_headers
from guiju.units.messages import Text

# Besides the columns of the results, a checked block has these, under names that no heading can have.
SEVERITY = "\tseverity"  # a number that orders rows as `verdicts.severity` does
PLACE = "\tindex"  # in the whole inventory
_UNDETERMINED, _FAIL = VERDICTS.index("undetermined"), VERDICTS.index("fail")


@dataclass(frozen=True)
class _Part:
    """The rows of a block that have one rule."""

    inventory: Inventory
    listing: Listing
    binding: Binding
    frame: pl.DataFrame


def check_rows(inventory: Inventory, rows: Rows, *, steps: bool) -> pl.DataFrame:
    """Without `steps`, only the leading columns."""
    results = _check_rows(inventory, rows, steps)
    if results["message"].count() and (unread := results["verdict"] == "undetermined").any():
        refuse_second_headers(rows.listing, rows.frame.filter(unread))
    return results


def _check_rows(inventory: Inventory, rows: Rows, steps: bool) -> pl.DataFrame:
    listing, frame = rows.listing, rows.frame
    first = next(iter(listing.bindings.values()))
    if RULE not in frame.columns and not frame[FLAW].count():
        return _check(_Part(inventory, listing, first, frame), steps)
    flawed, sound = frame.filter(pl.col(FLAW).is_not_null()), frame.filter(pl.col(FLAW).is_null())
    groups = sound.partition_by(RULE) if RULE in frame.columns else [sound]
    results = [
        _check(_Part(inventory, listing, listing.bindings[each[RULE][0]] if RULE in each else first, each), steps)
        for each in groups
        if each.height
    ]
    if flawed.height:
        results.append(_refuse(_Part(inventory, listing, first, flawed), steps))
    return pl.concat(results).sort(PLACE)


def _refuse(part: _Part, steps: bool) -> pl.DataFrame:
    texts = [text.say(part.inventory.lang) for _, text in part.listing.flaws]
    verdict = np.full(part.frame.height, _UNDETERMINED, np.int8)
    found = {
        "message": _located(part, texts, part.frame[FLAW].to_numpy()),
        "agreement": columns.words(AGREEMENTS, np.full(part.frame.height, UNSETTLED)),
    }
    return _results(part, found, verdict, np.full(len(verdict), np.nan), steps)


def _check(part: _Part, steps: bool) -> pl.DataFrame:
    inventory, binding, frame, rule = part.inventory, part.binding, part.frame, part.binding.rule
    read = {name: read_column(frame[each.key], each.style, rule.inputs[name]) for name, each in binding.inputs.items()}
    doubts = {name: Entry("?", problem=Message("invalid_input", why, name)) for name, why in binding.doubted.items()}
    shown = inventory.shown_steps(binding) if steps else []
    # What was typed is shown as it was read, whether or not the row's path came to it.
    typed = {name: column for name, column in read.items() if column.lengths is None}
    wanted = [step.name for step in shown if step.name not in typed or typed[step.name].absent is not None]
    claimed = [name for name in binding.claims if name in rule.steps and rule.steps[name].holds_value]
    batch = evaluate_batch(
        rule,
        {**read_inputs(rule, binding.constants), **read, **doubts},
        frame.height,
        values=dict.fromkeys([*wanted, *claimed]),
        confirmed_only=inventory.confirmed_only,
        also=claimed,
        barred=inventory.review_states[rule.id].bars if inventory.require_review else (),
    )
    found = {
        "message": _located(part, [_said(part, messages) for messages in batch.messages], batch.message),
        "governing": columns.words((check.name for check in rule.checks), batch.governing),
        "basis": columns.words(BASES, batch.basis),
        "rule": columns.words([rule.id], np.zeros(frame.height, np.int8)),
    }
    for step in shown:
        computed = columns.step_values(step, batch.values[step.name]) if step.name in batch.values else None
        found[columns.step_column(step)] = _shown(step, typed.get(step.name), computed)
    for name, verdict, utilisation in columns.check_columns(rule) if steps else ():
        found[verdict] = columns.words(VERDICTS, batch.check_verdicts[name])
        found[utilisation] = columns.numbers(batch.check_utilisations[name])
    if inventory.audit:
        found |= _audited(part, batch, found["message"])
    return _results(part, found, batch.verdict, batch.utilisation, steps)


def _shown(step: Step, column: Column | None, computed: pl.Series | None) -> pl.Series:
    if column is None:
        assert computed is not None
        return computed
    if step.type.numeric:
        scale = (column.unit or step.unit).scale / step.unit.scale
        typed = columns.numbers(column.values * scale, exact=scale == 1 and column.invalid is None)
    else:
        assert step.domain
        places = column.values if column.invalid is None else np.where(column.invalid, -1, column.values)
        typed = columns.words([choice.en for choice in step.domain.choices] or ("no", "yes"), places)
    return typed if column.absent is None or computed is None else computed.zip_with(pl.Series(column.absent), typed)


def _results(part: _Part, found: dict[str, pl.Series], verdict: Any, utilisation: Any, steps: bool) -> pl.DataFrame:
    inventory, frame = part.inventory, part.frame
    found |= {name: frame[name] for name in (ID, MEMBER, COMBINATION, RULE) if name in frame.columns}
    found |= {name: frame[each.key] for name, each in inventory.carried[part.listing].items()}
    found |= {"verdict": columns.words(VERDICTS, verdict), "utilisation": columns.numbers(utilisation)}
    if "table" in inventory.leading:
        found["table"] = columns.words([part.listing.title.say(inventory.lang)], np.zeros(frame.height, np.int8))
    results = columns.conformed(found, inventory.schema if steps else inventory.leading, frame.height)
    return results.with_columns(pl.Series(SEVERITY, severity(verdict, utilisation)), frame[INDEX].alias(PLACE))


def severity(verdict: NDArray[Any], utilisation: NDArray[np.float64]) -> NDArray[np.float64]:
    squeezed = utilisation / (1 + abs(utilisation))
    return np.asarray(4.0 * verdict + np.where(np.isnan(squeezed), np.where(verdict == _FAIL, 1.5, -1.5), squeezed))


def _said(part: _Part, messages: Sequence[Message]) -> str:
    """A bad cell's message starts with its place."""

    def placed(message: Message) -> Text:
        field = part.binding.inputs.get(message.step) if message.code == "invalid_input" else None
        return part.listing.place(field.side, field.heading.index) + message.text if field else message.text

    return " | ".join(placed(message).say(part.inventory.lang) for message in messages)


def _located(part: _Part, texts: Sequence[str], places: NDArray[Any]) -> pl.Series:
    """Each row's text, with its own row numbers written in."""
    said = pl.Series([text or None for text in texts], dtype=pl.String).gather(np.ascontiguousarray(places))
    for side in part.listing.layouts:
        if any(ROW_MARKS[side] in text for text in texts):
            pieces = pl.col("said").str.split(ROW_MARKS[side])
            numbered = pieces.list.join(pl.col(side + ROW).cast(pl.String).fill_null(""))
            said = pl.DataFrame([said.alias("said"), part.frame[side + ROW]]).select(numbered).to_series()
    return said


def _audited(part: _Part, batch: Batch, message: pl.Series) -> dict[str, pl.Series]:
    frame, listing = part.frame, part.listing
    given = listing.tolerances
    tolerance = read_tolerances(frame[given.key], given.style, listing.tolerance) if given else listing.tolerance
    found: dict[str, pl.Series] = {}
    # Claims that agree settle nothing while the row itself is undetermined, unless that too is claimed.
    open_ended = batch.verdict == _UNDETERMINED
    agreement, first, said = np.zeros(frame.height, np.int8), np.full(frame.height, -1), [message]
    for place, (name, field) in enumerate(part.binding.claims.items()):
        compared = compare_column(batch, name, frame[field.key], field.style, tolerance)
        agreement = np.maximum(agreement, compared.agreement)
        first = np.where((first < 0) & (compared.agreement == DIFFERS), place, first)
        open_ended = open_ended & ~compared.claimed if name == "verdict" else open_ended
        if compared.difference is not None:
            found[columns.difference_column(name)] = columns.numbers(100 * compared.difference).round(6)
        if compared.problem.any():
            start = listing.place(field.side, field.heading.index) + Text(f"claimed {name}: ", f"原算值 {name}：")
            texts = ["", *((start + problem).say(part.inventory.lang) for problem in compared.problems)]
            said.append(_located(part, texts, compared.problem))
    joined = pl.concat_str(pl.all(), separator=" | ", ignore_nulls=True).replace("", None)
    return found | {
        "agreement": columns.words(AGREEMENTS, np.maximum(agreement, open_ended * UNSETTLED)),
        "first_difference": columns.words(part.binding.claims, first),
        "message": pl.DataFrame({str(place): each for place, each in enumerate(said)}).select(joined).to_series(),
    }
