import numpy as np
import pytest

import psat_plugin as pp
from psat_plugin._backends.registry import find_formulation, ice_partner
from psat_plugin._core.arrays import IDENTITY
from psat_plugin._core.scales import ITS_90
from psat_plugin._physics.air import Conventions
from psat_plugin._physics.dry_bulb import DryBulb, needs_pressure
from psat_plugin._physics.enhancement import ENHANCEMENTS
from psat_plugin._physics.humidity import (
    MEASURES,
    RESULTS,
    Conversion,
    Curves,
    EnhancementFactor,
    needed_inputs,
)
from psat_plugin._physics.ranges import FaultLog
from psat_plugin._physics.saturation import saturation


class MoistAir:
    """Runs the jobs on moist air in SI units. `job` and `log` are those of the last call."""

    def __init__(self, formulation="iapws1992", phase="auto", enhancement=None, **conventions):
        self._record, self._phase = find_formulation(formulation), phase
        self._conventions = Conventions(ENHANCEMENTS.get(enhancement), **conventions)
        self._enhanced = enhancement is not None

    def _curve(self, phase):
        main = ice_partner(self._record) if phase == "ice" else self._record
        ice = ice_partner(main) if phase in ("auto", "mixed") else None
        return saturation(main, ice, phase, ITS_90)

    def _curves(self, name):
        return Curves(*[self._curve(RESULTS[name].phase(self._phase))] * 2)

    def __call__(self, wanted, policy="warn", **inputs):
        given = [name for name in inputs if name in MEASURES]
        if wanted == "dry_bulb":
            names = given + ["pressure"] * needs_pressure(*given, self._enhanced)
            pairs = tuple((name, self._curves(name)) for name in given)
            kind, settings = DryBulb, (pairs, self._curve(self._phase))
        elif wanted == "enhancement_factor":
            names, kind, settings = list(inputs), EnhancementFactor, (self._curve(self._phase),)
        else:
            names = [*needed_inputs(given[0], wanted, self._enhanced), given[0]]
            if "at_pressure" in inputs:
                names = list(dict.fromkeys([*names, "pressure", "at_pressure"]))
            kind = Conversion
            settings = (given[0], self._curves(given[0]), wanted, self._curves(wanted).own)
        self.job = kind(dict.fromkeys(names, IDENTITY), IDENTITY, self._conventions, *settings)
        self.log, arrays = FaultLog(policy), [np.asarray(inputs[name], float) for name in names]
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
        return self.job.run(arrays, shape, np.float64, self.log, 1)[()]

    def faults(self):
        """The input's name, whose range it left, and whether it still has an answer."""
        return {
            (fault.name, fault.domain.subject, examples is None)
            for fault, examples in self.log.faults.items()
        }


@pytest.fixture(scope="session")
def moist_air():
    pp.formulations()
    return MoistAir
