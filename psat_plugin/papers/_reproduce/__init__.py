"""Each paper's headline figures, as printed and as recomputed from its earliest surviving data."""

from . import gold, ph, triple_point, water

PAPERS = {
    "wexler1971": water.PAPER_1971,
    "wexler1976": water.PAPER_1976,
    "triple_point": triple_point.PAPER,
    "gold": gold.PAPER,
    "ph": ph.PAPER,
}
