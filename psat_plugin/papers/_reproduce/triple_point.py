"""The figures of Guildner, Johnson and Jones (1976)."""

from collections.abc import Iterator

from .. import triple_point
from .._printed import printed
from .figures import Figure, Paper, figure


def _figures() -> Iterator[Figure]:
    result = triple_point.reduce()
    yield figure("pressure", 611.657, result.pressure, 0.0005, "Pa")
    yield figure("uncertainty at 99 %", 0.010, result.uncertainty, 0.0005, "Pa")
    outputs = printed("guildner1976_appendix2_prsure")["p_Pa"]
    yield figure("appendix II, manometer", outputs, result.sets["manometer"], 1e-8, "Pa")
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
    outputs = printed("guildner1976_table6_capacitor")["dp_cvar_Pa"]
    yield figure("table 6, capacitor", outputs, result.sets["capacitor"], 5e-5, "Pa")
    outputs = printed("guildner1976_table3_wringing")["dp_wring_Pa"][-2:]
    yield figure(
        "table 3, wringing of sets 4 and 5", outputs, result.sets["wringing"][-2:], 1e-5, "Pa"
    )


PAPER = Paper(
    "Guildner, Johnson and Jones 1976: the triple point",
    ("guildner1976",),
    _figures,
    "the manometer's readings, the printed temperatures and the diaphragm means of table 8",
    (
        "the diaphragm means of sets 2, 3 and 5, from the single readings that survive",
        "the temperatures from the thermometer's resistances, which come out 1.8 mK high",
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
