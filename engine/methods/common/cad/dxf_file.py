"""Opens a DXF file, whichever program wrote it, and in whichever code page."""

import io
import re
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXF12, DXF2000, DXF2007
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.tables.columns import storable

_BINARY = b"AutoCAD Binary DXF"
_START, _VERTEX, _VERTEX_COUNT = 0, 10, 90  # group codes


def _as_later_than_r12(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    """ezdxf takes a file that names no later version for R12, and then drops layers, closure and mirroring."""
    header, version = DXFTag(2, "HEADER"), (DXFTag(9, "$ACADVER"), DXFTag(1, DXF2000))
    yield from (DXFTag(_START, "SECTION"), header, *version, DXFTag(_START, "ENDSEC"))
    for tag in tags:
        yield version[1] if tag.code == 1 and tag.value == DXF12 else tag
        if tag.code == header.code and tag.value == header.value:
            yield from version  # the file's own comes after, and wins


def _counted(tags: Iterable[DXFTag], progress: Progress) -> Iterator[DXFTag]:
    """ezdxf does not notice that a light polyline has fewer points than it declares."""
    kind, missing = "", 0
    for tag in tags:
        if tag.code == _START:
            progress.check()
            if missing > 0:
                raise ValueError(f"{kind} lacks {missing} of its points")
            kind, missing = tag.value, 0
        elif kind == "LWPOLYLINE":
            missing += tag.value if tag.code == _VERTEX_COUNT else -(tag.code == _VERTEX)
        yield tag


def _decoded(version: str, page: str, raw: bytes) -> str:
    """Before 2007 the text is in a code page, which programs other than AutoCAD often leave out or misstate."""
    with suppress(UnicodeDecodeError):
        text = raw.decode("utf-8")
        if version >= DXF2007 or re.search("[一-鿿]", text):
            return text
    guesses = ["gb2312", "utf-8", "gbk"] if page == "cp1252" else [page]
    for encoding in guesses if re.search(rb"[\x80-\xff]{2}", raw) else ():
        with suppress(UnicodeDecodeError):
            return raw.decode(encoding)
    return raw.decode(page, "replace")


def _text(content: bytes) -> str:
    """Decoded before it is parsed: half of a GBK character can be a sign that ezdxf refuses in a name."""

    def header(variable: bytes) -> str:
        found = re.search(rb"\$" + variable + rb"\s+\d\s+(\w+)", content)
        return found[1].decode() if found else ""

    decoded = cache(partial(_decoded, header(b"ACADVER"), toencoding(header(b"DWGCODEPAGE"))))
    lines = content.removeprefix(BOM_UTF8).splitlines()
    return "\n".join(line.decode() if line.isascii() else decoded(line) for line in lines)


def _tags(content: bytes, name: str) -> Iterator[DXFTag]:
    if re.match(rb"AC\d[\d.]{2}", content):
        message = T("{name} is a DWG file, which cannot be read. In your CAD program, save it as DXF.", name=name)
        raise FileError(message)
    if content.startswith(_BINARY):
        return binary_tags_loader(content)
    if not re.search(rb"(?m)^\s*0\s*[\r\n]SECTION", content[:100_000].removeprefix(BOM_UTF8)):
        raise FileError(T("{name} is not a DXF file. In your CAD program, save the drawing as DXF.", name=name))
    if not re.search(rb"[\r\n]EOF", content[-1000:]):
        raise FileError(T("{name} is cut short. Copy or save it again.", name=name))
    return ascii_tags_loader(io.StringIO(_text(content)))


def load_drawing(content: bytes, name: str, progress: Progress) -> Drawing:
    tags = _counted(tag_compiler(_tags(content, name)), progress)
    return Drawing.from_tags(_as_later_than_r12(tags) if b"AcDbEntity" in content else tags)


def readable_name(stored: str) -> str:
    """A character that the file's code page lacks is stored as its number."""
    with suppress(ValueError):
        stored = decode_mif_to_unicode(decode_dxf_unicode(stored))
    return storable(stored)
