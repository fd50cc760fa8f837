"""The data check themselves: the measure of humidity that a search took, against their others.

Each is turned into a vapour pressure on a sample. Where two disagree, the known ways to misread a
measure are tried on both, and the one that reconciles them tells which is at fault.
"""

import functools
import math
from collections.abc import Hashable, Iterator, Mapping
from itertools import filterfalse
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .._containers.axes import unit_of_variable
from .._containers.operand import Kind, Operand, Searched
from .._containers.xarray_internals import held_by, new_array, new_variable
from .._core.arrays import Array, is_lazy
from .._core.errors import InputWarning, PsatError
from .._core.remedies import Part, Remedy
from .._core.settings import SILENT
from .._physics.phases import blend_of
from .._quantities.catalogue import MEASURES, QUANTITIES, unit_for
from .._quantities.inputs import input_set
from .._quantities.spans import with_gaps
from .._search.candidates import Candidate, unit_as
from .._search.choice import Search
from .._search.doubts import label
from .._search.meaning import Fitness
from .._search.questions import warnings_of
from .._search.siblings import Match
from .._units.reading import fits
from .calculate import job_of
from .job import Recording, recording
from .options import units_of

#: About this many values of each variable are read.
SAMPLE = 1000
#: Two values are apart if their ratio exceeds this, and two measures if over a tenth of theirs are.
_APART, _MOST_APART = 1.15, 0.1
#: Fewer points than this show nothing, unless the data have no more.
_FEWEST = 5
#: What rounding alone does, which in dry air is a large ratio: to an RH, as a share of saturation,
#: and to a wet bulb or an enthalpy in whole degrees or units, as a share of the air's pressure.
_OF_SATURATION, _OF_PRESSURE = 0.01, 0.001
#: In K, how near to a kink a curve may have no cell in its table.
_KINK = 1 / 32
#: For a measure, the one whose numbers pass for it: moles for mass, or ice for water.
_MISTAKEN = {
    "specific_humidity": "mole_fraction",
    "mixing_ratio": "mole_fraction",
    "mole_fraction": "specific_humidity",
    "dry_mole_fraction": "mixing_ratio",
    "dewpoint": "dew_or_frost_point",
}
_PHASES = {
    "liquid": "over liquid water",
    "auto": "over ice below 0 °C",
    "mixed": "over a blend of ice and water, as in ECMWF's models",
}


class Comparison(NamedTuple):
    """One further measure, against the one that was taken."""

    name: Hashable
    against: Hashable
    #: The median of its vapour pressure over the other's. NaN if too few points have both.
    ratio: float
    #: Whether they agree as they were read. None if that is unknown.
    agrees: bool | None
    reason: str


class Findings(NamedTuple):
    comparisons: list[Comparison]
    warnings: list[InputWarning]
    #: Why a variable could not be read. A calculation that can do without it goes on.
    error: PsatError | None = None


class _Reading(NamedTuple):
    """One way to understand a variable's numbers."""

    role: str
    phase: Any = None


def cross_check(
    search: Search,
    data: xr.Dataset | Mapping[str, Any],
    inputs: Mapping[str, Candidate] | None = None,
    built: Mapping[str, Any] | None = None,
    computes: bool = True,
) -> Findings:
    """What a sample of the values says of the inputs that `search` found.

    `data` is the Dataset that was searched, or some rows of it, or by role a DataFrame's columns.
    It needs only the variables of `inputs`, which by default are the `checked_inputs`, and only a
    sample is read. `built` has the search's values if they are at hand. Chunked data are left
    alone unless it `computes`.
    """
    inputs = checked_inputs(search) if inputs is None else inputs
    further = [role for role in inputs if role in MEASURES and role not in search.taken]
    built = built or {}
    if search.questions or not further:
        return Findings([], [])
    if not computes and any(_is_chunked(each.source) for each in built.values()):
        return Findings([], [])
    wider = search.with_inputs(inputs)
    wider.constants = {r: x for r, x in search.constants.items() if r == "pressure" and _is_one(x)}
    try:
        numbers = _sample(wider, data, built, further, computes)
    except PsatError as error:
        return Findings([], [], error)
    found = _Check(wider, numbers, further).findings()
    if isinstance(data, xr.Dataset):
        return found
    # A column has no attribute to correct.
    warnings = [InputWarning(*filterfalse(_relabels, each.parts)) for each in found.warnings]
    return found._replace(warnings=warnings)


def _is_chunked(source: Any) -> bool:
    """xarray's own ``chunks`` takes as long as reading the sample."""
    return isinstance(source, xr.DataArray) and is_lazy(held_by(source.variable))


def _relabels(part: Part) -> bool:
    return isinstance(part, Remedy) and "relabel" in part.options


def inputs_to_check(search: Search) -> dict[str, Candidate]:
    """For a check that nobody asked for. Who names the measure has settled which one to trust."""
    if search.named & MEASURES.keys():
        return search.taken
    inputs = search.choice.checked or checked_inputs(search)
    if not search.rests_on_values(inputs):
        search.choice.checked = inputs
    return inputs


def checked_inputs(search: Search, also: Mapping[str, Candidate] = {}) -> dict[str, Candidate]:
    """By role, the inputs of `search`, each further measure of their air, and what those need.

    The measures in `also` were named by the user, and so count whatever their metadata say.
    """
    found, measures = search.read(), [role for role in search.needed if role in MEASURES]
    if len(measures) != 1 or (taken := found.get(measures[0])) is None:
        return found
    start = {role: c for role, c in search.taken.items() if role not in also}
    for role in MEASURES:
        if role in measures or not (role in also or role in search.ranking.pools):
            continue
        inputs = input_set(QUANTITIES["vapor_pressure"], (role,), (), {})
        choice = search.chooser.complete(inputs, start | {r: also[r] for r in also if r == role})
        used = {r: choice.taken[r] for r in inputs.needed if r in choice.taken}
        if choice.questions or role not in used:
            continue
        new = {r: c for r, c in used.items() if r not in found and r not in search.constants}
        is_sure = all(_has_own_unit(search, c) and r not in choice.doubts for r, c in new.items())
        if role in also or (is_sure and _is_of_same_air(search, taken, used[role], used)):
            found |= new
    return found


def _has_own_unit(search: Search, candidate: Candidate) -> bool:
    """One unit that is declared for all inputs was not meant for a variable that is none."""
    is_for_all = isinstance(search.options.get("units"), str) and not candidate.derived
    if is_for_all and unit_of_variable(search.dataset.variables[candidate.name]) is None:
        return candidate in search.taken.values()
    return candidate.has_fitting_unit


def _is_of_same_air(
    search: Search, taken: Candidate, other: Candidate, used: Mapping[str, Candidate]
) -> bool:
    """A day's maximum is not of the moment of a mean, and our own results prove nothing."""
    return (
        other is not taken
        and other.fitness is not Fitness.OURS
        and search.ranking.match(other, taken) is Match.SAME
        and not any(c.extreme or c.body for c in (taken, *used.values()))
    )


def _sample(
    search: Search,
    data: xr.Dataset | Mapping[str, Any],
    built: Mapping[str, Any],
    further: list[str],
    computes: bool,
) -> dict[str, Array]:
    """By role, values at the same points as flat arrays in SI units.

    Fill values in the `further` measures are gaps. In any other input they did go into the result.
    """
    if isinstance(data, xr.Dataset):
        dims, values = _from_dataset(search, data, built)
    else:
        dims, values = [], {role: _from_column(data[role]) for role in search.taken}
    operands = [Operand(role, value) for role, value in (values | search.constants).items()]
    if not computes and any(is_lazy(operand.values) for operand in operands):
        return {}
    units = units_of(operands, search.units())
    arrays = np.broadcast_arrays(*(_lined_up(operand, dims) for operand in operands))
    numbers = {role: array.ravel() for role, array in zip(units, arrays, strict=True)}
    numbers |= {role: with_gaps(numbers[role]) for role in further if role in numbers}
    return {role: units[role].to_si(array) for role, array in numbers.items()}


def _from_dataset(
    search: Search, dataset: xr.Dataset, built: Mapping[str, Any]
) -> tuple[list[Hashable], dict[str, Any]]:
    """The dimensions, and each input's sample. A pressure on model levels needs all of those."""
    sizes: dict[Hashable, int] = {}
    for c in search.taken.values():
        sizes |= dataset.variables[c.derived.model if c.derived else c.name].sizes
    cut = _spread(sizes, {dim for c in search.taken.values() if c.derived for dim in c.levels})
    values = {}
    for role, c in search.taken.items():
        if c.derived and role not in built:
            values[role] = c.derived.built(dataset.isel(cut), search.options.get("units"))
        else:
            variable = built[role].source.variable if c.derived else dataset.variables[c.name]
            values[role] = new_array(_part(variable, tuple(cut[dim] for dim in variable.dims)))
    return list(cut), values


def _part(variable: xr.Variable, key: tuple[slice, ...]) -> xr.Variable:
    """NumPy cuts what is in memory far sooner than xarray does."""
    if type(held := held_by(variable)) is np.ndarray and key:
        return new_variable(variable.dims, held[key], variable.attrs)
    return variable[key].to_base_variable()


def _from_column(value: Searched) -> Searched:
    return value._replace(source=value.source.iloc[:: 1 + len(value.source) // SAMPLE])


def _is_one(value: Any) -> bool:
    return isinstance(value, str) or np.ndim(getattr(value, "magnitude", value)) == 0


def _spread(sizes: Mapping[Hashable, int], whole: set[Hashable]) -> dict[Hashable, slice]:
    """Even steps along each dimension, which leave about `SAMPLE` points. Some stay `whole`."""
    cut, room = {}, float(SAMPLE)
    for i, dim in enumerate(sorted(sizes, key=lambda dim: (dim not in whole, sizes[dim]))):
        count = max(1, sizes[dim] if dim in whole else round(room ** (1 / (len(sizes) - i))))
        step = max(1, math.ceil(sizes[dim] / count))
        cut[dim], room = slice(step // 2, None, step), room / max(1, sizes[dim] / step)
    return cut


def _lined_up(operand: Operand, dims: list[Hashable]) -> Array:
    """Its numbers, with an axis for each of `dims` if it has dimensions, and NaN where masked."""
    values = operand.values.compute() if is_lazy(operand.values) else operand.values
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    numbers: Array = np.asarray(values)
    if operand.kind is not Kind.DATA_ARRAY:
        return numbers
    own = operand.source.dims
    numbers = numbers.transpose([own.index(dim) for dim in dims if dim in own])
    return numbers[tuple(slice(None) if dim in own else None for dim in dims)]


class _Check:
    """`numbers` are the sample, and `further` the roles of the measures that were not taken."""

    def __init__(self, search: Search, numbers: Mapping[str, Array], further: list[str]) -> None:
        self._search, self._numbers = search, numbers
        self._role = next(role for role in search.taken if role in MEASURES.keys() - {*further})
        self._further = [role for role in further if self._can_read(role)]
        stated = search.options.get("input_phase"), search.options.get("phase")
        #: The phase that the call states for its input, if it does.
        self._phase = next((phase for phase in stated if phase is not None), None)
        self._vapors: dict[tuple[str, _Reading], Array] = {}

    def findings(self) -> Findings:
        if not self._can_read(self._role):
            return Findings([], [])
        rows = [self._compare(role) for role in self._further]
        # One measure that bears out the one taken is enough: the fault then lies in another.
        is_sound = any(warning is None and not math.isnan(row.ratio) for row, warning in rows)
        warnings = [] if is_sound else [warning for _, warning in rows if warning][:1]
        # The call may have stated the phase, or been asked for it already.
        if _propose_a_phase(warnings) and (
            self._phase or _propose_a_phase(warnings_of(self._search))
        ):
            warnings = []
        return Findings([row for row, _ in rows], warnings)

    def _can_read(self, role: str) -> bool:
        return self._numbers.keys() >= {role, *MEASURES[role].needs}

    def _compare(self, role: str) -> tuple[Comparison, InputWarning | None]:
        """The row, and a warning unless the further measure bears out the one that was taken."""
        taken, other = self._search.taken[self._role], self._search.taken[role]
        as_read = self._readings(self._role)[0], self._readings(role)[0]
        share, ratios = self._distance(role, *as_read)
        ratio = _median(ratios)

        def row(reason: str) -> Comparison:
            agrees = None if math.isnan(share) else share <= _MOST_APART
            return Comparison(other.name, taken.name, ratio, agrees, reason)

        if math.isnan(share):
            return row("too few points of the sample have both"), None
        apart = f"{share:.0%} of the values are more than {_APART - 1:.0%} apart".replace("%", " %")
        if share <= _MOST_APART:
            return row(apart), None
        # Of the readings that reconcile them, the closest. If two are as close, the taken one's.
        tried = [(each, as_read[1]) for each in self._readings(self._role)[1:]]
        tried += [(as_read[0], each) for each in self._readings(role)[1:]]
        distances = {pair: self._distance(role, *pair) for pair in tried}
        fitting = {
            pair: np.minimum(np.abs(np.log(ratios)), 1).mean()
            for pair, (share_left, ratios) in distances.items()
            if share_left <= _MOST_APART
        }
        closest = min(fitting.values(), default=0.0)
        first, second = next((p for p, d in fitting.items() if d <= closest + 0.002), as_read)
        if second != as_read[1]:
            return row(f"{apart}; they agree if {_as_if(other, second)}"), None
        told = (
            f"The {label(self._role, taken)} was taken, but it disagrees with the "
            f"{label(role, other)} of the same air: as vapour pressures, {apart}."
        )
        if first == as_read[0]:
            cause = "One of them may be another sensor's, in a wrong unit, or faulty."
            reason = f"{apart}, and no other phase or basis reconciles them"
        else:
            cause = f"They agree if {_as_if(taken, first)}."
            reason = f"{apart}; they agree if {_as_if(taken, first)}"
        return row(reason), InputWarning(told, cause, *self._remedies(role, first))

    def _remedies(self, role: str, reading: _Reading) -> Iterator[Part]:
        search, taken = self._search, self._search.taken[self._role]
        use = "use {} instead." if self._role in search.named else "use {}."
        if reading.role != self._role:
            unit = unit_as(taken.name, taken.unit, self._role, search.options.get("units"))
            named: dict[str, Any] = {reading.role: taken.name}
            if fits(unit, QUANTITIES[reading.role].dimension):
                yield Remedy(f"If so, {use}", **named)
            else:  # Such as g/kg for what is mmol/mol.
                bare = f"{unit_for(self._role, unit, '').to_si.factor:g}"
                yield f"Its unit should then be {bare!r}, and its role {reading.role}."
                yield Remedy(f"If so, {use}", relabel={taken.name: bare}, **named)
        elif reading != self._readings(self._role)[0]:
            yield Remedy("If so, use {}.", input_phase=reading.phase)
            return
        if role != search.quantity.name:
            yield Remedy(f"To take the other, {use}", **{role: search.taken[role].name})

    def _readings(self, role: str) -> list[_Reading]:
        """As the call reads it, and then each way in which that may be a mistake."""
        if MEASURES[role].depends_on_phase:
            own = self._phase if role == self._role and self._phase is not None else "liquid"
            return [_Reading(role, phase) for phase in (own, *(p for p in _PHASES if p != own))]
        return [_Reading(each) for each in (role, _MISTAKEN.get(role)) if each]

    def _distance(self, role: str, first: _Reading, second: _Reading) -> tuple[float, Array]:
        """The share of values that are apart, and their ratios. NaN if too few are known."""
        a, b = self._vapor(self._role, first), self._vapor(role, second)
        is_known = np.minimum(a, b) > 0
        count = np.count_nonzero(is_known)
        if not count or count < min(_FEWEST, is_known.size / 2):
            return math.nan, np.array([math.nan])
        known = is_known if count < is_known.size else slice(None)
        a, b = a[known], b[known]
        ratios = b / a
        is_apart = (ratios > _APART) | (ratios < 1 / _APART)
        if np.count_nonzero(is_apart):
            rounding = np.maximum(self._rounding(role), self._rounding(self._role))
            is_apart &= np.abs(b - a) > rounding[known]
        return float(np.count_nonzero(is_apart) / count), ratios

    def _rounding(self, role: str) -> Array:
        """By how much the rounding of a measure can move its vapour pressure."""
        if MEASURES[role].is_relative:
            return _OF_SATURATION * self._vapor("temperature", _Reading("temperature"))
        if MEASURES[role].looseness and "pressure" in MEASURES[role].needs:
            return _OF_PRESSURE * self._numbers["pressure"]
        return np.zeros(self._numbers[role].shape)

    def _vapor(self, role: str, reading: _Reading) -> Array:
        """The vapour pressure from the numbers of `role`, read in that way. Nothing is reported."""
        if reading.role == "vapor_pressure":
            return self._numbers[role]
        if (role, reading) not in self._vapors:
            formula = _formula(reading)
            numbers = {**self._numbers, reading.role: self._numbers[role]}
            if reading.phase and reading != self._readings(role)[0]:
                numbers["temperature"] = _off_kinks(numbers["temperature"], reading.phase)
            elif (role, reading.role) == ("dewpoint", "dew_or_frost_point"):
                numbers[reading.role] = _off_kinks(numbers[role], "auto")
            arrays = [numbers[name] for name in formula.inputs]
            self._vapors[role, reading] = formula.run(arrays, arrays[0].shape, np.float64, 1)[0][0]
        return self._vapors[role, reading]


@functools.lru_cache(maxsize=256)
def _formula(reading: _Reading) -> Recording:
    """That of the vapour pressure, in SI units. A temperature's is its saturation pressure."""
    quantity, inputs = "psat", [reading.role]
    if reading.role in MEASURES:
        quantity, inputs = "vapor_pressure", [*MEASURES[reading.role].needs, reading.role]
    keywords: dict[str, Any] = {x: Searched(1.0, QUANTITIES[x].dimension.si) for x in inputs}
    keywords |= {} if reading.phase is None else {"input_phase": reading.phase}
    return recording(job_of(quantity, keywords | {"out_of_range": SILENT}))


def _off_kinks(kelvin: Array, phase: str) -> Array:
    """For a mere trial. One point at the end of a blend would cost as much as the whole sample.

    It is moved, by under 0.3 % in the pressure, and not left out: a stuck sensor reads 0 °C.
    """
    for end in {blend.low, blend.high} if (blend := blend_of(phase)) else ():
        beside = end + np.copysign(_KINK, kelvin - end)
        kelvin = np.where(abs(kelvin - end) < _KINK, beside, kelvin)
    return kelvin


def _median(values: Array) -> float:
    """NumPy's own takes several times as long on so few."""
    ordered = np.sort(values)
    return float(ordered[(values.size - 1) // 2] + ordered[values.size // 2]) / 2


def _propose_a_phase(warnings: list[InputWarning]) -> bool:
    return any("input_phase" in remedy.options for each in warnings for remedy in each.remedies)


def _as_if(candidate: Candidate, reading: _Reading) -> str:
    words = f"the {QUANTITIES[reading.role].long_name}"
    return f"{candidate.name!r} is {words if reading.phase is None else _PHASES[reading.phase]}"
