"""Right variables among decoys: the result is right, warned of or refused, never silently wrong."""

import random
import warnings

import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp

#: For each air and role: its value, its unit, and ways to name and describe it.
RIGHT = {
    "surface": {
        "temperature": (295, "K", ["t2m", "tas", "T2 TEMP at 2 M", "? 2m air temperature"]),
        "humidity": (8e-3, "kg/kg", ["huss", "sh2", "? Specific humidity at 2 m"]),
        "pressure": (98e3, "Pa", ["sp", "PSFC", "? Surface pressure"]),
    },
    "levels": {
        "temperature": (280, "K", ["t", "ta", "temperature", "? Air temperature"]),
        "humidity": (3e-3, "kg/kg", ["q", "hus", "? Specific humidity"]),
        "pressure": (7e4, "Pa", ["p", "pressure", "? Air pressure"]),
    },
}
#: "?" stands for an invented word, and "!" for the name or the words of a right variable.
DECOY_NAMES = ["?", "?_?", "!_?", "?_!", "!_std", "!_anom", "!_error"]
DECOY_WORDS = [None, "?", "? ?", "? !", "! ?", "? of !", "! at ?", "! bias", "! (?)"]
#: Where nothing competes, a clear name with an unknown label is no decoy: it is rightly taken.
LONE_NAMES = ["?", "?_?", "!_std", "!_anom", "!_error"]
LONE_WORDS = [None, "?", "? ?", "! ?", "? of !", "! bias"]
STEMS = {
    "temperature": (["t", "temp", "tas", "t2m"], ["temperature", "air temperature"]),
    "humidity": (["q", "huss"], ["specific humidity", "mixing ratio"]),
    "pressure": (["p", "pres", "sp"], ["pressure", "surface pressure"]),
}


def invent(rng, pattern, stems=("",)):
    def word():
        return "".join(rng.choice("bdfgjkvz") + rng.choice("aeiou") for _ in range(3)) + "x"

    return "".join({"?": word, "!": lambda: rng.choice(stems)}.get(c, c.__str__)() for c in pattern)


def invented_dataset(rng):
    """With the names of the temperatures that are right, and the air of each."""
    variables, temperatures = {}, {}

    def add(name, air, value, unit, words):
        dims = ("lev", "x") if air == "levels" else ("x",)
        attrs = {"units": unit} | ({"long_name": words} if words else {})
        variables[name] = (dims, np.full([2] * len(dims), float(value)), attrs)

    airs = rng.choice([["surface"], ["levels"], ["surface", "levels"]])
    for air in airs:
        for role, (value, unit, ways) in RIGHT[air].items():
            if is_there := rng.random() < 0.85:
                name, _, words = rng.choice(ways).partition(" ")
                add(name := invent(rng, name), air, value, unit, words)
                temperatures |= {name: air} if role == "temperature" else {}
            for _ in range(rng.randrange(3)):
                names, phrases = STEMS[role]
                words = rng.choice(DECOY_WORDS if is_there else LONE_WORDS)
                name = invent(rng, rng.choice(DECOY_NAMES if is_there else LONE_NAMES), names)
                add(name, air, value * 1.04, unit, words and invent(rng, words, phrases))
    order = rng.sample(sorted(variables), len(variables))
    ds = xr.Dataset({name: variables[name] for name in order})
    if "lev" in ds.dims:
        ds = ds.assign_coords(lev=("lev", [1, 2], {"positive": "down"}))
        ds = rng.choice([ds, ds.isel(lev=1)])
    return ds, temperatures


def relative_humidity(air):
    t, q, p = (value for value, *_ in RIGHT[air].values())
    return 100 * p * q / (0.621945 + 0.378055 * q) / pp.psat(t, units="K")


def test_never_silently_wrong():
    rng, outcomes = random.Random(1976), {"right": 0, "warned": 0, "refused": 0}
    for _ in range(1500):
        ds, temperatures = invented_dataset(rng)
        named = rng.choice([None, *temperatures])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                found = ds.psat.relative_humidity(temperature=named)
            except pp.VariableError:
                outcomes["refused"] += 1
                continue
        if any(w.category is pp.InputWarning for w in caught):
            outcomes["warned"] += 1
            continue
        airs = [temperatures[named]] if named else temperatures.values()
        right = [pytest.approx(relative_humidity(air)) for air in airs]
        assert found.values.flat[0] in right, (found.input_variables, ds.variables)
        outcomes["right"] += 1
    # Refusing everything would pass the test above. All three inputs are there 61 % of the time.
    assert outcomes["right"] > 750
    assert min(outcomes.values()) > 50
