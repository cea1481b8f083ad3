"""A sweep as curves or as a map of verdicts, with its cases marked; and a sizing as its utilisation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from guiju.engine.checking.model import Step
from guiju.engine.evaluation.results import VERDICT_WORDS, VERDICTS, Result, Verdict
from guiju.engine.sizing.grid import Grid, Sheet
from guiju.engine.sizing.search import STANDINGS, Search
from guiju.engine.sizing.variation import Variation
from guiju.reports import wording as w
from guiju.reports.figures.palette import BAD, DOUBT, FAINT, GOOD, INK, SERIES
from guiju.reports.figures.plots import house_style, new_figure
from guiju.reports.maths.plain import columns
from guiju.reports.sizing_words import UTILISATION, is_unconfirmed, value_text
from guiju.reports.wording import say
from guiju.reports.writers.text import printable
from guiju.units.messages import GuijuError, Lang, Text
from guiju.units.reading import Unit

_MOST_FAMILY, _MOST_CURVES, _MOST_PANELS, _MOST_NAMED = 8, 24, 6, 8
_TINTS: dict[Verdict, str] = {
    "not_applicable": "#f1f3f5",
    "pass": "#d5eedd",
    "undetermined": "#fbe3b3",
    "fail": "#fbe4e2",
}
_COLOURS: dict[Verdict, str] = {"not_applicable": FAINT, "pass": GOOD, "undetermined": DOUBT, "fail": BAD}
_LEVELS = (0.25, 0.5, 0.75, 1.5, 2.0)
Legend = dict[str, Any]  # by label, one artist of each kind


def sweep_figure(grid: Grid, lang: Lang) -> Figure:
    """Curves, unless a second input has too many values for a curve each."""
    shown = [step for step in grid.shown if step is None or step.type.numeric]
    is_map = len(grid.shape) == 2 and (grid.shape[1] > _MOST_FAMILY or not shown)
    if not (shown or is_map):
        raise GuijuError(
            Text("a plot needs a number to show; name one with --show", "绘图需要数值输出；请用 --show 指定")
        )
    legend: Legend = {}
    with house_style():
        figure = _maps(grid, shown or [None], legend, lang) if is_map else _curves(grid, shown, legend, lang)
        rule = grid.rule
        source = f"{rule.id}, {rule.citation.text.say(lang)}"
        if is_unconfirmed(grid):
            source += say(lang, "; rests on unconfirmed steps", "；依赖未经核实的步骤")
        if any(step.override for step in rule.steps.values()):
            source += say(lang, "; with overridden steps", "；含已替代的步骤")
        title = f"{_short(grid.title or rule.title.say(lang), 95)}\n{_short(source, 105)}"
        figure.suptitle(title, x=0.015, ha="left", fontsize=9.5, linespacing=1.5)
        _add_legend(figure, legend)
    return figure


def search_figure(search: Search, lang: Lang) -> Figure:
    variation = search.variation
    legend: Legend = {}
    with house_style():
        figure = new_figure(height=3.0)
        axes = figure.add_subplot()
        x, order = _along(axes.xaxis, variation, lang)
        verdicts = np.array([VERDICTS.index(verdict) for verdict in STANDINGS])[search.standing[order]]
        _tint(axes, _edges(x), np.array([0.0, 1.0]), verdicts[None], legend, lang, axes.get_xaxis_transform())
        axes.plot(x, search.utilisation[order], marker="o" if len(x) <= 30 else "", markersize=3.5)
        if search.place is not None:
            at = x[np.flatnonzero(order == search.place)[0]]
            label = f"{variation.name} = {value_text(variation, search.place, lang)}"
            (legend[label],) = axes.plot(at, search.utilisation[search.place], "o", color=INK, clip_on=False)
        _limit_line(axes, search.utilisation)
        axes.set_ylabel(UTILISATION.say(lang))
        _add_legend(figure, legend)
    return figure


def _short(text: str, most: int) -> str:
    text = printable(text[: 2 * most]).replace("\n", " ")
    while columns(text) > most:
        text = text.removesuffix("…")[:-1] + "…"
    return text


def _label(step: Step | None, lang: Lang, unit: Unit | None = None, most: int = 80) -> str:
    if step is None:
        return UTILISATION.say(lang)
    words = w.label(step, lang) if step.about.label else ""
    words = _short(words if columns(words) <= most else re.split("[,;:(，；：（]", words)[0].strip(), most)
    if not step.type.numeric:
        return words or step.name
    pretty = (unit or step.unit).pretty
    return f"{words} {step.about.symbol or step.name}".strip() + (f" [{pretty}]" if pretty else "")


def _along(axis: Any, variation: Variation, lang: Lang) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """Labels an axis. Gives the positions along it, and the place of the value at each."""
    axis.set_label_text(_label(variation.input, lang, variation.unit, 80 if axis.axis_name == "x" else 34))
    if variation.numeric:
        return np.unique(variation.values, return_index=True)
    places = np.arange(len(variation))
    words = [_short(value_text(variation, place, lang), 28) for place in range(len(variation))]
    crowded = axis.axis_name == "x" and len(words) * (max(map(columns, words)) + 1) > 90
    axis.set_ticks(places, words, **({"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if crowded else {}))
    return places.astype(float), places


def _edges(centres: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each point's colour reaches half-way to the next."""
    if len(centres) == 1:
        return np.array([centres[0] - 0.5, centres[0] + 0.5])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.array([2 * centres[0] - middles[0], *middles, 2 * centres[-1] - middles[-1]])


def _tint(axes: Axes, x: Any, y: Any, verdicts: Any, legend: Legend, lang: Lang, transform: Any = None) -> None:
    colours = ListedColormap([_TINTS[verdict] for verdict in VERDICTS])
    style = {"cmap": colours, "vmin": -0.5, "vmax": len(VERDICTS) - 0.5, "rasterized": True, "zorder": 0}
    axes.pcolormesh(x, y, verdicts, transform=transform or axes.transData, **style)  # type: ignore[arg-type]
    axes.grid(color="white", linewidth=0.5)
    for verdict in (VERDICTS[code] for code in np.unique(verdicts)):
        legend[VERDICT_WORDS[verdict].say(lang)] = Patch(facecolor=_TINTS[verdict], edgecolor=_COLOURS[verdict], lw=0.5)


def _limit_line(axes: Axes, utilisations: NDArray[np.float64]) -> None:
    """A utilisation runs away as its capacity nears zero, which would flatten the part that matters."""
    axes.axhline(1, color=BAD, linewidth=0.9, linestyle="--")
    known = utilisations[np.isfinite(utilisations)]
    low, high = (known.min(), known.max()) if len(known) else (0, 1)
    axes.set_ylim(min(0, 1.05 * low), 1.08 * max(1, min(high, 3 * max(1, low))))


def _numbers(sheet: Sheet, step: Step | None) -> NDArray[np.float64]:
    return sheet.batch.values[step.name] if step else sheet.batch.utilisation


def _too_many(count: int, most: int, what: Text) -> None:
    if count > most:
        en = f"the plot would have {count} {what.en}, past the limit of {most}; choose fewer with --case or --show"
        raise GuijuError(Text(en, f"图中将有 {count} {what.zh}，超过 {most} 的上限；请用 --case 或 --show 减少"))


def _curves(grid: Grid, shown: Sequence[Step | None], legend: Legend, lang: Lang) -> Figure:
    family = grid.variations[1] if len(grid.shape) == 2 else None
    curves = [(sheet, place) for sheet in grid.sheets for place in range(len(family) if family else 1)]
    # With one curve for each, values of one unit share a panel.
    panels: dict[object, list[Step | None]] = {}
    for step in shown:
        panels.setdefault(step.unit if step and len(curves) == 1 else step, []).append(step)
    _too_many(len(curves), _MOST_CURVES, Text("curves", "条曲线"))
    _too_many(len(panels), _MOST_PANELS, Text("panels", "幅分图"))
    figure, styles = new_figure(height=2.2 + 2.0 * len(panels)), [(c, s) for s in ("-", "--", ":") for c in SERIES]
    for axes, steps in zip(figure.subplots(len(panels), sharex=True, squeeze=False).flat, panels.values(), strict=True):
        x, order = _along(axes.xaxis, grid.variations[0], lang)
        for step in steps:
            own = [styles[shown.index(step) % len(styles)]] if len(curves) == 1 else styles
            for (sheet, place), (colour, dashes) in zip(curves, own, strict=False):
                y, verdicts = (
                    a.reshape(grid.shape[0], -1)[order, place] for a in (_numbers(sheet, step), sheet.batch.verdict)
                )
                (line,) = axes.plot(x, y, dashes, color=colour, marker="o" if len(x) <= 30 else "", markersize=3)
                names = [_short(sheet.name, 30)] * (len(grid.sheets) > 1)
                names += [f"{family.name} = {value_text(family, place, lang)}"] if family else []
                names += [_label(step, lang, most=60)] * (len(steps) > 1)
                legend |= {", ".join(names): line} if names else {}
                _flag(axes, x, y, verdicts, legend, lang, on_curve=step is not None)
        if steps == [None]:
            _limit_line(axes, np.concatenate([sheet.batch.utilisation for sheet in grid.sheets]))
        together = ", ".join(dict.fromkeys(step.about.symbol or step.name for step in steps if step))
        unit = f" [{steps[0].unit.pretty}]" if steps[0] and steps[0].unit.text else ""
        axes.set_ylabel(_label(steps[0], lang, most=30) if len(steps) == 1 else _short(together, 40) + unit)
        axes.label_outer()
    for flag in [label for label in legend if label in (VERDICT_WORDS[v].say(lang) for v in VERDICTS)]:
        legend[flag] = legend.pop(flag)
    return figure


def _flag(axes: Axes, x: Any, y: Any, verdicts: Any, legend: Legend, lang: Lang, *, on_curve: bool) -> None:
    """Shows where the member does not pass: on the curve if asked, and at the foot where the curve has no value."""
    flags: tuple[tuple[Verdict, str], ...] = (("fail", "x"), ("undetermined", "^"))
    known = np.isfinite(y)
    spots = [(~known, np.full(len(x), 0.02), axes.get_xaxis_transform()), (known & on_curve, y, axes.transData)]
    for (verdict, marker), (among, height, transform) in product(flags, spots):
        if len(at := np.flatnonzero((verdicts == VERDICTS.index(verdict)) & among)):
            at = np.unique([*at[:: 1 + len(x) // 60], at[-1]])
            (marks,) = axes.plot(x[at], height[at], marker, color=_COLOURS[verdict], ms=5, transform=transform)
            legend[VERDICT_WORDS[verdict].say(lang)] = marks


def _maps(grid: Grid, shown: Sequence[Step | None], legend: Legend, lang: Lang) -> Figure:
    panels = [(sheet, step) for sheet in grid.sheets for step in shown]
    _too_many(len(panels), _MOST_PANELS, Text("panels", "幅分图"))
    figure, markers = new_figure(height=1.7 + 3.5 * len(panels)), cycle("osD^vP<>")
    across, up = grid.variations
    cases = sum(len(sheet.cases) for sheet in grid.sheets)
    shapes = {each.case.id: next(markers) for sheet in grid.sheets for each in sheet.cases}
    for axes, (sheet, step) in zip(figure.subplots(len(panels), squeeze=False).flat, panels, strict=True):
        (x, x_order), (y, y_order) = _along(axes.xaxis, across, lang), _along(axes.yaxis, up, lang)
        verdicts, utilisation, values = (
            each.reshape(grid.shape)[np.ix_(x_order, y_order)].T
            for each in (sheet.batch.verdict, sheet.batch.utilisation, _numbers(sheet, step))
        )
        _tint(axes, _edges(x), _edges(y), verdicts, legend, lang)
        heading = [_short(sheet.name, 40)] * (len(grid.sheets) > 1)
        if across.numeric and up.numeric and min(len(x), len(y)) > 1:
            if lines := _contours(axes, x, y, values, _levels(values) if step else _LEVELS, FAINT, 0.6):
                axes.clabel(lines, fontsize=7, fmt="%g")
                heading.append(say(lang, "Contours: ", "等值线：") + _label(step, lang, most=50))
            if lines := _contours(axes, x, y, utilisation, [1.0], INK, 1.5):
                legend[f"{UTILISATION.say(lang)} = 1"] = lines.legend_elements()[0][0]
        axes.set_title(w.SEMICOLON.say(lang).join(heading), fontsize=8, color=FAINT)
        for each in sheet.cases:
            at, result = [_position(each.result, variation) for variation in grid.variations], each.result
            if None not in at:
                name = _short(each.case.id, 26) if cases <= _MOST_NAMED else say(lang, "Cases", "工况")
                marker = shapes[each.case.id] if cases <= _MOST_NAMED else "o"
                label = name + w.COLON.say(lang) + VERDICT_WORDS[result.verdict].say(lang)
                (legend[label],) = axes.plot(*at, marker, color=_COLOURS[result.verdict], mec="white", mew=0.6, ms=6.5)
    return figure


def _levels(values: NDArray[Any]) -> Any:
    known = values[np.isfinite(values)]
    return MaxNLocator(9).tick_values(*np.percentile(known, [1, 99])) if len(known) else []


def _contours(axes: Axes, x: Any, y: Any, values: Any, levels: Any, colour: str, width: float) -> Any:
    """None if the values cross no level."""
    known = values[np.isfinite(values)]
    crossed = [level for level in levels if known.min(initial=np.inf) < level < known.max(initial=-np.inf)]
    style: dict[str, Any] = {"colors": colour, "linewidths": width, "linestyles": "solid"}
    return axes.contour(x, y, np.ma.masked_invalid(values), crossed, **style) if crossed else None


def _position(result: Result, variation: Variation) -> float | None:
    """Where a case's own value lies along an axis."""
    found = result.entries.get(variation.name) or result.traces.get(variation.name)
    if found is None or (value := found.value) is None:
        return None
    if not isinstance(value, str | bool):
        return float(value.magnitude / variation.unit.scale)
    return next((float(place) for place in range(len(variation)) if variation.plain(place) == value), None)


def _add_legend(figure: Figure, legend: Legend) -> None:
    if legend:
        across = max(1, min(len(legend), 105 // (max(map(columns, legend)) + 8)))
        made = figure.legend(list(legend.values()), ["."] * len(legend), loc="outside lower center", ncols=across)
        # Matplotlib would drop a label that starts with an underscore.
        for text, label in zip(made.get_texts(), legend, strict=True):
            text.set_text(label)
