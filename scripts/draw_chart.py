"""Draw docs/chart.png, the air handler of the engineering guide."""

from pathlib import Path

import pint

import psat_plugin as pp

site = {"pressure": "1 atm", "to": "SI"}
outside = pp.MoistAir(temperature="35 degC", relative_humidity="40 %", **site)
room = pp.MoistAir(temperature="24 degC", relative_humidity="50 %", **site)
flows = [
    pint.Quantity(x, "m^3/s") / air.specific_volume for x, air in [(0.9, outside), (2.6, room)]
]
mixed = pp.mix([outside, room], flows)
cooled = mixed.at(temperature="11 degC")
supply = cooled.drained().add(heat=pint.Quantity(20, "kW") / (flows[0] + flows[1]))
ax = pp.psychrometric_chart(
    points=[outside, mixed, cooled, supply, room],
    labels=["outside", "mixed", "coil", "supply", "room"],
    connect=True,
)
ax.figure.savefig(Path(__file__).parents[1] / "docs" / "chart.png", dpi=100)
