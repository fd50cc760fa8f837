import dataclasses
import json

import pandas as pd
import pytest

import psat_plugin as pp
from psat_plugin.papers import _reproduce, clapeyron, ph
from psat_plugin.papers._printed import printed


def test_all_five_papers_are_reproduced(psat):
    report = json.loads(psat("reproduce", "--json").stdout)
    assert list(report["papers"]) == ["wexler1971", "wexler1976", "triple_point", "gold", "ph"]
    for paper in report["papers"].values():
        assert paper["figures"]
        assert all(abs(f["printed"] - f["recomputed"]) <= f["tolerance"] for f in paper["figures"])
    text = psat("reproduce", "gold", "triple-point").stdout
    assert all(
        words in text for words in ("tables 3 and 4", "diaphragm means", "Cannot be reproduced")
    )


@pytest.mark.parametrize(
    ("paper", "column", "change"),
    [("triple_point", "mean_deflection_div", 1), ("triple_point", "emf_left_cell_uV", 1),
     ("gold", "p_atm", 1e-6), ("ph", "emf_V", 0.002)],
)  # fmt: skip
def test_an_altered_reading_fails(psat, monkeypatch, paper, column, change):
    read = pd.read_csv

    def altered(stream):
        table = read(stream)
        if column in table:
            table.loc[0, column] += change
        return table

    monkeypatch.setattr(pd, "read_csv", altered)
    assert "MISSED" in psat("reproduce", paper, status=1).stdout


@pytest.mark.parametrize("paper", ["wexler1971", "wexler1976"])
def test_an_altered_gas_constant_fails(psat, monkeypatch, paper):
    monkeypatch.setitem(
        clapeyron._PAPERS, paper, dataclasses.replace(clapeyron._PAPERS[paper], gas_constant=0.4616)
    )
    assert "MISSED" in psat("reproduce", paper, status=1).stdout


@pytest.mark.parametrize(
    ("paper", "name", "factor"),
    [
        ("wexler1971", "wexler1971", 1.1),
        ("wexler1971", "wexler1971", 1 + 2e-6),
        ("wexler1971", "wexler1971_eq17", 1 + 2e-6),
        ("wexler1976", "wexler1976", 1 + 2e-6),
        ("wexler1976", "wexler1976_eq11", 1 + 2e-6),
        ("gold", "srm745", 1.01),
    ],
)
def test_a_wrong_formulation_fails(psat, monkeypatch, paper, name, factor):
    right = pp.formulations()[name]
    wrong = dataclasses.replace(right, pressure=lambda t: factor * right.pressure(t))

    def with_the_wrong_one(temperature, formulation, **options):
        return pp.psat(temperature, wrong if formulation == name else formulation, **options)

    monkeypatch.setattr(
        _reproduce.gold if paper == "gold" else _reproduce.water, "psat", with_the_wrong_one
    )
    assert "MISSED" in psat("reproduce", paper, status=1).stdout


def test_it_says_what_was_dropped_and_repaired(psat):
    text = psat("reproduce", "ph", "gold").stdout
    assert "five legible emfs" in text
    assert "four runs" in text
    assert "heat of a repaired run, worst of 4" in text


@pytest.mark.parametrize(
    ("celsius", "emfs", "chloride"),
    [(5, [0.78012], 5), (10, [0.78512, 0.78550], 5), (25, [0.78006], 10), (45, [0.80541], 10)],
)
def test_what_it_says_of_the_dropped_emfs_is_true(celsius, emfs, chloride):
    cells, row = (
        ph.printed_cells(celsius),
        printed("bower1961_table2_ph").set_index("t_degC").loc[celsius],
    )
    molalities = [*cells.chloride.values, *[chloride / 1000] * len(emfs)]
    units = {"emf": "V", "chloride": "mol/kg"}
    result = ph.from_emf([*cells.emf.values, *emfs], molalities, cells.temperature, units=units)
    assert float(result.sd) > row.sd_of_intercept + 0.0003
    miss = abs(float(result.ph) - row.pH_experimental)
    assert round(miss, 3) == 0.010 if celsius == 10 else miss < 0.002
