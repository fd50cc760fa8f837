"""How fits.pickle was written, with commit 8aabddf installed. Never write it with later code."""

import pickle
from pathlib import Path

import psat_plugin as pp

#: Table 7 of Wexler (1976), on IPTS-68.
CELSIUS = [0, 10, 20, 25, 30, 40, 50]
PASCAL = [611.213, 1227.94, 2338.54, 3168.74, 4245.20, 7381.27, 12344.78]

if __name__ == "__main__":
    options = {"scale": "IPTS-68", "units": {"temperature": "degC", "pressure": "Pa"}}
    stored = {form: pp.fit(CELSIUS, PASCAL, form, **options) for form in ("magnus", "antoine")}
    stored["wexler"] = pp.fit(CELSIUS, PASCAL, powers=(-1, 0, 1, 2), log=False, **options)
    stored["formulations"] = dict(pp.formulations())
    Path("fits.pickle").write_bytes(pickle.dumps(stored))
