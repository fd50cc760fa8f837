"""An example plug-in: Antoine's equation, ln p = A − B/(T − C), fitted to IAPWS-95."""

import numpy as np

import psat_plugin as pp

# The curve passes through IAPWS-95 at 0.01, 50 and 100 °C.
A, B, C = 23.4756554, 3987.94603, 39.392951


def antoine(kelvin: np.ndarray) -> np.ndarray:
    return np.exp(A - B / (kelvin - C))


@pp.hookimpl
def psat_formulations() -> list[pp.Formulation]:
    return [
        pp.Formulation(
            name="antoine",
            pressure=antoine,
            scale="ITS-90",
            valid=(273.15, 373.15),
            citation="An example fit to three points of IAPWS-95",
            limits=(230, 420),
            ice="iapws2011",
        )
    ]
