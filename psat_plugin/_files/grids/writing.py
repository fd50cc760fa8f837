"""Writing netCDF and Zarr."""

import json
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ..._core.errors import FileError, import_extra
from ..failures import under_its_name

GRID_SUFFIXES = (".nc", ".nc4", ".cdf", ".netcdf", ".zarr")
#: What is kept of an encoding. The rest is one format's compression and chunking.
_PORTABLE = ("coordinates", "_FillValue")
_CHARACTERS = ("dtype", "char_dim_name", "_Encoding")


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in GRID_SUFFIXES:
        raise FileError(
            f"A grid is written as netCDF or Zarr. End the name {path} in .nc or .zarr."
        )
    if path.suffix.lower() == ".zarr":
        import_extra("zarr", "zarr", "Writing Zarr")


def write_grid(dataset: xr.Dataset, draft: Path) -> None:
    """Write to a place that `replacing` gave. Its suffix chooses the format."""
    import dask

    to_zarr = draft.suffix.lower() == ".zarr"
    dataset = dataset.copy()
    dataset.attrs = {key: _storable(value, to_zarr) for key, value in dataset.attrs.items()}
    kinds = "UOTS" if to_zarr else "UOT"
    dataset.update(
        {n: _as_labels(v) for n, v in dataset.variables.items() if v.dtype.kind in kinds}
    )
    for name, variable in dataset.variables.items():
        as_characters = variable.encoding.get("dtype") == "S1" and not to_zarr
        keys = (*_PORTABLE, *(_CHARACTERS if as_characters else ()))
        variable.encoding = {k: v for k, v in variable.encoding.items() if k in keys}
        if name in dataset.coords:
            variable.encoding["_FillValue"] = None  # xarray would add one, which CF forbids here.
        if variable.dtype.kind not in "iuf":
            variable.attrs.pop("_FillValue", None)
        if "_FillValue" in variable.attrs or variable.dtype.kind != "f":
            variable.encoding.pop("_FillValue", None)
        variable.attrs = {key: _storable(value, to_zarr) for key, value in variable.attrs.items()}

    # On this thread alone, so that nothing is still being written once a failure is cleaned up.
    with dask.config.set(scheduler="synchronous"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata")
        if to_zarr:
            dataset.to_zarr(draft)
        else:
            with under_its_name(draft):
                _write_netcdf(dataset, draft)


def _write_netcdf(dataset: xr.Dataset, draft: Path) -> None:
    """xarray would give single characters, such as a rotated pole, a dimension of length one."""
    import netCDF4

    single = {
        str(name): variable
        for name, variable in dataset.variables.items()
        if variable.dtype == "S1" and "char_dim_name" not in variable.encoding
    }
    rest = dataset.drop_vars(single)
    rest.encoding["unlimited_dims"] = {*dataset.encoding.get("unlimited_dims", ())} & {*rest.dims}
    rest.to_netcdf(draft, engine="netcdf4")
    for name, variable in single.items():
        with netCDF4.Dataset(draft, "a") as file:
            for dim in [dim for dim in variable.dims if dim not in file.dimensions]:
                file.createDimension(str(dim), variable.sizes[dim])
            copy = file.createVariable(name, "S1", tuple(map(str, variable.dims)))
            copy[...] = variable.values
            copy.setncatts(variable.attrs)


def _as_labels(variable: xr.Variable) -> xr.Variable:
    """Text as objects and in memory, which is how Zarr 3 wants it."""
    labels = variable.to_base_variable().compute()
    if labels.dtype.kind == "S":
        return labels.copy(data=np.char.decode(labels.values, errors="replace").astype(object))
    return labels.copy(data=labels.values.astype(object))


def _storable(value: Any, to_zarr: bool) -> Any:
    """Zarr's attributes are JSON, and netCDF's are text or flat arrays of numbers."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    items = value if isinstance(value, list) else [value]
    nested = any(item is None or isinstance(item, bool | dict | list) for item in items)
    return json.dumps(value) if nested and not to_zarr else value
