"""Speed and memory in a warm process, on large arrays and in small calls, beside the peers.

Name the parts to run as arguments: saturation, humidity or small_calls.
"""

import itertools
import sys
import warnings

import metpy.calc
import numpy as np
import peers
import psychrolib
from CoolProp.HumidAirProp import HAPropsSI
from earthkit.meteo import thermo
from harness import (
    TOY,
    Call,
    compare,
    on_one_thread,
    peak_bytes,
    print_machine,
    print_table,
    run_parts,
)
from metpy.units import units
from peers import earthkit, labelled

import psat_plugin as pp

SIZE, HUMIDITY_SIZE = (1000, 1000) if TOY else (10**7, 5 * 10**6)
RANDOM = np.random.default_rng(0)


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
    compare("Saturation pressure, float64", calls, 1e9 / SIZE, "ns per value", seconds=32)
    calls = {"`da.psat()`": peers.ours(single), "earthkit-meteo": peers.by_earthkit(single)}
    compare("Saturation pressure, float32", calls, 1e9 / SIZE, "ns per value")
    inputs = {"float64": kelvin, "float32": single, "strided": strided}
    report_memory({f"`da.psat()`, {name}": peers.ours(x) for name, x in inputs.items()})


def humidity() -> None:
    size = HUMIDITY_SIZE
    t, rh = RANDOM.uniform(233.15, 313.15, size), RANDOM.uniform(5, 99, size)
    p = RANDOM.uniform(8e4, 1.05e5, size)
    dry, pressure = labelled(t), labelled(p, "Pa")
    air = {"temperature": dry, "relative_humidity": labelled(rh, "%")}
    dew = pp.dewpoint(**air)
    td = dew.values
    t_q, td_q = units.Quantity(t, "K"), units.Quantity(td, "K")
    rh_q, p_q = units.Quantity(rh, "percent"), units.Quantity(p, "Pa")
    psychrolib.SetUnitSystem(psychrolib.SI)
    if not psychrolib.has_numba:
        sys.exit("PsychroLib did not find numba")
    celsius, fraction = t - 273.15, rh / 100
    like_psychrolib = {"formulation": "ashrae", "phase": "auto"}
    copy = {"a plain copy of one array": t.copy}
    contests = {
        "Relative humidity from dew point": {
            "`relative_humidity`": lambda: pp.relative_humidity(temperature=dry, dewpoint=dew),
            "earthkit-meteo": lambda: earthkit.relative_humidity_from_dewpoint(t, td),
            "MetPy": lambda: metpy.calc.relative_humidity_from_dewpoint(t_q, td_q),
            **copy,
        },
        "Specific humidity from dew point": {
            "`specific_humidity`": lambda: pp.specific_humidity(dewpoint=dew, pressure=pressure),
            "earthkit-meteo": lambda: earthkit.specific_humidity_from_dewpoint(td, p),
            "MetPy": lambda: metpy.calc.specific_humidity_from_dewpoint(p_q, td_q),
            **copy,
        },
        "Dew point from relative humidity": {
            "`dewpoint`": lambda: pp.dewpoint(**air),
            "earthkit-meteo": lambda: earthkit.dewpoint_from_relative_humidity(t, rh),
            "MetPy": lambda: metpy.calc.dewpoint_from_relative_humidity(t_q, rh_q),
            **copy,
        },
        "Dew point with an enhancement factor": {
            "`dewpoint` with `hardy1998`": lambda: pp.dewpoint(
                **air, pressure=pressure, enhancement="hardy1998"
            ),
            "earthkit-meteo, with none": lambda: earthkit.dewpoint_from_relative_humidity(t, rh),
        },
        "Wet bulb from relative humidity": {
            "`wet_bulb`": lambda: pp.wet_bulb(**air, pressure=pressure, **like_psychrolib),
            "PsychroLib with numba": lambda: psychrolib.GetTWetBulbFromRelHum(celsius, fraction, p),
        },
    }
    for title, calls in contests.items():
        compare(title, calls, 1e9 / size, "ns per value")
    report_memory(dict(next(iter(calls.items())) for calls in contests.values()))


def report_memory(calls: dict[str, Call]) -> None:
    rows = [(name, f"{peak_bytes(call) / call().nbytes:.3f}") for name, call in calls.items()]
    print_table(("Peak extra memory", "times the result"), rows)


def small_calls() -> None:
    hundred = labelled(RANDOM.uniform(274, 323, 100)).assign_coords(dim_0=np.arange(100))
    kelvin, celsius = units.Quantity(298.15, "K"), units.Quantity(25.0, "degC")
    humid = units.Quantity(50.0, "percent")
    si = {"temperature": "K", "relative_humidity": "1", "pressure": "Pa"}
    # Both we and CoolProp remember something of earlier temperatures, so none is repeated.
    readings = itertools.cycle(RANDOM.uniform(288, 308, 10**6).tolist())
    contests = {
        "One wet bulb from floats": {
            "`wet_bulb`": lambda: pp.wet_bulb(
                temperature=next(readings), relative_humidity=0.5, pressure=101325.0, units=si
            ),
            "CoolProp": lambda: HAPropsSI("B", "T", next(readings), "R", 0.5, "P", 101325.0),
        },
        "One dew point from quantities": {
            "`dewpoint`": lambda: pp.dewpoint(temperature=celsius, relative_humidity=humid),
            "MetPy": lambda: metpy.calc.dewpoint_from_relative_humidity(celsius, humid),
        },
        "One quantity in K": {
            "`psat`": lambda: pp.psat(kelvin),
            "MetPy": lambda: metpy.calc.saturation_vapor_pressure(kelvin),
        },
        "One quantity in °C": {
            "`psat`": lambda: pp.psat(celsius),
            "MetPy": lambda: metpy.calc.saturation_vapor_pressure(celsius),
        },
        "A DataArray of 100 values": {
            "`psat`": lambda: pp.psat(hundred),
            "earthkit-meteo": lambda: thermo.saturation_vapour_pressure(hundred, phase="water"),
            "MetPy": lambda: metpy.calc.saturation_vapor_pressure(hundred),
        },
    }
    for title, calls in contests.items():
        compare(title, calls, 1e6, "µs", seconds=8)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print_machine("xarray", "pint", "psychrolib", "numba", *peers.PACKAGES)
    run_parts(saturation, humidity, small_calls)
