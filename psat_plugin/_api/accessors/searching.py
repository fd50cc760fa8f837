"""The methods of every container that holds several variables, and so must find its inputs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import xarray as xr

from ..._calls.calculate import inputs_among
from ..._calls.cross_check import Comparison, checked_inputs, cross_check, inputs_to_check
from ..._core.errors import ArgumentError, did_you_mean, warn
from ..._quantities.catalogue import MEASURES, QUANTITIES, RESULTS, STATE
from ..._quantities.record import QuantityRecord
from ..._search.candidates import Candidate
from ..._search.choice import Search
from ..._search.questions import approved, error_of
from ..._search.report import Report, as_table
from .shared import Accessor, ListedOfAir, Result

#: What `check` searches for: the vapour pressure, from any measure and also from itself.
CHECKED = replace(RESULTS["vapor_pressure"], name="check")


def split_roles(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The inputs among a method's keywords, and the options."""
    given = {role: value for role, value in arguments.items() if role in QUANTITIES}
    return given, {key: value for key, value in arguments.items() if key not in given}


def record_for(function: Callable[..., Any]) -> QuantityRecord:
    """`compare` and `convert_scale` have no record, and take a temperature as `psat` does."""
    name = function.__name__
    return STATE if name == STATE.name else RESULTS.get(name) or RESULTS["psat"]


class SearchingAccessor(Accessor[Result]):
    """Each input is a variable's name or a value. Those left out are looked for."""

    _INPUTS_TOLD = "An input may also be the name of a variable, and one left out is looked for."

    dry_bulb = ListedOfAir()

    @classmethod
    def _supplied(cls, inputs: list[str]) -> list[str]:
        return inputs

    def _search(self, quantity: QuantityRecord, arguments: Mapping[str, Any]) -> Search:
        raise NotImplementedError

    def _values(self, search: Search) -> dict[str, Any]:
        return search.values()

    def _apply(self, function: Callable[..., Any], keywords: Mapping[str, Any]) -> Any:
        return self._compute(function, self._search(record_for(function), keywords))

    def _compute(self, function: Callable[..., Any], search: Search) -> Any:
        approved(search)
        inputs = inputs_to_check(search)
        data = self._data(search, inputs)
        if isinstance(data, xr.Dataset) or isinstance(search.options.get("units"), str):
            values = self._values(search)  # One unit serves other columns when there are more.
        else:
            values = {role: data[role] for role in (*search.constants, *search.taken)}
        result = function(**values, **{**search.options, "units": search.units()})
        for warning in cross_check(search, data, inputs, values, computes=False).warnings:
            warn(warning)
        return result

    def _data(self, search: Search, inputs: Mapping[str, Candidate]) -> xr.Dataset | dict[str, Any]:
        """Where a check finds the values of its `inputs`, and of the search's."""
        return search.dataset

    def check(self, **named: Any) -> Any:
        """Whether the data's measures of humidity agree with each other.

        The measure that a method would take is compared with each other one of the same air, as
        vapour pressures at about 1,000 points. Chunked data are computed for those points.

        Parameters
        ----------
        **named
            Inputs by name, as for a method, and ``units``, ``input_phase`` or ``phase``. Of several
            measures that are named, the first is the one that the others are compared with.

        Returns
        -------
        pandas.DataFrame
            One row for each further measure: the measure that it was compared ``against``, the
            median ``ratio`` of its vapour pressure to that one's, whether it ``agrees``, and the
            ``reason``. Two agree if at most a tenth of their values are more than 15 % apart.
            Where too few points have both, ``ratio`` and ``agrees`` are missing.

        Examples
        --------
        >>> import pandas as pd
        >>> df = pd.DataFrame({"T (°C)": [20.0], "Td (°C)": [9.3], "RH (%)": [80.0]})
        >>> df.psat.check()[["against", "ratio", "agrees"]].round(2)
                against  ratio  agrees
        column
        RH (%)  Td (°C)    1.6   False
        """
        inputs_among("vapor_pressure", tuple(named))
        measures = [role for role in named if role in MEASURES and named[role] is not None]
        others = {key: value for key, value in named.items() if key not in MEASURES}
        return self._check_table([others | {role: named[role]} for role in measures] or [others])

    def _check_table(self, calls: list[dict[str, Any]]) -> Any:
        return self._checked([self._search(CHECKED, keywords) for keywords in calls])

    def _checked(self, searches: list[Search]) -> Any:
        """The measure of the first search, against those of the others and all further ones."""
        for each in searches:
            if error := error_of(each):
                raise error
            if unnamed := each.constants.keys() - {"pressure"}:
                raise ArgumentError(
                    f"check compares what the data hold, so {min(unnamed)} must be the name of a "
                    f"{each.noun}, not a value."
                )
        search, *others = searches
        also = {role: c for each in others for role, c in each.taken.items() if role in MEASURES}
        inputs = checked_inputs(search, also)
        found = cross_check(search, self._data(search, inputs), inputs)
        if found.error:
            raise found.error
        table = Report(found.comparisons, columns=[search.noun, *Comparison._fields[1:]])
        return Report(table.astype({"ratio": float, "agrees": "boolean"}).set_index(search.noun))

    def inputs(self, quantity: str = "psat", **named: Any) -> Any:
        """Which variables a method would take, and why. It computes nothing.

        Parameters
        ----------
        quantity
            The method's name, such as ``"relative_humidity"``.
        **named
            The method's keywords, as you would call it.

        Returns
        -------
        pandas.DataFrame
            One row for each variable considered, with its ``role`` and ``unit``, whether it is
            ``taken``, and the ``reason``. Where the method would raise or warn, this does not:
            the messages are in ``attrs["error"]`` and ``attrs["warnings"]``.

        Examples
        --------
        >>> import xarray as xr
        >>> ds = xr.Dataset({name: ((), 290, {"units": "K"}) for name in ("t2m", "d2m", "skt")})
        >>> ds.psat.inputs("relative_humidity").taken.to_dict()
        {'t2m': True, 'd2m': True, 'skt': False}
        """
        records = RESULTS | {STATE.name: STATE}
        if quantity not in records:
            raise ArgumentError(
                f"quantity must name a method, such as 'psat' or 'dewpoint', not {quantity!r}."
                f"{did_you_mean(quantity, records)}"
            )
        inputs_among(quantity, tuple(named))  # It refuses a keyword that the method lacks.
        return self._inputs_table(records[quantity], named)

    def _inputs_table(self, quantity: QuantityRecord, named: Mapping[str, Any]) -> Any:
        return as_table(self._search(quantity, named))
