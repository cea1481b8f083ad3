"""What a drawing is read by: its axes and its legend."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import ceil, floor, log10

from guiju.reports.figures.drawing import Area, Group, Label, Marks, Pen, Shape, Stroke, View, extent
from guiju.reports.figures.palette import FAINT, GRID

_TICK, _ACROSS_A_TICK, _UP_A_TICK = 3.5, 45.0, 18.0  # its length, and the least room for each
_SAMPLE, _KEY_GAP, _KEY_LINE, _KEY_SIZE = 16.0, 14.0, 14.0, 8.0


def ticks(low: float, high: float, most: float) -> dict[float, str]:
    """Round values with their figures, in no more than `most` steps."""
    least = (high - low) / max(most, 2)
    power = floor(log10(least))
    step = next(each for each in (1, 2, 5, 10) if each * 10.0**power >= least) * 10.0**power
    places = max(0, -floor(log10(step) + 1e-9))
    values = (count * step for count in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1))
    return {value: f"{value:.{places}f}".replace("-", "−") for value in values}


def axes(view: View, x_label: str, y_label: str, *, grid: bool = False) -> Iterator[Shape]:
    """Along the foot and the left of a view."""
    world, pen, faint = view.world, Pen(FAINT), Pen(GRID, 0.6)
    for value, figures in ticks(world.left, world.right, view.width / _ACROSS_A_TICK).items():
        x = view.point(value, 0)[0]
        yield from [Stroke([(x, 0), (x, view.height)], faint)] * grid
        yield from (Stroke([(x, 0), (x, -_TICK)], pen), Label((x, -2 * _TICK), figures, (0, -1)))
    upright = []
    for value, figures in ticks(world.bottom, world.top, view.height / _UP_A_TICK).items():
        y = view.point(0, value)[1]
        yield from [Stroke([(0, y), (view.width, y)], faint)] * grid
        upright.append(Label((-2 * _TICK, y), figures, (-1, 0)))
        yield from (Stroke([(0, y), (-_TICK, y)], pen), upright[-1])
    yield Stroke([(0, view.height), (0, 0), (view.width, 0)], pen)
    yield Label((view.width / 2, -20), x_label, (0, -1))
    yield Label((extent(upright).left - 5, view.height / 2), y_label, (0, 1), turn=90)


def legend(entries: Mapping[str, Stroke | Area | Marks], width: float) -> list[Shape]:
    """A sample of each shape with its name, in rows centred within `width`."""
    rows: list[list[Shape]] = []
    x = 0.0
    for name, shape in entries.items():
        label = Label((_SAMPLE + 5, 0), name, (1, 0), _KEY_SIZE)
        if not rows or x + label.at[0] + label.width > width:
            rows.append([])
            x = 0.0
        rows[-1].append(Group([_sample(shape), label], (x, 0)))
        x += label.at[0] + label.width + _KEY_GAP
    return [Group(row, ((width - extent(row).right) / 2, -_KEY_LINE * index)) for index, row in enumerate(rows)]


def _sample(shape: Stroke | Area | Marks) -> Shape:
    match shape:
        case Stroke():
            return replace(shape, points=[(0, 0), (_SAMPLE, 0)])
        case Area():
            return replace(shape, points=[(0, -3), (_SAMPLE, -3), (_SAMPLE, 3), (0, 3)])
    return replace(shape, points=[(_SAMPLE - 4, 0)])
