"""The one Pint registry, and quantities in its base units (m, N, s, K, rad)."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pint
from numpy.typing import NDArray
from pint.util import UnitsContainer

from guiju.units.dimension import ANGLE, FORCE, LENGTH, MASS, PURE, TEMPERATURE, TIME, Dimension

Quantity: TypeAlias = "pint.Quantity[Any]"

_DEFINITIONS = Path(__file__).with_name("definitions.txt").read_text(encoding="utf-8")
REGISTRY: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
REGISTRY.load_definitions(_DEFINITIONS.splitlines())

_BASES = {"meter": LENGTH, "newton": FORCE, "second": TIME, "kelvin": TEMPERATURE, "radian": ANGLE}
# What the units of any registry reduce to, each with its size in our base units.
_ROOTS = {name: (1.0, dimension) for name, dimension in _BASES.items()} | {
    "metre": (1.0, LENGTH),
    "gram": (1e-3, MASS),
    "kilogram": (1.0, MASS),
}


def _closed(operation: Callable[..., Any]) -> Callable[..., Any]:
    def apply(*operands: Any) -> Any:
        result = operation(*operands)
        return _Exponent(result) if isinstance(result, Fraction) else result

    return apply


class _Exponent(Fraction):
    """An exact exponent that Pint can print: it asks for a format that a Fraction refuses."""

    __add__, __radd__ = _closed(Fraction.__add__), _closed(Fraction.__radd__)
    __sub__, __rsub__ = _closed(Fraction.__sub__), _closed(Fraction.__rsub__)
    __mul__, __rmul__ = _closed(Fraction.__mul__), _closed(Fraction.__rmul__)
    __neg__, __abs__ = _closed(Fraction.__neg__), _closed(Fraction.__abs__)

    def __format__(self, spec: str, /) -> str:
        return format(float(self), spec)


magnitude: Callable[[Quantity], Any] = attrgetter("_magnitude")
_units = attrgetter("_units")


def _made(value: Any, units: UnitsContainer) -> Quantity:
    """What Pint's constructor makes, without its tests of each argument's kind, which cost ten times the rest."""
    made: Quantity = object.__new__(REGISTRY.Quantity)
    made._magnitude, made._units = value, units
    return made


def quantity(si_value: float | NDArray[np.float64], dimension: Dimension) -> Quantity:
    """A Pint quantity from a value in base units."""
    return _made(si_value, _base_units(dimension))


def quantity_in(value: float | NDArray[np.float64], unit: str) -> Quantity:
    """A Pint quantity in a unit of this canonical text. Not for users' text."""
    return _made(value, _parsed(unit))


def operate(operation: Callable[..., Any], result: Any, *operands: Quantity) -> Quantity:
    """The `result` of an operation on these operands' magnitudes, in the units that Pint gives it.

    Pint checks and combines each set of units once; it takes a hundred times as long over that as over the arithmetic.
    """
    return _made(result, _combined(operation, *map(_units, operands)))


@lru_cache(maxsize=4096)
def _combined(operation: Callable[..., Any], *units: UnitsContainer) -> UnitsContainer:
    combined: UnitsContainer = operation(*(REGISTRY.Quantity(1.0, each) for each in units))._units
    return _alike(combined)


@lru_cache(maxsize=1024)
def _alike(units: UnitsContainer) -> UnitsContainer:
    """One object for equal units, which the caches then find without comparing them."""
    return units


@lru_cache(maxsize=1024)
def _parsed(unit: str) -> UnitsContainer:
    return REGISTRY.parse_units_as_container(unit)


@lru_cache(maxsize=1024)
def _base_units(dimension: Dimension) -> UnitsContainer:
    powers: dict[str, Any] = {
        name: int(power) if power.denominator == 1 else _Exponent(power)
        for name, power in zip(_BASES, dimension.exponents, strict=True)
        if power
    }
    return _alike(UnitsContainer(powers, non_int_type=Fraction))


@cache
def measure_symbol(symbol: str) -> tuple[float, Dimension]:
    """The size in base units, and the dimension, of a symbol in the definitions. Not for users' text."""
    return measure_unit(REGISTRY.Quantity(1.0, UnitsContainer({REGISTRY.get_name(symbol): 1})))


def measure_unit(value: Any) -> tuple[float, Dimension]:
    """The size and dimension of the unit of a quantity from any registry; KeyError for amperes, say."""
    # A difference drops the offset that other registries give to degrees Celsius.
    step = (type(value)(1, value.units) - type(value)(0, value.units)).to_root_units()
    scale, dimension = float(step.magnitude), PURE
    for name, power in step.unit_items():
        size, base = _ROOTS[name]
        scale *= size ** float(power)
        dimension *= base ** Fraction(power).limit_denominator(1000)
    return scale, dimension
