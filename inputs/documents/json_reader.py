"""JSON to nodes. The standard parser gives no places, and YAML's misreads tabs and surrogate pairs."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from collections.abc import Iterator

from guiju.inputs.documents.nodes import Builder, DocumentError, Node, Position
from guiju.units.messages import Text
from guiju.units.unit import quoted

_SPACE = re.compile(r"[ \t\r\n]*")
_LITERAL = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|true|false|null")
_STRING = re.compile(r'"(?:[^"\\\n]++|\\.)*+"')


def read_json(text: str, name: str) -> Node:
    """The tree of the JSON in `text`."""
    reader = _Reader(text, Builder(name))
    if not reader.peek():
        return Node(None, (1, 1))
    root = reader.node(0)
    if reader.peek():
        raise reader.expected(Text("the end of the file", "文件结尾"))
    return reader.builder.finish(root)


class _Reader:
    def __init__(self, text: str, builder: Builder) -> None:
        self.text = text
        self.builder = builder
        self.offset = 0
        self.line_starts = [0, *(newline.end() for newline in re.finditer("\n", text))]

    def peek(self) -> str:
        """Skip white space, and give the next character; "" at the end."""
        if space := _SPACE.match(self.text, self.offset):
            self.offset = space.end()
        return self.text[self.offset : self.offset + 1]

    def take(self, character: str) -> bool:
        found = self.peek() == character
        self.offset += found
        return found

    def position(self) -> Position:
        line = bisect_right(self.line_starts, self.offset)
        return line, self.offset - self.line_starts[line - 1] + 1

    def node(self, depth: int) -> Node:
        first, at = self.peek(), self.position()
        if first == '"':
            return self.string()
        if first in ("[", "{"):
            self.builder.check_depth(at, depth + 1)
            self.offset += 1
            if first == "[":
                return self.builder.sequence(at, [self.node(depth + 1) for _ in self.items("]")])
            return self.builder.mapping(at, [self.pair(depth + 1) for _ in self.items("}")])
        literal = _LITERAL.match(self.text, self.offset)
        if not literal:
            raise self.expected(Text("a value", "一个值"))
        self.offset = literal.end()
        return self.builder.scalar(at, None if literal[0] == "null" else literal[0])

    def items(self, closing: str) -> Iterator[None]:
        """Yield before each item, passing the commas and the closing bracket."""
        if self.take(closing):
            return
        yield
        while self.take(","):
            yield
        if not self.take(closing):
            raise self.expected(Text(f'"," or "{closing}"', f"半角“,”或“{closing}”"))

    def pair(self, depth: int) -> tuple[Node, Node]:
        if self.peek() != '"':
            raise self.expected(Text("a key in double quotation marks", "带半角双引号的键"))
        key = self.string()
        if not self.take(":"):
            raise self.expected(Text('":"', "半角“:”"))
        return key, self.node(depth)

    def string(self) -> Node:
        at = self.position()
        written = _STRING.match(self.text, self.offset)
        if not written:
            raise self.builder.stop(at, Text("this text has no closing quotation mark", "此处文字缺少右引号"))
        try:
            text = json.loads(written[0], strict=False)
        except ValueError:
            raise self.builder.stop(
                at, Text(r"in JSON text, write a backslash as \\", r"JSON 文字中的反斜杠须写作 \\")
            ) from None
        self.offset = written.end()
        return self.builder.scalar(at, text)

    def expected(self, what: Text) -> DocumentError:
        character = self.peek()
        found = Text(quoted(character)) if character else Text("the end of the file", "文件结尾")
        if character.isspace():
            found = Text("a special space", "特殊空格")
        elif character and character in "：，“”｛｝［］":
            found = Text("the full-width ", "全角字符 ") + found
        start = Text("this is not valid JSON: expected ", "不是有效的 JSON：此处应为")
        return self.builder.stop(self.position(), start + what + Text(", but found ", "，实为 ") + found)
