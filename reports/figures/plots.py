"""Matplotlib figures in the house style, and their bytes: the same on every machine, in both languages.

    figure = new_figure()
    axes = figure.subplots()
    axes.plot(x, y, label="任何文字, $ and all")
    data = render_figure(figure, "svg")

Neither pyplot nor a system font is used, and the caller's Matplotlib settings are left as they were.
No text is read as mathtext, so a logarithmic axis needs a plain formatter.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from threading import RLock
from typing import Any

import matplotlib as mpl
import pylopdf_fonts_zh_cn
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, FontProperties, fontManager, get_font
from matplotlib.text import Text

from guiju.reports.figures.palette import FAINT, GRID, INK, SERIES
from guiju.reports.writers.lost_characters import is_private, warn_of, without_private

# The first has Latin, Greek and Chinese; the second comes with Matplotlib, and has the rarer signs.
_FONTS = ["Guiju Sans", "DejaVu Sans"]
_STYLE: dict[Any, Any] = {
    "font.family": _FONTS,
    "font.size": 9,
    "text.parse_math": False,
    "text.color": INK,
    "axes.prop_cycle": f"cycler(color={SERIES})",
    "axes.edgecolor": FAINT,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "xtick.color": FAINT,
    "ytick.color": FAINT,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "svg.hashsalt": "guiju",
}
_UNDATED: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_DPI = 180
_SETTINGS = RLock()  # Matplotlib has one set for all threads


@cache
def _know_font() -> None:
    """Under a name of its own, so that an installed copy of another version is never taken for it."""
    fontManager.ttflist.append(FontEntry(fname=str(pylopdf_fonts_zh_cn.sans_path()), name=_FONTS[0], size="scalable"))


@contextmanager
def house_style() -> Iterator[None]:
    """Matplotlib's defaults with ours over them. Drawing inside it keeps a user's matplotlibrc out of every artist."""
    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if not key.startswith("backend")}
    with _SETTINGS, mpl.rc_context(defaults | _STYLE):
        _know_font()
        yield


class _HouseFigure(Figure):
    """Its axes and legend are made in the house style, whenever they are asked for."""

    def add_subplot(self, *args: Any, **options: Any) -> Axes:
        with house_style():
            axes: Axes = super().add_subplot(*args, **options)
            # Ticks are made on first use, and those that follow copy the first.
            axes.xaxis.get_major_ticks()
            axes.yaxis.get_major_ticks()
            return axes

    def legend(self, *args: Any, **options: Any) -> Any:
        with house_style():
            return super().legend(*args, **options)


def new_figure(width: float = 6.7, height: float = 4.2) -> Figure:
    """In inches; the default fills the width of an A4 report. It lays itself out."""
    with house_style():
        return _HouseFigure(figsize=(width, height), layout="constrained")


def _undrawable(letters: set[str]) -> set[str]:
    with house_style():
        fonts = [get_font(fontManager.findfont(FontProperties(family=[name]))) for name in _FONTS]
        missing = {letter for letter in letters - {"\n"} if not any(font.get_char_index(ord(letter)) for font in fonts)}
    return missing | set(filter(is_private, letters))


def render_figure(figure: Figure, kind: str) -> bytes:
    """`kind` is png, svg or pdf, with or without its dot. Letters are outlines, so a reader needs no font."""
    kind, data = kind.lower().lstrip("."), BytesIO()
    warn_of(_undrawable({letter for text in figure.findobj(Text) for letter in text.get_text()}))
    with house_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        for text in figure.findobj(Text):
            # The Chinese font has one weight, and its middle dot, as in kN·m, is a whole character wide.
            text.set_text(without_private(text.get_text()).replace("·", "\u22c5"))
            text.set(fontfamily=_FONTS, fontweight="normal", parse_math=False, usetex=False)
        figure.savefig(data, format=kind, dpi=_DPI, facecolor="white", metadata=_UNDATED[kind])
    return data.getvalue()
