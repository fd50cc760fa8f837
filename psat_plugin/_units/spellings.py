"""Our own table of units, as data files spell them.

It comes before pint, which reads ``C`` as coulomb and ``mb`` as millibarn, cannot read CF's
``kg kg-1``, and takes a fifth of a second to load its definitions.
"""

import enum
import functools
import math
import re
import unicodedata
from typing import NamedTuple

from .._core.arrays import Linear
from .._core.constants import ATMOSPHERE, ICE_POINT
from .._core.names import pattern


class Dimension(enum.Enum):
    """What a unit measures: the words for it, its SI unit in pint's terms, and some examples."""

    TEMPERATURE = ("a temperature", "kelvin", ("degC", "K", "degF"))
    DIFFERENCE = ("a temperature difference", "kelvin", ("K", "mK", "delta_degF"))
    PRESSURE = ("a pressure", "pascal", ("Pa", "hPa", "kPa"))
    SLOPE = ("a pressure per degree", "pascal/kelvin", ("Pa K-1", "kPa/K"))
    RATIO_SLOPE = ("a ratio of masses per degree", "1/kelvin", ("kg kg-1 K-1", "g/kg/K", "1/K"))
    SALINITY = ("a salinity", "dimensionless", ("g/kg", "psu", "1e-3"))
    FRACTION = ("a fraction", "dimensionless", ("%", "1"))
    MASS_RATIO = ("a ratio of masses", "dimensionless", ("kg/kg", "g/kg"))
    DENSITY = ("a mass per volume", "kilogram/meter**3", ("kg m-3", "g m-3"))
    MOLE_FRACTION = ("a mole fraction", "dimensionless", ("ppmv", "mmol/mol", "mol/mol"))
    ENTHALPY = ("an energy per mass", "joule/kilogram", ("J/kg", "kJ/kg", "Btu/lb"))
    VOLUME = ("a volume per mass", "meter**3/kilogram", ("m3/kg", "ft3/lb"))
    MASS = ("a mass", "kilogram", ("kg", "lb"))
    MASS_FLOW = ("a flow of mass", "kilogram/second", ("kg/s", "lb/h"))
    ENERGY = ("an energy", "joule", ("kJ", "Btu"))
    POWER = ("a power", "watt", ("kW", "Btu/h"))
    LENGTH = ("a length", "meter", ("m", "ft", "km"))

    def __init__(self, words: str, si: str, examples: tuple[str, ...]) -> None:
        self.words, self.si, self.examples = words, si, examples


class Unit(NamedTuple):
    #: For a ``units`` attribute.
    cf: str
    #: For a pint registry. It is empty for a scaled unit such as "0.1 degC", which pint lacks.
    pint: str
    to_si: Linear
    dimension: Dimension
    #: For a gauge pressure that we know by its spelling, the unit that counts from a vacuum.
    absolute: "Unit | None" = None
    #: Whether the spelling says so, as ``kg_w/kg_da`` does.
    per_dry_air: bool = False

    @property
    def is_gauge(self) -> bool:
        return self.dimension is Dimension.PRESSURE and self.to_si.offset != 0

    def same_as(self, other: "Unit") -> bool:
        pairs = zip(self.to_si, other.to_si, strict=True)
        return all(math.isclose(a, b, rel_tol=1e-9) for a, b in pairs)

    def as_gauge(self) -> "Unit":
        """This unit of pressure, counted from one standard atmosphere."""
        is_word = self.cf.isalpha() and not self.cf.endswith("g")
        cf, to_si = self.cf + ("g" if is_word else "(g)"), Linear(self.to_si.factor, ATMOSPHERE)
        return Unit(cf, f"{self.pint}_gauge", to_si, _D.PRESSURE, self)


@functools.lru_cache(maxsize=1024)
def _folded(spelling: str) -> str:
    """Without letter case, spacing, or the many ways to write a degree sign or a power."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", spelling)).casefold()
    text = re.sub(r"deg(?:ree)?s?|grad|°", "deg", text.replace("−", "-").replace(" per ", "/"))
    return re.sub(r"(?<!\d)\.|[\s_*^{}·]", "", text)


_MERCURY, _WATER = 133.322387415, 9.80665  # Pa for each mm, by convention
_POUND, _FOOT = 0.45359237, 0.3048  # kg, m
_FAHRENHEIT = Linear(5 / 9, ICE_POINT - 32 * 5 / 9)
_D = Dimension
#: The spellings for CF and pint, the way to SI, and further spellings.
_TABLE: dict[Dimension, list[tuple[str, str, Linear, str]]] = {
    _D.TEMPERATURE: [
        ("K", "kelvin", Linear(), "degK kelvins degkelvin"),
        ("degC", "degree_Celsius", Linear(1.0, ICE_POINT),
         "C oC Cdeg celsius centigrade degcentigrade celcius degcelcius"),
        ("degF", "degree_Fahrenheit", _FAHRENHEIT, "F oF Fdeg fahrenheit"),
        ("degR", "degree_Rankine", Linear(5 / 9), "rankine"),
    ],
    _D.PRESSURE: [
        ("Pa", "pascal", Linear(), "pascals N/m2 Nm-2"),
        ("hPa", "hectopascal", Linear(100.0), "hectopascals"),
        ("mbar", "millibar", Linear(100.0), "mb mbars millibars"),
        ("kPa", "kilopascal", Linear(1000.0), "kilopascals"),
        ("dbar", "decibar", Linear(1e4), "db decibars"),
        ("bar", "bar", Linear(1e5), "bars"),
        ("atm", "standard_atmosphere", Linear(ATMOSPHERE), "atmosphere atmospheres"),
        ("torr", "torr", Linear(ATMOSPHERE / 760), ""),
        ("mtorr", "millitorr", Linear(ATMOSPHERE / 760e3), ""),
        ("mmHg", "millimeter_Hg", Linear(_MERCURY),
         "millimeters_Hg millimeter_Hg_0C millimeters_Hg_0C"),
        ("inHg", "inch_Hg", Linear(25.4 * _MERCURY),
         "inchesHg inchesofmercury inch_Hg_32F inches_Hg_32F"),
        ("mmH2O", "millimeter_H2O", Linear(_WATER), ""),
        ("inH2O", "inch_H2O", Linear(25.4 * _WATER), "inchesofwater"),
        ("ftH2O", "foot_H2O", Linear(304.8 * _WATER), "feet_H2O foot_water feet_water"),
        ("psi", "psi", Linear(_POUND * 9.80665 / 0.0254**2), ""),
    ],
    _D.FRACTION: [
        ("1", "dimensionless", Linear(), "fraction 0-1 (0-1) unitless"),
        ("%", "percent", Linear(0.01), "pct %RH RH% %rF percentage"),
    ],
    _D.MASS_RATIO: [
        ("kg kg-1", "kilogram/kilogram", Linear(),
         "kg/kg g/g gg-1 lb/lb lbm/lbm lblb-1 kilogramkilogram-1 gram/gram gramgram-1"),
        ("g kg-1", "gram/kilogram", Linear(1e-3), "g/kg"),
        ("gr/lb", "grain/pound", Linear(1 / 7000), "gr/lbm grains/lb grain/lb"),
        ("mg kg-1", "milligram/kilogram", Linear(1e-6), "mg/kg ppmw ppm(w)"),
        ("1", "dimensionless", Linear(), "fraction unitless"),
        ("%", "percent", Linear(0.01), ""),
    ],
    _D.DENSITY: [
        ("kg m-3", "kilogram/meter**3", Linear(), "kg/m3"),
        ("g m-3", "gram/meter**3", Linear(1e-3), "g/m3"),
        ("lb ft-3", "pound/foot**3", Linear(_POUND / _FOOT**3), "lb/ft3 lbm/ft3"),
    ],
    _D.MOLE_FRACTION: [
        ("mol mol-1", "mole/mole", Linear(), "mol/mol molemole-1"),
        ("mmol mol-1", "millimole/mole", Linear(1e-3), "mmol/mol"),
        ("umol mol-1", "micromole/mole", Linear(1e-6), "umol/mol µmol/mol µmolmol-1"),
        ("ppmv", "ppm", Linear(1e-6), "ppm(v)"),
        ("ppbv", "nanomole/mole", Linear(1e-9), "ppb nmol/mol nmolmol-1"),
        ("pptv", "picomole/mole", Linear(1e-12), "pmol/mol pmolmol-1"),
        ("1", "dimensionless", Linear(), "fraction unitless"),
        ("%", "percent", Linear(0.01), "vol% %vol mol%"),
    ],
    _D.SALINITY: [
        ("g kg-1", "gram/kilogram", Linear(1e-3), "g/kg ppt ‰ permil permille"),
        # Practical salinity, as TEOS-10 converts it for seawater of the reference composition.
        ("psu", "", Linear(35.16504e-3 / 35), "pss pss78 pss-78"),
        ("1", "dimensionless", Linear(), "kg/kg kgkg-1 kilogram/kilogram"),
    ],
    _D.ENTHALPY: [
        ("J kg-1", "joule/kilogram", Linear(), "J/kg"),
        ("kJ kg-1", "kilojoule/kilogram", Linear(1e3), "kJ/kg"),
        ("Btu lb-1", "british_thermal_unit/pound", Linear(2326.0), "Btu/lb Btu/lbm"),
    ],
    _D.VOLUME: [
        ("m3 kg-1", "meter**3/kilogram", Linear(), "m3/kg"),
        ("ft3 lb-1", "foot**3/pound", Linear(_FOOT**3 / _POUND), "ft3/lb ft3/lbm"),
    ],
    _D.LENGTH: [
        ("m", "meter", Linear(), "meters metre metres"),
        ("km", "kilometer", Linear(1e3), ""),
        ("nautical_mile", "nautical_mile", Linear(1852.0), "nmile nmiles"),  # No nanomile.
        ("ft", "foot", Linear(_FOOT), "feet"),
    ],
}  # fmt: skip
#: Letter case matters to these alone: mPa is no MPa.
_BY_CASE = {"MPa": Unit("MPa", "megapascal", Linear(1e6), _D.PRESSURE)}

_GAUGE_OR_ABSOLUTE = pattern(
    r"(?P<unit>.+?)[\s_,-]*\(?(?:(?P<gauge>g|gauge|gage)|a|abs|absolute)\.?\)?", re.IGNORECASE
)
#: What a mass is of, in a folded spelling such as that of ``kg_w/kg_da`` or ``g/kg dry air``.
_WATER_PER_AIR = pattern(
    r"(?P<above>k?g|lbm?|gr|grains?)\(?(?:of)?(?:[wv]|h2o|water|(?:water)?vapou?r)?\)?/"
    r"(?P<below>kg|lbm?)\(?(?:of)?(?:(?P<dry>da|d\.?a|dry|dryair)|a|air|moistair)?\)?"
)
#: An enthalpy and a volume are per mass of dry air anyway, as ``kJ/kg_da`` says.
_PER_DRY_AIR = pattern(r"(?<=kg|lb|bm)\(?(?:of)?(?:da|dry|dryair)\)?$")


@functools.lru_cache(maxsize=1024)
def known_unit(spelling: str, dimension: Dimension) -> Unit | None:
    """The unit, if our own table has that spelling."""
    found = _plain(spelling, dimension)
    if found is None and dimension is _D.PRESSURE:
        parts = _GAUGE_OR_ABSOLUTE.fullmatch(spelling.strip())
        if parts and (found := _plain(parts["unit"], dimension)) and parts["gauge"]:
            return found.as_gauge()
    if found is None and dimension is _D.MASS_RATIO:
        parts = _WATER_PER_AIR.fullmatch(_folded(spelling))
        if parts and (found := _plain(f"{parts['above']}/{parts['below']}", dimension)):
            return Unit(found.cf, found.pint, found.to_si, dimension, None, bool(parts["dry"]))
    if found is None and dimension in (_D.ENTHALPY, _D.VOLUME):
        return _plain(_PER_DRY_AIR.sub("", _folded(spelling)), dimension)
    return found


@functools.cache
def _spellings(dimension: Dimension) -> dict[str, Unit]:
    units = {
        _folded(spelling): Unit(cf, pint, to_si, dimension)
        for cf, pint, to_si, others in _TABLE.get(dimension, ())
        for spelling in (cf, pint or cf, *others.split())
    }
    return units | {"": units["1"]} if "1" in units else units


def _plain(spelling: str, dimension: Dimension) -> Unit | None:
    if dimension is _D.PRESSURE and spelling.strip() in _BY_CASE:
        return _BY_CASE[spelling.strip()]
    for cf, pint, to_si, _ in _TABLE.get(dimension, ()):
        if spelling == cf:  # The usual case, which need not wait for all spellings to be folded.
            return Unit(cf, pint, to_si, dimension)
    return _spellings(dimension).get(_folded(spelling))


def known_equal(unit: Unit) -> Unit | None:
    """The unit of our own table that `unit` comes to, to the digits that UDUNITS prints."""
    known = list(_spellings(unit.dimension).values())
    if unit.is_gauge:
        known = [each.as_gauge() for each in known]
    return next(filter(unit.same_as, known), None)


def any_known_unit(spelling: str) -> Unit | None:
    """The same for whichever dimension has it first, but no length: "T_2_m" is not in metres."""
    units = (known_unit(spelling, each) for each in _TABLE if each is not _D.LENGTH)
    return next(filter(None, units), None)


def is_known(spelling: str) -> bool:
    """Whether our own table has that spelling, for any dimension."""
    return any_known_unit(spelling) is not None
