"""Draw docs/deviations.png, the plot in the README."""

from pathlib import Path

import psat_plugin as pp

ax = pp.compare().psat.plot()
ax.figure.set_size_inches(7, 3.8)
ax.figure.savefig(Path(__file__).parents[1] / "docs" / "deviations.png", dpi=110)
