"""Opening netCDF, Zarr, GRIB, and whatever else xarray opens."""

import warnings
from collections.abc import Collection, Hashable, Mapping
from pathlib import Path
from typing import Any

import xarray as xr

from ..._core.errors import FileError, import_extra
from ..._core.remedies import Remedy
from ..archives import Source, known_as
from ..failures import explained, under_its_name
from ..kinds import is_grib
from ..options import ReadOptions
from . import lengths
from .context import locates
from .decoding import decoded
from .grib import GribFile


class Grid:
    """An open file. Nothing but its coordinates is read until it is asked for."""

    def __init__(self, source: Source, options: ReadOptions, named: Collection[str]) -> None:
        """`named` are the variables that the user asked for."""
        self.source, path = source, source.as_file()
        if options.level_type and not is_grib(path):
            raise FileError(f"{source} is not GRIB.", Remedy("Leave out {}.", level_type=None))
        with known_as(path, str(source)):
            self.grib = GribFile(source, options.level_type, named) if is_grib(path) else None
            #: The variables exactly as the file has them, packed and with their fill values.
            self.stored = self.grib.dataset if self.grib else _open(path, options.group)

    def values(self, units: Mapping[Hashable, str]) -> xr.Dataset:
        """The variables unpacked, with NaN where they are missing, and in the `units` given."""
        dataset = self.stored.copy()
        for name, unit in units.items():
            dataset.variables[name].attrs["units"] = unit
        return dataset if self.grib else decoded(dataset, self.source)

    def groups(self) -> list[str]:
        """The paths of the groups that hold variables, if the format has groups."""
        try:
            with warnings.catch_warnings(action="ignore"):
                groups = xr.open_groups(self.source.as_file().resolve(), decode_cf=False)
        except Exception:  # Each backend has its own way to say that it has none.
            return []
        for group in groups.values():
            group.close()
        return [path.strip("/") for path, group in groups.items() if path != "/" and group]

    def own_level(self, name: Hashable) -> dict[Hashable, xr.Variable]:
        """The level of a variable that does not share it with the others."""
        return self.grib.own_levels.get(name, {}) if self.grib else {}


def _open(path: Path, group: str | None) -> xr.Dataset:
    """Lazily, with times left as the numbers that they are, so that they are copied exactly."""
    options: dict[str, Any] = {"group": group} if group else {}
    if path.is_dir():
        import_extra("zarr", "zarr", "Reading Zarr")
        options |= {"engine": "zarr", "consolidated": False}
    else:
        lengths.check_complete(path)
        if Source(path).start(4).startswith((b"CDF", b"\x89HDF")):
            # To guess the engine, xarray would import every backend that is installed.
            options["engine"] = xr.backends.NetCDF4BackendEntrypoint
    advice = [Remedy("Check the {}.", group=None)] if group else []
    with explained(f"{path} could not be opened", *advice), under_its_name(path.resolve()):
        # An absolute path is never taken for a URL.
        dataset = xr.open_dataset(
            path.resolve(),
            mask_and_scale=False,
            decode_times=False,
            decode_timedelta=False,
            cache=False,
            **options,
        )
    if group and group.strip("/"):
        # A group inherits the attributes of those above it, and what locates its values.
        with _open(path, group.strip("/").rpartition("/")[0]) as parent:
            for name, variable in parent.variables.items():
                is_new = name not in dataset.variables
                if is_new and variable.sizes.items() <= dataset.sizes.items():
                    if name in parent.coords:
                        dataset.coords[name] = variable.compute()
                    elif locates(name, variable):
                        dataset[name] = variable.compute()
            dataset.attrs = parent.attrs | dataset.attrs
    return dataset
