"""``psat compute`` on real files from weather and climate providers."""

import io
import re
from pathlib import Path

import pandas as pd
import pytest

DWD, ECCC, FLUXNET = (
    "dwd_poi_decimal_comma.csv",
    "eccc_hourly_resolute.csv",
    "fluxnet_tharandt_1998.txt",
)
#: Each table, its separator, and the options that its own gaps call for.
TABLES = {
    DWD: (b";", []),
    ECCC: (b",", []),
    FLUXNET: (b"\t", []),
    "promice_toa5.dat": (b",", []),
    "earthkit_sat_vp.csv": (b",", ["--units", "t=K"]),
    "noaa_lcd_atlanta_degF.csv": (
        b",",
        ["--temperature", "HourlyDryBulbTemperature", "--units", "temperature=degF"],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_taking_the_column_away_gives_the_input(psat, samples, name):
    separator, options = TABLES[name]
    psat("compute", samples / name, *options, "-o", "out.txt")
    before, after = (
        path.read_bytes().splitlines(keepends=True) for path in (samples / name, Path("out.txt"))
    )
    assert b"saturation_vapor_pressure" in b"".join(after[:2])
    for old, new in zip(before, after, strict=True):
        body = old.rstrip(b"\r\n")
        added = re.escape(separator) + b"+[^" + separator + b"\r\n]*"
        assert new == old or re.fullmatch(re.escape(body) + added + old[len(body) :], new)


@pytest.mark.parametrize(
    ("name", "arguments", "column", "tolerance", "layout"),
    [
        (
            DWD,
            ["relative_humidity"],
            "relative_humidity",
            0.6,
            {"sep": ";", "decimal": ",", "skiprows": [1, 2], "na_values": "---"},
        ),
        (ECCC, ["relative_humidity"], "Rel Hum (%)", 1.3, {}),
        (
            FLUXNET,
            ["vpd", "--to", "hPa"],
            "VPD",
            0.11,
            {"sep": "\t", "skiprows": [1], "na_values": -9999},
        ),
    ],
)
def test_the_providers_own_column(psat, samples, name, arguments, column, tolerance, layout):
    output = psat("compute", samples / name, *arguments, "--results-only").stdout
    ours, theirs = (
        pd.read_csv(io.StringIO(output)).iloc[:, 0],
        pd.read_csv(samples / name, **layout)[column],
    )
    assert len(ours) == len(theirs)
    assert ours.count() > 0.9 * len(theirs)
    assert abs(ours - theirs).max() <= tolerance
