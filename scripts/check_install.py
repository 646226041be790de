"""Install Graphlode into two clean environments, from a wheel and from a git URL, and try each.

It fetches every dependency and compiles every kernel twice, so it takes several minutes:
python scripts/check_install.py [wheel] [git]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import ROOT, create

WAYS = ("wheel", "git")


def check(way: str, folder: Path) -> None:
    settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    settings["GRAPHLODE_HOME"] = str(folder / "home")

    def run(*command: str | Path) -> None:
        if subprocess.run(command, cwd=folder, env=settings).returncode:
            sys.exit(f"From {way}: failed at {' '.join(map(str, command))}")

    python = create(folder / "environment")
    if way == "wheel":
        run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    run(
        python,
        "-m",
        "pip",
        "install",
        "--quiet",
        *folder.glob("*.whl") if way == "wheel" else [f"git+{ROOT.as_uri()}"],
    )
    run(python.with_stem("graphlode"), "--version")
    run(python, ROOT / "scripts" / "try_installed.py")
    print(f"From {way}: passed")


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(WAYS):
        sys.exit(__doc__)
    for way in sys.argv[1:] or WAYS:
        with tempfile.TemporaryDirectory() as folder:
            check(way, Path(folder))
