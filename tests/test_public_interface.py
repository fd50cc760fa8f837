"""The public interface is recorded in interface.txt, so that a change to it shows in review.

A line may be added, or gain an optional argument. Any other change breaks users' programs. To
record an addition, run this file with Python.
"""

import dataclasses
import inspect
import re
from pathlib import Path

import click

import psat_plugin as pp
from psat_plugin import papers
from psat_plugin._cli import main

RECORD = Path(__file__).with_name("interface.txt")


def signature(function):
    parameters = [
        p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(parameters))


def describe(name, thing):
    if not inspect.isclass(thing):
        yield name + (signature(thing) if inspect.isfunction(thing) else "")
    elif issubclass(thing, Exception):
        yield f"{name} < {', '.join(base.__name__ for base in thing.__bases__)}"
    else:
        if dataclasses.is_dataclass(thing):
            yield name + signature(thing)
        for key, member in inspect.getmembers(thing):
            if re.match("[a-z]|__call__", key) and (
                inspect.isfunction(member) or isinstance(member, property)
            ):
                yield from describe(f"{name}.{key}", member)


def interface():
    for module in (pp, *(getattr(papers, name) for name in papers.__all__)):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for name, command in main.commands.items():
        for parameter in command.params:
            choices = getattr(parameter.type, "choices", ())
            words = (
                parameter.opts if isinstance(parameter, click.Option) else [parameter.name.upper()]
            )
            yield " ".join(["psat", name, *words, "|".join(choices)]).rstrip()
    for name, record in pp.formulations().items():
        yield " ".join(["formulation", name, *record.aliases])


def test_the_interface_is_as_recorded():
    assert list(interface()) == RECORD.read_text().splitlines()


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in interface()))
