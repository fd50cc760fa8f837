"""The parts of `psat_plugin.papers.clapeyron`."""
