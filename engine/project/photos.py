"""Photographs are files in a folder beside the project, so that they slow neither opening nor saving."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from engine.base.disk import read_bytes, replacing
from engine.base.i18n import T
from engine.base.problems import FileError
from engine.project.project import Project
from engine.site.log_table import LOG, PHOTOS
from engine.tables.columns import Cell

SUFFIXES = (".jpg", ".jpeg", ".png", ".bmp", ".gif")
# By its content, so that two laptops never give two pictures one name. No other text in a cell is taken for a path.
_OUR_NAME = re.compile(rf"\b[0-9a-f]{{16}}(?:{'|'.join(map(re.escape, SUFFIXES))})\b")


def folder_beside(project_file: Path) -> Path:
    return project_file.with_suffix(".photos")


def names_in(cell: Cell) -> list[str]:
    return _OUR_NAME.findall(str(cell or ""))


def _write(content: bytes, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(T("{path} was not written. {cause}", path=str(path), cause=error.strerror)) from error
    with replacing(path) as draft:
        draft.write_bytes(content)


def keep(picture: Path, folder: Path) -> str:
    """Copies it there, and gives its name."""
    if (suffix := picture.suffix.lower()) not in SUFFIXES:
        raise FileError(T("{name} is not a JPEG, PNG, BMP or GIF picture.", name=picture.name))
    content = read_bytes(picture)
    name = hashlib.sha256(content).hexdigest()[:16] + suffix
    _write(content, folder / name)
    return name


def find(name: str, folders: Iterable[Path]) -> Path | None:
    return next((folder / name for folder in folders if (folder / name).is_file()), None)


def gather(project: Project, into: Path, folders: Sequence[Path]) -> None:
    """Copies those of the project's photographs that the folder lacks, as far as they can be found."""
    names = {*names_in(" ".join(map(str, filter(None, project.site.inputs[LOG.key].column(PHOTOS.key)))))}
    for name in names.difference((path.name for path in into.iterdir()) if names and into.is_dir() else ()):
        if source := find(name, folders):
            _write(read_bytes(source), into / name)
