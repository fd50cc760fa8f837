"""What to ask of a table whose columns have no names."""

from .._core.remedies import Part, Remedy
from .._quantities.catalogue import RESULTS
from .._quantities.inputs import input_sets
from .request import Request
from .table_inputs import TableInputs

#: The message shows the values of no more columns than this.
_MOST = 40
_PLACEHOLDERS = {
    "temperature": "#I",
    "relative_humidity": "#J",
    "dewpoint": "#K",
    "pressure": "#L",
}


def ask_for_columns(inputs: TableInputs, request: Request) -> list[Part]:
    """The values of each column, and all options that the call then needs. Empty if it has them."""
    roles = {role for quantity in request.quantities for role in _roles(quantity, request)}
    columns = {r: mark for r, mark in _PLACEHOLDERS.items() if r in roles - request.inputs.keys()}
    spans = {column.key: inputs.first_span(column) for column in inputs.table.columns[:_MOST]}
    ranges = [
        f"{key}: {span.low:g}" + (f" to {span.high:g}" if span.high > span.low else "")
        for key, span in spans.items()
        if span
    ]
    if not columns or not ranges:
        return []
    remedy = Remedy(
        "Name the columns and their units, with a column's number in place of each letter: {}.",
        no_header=True,
        **columns,
        units=dict.fromkeys(columns.values(), "UNIT"),
    )
    values = f"In the first rows, the columns hold {'; '.join(ranges)}."
    parts: list[Part] = ["\n", values, "\n", remedy]
    if "relative_humidity" in columns and "dewpoint" not in roles:
        parts.append(Remedy("If the humidity is a dew point, name it with {}.", dewpoint=None))
    return parts


def _roles(quantity: str, request: Request) -> tuple[str, ...]:
    """The inputs with the humidity that was named, or else with that which most tables have."""
    sets = input_sets(RESULTS[quantity], request.inputs.keys(), request.settings)
    usual = {"relative_humidity": 2, "dewpoint": 1}
    best = max(sets, key=lambda each: sum(usual.get(x, 0) for x in each.humidity), default=None)
    return best.needed if best else ()
