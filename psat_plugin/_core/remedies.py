"""What a user can do about a fault, as data that Python and the command each put into words."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

#: Stands in a remedy for the unit that only the user can choose.
UNIT = "UNIT"


class Outcome(str):
    """The sentence of a warning that says what became of the values. An error leaves it out."""


class Remedy:
    """One sentence of advice, and the options that carry it out.

    ``Remedy("For ice, use {}.", phase="auto")`` reads ``For ice, use phase="auto".`` in Python,
    and ``For ice, use --phase auto.`` at the prompt. An option is a keyword of the call, where
    None means leaving it out. Besides those there is ``relabel={variable: unit}``, which corrects
    the unit that an input carries: ``units=`` cannot, because it never overrides one.
    """

    def __init__(self, text: str, /, **options: Any) -> None:
        self.text, self._options = text, options
        self._fallback = ""

    def or_else(self, text: str) -> "Remedy":
        """Give it a sentence for the user who lacks its options."""
        self._fallback = text
        return self

    @property
    def options(self) -> Mapping[str, Any]:
        return MappingProxyType(self._options)

    def told(self, words: "Words") -> str:
        """The sentence, with its last ``{}`` filled in. A user's name may hold braces too."""
        before, slot, after = self.text.rpartition("{}")
        options = words(self._options) if slot else ""
        return self._fallback if options is None else f"{before}{options}{after}"

    def __repr__(self) -> str:
        return f"Remedy({self.told(in_python)!r})"


#: Writes a remedy's options as the user would type them. None says that this user has no such
#: option, and then the whole sentence is left out.
Words = Callable[[Mapping[str, Any]], str | None]
#: A message is a row of these: sentences, remedies, and "\n" between one fault and the next.
Part = str | Remedy


def in_python(options: Mapping[str, Any]) -> str:
    def typed(name: str, value: Any) -> str:
        if name == "relabel":
            return " and ".join(f"assign_attrs(units={_literal(unit)})" for unit in value.values())
        return f"{name}=" if value is None else f"{name}={_literal(value)}"

    return ", ".join(typed(name, value) for name, value in options.items())


def _literal(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    text = repr(value)
    is_plain = isinstance(value, str) and text == f"'{value}'" and '"' not in value
    return f'"{value}"' if is_plain else text


class Message:
    """The text of an error or a warning, kept in its parts. ``str()`` gives it for Python."""

    def __init__(self, *parts: Part) -> None:
        self.parts = parts
        super().__init__(*([self.told(in_python)] if parts else []))

    @property
    def remedies(self) -> list[Remedy]:
        """The fixes that the message offers. Each has ``options``, to pass to the same call."""
        return [part for part in self.parts if isinstance(part, Remedy)]

    def told(self, words: Words) -> str:
        """The message, with each remedy's options in `words`."""
        texts = (p.told(words) if isinstance(p, Remedy) else str(p) for p in self.parts)
        return " ".join(filter(None, texts)).replace(" \n ", "\n")
