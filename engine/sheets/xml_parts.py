"""Reads the XML inside a workbook as a stream. Namespaces are not resolved, since writers get them wrong."""

import io
import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import IO, NoReturn, Protocol, TypeVar
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from engine.sheets.archive import Archive
from engine.sheets.xml_reader import MAX_DEPTH, MAX_ELEMENTS, defines_entities

Attributes = Mapping[str, str]
TRUE = ("1", "true")
_CHUNK = 2**16
_CONTROL = re.compile(rb"[\0-\x08\x0b\x0c\x0e-\x1f]|&#0*(?:[0-8]|1[124-9]|2\d|3[01]);|&#x0*(?i:[0-8bcef]|1[\da-f]);")
_DECLARATION = re.compile(rb"(?:\xef\xbb\xbf)?\s*(<\?xml[^>]*>)?")
_Read = TypeVar("_Read")


class Handler(Protocol):
    def start(self, tag: str, attributes: Attributes, /) -> object: ...
    def end(self, tag: str, /) -> object: ...


@lru_cache(maxsize=1024)
def size_of(written: str | None) -> float:
    """A height or a width. One that is not given, or is no number, hides nothing."""
    try:
        return float(written) if written else math.inf
    except ValueError:
        return math.inf


def local(name: str) -> str:
    return name.rpartition(":")[2]


def chunks(source: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: source.read(_CHUNK), b"")


def parser_for(name: str, handler: Handler, on_text: Callable[[str], object]) -> expat.XMLParserType:
    def refuse(*_: object) -> NoReturn:
        raise defines_entities(name)

    parser = expat.ParserCreate()
    parser.buffer_text, parser.EntityDeclHandler, parser.SkippedEntityHandler = True, refuse, refuse
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler = on_text
    return parser


def _mended(content: bytes) -> bytes:
    """The slips of programs that print their XML. A control character is marked, so that no two numbers join."""
    opening = _DECLARATION.match(content)
    assert opening
    declared = re.search(rb"""encoding=["']([\w-]+)""", opening[1] or b"")
    encoding = declared[1].decode().lower() if declared else "utf-8"
    text = content[opening.end() :].rstrip(b"\0 \r\n").decode("gb18030" if encoding.startswith("gb") else encoding)
    return _CONTROL.sub("\ufffd".encode(), text.encode())


def read_part(archive: Archive, path: str, read: Callable[[IO[bytes]], _Read]) -> _Read:
    """`read` starts afresh on a mended copy if the XML is not well-formed."""
    try:
        with archive.open(path) as source:
            return read(source)
    except (expat.ExpatError, ValueError):  # the latter is for an encoding that expat lacks
        return read(io.BytesIO(_mended(archive.read(path))))


class Tree:
    """Builds elements whose tags and attributes have no prefixes."""

    def __init__(self) -> None:
        self.builder = TreeBuilder()
        self.depth = self._count = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth, self._count = self.depth + 1, self._count + 1
        if self.depth > MAX_DEPTH or self._count > MAX_ELEMENTS:
            raise OverflowError(tag)
        self.builder.start(local(tag), {local(key): value for key, value in attributes.items()})

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.builder.end(local(tag))


def parsed(archive: Archive, path: str) -> Element:
    def read(source: IO[bytes]) -> Element:
        tree = Tree()
        parser_for(archive.name, tree, tree.builder.data).ParseFile(source)
        return tree.builder.close()

    return read_part(archive, path, read)
