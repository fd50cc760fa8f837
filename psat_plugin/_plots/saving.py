"""The option ``--plot``: checking its file, and saving the drawing."""

from pathlib import Path
from typing import Any

from .._core.errors import FileError, import_extra, listed
from .._files.output import check_target, replacing


def axes_for(path: Path, force: bool, source: Path | None = None) -> Any:
    """Axes that need no screen, once it is clear that `path` can take them."""
    check_target(path, force, source)
    figure = import_extra("matplotlib.figure", "plot", "--plot").Figure(layout="constrained")
    if path.suffix.lower()[1:] not in figure.canvas.get_supported_filetypes():
        raise FileError(f"End the plot's name {path} in {listed(['.png', '.svg', '.pdf'], 'or')}.")
    return figure.subplots()


def save_plot(axes: Any, path: Path, force: bool) -> None:
    with replacing(path, force) as draft:
        axes.figure.savefig(draft, dpi=150)
