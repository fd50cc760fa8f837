import numpy as np
import pytest

import psat_plugin as pp
from psat_plugin._calls.calculate import unwrapped
from psat_plugin._calls.plan import planned
from psat_plugin._calls.planning import plan_quantity
from psat_plugin._physics.ranges import Fault
from psat_plugin._quantities.catalogue import QUANTITIES


class Formulas:
    """Runs a formula in SI units, without warnings. `plan` and `flags` are the last call's."""

    def __init__(self, formulation="iapws1992", phase="auto", enhancement=None, **options):
        self._options = {"formulation": formulation, "phase": phase, "enhancement": enhancement}
        self._options |= options

    def __call__(self, wanted, policy="warn", **inputs):
        units = {name: _si(name) for name in inputs}
        keywords = {**inputs, **self._options, "units": units, "to": _si(wanted)}
        operands, options = unwrapped(wanted, keywords | {"out_of_range": policy})
        self.plan = planned(plan_quantity, QUANTITIES[wanted], operands, options)
        arrays = [np.asarray(inputs[name], float) for name in self.plan.units]
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
        (result,), self.flags = self.plan.recording.run(arrays, shape, np.float64, 1)
        return result[()]

    def faults(self):
        """The input's name, whose range it left, and whether it still has an answer."""
        faults = [key for key in self.flags if isinstance(key, Fault)]
        return {(fault.name, fault.domain.subject, fault.has_answer) for fault in faults}


def _si(name):
    return QUANTITIES[name].unit.replace("%", "1")


@pytest.fixture(scope="session")
def moist_air():
    return Formulas


@pytest.fixture(scope="session")
def convert():
    """Call a public function with bare numbers, each in its quantity's default unit."""

    def call(wanted, **keywords):
        units = {name: QUANTITIES[name].unit for name in keywords if name in QUANTITIES}
        return getattr(pp, wanted)(**keywords, units=units)

    return call


@pytest.fixture(scope="session")
def states():
    """Seeded states of air, in SI units."""

    def draw(size=300, coldest=235, hottest=360, most_pressure=2e6, humidities=(0.35, 0.98)):
        random = np.random.default_rng(0)
        return {
            "temperature": random.uniform(coldest, hottest, size),
            "pressure": 10 ** random.uniform(np.log10(8e4), np.log10(most_pressure), size),
            "relative_humidity": random.uniform(*humidities, size),
        }

    return draw
