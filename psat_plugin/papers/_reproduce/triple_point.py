"""The figures of Guildner, Johnson and Jones (1976)."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from .. import triple_point
from .._printed import printed
from .._triple_point.capacitance import printed_zero
from .figures import Figure, Paper, figure


def _figures() -> Iterator[Figure]:
    result = triple_point.reduce()
    yield figure("pressure", 611.657, result.pressure, 0.0005, "Pa")
    yield figure("uncertainty at 99 %", 0.010, result.uncertainty, 0.0005, "Pa")
    yield from _programs(result.sets)
    yield from _capacitance(result.sets)
    yield from _corrections(result.sets)
    # Its rounding, the wringing of sets 1 to 3, and the rounding of its diaphragm's column.
    outputs, allowed = printed("guildner1976_table9_totals")["p_triple_Pa"], 5e-5 + 17e-5 + 5e-5
    yield figure("table 9, totals", outputs, result.sets["total"], allowed, "Pa")
    scatter = result.standard_deviation.to("mPa")
    yield figure("their standard deviation", 3.94, scatter, 0.05, "mPa")


def _programs(sets: xr.Dataset) -> Iterator[Figure]:
    rows = printed("guildner1976_table1_manometer")
    outputs, found = rows["t_cap_degC"], triple_point.thermometer(rows["prt_ohm"], units="ohm")
    what = "appendix I, table 1 but for a common excess"
    yield figure(what, outputs, found - np.mean(found.values - outputs), 1e-4, "°C")
    outputs = printed("guildner1976_appendix2_prsure")["p_Pa"]
    yield figure("appendix II, manometer", outputs, sets["manometer"], 1e-8, "Pa")
    rows = printed("guildner1976_appendix3_zpres")
    emfs = (rows[f"emf_{cell}_cell_uV"] for cell in ("upper", "left", "right"))
    zero = triple_point.manometer_zero(*emfs, units="uV")
    yield figure("appendix III, manometer zero", rows["p_Pa"], zero, 3e-6, "Pa")
    rows = printed("guildner1976_appendix4_thermp")
    weber = triple_point.thermomolecular(
        rows["T1_K"], rows["T2_K"], factor=1, scale="IPTS-68", units="K"
    )
    outputs = rows["delta_p_dyn_per_cm2"] / 10
    yield figure("appendix IV, thermomolecular", outputs, weber, 1e-5 * outputs, "Pa")


def _capacitance(sets: xr.Dataset) -> Iterator[Figure]:
    yield figure("table 2, the capacitor's zero", 0.02435, printed_zero(), 5e-6, "pF")
    rows, cells = printed("guildner1976_table5_cells"), triple_point.capacitances()
    found = [getattr(cells, cell).magnitude for cell in rows["cell"]]
    yield figure("table 4, the cells' capacitances", rows["capacitance_pF"], found, 5e-6, "pF")
    found = [getattr(cells, f"{cell}_gap").magnitude for cell in rows["cell"]]
    # Half the last digit of a diameter is worth 0.004 µm.
    yield figure("table 5, their gaps", rows["s0_um"], found, 0.004, "µm")
    outputs = printed("guildner1976_table6_capacitor")["dp_cvar_Pa"]
    yield figure("table 6, capacitor", outputs, sets["capacitor"], 5e-5, "Pa")


def _corrections(sets: xr.Dataset) -> Iterator[Figure]:
    outputs = printed("guildner1976_table3_wringing")["dp_wring_Pa"][-2:]
    yield figure("table 3, wringing of sets 4 and 5", outputs, sets["wringing"][-2:], 1e-5, "Pa")
    outputs = printed("guildner1976_table7_thermomolecular")["dp_therm_Pa"]
    yield figure("table 7, thermomolecular", outputs, sets["thermomolecular"], 5e-5, "Pa")
    outputs = printed("guildner1976_table8_diaphragm")["dp_dia_Pa"]
    yield figure("table 8, diaphragm", outputs, sets["diaphragm"], 5e-5, "Pa")


PAPER = Paper(
    "Guildner, Johnson and Jones 1976: the triple point",
    ("guildner1976",),
    _figures,
    "the manometer's readings, the printed temperatures and the diaphragm means of table 8",
    (
        "the diaphragm means of sets 2, 3 and 5, from the single readings that survive",
        "the diaphragm's zero line, whose readings are not printed",
        "the temperatures of table 1 themselves, which appendix I puts 1.8 mK higher",
        "the temperatures of appendix III from table 2: six are within 3.1 mK, and four are 0.12 "
        "to 0.15 K off",
        "the wringing correction of sets 1 to 3: 0.00356 Pa for the printed 0.00373",
        "the vapour column's temperature, which is not printed; the text implies 290.0 K",
    ),
    (
        "The tube's radius is the program's 0.1492 cm. The text's 0.1512 cm would miss "
        "appendix IV, and lower the pressure by 0.4 mPa",
        "The pressure is that of the cell's water. The paper puts ocean water 1.2 mPa higher, "
        "and does not apply that isotopic correction",
    ),
)
