"""``tree.psat``"""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import xarray as xr

from ..._containers.operand import Kind, Operand, Searched
from ..._core.errors import ArgumentError, InputWarning, VariableError, warn
from ..._quantities.catalogue import QUANTITIES
from ..._quantities.record import QuantityRecord
from ..._search.choice import Search
from ..._search.questions import error_of
from ..._search.report import Report, as_table
from .searching import CHECKED, SearchingAccessor, record_for, split_roles


class DataTreeAccessor(SearchingAccessor[xr.DataTree]):
    """``tree.psat``: the methods of ``ds.psat`` for every node of a DataTree.

    Each returns a tree of the same shape, with a result in each node that has the inputs.
    """

    def __init__(self, tree: xr.DataTree) -> None:
        self._tree = tree

    def _searches(
        self, quantity: QuantityRecord, arguments: Mapping[str, Any]
    ) -> dict[str, Search]:
        """By path, for the nodes that hold data."""
        given, options = split_roles(arguments)
        nodes = {path: node for path, node in self._tree.subtree_with_keys if node.data_vars}
        everywhere = {name for node in nodes.values() for name in node.variables}
        searches = {}
        for path, node in nodes.items():
            dataset, own = node.to_dataset(), dict(options)
            if isinstance(units := options.get("units"), Mapping):
                elsewhere = everywhere - dataset.variables.keys() - QUANTITIES.keys()
                own["units"] = {key: unit for key, unit in units.items() if key not in elsewhere}
            searches[path] = Search(dataset, quantity, given, own)
        return searches

    def _values(self, search: Search) -> dict[str, Any]:
        """Numbers alone would give a number, which a node cannot hold. So one is a DataArray."""
        values = search.values()
        if not search.taken:
            operands = [Operand(role, value) for role, value in values.items()]
            if all(type(o.values) is float and o.kind < Kind.SERIES for o in operands):
                first = operands[0]
                attrs = {} if first.unit is None else {"units": first.unit}
                values[first.name] = Searched(xr.DataArray(first.values, attrs=attrs))
        return values

    def _apply(self, function: Callable[..., Any], keywords: Mapping[str, Any]) -> Any:
        searches = self._searches(record_for(function), keywords)
        nodes = {path: xr.Dataset() for path, _ in self._tree.subtree_with_keys}
        lacking = {}
        for path, search in searches.items():
            error = error_of(search)
            if error is None:
                nodes[path] = _as_node(self._compute(function, search))
            elif search.questions and not all(each.is_choice for each in search.questions):
                lacking[path] = error
            else:
                raise type(error)(f"In node {path!r}:", *error.parts)
        if len(lacking) == len(searches):
            told = (p for path, e in lacking.items() for p in ("\n", f"In {path!r}:", *e.parts))
            raise VariableError("No node has the inputs.", *told)
        for path, error in lacking.items():
            if len(searches[path].taken) > 1:  # It has nearly all, so a result was expected.
                warn(InputWarning(f"Node {path!r} gets no result.", *error.parts))
        return xr.DataTree.from_dict(nodes, name=self._tree.name)

    def _check_table(self, calls: list[dict[str, Any]]) -> Any:
        """The tables of the nodes that have a measure, under their paths."""
        by_call = [self._searches(CHECKED, keywords) for keywords in calls]
        tables = {
            path: self._checked(searches)
            for path in by_call[0]
            for searches in [[each[path] for each in by_call]]
            if all(question.is_choice for search in searches for question in search.questions)
        }
        if not tables:
            raise VariableError("No node has a measure of humidity with all that it needs.")
        return Report(pd.concat(tables, names=["node"]))

    def _inputs_table(self, quantity: QuantityRecord, named: Mapping[str, Any]) -> Any:
        """The tables of the nodes, under their paths."""
        searches = self._searches(quantity, named) or {".": Search(xr.Dataset(), quantity, {})}
        tables = {path: as_table(search) for path, search in searches.items()}
        table = Report(pd.concat(tables, names=["node"]))
        table.attrs = {
            key: {path: each.attrs[key] for path, each in tables.items() if each.attrs[key]}
            for key in ("error", "warnings")
        }
        return table


def _as_node(result: Any) -> xr.Dataset:
    if isinstance(result, xr.Dataset):
        return result
    if isinstance(result, xr.DataArray):
        return result.to_dataset()
    raise ArgumentError(
        "An input is an array without dimensions, which a tree cannot hold. Pass it as a DataArray."
    )
