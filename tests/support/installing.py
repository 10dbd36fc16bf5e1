"""Installs this checkout as a user would."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent


def install(home):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", home], cwd=ROOT, check=True
    )
    venv.create(home, symlinks=True)
    options = [
        "--python",
        home / "bin/python",
        "install",
        "-q",
        "--no-deps",
        "--no-index",
        *home.glob("*.whl"),
    ]
    subprocess.run([sys.executable, "-m", "pip", *options], check=True)
    # rich is borrowed from this environment, so that no test needs the network.
    next(home.glob("lib/*/site-packages")).joinpath("borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return home / "bin"
