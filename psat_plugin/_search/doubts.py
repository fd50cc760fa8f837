"""Warnings about inputs that the user chose, whether by name or by passing a DataArray."""

import re
from collections.abc import Hashable, Iterator, Mapping, Set

from .._containers.labels import is_our_result
from .._core.errors import InputWarning
from .._core.names import pattern
from .._core.remedies import Part, Remedy
from .._quantities.catalogue import QUANTITIES, is_relative_humidity
from .._quantities.record import Subject
from .._units.reading import Dimension, known_unit
from . import vocabulary
from .candidates import Candidate
from .description import DAILY
from .meaning import Evidence, Fitness, Meaning
from .places import Match, compare

_ICE = pattern(
    r"(?<!sea.)(?<!land.)(?<!not.over.)\b(ice|eis|glace|hielo)\b(?!.(sheet|shelf|cap|station))"
    r"|\bmixed.phase|^rh.?i\b",
    re.IGNORECASE,
)
#: An option that a history records as unused, such as xclim's ``ice_thresh=None``.
_UNUSED = pattern(r"\w+ ?[=:] ?(None|False|null)\b", re.IGNORECASE)
_RATIOS = {Dimension.MASS_RATIO, Dimension.MOLE_FRACTION}
NOT_AT_ONCE = "the RH is least when the air is warmest"
_LIQUID = pattern(r"(respect to|w\.?r\.?t\.?|over|relative to) (liquid|water)", re.IGNORECASE)


def label(role: str, candidate: Candidate) -> str:
    return f"{role.replace('_', ' ')} {candidate.name!r}"


def may_serve(meaning: Meaning, subject: Subject, is_salty: bool) -> bool:
    """Whether a variable is of what a quantity's inputs must be of. Salt means the sea's level."""
    if is_salty and meaning.cause == vocabulary.SEA_LEVEL:
        return True
    if meaning.fitness is not Fitness.NOT_AIR:
        return meaning.fitness < Fitness.NOT_AIR
    is_surface = subject is Subject.AIR_OR_SURFACE and meaning.body in vocabulary.SURFACES
    return is_surface or subject is Subject.ANYTHING


def about_inputs(
    inputs: Mapping[str, Candidate],
    chosen: Set[str],
    subject: Subject,
    reads_phase: bool,
    declared: object,
) -> list[InputWarning]:
    """All that is in doubt. `chosen` are the roles that the user filled.

    `reads_phase` says that an input RH will be read over liquid water, though the call names no
    phase. `declared` is its ``units=``.
    """
    inputs = {r: c for r, c in inputs.items() if r in vocabulary.ROLES or r in DAILY.values()}
    found = [
        _about_meaning(r, c, subject, chosen, declared) for r, c in inputs.items() if r in chosen
    ]
    if subject is not Subject.ANYTHING and len(inputs) > 1:
        found += _about_air(inputs, chosen)
    if reads_phase:  # A day's two extremes need one warning.
        about_each = (_about_phase(c) for role, c in inputs.items() if is_relative_humidity(role))
        found.append(next(filter(None, about_each), None))
    return [warning for warning in found if warning]


def at_surface(inputs: Mapping[str, Candidate]) -> set[str]:
    """The roles that are said to be at the ground. So is a pressure beside a weather screen."""
    roles = {role for role, each in inputs.items() if each.meaning.at_surface}
    has_screen = any(inputs[role].meaning.place.metres for role in roles)
    is_beside = has_screen and "pressure" in inputs and not inputs["pressure"].is_level
    return roles | {"pressure"} if is_beside else roles


def _about_meaning(
    role: str, candidate: Candidate, subject: Subject, chosen: Set[str], declared: object
) -> InputWarning | None:
    """If it is plainly something else. A saturation pressure can be had of any temperature."""
    meaning, is_for_air = candidate.meaning, subject is not Subject.ANYTHING
    if meaning.role is None:
        return None
    if not may_serve(meaning, subject, "salinity" in chosen) and (
        is_for_air or not meaning.is_a_value
    ):
        reason = meaning.reason
    elif is_for_air and meaning.fitness < Fitness.DOUBTFUL and _is_mistaken(role, candidate):
        reason = f"is the {QUANTITIES[meaning.role].long_name} by its metadata"
    else:
        return None
    taken = f"The {label(role, candidate)} was taken as asked, but it {reason}."
    return InputWarning(taken, *gauge_remedy(candidate, role, declared))


def is_absolute_pressure(candidate: Candidate) -> bool:
    """Whatever it is of, such a pressure has a saturation temperature."""
    meaning = candidate.meaning
    if meaning.role not in ("pressure", "vapor_pressure") or not candidate.has_fitting_unit:
        return False
    is_of_something = meaning.cause is not None and meaning.is_a_value
    return meaning.fitness < Fitness.ASIDE or is_of_something


def _is_mistaken(role: str, candidate: Candidate) -> bool:
    """Saturated air has its dew point at its temperature, so that may be meant.

    Names are also loose about moles or mass, and a dew point's phase. There the user knows best.
    """
    own = str(candidate.meaning.role)
    is_ratio = {QUANTITIES[each].dimension for each in (own, role)} == _RATIOS
    is_loose = is_ratio or (own, role) == ("dewpoint", "dew_or_frost_point")
    is_its_extreme = own in (QUANTITIES[role].extreme_of or ())
    return own not in (role, "temperature") and not (is_loose or is_its_extreme)


def gauge_remedy(candidate: Candidate, key: Hashable, declared: object) -> list[Part]:
    """`key` is its place in ``units=``, and `declared` what that holds so far."""
    unit = known_unit(str(candidate.unit), Dimension.PRESSURE)
    if candidate.meaning.cause != vocabulary.GAUGE or unit is None:
        return []
    text = "If it counts from one standard atmosphere, use {}."
    units = dict(declared) if isinstance(declared, Mapping) else {}
    units.pop(candidate.name, None)
    return [Remedy(text, units=units | {key: unit.as_gauge().cf})]


def are_like_extremes(first: Candidate, second: Candidate) -> bool:
    """A day's greatest temperature and its greatest RH are not of one moment, nor are the least."""
    extremes = {c.meaning.extreme for c in (first, second)}
    is_pair = {first.meaning.role, second.meaning.role} == {"temperature", "relative_humidity"}
    return is_pair and extremes in ({"maximum"}, {"minimum"})


def _about_air(inputs: Mapping[str, Candidate], chosen: Set[str]) -> Iterator[InputWarning]:
    """For each pair that is of different air, if the user chose one of the two."""
    (lead_role, lead), *others = sorted(inputs.items(), key=lambda item: item[0] == "pressure")
    for role, other in others:
        first, second = label(lead_role, lead), label(role, other)
        if chosen & {lead_role, role} and _is_other_air(lead, other, role):
            told = f"The {first} is {lead.place}, but the {second} is {other.place}."
        elif lead_role == "temperature" and are_like_extremes(lead, other):
            told = f"The {first} and the {second} are each a {lead.meaning.extreme}, but"
            told += f" {NOT_AT_ONCE}."
        else:
            continue
        yield InputWarning(told, "They were paired as asked, though not of the same air.")


def _is_other_air(lead: Candidate, other: Candidate, role: str) -> bool:
    if other.is_level:
        return lead.place.is_aloft is False
    if not other.place.dims and other.place.is_aloft is not False:
        return False  # One number, which is meant to hold everywhere.
    # Arithmetic leaves a scalar level on whatever came from a Dataset, also from its surface.
    nameless = (c.place for c in (lead, other) if c.meaning.evidence is Evidence.UNIT)
    if any(place.is_aloft and not place.levels for place in nameless):
        return False
    is_placed = all(c.place.is_aloft is not None or c.place.side for c in (lead, other))
    is_telling = is_placed or (role == "pressure" and bool(lead.place.levels))
    return is_telling and compare(lead.place, other.place, False) is Match.OTHER


def _about_phase(candidate: Candidate) -> InputWarning | None:
    """For an input RH, when the call names no phase."""
    if is_our_result(candidate.attrs):
        return None
    texts = (each for each in (candidate.name, *candidate.attrs.values()) if isinstance(each, str))
    words = re.sub("_|(?<=RH)|(?=Ice)", " ", _UNUSED.sub("", " ".join(texts)))
    place = candidate.place  # A tower's sensors are on no levels, however high.
    is_on_levels = place.is_aloft and not place.metres and not str(place.label).endswith(" m")
    if _ICE.search(words):
        sign = "mentions ice in its name or attributes"
    elif is_on_levels and not _LIQUID.search(words):
        sign = "is on levels, where models often report it over ice"
    else:
        return None
    return InputWarning(
        f"The {label('relative_humidity', candidate)} {sign}. It was read as over liquid water, "
        "which in cold air is up to 1.9 times more vapour.",
        Remedy("For ECMWF's models use {}.", formulation="ifs", input_phase="mixed"),
        Remedy("For ice below 0 °C use {}.", input_phase="auto"),
        Remedy("To confirm liquid water, use {}.", input_phase="liquid"),
    )
