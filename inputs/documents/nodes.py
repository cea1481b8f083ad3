"""The tree of a YAML or JSON file, in which every value knows its place, and the limits on that tree."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from guiju.units.messages import GuijuError, Text
from guiju.units.unit import quoted

MAX_DEPTH = 40
MAX_VALUES = 500_000
MAX_CHARACTERS = 20_000_000
MAX_PROBLEMS = 50

# Line and column, both counted from 1.
Position = tuple[int, int]

# Escapes can spell characters that no report could hold and that a terminal would obey.
UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Problem:
    at: Position
    text: Text


class DocumentError(GuijuError):
    """All that is wrong with one file, a line for each problem."""

    def __init__(self, name: str, problems: Sequence[Problem]) -> None:
        self.problems = tuple(sorted(dict.fromkeys(problems), key=lambda problem: problem.at))
        lines = [Text(f"{name}:{p.at[0]}:{p.at[1]}: ") + p.text for p in self.problems[:MAX_PROBLEMS]]
        if len(self.problems) > MAX_PROBLEMS:
            lines.append(Text(f"{name}: further problems are not shown", f"{name}：其余问题未列出"))
        super().__init__(Text("\n".join(line.en for line in lines), "\n".join(line.say("zh") for line in lines)))


@dataclass(frozen=True, slots=True)
class Node:
    """A value as plain data, with the nodes of its items and the places of its keys."""

    data: object
    at: Position
    items: dict[str | int, Node] | None = None
    keys: dict[str, Position] | None = None
    height: int = 0
    blank: bool = False  # nothing was typed, not even null


@dataclass(slots=True)
class Builder:
    """Makes the nodes of one file, counting them against the limits and collecting problems."""

    name: str
    problems: list[Problem] = field(default_factory=list)
    values: int = 0
    characters: int = 0

    def report(self, at: Position, text: Text) -> None:
        """Note a problem after which reading can go on."""
        self.problems.append(Problem(at, text))
        if len(self.problems) > MAX_PROBLEMS:
            raise DocumentError(self.name, self.problems)

    def stop(self, at: Position, text: Text) -> DocumentError:
        return DocumentError(self.name, [*self.problems, Problem(at, text)])

    def finish(self, root: Node) -> Node:
        if self.problems:
            raise DocumentError(self.name, self.problems)
        return root

    def count(self, at: Position, values: int, characters: int) -> None:
        self.values += values
        self.characters += characters
        if self.values > MAX_VALUES or self.characters > MAX_CHARACTERS:
            raise self.stop(
                at,
                Text(
                    f"with its aliases written out, the file passes the limit of {MAX_VALUES:,} keys and "
                    f"values, or of {MAX_CHARACTERS:,} characters",
                    f"展开别名后，文件超过 {MAX_VALUES:,} 个键和值或 {MAX_CHARACTERS:,} 个字符的上限",
                ),
            )

    def check_depth(self, at: Position, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.stop(
                at,
                Text(f"nested deeper than the limit of {MAX_DEPTH} levels", f"嵌套超过 {MAX_DEPTH} 层的上限"),
            )

    def check_characters(self, at: Position, text: str) -> None:
        if found := UNPRINTABLE.search(text):
            code = f"U+{ord(found[0]):04X}"
            raise self.stop(at, Text(f"{code} is not a printable character", f"{code} 不是可打印字符"))

    def scalar(self, at: Position, text: str | None) -> Node:
        self.count(at, 1, len(text or ""))
        self.check_characters(at, text or "")
        return Node(text, at)

    def sequence(self, at: Position, items: list[Node]) -> Node:
        self.count(at, 1, 0)
        height = 1 + max((item.height for item in items), default=0)
        return Node([item.data for item in items], at, dict(enumerate(items)), None, height)

    def mapping(self, at: Position, pairs: list[tuple[Node, Node]], merged: Sequence[Node] = ()) -> Node:
        """A mapping's own keys outrank merged ones, and an earlier merge outranks a later one."""
        self.count(at, 1, 0)
        items: dict[str | int, Node] = {}
        keys: dict[str, Position] = {}
        for key, value in pairs:
            if not isinstance(key.data, str) or not key.data:
                self.report(key.at, Text("a key must be a name", "键必须是名称"))
            elif key.data in keys:
                self.report_duplicate(key, keys[key.data])
            else:
                items[key.data], keys[key.data] = value, key.at
        for source in merged:
            for name, place in (source.keys or {}).items():
                if name not in keys and source.items:
                    items[name], keys[name] = source.items[name], place
        height = 1 + max((item.height for item in items.values()), default=0)
        return Node({name: item.data for name, item in items.items()}, at, items, keys, height)

    def report_duplicate(self, key: Node, first: Position) -> None:
        shown = quoted(str(key.data))
        self.report(
            key.at,
            Text(
                f"the key {shown} is given twice; it is first on line {first[0]}",
                f"键 {shown} 重复，首次出现在第 {first[0]} 行",
            ),
        )
