"""The whole state of moist air, and what happens to it."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, NoReturn, Unpack

import numpy as np
import pandas as pd
import xarray as xr

from .._calls import processes
from .._calls.state import State, quantities
from .._containers.numbers import lent
from .._core.errors import ArgumentError, did_you_mean
from .._quantities.catalogue import RESULTS
from .docstrings import of_quantity, of_state
from .keywords import Keywords

#: As the ASHRAE Handbook has them.
_OTHER_NAMES = {"dry_bulb": "temperature", "humidity_ratio": "mixing_ratio"}


@of_quantity
def air(**keywords: Unpack[Keywords]) -> xr.Dataset:
    """Every quantity of moist air that the inputs allow.

    Give the dry bulb and one measure of humidity, or else two measures that fix the dry bulb.
    Without `pressure`, the quantities that depend on it are left out.

    `to` takes several units here. Each one of a list, such as ``["degC", "kJ/kg"]``, serves all
    results of its kind. ``"SI"`` stands for °C, kPa, g/kg and kJ/kg, and ``"IP"`` for °F, psi,
    gr/lb, Btu/lb, ft³/lb and lb/ft³, with the enthalpy's zero at 0 °F. A mapping gives units by the
    results' names.

    Its variables hold bare numbers. To calculate on with units, use `MoistAir`.

    Parameters
    ----------
    {parameters}

    Returns
    -------
    xarray.Dataset
        ``temperature``, ``pressure``, and a variable for each function of humidity, with that
        function's numbers and unit. The inputs are among them, as they were given. Air that is too
        moist to have a ``frostpoint`` has NaN there. With `at_pressure`, all is for that pressure.
        dask stays lazy.

        The inputs' coordinates are kept. An input that is itself one, such as the ``pressure`` of
        a sounding, stays there in its own unit and is not repeated. Any other result whose name a
        coordinate has, also that pressure after `to` or `at_pressure`, gets the prefix ``air_``.

    Examples
    --------
    >>> state = air(temperature="30 degC", relative_humidity="50 %", pressure="1 atm", to="SI")
    >>> print(f"{state.enthalpy:.1f} {state.enthalpy.units}")
    64.2 kJ kg-1
    """
    return State(keywords, caller="air").dataset()


@of_state
class MoistAir:
    """A state of moist air, whose quantities keep their units. It takes what `air` takes.

    Each quantity is an attribute, such as ``enthalpy`` or ``wet_bulb``. It is computed when it is
    first read, and comes in the container that its function would return: a Quantity of your own
    registry, a lazy DataArray, or bare numbers. One that this air lacks, such as the frost point of
    warm and humid air, is NaN.

    A state never changes. `at`, `add`, `drained` and `mix` each give a new one, in which what
    exceeds saturation has condensed, as ice where `phase` says so. The readings that a state is
    made from are taken as they are, even above saturation.

    Parameters
    ----------
    {parameters}

    Attributes
    ----------
    condensate
        The condensed water, for each mass of dry air. Only a process forms any.
    mixing_ratio
        The vapour alone. ``humidity_ratio`` is another name for it.
    enthalpy
        That of the gas and its condensate together, for each mass of dry air.

    Examples
    --------
    >>> outside = MoistAir(temperature="30 degC", relative_humidity="50 %", pressure="1 atm")
    >>> cooled = outside.at(temperature="13 degC")
    >>> print(f"{(outside.enthalpy - cooled.enthalpy).to('kJ/kg'):.1f~P}")
    27.4 kJ/kg
    >>> print(f"{cooled.condensate.to('g/kg'):.2f~P}")
    3.98 g/kg
    """

    _state: State
    # For editors. `__getattr__` gives these and any other quantity.
    temperature: Any
    pressure: Any
    relative_humidity: Any
    wet_bulb: Any
    dewpoint: Any
    frostpoint: Any
    dew_or_frost_point: Any
    mixing_ratio: Any
    specific_humidity: Any
    vapor_pressure: Any
    enthalpy: Any
    density: Any
    specific_volume: Any
    condensate: Any

    def __init__(self, **keywords: Unpack[Keywords]) -> None:
        state = State(keywords)
        state.keep_own_copies()
        state.check()
        self.__dict__["_state"] = state

    @classmethod
    def _of(cls, state: State) -> "MoistAir":
        new = cls.__new__(cls)
        state.keep_own_copies()
        new.__dict__["_state"] = state
        return new

    def at(
        self,
        temperature: Any = None,
        pressure: Any = None,
        *,
        units: Mapping[str, Any] | None = None,
    ) -> "MoistAir":
        """The same water at another temperature or pressure, as behind a coil or a compressor.

        The heat that this takes is the rise of the `enthalpy`.

        Parameters
        ----------
        temperature, pressure : optional
            What is left out stays as it is.
        units : mapping, optional
            For bare numbers. The default is what this state's own ``units=`` declared.

        Examples
        --------
        >>> intake = MoistAir(temperature="20 degC", relative_humidity="70 %", pressure="1 atm")
        >>> print(f"{intake.at(pressure='7 barg').condensate.to('g/kg'):.2f~P}")
        8.40 g/kg
        """
        return self._of(processes.at(self._state, temperature, pressure, units))

    def add(
        self,
        heat: Any = None,
        water: Any = None,
        water_enthalpy: Any = None,
        *,
        units: Mapping[str, Any] | None = None,
    ) -> "MoistAir":
        """This air with heat or water added at constant pressure: a heater, a spray or steam.

        Parameters
        ----------
        heat : optional
            For each mass of dry air, such as ``"10 kJ/kg"``. A negative one cools.
        water : optional
            For each mass of dry air, such as ``"2 g/kg"``. A negative one dries.
        water_enthalpy : optional
            For each mass of that water, from the liquid at 0 °C. `water` needs it. See the
            functions `water_enthalpy` and `latent_heat`.
        units : mapping, optional
            For bare numbers.

        Examples
        --------
        >>> from psat_plugin import water_enthalpy
        >>> dry = MoistAir(temperature="35 degC", relative_humidity="20 %", pressure="1 atm")
        >>> sprayed = dry.add(water="4 g/kg", water_enthalpy=water_enthalpy("19 degC"))
        >>> print(f"{sprayed.temperature.to('degC'):.1f~P}")
        25.3 °C
        """
        return self._of(processes.add(self._state, heat, water, water_enthalpy, units))

    def drained(self) -> "MoistAir":
        """This air without its condensate."""
        return self._of(processes.drained(self._state))

    def to_dataset(self, to: Any = None) -> xr.Dataset:
        """The quantities as `air` gives them, and after a process the ``condensate``.

        Parameters
        ----------
        to : optional
            The units, as for `air`. The default is this state's own ``to=``.
        """
        return self._state.dataset(to)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        state = self._state
        if name in state.results:
            value = state.results[name]
        elif state.has(name):
            value = state.quantity(name)
        elif name in _OTHER_NAMES:
            value = getattr(self, _OTHER_NAMES[name])
        elif name in _further():
            value = state.further(RESULTS[name])
        else:
            raise AttributeError(f"MoistAir has no {name!r}.{did_you_mean(name, dir(self))}")
        if type(value) is float:  # It cannot be changed, so Python may find it without us.
            self.__dict__[name] = value
            return value
        state.results[name] = value
        return lent(value)

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise AttributeError("A MoistAir never changes. Get another from .at(...) or .add(...).")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *quantities(), *_further(), *_OTHER_NAMES})

    def __repr__(self) -> str:
        table = self._state.silenced().dataset()
        rows = [(str(name), _shown(x), str(x.attrs.get("units", ""))) for name, x in table.items()]
        left, middle = (max(len(row[i]) for row in rows) for i in (0, 1))
        sizes = ", ".join(f"{dim}: {size}" for dim, size in table.sizes.items())
        lines = (f"  {name:<{left}}  {x:>{middle}}  {unit}".rstrip() for name, x, unit in rows)
        return "\n".join([f"MoistAir ({sizes})" if sizes else "MoistAir", *lines])


def mix(states: Iterable[MoistAir], dry_air: Iterable[Any]) -> MoistAir:
    """Streams of moist air, mixed with no exchange of heat. What exceeds saturation becomes fog.

    The water and the enthalpy are the means of the streams', weighted by their dry air. While the
    condensate freezes, the temperature stays where `phase` switches.

    Parameters
    ----------
    states : sequence of MoistAir
        They must have the same options, and the same pressure within 0.1 %. The result has the
        first one's units.
    dry_air : sequence
        For each, its mass of dry air or its flow of that, such as ``"2 kg/s"``. Only the ratios
        matter, so plain numbers will do. Divide a flow of volume by the ``specific_volume``.

    Returns
    -------
    MoistAir

    Examples
    --------
    >>> outside = MoistAir(temperature="35 degC", relative_humidity="40 %", pressure="1 atm")
    >>> room = MoistAir(temperature="24 degC", relative_humidity="50 %", pressure="1 atm")
    >>> print(f"{mix([outside, room], ['1 kg/s', '3 kg/s']).temperature.to('degC'):.2f~P}")
    26.77 °C
    """
    states = list(states) if isinstance(states, Iterable) else [states]
    if not all(isinstance(state, MoistAir) for state in states):
        raise ArgumentError(
            "mix takes a list of MoistAir. Make each with MoistAir(...), not air()."
        )
    # A mapping or a table would give its labels, and a set its own order.
    if isinstance(dry_air, str | Mapping | Set | pd.DataFrame) or not np.iterable(dry_air):
        raise ArgumentError("dry_air must be a list, with one mass or flow for each state.")
    return MoistAir._of(processes.mix([state._state for state in states], list(dry_air)))


def _further() -> list[str]:
    """The quantities of a dry bulb and a pressure alone."""
    return [name for name, r in RESULTS.items() if not r.measures and "temperature" in r.takes]


def _shown(array: xr.DataArray) -> str:
    if array.chunks is not None:
        return "lazy"
    numbers = np.ravel(getattr(array.data, "magnitude", array.data))
    if numbers.size <= 6:
        return " ".join(f"{x:>10.6g}" for x in numbers)
    return f"{np.fmin.reduce(numbers):.6g} to {np.fmax.reduce(numbers):.6g}"
