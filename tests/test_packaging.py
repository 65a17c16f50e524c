import codecs
import re
import runpy
from pathlib import Path

PACKAGING = Path(__file__).parents[1] / "packaging"


def text_of(name: str) -> str:
    return (PACKAGING / name).read_text(encoding="utf-8-sig")


def pinned_qt() -> str:
    return str(re.findall(r"PySide6-Essentials==(\d+\.\d+)", text_of("pinned.txt"))[0])


def test_the_folder_gets_the_notices_of_what_is_inside_qt(tmp_path: Path) -> None:
    runpy.run_path(str(PACKAGING / "extras.py"))["write_licences"](tmp_path / "licences")
    notices = (tmp_path / "licences" / "Qt-third-party.txt").read_text(encoding="utf-8")
    headings = " ".join(re.findall(r"^(.+)\nLicence: ", notices, re.MULTILINE)).lower()
    wanted = ("icu", "freetype", "harfbuzz", "libpng", "libjpeg", "zlib", "pcre2", "double-conversion", "md4c", "xsvg")
    assert [name for name in wanted if name not in headings] == []


def test_the_notices_and_the_oldest_windows_are_those_of_the_pinned_qt() -> None:
    """A newer Qt may bundle other libraries and drop a Windows: look both up again before changing the numbers."""
    assert f"Listed for Qt {pinned_qt()}." in text_of("licences/Qt-third-party.txt")
    assert f"the oldest that Qt {pinned_qt()} supports" in text_of("installer.iss")


def test_the_installers_chinese_is_marked_as_utf8() -> None:
    assert (PACKAGING / "installer-zh.isl").read_bytes().startswith(codecs.BOM_UTF8)


def test_the_installers_own_messages_are_in_both_languages() -> None:
    script, chinese = text_of("installer.iss"), text_of("installer-zh.isl").partition("[CustomMessages]")[2]
    names = re.findall(r"\{cm:(\w+)", script)
    assert names and [name for name in names if f"\nen.{name}=" not in script or f"\n{name}=" not in chinese] == []
