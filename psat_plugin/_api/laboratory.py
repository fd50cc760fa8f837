"""A stored `Fit` may name its classes by this address, which leads to where they are.

Only pickle imports this module.
"""

import sys

from .._laboratory import fit, fit_forms

sys.modules.update({f"{__name__}.fit": fit, f"{__name__}.fit_forms": fit_forms})
