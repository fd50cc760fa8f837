"""The pluggy hook through which every formulation arrives, ours too."""

from collections.abc import Iterable

import pluggy

from .._core.formulation import Formulation

#: The pluggy project and the entry-point group.
PROJECT = "psat_plugin"

_hookspec = pluggy.HookspecMarker(PROJECT)
#: Marks a plug-in's ``psat_formulations`` function.
hookimpl = pluggy.HookimplMarker(PROJECT)


@_hookspec
def psat_formulations() -> Iterable[Formulation]:  # type: ignore[empty-body]
    """Return the plug-in's formulations. It is called once, when the plug-in is registered."""
