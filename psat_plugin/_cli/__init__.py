"""The ``psat`` command. Each subcommand has a file, and calls the public functions."""

import importlib

import click

from .._core.version import __version__
from .console import Program

_COMMANDS = (
    *("air", "at", "compare", "compute", "fit", "gold", "inspect", "list", "ph", "reproduce"),
    *("residuals", "table"),
)


class _Psat(Program):
    """It imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        # With all of them loaded, click can tell what a misspelt name was meant to be.
        for each in [name] if name in _COMMANDS else _COMMANDS:
            module = "listing" if each == "list" else each
            self.add_command(importlib.import_module(f".{module}", __name__).command)
        return super().get_command(ctx, name)


@click.group(cls=_Psat, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="psat")
def main() -> None:
    """The vapour pressure of water, and humidity, at the prompt and for your files.

    \b
    Examples:
      psat at 25 degC
      psat compute station.csv dewpoint vpd -o out.csv
    """
