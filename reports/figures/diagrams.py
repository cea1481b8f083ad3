"""Drawings of a structure: its model, its forces, its thrust line and the utilisation along it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from guiju.engine.evaluation.results import VERDICTS
from guiju.engine.linking.analysed import EFFECTS, Floats, Structure
from guiju.engine.linking.scans import Scan
from guiju.reports.figures.drawing import (
    PAGE_WIDTH,
    Area,
    Box,
    Group,
    Label,
    Marks,
    Pen,
    Shape,
    Stroke,
    Symbol,
    View,
    extent,
    stacked,
)
from guiju.reports.figures.palette import BAD, DOUBT, FAINT, GOOD, GRID, INK, SERIES
from guiju.reports.figures.scales import axes, legend
from guiju.reports.wording import say, utilisation_text
from guiju.units.display import format_number
from guiju.units.glossary import model_word
from guiju.units.messages import Lang

_WIDTH = PAGE_WIDTH - 56  # leaving room for an axis
_FIGURES = 20.0  # the room on each side of a force diagram
_TALLEST = 540.0  # for all the force diagrams of a figure, which must fit a page
_ORDINATE = 0.11  # the longest ordinate of a force diagram, as a share of the structure's size
_REACH = 0.25  # a thrust line further than this from the axis is not drawn
_GAP = [[np.nan, np.nan]]


def _members(structure: Structure) -> Iterator[slice]:
    start = 0
    for _, stations in groupby(structure.member):
        yield slice(start, start := start + len(list(stations)))


def _size(structure: Structure) -> float:
    return float(max(np.ptp(structure.x), np.ptp(structure.y)))


def _offset(structure: Structure, outwards: Floats | float) -> tuple[Floats, Floats]:
    return structure.x - np.sin(structure.angle) * outwards, structure.y + np.cos(structure.angle) * outwards


def _reached(structure: Structure, *offsets: Floats | float) -> Box:
    return Box.around(np.concatenate([np.column_stack(_offset(structure, each)) for each in (0.0, *offsets)]))


def _band(view: View, structure: Structure, a: Floats, b: Floats) -> Iterator[Floats]:
    """The outlines between two offsets from the axis, wherever both are known."""
    one, other = view(*_offset(structure, a)), view(*_offset(structure, b))
    known = np.isfinite(a + b)
    for member in _members(structure):
        stations = np.arange(member.start, member.stop)
        for run in np.split(stations, np.flatnonzero(np.diff(known[member])) + 1):
            if known[run[0]]:
                yield np.concatenate([one[run], other[run][::-1]])


def _by_member(structure: Structure, points: Floats, pen: Pen) -> Stroke:
    return Stroke(np.concatenate([part for member in _members(structure) for part in (points[member], _GAP)]), pen)


def _line(view: View, structure: Structure, outwards: Floats | float, pen: Pen) -> Stroke:
    return _by_member(structure, view(*_offset(structure, outwards)), pen)


def _body(view: View, structure: Structure) -> Iterator[Shape]:
    yield from (
        Area(part, GRID, pen=Pen(FAINT, 0.6)) for part in _band(view, structure, structure.outer, -structure.inner)
    )
    yield _line(view, structure, 0.0, Pen(FAINT, 0.6, (4, 1, 0.6, 1)))


def _label(view: View, structure: Structure, at: int, outwards: float, text: str, colour: str) -> Label:
    """Just beyond a point that lies off the axis."""
    x, y = _offset(structure, outwards)
    side, angle = 1 if outwards >= 0 else -1, structure.angle[at]
    return Label.beside(view.point(x[at], y[at]), (-np.sin(angle) * side, np.cos(angle) * side), text, colour=colour)


def _short(name: str, most: int = 36) -> str:
    """Like names often differ only at the end."""
    return name if len(name) <= most else f"{name[: most - 9]}…{name[-8:]}"


def _titled(title: str, shapes: Sequence[Shape], top: float) -> list[Shape]:
    return [*shapes, Label((0, top + 7), title, (1, 1), 8.5)]


def model_picture(structure: Structure, lang: Lang) -> list[Shape]:
    size = _size(structure)
    world = _reached(structure, structure.outer, -structure.inner).grown(0.16 * size, 0.07 * size)
    view = View.to_scale(world, _WIDTH, 270, 70)
    supports: dict[tuple[str, Symbol], list[tuple[float, float]]] = {}
    for x, y, kinds in structure.supports:
        if set(kinds) != {"free"}:
            supports.setdefault(_support(kinds, lang), []).append(view.point(x, y))
    marks = {name: Marks(points, symbol, 8.5) for (name, symbol), points in supports.items()}
    stations = view(structure.x, structure.y)
    if structure.hinges:
        marks[say(lang, "hinge", "铰")] = Marks(stations[list(structure.hinges)], size=6, hollow=True)
    shapes = [*axes(view, "x [m]", "y [m]"), *_body(view, structure), *marks.values()]
    named: dict[tuple[float, float], str] = {}
    for name, at in list(structure.sections.items())[:40]:
        if named.setdefault((round(structure.x[at], 6), round(structure.y[at], 6)), name) == name:
            clear = max(np.nan_to_num(structure.outer[at]), 0.01 * size)
            shapes.append(Marks(stations[[at]], colour=SERIES[0]))
            shapes.append(_label(view, structure, at, clear, _short(model_word(name, lang)), SERIES[0]))
    return stacked([shapes, legend(marks, _WIDTH)], 6)


def _support(kinds: Sequence[str], lang: Lang) -> tuple[str, Symbol]:
    if "spring" in kinds:
        return say(lang, "elastic support", "弹性支承"), "diamond"
    if "free" not in kinds:
        return say(lang, "fixed", "固结"), "square"
    if list(kinds) == ["fixed", "fixed", "free"]:
        return say(lang, "pinned", "铰支"), "triangle"
    return say(lang, "sliding support", "滑动支承"), "plus"


def _force(view: View, structure: Structure, effect: str, rows: Floats) -> Iterator[Shape]:
    """The envelope of the rows. A moment is drawn on the side in tension, and compression outwards."""
    unit, colour = EFFECTS[effect][0], SERIES[effect != "M"]
    low, high = np.fmin.reduce(rows) / unit.scale, np.fmax.reduce(rows) / unit.scale
    axis = _line(view, structure, 0.0, Pen(INK, 1.0))
    if not (peak := float(np.nanmax(np.abs([low, high]), initial=0.0))):
        yield axis
        return
    scale = _ORDINATE * _size(structure) / peak * (-1 if effect == "M" else 1)
    shaded = _band(view, structure, np.minimum(low, 0) * scale, np.maximum(high, 0) * scale)
    yield from (Area(part, colour, 0.16) for part in shaded)
    yield axis
    yield from (_line(view, structure, values * scale, Pen(colour, 0.9)) for values in (low, high)[: len(rows)])
    extremes = {float(values[at]): at for values, at in ((low, np.nanargmin(low)), (high, np.nanargmax(high)))}
    taken = np.array([np.inf, np.inf])
    for value, at in sorted(extremes.items(), key=lambda each: -abs(each[0])):
        spot = np.array(_offset(structure, value * scale))[:, at]
        # A lesser figure of the same sign would only be written over the greater.
        crowded = np.hypot(*(spot - taken)) < 0.15 * _size(structure) and low.min() * high.max() >= 0
        if abs(value) > 1e-3 * peak and not crowded:
            taken = spot
            yield _label(view, structure, int(at), value * scale, format_number(value).replace("-", "−"), INK)


def _side_by_side(structure: Structure, effects: Mapping[str, Floats], lead: str, most_height: float) -> list[Shape]:
    room, ordinate = _WIDTH / 2 + _FIGURES, _ORDINATE * _size(structure)
    view = View.to_scale(_reached(structure, ordinate, -ordinate), room - 2 * _FIGURES, most_height)
    panels = {
        effect: Group(list(_force(view, structure, effect, rows)), (_FIGURES, 0)) for effect, rows in effects.items()
    }
    top, left = extent(panels.values()).top, (_WIDTH - room * len(panels)) / 2 - _FIGURES / 2
    return [
        Group(_titled(f"{lead}{effect} [{EFFECTS[effect][0].pretty}]", [panel], top), (left + room * index, 0))
        for index, (effect, panel) in enumerate(panels.items())
    ]


def force_diagrams(structure: Structure, loads: Sequence[str]) -> list[Shape]:
    pairs = []
    for name in loads:
        states = structure.loads[name].states.values()
        effects = {effect: np.array([state.effects[effect] for state in states]) for effect in "MN"}
        pairs.append(_side_by_side(structure, effects, f"{_short(name, 22)}: ", min(200, _TALLEST / len(loads))))
    return stacked(pairs, 12)


def scan_diagrams(scan: Scan, lang: Lang) -> list[Shape]:
    """The envelopes of M and N, the thrust line, and the utilisation."""
    known = {name: rows for name, rows in (("M", scan.M), ("N", scan.N)) if np.isfinite(rows).any()}
    thrust = _thrust(scan, lang) if (np.isfinite(scan.M) & (scan.N > 0)).any() else []
    return stacked([_side_by_side(scan.structure, known, "", 170), thrust, list(_utilisation(scan, lang))], 18)


def _thrust(scan: Scan, lang: Lang) -> list[Shape]:
    structure, (arrangement, station) = scan.structure, scan.worst(scan.judged)
    e = np.divide(scan.M, scan.N, out=np.full_like(scan.M, np.nan), where=scan.N > 0)
    reach = _REACH * _size(structure)
    # The band runs out to the limit, since leaving out the far lines would show it narrower than it is.
    low, high = np.clip([np.fmin.reduce(e), np.fmax.reduce(e)], -reach, reach)
    e[np.abs(e) > reach] = np.nan
    view = View.to_scale(_reached(structure, structure.outer, -structure.inner, low, high), _WIDTH, 180)
    band = [Area(part, SERIES[0], 0.25) for part in _band(view, structure, low, high)] if len(e) > 1 else []
    line = _line(view, structure, e[arrangement], Pen(SERIES[0], 1.3))
    section = Marks([view.point(structure.x[station], structure.y[station])], size=5)
    key: dict[str, Stroke | Area | Marks] = {say(lang, "all arrangements", "全部荷载布置"): band[0]} if band else {}
    key |= {say(lang, "governing arrangement", "控制布置"): line, say(lang, "governing section", "控制截面"): section}
    title = Group(_titled(say(lang, "Thrust line", "压力线"), [], view.height), (-1.5 * _FIGURES, 0))
    return stacked([[title, *_body(view, structure), *band, line, section], legend(key, _WIDTH)], 6)


def _utilisation(scan: Scan, lang: Lang) -> Iterator[Shape]:
    """Member after member. A station with no utilisation is marked by its verdict along the top."""
    structure, judged = scan.structure, scan.judged
    distance, used = np.empty_like(structure.x), np.full_like(structure.x, np.nan)
    verdict = np.full(len(used), -1)
    for station in judged:
        at = scan.worst(np.array([station]))
        used[station], verdict[station] = scan.utilisation[at], scan.verdict[at]
    members, length = list(_members(structure)), 0.0
    for member in members:
        distance[member] = length + structure.along[member]
        length = distance[member][-1]
    top = float(np.clip(np.nanmax(used, initial=0) * 1.15, 1.15, 5))
    view = View(Box(0, 0, length, top), _WIDTH, 100)
    along = say(lang, "Distance along the axis [m]", "沿轴线的距离 [m]")
    yield from axes(view, along, say(lang, "Utilisation", "利用率"), grid=True)
    for member in members if len(members) > 1 else ():
        start, end = view(distance[member][[0, -1]], 0)[:, 0].tolist()
        name = _short(model_word(structure.member[member.start], lang), 20)
        yield Stroke([(start, 0), (start, view.height)], Pen(FAINT, 0.5))
        if (label := Label((start + 2, view.height + 4), name, (1, 1), 7, FAINT)).width < 1.3 * (end - start):
            yield label
        else:
            yield Label((start + 2, view.height), name, (-1, -1), 7, FAINT, 90)
    yield Stroke(view([0, length], 1), Pen(BAD, 0.7, (2.6, 1.2)))
    yield _by_member(structure, view(distance, np.clip(used, 0, top)), Pen(FAINT, 0.8))
    size = 3 if len(judged) > 30 else 6
    for name, colour in (("pass", GOOD), ("fail", BAD), ("undetermined", DOUBT)):
        here = verdict == VERDICTS.index(name)
        shown = view(distance[here], np.clip(np.nan_to_num(used[here], nan=top), 0, top))
        yield Marks(shown, "circle" if name == "pass" else "cross", size, colour)
    at = scan.worst(judged)
    if np.isfinite(peak := float(scan.utilisation[at])):
        side = 1 if distance[at[1]] < length / 2 else -1
        x, y = view.point(distance[at[1]], min(max(peak, 0), top))
        yield Label((x + 6 * side, y + 1), utilisation_text(peak, VERDICTS[scan.verdict[at]]), (side, 1), 8)
