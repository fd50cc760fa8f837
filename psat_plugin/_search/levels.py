"""Model levels: which variables are on them, and the formulas for their pressure.

The formulas are those of appendix D of the CF conventions, of the IFS documentation (part III)
and of the WRF users' guide. cf_xarray has the first, but it converts no unit, writes into the
Dataset, and knows neither CAM's nor GRIB's coefficients.
"""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import xarray as xr

from .._containers.axes import formula_terms
from .._core.errors import listed
from .._core.names import folded
from .._quantities.catalogue import QUANTITIES
from .._units.reading import Dimension, fits
from .candidates import Candidate, is_model_level
from .derived import Derived, is_logarithm, missing
from .meaning import Evidence, Fitness, Meaning
from .vocabulary import NAMES_ON_LEVELS, PERTURBATION

_Found = dict[Hashable, Candidate]
_NAME, _REASON = "level_pressure", "is the pressure on model levels"
#: By their symbols, each in words and as a function. CF takes an omitted term as 0.
_FORMULAS: dict[str, tuple[str, Callable[..., Any]]] = {
    "ap b ps": ("{ap} + {b} × {ps}", lambda ap, b, ps: ap + b * ps),
    "a b ps p0": ("{a} × {p0} + {b} × {ps}", lambda a, b, ps, p0: a * p0 + b * ps),
    "sigma ps ptop": (
        "{ptop} + {sigma} × ({ps} − {ptop})",
        lambda sigma, ps, ptop: ptop + sigma * (ps - ptop),
    ),
    "sigma ps": ("{sigma} × {ps}", lambda sigma, ps: sigma * ps),
    "p0 lev": ("{p0} × exp(−{lev})", lambda p0, lev: p0 * np.exp(-lev)),
}


def _as_candidate(derived: Derived, model: Candidate) -> Candidate:
    meaning = Meaning(derived.role, Evidence.CLEAR_WORDS, derived.reason)
    found = Candidate(derived.name, meaning, QUANTITIES[derived.role].dimension.si, {})
    found.derived, found.fitness, found.is_aloft = derived, Fitness.OURS, True
    found.dims, found.levels = model.dims, model.levels
    return found


def mark_levels(dataset: xr.Dataset, found: _Found) -> None:
    """Set the terms of formulas aside, add WRF's inputs, and place what has lost its level."""
    for name, variable in dataset.variables.items():
        for term, holder in formula_terms(variable).items():
            if holder != name and (each := found.get(holder)):
                # A term is no pressure on the levels. Only one is a pressure of any air.
                each.is_aloft = each.is_level = False
                each.at_surface = term == "ps"
                if term != "ps":
                    reason = f"is the term {term} of the formula for model levels"
                    each.demote(Fitness.NO_VALUE, reason)
    wrfs = _wrf_inputs(dataset, found)
    for derived in wrfs:
        for name in derived.terms:
            found[name].demote(Fitness.NO_VALUE, f"is only a part of WRF's {derived.role}")
        found[derived.name] = _as_candidate(derived, found[derived.model])
    air = [c for c in found.values() if c.fitness < Fitness.DOUBTFUL]
    loose = [c for c in air if c.is_aloft is None and c.usual_name in NAMES_ON_LEVELS]
    screens = {c.dims for c in air if _is_screen_temperature(c)}
    has_twin = any(c.role == "temperature" and c.dims in screens for c in loose)
    for each in loose if wrfs or has_twin or "QVAPOR" in found else ():
        each.is_aloft = True


def _is_screen_temperature(c: Candidate) -> bool:
    """A ``t`` beside ``t2m`` has lost its level. A ``T`` beside ``T2`` may be another sensor."""
    is_low = c.is_aloft is False and (c.metres == 2 or c.usual_name not in ("", "t2"))
    return is_low and c.role == "temperature" and c.fitness is Fitness.CLEAR


def _wrf_inputs(dataset: xr.Dataset, found: _Found) -> list[Derived]:
    """WRF stores the pressure in two parts, and the potential temperature less 300 K."""
    if not {"P", "PB"} <= found.keys() or dataset["P"].dims != dataset["PB"].dims:
        return []
    # PB is also the usual symbol for a barometer's reading.
    is_wrf = {"bottom_top", "QVAPOR", "XLAT"} & {*dataset.dims, *found}
    if not (is_wrf or "perturbation" in _words(found["P"]) or "base" in _words(found["PB"])):
        return []

    def temperature(T: Any, P: Any, PB: Any) -> Any:
        return (T + 300) * ((P + PB) / 1e5) ** (2 / 7)

    parts, theta, reason = {"P": "P", "PB": "PB"}, found.get("T"), "is WRF's full pressure"
    inputs = [Derived("P+PB", "pressure", reason, lambda P, PB: P + PB, parts, "P")]
    is_bare = theta and not _words(theta) and str(theta.unit or "K") in ("K", "kelvin")
    if is_bare or (theta and "perturbation" in _words(theta)):
        reason = "is WRF's temperature, (T + 300 K) × ((P + PB) / 1000 hPa)^(2/7)"
        parts = {"T": "T"} | parts
        inputs.insert(0, Derived("T(P+PB)", "temperature", reason, temperature, parts, "T"))
    return inputs


def _words(candidate: Candidate) -> str:
    texts = (str(candidate.attrs.get(key, "")) for key in ("description", "long_name"))
    return " ".join(texts).lower().strip()


def level_pressure(dataset: xr.Dataset, lead: Candidate, found: _Found) -> Candidate | None:
    """That on the model levels of `lead`, if it is on any. A missing term is a `VariableError`."""
    # For an input that was given as a value, a variable of the same place stands in.
    alike = (c.name for c in found.values() if (c.dims, c.place) == (lead.dims, lead.place))
    name = next((name for name in (lead.name, *alike) if name in dataset.data_vars), None)
    derived = None if name is None else _formula_for(dataset, name, found)
    return _as_candidate(derived, lead) if derived else None


def _formula_for(dataset: xr.Dataset, name: Hashable, found: _Found) -> Derived | None:
    field = dataset[name]
    coords = {k: c.variable for k, c in field.coords.items() if c.ndim <= 1}
    for level, coordinate in coords.items():
        if terms := formula_terms(coordinate):
            return _from_cf(name, found, level, terms)
    if field.attrs.get("GRIB_typeOfLevel") == "hybrid" or "GRIB_pv" in field.attrs:
        return _from_grib(field, _surface_pressure(found))
    level = next((k for k in coords if is_model_level(k, coords[k])), None)
    for a, b in (("hyam", "hybm"), ("hyai", "hybi")):
        dims = [set(dataset[term].dims) for term in (a, b) if term in found]
        # CDO puts the coefficients on a dimension of their own, which the levels' numbers index.
        if dims and (dims[0] <= set(field.dims) or (level and "nhym" in dims[0])):
            surface = _surface_pressure(found)
            if surface is None and "PS" in found:
                raise missing(name, f"a surface pressure: 'PS' {found['PS'].reason}")
            return _from_cf(name, found, level, {"a": a, "b": b, "p0": "P0", "ps": surface or "PS"})
    if level or "lnsp" in found:
        raise missing(name, "the levels' coefficients (formula_terms, hyam and hybm, or GRIB's pv)")
    is_perturbed = "P" in found and found["P"].cause == PERTURBATION
    if is_perturbed or "bottom_top" in field.dims or name == "QVAPOR":
        raise missing(name, f"WRF's {listed(part for part in ('P', 'PB') if part not in found)}")
    return None


def _from_cf(name: Hashable, found: _Found, level: Hashable, terms: dict[str, Any]) -> Derived:
    if terms.get("ps") not in found and "lnsp" in found:
        terms = terms | {"ps": "lnsp"}
    unit = found[terms["a"]].unit if terms.get("a") in found else None
    if unit not in (None, "", "1") and fits(unit, Dimension.PRESSURE):
        terms = terms | {"ap": terms["a"]}
    form = min(_FORMULAS, key=lambda form: len(set(form.split()) - terms.keys()))
    if lacking := [term for term in form.split() if term not in terms]:
        raise missing(name, "a pressure" if "orog" in terms else f"the term {listed(lacking)}")
    used = {term: terms[term] for term in form.split()}
    if absent := [f"{each!r} (the term {t})" for t, each in used.items() if each not in found]:
        raise missing(name, " and ".join(absent))
    text, formula = _FORMULAS[form]
    shown = text.format(**used | {"ps": _shown(used.get("ps"))})
    return Derived(_NAME, "pressure", f"{_REASON}, {shown}", formula, used, name, level)


def _from_grib(field: xr.DataArray, surface: Hashable | None) -> Derived:
    """``pv`` holds A and then B for the half levels, from the top. A level lies midway."""
    name, pv = field.name, np.asarray(field.attrs.get("GRIB_pv", ()), np.float64).ravel()
    level = next((k for k in ("hybrid", "level", "model_level") if k in field.coords), None)
    if not pv.size:
        how = 'which cfgrib reads with backend_kwargs={"read_keys": ["pv"]}'
        raise missing(name, f"their coefficients 'pv', {how}")
    a, b = (xr.DataArray(half, dims="half level") for half in np.array_split(pv, 2))
    if pv.size % 2 or b[0] != 0 or b[-1] != 1:
        raise missing(name, "coefficients 'pv' that run from the top down to the surface")
    if level is not None and field.coords[level].max() >= a.size:
        raise missing(name, "coefficients for each of them")
    if surface is None or level is None:
        raise missing(name, "the surface pressure, 'sp' or 'lnsp'" if level else "their numbers")
    reason, formula = f"{_REASON}, from GRIB's pv and {_shown(surface)}", _FORMULAS["ap b ps"][1]
    halves = {"ap": a, "b": b}
    return Derived(_NAME, "pressure", reason, formula, {"ps": surface}, name, level, halves)


def _shown(surface: Hashable) -> Hashable:
    return f"exp({surface})" if is_logarithm(surface) else surface


def _surface_pressure(found: _Found) -> Hashable | None:
    """By its standard name or a usual one; or else its logarithm."""
    usual = [c for c in found.values() if c.evidence <= Evidence.USUAL_NAME]
    usual.sort(key=lambda c: c.evidence)
    pressures = (c for c in usual if c.role == "pressure" and c.at_surface)
    names = [c.name for c in pressures if c.fitness <= Fitness.DOUBTFUL]
    # lsp is ECHAM's logarithm of the pressure, but ECMWF's precipitation.
    names += [name for name in found if folded(name) == "lnsp"]
    names += [name for name in found if folded(name) == "lsp" and "pressure" in _words(found[name])]
    return next(iter(names), None)
