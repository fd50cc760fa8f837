"""``df.psat``"""

import functools
import re
import sys
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ..._containers.numbers import is_pint_column, is_quantity, series_values
from ..._containers.operand import Operand, Searched
from ..._core.arrays import Array
from ..._quantities.catalogue import QUANTITIES
from ..._quantities.record import QuantityRecord
from ..._quantities.spans import Span, is_measured, span_of, without_fills
from ..._search.candidates import Candidate
from ..._search.choice import Search
from ..._search.columns import ColumnHead, as_dataset, passing_over_empty
from ..._units.headings import Heading, as_header, split_heading
from ..._units.reading import Dimension, fits, is_known
from .searching import SearchingAccessor, split_roles

_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal")
_FIRST_ROWS = 1000


class DataFrameAccessor(SearchingAccessor[Any]):
    """``df.psat``: the methods of ``ds.psat`` for a pandas DataFrame. Each returns a Series.

    A column's unit comes from its pint dtype, from a header such as ``Temp (°C)``, or from
    ``units=``, whose keys are columns or roles. That overrides a mere letter, as in ``temp_f``.
    """

    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def _columns(self) -> dict[str, Any]:
        """By label as text, where a repeated one is "T#2". Named levels of the index count too."""
        frame, columns = self._frame, {}
        labels = [as_header(label) for label in frame.columns]
        counts, seen = Counter(labels), Counter[str]()
        for i, label in enumerate(labels):
            seen[label] += 1
            columns[label if counts[label] == 1 else f"{label}#{seen[label]}"] = frame.iloc[:, i]
        for i, name in enumerate(frame.index.names):
            if isinstance(name, str) and name not in columns:
                columns[name] = pd.Series(frame.index.get_level_values(i), frame.index, name=name)
        return columns

    def _search(self, quantity: QuantityRecord, arguments: Mapping[str, Any]) -> Search:
        columns = self._columns()
        headings = _headings(columns)
        given, options = split_roles(arguments)
        given = {role: _key(self._as_label(value), headings) for role, value in given.items()}
        if isinstance(units := options.get("units"), Mapping):
            options["units"] = {
                _key(as_header(name), headings): unit for name, unit in units.items()
            }
        heads = {key: _head(headings[key], column) for key, column in columns.items()}
        index = list(columns)[self._frame.shape[1] :]

        def span(key: Hashable) -> Span | None:
            return span_of(_measured(columns[str(key)]))

        def search(empty: Sequence[Hashable]) -> list[Search]:
            dataset = as_dataset(heads, empty).set_coords(index)
            return [Search(dataset, quantity, given, options, "column", span)]

        def empty_among(keys: list[Hashable]) -> list[Hashable]:
            return [key for key in keys if _is_empty(columns[str(key)])]

        return passing_over_empty(search, empty_among)[0][0]

    def _as_label(self, value: Any) -> Any:
        """A table without a header has numbers for labels. Such a number means its column."""
        is_label = isinstance(value, int | np.integer) and value in self._frame.columns
        return str(value) if is_label else value

    def _values(self, search: Search) -> dict[str, Any]:
        columns, values = self._columns(), dict(search.constants)
        by_key = _headings(columns)
        headings = {role: by_key[str(taken.name)] for role, taken in search.taken.items()}
        overruled, grounded = _overruled(search, headings), search.at_surface()
        for role, heading in headings.items():
            unit = None if role in overruled else heading.unit
            column = columns[str(search.taken[role].name)]
            values[role] = Searched(column, unit, heading.scale, role in grounded)
        return values

    def _data(self, search: Search, inputs: Mapping[str, Candidate]) -> dict[str, Any]:
        return self._values(search.with_inputs({**inputs, **search.taken}))

    def _compute(self, function: Callable[..., Any], search: Search) -> Any:
        result = super()._compute(function, search)
        if isinstance(result, pd.Series | xr.Dataset | xr.DataArray):
            return result
        # No input was a column, so the result holds for every row.
        return pd.Series(getattr(result, "magnitude", result), self._frame.index)


def _overruled(search: Search, headings: Mapping[str, Heading]) -> set[str]:
    """The roles whose unit is only a letter of the column's name, and is declared by ``units=``."""
    declared = search.units()
    letters = {role: str(each.unit).upper() for role, each in headings.items() if each.is_by_letter}
    if declared is None or not letters:
        return set()
    if isinstance(declared, Mapping):
        return {role for role in letters if declared.get(role) is not None}
    # One unit is first of all for the inputs that have none, and cannot serve unlike columns.
    given = {role: value for role, value in search.constants.items() if role != "u_temperature"}
    units = [Operand(role, value).unit for role, value in given.items()]
    units += [column.attrs.get("units") for column in search.taken.values()]
    if any(unit is None for unit in units) or len(set(letters.values())) > 1:
        return set()
    return {role for role in letters if fits(declared, QUANTITIES[role].dimension)}


def _key(value: Any, headings: Mapping[str, Heading]) -> Any:
    """A column may be named without its unit, if that leaves no doubt."""
    if isinstance(value, tuple) and as_header(value) in headings:
        return as_header(value)
    if not isinstance(value, str) or value in headings:
        return value
    alike = [key for key, heading in headings.items() if heading.name == value]
    return alike[0] if len(alike) == 1 else value


def _headings(keys: Iterable[str]) -> dict[str, Heading]:
    """They are read anew once pint's shared registry has another unit, which one may name."""
    shared = getattr(sys.modules.get("pint"), "application_registry", None)
    registry = None if shared is None else shared.get()
    # Nothing public counts its units quickly, or without loading it.
    state = id(registry), len(getattr(registry, "__dict__", {}).get("_units", ()))
    return {key: _heading(key, state) for key in keys}


@functools.lru_cache(maxsize=4096)
def _heading(key: str, _registry_state: object) -> Heading:
    """What stands in brackets and is no unit of ours, as in "T (mean)", is part of the name."""
    heading = split_heading(re.sub(r"#\d+$", "", key))
    if heading.unit is None or is_known(heading.unit):
        return heading
    is_unit = not heading.unit.isdigit() and any(fits(heading.unit, each) for each in Dimension)
    return heading if is_unit else Heading(key, None, heading.scale)


def _measured(column: Any) -> Array:
    """Its numbers, without gaps and fill values."""
    values = series_values(column)
    values = getattr(values, "magnitude", values)
    if values.dtype.kind == "O":
        values = pd.to_numeric([getattr(x, "magnitude", x) for x in values], errors="coerce")
    return without_fills(values if values.dtype.kind == "f" else values.astype(float))


def _is_empty(column: Any) -> bool:
    """Most columns show at their first value that they are not, which keeps a call quick."""
    if not len(column) or (isinstance(first := column.iloc[0], Real) and is_measured(float(first))):
        return False
    return not _measured(column.iloc[:_FIRST_ROWS]).size and not _measured(column).size


def _head(heading: Heading, column: Any) -> ColumnHead:
    unit: Any = heading.unit
    is_numeric = column.dtype.kind in "iuf" or pd.api.types.infer_dtype(column) in _NUMBERS
    if is_pint_column(column):
        unit, is_numeric = series_values(column.iloc[:0]).units, True
    elif column.dtype == object and not is_numeric:
        first = next((item for item in column if is_quantity(item.__class__)), None)
        unit, is_numeric = (unit, False) if first is None else (first.units, True)
    return ColumnHead(heading.name, unit, is_numeric)
