"""Units: our own table of spellings first, then pint.

The table comes first because pint reads ``C`` as coulomb and ``mb`` as millibarn, cannot read
CF's ``kg kg-1``, and takes a fifth of a second to load its definitions.
"""

import enum
import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from .._core.arrays import Linear
from .._core.constants import ATMOSPHERE, ICE_POINT
from .._core.errors import UnitError


class Dimension(enum.Enum):
    """What a unit measures: the words for it, its SI unit in pint's terms, and some examples."""

    TEMPERATURE = ("a temperature", "kelvin", ("degC", "K", "degF"))
    DIFFERENCE = ("a temperature difference", "kelvin", ("K", "mK", "delta_degF"))
    PRESSURE = ("a pressure", "pascal", ("Pa", "hPa", "kPa"))
    SLOPE = ("a pressure per degree", "pascal/kelvin", ("Pa K-1", "kPa/K"))
    FRACTION = ("a fraction", "dimensionless", ("%", "1"))
    MASS_RATIO = ("a ratio of masses", "dimensionless", ("kg/kg", "g/kg"))
    DENSITY = ("a mass per volume", "kilogram/meter**3", ("kg m-3", "g m-3"))

    def __init__(self, words: str, si: str, examples: tuple[str, ...]) -> None:
        self.words, self.si, self.examples = words, si, examples


@dataclass(frozen=True)
class Unit:
    #: For a ``units`` attribute.
    cf: str
    #: For a pint registry.
    pint: str
    to_si: Linear
    dimension: Dimension

    def same_as(self, other: "Unit") -> bool:
        pairs = zip(self.to_si, other.to_si, strict=True)
        return all(math.isclose(a, b, rel_tol=1e-9) for a, b in pairs)


@functools.lru_cache(maxsize=1024)
def _folded(spelling: str) -> str:
    """Without letter case, spacing, or the many ways to write a degree sign or a power."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", spelling)).casefold()
    text = re.sub(r"degrees?|grad|°", "deg", text.replace("−", "-").replace(" per ", "/"))
    return re.sub(r"(?<!\d)\.|[\s_*^{}·]", "", text)


_MERCURY = 133.322387415  # Pa for each mm, by convention
_FAHRENHEIT = Linear(5 / 9, ICE_POINT - 32 * 5 / 9)
_D = Dimension
#: The spellings for CF and pint, the way to SI, and further spellings.
_TABLE: dict[Dimension, list[tuple[str, str, Linear, str]]] = {
    _D.TEMPERATURE: [
        ("K", "kelvin", Linear(), "degK kelvins degkelvin"),
        ("degC", "degree_Celsius", Linear(1.0, ICE_POINT),
         "C oC Cdeg celsius centigrade degcentigrade celcius degcelcius"),
        ("degF", "degree_Fahrenheit", _FAHRENHEIT, "F oF Fdeg fahrenheit"),
    ],
    _D.PRESSURE: [
        ("Pa", "pascal", Linear(), "pascals N/m2 Nm-2"),
        ("hPa", "hectopascal", Linear(100.0), "hectopascals"),
        ("mbar", "millibar", Linear(100.0), "mb mbars millibars"),
        ("kPa", "kilopascal", Linear(1000.0), "kilopascals"),
        ("dbar", "decibar", Linear(1e4), "db decibars"),
        ("bar", "bar", Linear(1e5), "bars bara"),
        ("atm", "standard_atmosphere", Linear(ATMOSPHERE), "atmosphere atmospheres"),
        ("torr", "torr", Linear(ATMOSPHERE / 760), ""),
        ("mmHg", "millimeter_Hg", Linear(_MERCURY), ""),
        ("inHg", "inch_Hg", Linear(25.4 * _MERCURY), "inchesHg inchesofmercury"),
        ("psi", "psi", Linear(0.45359237 * 9.80665 / 0.0254**2), "psia"),
    ],
    _D.FRACTION: [
        ("1", "dimensionless", Linear(), "fraction 0-1 (0-1) unitless"),
        ("%", "percent", Linear(0.01), "pct %RH RH% %rF percentage"),
    ],
    _D.MASS_RATIO: [
        ("kg kg-1", "kilogram/kilogram", Linear(), "kg/kg g/g gg-1 lb/lb"),
        ("g kg-1", "gram/kilogram", Linear(1e-3), "g/kg"),
        ("1", "dimensionless", Linear(), "fraction unitless"),
        ("%", "percent", Linear(0.01), ""),
    ],
    _D.DENSITY: [
        ("kg m-3", "kilogram/meter**3", Linear(), "kg/m3"),
        ("g m-3", "gram/meter**3", Linear(1e-3), "g/m3"),
    ],
}  # fmt: skip
_SPELLINGS = {
    dimension: {
        _folded(spelling): Unit(cf, pint, to_si, dimension)
        for cf, pint, to_si, others in rows
        for spelling in (cf, pint, *others.split())
    }
    for dimension, rows in _TABLE.items()
}
for _ratio in (_D.FRACTION, _D.MASS_RATIO):
    _SPELLINGS[_ratio][""] = _SPELLINGS[_ratio]["1"]

_TERM = re.compile(r"\s*([/*.·]?)\s*([^\W\d]+(?:2O)?|%)(?:(?:\^|\*\*)?\s*([-+]?\d)(?!\d))?\s*")


def known_unit(spelling: str, dimension: Dimension) -> Unit | None:
    """The unit, if our own table has that spelling."""
    return _SPELLINGS.get(dimension, {}).get(_folded(spelling))


def is_known(spelling: str) -> bool:
    """Whether our own table has that spelling, for any dimension."""
    return any(_folded(spelling) in spellings for spellings in _SPELLINGS.values())


def parse_unit(unit: Any, dimension: Dimension, name: str) -> Unit:
    """Read a spelling or a pint unit. `name` says in messages whose unit it is."""
    if hasattr(unit, "_REGISTRY") and not hasattr(unit, "magnitude"):
        spelling, registry = format(unit, "D"), unit._REGISTRY
    else:
        spelling, registry = str(unit).strip(), None
    found = known_unit(spelling, dimension)
    if found is None and dimension is _D.DIFFERENCE:
        found = _difference(spelling)
    if found is None and dimension is _D.SLOPE:
        found = _slope(spelling, name)
    if found is not None:
        return found
    try:
        if is_known(spelling):
            raise _Unfit(f"is not {dimension.words}")
        return _through_pint(unit if registry else _pint_unit(spelling), spelling, dimension)
    except _Unfit as unfit:
        examples = ", ".join(repr(example) for example in dimension.examples)
        raise UnitError(
            f"The unit of {name} is {spelling!r}, which {unfit}. "
            f"Use a unit of {dimension.words}, such as {examples}."
        ) from None


def fits(unit: object, dimension: Dimension) -> bool:
    """Whether `unit` can be read as a unit of `dimension`."""
    try:
        parse_unit(unit, dimension, "")
    except UnitError:
        return False
    return True


def _difference(spelling: str) -> Unit | None:
    """A temperature unit, as the size of one degree."""
    unit = known_unit(spelling.removeprefix("delta_"), _D.TEMPERATURE)
    if unit is None:
        return None
    cf, pint = ("K", "kelvin") if unit.to_si.factor == 1 else (unit.cf, f"delta_{unit.pint}")
    return Unit(cf, pint, Linear(unit.to_si.factor), _D.DIFFERENCE)


def _slope(spelling: str, name: str) -> Unit | None:
    parts = re.fullmatch(r"(.+?)\s*(?:(?:/| per )\s*(.+)|[ .*](\S+?)(?:\^|\*\*)?[-−]1)", spelling)
    if parts is None or not fits(parts[1], _D.PRESSURE):
        return None
    above = parse_unit(parts[1], _D.PRESSURE, name)
    below = _difference(parts[2] or parts[3])
    if below is None:
        return None
    to_si = Linear(above.to_si.factor / below.to_si.factor)
    return Unit(f"{above.cf} {below.cf}-1", f"{above.pint}/{below.pint}", to_si, _D.SLOPE)


class _Unfit(Exception):
    """Why a unit will not do, as the end of a sentence."""


def pint_unit(unit: Any, name: str) -> Any:
    """Any unit at all, for the quantities that only the papers' methods take."""
    if not isinstance(unit, str):
        return unit
    known = (known_unit(unit, dimension) for dimension in _SPELLINGS)
    try:
        return _pint_unit(next((each.pint for each in known if each), unit), cancel=True)
    except _Unfit as unfit:
        raise UnitError(f"The unit of {name} is {unit!r}, which {unfit}. Spell it out.") from None


def _pint_unit(spelling: str, cancel: bool = False) -> Any:
    """A product of named units and their powers. pint's own parser would evaluate arithmetic."""
    import pint

    registry = pint.get_application_registry()
    text = unicodedata.normalize("NFKC", spelling).replace("−", "-").replace(" per ", "/")
    text = re.sub(r"/\s*\((.*)\)$", lambda m: "/" + "/".join(re.split("[ *.·]+", m[1])), text)
    terms, position = [], 0
    while len(text) < 100 and (term := _TERM.match(text, position)):
        power = int(term[3] or 1) * (-1 if term[1] == "/" else 1)
        terms.append((term[2], power))
        position = term.end()
    try:
        if not terms or position < len(text):
            raise ValueError(text)
        if not cancel and len(dict(terms)) < len(terms):  # As in mol/mol.
            raise _Unfit("is a ratio of something else")
        return registry.Unit("*".join(f"{word}**{power}" for word, power in terms))
    except _Unfit:
        raise
    except Exception:  # pint's parser raises many kinds.
        raise _Unfit("is not a unit that we or pint know") from None


def _through_pint(unit: Any, spelling: str, dimension: Dimension) -> Unit:
    registry, full_name = unit._REGISTRY, format(unit, "D")
    if known := known_unit(full_name, dimension):
        return known
    if unit.dimensionality != registry.Unit(dimension.si).dimensionality:
        raise _Unfit(f"is not {dimension.words} (pint reads it as {full_name})")
    if dimension is _D.TEMPERATURE and "delta_" in full_name:
        raise _Unfit("is a difference, not a temperature")
    if dimension in (_D.FRACTION, _D.MASS_RATIO):
        # To pint an angle and a mole fraction are plain numbers too.
        part = "pascal" if dimension is _D.FRACTION else "gram"
        parts = {str(registry.Unit(word).dimensionality) for word in re.findall(r"\w+", full_name)}
        if parts != {str(registry.Unit(part).dimensionality)}:
            raise _Unfit(f"is not {dimension.words}")
    zero, many = (float(registry.Quantity(x, unit).to(dimension.si).magnitude) for x in (0, 1024))
    offset = zero if dimension is _D.TEMPERATURE else 0.0
    return Unit(spelling, full_name, Linear((many - zero) / 1024, offset), dimension)
