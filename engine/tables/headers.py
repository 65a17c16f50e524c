"""Tells which column a header names, and in which unit."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from engine.tables.columns import Column, Heading
from engine.tables.numbers import fold, plain
from engine.tables.units import is_unit

_LONGEST_HEADER = 200
_BRACKETS = str.maketrans("[]【】〔〕{}", "()()()()")
# The symbol that reports put after a name: 渗透系数K, "Precipitation x1", "Infiltration coefficient (α)".
_SYMBOL = re.compile(r"(?:(?<=[^\x00-\x7f])|\s)(?:[A-Za-zα-ω]_?\d{0,2})$|\s*\([α-ω]\)$")


_ASIDE = re.compile(
    r"|no|nr|id|index|row|item|serial|number|(?:remark|note|comment)s?|date|author|surveyor|\w+edby|signature"
    r"|total|sum|mean|average|rank|ranking|overall|weight|result"
    r"|序号|编号|备注|说明|\w*日期|\w*人员?|签字|合计|总计|总分|平均\w?|均值|排[序名]|名次|综合\w*|权重|结果"
)


def _splits(text: str) -> Iterator[tuple[str, str | None]]:
    """The ways to read a header as a name and a unit, likeliest first."""
    if text.endswith(")"):
        for opening in re.finditer(r"\(", text):
            yield text[: opening.start()].rstrip("/ "), text[opening.end() : -1].strip()
    for separator in re.finditer(r"[/,:]", text):
        yield text[: separator.start()], strip_brackets(text[separator.end() :]) or None
    for gap in re.finditer(r"\s+(?:in\s+)?|_|(?<=[\u4e00-\u9fff])(?=[A-Za-z])|(?=%)", text):
        if is_unit(unit := text[gap.end() :].replace("_", "/")):
            yield text[: gap.start()], unit
    yield text, None


def strip_brackets(text: str) -> str:
    unit = plain(text).translate(_BRACKETS).removeprefix("/").strip()
    return unit[1:-1].strip() if unit.startswith("(") and unit.endswith(")") else unit


def _rank(unit: str | None) -> int:
    """A known unit first; then the whole text, so that "Limit I/II" is not cut at its stroke; an unknown unit last."""
    if unit is None:
        return 1
    return 0 if is_unit(unit) else 2


@lru_cache(maxsize=4096)
def _readings(header: str) -> list[tuple[str, str | None]]:
    text = " ".join(plain(header).translate(_BRACKETS).strip("*: ").split())
    splits = [(name.strip(), unit) for name, unit in _splits(text)]
    splits.sort(key=lambda split: _rank(split[1]))
    without_symbol = [(bare, unit) for name, unit in splits if (bare := _SYMBOL.sub("", name)) != name]
    exact = [(name, unit) for name, unit in splits if unit is None or is_unit(unit)]
    symbol_in_brackets = [(name, unit) for name, unit in without_symbol if unit is None and text.endswith(")")]
    return [(fold(name) or name, unit) for name, unit in exact + symbol_in_brackets + splits + without_symbol]


def match_header(header: str, columns: Sequence[Column]) -> list[tuple[Column, Heading]]:
    """The columns that the likeliest reading of a header names."""
    if len(header) > _LONGEST_HEADER:
        return []
    for name, unit in _readings(header):
        if matches := [(column, Heading(name, unit)) for column in columns if name in column.names]:
            matches = [match for match in matches if match[0].suits(match[1])] or matches
            # A column's own name outranks another's synonym.
            return sorted(matches, key=lambda match: name not in match[0].own_names)
    return []


def match_row(
    texts: Mapping[int, str], columns: Sequence[Column], holds_names: bool
) -> dict[int, tuple[Column, Heading]]:
    """The column that each header of a row names. A row that holds the user's names has each of ours only once."""
    names = Counter(column.name for column in columns if isinstance(column.name, str))
    users = {plain(str(one.name)): one for one in columns if isinstance(one.name, str) and names[one.name] == 1}
    # Our own columns come first, so of two equal headers the last is the user's.
    places = {plain(text): index for index, text in texts.items() if plain(text) in users}
    options = {index: match_header(text, columns) for index, text in texts.items()}
    options |= {index: [(users[name], Heading(fold(name)))] for name, index in places.items()}
    taken = {found[0][0].key for found in options.values() if len(found) == 1}
    matches = {}
    used = set[str]()
    for index, found in options.items():
        if found:
            # A header that may name several columns takes the first that no plainer header has taken.
            column, heading = next((one for one in found if one[0].key not in taken), found[0])
            if not (holds_names and column.key in used and not isinstance(column.name, str)):
                matches[index] = column, heading
            taken.add(column.key)
            used.add(column.key)
    return _without_spare_fallbacks(matches)


def _without_spare_fallbacks(matches: Mapping[int, tuple[Column, Heading]]) -> dict[int, tuple[Column, Heading]]:
    weak = [index for index, (column, heading) in matches.items() if heading.name in map(fold, column.fallbacks)]
    named = {column.key: index for index, (column, _) in matches.items() if index not in weak}
    spare = {index for index in weak if named.setdefault(matches[index][0].key, index) != index}
    return {index: match for index, match in matches.items() if index not in spare}


def is_aside(header: str) -> bool:
    """Whether a column is of a kind that sheets carry beside their data: numbering, remarks, names, totals."""
    return bool(_ASIDE.fullmatch(fold(header)))
