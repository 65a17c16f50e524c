"""What a header or a title of a monitoring sheet says."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine.methods.monitoring.inputs.tables import CONVERGENCE, CROWN, DISPLACEMENT, INCREMENT, RAW, SURFACE
from engine.tables.chainage import parse_chainage
from engine.tables.numbers import plain
from engine.tables.units import conversion_factor

VAGUE = "vague"  # a movement, with no word on whether it is a total
UNUSED = "unused"
SETTLEMENT = "settlement"  # of the crown or of the surface


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_UNUSED = _words(
    r"速[率度]|[上前]次|天数|历时|间隔|进尺|距|温|修正|序号|备注|等级|状态|埋深|第.次|[预报]警|回归|预测|%|/\s*[d天]"
    r"|\b(?:rate|velocity|previous|days?|distance|temperature|remarks?|notes?|no|depth|forecast|predicted)\b"
)
_MEASURES = {
    DISPLACEMENT.key: _words(r"累[计积][值量]?|总(?=[位沉下收变])|cumulative|accumulated|\btotal"),
    RAW.key: _words(
        r"(?:本次|实测|原始)?(?:高程|标高|(?:测线)?长度|读数|[实观量]?测量?值)"
        r"|elevations?|\b(?:raw )?reading\b|length|\blevel\b"
    ),
    INCREMENT.key: _words(r"[本单每]次|[当本每]日|日(?=[位沉下收变])|增量|increment(?:al|s)?|daily|\bchange\b"),
    VAGUE: _words(r"(?:位移|沉降|下沉|收敛|变形|变化)[量值]?|displacement|settlement|convergence|deformation|movement"),
}
_KINDS = {
    CONVERGENCE: _words(r"(?:周边|水平|净空)?收敛|周边位移|净空变化|convergence"),
    SURFACE: _words(r"地表(?:沉降|下沉)?|surface(?: settlement)?"),
    CROWN: _words(r"拱顶(?:沉降|下沉)?|crown(?: settlement)?"),
    SETTLEMENT: _words(r"沉降|下沉|settlement"),
}
_NAMED_KINDS = {key: words for key, words in _KINDS.items() if key != SETTLEMENT}
_RAW_IN_A_TITLE = _words(r"高程|标高|测线长度|原始读数|elevation|raw reading")
_UNIT = _words(r"(?<![a-z])(?:mm|cm|m|毫米|厘米|米|inch(?:es)?|ft|µm|μm|um)(?![a-z\d])")
_CHAINAGE = _words(r"(?:[A-Z左右][A-Z\d]*?)?K\s*\d+\s*\+\s*\d{1,3}(?:\.\d+)?")
_FILLER = _words(r"平均值?|[观量监]测(?:日期|时间|数据|结果)?|日期|单位|断面|\bdate\b|\bmean\b|[()\[\]/:,_]")
OF_MONITORING = _words(r"量测|监测|沉降|下沉|收敛|位移|monitoring|settlement|convergence|displacement|readings")


@dataclass(frozen=True)
class Phrase:
    measure: str | None = None  # a column's key, VAGUE or UNUSED
    kind: str | None = None
    kind_as_written: str = ""
    unit: str | None = None
    chainage: str | None = None
    name: str = ""  # what is left


def _only(found: Iterable[str]) -> str | None:
    distinct = set(found)
    return distinct.pop() if len(distinct) == 1 else None


def chainage_in(text: str) -> str | None:
    """The only one: a range is of the whole tunnel, and not of a point."""
    return _only(one for one in _CHAINAGE.findall(text) if parse_chainage(one))


@lru_cache(maxsize=4096)
def read_header(texts: Sequence[str]) -> Phrase:
    """The cells over a column, from the top down. The lowest that names a measure decides."""
    texts = [plain(text).replace("_", " ") for text in texts]
    whole = " ".join(texts)
    named = [key for text in reversed(texts) for key, words in _MEASURES.items() if words.search(text)]
    measure = next((key for key in named if key != VAGUE), VAGUE if named else None)
    kind, written = next(((key, m[0]) for key, words in _KINDS.items() if (m := words.search(whole))), (None, ""))
    rest = whole
    for words in (_CHAINAGE, _UNIT, *_NAMED_KINDS.values(), *_MEASURES.values(), _FILLER, _words(r"(?<!\S)[量值]")):
        rest = words.sub(" ", rest)
    units = _UNIT.findall(whole)
    return Phrase(
        UNUSED if _UNUSED.search(whole) else measure,
        kind,
        written,
        units[-1] if units else None,
        chainage_in(whole),
        " ".join(rest.split()),
    )


def read_title(text: str) -> Phrase:
    """A title counts only where it names one thing. “Daily” alone may be said of the report."""
    text = re.sub(r"(?i)daily (?:monitoring|report|record|log|reading)s?|(?:本次|[当本每]日)[监量观]测", "", text)
    measure = _only(key for key in (DISPLACEMENT.key, INCREMENT.key) if _MEASURES[key].search(text))
    is_raw = _RAW_IN_A_TITLE.search(text) and not re.search("累[计积]", text)
    kinds = {key: match[0] for key, words in _NAMED_KINDS.items() if (match := words.search(text))}
    kind = _only(kinds) if not (CONVERGENCE in kinds and _KINDS[SETTLEMENT].search(text)) else None
    stated = re.findall(r"(?i)(?:单位|units?)\s*:?\s*([^\s,;)]+)|\(\s*([^\s()]+)\s*\)", text)
    unit = _only(unit for pair in stated for unit in pair if unit and conversion_factor(unit, "mm"))
    return Phrase(measure or (RAW.key if is_raw else None), kind, kinds.get(kind or "", ""), unit, chainage_in(text))
