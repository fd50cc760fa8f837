"""One of several files, seen with the names, the clocks and the levels that they all share."""

from collections.abc import Hashable, Sequence

import numpy as np
import xarray as xr

from ..._containers.axes import Axis, axis_of, text_attribute
from ..._core.errors import FileError
from ..._units.spellings import Dimension, Unit, any_known_unit, known_unit
from .joining import Joined, Piece, Places, are_same
from .opening import Grid
from .times import Clock, is_time, recounted, time_among

ONE_GRID = "Nothing is regridded: put the files on one grid first, as with CDO's remapbil."


class FilePart:
    def __init__(self, grid: Grid) -> None:
        self.grid, own = grid, grid.stored.variables
        self.time = time_among(own)
        self.clock = None if self.time is None else Clock.of(own[self.time])
        #: Its times, comparable with those of the others, and where they lie among all.
        self.moments = np.ravel(self.clock.moments(own[self.time].values) if self.clock else [])
        self.places: Places = np.empty(0, int)
        #: The shared names of its dimensions and of its variables, where they differ.
        self._dims: dict[Hashable, Hashable] = {}
        self._names: dict[Hashable, Hashable] = {}
        #: For a time or its bounds, its own clock and the shared one.
        self._clocks: dict[Hashable, tuple[Clock, Clock]] = {}
        #: For a dimension of which it has only some levels, their places and the number of all.
        self.levels: dict[Hashable, tuple[Places, int]] = {}

    def __str__(self) -> str:
        return str(self.grid.source)

    @property
    def coords(self) -> set[Hashable]:
        return {self._names.get(name, name) for name in self.grid.stored.coords}

    def shared(self, dataset: xr.Dataset) -> dict[Hashable, xr.Variable]:
        """The variables of this file's `dataset`, which may be the stored or the decoded one."""
        variables = {}
        # One that is renamed comes last, and so replaces any that had its new name.
        for name in sorted(dataset.variables, key=self._names.__contains__):
            variable = dataset.variables[name].to_base_variable().copy(deep=False)
            if name in self._clocks:
                variable = recounted(variable, *self._clocks[name])
            variable.dims = tuple(self._dims.get(dim, dim) for dim in variable.dims)
            for dim in self.levels.keys() & variable.dims:
                places, size = self.levels[dim]
                variable = Joined([Piece(variable, places)], dim, size).variable()
            variables[self._names.get(name, name)] = variable
        return variables

    def share_time(self, lead: "FilePart", dim: Hashable, clocks: dict[Hashable, Clock]) -> None:
        """Take the name of the `lead`'s time and the `clocks` of earlier files, and add its own."""
        assert self.clock is not None
        assert lead.clock is not None
        if self.clock.family != lead.clock.family:
            raise FileError(
                f"{lead} has the calendar {lead.clock.calendar!r}, and {self} has "
                f"{self.clock.calendar!r}. Convert one first, as with xarray's convert_calendar."
            )
        own = self.grid.stored.variables
        self._dims |= dict.fromkeys(own[self.time].dims, dim)
        self._names |= {self.time: lead.time} if self.time != lead.time else {}
        if (ours := self._bounds()) and (theirs := lead._bounds()):
            self._names[ours] = theirs
            self._dims[own[ours].dims[-1]] = lead.grid.stored.variables[theirs].dims[-1]
        steps = {n for n in self.grid.stored.coords if n != self.time and Clock.of(own[n]).duration}
        for name in [n for n, v in own.items() if is_time(v) or n == self.time or n in steps]:
            clock = Clock.of(own[name])
            shared = clocks.setdefault(self._names.get(name, name), clock)
            if clock.units == shared.units and clock.scale == shared.scale:
                continue
            have_one_zone = clock.scale and shared.scale and clock.zone == shared.zone
            if not (shared.duration if name in steps else have_one_zone):
                raise FileError(
                    f"{self} has {name!r} in {clock.units!r}, and an earlier file in "
                    f"{shared.units!r}. These cannot be compared: give the files one unit of time."
                )
            bounds = (text_attribute(own[name], key) for key in ("bounds", "climatology"))
            self._clocks |= {each: (clock, shared) for each in (name, *bounds) if each in own}

    def recounts(self, name: Hashable) -> bool:
        """Whether that time is given by another file's clock, with another start."""
        own, shared = self._clocks.get(name, (None, None))
        return bool(own and shared and own.scale != shared.scale)

    def _bounds(self) -> str | None:
        """The name of its time's bounds, if it has them."""
        own = self.grid.stored.variables
        name = text_attribute(own[self.time], "bounds")
        return name if name in own and own[name].shape[-1:] == (2,) else None

    def share_axes(self, axes: dict[Hashable, xr.Variable]) -> None:
        """Call an axis what an earlier file does that has the same values, and add its others."""
        indexes = self.grid.stored.indexes
        for dim in [dim for dim in indexes if dim not in self._dims]:
            own = self.grid.stored.variables[dim]
            axis = axis_of(dim, own)
            twins = (n for n, v in axes.items() if n not in indexes and axis_of(n, v) is axis)
            twin = next((name for name in twins if are_alike(axes[name], own)), None)
            if dim in axes or axis is None or twin is None:
                axes.setdefault(dim, own)
            else:
                self._dims[dim] = self._names[dim] = twin


def share_levels(parts: Sequence[FilePart]) -> None:
    """A humidity often has only the lower of a temperature's levels. It is NaN on the others."""
    levels = [
        (part, dim, variable)
        for part in parts
        for dim, variable in part.grid.stored.variables.items()
        if variable.dims == (dim,) and variable.dtype.kind in "iuf"
        if axis_of(dim, variable) is Axis.Z
    ]
    most = {dim: variable for _, dim, variable in sorted(levels, key=lambda each: each[2].size)}
    for part, dim, variable in levels:
        matches = np.isclose(variable.values[:, None], most[dim].values, rtol=2e-7, atol=0)
        is_subset = (matches.sum(axis=1) == 1).all() and has_same_unit(variable, most[dim])
        if is_subset and variable.size < most[dim].size:
            part.levels[dim] = matches.argmax(axis=1), most[dim].size


def unit_if_known(variable: xr.Variable) -> Unit | None:
    spelling = text_attribute(variable, "units")
    return any_known_unit(spelling) or known_unit(spelling, Dimension.LENGTH)


def has_same_unit(first: xr.Variable, second: xr.Variable) -> bool:
    """However it is spelled. Two spellings that we do not know count as one unit."""
    known = [unit_if_known(each) for each in (first, second)]
    return known[0].same_as(known[1]) if known[0] and known[1] else known[0] is known[1]


def are_alike(first: xr.Variable, second: xr.Variable) -> bool:
    is_other_unit = all(map(unit_if_known, (first, second))) and not has_same_unit(first, second)
    return (
        first.shape == second.shape and not is_other_unit and are_same(first.values, second.values)
    )


def described(variable: xr.Variable) -> str:
    """Such as "201 values from 25.375 to 75.375 degrees_north"."""
    values, unit = np.ravel(variable.values), text_attribute(variable, "units")
    ends = [*values[:1], *values[1:][-1:]]
    ends = [f"{x:.10g}" if variable.dtype.kind in "iuf" else repr(str(x)) for x in ends]
    count = "" if values.size == 1 else f"{values.size} values from "
    return f"{count}{' to '.join(ends)} {unit}".strip()
