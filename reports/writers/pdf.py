"""A document as a PDF, through Typst. The template reads the document as data, so no text can become markup."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pylopdf_fonts_zh_cn
import typst

from guiju.reports import document as d
from guiju.reports.maths import layout as m
from guiju.reports.maths.breaking import inline_pieces
from guiju.reports.maths.symbols import is_italic, split_marks
from guiju.reports.writers.text import printable
from guiju.units.messages import GuijuError, Text

_WIDTH, _PART_INDENT = 46.0, 1.0  # in ems
_PICTURE = b'#set page(width: 16cm, height: auto, margin: 0pt)\n#image("figure.svg", width: 100%)'


def write(document: d.Document) -> bytes:
    data = _Data(document)
    content = {
        "title": printable(document.title),
        "subtitle": printable(document.subtitle),
        "lang": document.lang,
        "footer": printable(document.footer),
        "contents": d.CONTENTS.say(document.lang),
        "fields": [[list(map(printable, field)) for field in row] for row in d.title_rows(document)],
        "sections": data.blocks(document.sections, "", _WIDTH),
    }
    template = Path(__file__).with_name("report.typ").read_bytes()
    return _compiled(template, {**data.figures, "report.json": json.dumps(content).encode()})


def svg_as_png(svg: bytes) -> bytes:
    return _compiled(_PICTURE, {"figure.svg": svg}, format="png", ppi=220)


def _compiled(source: bytes, files: Mapping[str, bytes], **options: Any) -> bytes:
    """The machine's fonts are ignored, so that every machine makes the same pages."""
    fonts = [str(pylopdf_fonts_zh_cn.serif_path().parent)]
    with TemporaryDirectory() as folder:
        for name, data in {**files, "main.typ": source}.items():
            Path(folder, name).write_bytes(data)
        try:
            made = typst.compile(str(Path(folder, "main.typ")), font_paths=fonts, ignore_system_fonts=True, **options)
        except typst.TypstError as error:
            raise GuijuError(Text(f"cannot typeset the report: {error}", f"无法排版：{error}")) from None
    assert isinstance(made, bytes)
    return made


class _Data:
    """Each node as a list that starts with its kind."""

    def __init__(self, document: d.Document) -> None:
        self.figures: dict[str, bytes] = {}
        # Typst refuses a link that leads nowhere, or to two places.
        self.labels = {name: f"a{index}" for index, name in enumerate(d.anchors(document.sections))}
        self.unplaced = dict(self.labels)

    def blocks(self, blocks: Iterable[d.Block], outer: str, width: float) -> list[Any]:
        return [self._block(block, number or outer, width) for number, block in d.numbered(blocks, outer)]

    def _block(self, block: d.Block, number: str, width: float) -> list[Any]:
        match block:
            case d.Equation():
                lines = [self._math(line) for line in block.lines(width)]
                return ["equation", printable(block.lead), lines, self._line(block.tail)]
            case d.Paragraph():
                return [block.style, self._line(block.line)]
            case d.Working() | d.Part():
                step = isinstance(block, d.Working)
                label = self._line(block.label if isinstance(block, d.Working) else (block.title,))
                inside = self.blocks(block.blocks, number, width if step else width - _PART_INDENT)
                return ["step" if step else "part", self._place(block.anchor), label, printable(block.clause), inside]
            case d.Section():
                heading = [self._place(block.anchor), printable(block.title), number.count(".") + 1, block.new_page]
                return ["section", *heading, self.blocks(block.blocks, number, width)]
            case d.Banner():
                return ["banner", block.tone, [self._line(line) for line in block.lines]]
            case d.Table():
                columns = [[self._line(column.heading), column.share, column.align] for column in block.columns]
                rows = [
                    {"band": self._line(row.line)} if isinstance(row, d.Band) else [self._line(cell) for cell in row]
                    for row in block.rows
                ]
                return ["grid" if block.grid else "table", columns, rows]
        name = f"figure{len(self.figures)}.{block.kind}"
        self.figures[name] = block.data
        return ["figure", name, printable(block.caption), block.width]

    def _place(self, anchor: str) -> str | None:
        return self.unplaced.pop(anchor, None)

    def _line(self, line: d.Line) -> list[Any]:
        return [self._inline(item) for item in line]

    def _inline(self, item: d.Inline) -> list[Any]:
        match item:
            case str():
                return ["text", printable(item)]
            case m.Words():
                return ["text", printable(item.text)]
            case d.Styled():
                return [item.style, printable(item.text)]
            case d.Badge():
                return ["badge", printable(item.text), item.tone]
            case d.Bar():
                return ["bar", printable(item.text), item.tone, item.filled]
            case d.Link():
                return ["link", printable(item.text), self.labels.get(item.target)]
            case d.Anchor():
                return ["anchor", self._place(item.name)]
        return ["maths", [self._math(piece) for piece in inline_pieces(item)]]

    def _math(self, node: m.Math) -> list[Any]:
        match node:
            case m.Symbol():
                split = ((*split_marks(printable(base)), printable(low)) for base, low in node.pieces)
                return ["symbol", [[*piece, is_italic(piece[0])] for piece in split], self.labels.get(node.target)]
            case m.Number():
                return ["number", *m.split_exponent(node.text), m.unit_gap(node.unit) + node.unit]
            case m.Words():
                return ["words", printable(node.text)]
            case m.Sign():
                return ["sign", node.text, node.role]
            case m.Row():
                return ["row", [self._math(item) for item in node.items]]
            case m.Fenced():
                return ["fenced", self._math(node.inner), node.name, *node.brackets, m.is_tall(node.inner)]
            case m.Cases():
                return ["cases", [[self._math(value), self._math(when)] for value, when in node.rows]]
        return [type(node).__name__.lower(), *map(self._math, node)]
