"""``psat reproduce``"""

import click

from .._core.errors import advice_among
from . import options
from .console import print_aligned, print_json


@click.command("reproduce", short_help="Recompute the figures that the papers print.")
@click.argument("names", nargs=-1, metavar="[PAPER]...")
@options.as_json
def command(names: tuple[str, ...], as_json: bool) -> None:
    """Recompute the papers' figures, and exit with 1 if one misses its tolerance.

    PAPER is wexler1971, wexler1976, triple_point, gold or ph. The default is all five.

    \b
    Example:
      psat reproduce gold ph
    """
    from ..papers._reproduce import PAPERS  # It loads SciPy.

    chosen = []
    for name in names:
        word = name.lower().replace("-", "_")
        if not (found := [key for key, paper in PAPERS.items() if word in (key, *paper.aliases)]):
            advice = advice_among(word, PAPERS)
            raise click.BadParameter(f"There is no paper {name!r}.{advice}", param_hint="PAPER")
        chosen += found
    results = {key: list(PAPERS[key].figures()) for key in chosen or PAPERS}
    missed = sum(not figure.passed for figures in results.values() for figure in figures)

    if as_json:
        papers = {
            key: {
                "title": PAPERS[key].title,
                "inputs": PAPERS[key].inputs,
                "figures": [figure._asdict() | {"passed": figure.passed} for figure in figures],
                "not_reproduced": PAPERS[key].not_reproduced,
                "notes": PAPERS[key].notes,
            }
            for key, figures in results.items()
        }
        print_json({"passed": not missed, "papers": papers})
    else:
        for key, figures in results.items():
            click.echo(f"{key}: {PAPERS[key].title}\nFrom {PAPERS[key].inputs}.\n")
            rows = [("figure", "printed", "recomputed", "tolerance", "unit", "")]
            for f in figures:
                tolerance = float(f"{f.tolerance:.2g}")  # This way 500 is not shown as 5e+02.
                numbers = (f"{f.printed:.9g}", f"{f.recomputed:.9g}", f"{tolerance:g}")
                rows.append((f.what, *numbers, f.unit, "ok" if f.passed else "MISSED"))
            print_aligned(rows)
            remarks = [f"Cannot be reproduced: {x}" for x in PAPERS[key].not_reproduced]
            click.echo("".join(f"\n{x}." for x in (*remarks, *PAPERS[key].notes)) + "\n")
    if missed:
        raise click.ClickException(f"{missed} of the figures missed their tolerance.")
