"""A pickle names the module in which its class stood when it was written."""

import pickle

import pytest

from psat_plugin import ArgumentError, papers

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


def test_a_record_without_its_points_loads_and_says_why_it_cannot_draw():
    for record in (papers.ph.Assignment(7, 7.1, 0), papers.ph.Smoothing(1, 2, 3, 0, 7)):
        for name in ("cells", "points"):
            vars(record).pop(name, None)
        loaded = pickle.loads(pickle.dumps(record))
        assert "sd: 0" in repr(loaded)
        with pytest.raises(ArgumentError, match="Make it anew"):
            loaded.plot()
