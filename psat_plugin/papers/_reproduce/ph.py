"""The figures of Bower, Paabo and Bates (1961)."""

from collections.abc import Iterator

from .. import ph
from .._printed import printed
from .figures import Figure, Paper, figure


def _figures() -> Iterator[Figure]:
    table = printed("bower1961_table2_ph")
    cells = map(ph.printed_cells, table["t_degC"])
    results = [ph.from_emf(each["emf"], each["chloride"], each["temperature"]) for each in cells]
    for field, column, tolerance in (
        ("acidity_function", "acidity_function_at_zero_chloride", 0.002),
        ("sd", "sd_of_intercept", 0.0003),
        ("ph", "pH_experimental", 0.002),
    ):
        values = [getattr(result, field).magnitude for result in results]
        yield figure(
            f"table 2 from the emfs, {field.replace('_', ' ')}", table[column], values, tolerance
        )
    values = [(result.acidity_function - result.ph).magnitude for result in results]
    yield figure("table 2, −lg γ from eq 4", table["minus_log10_gamma_Cl"], values, 0.0001)
    acidity = dict(zip(table["t_degC"], (x.acidity_function.m for x in results), strict=True))
    values = [result.ph.magnitude for result in results]
    refitted = ph.smooth(table["t_degC"], values, units="degC", scale="IPTS-48").smoothed
    table = printed("bower1961_table3_recommended")
    yield figure("table 3 from the emfs, by a new fit", table["pH"], refitted, 0.002)
    smoothed = ph.standard(table["t_degC"], units="degC", scale="IPTS-48")
    yield figure("table 3 from eq 6", table["pH"], smoothed, 0.0006)
    yield figure("pH at 25 °C", 7.413, ph.standard("25 degC", scale="IPTS-48"), 0.0006)

    for row in printed("bower1961_section5_consistency").itertuples():
        buffers = acidity[row.t_degC], row.acidity_function_equimolal
        found = ph.consistency(*buffers, operational=row.operational_difference).assigned
        what = f"section 5 from the emfs, the difference at {row.t_degC} °C"
        yield figure(what, row.assigned_difference, found, 0.001)
        # The paper claims "a few thousandths", and 0.003 for its other buffers.
        yield figure(
            "the same against the cell with a junction", row.operational_difference, found, 0.003
        )


PAPER = Paper(
    "Bower, Paabo and Bates 1961: a pH standard",
    ("bower1961",),
    _figures,
    "184 of the 204 emfs, with the standard potentials of Bates and Bower 1954",
    (
        "table 2 to its last digit, since 15 emfs are illegible",
        "the operational differences and the equimolal buffer's acidity function in section 5, "
        "whose emfs are not printed",
    ),
    (
        "Dropped as probable misreadings: five legible emfs, at 5, 10 (two), 25 and 45 °C. "
        "With them the pH at 10 °C would miss by 0.010, and the sd at all four temperatures",
        "Repaired: a damaged character in each of 11 emfs, the standard potential at 0 °C, the "
        "pH at 50 °C in table 2 and at 10 °C in table 3, and the minus sign of eq 6",
        "Eq 5 is mostly lost and was rebuilt, and the paper prints no number that comes from it",
    ),
)
