"""The methods of every container that holds several variables, and so must find its inputs."""

from collections.abc import Callable, Mapping
from typing import Any

from ..._calls.calculate import sorted_keywords
from ..._core.errors import ArgumentError, did_you_mean
from ..._quantities.catalogue import QUANTITIES, RESULTS, STATE
from ..._quantities.record import QuantityRecord
from ..._search.choice import Search
from ..._search.report import as_table
from .shared import Accessor, ListedOfAir, Result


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
        search.check()
        return function(**self._values(search), **{**search.options, "units": search.units()})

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
        sorted_keywords(quantity, tuple(named))  # It refuses a keyword that the method lacks.
        return self._inputs_table(records[quantity], named)

    def _inputs_table(self, quantity: QuantityRecord, named: Mapping[str, Any]) -> Any:
        return as_table(self._search(quantity, named))
