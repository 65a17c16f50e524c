"""Builds the offline folder dist/TunnelRisk from pinned libraries, and tests it: python packaging/build.py"""

import os
import subprocess
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGING, ENVIRONMENT, FOLDER = ROOT / "packaging", ROOT / "build" / "environment", ROOT / "dist" / "TunnelRisk"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: str | Path) -> None:
    subprocess.run(command, cwd=ROOT, check=True)


def main() -> None:
    venv.create(ENVIRONMENT, clear=True, with_pip=True)
    run(PYTHON, "-m", "pip", "install", "--quiet", "--requirement", PACKAGING / "pinned.txt")
    run(PYTHON, PACKAGING / "extras.py", "icon", ROOT / "build" / "icon.ico")
    run(PYTHON, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN", PACKAGING / "tunnelrisk.spec")
    run(PYTHON, PACKAGING / "extras.py", "folder", FOLDER)
    run(FOLDER / "tunnelrisk", "selftest")


if __name__ == "__main__":
    main()
