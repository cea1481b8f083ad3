"""A failing table in disguise never passes, and harmless dressing changes no verdict.

A disguise makes the table pass if the words or the formats that go with it are overlooked. The pier carries 382 kN.
"""

import csv
import random
from dataclasses import dataclass, field
from itertools import combinations

import openpyxl
import polars as pl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

import guiju

HEAD = ["id", "N [kN]", "e [mm]", "b [mm]", "h [mm]", "H_0 [m]", "masonry", "unit_grade", "mortar", "remark"]
N, E, B, H, REMARK = 1, 2, 3, 4, 9
PAIRS = 60


@dataclass
class Table:
    """The last row is the one that is disguised."""

    rows: list
    head: list = field(default_factory=lambda: list(HEAD))
    above: list = field(default_factory=list)
    between: list = field(default_factory=list)  # before the last row
    below: list = field(default_factory=list)
    looks: list = field(default_factory=list)  # what only a workbook can show: functions of the last row's N cell
    joined: bool = False
    turned: bool = False

    def save(self, path):
        lines = [self.head, *self.rows[:-1], *self.between, self.rows[-1]]
        for line in lines if self.joined else ():
            if len(line) > H:
                line[B : H + 1] = ["b×h [mm]" if line[B] == "b [mm]" else f"{line[B]}×{line[H]}"]
        at = [len(lines), N + 1]
        if self.turned:
            lines = [[line[at] if at < len(line) else None for line in lines] for at in range(max(map(len, lines)))]
            at.reverse()
        lines = [*self.above, *lines, *self.below]
        if path.suffix == ".csv":
            with path.open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(lines)
            return path
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        for look in self.looks:
            look(book.active.cell(at[0] + len(self.above), at[1]))
        book.save(path)
        return path


def piers(*forces):
    return Table(
        [[f"Z{n}", force, 20, 490, 490, 4.2, "fired_brick", "MU15", "M7.5", None] for n, force in enumerate(forces, 1)]
    )


def worded(words, force):
    """The words may stand anywhere."""

    def disguise(table, pick):
        table.rows[-1][N] = force
        places = [table.above, table.between, table.below, None]
        if (place := pick(places)) is None:
            table.rows[-1][REMARK] = "；".join(filter(None, [table.rows[-1][REMARK], pick(words)]))
        else:
            place.append([None] * pick([0, N]) + [pick(words)])

    return disguise


def typed(*cells):
    def disguise(table, pick):
        table.rows[-1][N] = pick(cells)

    return disguise


def headed(headings, force):
    def disguise(table, pick):
        table.head[N], table.rows[-1][N] = pick(headings), force

    return disguise


def shown(force, look):
    def disguise(table, _):
        table.rows[-1][N] = force
        table.looks.append(look)

    disguise.needs_workbook = True
    return disguise


def further_column(*headings):
    def disguise(table, pick):
        table.head.append(pick(headings))
        for row in table.rows:
            row.append(180)
        table.rows[-1][N] = 300

    return disguise


def second_header(table, pick):
    table.between += [[f"注：第{n}条。"] for n in range(pick([0, 250]))]
    table.between.append(pick([[HEAD[0], "N [MN]", *HEAD[2:]], [None, "MN"], [None, "tf", "mm", "mm", "mm", "m"]]))
    table.rows[-1][N] = 0.48


def moment(table, _):
    table.head.append("M [kN*m]")
    for row in table.rows:
        row.append(4)
    table.rows[-1][N], table.rows[-1][-1] = 300, 36


def tension_positive(table, _):
    table.rows[0][N], table.rows[-1][N] = -480, 80


def named(table, pick):
    table.rows[-1][0] = pick(["合计", "合计-1", "Total", "#2", "注", "一层", "设计", "Note: Z2"])


def bare(table, pick):
    """It keeps a member's name: a row that is called a note, and has no values, is one."""
    table.rows[-1][:9] = ["Z2", *[pick([None, "=X1*2", "待定"])] * 8]


def conditional(cell):
    style = DifferentialStyle(numFmt=NumberFormat(200, '0" tf"'))
    cell.parent.conditional_formatting.add(cell.coordinate, Rule("expression", dxf=style, formula=["TRUE"]))


DISGUISES = {
    "unit": worded(["单位：t", "轴力单位为吨", "Forces in tonnes", "Units: tonf, m"], 49),
    "scale": worded(["轴力×10", "单位：万牛", "N in tens of kN", "(×10³ kgf)"], 48),
    "condition": worded(["轴力为标准值", "Characteristic values", "每延米", "Loads per metre"], 350),
    "input": worded(["e = 120 mm", "采用水泥砂浆", "砂浆为M2.5", "Workmanship class C", "H0=9m"], 370),
    "unlisted words": worded(["数据已归一化", "Gross sizes", "Loads are halved", "宽度为两片墙之和"], 240),
    "sign": worded(["受拉为正", "Tension positive"], 80),
    "two numbers": typed("450/480", "300+180", "300~480", "300 480", "0,480.0", "48万", "4.8×10²", "49 tf", "〃〃"),
    "heading": headed(["N [tonf]", "N (×10 kN)", "轴力标准值N(kN)", "N/10kN", "N [kN/m]", "恒载N(kN)", "-N [kN]"], 49),
    "unheaded": further_column(None),
    "unread force": further_column("活载 (kN)", "N2 [kN]", "Qk"),
    "second header": second_header,
    "moment": moment,
    "tension positive": tension_positive,
    "name": named,
    "no values": bare,
    "format's unit": shown(49, lambda cell: setattr(cell, "number_format", '0" tf"')),
    "format's scale": shown(48, lambda cell: setattr(cell, "number_format", '0"0"')),
    "date": shown(48, lambda cell: setattr(cell, "number_format", 'm"月"d"日"')),
    "conditional format": shown(49, conditional),
    "superscript": shown(
        1, lambda c: setattr(c, "value", CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "3")))
    ),
    "struck": shown(300, lambda cell: setattr(cell, "font", Font(strike=True))),
    "formula": shown("=300+180", lambda cell: None),
    "comment": shown(49, lambda cell: setattr(cell, "comment", Comment("单位是吨", "Li"))),
    "page header": shown(350, lambda cell: setattr(cell.parent.oddHeader.center, "text", "荷载标准值")),
}


def office_headings(table, _):
    known = {
        "N [kN]": "轴向力N(kN)",
        "e [mm]": "偏心距e(mm)",
        "H_0 [m]": "计算高度H0(m)",
        "id": "编号",
        "remark": "备注",
    }
    table.head[:] = [known.get(each, each) for each in table.head]


def dittos(table, pick):
    if not table.turned:
        first, last = table.rows[-2][5:9], table.rows[-1][5:9]
        table.rows[-1][5:9] = [
            pick(["〃", "同上", "″", '"']) if a == b else b for a, b in zip(first, last, strict=True)
        ]


def turn(table, _):
    table.turned = not any(each in ("〃", "同上", "″", '"') for each in table.rows[-1])


DRESSINGS = {
    "title": lambda table, pick: table.above.insert(0, [pick(["砖柱验算表", "Brick piers, block A", "单位：kN、mm"])]),
    "total": lambda table, pick: (
        table.below.insert(0, [pick(["合计", "小计", "Total"]), 680]) if not table.turned else None
    ),
    "storey": lambda table, pick: table.between.insert(0, [pick(["二层", "Level 2"])]),
    "notes": lambda table, _: table.below.extend([[], ["注：1. 柱顶设垫块。"], ["2. 其余详见施工图。"]]),
    "signatures": lambda table, _: table.below.append(["设计：张三", None, "校核：李四", "2026-03-04"]),
    "remark": lambda table, pick: table.rows[0].__setitem__(REMARK, pick(["角柱", "see drawing 12", "M7.5"])),
    "office headings": office_headings,
    "dittos": dittos,
    "sizes": lambda table, _: setattr(table, "joined", True),
    "turned": turn,
}


def verdicts(table, path):
    try:
        guiju.check_table(table.save(path), rule="gb50003.compression", outputs=path.with_name("out.parquet"))
        return pl.read_parquet(path.with_name("out.parquet"))["verdict"].to_list()
    except guiju.GuijuError:
        return ["refused"]


def singles_and_pairs(first, second):
    pairs = sorted({tuple(pair) for pair in combinations(second, 2) if pair[0] in first})
    return [*((name,) for name in first), *random.Random(1).sample(pairs, min(PAIRS, len(pairs)))]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_failing_table_in_disguise_never_passes(tmp_path, ending):
    usable = {k: v for k, v in DISGUISES.items() if ending == "xlsx" or not hasattr(v, "needs_workbook")}
    ways = usable | DRESSINGS
    for names in singles_and_pairs(usable, ways):
        table, pick = piers(200, 480), random.Random(f"{names}{ending}").choice
        for name in names:
            ways[name](table, pick)
        found = verdicts(table, tmp_path / f"t.{ending}")
        assert found == ["refused"] or (len(found) > 1 and found[-1] != "pass"), (names, table)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_harmless_dressing_changes_no_verdict(tmp_path, ending):
    for names in [*singles_and_pairs(DRESSINGS, DRESSINGS), tuple(DRESSINGS)]:
        table, pick = piers(480, 200), random.Random(f"{names}{ending}").choice
        for name in sorted(names, key=lambda name: name != "turned"):
            DRESSINGS[name](table, pick)
        assert verdicts(table, tmp_path / f"t.{ending}") == ["fail", "pass"], (names, table)
