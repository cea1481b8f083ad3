"""YAML to nodes. Only PyYAML's parser is used, so no value is reinterpreted and no tag builds an object."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import yaml

from guiju.inputs.documents.nodes import UNPRINTABLE, Builder, Node, Position
from guiju.units.messages import Text, did_you_mean
from guiju.units.unit import quoted

_LOADER: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_TEXT_TAG = "tag:yaml.org,2002:str"
_COLON = re.compile(r"\s*:")

FULL_WIDTH_COLON = Text(
    'the colon "：" is full-width; type ":" and a space', "冒号“：”是全角字符，请改用半角“:”并在其后加空格"
)
_WIDE_INDENT = Text(
    "the line is indented with full-width or no-break spaces; use ordinary spaces",
    "缩进中含有全角空格或不间断空格，请改用半角空格",
)
# Slips that explain a syntax error better than the parser does, the surest first.
_SLIPS = (
    (
        re.compile(r"^ *(\t)"),
        Text("YAML is indented with spaces, not tabs", "YAML 须用空格缩进，不能用制表符"),
    ),
    (re.compile(r"^ *(\u3000)"), _WIDE_INDENT),
    (re.compile(r"(?:^[ -]*|[{,] *)\w{1,80} ?(：)"), FULL_WIDTH_COLON),
    (
        re.compile(r"(，) ?\w{1,80}:"),
        Text('the comma "，" is full-width; type "," and a space', "逗号“，”是全角字符，请改用半角“,”"),
    ),
    (re.compile(r"^[ -]*\w{1,80}(:)[^\s]"), Text("put a space after the colon", "冒号后须加空格")),
)


def read_yaml(text: str, name: str) -> Node:
    """The tree of the one YAML document in `text`."""
    reader = _Reader(text, Builder(name))
    if UNPRINTABLE.search(text):
        for number, line in enumerate(reader.lines, 1):
            if found := UNPRINTABLE.search(line):
                reader.builder.check_characters((number, found.start() + 1), line)
    try:
        return reader.builder.finish(reader.document())
    except yaml.MarkedYAMLError as error:
        raise reader.builder.stop(*_explain(error, reader.lines)) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise reader.builder.stop((1, 1), Text("this is not valid YAML", "不是有效的 YAML")) from None


class _Reader:
    def __init__(self, text: str, builder: Builder) -> None:
        self.lines = re.split("[\n\x85\u2028\u2029]", text)
        self.builder = builder
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        # Each finished anchor, with the values and characters that one use of it adds.
        self.anchors: dict[str, tuple[Node, int, int]] = {}

    def document(self) -> Node:
        next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            return Node(None, (1, 1))
        root = self.node(next(self.events), 0)
        next(self.events)
        after = next(self.events)
        if not isinstance(after, yaml.StreamEndEvent):
            raise self.builder.stop(
                _position(after.start_mark),
                Text("a file holds one document; remove this ---", "一个文件只能包含一个文档，请删除此处的 ---"),
            )
        return root

    def node(self, event: Any, depth: int, *, is_key: bool = False) -> Node:
        builder, at = self.builder, _position(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), at, depth)
        if event.tag not in (None, _TEXT_TAG):
            tag = quoted(event.tag.replace("tag:yaml.org,2002:", "!!"))
            builder.report(at, Text(f"tags such as {tag} are not allowed", f"不允许使用 {tag} 之类的标签"))
        values, characters = builder.values, builder.characters
        if isinstance(event, yaml.ScalarEvent):
            is_null = event.value in _NULLS and not (event.style or event.tag or is_key)
            node = builder.scalar(at, None if is_null else event.value)
            node = replace(node, blank=True) if is_null and not event.value else node
        else:
            builder.check_depth(at, depth + 1)
            read = self.sequence if isinstance(event, yaml.SequenceStartEvent) else self.mapping
            node = read(at, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = (node, builder.values - values, builder.characters - characters)
        return node

    def alias(self, anchor: str, at: Position, depth: int) -> Node:
        if anchor not in self.anchors:
            shown = quoted(f"*{anchor}")
            text = Text(f"the alias {shown} has no complete anchor before it", f"别名 {shown} 之前没有完整的锚点")
            raise self.builder.stop(at, text + did_you_mean(anchor, list(self.anchors)[:1000]))
        node, values, characters = self.anchors[anchor]
        self.builder.count(at, values, characters)
        self.builder.check_depth(at, depth + node.height)
        return replace(node, at=at)

    def sequence(self, at: Position, depth: int) -> Node:
        items = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.node(event, depth))
        return self.builder.sequence(at, items)

    def mapping(self, at: Position, depth: int) -> Node:
        pairs: list[tuple[Node, Node]] = []
        merged: list[Node] = []
        merged_at: Position | None = None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self.node(event, depth, is_key=True)
            value = self.node(next(self.events), depth)
            is_plain = isinstance(event, yaml.ScalarEvent) and not event.style
            if is_plain and key.data == "<<":
                if merged_at:
                    self.builder.report_duplicate(key, merged_at)
                merged_at, merged = key.at, self.merge_sources(value)
                continue
            if is_plain and (slip := self.slip_in_key(event, value)):
                self.builder.report(key.at, slip)
            pairs.append((key, value))
        return self.builder.mapping(at, pairs, merged)

    def merge_sources(self, value: Node) -> list[Node]:
        sources = list((value.items or {}).values()) if isinstance(value.data, list) else [value]
        if any(source.keys is None for source in sources):
            self.builder.report(
                value.at,
                Text("<< merges only `key: value` pairs, such as *name", "<< 只能合并键值对，如 *name"),
            )
        return sources

    def slip_in_key(self, key: Any, value: Node) -> Text | None:
        """Slips that are valid YAML. The worst is {mu: 0,5}, which gives mu = 0 and an empty key 5."""
        if key.value[:1] == "\u3000":
            return _WIDE_INDENT
        if "：" in key.value:
            return FULL_WIDTH_COLON
        if value.data is not None or _COLON.match(self.lines[key.end_mark.line], key.end_mark.column):
            return None
        shown = quoted(key.value)
        if ":" in key.value:
            return Text(f"put a space after the colon in {shown}", f"{shown} 的冒号后须加空格")
        return Text(
            f"{shown} is not a `key: value` pair; inside braces a comma ends the value, "
            "so write numbers without commas and put other text in quotation marks",
            f"{shown} 不是键值对；花括号内的逗号表示值已结束，数字中请勿使用逗号，其他文字请加引号",
        )


def _position(mark: Any) -> Position:
    return mark.line + 1, mark.column + 1


def _explain(error: yaml.MarkedYAMLError, lines: list[str]) -> tuple[Position, Text]:
    at = _position(error.problem_mark) if error.problem_mark else (1, 1)
    start = _position(error.context_mark) if error.context_mark else at
    # The parser often notices a slip only on the line after it.
    near = [number for number in (at[0], at[0] - 1, start[0]) if 0 < number <= len(lines)]
    for pattern, text in _SLIPS:
        for number in near:
            if found := pattern.search(lines[number - 1][:2000]):
                return (number, found.start(1) + 1), text
    context, problem = error.context or "", error.problem or ""
    if "flow" in context or "quoted" in context:
        advice = Text(
            f"check the brackets, commas and quotation marks from line {start[0]}",
            f"请检查第 {start[0]} 行起的括号、逗号和引号",
        )
        if "escape" in problem or "hex" in problem:
            advice = Text("put text that holds a backslash in single quotation marks", "含反斜杠的文字请用单引号括起")
    else:
        advice = Text(
            "check the indentation, and quote any text that holds a colon or starts with a sign",
            "请检查缩进；含冒号或以符号开头的文字须加引号",
        )
    return at, Text(f"this is not valid YAML ({problem}); ", f"不是有效的 YAML（{problem}）；") + advice
