"""How a result moves with one input, or with one error of the model itself.

Both are found by working it out again, so they hold for any formula, and are as lazy as it is.
"""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from .._calls.job import Job
from .._core.constants import ROUNDING
from .._core.errors import ArgumentError, InputWarning, warn
from .._core.settings import SETTINGS
from .._units.reading import Dimension, Unit
from .model import input_names, run
from .model_errors import PARTS, ModelError, with_errors
from .spreads import SHARES

_STEP = " step"
#: Two steps stay within the rounding that the end of every range allows for.
_KELVIN_STEP = 0.4 * ROUNDING
_RELATIVE_STEP = 1e-6


class Recalculation:
    """A call that has been made, to be made again with changes and without its warnings."""

    def __init__(self, job: Job, inputs: Mapping[str, xr.DataArray], result: xr.DataArray) -> None:
        self.job, self.result = job, _bare(result)
        #: On the result's labels, and NaN where it is.
        self.inputs = {
            name: self.aligned(x, name).where(self.result.notnull()) for name, x in inputs.items()
        }

    def __call__(self, job: Job, changes: Mapping[str, xr.DataArray]) -> xr.DataArray:
        inputs = {**self.inputs, **changes}
        return elementwise(functools.partial(run, job), [inputs[x] for x in input_names(job)])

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

    def by_input(self, name: str, spread: xr.DataArray, unit: Unit) -> xr.DataArray:
        """The derivative by an input in `unit`. Near zero, its uncertainty sets the step."""
        if name not in input_names(self.job):
            return 0 * self.result
        x, (factor, offset) = self.inputs[name], unit.to_si
        step: Any = _KELVIN_STEP / factor
        if unit.dimension is not Dimension.TEMPERATURE:
            size = np.fmax(abs(x + offset / factor), 1e-3 * spread)
            step = _RELATIVE_STEP * xr.where(size > 0, size, 1 / factor)
        return self._derivative(self.job, name, x, step)

    def by_error(self, error: ModelError) -> xr.DataArray:
        """The derivative by an error of the model, in the unit of its part."""
        step = _RELATIVE_STEP / SHARES[PARTS[error.part]]
        return self._derivative(with_errors(self.job, [error]), error.name, 0.0, step)

    def _derivative(self, job: Job, name: str, x: Any, step: Any) -> xr.DataArray:
        """There are three differences of second order: behind, across and ahead.

        The one whose points bend least is taken, so that it never spans the end of a range, a kink
        or a jump.
        """
        steps = xr.DataArray(np.arange(-2.0, 3.0), dims=_STEP)
        moved = self(job, {name: x + step * steps})
        a, b, c, d, e = (moved.isel({_STEP: i}) for i in range(steps.size))
        slope, bend = (d - b) / 2, abs(d - 2 * c + b).fillna(np.inf)
        for near, far, sign in ((b, a, -1), (d, e, 1)):
            own_bend = abs(far - 2 * near + c)
            is_better = 4 * own_bend < bend  # In a draw, the central difference has less noise.
            slope = xr.where(is_better, sign * (4 * near - far - 3 * c) / 2, slope)
            bend = xr.where(is_better, own_bend, bend)
        return slope / step


def elementwise(function: Callable[..., Any], arrays: list[xr.DataArray], results: int = 1) -> Any:
    """`function` of a number of threads and of bare arrays that broadcast. dask stays lazy."""
    is_lazy = any(array.chunks is not None for array in arrays)
    return xr.apply_ufunc(
        functools.partial(function, 1 if is_lazy else SETTINGS["threads"]),
        *arrays,
        output_core_dims=[()] * results,
        keep_attrs=False,
        dask="parallelized",
        output_dtypes=[np.float64] * results,
        dask_gufunc_kwargs={"allow_rechunk": True},
    )


def _bare(described: xr.DataArray) -> xr.DataArray:
    """Its numbers and its indexes alone."""
    array = described.reset_coords(drop=True).copy(deep=False)
    array.name, array.attrs = None, {}
    return array
