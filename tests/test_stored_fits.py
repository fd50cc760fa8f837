"""Fits and formulations that users pickled with commit 8aabddf load whole, and still serve."""

import pickle
from pathlib import Path

import pytest

import psat_plugin as pp

FILE = Path(__file__).parent / "released" / "fits.pickle"


@pytest.mark.parametrize(("form", "ppm"), [("wexler", 5), ("magnus", 100), ("antoine", 100)])
def test_a_fit_gives_the_table_that_it_was_fitted_to(form, ppm):
    fit = pickle.loads(FILE.read_bytes())[form]
    assert isinstance(fit, pp.Fit)
    assert fit.residuals.deviation.size == 7
    options = {"units": "degC", "scale": "IPTS-68"}
    # Table 7 of Wexler (1976).
    assert pp.psat(25, fit.formulation, **options) == pytest.approx(3168.74, rel=1e-6 * ppm)
    assert 0 < pp.uncertainty(25, fit.formulation, **options) < 1


def test_a_formulation_gives_what_the_built_in_one_does():
    for name, record in pickle.loads(FILE.read_bytes())["formulations"].items():
        kelvin = sum(record.valid) / 2
        assert pp.psat(kelvin, record, units="K") == pp.psat(kelvin, name, units="K")


def test_they_load_before_the_package_is_imported(python):
    code = f"import pickle; print(pickle.load(open({str(FILE)!r}, 'rb'))['magnus'].equation)"
    assert python(code)
