"""``psat compute`` on netCDF, Zarr and GRIB."""

import datetime
import math
import shlex
import sys
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .._core.constants import HUGE
from .._core.errors import PsatWarning, listed, warn
from .._core.remedies import Remedy
from .._core.version import __version__
from .._files.grids.chunks import in_chunks
from .._files.grids.context import unplaced, with_context
from .._files.grids.writing import check_suffix, write_grid
from .._files.options import ReadOptions
from .._files.output import replacing
from .._files.reporting import progress_bar
from .._search.choice import Search
from .answers import refuse_if_beyond_limits
from .grid_inputs import open_grids
from .request import Calculation, Request, inputs_of, say_what_was_taken
from .second_measures import of_grid, warn_of_disagreement, warn_of_fractions

#: Inputs that do not say at which height a result holds.
_OF_NO_HEIGHT = ("pressure", "at_pressure", "at_temperature", "salinity")


def compute_grid(
    paths: Sequence[Path],
    options: ReadOptions,
    request: Request,
    keep: Sequence[str],
    output: Path,
    force: bool,
) -> None:
    check_suffix(output)
    with open_grids(paths, options, request, keep) as inputs:
        calculations = request.calculations(inputs.values, "variable", inputs.span_for_advice)
        kept = [inputs.required(name, "to keep") for name in keep]
        used, air = inputs_of(calculations), [_of_the_air(each) for each in calculations]
        inputs.check(used, air)
        data = in_chunks(inputs.values, used)
        percents = {name: _Largest() for each in calculations for name in each.percents.values()}
        for name, largest in percents.items():
            data[name] = largest.watch(data[name]).variable
        results = [
            each(data).assign_coords(inputs.own_level(names[0]) if names else {})
            for each, names in zip(calculations, air, strict=True)
        ]
        for name in [result.name for result in results if result.name in kept]:
            text = f"{name!r} was not kept, since a result has that name."
            warn(PsatWarning(text, Remedy("Leave out {}.", keep=name)))

        with replacing(output, force) as draft:
            with progress_bar(sum(result.size for result in results), " values") as bar:
                seen = [_Largest(bar) for _ in results]
                dataset = xr.Dataset(
                    {r.name: largest.watch(r) for r, largest in zip(results, seen, strict=True)}
                )
                whole = with_context(dataset, inputs.stored, kept, _history())
                inputs.check_copies(
                    [n for n in whole.variables if n not in dataset.data_vars], kept
                )
                write_grid(whole, draft)
            for each, largest in zip(calculations, seen, strict=True):
                if math.isnan(largest.value):
                    _explain(each, data)
        warn_of_disagreement(of_grid, (each.search for each in calculations))
    warn_of_fractions(calculations, lambda name: percents[name].value)
    _warn_if_unplaced(unplaced(whole, dataset.data_vars), dataset, calculations[0].search)
    say_what_was_taken(calculations)
    inputs.say_what_was_chosen(used)


def _of_the_air(calculation: Calculation) -> list[Hashable]:
    """The inputs that say at which height a result holds, as a surface pressure does not."""
    inputs = sorted(calculation.inputs.items(), key=lambda each: each[0] != "temperature")
    return [each.name for role, each in inputs if role not in _OF_NO_HEIGHT]


def _warn_if_unplaced(dims: Sequence[Hashable], results: xr.Dataset, search: Search) -> None:
    """A label is text, or has fewer dimensions than the results, or only the one."""
    labels = {
        name: [dim for dim in variable.dims if dim in dims]
        for name, variable in search.dataset.variables.items()
        if set(variable.dims) <= set(results.dims) and set(variable.dims) & set(dims)
        if variable.dtype.kind not in "iuf" or variable.ndim < max(2, len(results.dims))
        if search.candidates[name].role is None
    }
    if labels:
        along = listed(dict.fromkeys(dim for each in labels.values() for dim in each))
        warn(
            PsatWarning(
                f"Nothing in the output says where its values lie along {along}. That may be in "
                f"{listed(labels, 'or')}.",
                Remedy("To copy a variable, add it as in {}.", keep=next(iter(labels))),
            )
        )


class _Largest:
    """Sees each chunk of an array on its way to the file. `value` is NaN if all of them were."""

    def __init__(self, bar: Any = None) -> None:
        self._bar, self.value = bar, math.nan

    def watch(self, array: xr.DataArray) -> xr.DataArray:
        import dask.array as da

        lazy = da.asarray(array.data)
        # A name is given because dask would otherwise pickle the progress bar to make one.
        seen = lazy.map_blocks(self._see, meta=lazy._meta, name=f"seen-{lazy.name}")
        return array.copy(deep=False, data=seen)

    def _see(self, chunk: Array) -> Array:
        largest = np.fmax.reduce(chunk, axis=None, initial=self.value)
        if largest >= HUGE:  # A fill value that the file does not declare.
            largest = np.fmax.reduce(chunk, axis=None, initial=self.value, where=chunk < HUGE)
        self.value = float(largest)
        if self._bar is not None:
            self._bar.update(np.size(chunk))
        return chunk


def _explain(calculation: Calculation, data: xr.Dataset) -> None:
    refuse_if_beyond_limits(
        lambda **changes: calculation(data, **changes).count().compute(scheduler="synchronous")
    )


def _history() -> str:
    now = datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    command = " ".join(shlex.join(["psat", *sys.argv[1:]]).splitlines())
    return f"{now}: {command.encode(errors='replace').decode()} (psat-plugin {__version__})"
