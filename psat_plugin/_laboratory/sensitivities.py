"""How a public function's result moves with one input, and with the saturation curve itself.

Both are found by calling the function again, so they hold for whatever it computes, and are as
lazy as it is.
"""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from .._backends.registry import find_formulation
from .._calls.options import DEFAULT_FORMULATION
from .._core.arrays import Array, Equation
from .._core.constants import ROUNDING
from .._core.errors import ArgumentError, InputWarning, warn
from .._core.formulation import Formulation
from .._core.settings import SILENT
from .._units.reading import Dimension, Unit

_STEP = " step"
#: Two steps stay within the rounding that the end of every range allows for.
_KELVIN_STEP = 0.4 * ROUNDING
_RELATIVE_STEP = 1e-6


class Recalculation:
    """A call that has been made, to be made again with changes and without its warnings."""

    def __init__(
        self,
        function: Callable[..., Any],
        inputs: Mapping[str, xr.DataArray],
        options: Mapping[str, Any],
        result: xr.DataArray,
    ) -> None:
        self._function = function
        self.result = _bare(result)
        #: On the result's labels, and NaN where it is.
        self.inputs = {
            name: _bare(x, self.aligned(x, name).where(self.result.notnull()))
            for name, x in inputs.items()
        }
        own_phase = find_formulation(options.get("formulation", DEFAULT_FORMULATION)).phase
        phase = options.get("phase") or own_phase
        self.options = {**options, "phase": phase, "out_of_range": SILENT}

    def __call__(self, **changes: Any) -> xr.DataArray:
        return _bare(self._function(**self.inputs | self.options | changes))

    def aligned(self, array: xr.DataArray, name: str) -> xr.DataArray:
        """`array` on the result's labels, with NaN at those that it lacks."""
        try:
            return xr.align(self.result, _bare(array), join="left", copy=False)[1]
        except ValueError as error:
            raise ArgumentError(f"The {name} does not line up with the inputs: {error}") from error

    def aligned_spread(self, spread: xr.DataArray, name: str) -> xr.DataArray:
        """As `aligned`, for an uncertainty, which should have each of the result's labels."""
        aligned = self.aligned(spread, name)
        fix = "Give it the inputs' labels, or pass a bare array to pair them by position."
        for dim in spread.dims:
            if dim not in spread.indexes or dim not in self.result.indexes:
                continue
            labels = self.result.indexes[dim]
            if not (lacking := len(labels) - labels.isin(spread.indexes[dim]).sum()):
                continue
            if lacking == len(labels):
                raise ArgumentError(f"The {name} has none of the labels along {dim!r}. {fix}")
            warn(
                InputWarning(
                    f"The {name} lacks {lacking} of the {len(labels)} labels along {dim!r}, so the "
                    f"uncertainty is NaN there. {fix}"
                )
            )
        return aligned

    def derivative(self, name: str, spread: xr.DataArray, unit: Unit) -> xr.DataArray:
        """Of the result by an input in `unit`. Near zero, its uncertainty `spread` sets the step.

        There are three differences of second order: behind, across and ahead. The one whose points
        bend least is taken, so that it never spans the end of a range, a kink or a jump.
        """
        x, (factor, offset) = self.inputs[name], unit.to_si
        step: Any = _KELVIN_STEP / factor
        if unit.dimension is not Dimension.TEMPERATURE:
            size = np.fmax(abs(x + offset / factor), 1e-3 * spread)
            step = _RELATIVE_STEP * xr.where(size > 0, size, 1 / factor)
        steps = xr.DataArray(np.arange(-2.0, 3.0), dims=_STEP)
        moved = self(**{name: _bare(x, x + step * steps)})
        if _STEP not in moved.dims:  # The function has no use for this input.
            return 0 * moved

        a, b, c, d, e = (moved.isel({_STEP: i}) for i in range(steps.size))
        slope, bend = (d - b) / 2, abs(d - 2 * c + b).fillna(np.inf)
        for near, far, sign in ((b, a, -1), (d, e, 1)):
            own_bend = abs(far - 2 * near + c)
            is_better = 4 * own_bend < bend  # In a draw, the central difference has less noise.
            slope = xr.where(is_better, sign * (4 * near - far - 3 * c) / 2, slope)
            bend = xr.where(is_better, own_bend, bend)
        return slope / step


def _bare(described: xr.DataArray, values: xr.DataArray | None = None) -> xr.DataArray:
    """`values`, by default its own, with nothing of `described` but its unit and its scale."""
    array = (described if values is None else values).reset_coords(drop=True).copy(deep=False)
    array.name = None
    array.attrs = {k: v for k, v in described.attrs.items() if k in ("units", "reference_scale")}
    return array


@dataclass(frozen=True)
class _Raised:
    pressure: Equation

    def __call__(self, kelvin: Array) -> Array:
        return np.asarray(self.pressure(kelvin)) * (1 + 1e-6)


@functools.lru_cache(maxsize=8)
def raised_by_one_ppm(record: Formulation) -> Formulation:
    return replace(record, pressure=_Raised(record.pressure))
