"""Which variable of a Dataset is the temperature, the pressure or the humidity."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import xarray as xr

from .._core.errors import VariableError, did_you_mean, listed
from .._core.names import folded
from .labels import is_our_result
from .quantities import QUANTITIES
from .units import Dimension, fits, known_unit

#: Names of fields at or near the ground, and of their namesakes on levels.
_SURFACE = re.compile(
    r".*2m(et(re|er).*)?|2m.*|tas(min|max)?|tdps|hu[sr]s|(t|td|q|rh|r|sh)2|2[td]|[tq]refht"
    r"|sp|ps|psfc|psurf|surface.*pressure|pressuresurface|.*heightaboveground.*"
)
_ALOFT = re.compile(r"t|ta|q|r|hus|hur|qvapor|.+isobaric")
_LENGTH = re.compile(r"k?m|(kilo)?met(re|er)s?|ft|feet")
_VERTICAL = re.compile(r"p?lev(el)?s?|(pressure|model)level|isobaric.*|height|alt(itude)?|z|depth")
_TIME = re.compile(r".*time.*|step|date|day|month|year|season")
#: Words that mark a variable in the right unit as something else.
_NOT_THE_VALUE = r"std|deviation|stdev|anomal|uncert|flag|tendency|change|depression|departure"
_SOMETHING_ELSE = {
    "temperature": r"potential|virtual|globe|wetbulb|chill",
    "pressure": r"sealevel|^m?slp?$|^psl$|prmsl|qnh|qff|altimeter|vapou?r|hybrid|perturb|reference"
    r"|basestate|tropopause|cloud|stress|^tau|saturat|^(es|esat|svp|psat|pws?)$",
}


def _beside(partner: Hashable | None) -> str:
    return "" if partner is None else f" that goes with {partner!r}"


class _Variable:
    """What the search knows of one variable. Its values are never read."""

    def __init__(self, name: Hashable, variable: xr.Variable, is_coordinate: bool) -> None:
        attrs = variable.attrs
        self.name, self.dims, self.is_coordinate = name, set(variable.dims), is_coordinate
        self.short = re.sub(r"(?<=.)(avg|mean)$", "", folded(name))
        self.texts = [
            self.short,
            *(folded(attrs.get(k, "")) for k in ("long_name", "description")),
        ]
        self.standard_name = str(attrs.get("standard_name", "")).strip()
        if re.search("^unknown$|-", self.standard_name):  # As cfgrib and MERRA-2 write: not CF's.
            self.standard_name = ""
        # Only a wrapper such as a pint Quantity has units; asking for `.data` would load a file.
        self.unit: Any = getattr(variable._data, "units", attrs.get("units"))
        self.ours = is_our_result(attrs)
        self.is_value = variable.dtype.kind in "iuf" and not (
            "difference" in str(attrs.get("units_metadata")) or "formula_terms" in attrs
        )
        self.vertical = "positive" in attrs or attrs.get("axis") == "Z"
        self.at_surface = any(_SURFACE.fullmatch(text) for text in self.texts)

    def has_unit_of(self, role: str) -> bool:
        return self.unit is not None and fits(self.unit, QUANTITIES[role].dimension)

    def says(self, pattern: str) -> bool:
        return any(re.search(pattern, text) for text in self.texts)

    def may_be(self, role: str) -> bool:
        if not self.is_value:
            return False
        if self.standard_name:
            return self.standard_name in QUANTITIES[role].standard_names
        return not self.says(_NOT_THE_VALUE) and not self.says(_SOMETHING_ELSE.get(role, "(?!)"))

    def is_named(self, role: str) -> bool:
        """By a conventional name. A short one, such as t or e, needs a unit that agrees."""
        if self.short not in QUANTITIES[role].names.split():
            return False
        if self.unit is None:
            return len(self.short) > 1 or not self.is_coordinate
        return len(self.short) > 2 or self.has_unit_of(role)

    def is_described(self, role: str) -> bool:
        return self.says(QUANTITIES[role].words) and (not self.unit or self.has_unit_of(role))

    def is_humidity(self) -> bool:
        return any(
            self.is_named(role) or self.is_described(role)
            for role in ("dewpoint", "frostpoint", "wet_bulb", "vapor_pressure", "vpd")
        )


class Finder:
    """Searches one Dataset. `noun` is what messages call its variables."""

    def __init__(self, dataset: xr.Dataset, noun: str = "variable") -> None:
        self._noun = noun
        self._all = {
            name: _Variable(name, variable, name in dataset.coords)
            for name, variable in dataset.variables.items()
        }

    def include(self, array: xr.DataArray) -> Hashable:
        """Let an input that was given as a value be a partner too, and return its name."""
        for name, coordinate in array.coords.variables.items():
            self._all.setdefault(name, _Variable(name, coordinate, True))
        name = "the DataArray given" if array.name is None else array.name
        self._all[name] = _Variable(name, array.variable, False)
        return name

    def check_name(self, name: Hashable, role: str) -> Hashable:
        if name not in self._all:
            advice = did_you_mean(name, self._all) or f" There are {listed(self._all)}."
            raise VariableError(f"There is no {self._noun} {name!r} to take as {role}.{advice}")
        return name

    def temperature(self, partner: Hashable | None = None) -> Hashable:
        """The air temperature; given `partner`, where that variable was taken."""
        return self._required("temperature", self._companions(partner), _beside(partner))

    def any_pressure(self) -> Hashable:
        """For ``tsat``: the air pressure, or else the only pressure of any kind."""
        pressures = [v for v in self._all.values() if v.has_unit_of("pressure")]
        return pressures[0].name if len(pressures) == 1 else self._required("pressure", pressures)

    def pressure(self, partner: Hashable | None) -> Hashable:
        """The air pressure where the variable `partner` was taken."""
        companions = self._companions(partner)
        levels = [v for v in companions if v.is_coordinate and self._is_pressure_level(v)]
        if len(levels) == 1:
            return levels[0].name
        return self._required("pressure", companions, _beside(partner))

    def measure(self, roles: Sequence[str], partner: Hashable | None) -> tuple[str, Hashable]:
        """The first of the measures of humidity `roles` that there is a variable for."""
        companions = self._companions(partner)
        for ours in (False, True):
            for role in roles:
                if found := self._best(role, [v for v in companions if v.ours is ours]):
                    return role, found.name
        raise VariableError(
            f"Found no measure of humidity{_beside(partner)}, leaving aside the one asked for. "
            f"Name its {self._noun}, as in "
            f'{roles[0]}="NAME" or {roles[-1]}="NAME". There are {listed(self._all)}.'
        )

    def check_levels(self, names: Iterable[Hashable]) -> None:
        """Broadcasting would pair each level of one variable with every level of another."""
        levels = {name: {d for d in self._all[name].dims if self._is_vertical(d)} for name in names}
        if len(set().union(*levels.values())) > max(map(len, levels.values()), default=0):
            told = ", ".join(f"{name!r} on {listed(dims)}" for name, dims in levels.items() if dims)
            raise VariableError(
                f"The inputs are on different levels: {told}. Select the levels that they share, "
                "and give that dimension one name."
            )

    def _required(self, role: str, among: Iterable[_Variable], where: str = "") -> Hashable:
        variables = list(among)
        for ours in (False, True):
            if found := self._best(role, [v for v in variables if v.ours is ours]):
                return found.name
        alike = [v.name for v in self._all.values() if v.has_unit_of(role)]
        others = f"In a unit of {role}: {listed(alike)}" if alike else f"It has {listed(self._all)}"
        raise VariableError(
            f'Found no {role}{where}. Name the {self._noun} with {role}="NAME". '
            f"{others if self._all else 'The data are empty'}."
        )

    def _best(self, role: str, among: list[_Variable]) -> _Variable | None:
        found = [v for v in among if v.may_be(role)]
        tests: list[Callable[[_Variable], bool]] = [
            lambda v: bool(v.standard_name),
            lambda v: v.is_named(role),
            lambda v: v.is_described(role),
        ]
        if role in ("temperature", "pressure"):
            found = [v for v in found if v.standard_name or not v.is_humidity()]
            tests.append(lambda v: v.has_unit_of(role))
        for test in tests:
            if passed := [v for v in found if test(v)]:
                # Conventional names break a tie, and then having a unit at all.
                passed = [v for v in passed if v.is_named(role)] or passed
                passed = [v for v in passed if v.unit is not None] or passed
                if len(passed) > 1:
                    raise VariableError(
                        f"The {role.replace('_', ' ')} could be "
                        f"{listed((v.name for v in passed), 'or')}. "
                        f'Say which, as in {role}="{passed[0].name}".'
                    )
                return passed[0]
        return None

    def _companions(self, name: Hashable | None) -> list[_Variable]:
        """The variables that describe the same air: never a 2 m field and a field on levels."""
        if name is None:
            return list(self._all.values())
        partner = self._all[name]
        levels = [v for v in self._all.values() if v.is_coordinate and self._is_pressure_level(v)]
        on_levels = any(self._is_vertical(dim) for dim in partner.dims)
        # One level that was selected leaves a scalar coordinate, which every variable shares.
        one_level = any(self._is_selected_level(v) for v in self._all.values())
        aloft = not partner.at_surface and (on_levels or one_level)
        # If even that is gone, fields still belong to the temperature that is named as they are.
        rivals = [v for v in self._all.values() if v is not partner and v.is_named("temperature")]
        is_temperature = partner.has_unit_of("temperature") and not partner.is_humidity()
        not_at_surface = aloft or (
            is_temperature and not partner.at_surface and any(v.at_surface for v in rivals)
        )
        not_aloft = partner.at_surface and (
            one_level or any(_ALOFT.fullmatch(v.short) for v in rivals)
        )

        def goes_with(v: _Variable) -> bool:
            if v is partner or not v.dims <= partner.dims:
                return False
            if v in levels:
                return bool(v.dims) or aloft
            if (not_at_surface and v.at_surface) or (not_aloft and _ALOFT.fullmatch(v.short)):
                return False
            lacking = partner.dims - v.dims
            if v.is_coordinate or not v.dims:
                return not any(self._is_vertical(dim) for dim in lacking)
            return all(_TIME.fullmatch(folded(dim)) for dim in lacking)

        return [v for v in self._all.values() if goes_with(v)]

    def _is_pressure_level(self, v: _Variable) -> bool:
        # Our own table only: other coordinates' units are none of pint's business.
        in_pressure = v.unit is not None and known_unit(str(v.unit), Dimension.PRESSURE)
        return bool(in_pressure) and v.may_be("pressure") and not v.at_surface and not v.ours

    def _is_selected_level(self, v: _Variable) -> bool:
        """A height in metres is more likely that of a station, or of its sensors."""
        if v.dims or not v.is_coordinate or _LENGTH.fullmatch(folded(v.unit)):
            return False
        return self._is_vertical(v.name) and not re.match("height|alt|z$|depth", v.short)

    def _is_vertical(self, dim: Hashable) -> bool:
        v = self._all.get(dim)
        if v is not None and (v.vertical or self._is_pressure_level(v)):
            return True
        return bool(_VERTICAL.fullmatch(folded(dim)))
