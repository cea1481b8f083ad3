"""The short cuts past Pint's constructor make the very quantities that Pint would."""

import operator
from fractions import Fraction

import pint
import pytest

from guiju.units.dimension import FORCE, LENGTH
from guiju.units.registry import REGISTRY, operate, quantity, quantity_in


def test_a_quantity_is_as_pint_makes_it():
    for made, text in ((quantity(2.0, FORCE / LENGTH), "N/m"), (quantity_in(2.0, "kN*m"), "kN*m")):
        own = REGISTRY.Quantity(2.0, text)
        assert (type(made), vars(made)) == (type(own), vars(own))
    assert quantity_in(2.0, "kN*m").to("N*mm").magnitude == pytest.approx(2e6)


@pytest.mark.parametrize("operation", [operator.mul, operator.truediv])
def test_units_are_combined_by_pint(operation):
    a, b = quantity(6.0, FORCE), quantity(3.0, LENGTH ** Fraction(1, 2))
    assert operate(operation, operation(6.0, 3.0), a, b) == operation(a, b)


def test_pint_still_refuses_a_sum_of_unlike_things():
    for _ in range(2):
        with pytest.raises(pint.DimensionalityError):
            operate(operator.add, 2.0, quantity(1.0, FORCE), quantity(1.0, LENGTH))
