"""The account that is kept of one sheet: the rows that are withheld and why, and the words that are passed over."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from guiju.engine.cases import rows
from guiju.inputs.formats.sheet import ROW
from guiju.inputs.spreadsheets.binding import LOADS, MEMBERS, Field
from guiju.inputs.spreadsheets.header import Header
from guiju.inputs.spreadsheets.mentions import Finding
from guiju.inputs.spreadsheets.prose import MOST_CHARACTERS, Prose, plain_text
from guiju.units.messages import Text
from guiju.units.unit import quoted

# In a message, these stand for a row's number in each table until that is known.
ROW_MARKS = dict(zip((MEMBERS, LOADS), rows.ROW_MARKS, strict=True))
COLON = Text(": ", "：")
MOST_DOUBTS = 100
_MOST_LISTED = 8

Flaw = tuple[pl.Expr, Text]  # the rows that cannot be checked, with the place and the cause


@dataclass(eq=False)
class Ledger:
    side: str
    prose: Prose
    fields: Sequence[Field]  # the sheet's own
    flaws: list[Flaw] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    passed: list[tuple[str, str]] = field(default_factory=list)  # texts, after the names of their cells
    ignored: list[tuple[str, str]] = field(default_factory=list)  # the same, of those that the user has set aside
    signs: set[str] = field(default_factory=set)  # those that its words give to compression

    @property
    def header(self) -> Header:
        return self.prose.header

    @property
    def row(self) -> pl.Expr:
        return pl.col(self.side + ROW)

    @property
    def everywhere(self) -> pl.Expr:
        return self.row.is_not_null()

    def here(self, column: int | None = None) -> Text:
        """The start of a message about each row's own cell."""
        return self.header.sheet.place(ROW_MARKS[self.side], column) + COLON

    def withhold(self, test: pl.Expr, cause: Text) -> None:
        """Each is tried on every row, so past a limit the last stands for all the rest."""
        if len(self.flaws) < MOST_DOUBTS:
            self.flaws.append((test, cause))
        elif len(self.flaws) == MOST_DOUBTS:
            rest = Text(
                f" (the sheet has over {MOST_DOUBTS} such places, so all its rows are withheld)",
                f"（此类位置超过 {MOST_DOUBTS} 处，全表不予判定）",
            )
            self.flaws.append((self.everywhere, cause + rest))

    def weigh(self, text: str, place: Text, name: str, reach: pl.Expr, findings: Sequence[Finding]) -> None:
        """Words at a place, which the case file would know by `name`."""
        self.hear(text)
        for each in findings:
            said = Text(f"{quoted(text)} ", quoted(text)) + each.what
            self.withhold(reach if each.rows is None else reach & each.rows, place + COLON + said + way_out(name))

    def hear(self, text: str) -> None:
        self.signs |= self.prose.signs(plain_text(text[:MOST_CHARACTERS]))

    def told(self) -> list[Text]:
        title = self.header.sheet.title + COLON
        ignored = dict.fromkeys(self.ignored)
        passed = [each for each in self.passed if each not in ignored]
        kinds = (
            (Text("passed over: ", "已略过："), passed),
            (Text("set aside as asked: ", "按要求不予理会："), list(ignored)),
        )
        return [*self.notes, *(title + words + _listed(texts) for words, texts in kinds if texts)]


def is_marked(text: str) -> bool:
    """With a leading #, which in #3 and #N/A is something else."""
    return bool(re.match(r"[#＃](?!\d+\S{0,4}$|N/A|[A-Z][A-Z/0_]+[!?])", text))


def way_out(name: str, *, heading: bool = False) -> Text:
    name = name if re.fullmatch(r"\w*|\[.*\]", name) else "'" + name.replace("'", "''") + "'"
    before = Text("its heading", "其表头") if heading else Text("it", "其")
    return Text(
        f'; mend it, or if it changes nothing, put # before {before.en} (in a case file, "ignore: {name}")',
        f'；请改正，若确无影响，可在{before.zh}前加 #（或在算例文件中给出 "ignore: {name}"）',
    )


def _listed(texts: Sequence[tuple[str, str]]) -> Text:
    shown = [f"{name} {quoted(text)}".strip() for name, text in texts[:_MOST_LISTED]]
    more = len(texts) - len(shown)
    return Text(
        ", ".join(shown) + f" and {more:,} more" * bool(more), "、".join(shown) + f" 等 {len(texts):,} 处" * bool(more)
    )
