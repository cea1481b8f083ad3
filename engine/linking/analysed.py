"""An analysed structure, as checks and reports need it: plain arrays over its stations, in base units."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from guiju.engine.cases.links import Model
from guiju.engine.language.statements import BasisKind
from guiju.units.messages import Text
from guiju.units.reading import Unit, read_unit

Floats: TypeAlias = NDArray[np.float64]
# What a link may read of a load: the unit that it is shown in, and the least amount that is not noise.
EFFECTS: dict[str, tuple[Unit, float]] = {
    "M": (read_unit("kN*m"), 1e-3),
    "N": (read_unit("kN"), 1e-3),
    "V": (read_unit("kN"), 1e-3),
    "e": (read_unit("mm"), 1e-6),
    "stress_outer": (read_unit("MPa"), 1e-2),
    "stress_inner": (read_unit("MPa"), 1e-2),
}
_FIGURES = 6


def tidied(values: Floats, least: float) -> Floats:
    """To six figures of the largest, so that a report prints all that is used, and a solver's noise changes nothing."""
    peak = float(np.abs(values[np.isfinite(values)]).max(initial=least))
    # Both nudges keep round numbers, which closed forms give, off the edges where noise would decide.
    step = max(least, 10.0 ** (np.floor(np.log10(peak * 1.000123)) + 1 - _FIGURES))
    return np.asarray(np.round(values / step + 1e-3 * np.sign(values)) * step + 0.0)


@dataclass(frozen=True, eq=False)
class State:
    """Forces that act together, at each station. For a moving load, each station has its own `position`."""

    given: Mapping[str, Floats]
    position: Floats | None = None
    heading: Floats | None = None  # +1 to the right, -1 to the left, or 0
    is_between: bool = False  # the worst of two forces together, and of neither alone

    @cached_property
    def effects(self) -> dict[str, Floats]:
        found = {name: tidied(values, EFFECTS[name][1]) for name, values in self.given.items()}
        e: Floats = np.divide(found["M"], found["N"], out=np.full_like(found["N"], np.nan), where=found["N"] != 0)
        return found | {"e": np.round(e, 6)}


@dataclass(frozen=True, eq=False)
class Load:
    """A standing load has one state, named "". A moving one has a state for each extreme, such as M_max."""

    states: Mapping[str, State]
    basis: BasisKind = "text"


@dataclass(frozen=True, eq=False)
class Structure:
    """The outer face lies `outer` from the axis, along (-sin angle, cos angle); NaN where no depth is given."""

    title: Text
    model: Mapping[str, Any] = field(repr=False)  # needs nothing else to be run again
    assumptions: tuple[Text, ...]
    member: tuple[str, ...]
    along: Floats
    x: Floats
    y: Floats
    angle: Floats
    outer: Floats
    inner: Floats
    sections: Mapping[str, int]
    hinges: tuple[int, ...]
    supports: tuple[tuple[float, float, tuple[str, ...]], ...]  # x, y, and fixed, spring or free in each direction
    loads: Mapping[str, Load]
    superposable: bool
    springs: Mapping[str, float] = field(default_factory=dict)  # computed by a soil model, by face


# The engine knows no mechanics: its caller brings this. A model that cannot be analysed raises GuijuError.
Analyser: TypeAlias = Callable[[Model], Structure]
