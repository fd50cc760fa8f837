"""The uncertainty budget of a result, as in the GUM and its Supplement 1."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import xarray as xr

from .._calls.job import Job
from .._calls.options import declared_units, is_temperature, operand_of, scale_of, units_of
from .._containers.labels import check_metadata
from .._containers.operand import Kind
from .._core.errors import ArgumentError, RangeError, listed
from .._quantities.catalogue import QUANTITIES
from .._quantities.record import Subject
from .._units.reading import reads_as
from . import first_order, sources
from .budget_inputs import (
    as_data_arrays,
    check_keywords,
    entries_of,
    function_named,
    with_unit_as_given,
)
from .budget_result import Result
from .measured import check_choice, is_number
from .model import given_as, model_of, model_of_air
from .model_errors import ENHANCEMENT, FORMULATION, PSYCHROMETER, ModelError, errors_of, with_errors
from .monte_carlo import Trials, checked_trials, simulate
from .sensitivities import Recalculation
from .spreads import checked_spread


def budget(
    quantity: Any,
    *,
    u: Mapping[str, Any],
    correlation: Mapping[tuple[str, str], float] | None = None,
    coverage: float | None = None,
    method: Literal["first_order", "monte_carlo"] = "first_order",
    trials: int | None = None,
    seed: int | None = None,
    **inputs: Any,
) -> xr.Dataset:
    """A result with its uncertainty, and what each source contributes to that.

    This is the law of propagation of the Guide to the Expression of Uncertainty in Measurement
    (GUM), with the sensitivities cᵢ = ∂y/∂xᵢ and the correlation coefficients rᵢⱼ:

        u(y)² = Σᵢ Σⱼ cᵢ u(xᵢ) rᵢⱼ cⱼ u(xⱼ)

    The result's ``.psat.report()`` is the table for a certificate, and ``.psat.plot()`` draws it.

    Parameters
    ----------
    quantity
        The function or its name, such as ``"psat"``, ``"tsat"`` or ``"relative_humidity"``.
    u
        Standard uncertainties by the inputs' names, such as ``{"temperature": "0.05 K"}``. They
        may be arrays. A bare number is in the unit that ``units=`` declares for its input. For a
        pressure, ``"0.1 %"`` is a share of the reading; for a relative humidity, ``"1 %"`` is one
        percentage point. In place of each may stand a `Component`, or a mapping of named ones.

        ``"formulation"``, ``"enhancement"`` and ``"psychrometer"`` take shares, such as
        ``"50 ppm"``. The first replaces the curve's own uncertainty. Where the curve or the factor
        is read more than once, each reading is a source, such as ``"enhancement at dewpoint"``,
        and may have a figure of its own under that name.
    correlation
        Coefficients from −1 to 1 by pairs of sources: ``{("temperature", "dewpoint"): 0.8}``.
        A named component is the source ``"dewpoint: drift"``. Any other pair is independent.
    coverage
        The probability for an expanded uncertainty or an interval, such as 0.95.
    method : {"first_order", "monte_carlo"}
        The second draws each source from its distribution, as in the GUM's Supplement 1. It holds
        also where the result is far from linear. Its default `coverage` is 0.95.
    trials
        For Monte Carlo, how many. The default is a million.
    seed
        For Monte Carlo: the same seed gives the same numbers. Without one, one is drawn, and kept
        in the attribute ``seed``.
    **inputs
        The function's own inputs and options, by keyword.

    Returns
    -------
    xarray.Dataset
        ``value`` and its standard ``uncertainty``, in the result's unit. Over ``source``: its
        ``standard_uncertainty`` in ``source_units``, the ``sensitivity`` of the result to one such
        unit, and the ``contribution``, which is the size of their product. The formulation is a
        source by itself where its curve is read once and has an uncertainty. The attribute
        ``not_included`` names all that was left out. dask stays lazy.

        `coverage` adds ``degrees_of_freedom``, ``coverage_factor`` and ``expanded_uncertainty``.
        Monte Carlo adds instead the trials' ``mean``, the ends ``lower`` and ``upper`` of the
        probabilistically symmetric interval, and the number of ``failed_trials``. With either, or
        with components, each source also has its ``estimate``, ``distribution`` and ``source_dof``.

    Examples
    --------
    >>> u = {"temperature": "0.05 K", "dewpoint": "0.05 K"}
    >>> result = budget("relative_humidity", u=u, temperature="20 degC", dewpoint="10 degC")
    >>> print(f"{result.value:.2f} ± {result.uncertainty:.2f} {result.value.units}")
    52.50 ± 0.24 %
    """
    quantity = getattr(quantity, "__name__", quantity)
    function = function_named(quantity)
    inputs = {k: x for k, x in inputs.items() if x is not None or k not in QUANTITIES}
    check_keywords(function, inputs)
    coverage = _checked_coverage(coverage)
    simulation = _checked_method(method, trials, seed, coverage)
    call = _Call(u, inputs)
    value = function(**call.keywords)
    job = model_of(quantity, call.arrays, call.options)
    sources.check_subjects(call.entries, call.errors(quantity, job))
    return call.budget(quantity, value, job, correlation, coverage, simulation)


def budgets_of_air(
    state: xr.Dataset, u: Mapping[str, Any], inputs: Mapping[str, Any]
) -> dict[str, xr.Dataset]:
    """The budget of each variable of `state`, which `air` has given for `inputs`."""
    call = _Call(u, {key: x for key, x in inputs.items() if x is not None})
    if "enthalpy" in state:  # A system of units may have chosen it.
        call.options["datum"] = state["enthalpy"].attrs["datum"]
    jobs = {
        str(name): model_of_air(str(name), call.arrays, {**call.options, "to": x.attrs["units"]})
        for name, x in state.items()
    }
    errors = [error for name, job in jobs.items() for error in call.errors(name, job)]
    sources.check_subjects(call.entries, errors)
    return {name: call.budget(name, state[name], job) for name, job in jobs.items()}


def budgets_of_results(
    calls: Sequence[tuple[str, xr.DataArray, Mapping[str, Any]]],
    u: Mapping[str, Any],
    coverage: float | None,
) -> list[xr.Dataset]:
    """A budget for each of `calls`, which is a quantity, its result and its keywords.

    Each takes from `u` what is about its own inputs or the model. None of `u` may go unused.
    """
    coverage = _checked_coverage(coverage)
    inputs = [key for key in QUANTITIES if any(key in keywords for *_, keywords in calls)]
    entries = entries_of(u, inputs)
    subjects = {key: entry.subject for key, entry in zip(u, entries, strict=True)}
    prepared = []
    for quantity, value, keywords in calls:
        function_named(quantity)  # It refuses a quantity that has no budget.
        own = {k: x for k, x in u.items() if subjects[k] in keywords or subjects[k] not in inputs}
        call = _Call(own, keywords)
        prepared.append((call, quantity, value, model_of(quantity, call.arrays, call.options)))
    errors = [error for call, name, _, job in prepared for error in call.errors(name, job)]
    sources.check_subjects(entries, errors)
    return [call.budget(name, value, job, None, coverage) for call, name, value, job in prepared]


def _checked_coverage(coverage: Any) -> float | None:
    if coverage is not None and not (is_number(coverage) and 0 < coverage < 1):
        raise RangeError(
            f"coverage is a probability between 0 and 1, not {coverage!r}. For 95 %, give 0.95. "
            "A coverage factor of 2 is 0.9545."
        )
    return None if coverage is None else float(coverage)


def _checked_method(method: Any, trials: Any, seed: Any, coverage: float | None) -> Trials | None:
    check_choice("method", method, ("first_order", "monte_carlo"))
    if method == "monte_carlo":
        return checked_trials(trials, seed, coverage)
    if trials is not None or seed is not None:
        raise ArgumentError('trials and seed need method="monte_carlo". Add it, or leave them out.')
    return None


class _Call:
    """The inputs and their uncertainties, as DataArrays that pair up as the user meant."""

    def __init__(self, u: Mapping[str, Any], inputs: Mapping[str, Any]) -> None:
        operands = {k: operand_of(k, x) for k, x in inputs.items() if k in QUANTITIES}
        options = {k: x for k, x in inputs.items() if k not in QUANTITIES}
        self.entries = entries = entries_of(u, list(operands))
        stated = options.pop("units", None)
        units = units_of(list(operands.values()), stated)
        scale = options.get("scale")
        for name, operand in operands.items():
            if operand.kind is Kind.SERIES:  # The function will see neither its name nor its attrs.
                own = scale_of(operand, scale).name if is_temperature(name) else None
                check_metadata(operand, units[name], own, scale is None)
        every = as_data_arrays([*operands.values()], [entry.spread for entry in entries])
        self._u, self._operands, self._units, self.options = u, operands, units, options
        self.arrays, declared = {}, declared_units(stated, list(operands.values()))
        #: For the quantity's function, so that its advice suits what the user passed.
        self.keywords = {**options, "units": stated}
        for (name, operand), array in zip(operands.items(), every, strict=False):
            unit = units[name]  # One that only a registry knows stays pint's.
            spelling = unit.cf if reads_as(unit.cf, unit) else operand.unit
            self.arrays[name] = array.assign_attrs(units=spelling)
            self.keywords[name] = with_unit_as_given(array, operand, name in declared)
        self._given = [
            (entry, array.copy(data=checked_spread(entry.spread)))
            for entry, array in zip(entries, every[len(operands) :], strict=True)
        ]

    def errors(self, quantity: str, job: Job) -> Sequence[ModelError]:
        return () if given_as(quantity, self.arrays, self.options) else errors_of(job)

    def budget(
        self,
        quantity: str,
        value: xr.DataArray,
        job: Job,
        correlation: Mapping[tuple[str, str], float] | None = None,
        coverage: float | None = None,
        trials: Trials | None = None,
    ) -> xr.Dataset:
        again, errors = Recalculation(job, self.arrays, value), self.errors(quantity, job)
        found, remarks = self._sources(again, errors)
        if not found:
            raise ArgumentError(
                f"Nothing has an uncertainty in the {quantity}. Give one for "
                f"{listed(self.arrays, 'or')}, as a number with its unit."
            )
        matrix = first_order.correlation_matrix(correlation, [source.name for source in found])
        total = first_order.combined(found, matrix).where(value.notnull().variable)
        result, subjects = Result(value, found, total), {source.subject for source in found}
        omitted = [
            *(f"the {x}, which was given no uncertainty" for x in self.arrays if x not in subjects),
            *remarks,
            *_left_out_of_model(quantity, value, errors, subjects),
        ]
        attrs: dict[str, Any] = {"quantity": quantity, "not_included": "; ".join(omitted)}
        if pairs := [f"r({a}, {b}) = {r}" for (a, b), r in (correlation or {}).items() if r]:
            attrs["correlation"] = "; ".join(pairs)
        if coverage or trials:
            first_order.refuse_correlated_dof(found, matrix)
        if coverage or trials or not all(entry.is_plain for entry in self.entries):
            result.describe_sources()
        if trials:
            job = with_errors(job, [error for error in errors if error.name in subjects])
            result.take_trials(simulate(again, job, found, matrix, trials))
            attrs |= {"coverage": trials.coverage, "trials": trials.number, "seed": trials.seed}
        elif coverage:
            dof = first_order.degrees_of_freedom(found, total)
            result.expand(dof, first_order.coverage_factor(dof, coverage))
            attrs["coverage"] = coverage
        return result.dataset().assign_attrs(attrs)

    def _sources(
        self, again: Recalculation, errors: Sequence[ModelError]
    ) -> tuple[list[sources.Source], list[str]]:
        given = [(entry, again.aligned_spread(x, entry.spread.label)) for entry, x in self._given]
        found = []
        for name in dict.fromkeys(e.subject for e, _ in given if e.subject in self.arrays):
            own = [each for each in given if each[0].subject == name]
            is_bare = self._operands[name].unit is None
            found += sources.of_input(again, own, self._units[name], is_bare, self._u)
        of_model, remarks = sources.of_model(again, given, errors)
        return found + of_model, remarks


def _left_out_of_model(
    quantity: str, value: xr.DataArray, errors: Sequence[ModelError], included: set[str]
) -> list[str]:
    """In words. `sources.of_model` tells of a curve that is read once."""
    wholly = {
        ENHANCEMENT: "the enhancement factor, for which we know no stated uncertainty",
        PSYCHROMETER: "the psychrometer's coefficient",
    }
    wholly = {part: words for part, words in wholly.items() if part in value.attrs}
    if (count := sum(error.part == FORMULATION for error in errors)) > 1:
        wholly = {
            FORMULATION: "the formulation and any conversion of scale, since the curve is read at "
            f"{'two' if count == 2 else 'several'} temperatures, whose errors partly cancel by an "
            "amount that no source states",
            **wholly,
        }
    omitted = []
    for part, words in wholly.items():
        names = [error.name for error in errors if error.part == part]
        lacking = [f"the {x}, which was given no uncertainty" for x in names if x not in included]
        omitted += [words] if len(lacking) == len(names) else lacking
    if QUANTITIES[quantity].of is not Subject.ANYTHING:
        omitted.append("the model of moist air and its constants")
    return omitted
