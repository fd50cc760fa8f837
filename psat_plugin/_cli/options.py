"""Options that several commands take."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from .._calls.conventions import DATUMS
from .._calls.mixed_phase import mixed_phase_in
from .._calls.options import DEFAULT_FORMULATION, PHASES
from .._core.settings import POLICIES
from .._files.options import ReadOptions
from .._physics.enhancement import ENHANCEMENTS
from .._physics.psychrometers import PSYCHROMETERS

Decorator = Callable[[Callable[..., Any]], Any]
PATH = click.Path(path_type=Path, readable=False)


class _Phase(click.Choice[str]):
    """A phase's name, or a `MixedPhase` as text."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        mixed = mixed_phase_in(value)
        return str(mixed) if mixed else super().convert(value, param, ctx)


def together(*decorators: Decorator) -> Decorator:
    def decorate(function: Callable[..., Any]) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


formulation = click.option(
    "--formulation",
    default=DEFAULT_FORMULATION,
    show_default=True,
    metavar="NAME",
    help="The equation for the saturation pressure. `psat list` shows them all.",
)
scale = click.option(
    "--scale",
    metavar="NAME",
    help="The temperatures' scale: ITS-90 (the default), IPTS-68, IPTS-48, thermodynamic, "
    "TTS-1976, or native for no conversion.",
)
curve = together(
    click.option(
        "--phase",
        type=_Phase([*PHASES, "condensed"]),
        help="What the vapour is saturated over. auto is ice below the triple point, and mixed "
        "blends ice and liquid there. For other ends and another power, write them as in "
        '"MixedPhase(-20 degC, 0 degC, 1)". '
        "The default is the formulation's own.",
    ),
    scale,
    click.option(
        "--out-of-range",
        type=click.Choice(POLICIES),
        default="customary",
        show_default=True,
        help="What to do outside the formulation's valid range. customary is warn, but silent as "
        "far as the curve is in common use.",
    ),
)
moist_air = together(
    click.option(
        "--input-phase",
        type=_Phase(PHASES),
        help="What a given relative humidity, VPD, degree of saturation or wet bulb was reported "
        "over. The default is --phase.",
    ),
    click.option(
        "--enhancement",
        type=click.Choice(list(ENHANCEMENTS)),
        help="Allow for the air's effect on the saturation pressure. It needs the air pressure.",
    ),
    click.option("--clip", is_flag=True, help="Hold the humidity between dry air and saturation."),
    click.option(
        "--datum",
        type=click.Choice(DATUMS, case_sensitive=False),
        metavar="[SI|IP]",
        help="Where the enthalpy of dry air is zero: at 0 °C or at 0 °F. Btu/lb needs it.",
    ),
    click.option(
        "--psychrometer",
        metavar="NAME",
        help=f"Take the wet bulb as an instrument's reading: {', '.join(PSYCHROMETERS)}, or a "
        "coefficient in 1/K.",
    ),
)
to = click.option("--to", metavar="UNIT", help="The unit of the result.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
force = click.option("--force", is_flag=True, help="Replace an output that exists.")
plot = click.option("--plot", type=PATH, metavar="FILE", help="Draw it, as .png, .svg or .pdf.")


def output(help_text: str) -> Decorator:
    return together(
        click.option(
            "-o",
            "--output",
            type=PATH,
            metavar="FILE",
            help=help_text,
            callback=lambda _, __, path: None if str(path) == "-" else path,
        ),
        force,
    )


def _name_and_unit(text: str) -> tuple[str, str]:
    name, _equals, unit = map(str.strip, text.rpartition("="))
    if not name or not unit:
        raise click.BadParameter(f"{text!r} is not NAME=UNIT, as in --units T=degC.")
    return name, unit


def inputs(roles: Iterable[str], help_of: Callable[[str], str], **settings: Any) -> Decorator:
    """One option for each of `roles`."""
    return together(
        *(click.option(f"--{r.replace('_', '-')}", help=help_of(r), **settings) for r in roles)
    )


_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
reading = together(
    click.option(
        "--units",
        multiple=True,
        callback=lambda _, __, texts: dict(map(_name_and_unit, texts)),
        metavar="NAME=UNIT",
        help="Give or correct the unit of a variable or column. Can be repeated.",
    ),
    click.option(
        "--separator",
        metavar="MARK",
        help="What is between cells: one character, or tab, space or none.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(list(_DECIMAL_MARKS)),
        callback=lambda _, __, word: _DECIMAL_MARKS.get(word),
        metavar="[point|comma]",
        help="The decimal mark.",
    ),
    click.option("--encoding", metavar="NAME", help="A text encoding, such as cp1250."),
    click.option(
        "--header-line",
        type=click.IntRange(min=1),
        metavar="N",
        help="The line that holds the column names.",
    ),
    click.option(
        "--no-header", is_flag=True, help='The table has no names. Its seventh column is "#7".'
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--member", metavar="NAME", help="The file within a zip archive."),
)


def read_options(given: dict[str, Any]) -> ReadOptions:
    """Take those of `reading`, but for the units, out of `given`, and any for grids."""
    if given["no_header"] and given["header_line"]:
        raise click.UsageError("--no-header and --header-line contradict each other. Keep one.")
    return ReadOptions(**{name: given.pop(name, None) for name in ReadOptions.__dataclass_fields__})
