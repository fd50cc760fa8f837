"""Reading an input that is a difference, such as an error."""

import numpy as np

from .._core.arrays import Array
from .._core.errors import UnitError
from .._laboratory.measured import Inputs


def difference(inputs: Inputs, name: str, unit: str) -> Array:
    """The input as bare numbers in `unit`, where 0.01 °C is 0.01 K and not 273.16 K."""
    one = inputs.quantity(1.0, unit)
    given = inputs.own(name, "" if unit == "dimensionless" else None)
    if not given.check(one.dimensionality):
        raise UnitError(f"The {name} is in {given.units}. Give it in {one.units}.")
    return np.asarray((given - inputs.quantity(0.0, given.units)).m_as(unit))
