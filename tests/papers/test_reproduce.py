import dataclasses
import json
import re
import warnings

import pandas as pd
import pytest

import psat_plugin as pp
from psat_plugin.papers import _reproduce, clapeyron, ph
from psat_plugin.papers._clapeyron import derivations, explicit, gas_thermometry
from psat_plugin.papers._gold import certificate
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


def reading(column, change, where="index == 0"):
    """Add to a column of the printed tables, in the rows that a query picks."""

    def spoil(monkeypatch):
        def altered(stream, read=pd.read_csv):
            table = read(stream)
            if column in table:
                table[column] += change * table.eval(where)
            return table

        monkeypatch.setattr(pd, "read_csv", altered)

    return spoil


def formulations(factor):
    """Every curve that a row looks up is too high by a factor."""

    def spoil(monkeypatch):
        for module in (_reproduce.water, _reproduce.gold):
            for name in ("psat", "slope"):
                right = getattr(pp, name)
                monkeypatch.setattr(module, name, lambda *a, f=right, **k: factor * f(*a, **k))

    return spoil


def derivation(paper, **changes):
    wrong = dataclasses.replace(derivations.PAPERS[paper], **changes)
    return lambda monkeypatch: monkeypatch.setitem(derivations.PAPERS, paper, wrong)


def constant(module, name, value):
    return lambda monkeypatch: monkeypatch.setattr(module, name, value)


def default(function, name, value):
    return lambda monkeypatch: monkeypatch.setitem(function.__kwdefaults__, name, value)


EQ12 = gas_thermometry._EQ12
#: For each paper: a way to spoil an input, and words of the rows that must then miss.
SPOILED = {
    "wexler1971": [
        (formulations(1 + 2e-6), "from eq 23|from eq 17|eq 16 less|eq 17 less|eq 18. less"),
        (derivation("wexler1971", gas_constant=0.46152), "integration|integral|fitted anew"),
        (reading("p_Pa", 0.3, "index == 2"), "table 3|table 4"),
        (default(clapeyron.error_budget, "u_latent_heat", "0.24 J/g"), "latent heat|their sum"),
        (default(clapeyron.error_budget, "u_gas_constant", "2.4e-5 J/g/K"), "gas constant"),
        (default(clapeyron.error_budget, "u_compressibility", 2.1e-4), "compressibility"),
    ],
    "wexler1976": [
        (formulations(1 + 3e-6), "table [2367]|table 4, eq 1.,|steam point, "),
        (derivation("wexler1976", gas_constant=0.461521), "new integration"),
        (derivation("wexler1976", gas_constant=0.46151), "by integration"),
        (constant(explicit, "_FITTED_1976", explicit._FITTED_1976 - 2), "new integration"),
        (constant(gas_thermometry, "_EQ12", (*EQ12[:2], EQ12[2] + 0.001, *EQ12[3:])), "eq 12"),
        (reading("p_obs_Pa", 0.2), "table 5"),
    ],
    "triple_point": [
        (reading("mean_deflection_div", 1), "^pressure|table [89]|standard deviation"),
        (reading("value_Pa", 0.001), "uncertainty"),
        (reading("prt_ohm", 3e-5), "appendix I,"),
        (reading("emf_left_cell_uV", 2), "appendix III?,|table 2"),
        (reading("T1_K", 0.01), "appendix IV"),
        (reading("calibration_pF", 5e-5), "table [45]"),
        (reading("c_var_pF", 2e-5), "table 6"),
        (reading("leak_upper_umHg_per_min", 1), "table 3"),
        (reading("t_ave_degC", 0.05), "table 7"),
    ],
    "gold": [
        (formulations(1.1), "certified|as a temperature"),
        (reading("p_atm", 1e-6, "index % 4 == 0"), "heat of an? "),
        (
            reading("dH298_cal_per_mol", 500, "lab == 8 and run > 2"),
            "third-law (consensus|variance)",
        ),
        (reading("dH298_cal_per_mol", -500, "lab == 8"), "third-law standard error"),
        (reading("B_cal_per_mol", 4000, "lab == 1"), "second-law (cons|standard|var)|fail Student"),
        (reading("s_fit_cal_per_mol_K", 0.03), "pooled and squared"),
        (reading("f2_K", 20000, "lab == 9"), "rejected laboratories"),
        (reading("B_cal_per_mol", 5000), "accepted laboratories that fail the F"),
        (reading("s_fit_cal_per_mol", 500, "lab < 7"), "runs differ"),
        (reading("dH298_cal_per_mol", 20000, "lab == 7 and run == 1"), "laboratories differ"),
        (constant(certificate, "_FIT_VARIANCE", 0.022), "second-law limit|intercept's limit"),
        (constant(certificate, "_THIRD_LAW_CURVE_VARIANCE", 0.08e6), "third-law limit"),
        (constant(certificate, "_THIRD_LAW_CONSENSUS_VARIANCE", 0.06e6), "band|as a temperature"),
    ],
    "ph": [
        (reading("emf_V", 0.002), "table 2 from|table 3 from the emfs"),
        (reading("emf_V", 0.0004, "t_degC in (25, 38)"), "section 5|junction"),
        (default(ph.from_emf, "ionic_strength", "0.099 mol/kg"), "eq 4"),
        (constant(ph, "standard", lambda *a, f=ph.standard, **k: f(*a, **k) + 0.001), "eq 6|^pH"),
    ],
}


@pytest.mark.parametrize(
    ("paper", "spoil", "words"),
    [
        pytest.param(paper, *case, id=f"{paper}: {case[1]}")
        for paper, cases in SPOILED.items()
        for case in cases
    ],
)
def test_a_spoiled_input_fails_its_rows(monkeypatch, paper, spoil, words):
    spoil(monkeypatch)
    with warnings.catch_warnings(action="ignore", category=pp.InputWarning):
        rows = [row for row in _reproduce.PAPERS[paper].figures() if re.search(words, row.what)]
    assert rows
    assert [row for row in rows if row.passed] == []


@pytest.mark.parametrize("paper", _reproduce.PAPERS)
def test_every_row_has_such_a_test(paper):
    words = "|".join(words for _, words in SPOILED[paper])
    rows = _reproduce.PAPERS[paper].figures()
    assert [row.what for row in rows if not re.search(words, row.what)] == []


def test_a_miss_fails_the_command(psat, monkeypatch):
    reading("emf_V", 0.002)(monkeypatch)
    assert "MISSED" in psat("reproduce", "ph", status=1).stdout
    assert not json.loads(psat("reproduce", "ph", "--json", status=1).stdout)["passed"]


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
