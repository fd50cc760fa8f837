"""netCDF, Zarr, and whatever else xarray opens."""

import json
import math
import warnings
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import xarray as xr

from .._core.errors import FileError, PsatError, import_extra
from . import netcdf3
from .output import replacing

GRID_SUFFIXES = (".nc", ".nc4", ".cdf", ".netcdf", ".zarr")
#: Values in one chunk. A few chunks are all that is in memory at a time.
_CHUNK = 1 << 21
#: A stored chunk larger than this is read in parts, though that unpacks it more than once.
_HUGE_CHUNK = 1 << 26
#: How a coordinate's numbers are stored, as opposed to one format's compression and chunking.
_PORTABLE = ("dtype", "_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned")


def open_grid(path: Path, group: str | None = None) -> xr.Dataset:
    """Lazily, with times left as the numbers that they are, so that they are copied exactly."""
    options: dict[str, Any] = {"group": group} if group else {}
    if path.is_dir():
        import_extra("zarr", "zarr", "Reading Zarr")
        options |= {"engine": "zarr", "consolidated": False}
    else:
        netcdf3.check_complete(path)
    try:
        # An absolute path is never taken for a URL.
        dataset = xr.open_dataset(
            path.resolve(), decode_times=False, decode_timedelta=False, cache=False, **options
        )
    except Exception as error:  # Each backend has its own.
        reason = str(getattr(error, "strerror", None) or error).splitlines()[0]
        advice = "Check the --group." if group else "If it is cut off or damaged, fetch it again."
        raise FileError(f"{path} could not be opened ({reason}). {advice}") from error
    if group and group.strip("/"):
        # A group inherits the coordinates and attributes of those above it.
        with open_grid(path, group.strip("/").rpartition("/")[0]) as parent:
            for name, coordinate in parent.coords.items():
                fits = coordinate.sizes.items() <= dataset.sizes.items()
                if fits and name not in dataset.variables:
                    dataset.coords[name] = coordinate.variable.compute()
            dataset.attrs = parent.attrs | dataset.attrs
    return dataset


def in_chunks(dataset: xr.Dataset, names: Iterable[Hashable]) -> xr.Dataset:
    """`dataset` as dask arrays, in chunks that follow the storage of the largest of `names`."""
    lead = max((dataset[name] for name in names), key=lambda array: array.size, default=None)
    if lead is None or lead.size <= _CHUNK:
        return dataset.chunk(-1)
    stored = lead.encoding.get("preferred_chunks", {})
    chunks = {dim: min(stored.get(dim, 1), size) for dim, size in lead.sizes.items()}
    if math.prod(chunks.values()) > _HUGE_CHUNK:
        chunks = dict.fromkeys(chunks, 1)
    # Grow by whole stored chunks, last dimension first, which reads the file in its own order.
    for dim in reversed(lead.dims):
        room = max(1, _CHUNK // math.prod(chunks.values()))
        chunks[dim] = min(chunks[dim] * room, lead.sizes[dim])
    return dataset.chunk(chunks)


def with_context(results: xr.Dataset, source: xr.Dataset, history: str) -> xr.Dataset:
    """`results`, with the source's global attributes and the cell bounds of their coordinates."""
    described = list(results.coords.values())
    for coordinate in described:
        names = [coordinate.attrs.get(key) for key in ("bounds", "climatology")]
        names += str(coordinate.attrs.get("formula_terms", "")).split()[1::2]
        for name in names:
            if isinstance(name, str) and name in source.variables and name not in results.variables:
                results[name] = source[name].variable
                results[name].encoding["coordinates"] = None
                described.append(source[name])
    earlier = str(source.attrs.get("history", "")).rstrip()
    results.attrs = source.attrs | {"history": f"{earlier}\n{history}".lstrip()}
    results.encoding["unlimited_dims"] = {
        dim for dim in source.encoding.get("unlimited_dims", ()) if dim in results.dims
    }
    return results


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
    for name, variable in list(dataset.variables.items()):
        if variable.dtype.kind in "UOT":  # Labels, which Zarr 3 wants as objects, and in memory.
            dataset[name] = variable.compute().astype(object)
    for name, variable in dataset.variables.items():
        kept = {k: v for k, v in variable.encoding.items() if k in (*_PORTABLE, "coordinates")}
        if variable.dtype.kind not in "iuf":
            kept = {}
        elif name in dataset.coords or "coordinates" in kept:
            kept.setdefault("_FillValue", None)  # xarray would add one, which CF forbids here.
        if kept.get("_FillValue") is not None and "missing_value" in kept:
            variable.attrs["missing_value"] = kept.pop("missing_value")  # xarray takes only one.
        variable.encoding = kept
        variable.attrs = {key: _storable(value, to_zarr) for key, value in variable.attrs.items()}

    # On this thread alone, so that nothing is still being written once Ctrl-C has cleaned up.
    with dask.config.set(scheduler="synchronous"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata")
        try:
            if to_zarr:
                dataset.to_zarr(draft)
            else:
                dataset.to_netcdf(draft, engine="netcdf4")
        except (PsatError, OSError):
            raise
        except Exception as error:  # netCDF and the codecs report either side's failure so.
            raise FileError(
                f"Nothing was written ({error}). The disk may be full, or the input damaged."
            ) from error


def save_grid(dataset: xr.Dataset, path: Path, force: bool) -> None:
    check_suffix(path)
    with replacing(path, force) as draft:
        write_grid(dataset, draft)


def _storable(value: Any, to_zarr: bool) -> Any:
    """Zarr's attributes are JSON, and netCDF's are text or flat arrays of numbers."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    items = value if isinstance(value, list) else [value]
    nested = any(item is None or isinstance(item, bool | dict | list) for item in items)
    return json.dumps(value) if nested and not to_zarr else value
