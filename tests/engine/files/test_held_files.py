"""Files that another program holds, as on Windows."""

import sys
import threading
from pathlib import Path

import pytest

from engine.base import disk
from engine.base.problems import FileError


def refusing(monkeypatch, name, times):
    real, refusals = getattr(Path, name), iter(range(times))

    def step(*arguments):
        if next(refusals, None) is not None:
            raise PermissionError(13, "Permission denied")
        return real(*arguments)

    monkeypatch.setattr(Path, name, step)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0, 0))


def test_a_save_waits_for_a_scanner(tmp_path, monkeypatch):
    refusing(monkeypatch, "replace", 3)
    disk.write_text(tmp_path / "a", "new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("a", b"new")]


def test_a_file_that_stays_held_is_left_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"old")
    refusing(monkeypatch, "replace", 4)
    with pytest.raises(FileError, match="open in another program"):
        disk.write_text(tmp_path / "a", "new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("a", b"old")]


def test_a_locked_input_says_what_to_do(tmp_path, monkeypatch):
    (tmp_path / "a.xlsx").touch()
    refusing(monkeypatch, "read_bytes", 4)
    with pytest.raises(FileError, match=r"a\.xlsx is locked by another program.*Close it there"):
        disk.read_bytes(tmp_path / "a.xlsx")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows refuses to replace an open file")
def test_a_save_outlasts_a_reader(tmp_path):
    (path := tmp_path / "a").write_bytes(b"old")
    threading.Timer(0.2, path.open("rb").close).start()
    disk.write_text(path, "new")
    assert path.read_bytes() == b"new"
