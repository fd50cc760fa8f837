"""Measured points of a saturation curve, read from a table and written back with their results."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .._api.saturation import convert_scale
from .._core.arrays import Array
from .._core.errors import FileError
from .._core.scales import is_native
from .._files.kinds import holds_grid, readable_twice
from .._files.options import ReadOptions
from .._files.reporting import note
from .._quantities.catalogue import RESULTS
from .._search.choice import Search
from .._units.reading import Dimension, parse_unit
from .request import checked
from .table_inputs import TableInputs

#: Each, with a quantity that is searched for it alone.
_INPUTS = {"temperature": "psat", "pressure": "tsat"}


def read_points(
    file: Path, reading: ReadOptions, named: Mapping[str, str], units: Mapping[str, str]
) -> dict[str, Any]:
    """The keywords of `residuals` or `fit`, from the rows that have a temperature and a pressure.

    `named` has the columns that the user named. An uncertainty may be a value instead.
    """
    with readable_twice(file) as path:
        if holds_grid(path, reading.member):
            raise FileError(f"{file} is a grid. Give a table with one row for each point.")
        given = dict(named)
        spreads = {role: given.pop(f"u_{role}") for role in _INPUTS if f"u_{role}" in given}
        inputs = TableInputs(path, reading, given, units, spreads)
        names, values = _chosen(inputs)
        taken = inputs.use({names[role]: role for role in _INPUTS})
        parts = [inputs.read(), *(inputs.read(batch) for batch in inputs.batches(inputs.needed))]
    inputs.check_cells()
    note(f"Took {', '.join(f'{role} {name!r} ({taken[name]})' for role, name in names.items())}.")
    inputs.say_what_was_assumed()

    data = {
        role: xr.concat([part[name] for part in parts], "row").assign_attrs(units=taken[name])
        for role, name in names.items()
    }
    whole = data["temperature"].notnull() & data["pressure"].notnull()
    if lacking := int((~whole).sum()):
        rows = "1 row that lacks" if lacking == 1 else f"{lacking} rows that lack"
        note(f"Left out {rows} a temperature or a pressure.")
    return {role: column[whole] for role, column in data.items()} | values


def _chosen(inputs: TableInputs) -> tuple[dict[str, Any], dict[str, str]]:
    """By role, the columns to read, and the uncertainties that were given as values."""
    table, span_of = inputs.as_dataset(), inputs.span_for_advice
    searches = [
        Search(table, RESULTS[quantity], {role: inputs.inputs.get(role)}, None, "column", span_of)
        for role, quantity in _INPUTS.items()
    ]
    spreads = {f"u_{role}": text for role, text in inputs.uncertainties.items()}
    keys = {column.key for column in inputs.table.columns}
    columns = {role: text for role, text in spreads.items() if text in keys}
    names = {role: each.name for search in checked(searches) for role, each in search.taken.items()}
    if len(names) < 2:
        raise FileError("--temperature and --pressure take the name of a column, not a value.")
    if len({*names.values(), *columns.values()}) < len(names) + len(columns):
        raise FileError("One column was named for two inputs. Give each input its own.")
    return dict(names) | columns, {k: text for k, text in spreads.items() if k not in columns}


def read_curves(
    files: Sequence[Path],
    reading: ReadOptions,
    named: Mapping[str, str],
    units: Mapping[str, str],
    scale: str | None,
) -> dict[str, Any]:
    """The keywords of ``gold.check``, for one curve in each file."""
    if len({file.resolve() for file in files}) < len(files):
        raise FileError("One file is named twice, and would count as two curves. Name it once.")
    curves = [read_points(file, reading, named, units) for file in files]
    if len(curves) == 1:
        return curves[0] | {"scale": scale}

    def in_si(column: xr.DataArray, dimension: Dimension) -> Array:
        return parse_unit(column.attrs["units"], dimension, str(column.name)).to_si(column.values)

    # Each file may have its own units and scale.
    temperatures = [curve["temperature"] for curve in curves]
    if not is_native(scale):
        temperatures = [
            convert_scale(t, "IPTS-68", scale=scale, out_of_range="raise") for t in temperatures
        ]
    return {
        "temperature": np.concatenate([in_si(t, Dimension.TEMPERATURE) for t in temperatures]),
        "pressure": np.concatenate([in_si(c["pressure"], Dimension.PRESSURE) for c in curves]),
        "curve": np.repeat([str(file) for file in files], [t.size for t in temperatures]),
        "scale": "IPTS-68",
        "units": {"temperature": "K", "pressure": "Pa"},
    }
