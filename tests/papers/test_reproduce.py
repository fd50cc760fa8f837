import dataclasses
import json

import pandas as pd
import pytest

from psat_plugin.papers import clapeyron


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
