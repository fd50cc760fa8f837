"""A pickle names the module in which its class stood when it was written."""

import pickle

import pytest

from psat_plugin import papers

RELEASED = {
    "_interlaboratory": "Consensus Screening",
    "clapeyron": "ErrorBudget",
    "gold": "Check Scatter SecondLaw ThirdLaw Verdict",
    "ph": "Assignment Recipe Smoothing",
    "triple_point": "Reduction",
}


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_record_is_found_where_it_stood(module):
    public = papers.gold if module.startswith("_") else getattr(papers, module)
    for name in RELEASED[module].split():
        reference = f"cpsat_plugin.papers.{module}\n{name}\n.".encode()
        assert pickle.loads(reference) is getattr(public, name)
