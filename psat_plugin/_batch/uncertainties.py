"""``psat compute --uncertainty``: the columns that go beside each result of a table."""

import re
from collections.abc import Mapping, Sequence
from statistics import NormalDist

import xarray as xr

from .._core.errors import InputWarning, VariableError, warn
from .._files.reporting import note
from .._laboratory.budget import budgets_of_results
from .request import Calculation, Request, inputs_of

#: What a column is called that holds more than a standard uncertainty.
_EXPANDED = re.compile(r"(?i:expand|erweitert|[ée]largi|\bk ?= ?(?!1\b)\d)|U_?9[059]")


class Uncertainties:
    def __init__(
        self, given: Mapping[str, str], calculations: Sequence[Calculation], request: Request
    ) -> None:
        """`given` has, by what is uncertain, a value or the key of a column."""
        self._given, self._calculations, self._coverage = given, calculations, request.coverage
        self._spreads = request.uncertainties
        #: For each result, what its uncertainty leaves out, once each and in order.
        self._omitted: dict[str, dict[str, None]] = {}
        for name, key in given.items():
            if key in inputs_of(calculations):
                raise VariableError(f"{key!r} is an input, so it cannot be an uncertainty too.")
            if self._spreads[name].k is None and _EXPANDED.search(key):
                warn(
                    InputWarning(
                        f"{key!r} was taken as a standard uncertainty, but is named like an "
                        "expanded one. Write its coverage factor behind it, as in --uncertainty "
                        f'"{name}={key} k=2".'
                    )
                )

    def added_to(self, results: Sequence[xr.DataArray], data: xr.Dataset) -> list[xr.DataArray]:
        """Each of the calculations' `results` for the rows `data`, and its uncertainty after it."""
        if not self._given:
            return list(results)
        u = {name: self._spreads[name].of(data.get(x, x)) for name, x in self._given.items()}
        calls = [
            (each.search.quantity.name, result, {**each.search.values(data), **each.settings})
            for each, result in zip(self._calculations, results, strict=True)
        ]
        every = []
        for result, budget in zip(
            results, budgets_of_results(calls, u, self._coverage), strict=True
        ):
            names = [name for name in ("uncertainty", "expanded_uncertainty") if name in budget]
            every += [result, *(budget[name].rename(f"{result.name}_{name}") for name in names)]
            omitted = filter(None, budget.attrs["not_included"].split("; "))
            self._omitted.setdefault(str(result.name), {}).update(dict.fromkeys(omitted))
        return every

    def say_what_they_mean(self) -> None:
        if self._coverage:
            k = NormalDist().inv_cdf((1 + self._coverage) / 2)
            note(f"An expanded uncertainty is for {100 * self._coverage:g} %, with k = {k:.3g}.")
        for name, omitted in self._omitted.items():
            lacking = f" It leaves out {'; '.join(omitted)}." if omitted else ""
            note(f"{name}_uncertainty is a standard uncertainty (k = 1).{lacking}")
