"""Drawings of a structure: its model, its forces, its thrust line and the utilisation along it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from guiju.engine.evaluation.results import VERDICTS
from guiju.engine.linking.analysed import EFFECTS, Floats, Structure
from guiju.engine.linking.scans import Scan
from guiju.reports.figures.plots import (
    BAD,
    DOUBT,
    FAINT,
    GOOD,
    GRID,
    INK,
    SERIES,
    house_style,
    new_figure,
    render_figure,
)
from guiju.reports.wording import say, utilisation_text
from guiju.units.display import format_number
from guiju.units.glossary import model_word
from guiju.units.messages import Lang

_WIDTH = 6.7
_ORDINATE = 0.11  # the longest ordinate of a force diagram, as a share of the structure's size
_REACH = 0.25  # a thrust line further than this from the axis is not drawn


def _members(structure: Structure) -> Iterator[slice]:
    start = 0
    for _, stations in groupby(structure.member):
        yield slice(start, start := start + len(list(stations)))


def _size(structure: Structure) -> float:
    return float(max(np.ptp(structure.x), np.ptp(structure.y)))


def _height(structure: Structure, width: float, margin: float) -> float:
    """Of a panel that shows the structure to scale, with this share of its size all round."""
    room = 2 * margin * _size(structure)
    return float(np.clip(width * (np.ptp(structure.y) + room) / (np.ptp(structure.x) + room), 1.0, 4.0))


def _offset(structure: Structure, outwards: Floats | float) -> tuple[Floats, Floats]:
    return structure.x - np.sin(structure.angle) * outwards, structure.y + np.cos(structure.angle) * outwards


def _band(axes: Axes, structure: Structure, a: Floats, b: Floats, **style: Any) -> None:
    """Shades between two offsets from the axis, wherever both are known."""
    (xa, ya), (xb, yb) = _offset(structure, a), _offset(structure, b)
    known = np.isfinite(xa + xb)
    for member in _members(structure):
        stations = np.arange(member.start, member.stop)
        for run in np.split(stations, np.flatnonzero(np.diff(known[member])) + 1):
            if known[run[0]]:
                axes.fill(np.r_[xa[run], xb[run][::-1]], np.r_[ya[run], yb[run][::-1]], **style)
                style.pop("label", None)


def _line(axes: Axes, structure: Structure, outwards: Floats | float, **style: Any) -> None:
    x, y = _offset(structure, outwards)
    for member in _members(structure):
        axes.plot(x[member], y[member], **style)
        style.pop("label", None)


def _body(axes: Axes, structure: Structure) -> None:
    axes.set_aspect("equal", adjustable="datalim")
    _band(axes, structure, structure.outer, -structure.inner, facecolor=GRID, edgecolor=FAINT, linewidth=0.6)
    _line(axes, structure, 0.0, color=FAINT, linewidth=0.6, linestyle="-.")


def model_picture(structure: Structure, lang: Lang) -> bytes:
    with house_style():
        figure = new_figure(_WIDTH, _height(structure, _WIDTH, 0.1) + 0.5)
        axes = figure.subplots()
        _body(axes, structure)
        axes.grid(visible=False)
        axes.set(xlabel="x [m]", ylabel="y [m]")
        axes.margins(0.14, 0.2)
        marks: dict[str, tuple[str, list[tuple[float, float]]]] = {}
        for x, y, kinds in structure.supports:
            if set(kinds) != {"free"}:
                name, marker = _support(kinds, lang)
                marks.setdefault(name, (marker, []))[1].append((x, y))
        for name, (marker, points) in marks.items():
            axes.plot(*np.transpose(points), marker, color=INK, markersize=8, label=name)
        if hinges := list(structure.hinges):
            style: dict[str, Any] = {
                "color": INK,
                "markerfacecolor": "white",
                "label": say(lang, "hinge", "铰"),
                "zorder": 4,
            }
            axes.plot(structure.x[hinges], structure.y[hinges], "o", **style)
        named: dict[tuple[float, float], str] = {}
        for name, at in list(structure.sections.items())[:40]:
            if named.setdefault((round(structure.x[at], 6), round(structure.y[at], 6)), name) == name:
                axes.plot(structure.x[at], structure.y[at], ".", color=SERIES[0], zorder=5)
                _label(axes, structure, at, np.nan_to_num(structure.outer[at]), model_word(name, lang), SERIES[0])
        if marks or hinges:
            figure.legend(loc="outside lower center", ncols=5)
    return render_figure(figure, "png")


def _support(kinds: Sequence[str], lang: Lang) -> tuple[str, str]:
    if "spring" in kinds:
        return say(lang, "elastic support", "弹性支承"), "D"
    if "free" not in kinds:
        return say(lang, "fixed", "固结"), "s"
    if list(kinds) == ["fixed", "fixed", "free"]:
        return say(lang, "pinned", "铰支"), "^"
    return say(lang, "sliding support", "滑动支承"), "P"


def _label(axes: Axes, structure: Structure, at: int, outwards: float, text: str, colour: str) -> None:
    """Just beyond a point that lies off the axis."""
    x, y = _offset(structure, outwards)
    side = 1 if outwards >= 0 else -1
    dx, dy = -np.sin(structure.angle[at]) * side, np.cos(structure.angle[at]) * side
    axes.annotate(
        text,
        (x[at], y[at]),
        (3 * dx, 3 * dy),
        textcoords="offset points",
        ha="center" if abs(dx) < 0.35 else "left" if dx > 0 else "right",
        va="center" if abs(dy) < 0.35 else "bottom" if dy > 0 else "top",
        fontsize=7.5,
        color=colour,
    )


def _force(axes: Axes, structure: Structure, effect: str, rows: Floats, lead: str) -> None:
    """The envelope of the rows. A moment is drawn on the side in tension, and compression outwards."""
    unit, colour = EFFECTS[effect][0], SERIES[effect != "M"]
    low, high = np.fmin.reduce(rows) / unit.scale, np.fmax.reduce(rows) / unit.scale
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    axes.margins(0.12, 0.14)
    axes.set_title(f"{lead}{effect} [{unit.pretty}]", fontsize=8.5)
    _line(axes, structure, 0.0, color=INK, linewidth=1.0)
    if not (peak := float(np.nanmax(np.abs([low, high]), initial=0.0))):
        return
    scale = _ORDINATE * _size(structure) / peak * (-1 if effect == "M" else 1)
    _band(axes, structure, np.minimum(low, 0) * scale, np.maximum(high, 0) * scale, color=colour, alpha=0.16, lw=0)
    for values in (low, high):
        _line(axes, structure, values * scale, color=colour, linewidth=0.9)
    extremes = {float(values[at]): at for values, at in ((low, np.nanargmin(low)), (high, np.nanargmax(high)))}
    taken = np.array([np.inf, np.inf])
    for value, at in sorted(extremes.items(), key=lambda each: -abs(each[0])):
        spot = np.array(_offset(structure, value * scale))[:, at]
        # A lesser figure of the same sign would only be written over the greater.
        crowded = np.hypot(*(spot - taken)) < 0.15 * _size(structure) and low.min() * high.max() >= 0
        if abs(value) > 1e-3 * peak and not crowded:
            taken = spot
            _label(axes, structure, int(at), value * scale, format_number(value).replace("-", "−"), INK)


def force_diagrams(structure: Structure, loads: Sequence[str]) -> bytes:
    with house_style():
        figure = new_figure(_WIDTH, (_height(structure, _WIDTH / 2, 0.2) * 0.85 + 0.2) * len(loads))
        for pair, name in zip(figure.subplots(len(loads), 2, squeeze=False), loads, strict=True):
            for axes, effect in zip(pair, "MN", strict=True):
                rows = np.array([state.effects[effect] for state in structure.loads[name].states.values()])
                _force(axes, structure, effect, rows, f"{name}: ")
    return render_figure(figure, "png")


def scan_diagrams(scan: Scan, lang: Lang) -> bytes:
    """The envelopes of M and N, the thrust line, and the utilisation."""
    structure, judged = scan.structure, scan.judged
    known = {name: rows for name, rows in (("M", scan.M), ("N", scan.N)) if np.isfinite(rows).any()}
    heights = {("".join(known) * 2)[:2]: _height(structure, _WIDTH / 2, 0.2) * 0.85} if known else {}
    if (np.isfinite(scan.M) & (scan.N > 0)).any():
        heights["TT"] = min(2.6, _height(structure, _WIDTH, 0.06))
    heights["UU"] = 1.5
    with house_style():
        figure = new_figure(_WIDTH, sum(heights.values()) + 1.1)
        panels = figure.subplot_mosaic(";".join(heights), height_ratios=list(heights.values()))
        for name, rows in known.items():
            _force(panels[name], structure, name, rows, "")
        if "T" in panels:
            _thrust(panels["T"], scan, scan.worst(judged), lang)
        _utilisation(panels["U"], scan, judged, lang)
    return render_figure(figure, "png")


def _thrust(axes: Axes, scan: Scan, worst: tuple[int, int], lang: Lang) -> None:
    structure = scan.structure
    e = np.divide(scan.M, scan.N, out=np.full_like(scan.M, np.nan), where=scan.N > 0)
    reach = _REACH * _size(structure)
    # The band runs out to the limit, since leaving out the far lines would show it narrower than it is.
    low, high = np.clip([np.fmin.reduce(e), np.fmax.reduce(e)], -reach, reach)
    e[np.abs(e) > reach] = np.nan
    _body(axes, structure)
    axes.set_axis_off()
    axes.set_title(say(lang, "Thrust line", "压力线"), fontsize=8.5)
    if len(e) > 1:
        label = say(lang, "all arrangements", "全部荷载布置")
        _band(axes, structure, low, high, color=SERIES[0], alpha=0.25, lw=0, label=label)
    _line(axes, structure, e[worst[0]], color=SERIES[0], lw=1.3, label=say(lang, "governing arrangement", "控制布置"))
    x, y = (each[worst[1]] for each in _offset(structure, 0.0))
    axes.plot(x, y, "o", color=INK, markersize=4, label=say(lang, "governing section", "控制截面"))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, fontsize=7.5)


def _utilisation(axes: Axes, scan: Scan, judged: np.ndarray, lang: Lang) -> None:
    """Member after member. A station with no utilisation is marked by its verdict along the top."""
    structure, start = scan.structure, 0.0
    distance, used = np.empty_like(structure.x), np.full_like(structure.x, np.nan)
    verdict = np.full(len(used), -1)
    for station in judged:
        at = scan.worst(np.array([station]))
        used[station], verdict[station] = scan.utilisation[at], scan.verdict[at]
    top = float(np.clip(np.nanmax(used, initial=0) * 1.15, 1.15, 5))
    members = list(_members(structure))
    for member in members:
        distance[member] = start + structure.along[member]
        axes.plot(distance[member], np.minimum(used[member], top), color=FAINT, linewidth=0.8)
        if len(members) > 1:
            axes.axvline(start, color=FAINT, linewidth=0.5)
            axes.text(
                start,
                top,
                f" {model_word(structure.member[member.start], lang)[:20]}",
                fontsize=7,
                color=FAINT,
                va="top",
            )
        start = distance[member][-1]
    size = 2.5 if len(judged) > 30 else 6
    for name, colour in (("pass", GOOD), ("fail", BAD), ("undetermined", DOUBT)):
        here = verdict == VERDICTS.index(name)
        shown = np.minimum(np.nan_to_num(used[here], nan=top), top)
        axes.plot(distance[here], shown, "x" if name != "pass" else "o", color=colour, markersize=size, clip_on=False)
    at = scan.worst(judged)
    if np.isfinite(peak := scan.utilisation[at]):
        text = utilisation_text(float(peak), VERDICTS[scan.verdict[at]])
        side = 1 if distance[at[1]] < start / 2 else -1
        where = (distance[at[1]], min(peak, top))
        ha = "left" if side > 0 else "right"
        axes.annotate(text, where, (6 * side, 2), textcoords="offset points", ha=ha, fontsize=8)
    axes.axhline(1, color=BAD, linewidth=0.7, linestyle="--")
    axes.set(xlim=(0, start), ylim=(0, top), ylabel=say(lang, "Utilisation", "利用率"))
    axes.set_xlabel(say(lang, "Distance along the axis [m]", "沿轴线的距离 [m]"))
