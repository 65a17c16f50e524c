"""Installs TunnelRisk into .venv if need be, then opens it or tests it.

python packaging/bootstrap.py app [FILE]
python packaging/bootstrap.py test [pytest's arguments]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def install(requirement: str) -> None:
    # The stamp lets later starts work with no network.
    wanted = hashlib.sha256(requirement.encode() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()[:16]
    stamp = ENVIRONMENT / f"installed-{wanted}"
    if stamp.exists():
        return
    venv.create(ENVIRONMENT, with_pip=True)
    print("Installing TunnelRisk and its libraries. This needs a network, once.", flush=True)
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", requirement], cwd=ROOT):
        sys.exit("The installation failed; pip's reason is above.")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("TunnelRisk needs Python 3.11 or later.")
    if arguments[:1] == ["app"]:
        install(".")
        return subprocess.call([PYTHON, ROOT / "main.py", *arguments[1:]])
    if arguments[:1] == ["test"]:
        install(".[test]")
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
