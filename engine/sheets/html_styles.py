"""The little of a page's CSS that changes what a cell says."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_COMMENT = re.compile(r"(?s)/\*.*?(?:\*/|$)|<!--|-->")
_CLASS = re.compile(r"(\w*)\.([\w-]+)")


class Look(NamedTuple):
    hidden: bool
    struck: bool | None  # None if it does not say
    raised: bool
    lowered: bool


class StyleSheet:
    """Knows the rules for a class, which is how Excel and WPS write their styles."""

    def __init__(self) -> None:
        self._rules: dict[tuple[str, str], list[str]] = {}

    def add(self, css: str) -> None:
        """Rules within @media print and the like are passed over."""
        within, start, css = list[str](), 0, _COMMENT.sub("", css)
        for brace in re.finditer("[{}]", css):
            text, start = css[start : brace.start()], brace.end()
            if brace[0] == "{":
                within.append(text)
            elif within:
                selectors = within.pop().split(",")
                for named in () if within else filter(None, map(_CLASS.fullmatch, map(str.strip, selectors))):
                    self._rules.setdefault((named[1].lower(), named[2]), []).append(text)

    def look(self, tag: str, attributes: Mapping[str, str | None]) -> Look:
        names = (attributes.get("class") or "").split()
        rules = [rule for own in ("", tag) for name in names for rule in self._rules.get((own, name), ())]
        text = re.sub(r"\s|!important", "", ";".join([*rules, attributes.get("style") or ""]).lower())
        said = {key: value for key, _, value in (one.partition(":") for one in text.split(";"))}
        line = said.get("text-decoration-line", said.get("text-decoration"))
        return Look(
            "hidden" in attributes or said.get("display") == "none" or said.get("visibility") in ("hidden", "collapse"),
            None if line is None else "line-through" in line,
            said.get("vertical-align") == "super",
            said.get("vertical-align") == "sub",
        )
