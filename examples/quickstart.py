"""Saturation vapour pressure for built-in data, or for the netCDF file given as the argument."""

import sys

import numpy as np
import pint
import xarray as xr

import psat_plugin as pp


def built_in_data() -> xr.Dataset:
    latitude = np.arange(0, 61, 15)
    kelvin = 276 + 27 * np.cos(np.deg2rad(latitude)) ** 2
    return xr.Dataset({"t2m": ("latitude", kelvin, {"units": "K"})}, {"latitude": latitude})


def main(arguments: list[str]) -> None:
    temperature = pint.Quantity(25, "degC")
    print(f"At 25 degC on ITS-90:  {pp.psat(temperature):.3f~}")
    print(f"At 25 degC on IPTS-68: {pp.psat(temperature, scale='IPTS-68'):.3f~}\n")

    ds = xr.open_dataset(arguments[0], chunks={}) if arguments else built_in_data()
    pressure = ds.psat.wexler76().compute()
    print(
        f"From {pressure.input_variables}: {float(pressure.min()):.1f} to "
        f"{float(pressure.max()):.1f} Pa, over {dict(pressure.sizes)}\n"
    )

    result = pp.compare("wexler1976")
    print("Largest deviation of Wexler 1976 from IAPWS-95, 0.01 to 100 degC:")
    print(f"  {float(abs(result.deviation).max()):.0f} ppm with the scale converted")
    print(f"  {float(abs(result.deviation_unconverted).max()):.0f} ppm with the scale ignored")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except (pp.PsatError, OSError, ValueError) as error:
        sys.exit(f"Error: {error}")
