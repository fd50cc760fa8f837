"""The sources of a budget: each uncertainty in its input's unit, with the result's sensitivity."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import xarray as xr

from .._api.saturation import psat, uncertainty
from .._core.errors import ArgumentError, UnitError, did_you_mean, listed
from .._core.remedies import UNIT, Remedy
from .._units.reading import Unit
from .budget_inputs import Entry, part_named
from .model_errors import ENHANCEMENT, FORMULATION, PARTS, PSYCHROMETER, ModelError, temperature_at
from .sensitivities import Recalculation
from .spreads import SHARES, WRITE_A_UNIT, share_of, spread_factor

#: An entry of ``u``, and its numbers on the result's labels.
Given = tuple[Entry, xr.DataArray]

_UNUSED = {
    FORMULATION: "this result does not depend on the saturation curve. Leave it out.",
    ENHANCEMENT: "this result uses no enhancement factor. Choose one, or leave it out.",
    PSYCHROMETER: "this result uses no psychrometer's wet bulb. Choose one, or leave it out.",
}


class Source(NamedTuple):
    name: str
    #: The name of the input or the `ModelError` that it is an uncertainty of.
    subject: str
    #: The value of that, and the standard uncertainty, both in `unit`.
    estimate: xr.DataArray
    spread: xr.DataArray
    unit: str
    #: In the result's unit, for each `unit`.
    sensitivity: xr.DataArray
    distribution: str = "normal"
    dof: float = math.inf
    #: Where it is part of the total, if not everywhere. A NaN that counts makes the total NaN.
    counts: xr.DataArray | None = None

    @property
    def signed(self) -> xr.DataArray:
        """Its contribution, with a sign."""
        return self.sensitivity * self.spread

    def counted(self, numbers: xr.DataArray) -> xr.DataArray:
        """`numbers`, but zero where this source is left out."""
        return numbers if self.counts is None else numbers.where(self.counts, 0)

    def stated_as(self, entry: Entry) -> "Source":
        """The same, if `spread` is the value of `entry`."""
        named = self._replace(name=entry.name_for(self.subject))
        if not (own := entry.component):
            return named
        spread = self.spread / own.divisor
        return named._replace(spread=spread, distribution=own.distribution, dof=float(own.dof))


def of_input(
    again: Recalculation, given: Sequence[Given], unit: Unit, is_bare: bool, u: Mapping[str, Any]
) -> list[Source]:
    """The components of one input, which is in `unit`. If it `is_bare`, that unit was declared."""
    name = given[0][0].subject
    reading, absolute = again.inputs[name], unit.absolute or unit
    estimate = absolute.to_si.inverse().of(unit.to_si.of(reading)) if unit.absolute else reading
    sources = []
    for entry, numbers in given:
        if entry.component and entry.component.relative:
            factor = _share(entry) * abs(reading)
        else:
            # A bare number is in the unit that was declared, never in one that the input carries.
            declared = unit.cf if entry.spread.unit is None and is_bare else None
            factor = spread_factor(entry.spread, declared, unit, reading, _give_a_unit(u, entry))
        source = Source(name, name, estimate, numbers * factor, absolute.cf, xr.DataArray())
        sources.append(source.stated_as(entry))
    total: Any = sum(source.spread for source in sources)
    sensitivity = again.by_input(name, total, unit)
    return [source._replace(sensitivity=sensitivity) for source in sources]


def _give_a_unit(u: Mapping[str, Any], entry: Entry) -> Remedy:
    if type(entry.spread.values) is not float:
        return Remedy("Pass it as a pint Quantity, or as a DataArray with the attribute units.")
    if not entry.is_plain:
        return Remedy(WRITE_A_UNIT)
    with_unit = {entry.subject: f"{entry.spread.values} {UNIT}"}
    return Remedy("Write one after the number: {}.", u={**u, **with_unit})


def _share(entry: Entry) -> float:
    spread = entry.spread
    if (share := share_of(spread.unit or spread.hinted_unit)) is None:
        raise UnitError(f'The {spread.label} is relative. Give it as in "50 ppm" or "0.1 %".')
    return share


def check_subjects(entries: Sequence[Entry], errors: Sequence[ModelError]) -> None:
    """A name in ``u`` for a part of the model must be about one of `errors`."""
    for subject, *_ in entries:
        part = part_named(subject)
        if part is None or any(subject in (error.part, error.name) for error in errors):
            continue
        if names := [error.name for error in errors if error.part == part]:
            advice = did_you_mean(subject, names)
            raise ArgumentError(f"u names {subject!r}, but here there is {listed(names)}.{advice}")
        raise ArgumentError(f"u names {subject!r}, but {_UNUSED[part]}")


def of_model(
    again: Recalculation, given: Sequence[Given], errors: Sequence[ModelError]
) -> tuple[list[Source], list[str]]:
    """The sources among the model's `errors`, and remarks on a formulation that is not included."""
    sources, remarks = [], []
    for error in errors:
        # What is given for one reading comes before what is given for all.
        own = [each for each in given if each[0].subject == error.name]
        own = own or [each for each in given if each[0].subject == error.part]
        if not own and error.name != FORMULATION:
            continue
        unit, zero = PARTS[error.part], xr.DataArray(0.0)
        blank = Source(error.name, error.name, zero, zero, unit, again.by_error(error))
        found = [
            blank._replace(spread=numbers * (_share(entry) / SHARES[unit])).stated_as(entry)
            for entry, numbers in own
        ]
        # The bare name is that of a curve which is read once.
        if error.name == FORMULATION and all(entry.is_plain for entry, _ in own):
            found, remark = _curve_read_once(again, error, (found or [blank])[0], not found)
            remarks += [remark] if remark else []
        sources += found
    return sources, remarks


def _curve_read_once(
    again: Recalculation, error: ModelError, source: Source, takes_own: bool
) -> tuple[list[Source], str]:
    """It `takes_own` uncertainty, unless `source` has the user's. A remark tells of any gaps."""
    curve, remark = error.curve, ""
    if takes_own and curve.main.uncertainty is None:
        return [], f"the formulation, since {curve.main.name} has no stated uncertainty"
    kelvin = again(temperature_at(again.job, error), {}).assign_attrs(units="K")
    if takes_own:
        scale = curve.scale.name if curve.scale else "native"
        options: Any = {"phase": curve.phase, "scale": scale, "out_of_range": "nan"}
        own, pressure = (f(kelvin, curve.main, **options) for f in (uncertainty, psat))
        source = source._replace(spread=again.aligned(1e6 * own / pressure, FORMULATION))
        remark = "the formulation where its contribution is NaN, as it is outside its valid range"
    if curve.blend:  # Below its warm end another curve takes over.
        source = source._replace(sensitivity=source.sensitivity.where(kelvin > curve.blend.high))
        remark = "the formulation where its contribution is NaN: over ice, or out of its range"
    # A gap in a user's figure is no reason to leave the source out.
    counts = (source.signed if takes_own else source.sensitivity).notnull()
    has_no_gap = counts.chunks is None and (counts | again.result.isnull()).all()
    return [source._replace(counts=counts)], "" if has_no_gap else remark
