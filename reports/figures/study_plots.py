"""Parameter studies as a sheet of line plots."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from guiju.reports.figures.palette import FAINT
from guiju.reports.figures.plots import house_style, new_figure

# So that lines stay apart in a photocopy.
_MARKERS = "os^DvP<X"


@dataclass(frozen=True, slots=True)
class Panel:
    """`x` holds numbers or words. None in a line is a value that is not determined."""

    title: str
    x_label: str
    y_label: str
    x: Sequence[float] | Sequence[str]
    lines: Sequence[tuple[str, Sequence[float | None]]]
    legend: str = ""


def study_figure(panels: Sequence[Panel], title: str = "", note: str = "") -> Figure:
    columns = min(2, len(panels))
    rows = math.ceil(len(panels) / columns)
    figure = new_figure(7.5, 4.4) if columns == 1 else new_figure(7.5, 0.6 + 2.5 * rows)
    with house_style():
        for number, panel in enumerate(panels, start=1):
            _draw(figure.add_subplot(rows, columns, number), panel, 100 // columns)
        if title:
            figure.suptitle(_fitted(title, 90), fontsize=11)
        if note:
            figure.supxlabel(note, fontsize=8, color=FAINT)
    return figure


def _draw(axes: Axes, panel: Panel, width: int) -> None:
    words = isinstance(panel.x[0], str)
    x = np.arange(len(panel.x)) if words else np.array(panel.x)
    order = np.argsort(x, kind="stable")
    values = np.array([line for _, line in panel.lines], dtype=np.float64)
    style = "none" if words else "-"
    drawn = [
        axes.plot(x[order], line[order], marker=marker, markersize=6 if words else 3.5, linewidth=1.2, linestyle=style)[
            0
        ]
        for line, marker in zip(values, _MARKERS, strict=False)
    ]
    if words:
        axes.set_xticks(x, [_fitted(str(word), 16) for word in panel.x], rotation=30 if len(x) > 4 else 0)
        axes.set_xlim(-0.5, len(x) - 0.5)
    # An axis through zero shows at a glance whether a change matters.
    axes.update_datalim([(x[0], 0.0)])
    axes.autoscale_view()
    axes.set(title=_fitted(panel.title, width), xlabel=_fitted(panel.x_label, width), ylabel=_fitted(panel.y_label, 40))
    if len(drawn) > 1:
        labels = [_fitted(label, 30) for label, _ in panel.lines]
        # Short labels in a row fit between lines that run across the whole plot.
        across = len(labels) if sum(map(len, labels)) + 7 * len(labels) < width else 1
        axes.legend(
            drawn,
            labels,
            title=_fitted(panel.legend, 40) or None,
            ncols=across,
            frameon=words,
            fontsize=8,
            title_fontsize=8,
        )


def _fitted(text: str, width: int) -> str:
    """At most two lines, so that long names never squeeze out the plot. A Chinese character is two letters wide."""
    wide = sum(ord(each) > 0x2E80 for each in text)
    return textwrap.fill(text, max(8, width * len(text) // max(1, len(text) + wide)), max_lines=2, placeholder="…")
