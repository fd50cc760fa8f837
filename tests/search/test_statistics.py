"""Only what is known to be a plain value, a mean or an extreme is taken."""

import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp

#: The codes are from CF's appendix E, GRIB 2's tables 4.10 and 4.3, and GRIB 1's table 5.
PLAIN = {
    "cell_methods": [
        "time: point",
        "area: time: mean",
        "area: mean where land time: mean (interval: 1 hr comment: variance kept)",
        "time: mean within years time: mean over years",
        "time: median",
        "Time: Average",
        "",
    ],
    "GRIB_stepType": ["instant", "avg", "avgua", "13"],
    "GRIB_typeOfStatisticalProcessing": [0, 255, "avg", "undef"],
    "GRIB_typeOfGeneratingProcess": [0, 2, 4, 8, 255],
    "GRIB_timeRangeIndicator": [0, 1, 3, 10, 13, 113, 123],
}
OTHER = {
    "cell_methods": [
        "time: anomaly_wrt clim",
        "time: mean realization: zorblax",
        "time: root_mean_square",
        "time: mean_absolute_value",
        "standard_deviation",
    ],
    "GRIB_stepType": ["sd", "accum", "diff", "rms", "stdanom", "114", "zorblax"],
    "GRIB_typeOfStatisticalProcessing": [1, 4, 6, 10, 192],
    "GRIB_typeOfGeneratingProcess": [5, 6, 7, 18, 20, 23, 193],
    "GRIB_timeRangeIndicator": [4, 5, 118, 119, 200],
}


def each(table):
    return [{key: value} for key, values in table.items() for value in values]


@pytest.mark.parametrize("attrs", each(PLAIN), ids=str)
def test_a_value_or_a_mean_is_taken(attrs, dataset):
    assert_allclose(dataset(t2m=(25, "degC"), r2=(50, "%", attrs)).psat.vpd(), 1585, atol=0.05)


@pytest.mark.parametrize("attrs", each(OTHER), ids=str)
def test_any_other_statistic_is_set_aside(attrs, dataset):
    ds = dataset(t2m=(25, "degC"), r2=(50, "%", attrs))
    with pytest.raises(pp.VariableError, match=f"'r2' is a statistic.*{next(iter(attrs))}"):
        ds.psat.vpd()
    with pytest.warns(pp.InputWarning, match="statistic"):
        ds.psat.vpd(relative_humidity="r2")


@pytest.mark.parametrize(
    "attrs",
    [{"cell_methods": "time: maximum within days time: mean over days"}, {"GRIB_stepType": "max"}],
    ids=str,
)
def test_an_extreme_ranks_after_a_plain_value(attrs, dataset):
    ds = dataset(t2m=(30, "degC", attrs), RH=(50, "%"))
    with pytest.warns(pp.InputWarning, match="maximum"):
        ds.psat.vpd()
    assert_allclose(ds.merge(dataset(Tair=(25, "degC"))).psat.vpd(), 1585, atol=0.05)
