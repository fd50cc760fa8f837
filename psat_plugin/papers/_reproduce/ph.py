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
    values = [result.ph.magnitude for result in results]
    refitted = ph.smooth(table["t_degC"], values, units="degC", scale="IPTS-48").smoothed
    table = printed("bower1961_table3_recommended")
    yield figure("table 3 from the emfs, by a new fit", table["pH"], refitted, 0.002)
    smoothed = ph.standard(table["t_degC"], units="degC", scale="IPTS-48")
    yield figure("table 3 from eq 6", table["pH"], smoothed, 0.0006)
    yield figure("pH at 25 °C", 7.413, ph.standard("25 degC", scale="IPTS-48"), 0.0006)


PAPER = Paper(
    "Bower, Paabo and Bates 1961: a pH standard",
    ("bower1961",),
    _figures,
    "184 of the 204 emfs, with the standard potentials of Bates and Bower 1954",
    ("table 2 to its last digit, since 15 emfs are illegible", "eq 5, which is mostly lost"),
    (
        "Dropped as probable misreadings: five legible emfs, at 5, 10 (two), 25 and 45 °C. "
        "With them the pH at 10 °C would miss by 0.010, and the sd at all four temperatures",
        "Repaired: a damaged character in each of 11 emfs, the standard potential at 0 °C, the "
        "pH at 50 °C in table 2 and at 10 °C in table 3, and the minus sign of eq 6",
    ),
)
