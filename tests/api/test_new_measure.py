"""A measure of humidity is one record and its unit. All else follows, or is checked here."""

import json
import subprocess
import sys

import pytest

import psat_plugin as pp
from psat_plugin._api.humidity.keywords import ReadingKeywords
from psat_plugin._physics.humidity import MEASURES, RESULTS
from psat_plugin._search.vocabulary import ROLES

WITH_DRYNESS = """
from psat_plugin._quantities.kinds import QUANTITIES, Dimension, Quantity
from psat_plugin._physics.humidity import MEASURES, RESULTS, Measure

QUANTITIES["dryness"] = Quantity(Dimension.FRACTION, "%", "dryness")
MEASURES["dryness"] = RESULTS["dryness"] = Measure(
    lambda air, on: (1 - air.inputs["dryness"]) * air.saturated_at("temperature", on.result),
    lambda air, curve, e: 1 - e / air.saturated_at("temperature", curve),
    ("temperature",),
    is_relative=True,
)

import pandas as pd
import psat_plugin as pp
from psat_plugin._cli import main

frame = pd.DataFrame({"Temp (degC)": [20], "x (%)": [30]})
print(pp.relative_humidity(temperature="20 degC", dryness="30 %").magnitude)
print(frame.psat.relative_humidity(dryness="x (%)").item())
print(pp.air(temperature="20 degC", relative_humidity="30 %").dryness.item())
main(["air", "--temperature", "20C", "--dryness", "30%", "--json"])
"""


def test_a_record_and_its_unit_make_a_keyword_a_flag_and_a_result():
    done = subprocess.run([sys.executable, "-c", WITH_DRYNESS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    *numbers, state = done.stdout.split("\n", 3)
    numbers.append(json.loads(state)["relative_humidity"]["value"])
    assert list(map(float, numbers)) == pytest.approx([70] * 4)


@pytest.mark.parametrize("name", MEASURES)
def test_a_type_checker_and_the_search_know_each_measure(name):
    assert name in ReadingKeywords.__annotations__
    assert name in ROLES


@pytest.mark.parametrize("name", RESULTS)
def test_each_result_has_a_public_function_and_a_method(name):
    assert name in pp.__all__
    assert getattr(pp, name).__name__ == name
    assert getattr(pp.DatasetAccessor, name).__name__ == name
