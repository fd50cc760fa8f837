"""A Zarr store four times the workers' total memory. It needs 8 GB of temporary space."""

import resource
import tempfile
import time
from pathlib import Path

import dask.array as da
import xarray as xr
from distributed import Client, LocalCluster
from harness import print_machine, print_table

import psat_plugin  # noqa: F401  (adds the accessor)

WORKERS, WORKER_BYTES = 2, 600 * 10**6
CHUNK = (2, 500, 1000)
OPTIONS = {"formulation": "murphy_koop2005", "phase": "auto"}


def write_store(path: Path) -> None:
    shape = (4 * WORKERS * WORKER_BYTES // (2 * 8 * 500 * 1000), 500, 1000)
    random, dims = da.random.default_rng(0), ("time", "y", "x")
    t2m = random.uniform(250, 310, shape, chunks=CHUNK)
    d2m = t2m - random.uniform(0, 20, shape, chunks=CHUNK)
    ds = xr.Dataset({"t2m": (dims, t2m, {"units": "K"}), "d2m": (dims, d2m, {"units": "K"})})
    ds.to_zarr(path, consolidated=False, encoding={name: {"compressors": None} for name in ds})


if __name__ == "__main__":
    print_machine("xarray", "distributed", "zarr")
    with tempfile.TemporaryDirectory() as name:
        source, target = Path(name, "in.zarr"), Path(name, "out.zarr")
        write_store(source)
        ds = xr.open_zarr(source, consolidated=False)
        cluster = LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            memory_limit=WORKER_BYTES,
            host="127.0.0.1",
            dashboard_address=None,
        )
        with cluster, Client(cluster) as client:
            workers, start = set(client.nthreads()), time.perf_counter()
            ds.psat.relative_humidity(**OPTIONS).to_zarr(target, consolidated=False)
            seconds = time.perf_counter() - start
            peaks = client.run(lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
        some = {"time": slice(None, None, 50)}
        written = xr.open_zarr(target, consolidated=False).relative_humidity.isel(some)
        here = ds.isel(some).compute().psat.relative_humidity(**OPTIONS)
        rows = [
            ("the store", f"{ds.nbytes / 1e9:.1f} GB"),
            ("the workers' memory limit", f"{WORKERS} × {WORKER_BYTES / 1e9:.1f} GB"),
            ("time", f"{seconds:.0f} s"),
            ("a worker's peak memory", f"{max(peaks.values()) / 1e6:.2f} GB"),
            ("workers restarted", str(len(workers - set(peaks)))),
            ("same bits as in one process", str(written.values.tobytes() == here.values.tobytes())),
        ]
    print_table(("Relative humidity on a cluster", ""), rows)
