"""One grid or several, as the inputs of a calculation."""

import contextlib
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._calls.cross_check import inputs_to_check
from .._core.arrays import Array
from .._core.constants import FILL_VALUES, HUGE
from .._core.errors import FileError, InputWarning, VariableError, advice_among, listed, warn
from .._core.remedies import Part, Remedy
from .._files.archives import Source
from .._files.grids import mismatches
from .._files.grids.chunks import fits_a_chunk, in_own_chunks
from .._files.grids.combining import Combined
from .._files.grids.grib import GribFile
from .._files.grids.opening import Grid
from .._files.kinds import FileKind, contents
from .._files.options import OF_TABLES, ReadOptions
from .._files.reporting import note, say_which_member
from .._quantities.spans import Span, is_among, outline, span_of
from .request import Request, named_for, variables_of

_CHUNKS_FOR_A_SPAN = 16
#: Each file that is open holds a cache of its chunks. xarray opens the others again as needed.
_OPEN_FILES = 6


class GridInputs:
    """One file is read as it is. Several are combined, and then have to agree."""

    def __init__(self, grids: Sequence[Grid], request: Request) -> None:
        self.grids, self._named = grids, request.inputs
        #: None for one file.
        self.files = Combined(grids) if grids[1:] else None
        whole = self.files or grids[0]
        self.stored, self.own_level = whole.stored, whole.own_level
        self._units = {}
        for name, unit in request.units.items():
            named = name if name in self.stored.variables else named_for(name, request.inputs)
            self._units[self.required(named, f"to take in {unit}")] = unit
        #: The variables unpacked, and in the units that the user gave.
        self.values = whole.values(self._units)

    def required(self, name: str, purpose: str) -> Hashable:
        """`name`, which the user gave, if there is such a variable."""
        if name not in (known := self.stored.variables):
            advice = advice_among(name, known)
            raise VariableError(f"There is no variable {name!r} {purpose}.{advice}")
        return name

    def span_for_advice(self, name: Hashable) -> Span | None:
        return span_of(outline_of(self.values.variables[name]))

    def found(self, request: Request, to_check: bool = False) -> set[Hashable]:
        """The variables that the searches take, or none if they leave a question.

        With `to_check`, also those that they are checked against.
        """
        searches = request.searches(self.values, "variable", None)
        if any(search.questions for search in searches):
            return set()
        inputs = (inputs_to_check(search) if to_check else search.taken for search in searches)
        return {n for each in inputs for c in each.values() for n in (c.name, *variables_of(c))}

    def borrow(self, names: Collection[Hashable], grids: Sequence[Grid]) -> None:
        """Let a search see these variables of `grids` too, if they have our times and places."""
        files = Combined(grids)
        theirs = files.values({})
        if not all(x.equals(theirs.indexes.get(dim)) for dim, x in self.values.indexes.items()):
            return
        for name in (theirs.data_vars.keys() & names) - self.values.variables.keys():
            variable, joined = theirs.variables[name], files.occurrences[name].joined
            has_every_time = joined is None or (joined.which >= 0).all()
            if has_every_time and variable.sizes.items() <= self.values.sizes.items():
                self.values[name] = variable

    def check(self, used: Collection[Hashable], air: Sequence[Sequence[Hashable]]) -> None:
        """That several files agree on what is `used`. Each of `air` lists inputs of one place."""
        if self.files:
            mismatches.check_inputs(self.files, used, self._units)
            for names in air:
                mismatches.check_same_air(self.files, names)

    def other_grids(self) -> list[Part]:
        """For a search that failed: that the files lie on different grids, if they do."""
        if files := self.files:
            try:
                mismatches.check_one_grid(
                    files, [n for n in files.occurrences if n not in files.context]
                )
            except FileError as error:
                return ["\n", *error.parts]
        return []

    def check_copies(self, names: Collection[Hashable], kept: Collection[Hashable]) -> None:
        """That several files agree on what goes into the output beside the results."""
        if files := self.files:
            for name in [name for name in names if name in files.stored.variables]:
                mismatches.check_variable(files, name, name in self._units, name in kept)

    def say_what_was_chosen(self, used: Collection[Hashable]) -> None:
        if len(self.grids) == 1:
            say_which_member(self.grids[0].source)
        gribs = [grid.grib for grid in self.grids if grid.grib]
        for grib in [grib for grib in gribs if grib.other_level_types][:1]:
            note(*_levels_taken(grib))
        if repeated := [name for name in used if any(name in grib.repeated for grib in gribs)]:
            warn(
                InputWarning(
                    f"The file has several fields of {listed(repeated)} for one time and level, "
                    "and the first was taken. If they differ, split the file, as with ecCodes' "
                    "grib_copy."
                )
            )


@contextlib.contextmanager
def open_grids(
    paths: Sequence[Path], options: ReadOptions, request: Request, keep: Collection[str] = ()
) -> Iterator[GridInputs]:
    """Of one archive, the first member with all inputs is read. Otherwise all are combined."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(xr.set_options(file_cache_maxsize=_OPEN_FILES))

        def opened(source: Source) -> Grid:
            grid = Grid(source, options, request.inputs.values())
            stack.enter_context(grid.stored)
            return grid

        found = [each for path in paths for each in contents(path, options.member)]
        sources = [source for source, kind in found if kind is FileKind.GRID]
        grids = []
        for grid in map(opened, sources):
            if len(paths) == 1 < len(sources) and _has_inputs(grid, request):
                grids = [grid]
                break
            grids.append(grid)
        options.warn_of_unused("a grid", *OF_TABLES)
        if all(grid.grib for grid in grids):
            options.warn_of_unused("a GRIB file", "group")
        if not any(source.member for source in sources):
            options.warn_of_unused("a file that is no zip archive", "member")

        inputs = None
        try:
            inputs = _together(grids, request, is_one_archive=len(paths) == 1)
            yield _without_idle_files(inputs, request, keep)
        except VariableError as error:
            hints = [*_other_places(grids[0], options), *(inputs.other_grids() if inputs else ())]
            raise VariableError(*error.parts, *hints) from None


def _together(grids: Sequence[Grid], request: Request, is_one_archive: bool) -> GridInputs:
    try:
        return GridInputs(grids, request)
    except FileError:
        if not is_one_archive:
            raise
        return GridInputs(grids[:1], request)  # Nobody said that its members belong together.


def _has_inputs(grid: Grid, request: Request) -> bool:
    with contextlib.suppress(VariableError):
        return bool(GridInputs([grid], request).found(request))
    return False


def _without_idle_files(inputs: GridInputs, request: Request, keep: Collection[str]) -> GridInputs:
    """A pattern may match the wind too, whose times and height must not reach the results."""
    if not (files := inputs.files) or not (found := inputs.found(request)):
        return inputs
    needed = _needed_for(files, [*found, *keep, *request.units])
    if len(needed) == len(inputs.grids):
        return inputs
    idle = {str(grid.source) for grid in set(inputs.grids) - set(needed)}
    note(f"No input is in {listed(sorted(idle), 'or', most=4)}.")
    fewer = GridInputs(needed, request)
    # A second measure of humidity has a file of its own, which serves for the check alone.
    checked = inputs.found(request, to_check=True)
    if len(wider := _needed_for(files, [*checked, *keep, *request.units])) > len(needed):
        fewer.borrow(checked, wider)
    return fewer


def _needed_for(files: Combined, names: Collection[Hashable]) -> list[Grid]:
    """The files with one of these variables, and those without times, which may locate them."""
    needed = {p for p in files.parts if not p.grid.stored.data_vars.keys().isdisjoint(names)}
    return [part.grid for part in files.parts if part in needed or not (needed and part.clock)]


def _other_places(grid: Grid, options: ReadOptions) -> list[Part]:
    """Where else in the file an input may be."""
    if grid.grib:
        return ["\n", *_levels_taken(grid.grib)] if grid.grib.other_level_types else []
    if options.group or not (groups := grid.groups()):
        return []
    choose = Remedy("To read one, use {}.", group="PATH" if groups[1:] else groups[0])
    return ["\n", f"The file also has groups, which were not searched: {listed(groups)}.", choose]


def _levels_taken(grib: GribFile) -> list[Part]:
    others = f"The file also has temperature or humidity on {listed(grib.other_level_types)}."
    choose = Remedy("To take those instead, name their type, as in {}.", **grib.way_to_others)
    return [f"The fields {grib.where} were taken.", others, choose]


def outline_of(variable: xr.Variable) -> Array:
    """Its least and greatest values. Of a large array, those of some chunks spread over it."""
    if variable.dtype.kind not in "iuf":
        return np.empty(0)
    parts: Iterable[Array] = [variable.values] if fits_a_chunk(variable) else _some_chunks(variable)
    # 99999 Pa is an everyday value in a grid, which marks its gaps in other ways.
    floats = (np.ravel(part if part.dtype.kind == "f" else part.astype(float)) for part in parts)
    return outline(x[(np.abs(x) < HUGE) & ~is_among(x, FILL_VALUES)] for x in floats)


def _some_chunks(variable: xr.Variable) -> Iterator[Array]:
    blocks = in_own_chunks(variable.to_base_variable()).data.blocks
    for index in np.unique(np.linspace(0, blocks.size - 1, _CHUNKS_FOR_A_SPAN).astype(int)):
        yield blocks[np.unravel_index(index, blocks.shape)].compute(scheduler="synchronous")
