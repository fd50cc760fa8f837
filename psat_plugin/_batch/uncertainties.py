"""``psat compute --uncertainty``: the columns that go beside each result of a table."""

from collections.abc import Hashable, Sequence
from statistics import NormalDist

import xarray as xr

from .._calls.options import is_temperature
from .._core.errors import VariableError
from .._files.reporting import note
from .._laboratory.budget import budgets_of_results
from .._laboratory.spreads import share_of
from .._quantities.catalogue import QUANTITIES
from .request import Calculation, inputs_of
from .table_inputs import U_OF, TableInputs


class Uncertainties:
    """Those among `inputs`, whose roles start with `U_OF`. Each is a value or a column."""

    def __init__(
        self, inputs: TableInputs, calculations: Sequence[Calculation], coverage: float | None
    ) -> None:
        self._calculations, self._coverage = calculations, coverage
        self._given = {
            role.removeprefix(U_OF): text
            for role, text in inputs.inputs.items()
            if role.startswith(U_OF)
        }
        #: For each column, the quantity whose units it has.
        self.roles: dict[Hashable, str] = {}
        self._shares: dict[Hashable, str | None] = {}
        self._notes: dict[str, dict[str, None]] = {}
        columns = {column.key: column for column in inputs.table.columns}
        for name, key in self._given.items():
            if key in inputs_of(calculations):
                raise VariableError(f"{key!r} is an input, so it cannot be an uncertainty too.")
            if key not in columns or key in self.roles:
                continue
            subject, column = name.partition(":")[0].strip(), columns[key]
            if share_of(column.unit):  # It is read as a plain number, and gets its unit back.
                self._shares[key], column.unit = column.unit, "1"
            is_plain = key in self._shares or subject not in QUANTITIES
            role = "enhancement_factor" if is_plain else subject
            self.roles[key] = "u_temperature" if is_temperature(role) else role

    def added_to(self, results: Sequence[xr.DataArray], data: xr.Dataset) -> list[xr.DataArray]:
        """Each of the calculations' `results` for the rows `data`, and its uncertainty after it."""
        if not self._given:
            return list(results)
        columns = {key: data[key] for key in self.roles}
        columns |= {key: data[key].assign_attrs(units=unit) for key, unit in self._shares.items()}
        u = {name: columns.get(text, text) for name, text in self._given.items()}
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
            self._notes.setdefault(str(result.name), {}).update(dict.fromkeys(omitted))
        return every

    def say_what_they_mean(self) -> None:
        if self._coverage:
            k = NormalDist().inv_cdf((1 + self._coverage) / 2)
            note(f"An expanded uncertainty is for {100 * self._coverage:g} %, with k = {k:.3g}.")
        for name, omitted in self._notes.items():
            lacking = f" It leaves out {'; '.join(omitted)}." if omitted else ""
            note(f"{name}_uncertainty is a standard uncertainty (k = 1).{lacking}")
