"""Monte Carlo for a two-pressure generator: python benchmarks/budget.py [--toy]

It should be at least 20 times as fast as a loop over HAPropsSI, and stay under 500 MB for 1,000
points. That part runs a thousand million trials, and takes some minutes.
"""

import sys
import time

import numpy as np
from CoolProp.HumidAirProp import HAPropsSI
from harness import TOY, best_times, on_one_thread, print_machine, print_table, run_process

import psat_plugin as pp
from psat_plugin import Component

TRIALS, POINTS = (2000, 3) if TOY else (10**6, 1000)
#: HAPropsSI would take a minute for them all, and its time for each trial is the same for fewer.
THEIR_TRIALS = 20 if TOY else 5000
#: The saturator's temperature is the dew point at its pressure. The figures are examples.
VALUES = {"dewpoint": 293.15, "temperature": 293.25, "pressure": 4e5, "at_pressure": 1e5}
UNITS = {"dewpoint": "K", "temperature": "K", "pressure": "Pa", "at_pressure": "Pa"}
THERMOMETER = {
    "certificate": Component(0.02, k=2),
    "drift": Component(0.01, "rectangular"),
    "scatter": Component(0.005, dof=9),
}
BAROMETER = {"certificate": Component(60, k=2), "resolution": Component(5, "rectangular")}
U = {
    "dewpoint": THERMOMETER | {"bath": Component(0.01, "arcsine")},
    "temperature": THERMOMETER | {"gradient": Component(0.03, "triangular")},
    "pressure": BAROMETER,
    "at_pressure": BAROMETER,
}


def ours(**changes):
    options = {"formulation": "iapws95", "enhancement": "virial", "units": UNITS}
    simulation = {"method": "monte_carlo", "trials": TRIALS, "seed": 0}
    return pp.budget("relative_humidity", u=U, **VALUES | changes, **options, **simulation)


def theirs(trials):
    """In %. Only the loop is timed: the drawing and the sorting are left out."""
    results = []
    for saturator, chamber, high, low in trials:
        share = HAPropsSI("psi_w", "T", saturator, "P", high, "R", 1.0)
        results.append(100 * HAPropsSI("R", "T", chamber, "P", low, "psi_w", share))
    return results


def speed():
    start = time.perf_counter()
    result = ours()
    first = time.perf_counter() - start
    variances = (result.standard_uncertainty**2).to_series()
    spreads = variances.groupby(lambda name: name.partition(":")[0]).sum()[list(VALUES)] ** 0.5
    drawn = np.random.default_rng(0).normal([*VALUES.values()], spreads, (THEIR_TRIALS, 4)).tolist()
    calls = {"all": ours, "one": on_one_thread(ours), "theirs": lambda: theirs(drawn)}
    times = best_times(calls)
    loop, results = times["theirs"] * TRIALS / THEIR_TRIALS, theirs(drawn)
    ways = {
        "budget, the first call": first,
        "budget": times["all"],
        "budget, on one thread": times["one"],
    }
    found = f"{result['mean']:.3f} ± {result.uncertainty:.3f}"
    rows = [[name, f"{each:.3g}", f"{loop / each:.0f}", found] for name, each in ways.items()]
    other = f"{np.mean(results):.3f} ± {np.std(results):.3f}"
    rows.append([f"HAPropsSI, from {THEIR_TRIALS:,} trials", f"{loop:.3g}", "1", other])
    print_table([f"{TRIALS:,} trials", "s", "times as fast", "RH in %"], rows)


def memory():
    rows = []
    for points in (1, POINTS):
        command = [sys.executable, __file__, "--points", points, *["--toy"] * TOY]
        seconds, megabytes = run_process(command)
        rows.append([f"{points:,}", f"{seconds:.1f}", f"{megabytes:.0f}"])
    print_table([f"Points, each of {TRIALS:,} trials", "s", "peak MB of the process"], rows)


if __name__ == "__main__":
    if "--points" in sys.argv:
        ours(pressure=np.linspace(1.1e5, 1e6, int(sys.argv[sys.argv.index("--points") + 1])))
    else:
        print_machine("CoolProp")
        memory()  # First, since a child's peak counts from the size of its parent.
        speed()
