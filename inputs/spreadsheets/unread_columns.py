"""Accounts for the columns that are not read: those that hold a force or a factor, and numbers under no heading."""

from __future__ import annotations

import re
from collections.abc import Collection

import polars as pl

from guiju.inputs.formats.sheet import cell
from guiju.inputs.spreadsheets import vocabulary as words
from guiju.inputs.spreadsheets.binding import Field
from guiju.inputs.spreadsheets.cells import NOT_GIVEN
from guiju.inputs.spreadsheets.headings import meaning_of, splits
from guiju.inputs.spreadsheets.ledger import COLON, Ledger, way_out
from guiju.inputs.spreadsheets.turned import cell_name
from guiju.units.dimension import FORCE, LENGTH, MASS
from guiju.units.messages import Text

_NUMBER = r"^\s*[-+−(]?[.,]?[0-9]"
_NOUGHT = r"^\s*[-+−]?[0.,]+\s*[^0-9]*$"
_ONE = r"^\s*1(?:[.,]0*)?\s*$"
_FORCE_IN_CELL = r"[0-9] ?(?i:kN|MN|tf|tonf|kips?|千牛|吨)"
_FORCES = (FORCE, FORCE * LENGTH, FORCE / LENGTH, MASS)


def weigh_columns(ledger: Ledger, used: Collection[str]) -> list[Field]:
    """All but the `used`. Returns those whose cells may yet say something."""
    bindings, wordy = ledger.prose.bindings, []
    is_results = any(field.meaning.name == "verdict" for field in ledger.fields)
    for field in ledger.fields:
        if field.source in used or not field.heading.typed or field.heading.part or field.is_set_aside:
            continue
        is_own = is_results and re.fullmatch(words.RESULT_HEADING, field.title)
        if is_own or field.is_signed or _is_computed(ledger, field):
            continue
        wordy.append(field)
        cells, name = pl.col(field.source), cell_name(ledger.header.sheet, None, field.heading.index)
        if _holds_force(field):
            rules = ", ".join(binding.rule.id for binding in bindings)
            cause, idle = Text(f" holds a force that {rules} does not read", f"含有内力，但 {rules} 并未读取"), _NOUGHT
        elif re.search(words.FACTOR_HEADING, field.heading.stem):
            cause, idle = Text(" holds a factor, which is not applied", "含有系数，但并未计入"), _ONE
        elif ledger.prose.is_change(field.heading.stem) and not re.search(words.RESISTANCE_HEADING, field.title):
            cause = Text(" may be meant to change the numbers that are read", "可能用于修正被读取的数值")
            idle = f"{_NOUGHT}|{_ONE}"
        elif rival := _rival(ledger, field):
            other = rival.meaning.name
            cause, idle = Text(f" may be meant to change {other}", f"可能用于修正 {other}"), _NOUGHT
            cells = pl.when(cells != pl.col(rival.key)).then(cells)
        else:
            continue
        cause = ledger.header.sheet.title + COLON + field.shown + cause + way_out(name, heading=True)
        # Where it looks like an input that is lacking, that is the more useful thing to say.
        slips = (why for binding in bindings for why in binding.doubted.values() if field.shown.en in why.en)
        ledger.withhold(cells.str.contains(_NUMBER) & ~cells.str.contains(idle), next(slips, cause))
    return wordy


def _is_computed(ledger: Ledger, field: Field) -> bool:
    meanings = (meaning_of(field.heading.text, binding.rule) for binding in ledger.prose.bindings)
    return any(found and found.role in ("claim", "tolerance") for found in meanings)


def _rival(ledger: Ledger, field: Field) -> Field | None:
    """The column that is read, of an input that this one's heading also names, as 附加偏心距 does."""
    if re.search(words.RESISTANCE_HEADING, field.heading.typed):
        return None
    numeric = (each for each in ledger.prose.mentions if each.step.type.numeric)
    return next((each.field for each in numeric if each.field and each.is_called(field.heading.stem)), None)


def _holds_force(field: Field) -> bool:
    if re.search(words.RESISTANCE_HEADING, field.heading.typed):
        return False
    units = [split.unit for split in splits(field.heading.typed) if split.unit and split.unit.text]
    if units := [unit for unit in units if unit.dimension in _FORCES or field.heading.stem != field.heading.typed]:
        return units[0].dimension in _FORCES
    cells = [each for each in field.sample if each not in NOT_GIVEN]
    if any(re.search(r"[+＋]\s*[\d.]*[^\W\d]", each) for each in cells):  # the names of combinations
        return False
    all_forces = bool(cells) and all(re.match(_NUMBER, each) and re.search(_FORCE_IN_CELL, each) for each in cells)
    return all_forces or bool(re.search(words.FORCE_HEADING, field.heading.stem))


def unheaded_numbers(ledger: Ledger, column: int) -> None:
    """A heading that was once merged over two columns leaves the second without one."""
    sheet, sample = ledger.header.sheet, ledger.header.sample(column)
    is_first = not any(heading.typed for heading in ledger.header.headings if heading.index < column)
    counts = bool(sample) and sample[0] in ("0", "1") and all(map(str.isdigit, sample))
    if (is_first and counts) or ledger.header.is_ignored(None, column):
        return
    cells, name = pl.col(ledger.side + cell(column)), cell_name(sheet, None, column)
    cause = Text(
        f'this number is under no heading; give it one, or head it # to leave it (in a case file, "ignore: {name}")',
        f'该数值没有表头；请补上表头，若无需读取，可用 # 作表头（或在算例文件中给出 "ignore: {name}"）',
    )
    ledger.withhold(cells.str.contains(words.VALUE) & ~cells.str.contains(words.NOT_VALUE), ledger.here(column) + cause)
