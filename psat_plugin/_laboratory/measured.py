"""Reading and checking a method's arguments, and making quantities of its results."""

import itertools
import numbers
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._api.saturation import convert_scale
from .._calls.options import scale_of, unit_of
from .._containers.labels import check_metadata
from .._containers.numbers import as_differences
from .._containers.operand import Operand
from .._core.arrays import Array, Interval, Linear
from .._core.errors import ArgumentError, RangeError, UnitError, did_you_mean, listed
from .._core.remedies import UNIT, Remedy
from .._core.scales import is_native
from .._physics.scaled_equation import with_rounding
from .._units.reading import Dimension, Unit, pint_unit
from .spreads import as_float64


class Inputs:
    """One call's inputs by name, which are paired by position.

    `units` is a mapping, or the unit of those that carry none.
    """

    def __init__(self, units: Any, **given: Any) -> None:
        self._operands = {name: Operand(name, value) for name, value in given.items()}
        if units is None or isinstance(units, Mapping):
            self.declared = dict(units or {})
            if strangers := [name for name in self.declared if name not in given]:
                raise UnitError(f"units= names {listed(strangers)}, but there are {listed(given)}.")
        else:
            bare = [name for name, operand in self._operands.items() if operand.unit is None]
            self.declared = dict.fromkeys(bare or list(given)[:1], units)
        check_labels(**given)

    def unitless(self, name: str, given: Any) -> Array:
        """Takes one more input, a plain number such as a pH. ``units=`` is never about it."""
        self._check_pairs_up(name, given)
        self._operands[name] = Operand(name, given)
        return self.number(name, "")

    def labels(self, name: str, given: Any) -> Array:
        """Takes one more input, which names the group of each point."""
        self._check_pairs_up(name, given)
        return np.asarray(given, dtype=object)

    def _check_pairs_up(self, name: str, given: Any) -> None:
        check_labels(**{key: x.source for key, x in self._operands.items()}, **{name: given})

    def check_broadcast(self) -> None:
        shapes = {name: np.shape(x.values) for name, x in self._operands.items()}
        try:
            np.broadcast_shapes(*shapes.values())
        except ValueError:
            told = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
            raise ArgumentError(f"The inputs differ in length: {told}. Make them equal.") from None

    def quantity(self, values: Any, unit: Any) -> Any:
        """A result in the caller's registry. A single value is a float, as users expect."""
        import pint

        classes = (operand.quantity for operand in self._operands.values() if operand.quantity)
        make = next(classes, pint.get_application_registry().Quantity)
        return make(values if np.ndim(values) else float(values), unit)

    def values(self, name: str) -> Array:
        """The input's numbers as they were given."""
        return np.asarray(as_float64(self._operands[name].values))

    def own(self, name: str, default: str | None = None) -> Any:
        """The input as a quantity in its own unit; a bare number is in `default`, if given."""
        own, declared = self._operands[name].unit, self.declared.get(name)
        if own is None and declared is None and default is None:
            raise UnitError(
                f"The {name} has no unit, and a unit is never guessed.",
                Remedy(
                    "Declare it with {}, or pass a pint Quantity.",
                    units=self.declared | {name: UNIT},
                ),
            )
        units = [format(pint_unit(u, name), "D") for u in (own, declared) if u is not None]
        if len(units) == 2 and self.quantity(1.0, units[0]) != self.quantity(1.0, units[1]):
            raise UnitError(f"The {name} is in {own}, but units= says {declared}. Leave it out.")
        return self.quantity(self.values(name), units[0] if units else default)

    def number(self, name: str, unit: str) -> Array:
        """The input as bare numbers in `unit`."""
        return np.asarray(self._convertible(name, unit).m_as(unit))

    def difference(self, name: str, unit: str) -> Array:
        """The same for an input such as an error, where 0.01 °C is 0.01 K and not 273.16 K."""
        self._operands[name] = Operand(name, as_differences(self._operands[name].source))
        given = self._convertible(name, unit)
        return np.asarray((given - self.quantity(0, given.units)).m_as(unit))

    def _convertible(self, name: str, unit: str) -> Any:
        given = self.own(name, "" if unit in ("", "dimensionless") else None)
        if not given.check(self.quantity(1, unit).dimensionality):
            raise UnitError(f"The {name} is in {given.units}. Give it in {unit or 'no unit'}.")
        return given

    def unit(self, name: str, dimension: Dimension) -> Unit:
        unit = unit_of(self._operands[name], self.declared.get(name), True, dimension)
        check_metadata(self._operands[name], unit)
        return unit

    def scale(self, name: str, option: str | None) -> str:
        """The scale that a temperature is on, given the call's ``scale=``."""
        scale = scale_of(self._operands[name], option).name
        check_metadata(self._operands[name], None, scale, option is None)
        return scale

    def pascal(self, name: str, *, is_difference: bool = False) -> Array:
        """A difference does not count from the atmosphere, though a gauge's unit does."""
        to_si = self.unit(name, Dimension.PRESSURE).to_si
        return np.asarray((Linear(to_si.factor) if is_difference else to_si)(self.values(name)))

    def kelvin(
        self, name: str, scale: str | None, on: str, within: Interval, covered_by: str
    ) -> Array:
        """A temperature, converted from `scale` to the scale `on`. It must lie `within` a range."""
        given = kelvin = np.asarray(self.unit(name, Dimension.TEMPERATURE).to_si(self.values(name)))
        if not is_native(scale):
            source = self.scale(name, scale)
            kelvin = convert_scale(given, on, scale=source, units="K", out_of_range="nan")
        low, high = with_rounding(within)
        # A range's end counts on either scale.
        inside = ((given >= low) & (given <= high)) | ((kelvin >= low) & (kelvin <= high))
        if (outside := given[~inside & ~np.isnan(given)]).size:
            raise RangeError(
                f"A {name} of {outside[0]:g} K is outside {covered_by}, {within[0]:g} to "
                f"{within[1]:g} K. Check its unit, or leave that point out."
            )
        if (lost := given[np.isnan(kelvin) & inside]).size:
            raise RangeError(
                f"A {name} of {lost[0]:g} K is beyond the end of its scale. To take it without "
                'converting it, pass it with scale="native".'
            )
        return np.asarray(kelvin)


def check_labels(**given: Any) -> None:
    """Points are paired by position, so inputs that have labels must have the same ones."""
    labelled = {name: x for name, x in given.items() if isinstance(x, pd.Series | xr.DataArray)}
    for (one, first), (other, second) in itertools.combinations(labelled.items(), 2):
        if not _pair_up(first, second):
            raise ArgumentError(
                f"The {one} and the {other} have different labels, or labels or dimensions in "
                "another order. Align them, or pass bare arrays to pair them by position."
            )


def _pair_up(*both: Any) -> bool:
    """Whether NumPy, which matches axes from the last, pairs what the labels pair."""
    first, second = (
        {None: x.index} if isinstance(x, pd.Series) else {d: x.indexes.get(d) for d in x.dims[::-1]}
        for x in both
    )
    if any(list(first).index(dim) != list(second).index(dim) for dim in first.keys() & second):
        return False
    return all(
        a is None or b is None or len(a) != len(b) or a.equals(b)
        for a, b in zip(first.values(), second.values(), strict=False)
    )


def check_series(fewest: int, purpose: str, **series: Array) -> None:
    """Equally long 1-D series of at least `fewest` finite values."""
    if any(values.ndim > 1 for values in series.values()):
        raise ArgumentError(f"{purpose} takes {listed(series)} as flat lists, one value for each.")
    lengths = {name: values.size for name, values in series.items()}
    if len(set(lengths.values())) > 1:
        told = ", ".join(f"{count} of {name}" for name, count in lengths.items())
        raise ArgumentError(
            f"The inputs differ in length: {told}. Give one of each for every point."
        )
    if (count := min(lengths.values())) < fewest:
        raise ArgumentError(f"{purpose} needs at least {fewest} points, but got {count}. Add more.")
    for name, values in series.items():
        if values.dtype.kind == "f" and (gaps := np.flatnonzero(~np.isfinite(values))).size:
            raise ArgumentError(f"Point {gaps[0] + 1} has no finite {name}. Leave that point out.")


def check_choice(name: str, given: Any, choices: Collection[str]) -> None:
    if not isinstance(given, str) or given not in choices:
        raise ArgumentError(
            f"{name} must be {listed(choices, 'or')}, not {given!r}.{did_you_mean(given, choices)}"
        )


def is_number(given: object) -> bool:
    return isinstance(given, numbers.Real) and not isinstance(given, bool)


def check_positive(name: str, values: Array) -> None:
    if (wrong := values[values <= 0]).size:
        raise RangeError(f"The {name} must be positive, but one is not ({wrong[0]:g}). Correct it.")
