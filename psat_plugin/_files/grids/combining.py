"""Several files as one Dataset: their variables are merged, and their times joined."""

import dataclasses
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

import numpy as np
import xarray as xr

from ..._containers.labels import SCALE_COORDINATE
from ..._core.arrays import Array
from ..._core.errors import FileError
from .context import completing, locates
from .decoding import VALID_RANGE
from .joining import Joined, Piece
from .opening import Grid
from .parts import ONE_GRID, FilePart, are_alike, described, share_levels
from .times import Clock

#: Stored numbers can stand side by side only if they agree in these.
_PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")


@dataclasses.dataclass
class Occurrences:
    """One variable, in each file that has it."""

    parts: list[FilePart] = dataclasses.field(default_factory=list)
    stored: list[xr.Variable] = dataclasses.field(default_factory=list)
    decoded: list[xr.Variable] = dataclasses.field(default_factory=list)
    #: If it runs along the time, its decoded values, joined.
    joined: Joined | None = None
    #: Why some of its pieces were left out, if they were.
    misfit: str = ""


class Combined:
    """It offers what a `Grid` does. The order of the files makes no difference."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self.parts = sorted(map(FilePart, grids), key=_order)
        self._timed = [part for part in self.parts if part.clock]
        #: The dimension along which the files are joined, if any, and all of their times.
        self.dim, self.moments = self._share_time()
        axes: dict[Hashable, xr.Variable] = {}
        for part in self.parts:
            part.share_axes(axes)
        share_levels(self.parts)

        self.occurrences: dict[Hashable, Occurrences] = defaultdict(Occurrences)
        for part in self.parts:
            decoded = part.shared(part.grid.values({}))
            for name, variable in part.shared(part.grid.stored).items():
                found = self.occurrences[name]
                found.parts.append(part)
                found.stored.append(variable)
                found.decoded.append(decoded[name])
        firsts = {name: found.stored[0] for name, found in self.occurrences.items()}
        self.coords = set().union(*(part.coords for part in self.parts))
        #: The variables that only say where the others are.
        self.context = {*self.coords, *(name for name, v in firsts.items() if locates(name, v))}
        self.context |= {name for v in firsts.values() for name in completing(v) if name in firsts}
        #: The single values, such as a height, in which files of one time differ.
        self.own: set[Hashable] = set()
        self._check_sizes()
        for name, found in self.occurrences.items():
            self._plan(name, found)
        self.stored = self._dataset({n: self._as_stored(s) for n, s in self.occurrences.items()})

    def values(self, units: Mapping[Hashable, str]) -> xr.Dataset:
        variables = {n: self._whole(s, s.decoded) for n, s in self.occurrences.items()}
        for name, unit in units.items():
            found = self.occurrences[name]
            if all(name in part.grid.stored.data_vars for part in found.parts):
                # What is taken as missing may depend on the unit.
                anew = [part.shared(part.grid.values({name: unit}))[name] for part in found.parts]
                variables[name] = self._whole(found, anew)
            variables[name].attrs["units"] = unit
        return self._dataset(variables)

    def own_level(self, name: Hashable) -> dict[Hashable, xr.Variable]:
        """The coordinates of a variable that it does not share with the others."""
        if name not in self.occurrences:
            return {}
        part = self.occurrences[name].parts[0]
        keys = self.own - {SCALE_COORDINATE}  # A result has its own label of the scale.
        own = {key: part.grid.stored.variables[key] for key in keys if key in part.grid.stored}
        return part.grid.own_level(name) | own

    def _share_time(self) -> tuple[Hashable | None, Array]:
        if not self._timed:
            return None, np.empty(0)
        times = [part.grid.stored.variables[part.time] for part in self._timed]
        lead = max(zip(self._timed, times, strict=True), key=lambda each: each[1].ndim)[0]
        (dim,) = lead.grid.stored.variables[lead.time].dims or (lead.time,)
        clocks: dict[Hashable, Clock] = {}
        for part in (lead, *self._timed):
            part.share_time(lead, dim, clocks)
        if all(np.array_equal(part.moments, lead.moments, equal_nan=True) for part in self._timed):
            for part in self._timed:
                part.places = np.arange(lead.moments.size)
            return (dim if any(time.ndim for time in times) else None), lead.moments
        moments = np.unique(np.concatenate([part.moments for part in self._timed]))
        for part in self._timed:
            if np.unique(part.moments[np.isfinite(part.moments)]).size < part.moments.size:
                raise FileError(
                    f"In {part}, some values of {part.time!r} are repeated or missing, so it "
                    "cannot be joined with the others in time. Compute each period by itself."
                )
            part.places = np.searchsorted(moments, part.moments)
        return dim, moments

    def _check_sizes(self) -> None:
        """A dimension with a coordinate is left to `_plan`, which can say more."""
        seen: dict[Hashable, tuple[int, FilePart]] = {}
        for found in self.occurrences.values():
            for part, variable in zip(found.parts, found.stored, strict=True):
                for dim, size in variable.sizes.items():
                    usual, other = seen.setdefault(dim, (size, part))
                    if size != usual and dim != self.dim and not self._is_indexed(dim, part, other):
                        raise FileError(
                            f"The dimension {dim!r} has {usual} values in {other}, and {size} in "
                            f"{part}. {ONE_GRID}"
                        )

    def _is_indexed(self, dim: Hashable, *parts: FilePart) -> bool:
        return dim in self.occurrences and set(parts) <= set(self.occurrences[dim].parts)

    def _plan(self, name: Hashable, found: Occurrences) -> None:
        """Decide whether it runs along the time, and refuse coordinates that differ."""
        first, last = found.decoded[0], found.decoded[-1]
        is_place = name in self.coords or locates(name, first)
        # Of the terms of a formula, the surface pressure changes, and the coefficients do not.
        is_field = first.ndim > 0 and not is_place
        if is_field and name in self.context and self.dim not in first.dims:
            is_field = not are_alike(first, last)
        is_timed = self.dim is not None and any(
            self.dim in variable.dims or _holds_at_one_time(name, part, is_field)
            for part, variable in zip(found.parts, found.decoded, strict=True)
        )
        self._drop_misfits(name, found, is_timed)
        pairs = list(zip(found.parts, found.decoded, strict=True))
        others = pairs[1:]
        if is_timed:
            found.joined = self._joined(found, found.decoded)
        elif first.ndim == 0:
            if any(not are_alike(first, variable) for _, variable in others):
                self._plan_single_value(name, found)
        elif is_place:
            # A file that has only some of the levels has gaps in its copy.
            whole = [(p, v) for p, v in pairs if not p.levels.keys() & v.dims] or pairs[:1]
            for part, variable in whole[1:]:
                if not are_alike(whole[0][1], variable.transpose(*whole[0][1].dims)):
                    raise FileError(
                        f"The files differ in {name!r}: {whole[0][0]} has {described(whole[0][1])}"
                        f", and {part} has {described(variable)}. {ONE_GRID}"
                    )

    def _drop_misfits(self, name: Hashable, found: Occurrences, is_timed: bool) -> None:
        """Those on other dimensions than the first, or without a time where that has one."""

        def form(index: int) -> tuple[bool, set[Hashable], bool]:
            variable = found.decoded[index]
            lacks_time = is_timed and found.parts[index].clock is None
            return lacks_time, {*variable.dims, self.dim}, variable.dtype.kind in "iuf"

        is_axis = any(variable.dims == (name,) for variable in found.stored)
        for index in [i for i in reversed(range(len(found.parts))) if form(i) != form(0)]:
            first, odd = found.stored[0], found.stored.pop(index)
            found.misfit = (
                f"{name!r} is {first.dtype} on {first.dims} in {found.parts[0]}, but {odd.dtype} "
                f"on {odd.dims} in {found.parts.pop(index)}."
            )
            del found.decoded[index]
        if found.misfit and is_axis:
            raise FileError(found.misfit, ONE_GRID)

    def _plan_single_value(self, name: Hashable, found: Occurrences) -> None:
        """One that differs from file to file changes with the time, or with the variable."""
        if name == "base_time" and any(part.recounts("time_offset") for part in found.parts):
            # ARM's offsets count from it, and now all of them count from the first file's.
            del found.parts[1:], found.stored[1:], found.decoded[1:]
            return
        if self.dim is not None and all(part.clock for part in found.parts):
            joined = self._joined(found, found.decoded)
            if all(joined.agrees(*overlap) for overlap in joined.overlaps()):
                found.joined = joined
                return
        if name in self.context:
            self.own.add(name)

    def _joined(self, found: Occurrences, variables: Sequence[xr.Variable]) -> Joined:
        pieces = [Piece(v, part.places) for part, v in zip(found.parts, variables, strict=True)]
        return Joined(pieces, self.dim, self.moments.size)

    def _whole(self, found: Occurrences, variables: Sequence[xr.Variable]) -> xr.Variable:
        if found.joined:
            return self._joined(found, variables).variable()
        pairs = zip(found.parts, variables, strict=True)
        return min(pairs, key=lambda pair: len(pair[0].levels))[1].copy(deep=False)

    def _as_stored(self, found: Occurrences) -> xr.Variable:
        """Unpacked if the files pack it in different ways, or if it has gaps."""
        packings = {
            (v.dtype.kind, *(repr(v.attrs.get(key)) for key in (*_PACKING, *VALID_RANGE)))
            for v in found.stored
        }
        is_whole = not found.joined or (len(packings) == 1 and (found.joined.which >= 0).all())
        if is_whole and not all(part.levels for part in found.parts):
            return self._whole(found, found.stored)
        variable = self._whole(found, found.decoded)
        variable.attrs = {key: x for key, x in variable.attrs.items() if key not in VALID_RANGE}
        return variable

    def _dataset(self, variables: Mapping[Hashable, xr.Variable]) -> xr.Dataset:
        """It has the global attributes on which the files do not disagree."""
        shared = {name: variable for name, variable in variables.items() if name not in self.own}
        labels = (xr.Dataset(attrs=part.grid.stored.attrs) for part in self.parts)
        attrs = xr.merge(labels, combine_attrs="drop_conflicts").attrs
        dataset = xr.Dataset(shared, attrs=attrs).set_coords(self.coords & shared.keys())
        dataset.encoding = self.parts[0].grid.stored.encoding
        return dataset


def _order(part: FilePart) -> tuple[float, list[str], str]:
    start = np.fmin.reduce(part.moments, initial=np.inf)
    return start, sorted(map(str, part.grid.stored.data_vars)), str(part)


def _holds_at_one_time(name: Hashable, part: FilePart, is_field: bool) -> bool:
    """Whether its file has a single time without a dimension, to which this variable belongs."""
    time = part.grid.stored.variables[part.time] if part.clock else None
    return time is not None and not time.ndim and (is_field or name in completing(time))
