"""Saving a result that is no input file with additions: a table, a comparison or residuals."""

from collections.abc import Hashable, Iterator, Sequence
from pathlib import Path

import xarray as xr

from .._core.arrays import Array
from .._core.errors import FileError, PsatWarning, warn
from .._files.archives import plain_name
from .._files.grids.writing import GRID_SUFFIXES, check_suffix, write_grid
from .._files.kinds import kind_by_name
from .._files.output import replacing
from .._files.reporting import progress_bar
from .._files.table_file import write_columns
from .._files.tables.cells import title, unit_text

_ROWS_AT_ONCE = 1 << 15
_OTHER_FORMATS = (".feather", ".json", ".h5", ".hdf5", ".grib", ".grib2", ".grb")


def check_table_name(path: Path, refuse: bool) -> None:
    """Warn if a table would be written as text under a name that promises another format.

    With `refuse`, the name of a grid or a spreadsheet is an error instead.
    """
    suffix = plain_name(path).suffix.lower()
    is_packed = kind_by_name(plain_name(path)) is not kind_by_name(path)
    is_grid_or_sheet = suffix in (*GRID_SUFFIXES, ".xls", ".ods") or is_packed
    if is_grid_or_sheet and refuse:
        raise FileError(f"A table is written as text, xlsx or Parquet. End the name {path} so.")
    if is_grid_or_sheet or suffix in _OTHER_FORMATS:
        warn(PsatWarning(f"{path} holds delimited text, though its name promises another format."))


def save_result(
    dataset: xr.Dataset,
    shared: Sequence[Hashable],
    of_each: Sequence[str],
    path: Path | None,
    force: bool,
) -> None:
    """As netCDF or Zarr if the suffix says so, and otherwise those variables as a table."""
    if path and path.suffix.lower() in GRID_SUFFIXES:
        check_suffix(path)
        with replacing(path, force) as draft:
            write_grid(dataset, draft)
        return
    if path:
        check_table_name(path, refuse=False)
    arrays = {str(key): dataset[key] for key in shared}
    for name in dataset["formulation"].values if of_each else ():
        arrays |= {f"{name}_{key}": dataset[key].sel(formulation=name) for key in of_each}
    titles = [title(name, unit_text(array.attrs)) for name, array in arrays.items()]
    write_columns(titles, _parts([array.values for array in arrays.values()]), path, force)


def _parts(columns: Sequence[Array]) -> Iterator[list[Array]]:
    with progress_bar(len(columns[0]), " rows") as bar:
        for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
            part = [column[start : start + _ROWS_AT_ONCE] for column in columns]
            yield part
            bar.update(len(part[0]))
