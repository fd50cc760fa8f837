"""How ``psat compute`` grows with the number of files, of variables, and of rows of Parquet.

Each figure is that of a whole process. It needs 5 GB of temporary space.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from files import PSAT, prepared
from harness import TOY, print_machine, print_table, run_process

ARROW = "import sys, pyarrow.parquet as pq; pq.write_table(pq.read_table(sys.argv[1]), sys.argv[2])"
CMIP = {"tas": (290, 300, "K"), "huss": (0.004, 0.008, "1"), "ps": (9e4, 1e5, "Pa")}
#: The rows of a file that takes no time but that of starting.
FEW = 10


def write_years(folder: Path, years: int) -> None:
    """Three files for each year, compressed as CMIP's are, with 120 times on 96 by 192 points."""
    import numpy as np
    import xarray as xr

    folder.mkdir()
    random, shape = np.random.default_rng(0), (3, 4, 5) if TOY else (120, 96, 192)
    places = {
        "lat": ("lat", np.linspace(-89, 89, shape[1]), {"units": "degrees_north"}),
        "lon": ("lon", np.linspace(0, 358, shape[2]), {"units": "degrees_east"}),
    }
    for name, (low, high, unit) in CMIP.items():
        values = np.broadcast_to(random.uniform(low, high, shape[1:]).astype("f4"), shape)
        field = ("time", "lat", "lon"), values, {"units": unit}
        for year in range(years):
            days = 360 * (year + np.arange(shape[0]) / shape[0])
            time = "time", days, {"units": "days since 1850-01-01", "calendar": "360_day"}
            storage = {"zlib": True, "complevel": 1, "chunksizes": (1, *shape[1:])}
            dataset = xr.Dataset({name: field}, {"time": time, **places})
            dataset.to_netcdf(folder / f"{name}_{year}.nc", encoding={name: storage})


def write_variables(path: Path, count: int) -> None:
    import xarray as xr

    tracers = {
        f"tracer{i}": ("x", [1.0, 2.0], {"units": "m", "long_name": f"tracer {i}"})
        for i in range(1, count)
    }
    xr.Dataset({"tas": ("x", [280.0, 290.0], {"units": "K"}), **tracers}).to_netcdf(path)


def write_parquet(path: Path, rows: int) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.parquet as pq

    random, count = np.random.default_rng(0), min(rows, 10**6)
    columns = {
        "time": np.datetime64("2020", "ms") + np.arange(count) * 60_000,
        "station": pa.array(["RESOLUTE BAY"]).take(np.zeros(count, int)),
        "Temp (degC)": random.uniform(0, 35, count).round(2),
        "RH (%)": random.uniform(5, 100, count).round(1),
    }
    columns |= {f"sensor{i}": random.uniform(0, 100, count).round(1) for i in range(4)}
    with pq.ParquetWriter(path, (table := pa.table(columns)).schema) as writer:
        for _ in range(rows // count):
            writer.write_table(table)


def best(command: list[object], output: Path) -> tuple[float, float]:
    """The least seconds and megabytes of several runs."""
    runs = []
    for _ in range(1 if TOY else 3):
        runs.append(run_process([*command, output]))
        output.unlink()
    return min(seconds for seconds, _ in runs), min(megabytes for _, megabytes in runs)


def grown(name: str, small: tuple[float, float], large: tuple[float, float]) -> list[str]:
    seconds = f"{small[0]:.1f} to {large[0]:.1f}", f"{large[0] / small[0]:.2f}"
    return [name, *seconds, f"{small[1]:.0f} to {large[1]:.0f}", f"{large[1] / small[1]:.2f}"]


if __name__ == "__main__":
    print_machine("xarray", "dask", "pyarrow")
    with tempfile.TemporaryDirectory() as name:
        folder, table = Path(name), []
        grid, parquet = folder / "out.nc", folder / "out.parquet"

        years, figures = (1 if TOY else 5), []
        for count in (years, 10 * years):
            files = prepared(write_years, folder / "cmip", count)
            figures.append(best([*PSAT, files / "*.nc", "relative_humidity", "-o"], grid))
            shutil.rmtree(files)
        table.append(grown(f"{3 * years} to {30 * years} netCDF files", *figures))

        for count in (10,) if TOY else (100, 300):
            files = (prepared(write_variables, folder / "in.nc", n) for n in (count, 10 * count))
            figures = [best([*PSAT, file, "-o"], grid) for file in files]
            table.append(grown(f"{count} to {10 * count:,} variables", *figures))

        rows, ours, theirs = (100 if TOY else 10**6), {}, {}
        for count in (FEW, rows, 10 * rows, 100 * rows):
            file = prepared(write_parquet, folder / "in.parquet", count)
            ours[count] = best([*PSAT, file, "vpd", "-o"], parquet)
            if count <= rows:
                theirs[count] = best([sys.executable, "-c", ARROW, file], parquet)
        # Within the first of these steps compiling begins to pay, which loads LLVM once.
        for count in (rows, 10 * rows):
            label = f"{count:,} to {10 * count:,} rows of Parquet"
            table.append(grown(label, ours[count], ours[10 * count]))
    print_table(("Ten times the size", "s", "ratio", "peak memory in MB", "ratio"), table)

    psat, arrow = (each[rows][0] - each[FEW][0] for each in (ours, theirs))
    header = (f"{rows:,} rows of Parquet, start-up aside", "psat, s", "pyarrow, s", "ratio")
    print_table(header, [("vpd", f"{psat:.2f}", f"{arrow:.2f}", f"{psat / arrow:.2f}")])
