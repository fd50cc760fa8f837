"""``python -m psat_plugin`` is the ``psat`` command."""

from ._cli import main

if __name__ == "__main__":
    main(prog_name="psat")
