"""Speed and memory on 10⁷ values, small calls and the import, beside the peers."""

import sys
import warnings

import metpy.calc
import numpy as np
import peers
import psychrolib
from harness import (
    Call,
    best_times,
    on_one_thread,
    peak_bytes,
    print_machine,
    print_table,
    run_process,
)
from metpy.units import units
from peers import earthkit, labelled

import psat_plugin as pp

SIZE = 10**7
RANDOM = np.random.default_rng(0)


def report(
    title: str,
    calls: dict[str, Call],
    scale: float = 1e9 / SIZE,
    unit: str = "ns per value",
    seconds: float = 20,
) -> None:
    """The first call is ours, and the others are given as multiples of it."""
    times = best_times(calls, seconds)
    first = next(iter(times.values()))
    rows = [(name, f"{time * scale:.3g}", f"{time / first:.3g}") for name, time in times.items()]
    print_table((title, unit, "times the first"), rows)


def saturation() -> None:
    # In random order, which is the worst for a table. CoolProp's IF97 starts at 273.15 K.
    kelvin, warm = RANDOM.uniform(233.15, 323.15, SIZE), RANDOM.uniform(273.16, 323.15, SIZE)
    single, strided = kelvin.astype(np.float32), np.repeat(kelvin, 2)[::2]
    calls = {
        "`da.psat()`": peers.ours(kelvin),
        "`da.psat()`, one thread": on_one_thread(peers.ours(kelvin)),
        "`da.psat()`, every second value of an array": peers.ours(strided),
        "a plain copy": kelvin.copy,
        "earthkit-meteo": peers.by_earthkit(kelvin),
        "MetPy": peers.by_metpy(kelvin),
        "xclim": peers.by_xclim(kelvin),
        "CoolProp, IF97": peers.by_coolprop(warm),
        "CoolProp, IAPWS-95": peers.by_coolprop(warm, "Water"),
    }
    report("Saturation pressure, float64", calls, seconds=32)
    calls = {"`da.psat()`": peers.ours(single), "earthkit-meteo": peers.by_earthkit(single)}
    report("Saturation pressure, float32", calls)
    inputs = {"float64": kelvin, "float32": single, "strided": strided}
    report_memory({f"`da.psat()`, {name}": peers.ours(x) for name, x in inputs.items()})


def humidity() -> None:
    t, rh = RANDOM.uniform(263.15, 313.15, SIZE), RANDOM.uniform(5, 99, SIZE)
    air = {"temperature": labelled(t), "relative_humidity": labelled(rh, "%")}
    dew = pp.dewpoint(**air)
    td = dew.values
    t_q, td_q, rh_q = units.Quantity(t, "K"), units.Quantity(td, "K"), units.Quantity(rh, "percent")
    psychrolib.SetUnitSystem(psychrolib.SI)
    if not psychrolib.has_numba:
        sys.exit("PsychroLib did not find numba")
    celsius, fraction = t - 273.15, rh / 100
    ours = {
        "`relative_humidity`": lambda: pp.relative_humidity(
            temperature=air["temperature"], dewpoint=dew
        ),
        "`dewpoint`": lambda: pp.dewpoint(**air),
        "`wet_bulb`": lambda: pp.wet_bulb(
            **air, pressure="1 atm", formulation="ashrae", phase="auto"
        ),
    }
    theirs = {
        "Relative humidity from dew point": {
            "earthkit-meteo": lambda: earthkit.relative_humidity_from_dewpoint(t, td),
            "MetPy": lambda: metpy.calc.relative_humidity_from_dewpoint(t_q, td_q),
        },
        "Dew point from relative humidity": {
            "earthkit-meteo": lambda: earthkit.dewpoint_from_relative_humidity(t, rh),
            "MetPy": lambda: metpy.calc.dewpoint_from_relative_humidity(t_q, rh_q),
        },
        "Wet bulb": {
            "PsychroLib with numba": lambda: psychrolib.GetTWetBulbFromRelHum(
                celsius, fraction, 101325.0
            )
        },
    }
    for (name, call), (title, others) in zip(ours.items(), theirs.items(), strict=True):
        report(title, {name: call, **others})
    report_memory(ours)


def report_memory(calls: dict[str, Call]) -> None:
    rows = [(name, f"{peak_bytes(call) / call().nbytes:.3f}") for name, call in calls.items()]
    print_table(("Peak extra memory", "times the result"), rows)


def small_calls() -> None:
    hundred = labelled(RANDOM.uniform(274, 323, 100)).assign_coords(dim_0=np.arange(100))
    inputs = {
        "One quantity in K": units.Quantity(298.15, "K"),
        "One quantity in °C": units.Quantity(25.0, "degC"),
        "A DataArray of 100 values": hundred,
    }
    for title, x in inputs.items():
        calls = {
            "`psat`": lambda x=x: pp.psat(x),
            "MetPy": lambda x=x: metpy.calc.saturation_vapor_pressure(x),
        }
        report(title, calls, 1e6, "µs")


def start_up() -> None:
    def importing(modules: str) -> Call:
        return lambda: run_process([sys.executable, "-c", f"import {modules}"])

    calls = {f"`import {names}`": importing(names) for names in ("psat_plugin", "xarray, pint")}
    report("A whole process", calls, 1e3, "ms")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (saturation, humidity, small_calls, start_up)}
    warnings.simplefilter("ignore")
    print_machine("xarray", "pint", "psychrolib", *peers.PACKAGES)
    for name in sys.argv[1:] or parts:
        parts[name]()
