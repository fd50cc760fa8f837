"""Install the committed project in fresh environments, as users will, and try each.

    python scripts/check_installs.py [CHECK]...

The checks are wheel, sdist and git, which run the README's examples, and 3.11, 3.13 and lowest,
which run the tests. The default is all six. Those named for a version need that Python on PATH.
"""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHECKS = ("wheel", "sdist", "git", "3.11", "3.13", "lowest")


def run(*command: object, cwd: Path) -> None:
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    subprocess.run(list(map(str, command)), cwd=cwd, env=environment, check=True)


def new_python(base: str, folder: Path, *requirements: object) -> Path:
    """A fresh environment's interpreter, with `requirements` installed."""
    run(base, "-m", "venv", folder, cwd=folder.parent)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(python, "-m", "pip", "install", "--quiet", *requirements, cwd=folder)
    return python


def lowest_versions(clone: Path) -> list[str]:
    """What users install, pinned to its lower bounds. Tools and peers stay free."""
    project = tomllib.loads((clone / "pyproject.toml").read_text())["project"]
    names = ("plot", "cluster", "zarr", "excel", "parquet")
    extras = (project["optional-dependencies"][name] for name in names)
    requirements = [*project["dependencies"], *(each for extra in extras for each in extra)]
    return [requirement.replace(">=", "==") for requirement in requirements]


def check(name: str, scratch: Path) -> None:
    clone, empty = scratch / "clone", scratch / "empty"
    run("git", "clone", "--quiet", ROOT, clone, cwd=scratch)
    if name in ("3.11", "3.13", "lowest"):
        pins = lowest_versions(clone) if name == "lowest" else []
        base = "python3.11" if pins else f"python{name}"
        python = new_python(base, scratch / "venv", "-e", f"{clone}[test]", *pins)
        run(python, "-m", "pytest", "-n", "2", "--quiet", cwd=clone)
        return

    source = f"git+{clone.as_uri()}"
    if name != "git":
        builder = new_python(sys.executable, scratch / "builder", "build")
        run(builder, "-m", "build", f"--{name}", "--outdir", scratch / "dist", cwd=clone)
        (source,) = (scratch / "dist").iterdir()
    python = new_python(sys.executable, scratch / "venv", source)
    empty.mkdir()
    run(python, clone / "examples" / "quickstart.py", cwd=empty)
    run(python, clone / "tests" / "test_examples.py", clone / "README.md", cwd=empty)
    run(python.with_name("psat"), "reproduce", "gold", cwd=empty)


if __name__ == "__main__":
    names = sys.argv[1:] or CHECKS
    if not set(names) <= set(CHECKS):
        sys.exit(__doc__)
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            check(name, Path(folder))
        print(f"{name}: passed", flush=True)
