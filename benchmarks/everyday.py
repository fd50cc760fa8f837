"""The calls that people make most, each beside its peer, with temperatures from −40 to 40 °C.

Name the parts to run as arguments: chunks, numbers, dataset, state, many_states, mixed or prompt.
"""

import contextlib
import functools
import importlib
import itertools
import sys
import warnings
from types import ModuleType
from unittest import mock

import dask.array
import numpy as np
import xarray as xr
from earthkit.meteo import thermo
from earthkit.meteo.thermo import array as earthkit
from harness import TOY, compare, on_one_thread, peak_bytes, print_machine, run_parts, run_process

import psat_plugin as pp

RANDOM = np.random.default_rng(0)
SI = {"temperature": "K", "relative_humidity": "1", "pressure": "Pa"}


def weather(size: int, dtype: type = np.float64) -> xr.Dataset:
    """As ERA5 names it. In random order, which is the worst for a table."""
    t = RANDOM.uniform(233.15, 313.15, 1000 if TOY else size)
    fields = {
        "t2m": (t, "K"),
        "d2m": (t - RANDOM.uniform(0, 15, t.size), "K"),
        "sp": (RANDOM.uniform(8e4, 1.05e5, t.size), "Pa"),
    }
    return xr.Dataset({n: ("cell", v.astype(dtype), {"units": u}) for n, (v, u) in fields.items()})


def chunks() -> None:
    """Every contender runs on dask's threads, and its result is persisted."""
    ds = weather(2 * 10**7, np.float32).chunk(cell=10**6).persist()
    t, td = ds.t2m.data, ds.d2m.data
    of_arrays = earthkit.relative_humidity_from_dewpoint
    calls = {
        "`ds.psat.relative_humidity()`": lambda: ds.psat.relative_humidity().persist(),
        "earthkit-meteo": lambda: thermo.relative_humidity_from_dewpoint(ds.t2m, ds.d2m).persist(),
        "earthkit-meteo, by `map_blocks`": lambda: dask.array.map_blocks(
            of_arrays, t, td, dtype=t.dtype
        ).persist(),
        "subtracting the two inputs": lambda: (ds.t2m - ds.d2m).persist(),
    }
    compare("RH from dew point, float32 in dask chunks", calls, 1e9 / t.size, "ns per value")


def numbers() -> None:
    kelvin = {"temperature": "K"}
    warm, cold = (
        itertools.cycle(RANDOM.uniform(low, low + 40, 10**4).tolist()) for low in (273.2, 233.15)
    )
    calls = {
        "above 0 °C": lambda: pp.psat(next(warm), units=kelvin),
        "below 0 °C": lambda: pp.psat(next(cold), units=kelvin),
    }
    compare("`psat` of one float", calls, 1e6, "µs", seconds=8)


def dataset() -> None:
    ds = weather(100)
    t, td = ds.t2m, ds.d2m
    calls = {
        "`ds.psat.relative_humidity()`": lambda: ds.psat.relative_humidity(),
        "earthkit-meteo": lambda: thermo.relative_humidity_from_dewpoint(t, td),
    }
    compare("RH of 100 values", calls, 1e6, "µs", seconds=8)


def psychrolib(*, numba: bool) -> ModuleType:
    """A fresh copy of it. It uses numba if it can import that."""
    sys.modules.pop("psychrolib", None)
    with contextlib.nullcontext() if numba else mock.patch.dict(sys.modules, numba=None):
        module = importlib.import_module("psychrolib")
    module.SetUnitSystem(module.SI)
    return module


def state() -> None:
    kelvin, fractions = RANDOM.uniform(233.15, 313.15, 10**4), RANDOM.uniform(0.1, 0.95, 10**4)
    states = itertools.cycle(zip(kelvin.tolist(), fractions.tolist(), strict=True))

    def ours() -> object:
        t, rh = next(states)
        air = pp.MoistAir(temperature=t, relative_humidity=rh, pressure=101325.0, units=SI)
        return (
            air.mixing_ratio,
            air.wet_bulb,
            air.dewpoint,
            air.vapor_pressure,
            air.enthalpy,
            air.specific_volume,
            air.degree_of_saturation,
        )

    def theirs(peer: ModuleType) -> object:
        t, rh = next(states)
        return peer.CalcPsychrometricsFromRelHum(t - 273.15, rh, 101325.0)

    for _ in range(10 if TOY else 20_000):  # A long loop is compiled on its way.
        ours()
    calls = {
        "`MoistAir`": ours,
        "PsychroLib": functools.partial(theirs, psychrolib(numba=False)),
        "PsychroLib with numba": functools.partial(theirs, psychrolib(numba=True)),
    }
    compare("Seven quantities from floats", calls, 1e6, "µs", seconds=8)


def many_states() -> None:
    ds = weather(5 * 10**6)
    given = {"temperature": ds.t2m, "dewpoint": ds.d2m, "pressure": ds.sp}
    count, values = len(pp.air(**given).data_vars), ds.t2m.values
    calls = {
        f"copying {count} arrays": lambda: [values.copy() for _ in range(count)],
        "`air`": lambda: pp.air(**given),
        "`air`, one thread": on_one_thread(lambda: pp.air(**given)),
    }
    compare("The whole state", calls, 1e9 / values.size, "ns per state")


def mixed() -> None:
    ds = weather(5 * 10**6)
    t, p = ds.t2m.values, ds.sp.values

    def ours() -> xr.DataArray:
        return pp.saturation_specific_humidity(temperature=ds.t2m, pressure=ds.sp, phase="mixed")

    calls = {
        "`saturation_specific_humidity`": ours,
        "the same on one thread": on_one_thread(ours),
        "earthkit-meteo": lambda: earthkit.saturation_specific_humidity(t, p, phase="mixed"),
    }
    compare("Saturation specific humidity, mixed phase", calls, 1e9 / t.size, "ns per value")
    print(f"\nPeak extra memory is {peak_bytes(ours) / t.nbytes:.3f} times the result.")


def prompt() -> None:
    commands = {
        '`python -c "import xarray"`': [sys.executable, "-c", "import xarray"],
        "`psat at 25 degC`": [sys.executable, "-m", "psat_plugin", "at", "25", "degC"],
    }
    calls = {name: lambda words=words: run_process(words) for name, words in commands.items()}
    compare("A whole process", calls, 1, "s", seconds=30)


if __name__ == "__main__":
    warnings.simplefilter("error", pp.PsatWarning)  # None of this is unusual.
    print_machine("xarray", "dask", "earthkit-meteo", "psychrolib")
    run_parts(chunks, numbers, dataset, state, many_states, mixed, prompt)
