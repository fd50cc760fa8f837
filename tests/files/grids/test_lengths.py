"""The length that a classic netCDF file should have, for every type and version of the format."""

import netCDF4
import numpy as np
import pytest

from psat_plugin._core.errors import FileError
from psat_plugin._files.grids.lengths import check_complete

CLASSIC = ["i1", "S1", "i2", "i4", "f4", "f8"]
CASES = [
    *(("NETCDF3_CLASSIC", dtype) for dtype in CLASSIC),
    *(("NETCDF3_64BIT_OFFSET", dtype) for dtype in CLASSIC),
    *(("NETCDF3_64BIT_DATA", dtype) for dtype in [*CLASSIC, "u1", "u2", "u4", "i8", "u8"]),
]


@pytest.mark.parametrize("unlimited", [False, True])
@pytest.mark.parametrize(("version", "dtype"), CASES)
def test_a_whole_file_passes_and_one_byte_less_does_not(tmp_path, version, dtype, unlimited):
    path = tmp_path / "a.nc"
    with netCDF4.Dataset(path, "w", format=version) as file:
        file.createDimension("x", None if unlimited else 8)  # Eight values need no padding.
        file.createVariable("v", dtype, "x")[:] = np.ones(8, dtype)
    check_complete(path)
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(FileError, match="cut off"):
        check_complete(path)
