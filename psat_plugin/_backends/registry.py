"""The formulations known to this process. Plug-ins are looked for only when needed."""

import hashlib
import importlib
import sys
import threading
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

import pluggy

from .._core.errors import FormulationError, PluginWarning, did_you_mean, listed, warn
from .._core.forks import between_forks
from .._core.formulation import Formulation
from .._core.version import __version__
from . import hooks

_BUILT_IN = ("wexler", "iapws", "hygrometry", "approximations", "gold")


class _Registry:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        #: Our own modules that are yet to be loaded.
        self._built_in = list(_BUILT_IN)
        #: By name and alias, in lower case.
        self.records: dict[str, Formulation] = {}
        self._plugins: list[object] = []
        #: Entry points yet to be loaded; None until they have been looked for.
        self._waiting: list[Any] | None = None

    @between_forks
    def discovered(self, wanted: str = "") -> dict[str, Formulation]:
        """Loading takes time, so it stops as soon as the name `wanted` is known."""
        with self.lock:
            while self._built_in and wanted not in self.records:
                self.add_plugin(importlib.import_module(f"{__package__}.{self._built_in[0]}"))
                del self._built_in[0]
                for record in self.records.values():
                    _give_lasting_token(record)
            if wanted not in self.records and self._waiting != []:
                for failure in self._load_entry_points():
                    warn(PluginWarning(failure))
            return self.records

    def _load_entry_points(self) -> list[str]:
        """Unlike pluggy's own loader, this goes on after a plug-in that fails."""
        from importlib.metadata import entry_points

        # Emptied first, since a plug-in may call us while it is imported.
        entries, self._waiting = self._waiting or entry_points(group=hooks.PROJECT), []
        failures = []
        for entry in entries:
            if _is_being_imported(entry.module):  # It called us, and its hook is yet to come.
                self._waiting.append(entry)
                continue
            try:
                self.add_plugin(entry.load())
            except Exception as error:
                failures.append(
                    f"The plug-in {entry.name!r} ({entry.value}) was not loaded; repair or "
                    f"uninstall it. {type(error).__name__}: {error}"
                )
        return failures

    def add_plugin(self, plugin: object) -> None:
        if any(plugin is other for other in self._plugins):
            return
        # With a manager of its own, a plug-in needs no hash, and a faulty one leaves no trace.
        manager = pluggy.PluginManager(hooks.PROJECT)
        manager.add_hookspecs(hooks)
        manager.register(plugin, name="plug-in")
        hook = manager.hook.psat_formulations
        if not hook.get_hookimpls():
            raise FormulationError(
                f"{plugin!r} is neither a Formulation nor a plug-in. A plug-in is a module or "
                "object with a function psat_formulations, marked @psat_plugin.hookimpl."
            )
        self.add([record for result in hook() for record in _records(result)])
        self._plugins.append(plugin)

    def add(self, records: list[Formulation]) -> None:
        """Add all of `records`, or none."""
        extended = dict(self.records)
        for record in records:
            for name in (record.name, *record.aliases):
                if name.casefold() in extended:
                    raise FormulationError(
                        f"The name {name!r} is already taken. Give the formulation another."
                    )
                extended[name.casefold()] = record
        self.records = extended


def _is_being_imported(module: str) -> bool:
    """Also if only its package is, which may be what imports it."""
    parts = module.split(".")
    specs = (
        getattr(sys.modules.get(".".join(parts[: i + 1])), "__spec__", None)
        for i in range(len(parts))
    )
    return any(getattr(spec, "_initializing", False) for spec in specs)


def _give_lasting_token(record: Formulation) -> None:
    """A built-in record is the same in every process, so dask's keys for it can be too."""
    digest = hashlib.sha256(f"{record.name} {__version__}".encode()).digest()
    object.__setattr__(record, "_token", int.from_bytes(digest[:16]))


def _records(result: object) -> list[Formulation]:
    records: list[Any] = list(result) if isinstance(result, Iterable) else [result]
    if not all(isinstance(record, Formulation) for record in records):
        raise FormulationError(f"psat_formulations must return Formulations, not {result!r}.")
    return records


_registry = _Registry()


def formulations() -> Mapping[str, Formulation]:
    """Every formulation that is built in, registered, or installed as a plug-in.

    Returns
    -------
    Mapping of str to Formulation
        The records by name, read-only. Each holds its aliases, its scale, its valid range in
        kelvin and its source.

    Examples
    --------
    >>> record = formulations()["wexler1976"]
    >>> record.scale, record.valid, record.aliases
    ('IPTS-68', (273.15, 373.15), ('wexler76',))
    """
    return MappingProxyType({record.name: record for record in _registry.discovered().values()})


@between_forks
def register(formulation_or_plugin: object) -> None:
    """Add a formulation, or those of a plug-in, for the life of this process.

    Its name then works wherever a formulation is asked for, and as a method of the accessors.

    Parameters
    ----------
    formulation_or_plugin : Formulation, module or object
        One record, or a plug-in: a module or object with a function ``psat_formulations`` that is
        marked with ``hookimpl`` and returns records.

    Raises
    ------
    FormulationError
        If a name or alias is already taken. Nothing is added then.

    Examples
    --------
    >>> import numpy as np, psat_plugin as pp
    >>> def magnus(kelvin):
    ...     return 611.2 * np.exp(17.62 * (kelvin - 273.15) / (kelvin - 30.03))
    >>> register(pp.Formulation("my_magnus", magnus, "ITS-90", (228.15, 333.15), "A manual"))
    >>> round(pp.psat(0, "my_magnus", units="degC"), 1)
    611.2
    """
    with _registry.lock:
        _registry.discovered()
        if isinstance(formulation_or_plugin, Formulation):
            _registry.add([formulation_or_plugin])
        else:
            if isinstance(formulation_or_plugin, type):
                raise FormulationError("Register an instance of the plug-in, not its class.")
            try:
                _registry.add_plugin(formulation_or_plugin)
            except pluggy.PluginValidationError as error:
                raise FormulationError(f"The plug-in does not fit the hook: {error}") from error


def all_names() -> list[str]:
    """Every name and alias."""
    return [name for r in formulations().values() for name in (r.name, *r.aliases)]


def find_formulation(name: str | Formulation) -> Formulation:
    if isinstance(name, Formulation):
        return name
    if isinstance(getattr(name, "formulation", None), Formulation):
        raise FormulationError("That is the result of a fit. Pass its attribute .formulation.")
    try:
        key = str(name).casefold()
        return _registry.discovered(key)[key]
    except KeyError:
        raise FormulationError(
            f"There is no formulation {name!r}.{did_you_mean(name, all_names())} "
            "psat_plugin.formulations() and the command `psat list` show them all."
        ) from None


def ice_partner(record: Formulation) -> Formulation:
    """The formulation that stands in for `record` over ice."""
    if record.phase == "ice":
        return record
    if record.ice is None:
        raise FormulationError(
            f"{record.name} has no curve for ice. Use a formulation that has one, such as "
            "wexler1976, iapws95, murphy_koop2005 or ifs."
        )
    partner = _registry.discovered(record.ice.casefold()).get(record.ice.casefold())
    if partner is None or partner.phase != "ice":
        raise FormulationError(
            f"{record.name} names {record.ice!r} as its ice partner, but no such formulation with "
            'phase "ice" is registered. Register it, or correct the name.'
        )
    return partner


def require_liquid(record: Formulation) -> Formulation:
    """`record` itself, unless it is a curve for ice."""
    if record.phase != "ice":
        return record
    partners = [r.name for r in formulations().values() if r.ice == record.name][:2]
    raise FormulationError(
        f"{record.name} is for ice only, and this needs liquid water too. Use a formulation for "
        f"liquid water, such as {listed(partners or ['wexler1976'], 'or')}: it hands over to its "
        "ice partner where the phase is ice."
    )
