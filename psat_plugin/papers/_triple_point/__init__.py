"""The parts of `psat_plugin.papers.triple_point`.

The constants describe the apparatus of Guildner, Johnson and Jones (1976).
"""
