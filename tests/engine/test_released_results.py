import csv
from pathlib import Path

import pytest

import psat_plugin as pp

with (Path(__file__).parents[1] / "tables" / "released_results.csv").open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file))


def pairs(text):
    return dict(part.split("=") for part in text.split(";"))


@pytest.mark.filterwarnings("ignore::psat_plugin.RangeWarning")
@pytest.mark.filterwarnings("ignore:phase=.* has no effect")
@pytest.mark.parametrize("function", sorted({row["function"] for row in ROWS}))
def test_every_result_of_the_first_release_still_holds(function):
    options = {"enhancement": None} if function == "enhancement_factor" else {}
    for row in (row for row in ROWS if row["function"] == function):
        inputs = {name: text.split() for name, text in pairs(row["inputs"]).items()}
        found = getattr(pp, function)(
            **{name: float(value) for name, (value, _) in inputs.items()},
            units={name: unit for name, (_, unit) in inputs.items()},
            **options | pairs(row["options"]),
        )
        assert found == pytest.approx(float(row["result"]), rel=1e-9, abs=0, nan_ok=True), row
