"""The parts of `psat_plugin.papers.ph`."""
