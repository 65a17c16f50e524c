"""The zip file that holds an .xlsx, .xlsb or .ods workbook."""

import zipfile
from typing import IO

from engine.base.disk import too_large

MAX_UNPACKED_BYTES = 1024 * 2**20


def _key(path: str) -> str:
    return path.replace("\\", "/").removeprefix("./").lstrip("/").lower()


class Archive:
    """Parts are found in any case and with either slash, as Excel finds them."""

    def __init__(self, name: str, packed: zipfile.ZipFile) -> None:
        if sum(entry.file_size for entry in packed.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(name, MAX_UNPACKED_BYTES)
        self.name, self._packed = name, packed
        self._entries = {_key(entry.filename): entry for entry in packed.infolist() if not entry.is_dir()}

    def __contains__(self, path: str) -> bool:
        return _key(path) in self._entries

    def size(self, path: str) -> int:
        return self._entries[_key(path)].file_size if path in self else 0

    def open(self, path: str) -> IO[bytes]:
        return self._packed.open(self._entries[_key(path)])

    def read(self, path: str) -> bytes:
        with self.open(path) as source:
            return source.read()
