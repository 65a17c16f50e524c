"""Reading and writing whole files, with errors that say what to do."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from engine.base.i18n import T, Text, Words
from engine.base.problems import FileError

MAX_FILE_BYTES = 200 * 2**20
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()  # s
_Outcome = TypeVar("_Outcome")


def _patiently(step: Callable[[], _Outcome]) -> _Outcome:
    """On Windows a virus scanner or an indexer holds a new file for a moment, and nobody else can have it."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return step()
        time.sleep(pause)
    return step()


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise FileError(T("{path} is a folder. Choose a file.", path=str(path)))
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(path.name, MAX_FILE_BYTES)
        return _patiently(path.read_bytes)
    except FileNotFoundError as error:
        raise FileError(T("There is no file {path}.", path=str(path))) from error
    except PermissionError as error:
        message = T(
            "{path} is locked by another program, or you may not open it. Close it there, or use a copy.",
            path=str(path),
        )
        raise FileError(message) from error
    except OSError as error:
        raise FileError(T("{path} cannot be read: {cause}", path=str(path), cause=error.strerror)) from error


def too_large(name: str, limit: int) -> FileError:
    return FileError(T("{name} holds more than {size} MB of data. Split it into parts.", name=name, size=limit >> 20))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a file to write. It takes the place of `path` only once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f"~tunnelrisk-{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        draft.touch(exist_ok=False)
        yield draft
        with _patiently(lambda: draft.open("rb+")) as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _patiently(lambda: draft.replace(target))
        with suppress(OSError):  # so that the new name survives a power cut; Windows neither needs nor allows it
            folder = os.open(target.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
    except OSError as error:
        raise FileError(T("{path} was not written. {cause}", path=str(path), cause=_write_cause(error))) from error
    finally:
        with suppress(OSError):
            _patiently(draft.unlink)


def file_name(words: Words) -> str:
    return re.sub(r'[\\/:*?"<>|\s]+', " ", str(words))[:120].strip()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode())


def _write_cause(error: OSError) -> Text:
    if error.errno == errno.ENOSPC:
        return T("The disk is full. Free some space, or save to another drive.")
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return T("It is read-only or open in another program. Close it there, or save under another name.")
    if error.errno in (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EIO):
        return T("Its folder or drive is not there. Save to another place.")
    return T("The system says: {cause}. Save to another place.", cause=error.strerror or str(error))
