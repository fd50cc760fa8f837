"""Choosing a calculation's inputs from a Dataset, for its accessor and for the command."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import xarray as xr

from .._adapters.finding import Finder
from .._adapters.labels import with_grid_mapping
from .._core.errors import VariableError
from .._physics.humidity import MEASURES, needed_inputs


class Chooser:
    """Completes the inputs that the user gave: names of variables, or values."""

    def __init__(self, dataset: xr.Dataset, given: Mapping[str, Any], noun: str = "variable"):
        self._dataset, self._finder = dataset, Finder(dataset, noun)
        #: For each role, the name of the variable taken.
        self.names: dict[str, Hashable] = {}
        #: For each role that was given a value instead, that value.
        self.constants: dict[str, Any] = {}
        self._arrays: dict[str, Hashable] = {}
        self._needs: list[str] = []
        for role, value in given.items():
            if isinstance(value, str) and (value in dataset.variables or not is_value(value)):
                self.names[role] = self._finder.check_name(value, role.replace("_", " "))
            elif value is not None:
                self.constants[role] = value
                if isinstance(value, xr.DataArray):
                    self._arrays[role] = self._finder.include(value)

    def _has(self, role: str) -> bool:
        return role in self.names or role in self.constants

    def _partner(self, *roles: str) -> Hashable | None:
        """The variable of the first of `roles` that has one. Further inputs must go with it."""
        known = self._arrays | self.names
        return next((known[role] for role in roles if role in known), None)

    def temperature(self) -> "Chooser":
        if not self._has("temperature"):
            self.names["temperature"] = self._finder.temperature()
        return self

    def any_pressure(self) -> "Chooser":
        if not self._has("pressure"):
            self.names["pressure"] = self._finder.any_pressure()
        return self

    def pressure(self) -> "Chooser":
        if not self._has("pressure"):
            partner = self._partner("temperature", *MEASURES)
            self.names["pressure"] = self._finder.pressure(partner)
        return self

    def humidity(self, wanted: str, enhanced: bool) -> "Chooser":
        """One measure other than `wanted`, and what else it takes to get there."""
        given = next((role for role in MEASURES if self._has(role)), None)
        if given is None:
            try:
                self.temperature()
            except VariableError:
                if "temperature" in MEASURES[wanted].needs:
                    raise
            roles = [role for role in MEASURES if role != wanted]
            given, name = self._finder.measure(roles, self._partner("temperature"))
            self.names[given] = name
        needs = self._needs = needed_inputs(given, wanted, enhanced)
        if "temperature" in needs and not self._has("temperature"):
            self.names["temperature"] = self._finder.temperature(self._partner(given))
        if "pressure" in needs:
            self.pressure()
        self._finder.check_levels((self._arrays | self.names).values())
        return self

    def only_needed(self) -> "Chooser":
        """After `humidity`: without a temperature or pressure that it has no use for."""
        for role in {"temperature", "pressure"}.difference(self._needs):
            self.names.pop(role, None)
            self.constants.pop(role, None)
        return self

    def values(self) -> dict[str, Any]:
        dataset = self._dataset
        found = {role: with_grid_mapping(dataset[n], dataset) for role, n in self.names.items()}
        return found | self.constants


def is_value(text: str) -> bool:
    """Whether this is like "1013.25 hPa" rather than a name."""
    return bool(re.fullmatch(r"\s*[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d_]*(-?\d)?\s*", text))
