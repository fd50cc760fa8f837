"""Fail if ``psat compute`` adds a finding to the IOOS compliance checker's report on a file.

python -m pip install compliance-checker
python scripts/check_cf.py FILE [ARGUMENT OF psat compute]...
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path


def findings(path: Path, version: str, scratch: Path) -> set[str]:
    report = scratch / "report.json"
    checker = Path(sys.executable).with_name("compliance-checker")
    options = [f"--test=cf:{version}", "--criteria=strict", "--format=json", f"--output={report}"]
    subprocess.run([checker, *options, path], capture_output=True, check=False)
    (result,) = json.loads(report.read_text()).values()
    report.unlink()
    return {message for check in result["all_priorities"] for message in check["msgs"]}


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    added = set()
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(sys.argv[1]), Path(folder, "out.nc")
        command = [sys.executable, "-m", "psat_plugin", "compute", *sys.argv[1:], "-o", output]
        subprocess.run(command, check=True)
        for version in ("1.7", "1.11"):
            before, after = (findings(path, version, Path(folder)) for path in (source, output))
            added |= {f"CF-{version}: {finding}" for finding in after - before}
    print("\n".join(sorted(added)) or "No finding was added.")
    sys.exit(bool(added))
