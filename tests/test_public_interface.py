"""What was released is recorded in interface.txt, and every line of it must still hold.

A function may gain an optional argument, and an option a choice. Any other change breaks users'
programs. To record additions before a release, run this file with Python.
"""

import ast
import dataclasses
import inspect
import re
from pathlib import Path

import click
import pytest

import psat_plugin as pp
from psat_plugin import papers
from psat_plugin._cli import main
from psat_plugin._core.remedies import Message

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
        yield f"{name} < {', '.join(b.__name__ for b in thing.__bases__ if b is not Message)}"
    else:
        if dataclasses.is_dataclass(thing):
            yield name + signature(thing)
        for key, member in inspect.getmembers(thing):
            if re.match("[a-z]|__call__", key) and (
                inspect.isfunction(member) or isinstance(member, property)
            ):
                yield from describe(f"{name}.{key}", member)


def interface():
    for module in (pp, papers, *filter(inspect.ismodule, map(vars(papers).get, papers.__all__))):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for name in main.list_commands(None):
        for parameter in main.get_command(None, name).params:
            choices = getattr(parameter.type, "choices", ())
            words = (
                parameter.opts if isinstance(parameter, click.Option) else [parameter.name.upper()]
            )
            yield " ".join(["psat", name, *words, "|".join(choices)]).rstrip()
    for name, record in pp.formulations().items():
        yield " ".join(["formulation", name, *record.aliases])


def parameters(line):
    """A recorded signature's positional and keyword-only parameters, each with its default."""
    text = re.sub(r"<.*?>", "...", line[line.index("(") :])
    found = ast.parse(f"def f{text}: ...").body[0].args
    positional = [*found.posonlyargs, *found.args]
    defaults = [None] * (len(positional) - len(found.defaults)) + found.defaults

    def paired(arguments, values):
        return [(a.arg, v and ast.unparse(v)) for a, v in zip(arguments, values, strict=True)]

    return paired(positional, defaults), paired(found.kwonlyargs, found.kw_defaults), found.kwarg


def still_holds(old, new):
    if "(" not in old or "(" not in new:
        is_option = old.startswith("psat ") and "|" in old
        if is_option and old.rpartition(" ")[0] == new.rpartition(" ")[0]:
            return set(old.split()[-1].split("|")) <= set(new.split()[-1].split("|"))
        return old == new
    if old.partition("(")[0] != new.partition("(")[0]:
        return False
    (args, keywords, any_more), (new_args, new_keywords, new_any_more) = map(parameters, (old, new))
    added = {*new_args, *new_keywords} - {*args, *keywords}
    return (
        new_args[: len(args)] == args
        and set(keywords) <= {*new_args, *new_keywords}
        and all(default is not None for _, default in added)
        and bool(new_any_more or not any_more)
    )


def test_all_that_was_released_still_holds():
    today = list(interface())
    released = RECORD.read_text().splitlines()
    assert [old for old in released if not any(still_holds(old, new) for new in today)] == []


@pytest.mark.parametrize(
    ("old", "new", "holds"),
    [
        ("f(a, *, b=1)", "f(a, c=2, *, d=3, b=1)", True),
        ("f(a, *, b=1)", "f(a, *, b=2)", False),
        ("f(a, *, b=1)", "f(a, *, b=1, c)", False),
        ("f(a, b)", "f(b, a)", False),
        ("f(a, **options)", "f(a)", False),
        ("psat at --phase ice|auto", "psat at --phase ice|auto|mixed", True),
        ("psat at --phase ice|auto", "psat at --phase ice|mixed", False),
    ],
)
def test_a_break_is_told_from_an_addition(old, new, holds):
    assert still_holds(old, new) is holds


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in interface()))
