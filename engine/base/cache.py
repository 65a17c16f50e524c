"""Results that are slow to work out, kept on the disk. Nothing is lost if they cannot be kept or read."""

import os
import sys
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine import VERSION
from engine.base.disk import replacing
from engine.base.problems import FileError

FOLDER_SETTING = "TUNNELRISK_CACHE"
MOST_FILES = 200
_SUFFIX = ".kept.npz"
_in_use = ContextVar("cache_in_use", default=True)

Arrays = Sequence[NDArray[np.float64]]


def folder() -> Path:
    if chosen := os.environ.get(FOLDER_SETTING):
        return Path(chosen)
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(usual or Path.home() / ".cache") / "TunnelRisk" / "cache"


@contextmanager
def bypassed() -> Iterator[None]:
    token = _in_use.set(False)
    try:
        yield
    finally:
        _in_use.reset(token)


def is_in_use() -> bool:
    return _in_use.get()


@cache
def _program() -> str:
    """The version alone would not tell a mended formula from the one before it."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py")) or [Path(sys.executable)]  # a frozen build has none
    digest = sha256(f"{VERSION} {np.__version__}".encode())
    for path in sources:
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _path(inputs: str) -> Path:
    return folder() / (sha256((_program() + inputs).encode(errors="backslashreplace")).hexdigest() + _SUFFIX)


def recall(inputs: str) -> Arrays | None:
    """What this very program kept for these inputs. The archive's checksums show a damaged file."""
    try:
        with _path(inputs).open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
            return [archive[name] for name in archive.files]
    except (OSError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile):
        return None


def keep(inputs: str, arrays: Arrays) -> None:
    with suppress(OSError, RuntimeError, FileError):  # RuntimeError: the user has no home
        folder().mkdir(parents=True, exist_ok=True)
        with replacing(_path(inputs)) as draft, draft.open("wb") as file:
            np.savez(file, *arrays)
        for old in sorted(folder().glob("*" + _SUFFIX), key=os.path.getmtime)[:-MOST_FILES]:
            old.unlink()
