"""The certified vapour pressure of gold, NBS Standard Reference Material 745.

Units are the certificate's: calories, atmospheres, and kelvin on IPTS-68.
"""

import numpy as np

from .._core.arrays import Array
from .._core.constants import ATMOSPHERE
from .._core.formulation import Formulation
from .hooks import hookimpl

#: In cal/(mol K). The paper does not print it; this value of the time reproduces its table.
GAS_CONSTANT = 1.98717
#: The heat of sublimation at 298.15 K and its standard error, in cal/mol.
CERTIFIED_HEAT, CERTIFIED_ERROR = 87720.0, 210.0

#: T, then −(G°T − H°298)/T of the condensed phase and of the gas, in cal/(mol K).
_NODES, _CONDENSED, _GAS = np.transpose(
    [
        (1200, 15.352, 46.304),
        (1300, 15.751, 46.607),
        (1338, 15.896, 46.718),
        (1400, 16.236, 46.894),
        (1500, 16.749, 47.165),
        (1600, 17.233, 47.426),
        (1700, 17.674, 47.673),
        (1800, 18.117, 47.910),
        (1900, 18.515, 48.138),
        (2000, 18.913, 48.356),
        (2100, 19.275, 48.567),
        (2200, 19.636, 48.768),
    ]
)
TABULATED = (float(_NODES[0]), float(_NODES[-1]))


def free_energy_change(kelvin: Array) -> Array:
    """The gas's free energy function less the condensed phase's; NaN outside the table.

    Interpolation is linear: a spline would round off the kink at the melting point, 1338 K.
    """
    return np.interp(kelvin, _NODES, _GAS - _CONDENSED, left=np.nan, right=np.nan)


def _pressure(kelvin: Array) -> Array:
    exponent = (free_energy_change(kelvin) - CERTIFIED_HEAT / kelvin) / GAS_CONSTANT
    return ATMOSPHERE * np.exp(exponent)


def _uncertainty(kelvin: Array) -> Array:
    return _pressure(kelvin) * CERTIFIED_ERROR / (GAS_CONSTANT * kelvin)


@hookimpl
def psat_formulations() -> list[Formulation]:
    return [
        Formulation(
            "srm745",
            _pressure,
            scale="IPTS-68",
            valid=(1300, 2100),
            citation="Paule and Mandel (1970), NBS Special Publication 260-19",
            phase="condensed",
            substance="gold",
            limits=TABULATED,
            aliases=("gold",),
            uncertainty=_uncertainty,
        )
    ]
