"""What several files disagree on, in the variables that are used."""

import itertools
import re
from collections.abc import Collection, Hashable, Iterable, Sequence

import numpy as np

from ..._containers.axes import Axis, axis_of, text_attribute
from ..._core.errors import FileError, InputWarning, listed, warn
from ..._units.reading import Dimension, known_unit
from .combining import Combined
from .joining import Joined, Places
from .parts import ONE_GRID, FilePart, are_alike, described, has_same_unit, unit_if_known
from .positions import check_positions
from .times import is_time

#: Attributes that say what a variable's numbers are, beside its unit.
_MEANING = ("standard_name", "cell_methods", "reference_scale", "GRIB_stepType")
#: CMIP's global attributes that say whose air it is.
_RUN = ("source_id", "variant_label", "model_id", "driving_source_id", "driving_model_id")
#: A step from one file to the next that is this many times the longest within them is a gap.
_GAP = 1.5
_DEGREES = re.compile(r"degrees?[ _]?(north|east|N|E)?", re.IGNORECASE)


def check_inputs(
    files: Combined, names: Collection[Hashable], relabelled: Collection[Hashable]
) -> None:
    """`names` are all that are read. The user has given a unit to those `relabelled`."""
    stored = [name for name in names if name in files.occurrences]
    fields = [name for name in stored if name not in files.coords or files.occurrences[name].joined]
    check_one_grid(files, fields)
    check_positions(files)
    for name in fields:
        check_variable(files, name, name in relabelled)
    _check_times(files, fields)
    for key in _RUN:
        if len(runs := {str(p.grid.stored.attrs.get(key, "")) for p in files.parts} - {""}) > 1:
            text = f"The files are of different runs: their {key} is {listed(sorted(runs))}."
            warn(InputWarning(text, "If they do not belong together, name those of one run."))


def check_same_air(files: Combined, names: Sequence[Hashable]) -> None:
    """Each file may have its own single height, level or place."""
    places = {name: _single_values(files, name) for name in names if name in files.occurrences}
    for (first, here), (second, there) in itertools.combinations(places.items(), 2):
        if here and there and set(here.values()) != set(there.values()):
            told = [", ".join(f"{k} {x}" for k, x in each.items()) for each in (here, there)]
            finding = f"{first!r} is at {told[0]}, but {second!r} is at {told[1]}."
            if any(_is_pressure(files, key) for key in here.keys() & there.keys() & files.own):
                raise FileError(finding, "Name the files of one level.")
            labelled = f"The results are labelled as {names[0]!r} is."
            warn(InputWarning(finding, "They were taken as the same air.", labelled))


def _is_pressure(files: Combined, name: Hashable) -> bool:
    unit = text_attribute(files.occurrences[name].stored[0], "units")
    return known_unit(unit, Dimension.PRESSURE) is not None


def _single_values(files: Combined, name: Hashable) -> dict[Hashable, str]:
    grid = files.occurrences[name].parts[0].grid
    return {
        key: described(variable)
        for key, variable in {**grid.stored.variables, **grid.own_level(name)}.items()
        if not variable.ndim
        if key in files.own
        or (key not in grid.stored.data_vars and axis_of(key, variable) is Axis.Z)
    }


def check_variable(
    files: Combined, name: Hashable, is_relabelled: bool = False, is_needed: bool = True
) -> None:
    """Refuse pieces that contradict each other, or warn if the variable only goes along."""
    found = files.occurrences[name]
    (lead, first), *others = zip(found.parts, found.decoded, strict=True)

    def refuse(finding: str, fix: str) -> None:
        if is_needed:
            raise FileError(finding, fix)
        warn(InputWarning(finding, f"The output has that of {lead}."))

    if found.misfit:
        refuse(found.misfit, "Name only files that hold it alike.")
        return
    for part, variable in others if is_needed or found.joined else ():
        units = [text_attribute(each, "units") or "no unit" for each in (first, variable)]
        are_known = all(map(unit_if_known, (first, variable)))
        is_same = has_same_unit(first, variable) if are_known else _are_one_spelling(*units)
        if not is_same and not is_time(first):
            finding = f"{name!r} is in {units[0]!r} in {lead}, but in {units[1]!r} in {part}."
            if is_relabelled:
                taken = "All of its numbers were taken in the unit that you gave."
            elif is_needed or are_known:
                raise FileError(finding, "Compute them in separate runs, or convert one first.")
            else:  # They may be two spellings of one unit.
                taken = f"Its numbers were copied as they are, under the label {units[0]!r}."
            warn(InputWarning(finding, taken))
        for key in _MEANING if is_needed else ():
            if (ours := text_attribute(first, key)) != (theirs := text_attribute(variable, key)):
                finding = f"{name!r} has the {key} {ours!r} in {lead}, but {theirs!r} in {part}."
                warn(InputWarning(finding, "The first was taken for all."))
    if found.joined is None:
        for part, variable in others:
            if not (
                part.levels or lead.levels or are_alike(first, variable.transpose(*first.dims))
            ):
                fix = "No time tells them apart, so name only one of the files."
                return refuse(f"{name!r} has different values in {lead} and in {part}.", fix)
        return
    for index, steps in found.joined.overlaps():
        part = found.parts[index]
        earlier = found.parts[found.joined.which[part.places[steps[0]]]]
        both = f"{earlier} and {part} both have {name!r} at {_times(files, part.places[steps])}"
        if not found.joined.agrees(index, steps):
            fix = "Name only one of them, or cut those times from one."
            return refuse(f"{both}, with different values.", fix)
        # Beside each field on its levels, a model ships the same surface pressure.
        is_same_series = earlier.grid.stored.data_vars.keys() == part.grid.stored.data_vars.keys()
        if is_needed and is_same_series:
            warn(InputWarning(f"{both}. The values agree, and were taken once."))


def _are_one_spelling(*units: str) -> bool:
    """CF has a dozen ways to write the degrees of a position."""
    return len({"degree" if _DEGREES.fullmatch(unit) else unit for unit in units}) == 1


def check_one_grid(files: Combined, names: Iterable[Hashable]) -> None:
    distinct = {files.occurrences[name].stored[0].dims: name for name in names}
    for first, second in itertools.combinations(distinct.values(), 2):
        _check_pair(files, first, second)


def _check_pair(files: Combined, first: Hashable, second: Hashable) -> None:
    """Broadcasting would pair each point of one with every point of the other."""
    one, other = files.occurrences[first], files.occurrences[second]
    variables = files.stored.variables

    def is_across(dim: Hashable) -> bool:
        return dim != files.dim and axis_of(dim, variables.get(dim)) is not Axis.Z

    ours, theirs = ([*filter(is_across, each.stored[0].dims)] for each in (one, other))
    is_nested = set(ours) <= set(theirs) or set(theirs) <= set(ours)
    if is_nested or set(one.parts) & set(other.parts):
        return

    def told(dims: Sequence[Hashable]) -> str:
        return " and ".join(
            f"{dim!r} ({described(variables[dim])})" if dim in variables else repr(dim)
            for dim in dims
        )

    raise FileError(
        f"{first!r} in {one.parts[0]} lies on {told(ours)}, but {second!r} in "
        f"{other.parts[0]} on {told(theirs)}. If that is one grid, give its dimensions the "
        f"same names, as with NCO's ncrename. {ONE_GRID}"
    )


def _check_times(files: Combined, names: Sequence[Hashable]) -> None:
    joined = {name: each for name in names if (each := files.occurrences[name].joined)}
    if len(joined) > 1 and not np.all([each.which >= 0 for each in joined.values()], axis=0).any():
        held = {name: np.flatnonzero(each.which >= 0) for name, each in joined.items()}
        spans = (f"{name!r} has {_times(files, each)}" for name, each in held.items())
        raise FileError(
            f"The inputs share no time: {'; '.join(spans)}. Name files of one period and one "
            "frequency, or interpolate one in time first."
        )
    for name, each in joined.items():
        if (lacking := np.flatnonzero(each.which < 0)).size:
            text = f"{name!r} lacks {_times(files, lacking)}, which other files have."
            warn(InputWarning(text, "The results that need it are missing there."))
        _check_seams(files, name, each, files.occurrences[name].parts)
    for name in names:
        for part in files.occurrences[name].parts:
            for dim in part.levels.keys() & files.occurrences[name].stored[0].dims:
                places, size = part.levels[dim]
                text = f"{name!r} has only {places.size} of the {size} levels of {dim!r}."
                warn(InputWarning(text, "The results that need it are missing on the others."))


def _check_seams(
    files: Combined, name: Hashable, joined: Joined, parts: Sequence[FilePart]
) -> None:
    """A file that is missing leaves a gap, and one of another frequency lies across the others."""
    places = np.flatnonzero(joined.which >= 0)
    which, steps = joined.which[places], np.diff(files.moments[places])
    seams = np.flatnonzero(np.diff(which))
    if seams.size >= np.unique(which).size and not joined.overlaps():
        text = f"The files of {name!r} cover the same period at different times, which were mixed."
        warn(InputWarning(text, "If they are of different frequencies, name those of one."))
    elif seams.size:
        within = np.delete(steps, seams)
        usual = within.max() if within.size else steps.min()
        # A gap that other files fill was told of already.
        gaps = [i for i in seams if steps[i] > _GAP * usual and places[i + 1] == places[i] + 1]
        if gaps and (clock := parts[0].clock):
            before, after = (clock.told(files.moments[p]) for p in places[gaps[0] :][:2])
            more = f", and {len(gaps) - 1} more such gaps" if gaps[1:] else ""
            text = f"No file has a time between {before} and {after}{more}."
            warn(InputWarning(text, "If a file is missing, add it."))


def _times(files: Combined, places: Places) -> str:
    """Such as "3 times from 2001-01-01 to 2001-01-03"."""
    clock = next(part.clock for part in files.parts if part.clock)
    if not places.size:
        return "no time"
    first, last = (
        clock.told(x) for x in (files.moments[places].min(), files.moments[places].max())
    )
    return (
        f"the time {first}" if places.size == 1 else f"{places.size} times from {first} to {last}"
    )
