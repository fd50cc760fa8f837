"""``psat compute`` on netCDF, Zarr and GRIB."""

import contextlib
import datetime
import math
import shlex
import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays import Array
from .._core.errors import InputWarning, PsatWarning, VariableError, did_you_mean, listed, warn
from .._core.remedies import Part, Remedy
from .._core.version import __version__
from .._files.archives import Source
from .._files.grids.chunks import chunks_of, in_chunks, in_own_chunks
from .._files.grids.context import unplaced, with_context
from .._files.grids.grib import GribFile
from .._files.grids.opening import Grid, GridOptions
from .._files.grids.writing import check_suffix, write_grid
from .._files.kinds import FileKind, contents
from .._files.output import replacing
from .._files.reporting import (
    note,
    progress_bar,
    say_which_member,
    warn_of_unused,
    warn_of_unused_member,
)
from .._quantities.believable import Span, joined_span, span_of
from .._search.choice import Search
from .answers import refuse_if_beyond_limits, warn_if_fraction
from .request import Calculation, Request, inputs_of, say_what_was_taken

_CHUNKS_FOR_A_SPAN = 16
_PRESSURES = ("pressure", "at_pressure")


def compute_grid(
    path: Path,
    options: GridOptions,
    request: Request,
    keep: Sequence[str],
    output: Path,
    force: bool,
) -> None:
    check_suffix(output)
    with first_with_inputs(path, options, request) as (grid, source):
        calculations = request.calculations(
            source, "variable", lambda name: span_in(source.variables[name])
        )
        kept = [_variable(grid.stored, name, "to keep") for name in keep]
        used = inputs_of(calculations)
        data = in_chunks(source, used)
        percents = {
            each.inputs["relative_humidity"].name: _Largest()
            for each in calculations
            if "relative_humidity" in each.inputs and each.unit("relative_humidity") == "%"
        }
        for name, largest in percents.items():
            data[name] = largest.watch(data[name]).variable
        results = [_on_own_level(each(data), each, grid) for each in calculations]
        for name in [result.name for result in results if result.name in kept]:
            text = f"{name!r} was not kept, since a result has that name."
            warn(PsatWarning(text, Remedy("Leave out {}.", keep=name)))

        with replacing(output, force) as draft:
            with progress_bar(sum(result.size for result in results), " values") as bar:
                seen = [_Largest(bar) for _ in results]
                dataset = xr.Dataset(
                    {r.name: largest.watch(r) for r, largest in zip(results, seen, strict=True)}
                )
                whole = with_context(dataset, grid.stored, kept, _history())
                write_grid(whole, draft)
            for each, largest in zip(calculations, seen, strict=True):
                if math.isnan(largest.value):
                    _explain(each, data)
    for name, largest in percents.items():
        warn_if_fraction(name, largest.value)
    _warn_if_unplaced(unplaced(whole, dataset.data_vars), dataset, calculations[0].search)
    say_what_was_taken(calculations)
    say_what_was_chosen(grid, used)


@contextlib.contextmanager
def first_with_inputs(
    path: Path, options: GridOptions, request: Request
) -> Iterator[tuple[Grid, xr.Dataset]]:
    """The file and its values. Of an archive, the first member with the inputs, if one has them."""
    sources = [source for source, kind in contents(path, options.member) if kind is FileKind.GRID]

    def has_inputs(source: Source) -> bool:
        grid = Grid(source, options, request.inputs.values())
        with grid.stored, contextlib.suppress(VariableError):
            searches = request.searches(_values(grid, request), "variable", None)
            return not any(search.questions for search in searches)
        return False

    source = next(filter(has_inputs, sources), sources[0]) if len(sources) > 1 else sources[0]
    grid = Grid(source, options, request.inputs.values())
    if grid.grib:
        warn_of_unused("a GRIB file", group=options.group)
    warn_of_unused_member(source, options.member)
    with grid.stored:
        try:
            yield grid, _values(grid, request)
        except VariableError as error:
            if grid.grib and grid.grib.other_level_types:
                raise VariableError(*error.parts, "\n", *_levels_taken(grid.grib)) from None
            if not (grid.grib or options.group) and (groups := grid.groups()):
                choose = Remedy("To read one, use {}.", group="PATH" if groups[1:] else groups[0])
                there = f"The file also has groups, which were not searched: {listed(groups)}."
                raise VariableError(*error.parts, "\n", there, choose) from None
            raise


def _values(grid: Grid, request: Request) -> xr.Dataset:
    units = {}
    for name, unit in request.units.items():
        named = name if name in grid.stored.variables else request.inputs.get(name, name)
        units[_variable(grid.stored, named, f"to take in {unit}")] = unit
    return grid.values(units)


def _variable(dataset: xr.Dataset, name: str, purpose: str) -> Hashable:
    if name not in dataset.variables:
        advice = did_you_mean(name, dataset.variables) or f" There are {listed(dataset.variables)}."
        raise VariableError(f"There is no variable {name!r} {purpose}.{advice}")
    return name


def _on_own_level(result: xr.DataArray, calculation: Calculation, grid: Grid) -> xr.DataArray:
    """With the height of the air that it describes, which is not that of a surface pressure."""
    names = [each.name for role, each in calculation.inputs.items() if role not in _PRESSURES]
    return result.assign_coords(grid.own_level(names[0])) if names else result


def _warn_if_unplaced(dims: Sequence[Hashable], results: xr.Dataset, search: Search) -> None:
    """A label is text, or has fewer dimensions than the results, or only the one."""
    labels = {
        name: [dim for dim in variable.dims if dim in dims]
        for name, variable in search.dataset.variables.items()
        if set(variable.dims) <= set(results.dims) and set(variable.dims) & set(dims)
        if variable.dtype.kind not in "iuf" or variable.ndim < max(2, len(results.dims))
        if search.candidates[name].meaning.role is None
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


def _levels_taken(grib: GribFile) -> list[Part]:
    others = f"The file also has temperature or humidity on {listed(grib.other_level_types)}."
    choose = Remedy("To take those instead, name their type, as in {}.", **grib.way_to_others)
    return [f"The fields {grib.where} were taken.", others, choose]


def say_what_was_chosen(grid: Grid, used: Iterable[Hashable]) -> None:
    say_which_member(grid.source)
    if grid.grib and grid.grib.other_level_types:
        note(*_levels_taken(grid.grib))
    if grid.grib and (repeated := [name for name in used if name in grid.grib.repeated]):
        warn(
            InputWarning(
                f"The file has several fields of {listed(repeated)} for one time and level, and "
                "the first was taken. If they differ, split the file, as with ecCodes' grib_copy."
            )
        )


def span_in(variable: xr.Variable) -> Span | None:
    """Its least and greatest value. Of a large array, those of some chunks spread over it."""
    if variable.dtype.kind not in "iuf":
        return None
    if chunks_of(variable) == dict.fromkeys(variable.dims, -1):
        return span_of(variable.values)
    blocks = in_own_chunks(variable.to_base_variable()).data.blocks
    chosen = np.unique(np.linspace(0, blocks.size - 1, _CHUNKS_FOR_A_SPAN).astype(int))
    parts = (blocks[np.unravel_index(i, blocks.shape)] for i in chosen)
    return joined_span(span_of(part.compute(scheduler="synchronous")) for part in parts)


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
        self.value = float(np.fmax.reduce(chunk, axis=None, initial=self.value))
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
