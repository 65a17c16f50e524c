"""Reads XML within limits."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from engine.base.i18n import T
from engine.base.problems import FileError

MAX_DEPTH = 100
MAX_ELEMENTS = 2_000_000


def defines_entities(name: str) -> FileError:
    return FileError(T("{name} defines XML entities, which are not read.", name=name))


def parse_xml(name: str, content: bytes) -> Element:
    depth = count = 0
    try:
        # The parser itself knows no encoding of several bytes but Unicode's.
        chinese = re.match(rb"""<\?xml[^>]*encoding=["']gb""", content, re.IGNORECASE)
        source = io.StringIO(content.decode("gb18030")) if chinese else io.BytesIO(content)
        for event, element in iterparse(source, ("start", "end")):
            depth, count = (depth + 1, count + 1) if event == "start" else (depth - 1, count)
            if depth > MAX_DEPTH or count > MAX_ELEMENTS:
                message = T(
                    "{name} is nested more than {depth} deep, or has more than {count} elements.",
                    name=name,
                    depth=MAX_DEPTH,
                    count=MAX_ELEMENTS,
                )
                raise FileError(message)
            root: Element = element
    except DefusedXmlException as error:
        raise defines_entities(name) from error
    except (ParseError, ValueError, LookupError) as error:
        raise FileError(T("{name} is not well-formed XML: {cause}", name=name, cause=str(error))) from error
    return root
