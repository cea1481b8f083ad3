"""Every cell of one sheet is read, is known to be harmless, is carried along and listed, or withholds rows."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import polars as pl

from guiju.inputs.formats.sheet import SPILL
from guiju.inputs.spreadsheets.binding import Binding, Field
from guiju.inputs.spreadsheets.body import Body, is_no_size
from guiju.inputs.spreadsheets.cells import out_of_step
from guiju.inputs.spreadsheets.forces import chosen_rows, weigh_export, weigh_signs
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.keys import Keys
from guiju.inputs.spreadsheets.ledger import Ledger
from guiju.inputs.spreadsheets.prose import Prose
from guiju.inputs.spreadsheets.row_kinds import RowKinds
from guiju.inputs.spreadsheets.surroundings import weigh_surroundings
from guiju.inputs.spreadsheets.survey import survey
from guiju.inputs.spreadsheets.turned import Turned
from guiju.inputs.spreadsheets.unread_columns import weigh_columns
from guiju.units.messages import Text

_SPILT = Text(
    "the row has more cells than the header, so they may be out of step; is there a comma in a number?",
    "该行的单元格多于表头，各列可能已错位；数值中是否带有逗号？",
)
_NO_SIZE = Text("the cell must hold two sizes, such as 490×370", "单元格应为两个尺寸，如 490×370")


def account(
    header: Header, side: str, fields: Sequence[Field], keys: Keys, bindings: Sequence[Binding], naming: Collection[str]
) -> tuple[Body, Ledger]:
    """`fields` are the sheet's own, and `naming` the columns that name its rows."""
    prose = Prose(header, bindings)
    ledger = Ledger(side, prose, fields)
    inputs = [field for binding in bindings for field in binding.inputs.values() if field.header is header]
    read = {field.heading.index: field for field in inputs}
    ledger.withhold(pl.col(side + SPILL), ledger.here() + _SPILT)
    weigh_surroundings(ledger, read)
    wordy = weigh_columns(ledger, {*naming, *(field.source for field in inputs)})
    found = survey(ledger, RowKinds(ledger, read, keys.names, keys.combination), wordy)
    weigh_signs(ledger, found)
    sizes = list({field.key: field for field in inputs if field.heading.half is not None}.values())
    for field in sizes:
        ledger.withhold(is_no_size(field), ledger.here(field.heading.index) + _NO_SIZE)
    known = [*read, *(field.heading.index for field in fields if field.meaning.role == "claim")]
    numbers = [field.heading.index for field in prose.numbers]
    is_turned = isinstance(header.sheet, Turned)
    shifted = pl.lit(False) if is_turned else out_of_step(header.sheet, header.first, numbers, known, header.width)
    storeys = [field.source for field in keys.storeys]
    body = chosen_rows(ledger, Body(header, side, found, shifted, sizes, storeys, _not_computed(ledger)))
    return weigh_export(ledger, body, header.layout) if header.layout else body, ledger


def _not_computed(ledger: Ledger) -> list[pl.Expr]:
    """In an audit of Guiju's own results, a blank in a row that has a verdict is a value that the row did not need."""
    bindings, titles = ledger.prose.bindings, {field.title.partition(" ")[0] for field in ledger.fields}
    verdict = bindings[0].claims.get("verdict")
    if not (verdict and {"utilisation", "message", "basis"} <= titles):
        return []
    settled = pl.col(verdict.key).str.contains("^(?:pass|fail|not_applicable)")
    keys = {field.key for each in bindings for field in (*each.inputs.values(), *each.claims.values())}
    keys &= {field.key for field in ledger.fields if field.heading.half is None}
    return [pl.coalesce(key, pl.when(settled).then(pl.lit("-"))).alias(key) for key in sorted(keys)]
