"""Values of several variables in one column are never mixed."""

from pathlib import Path

import pandas as pd
import pytest

NAMED = ["--temperature", "_value", "--units", "_value=degC"]


def write(fields):
    pd.DataFrame({"_time": range(len(fields)), "_value": 20.0, "_field": fields}).to_csv("in.csv")


@pytest.mark.parametrize("options", [[], NAMED])
@pytest.mark.parametrize(
    "fields",
    [["temperature", "humidity"] * 2, ["battery"] * 1500 + ["temp"]],
    ids=["mixed", "sorted"],
)
def test_it_must_be_pivoted(psat, fields, options):
    write(fields)
    said = psat("compute", "in.csv", *options, status=1).stderr
    assert "'_value' holds several variables, which '_field' names" in said
    assert "pivoted" in psat("inspect", "in.csv", *options).stdout


@pytest.mark.parametrize("fields", [["temperature"], ["temp_in", "temp_out"], ["Oslo", "Bonn"]])
def test_one_kind_of_variable_is_computed(psat, fields):
    write(fields)
    assert psat("compute", "in.csv", *NAMED).stdout.count("2339.2") == len(fields)


def test_a_table_with_its_own_inputs_is_left_alone(psat):
    Path("in.csv").write_text("T (degC),variable,value\n20,humidity,1\n20,wind,2\n")
    assert psat("compute", "in.csv").stdout.count("2339.2") == 2
