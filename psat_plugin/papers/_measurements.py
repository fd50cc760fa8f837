"""The measured vapour pressures of water that Wexler's papers print."""

from typing import Any

import numpy as np
import xarray as xr

from .._core.errors import ArgumentError, advice_among
from .._core.names import folded
from ._printed import printed, variable


def measurements(name: str) -> xr.Dataset:
    """A set of measured vapour pressures of liquid water, as Wexler's papers print it.

    ====================== ====================== =========================================
    Name                   Points                 ``u_pressure``
    ====================== ====================== =========================================
    ``"stimson"``          7, from 25 to 100 °C   the stated standard deviation
    ``"douslin"``          15, from −2.5 to 20 °C the stated maximum systematic error ÷ √3
    ``"besley_bottomley"`` 27, from 0 to 25 °C    the standard deviation of their own fit
    ``"guildner"``         the triple point       the stated standard deviation
    ``"before_1971"``      6, at 0 and 0.01 °C    none
    ====================== ====================== =========================================

    Besley and Bottomley's values are read from their fitted curve, so they are not independent.
    The last set is that of table 4 of 1971, and names each point's ``source``.

    Parameters
    ----------
    name : str
        One of the names above.

    Returns
    -------
    xarray.Dataset
        Over ``point``: ``temperature`` in °C, and ``pressure`` and its standard uncertainty
        ``u_pressure`` in Pa. The temperature carries its scale. The three names are those that
        `psat_plugin.residuals` and `psat_plugin.fit` take. The attribute ``references`` gives
        the source.

    Examples
    --------
    >>> data = measurements("stimson")
    >>> data.temperature.reference_scale, float(data.pressure[0])
    ('IPTS-48', 3167.0)
    """
    for known, read in _SETS.items():
        if folded(name) == folded(known):
            return read()
    advice = advice_among(name, _SETS)
    raise ArgumentError(f"The papers have no measurements called {name!r}.{advice}")


def _stimson() -> xr.Dataset:
    rows = printed("wexler_greenspan1971_table2_stimson")
    return _dataset(
        (rows["t48_degC"], "IPTS-48"),
        rows["p_Pa"],
        (rows["sd_Pa"], "the stated standard deviation"),
        "Stimson (1969), J. Res. NBS 73A, 493-496, as in table 2 of Wexler and Greenspan (1971)",
    )


def _douslin() -> xr.Dataset:
    rows = printed("wexler1976_table5_douslin")
    bound = rows["max_systematic_error_Pa"]
    data = _dataset(
        (rows["t68_degC"], "IPTS-68"),
        rows["p_obs_Pa"],
        (bound / np.sqrt(3), "the stated maximum systematic error, read as a rectangular bound"),
        "Douslin (1971), J. Chem. Thermodyn. 3, 187-193, as in table 5 of Wexler (1976)",
    )
    return data.assign_coords(
        series=("point", rows["series"].to_numpy(object)),
        maximum_systematic_error=variable("point", bound, "Pa"),
    ).assign_attrs(comment="Series I at 7.5 degC is 1037.0 Pa as printed, but probably was 1037.4.")


def _besley_bottomley() -> xr.Dataset:
    rows = printed("wexler1976_table6_besley_bottomley")
    return _dataset(
        (rows["t68_degC"], "IPTS-68"),
        rows["p_bb_Pa"],
        (np.full(len(rows), 0.23), "the standard deviation of the authors' fit"),
        "Besley and Bottomley (1973), J. Chem. Thermodyn. 5, 397, as in table 6 of Wexler (1976)",
    ).assign_attrs(comment="Values of the authors' fitted curve, with no systematic error stated.")


def _guildner() -> xr.Dataset:
    rows = printed("wexler1976_table2_nbs_measurements")[:1]
    return _dataset(
        (rows["t68_degC"], "IPTS-68"),
        rows["p_obs_Pa"],
        (1e-6 * rows["sigma1_ppm"] * rows["p_obs_Pa"], "the stated standard deviation"),
        "Guildner, Johnson and Jones (1976), J. Res. NBS 80A, 505-521, "
        "as in table 2 of Wexler (1976)",
    )


def _before_1971() -> xr.Dataset:
    rows = printed("wexler_greenspan1971_table4_ice_triple").query("kind == 'measurement'")
    references = "Table 4 of Wexler and Greenspan (1971), J. Res. NBS 75A, 213-230"
    data = _dataset((rows["t_degC"], "IPTS-48"), rows["p_Pa"], None, references)
    return data.assign_coords(source=("point", rows["source"].to_numpy(object)))


def _dataset(
    temperature: tuple[Any, str], pascal: Any, uncertainty: tuple[Any, str] | None, references: str
) -> xr.Dataset:
    """The temperatures come with their scale, and the uncertainties with what they are."""
    variables = {
        "temperature": variable("point", temperature[0], "degC", reference_scale=temperature[1]),
        "pressure": variable("point", pascal, "Pa", long_name="measured vapor pressure"),
    }
    if uncertainty is not None:
        words = {"long_name": "standard uncertainty", "comment": uncertainty[1]}
        variables["u_pressure"] = variable("point", uncertainty[0], "Pa", **words)
    return xr.Dataset(variables, attrs={"references": references})


_SETS = {
    "stimson": _stimson,
    "douslin": _douslin,
    "besley_bottomley": _besley_bottomley,
    "guildner": _guildner,
    "before_1971": _before_1971,
}
