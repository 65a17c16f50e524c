"""What a sentence does with a word: states it, denies it, foresees it, or advises against it."""

import re
from collections.abc import Iterator
from enum import Enum, auto

from engine.tables.numbers import plain

_CLAUSE_END = re.compile(r"[,;!\n]|\.(?!\d)|但|\bbut\b")
_UNTICKED = re.compile(r"[□☐][^□☐☑☒■√✓,;\n]*")
NEGATOR = re.compile(r"[不无未非欠]|没有?|严禁|禁止|\b(?:no|not|without|never)\b")
_AND = r"状?(?:[、或和及与/\s]|or|nor|and)*"
# A denial runs along a list only past things that one would deny: 无掉块、坍塌, but not 无支护、坍塌.
_DENIED_TOO = (
    rf"(?:掉块|剥落|开裂|溶洞|溶腔|断层|岩爆|变形|渗水|塌方|坍塌|突水|涌水|突泥|rockfall|collapse|inrush){_AND}"
)
# Only what stands right before a word denies it: 未见明显涌水 does, and 不排除涌水 does not.
_DENIAL = re.compile(
    rf"(?:{NEGATOR.pattern})(?:见|有|发现|出现|发生|揭露|会|存在|明显|较?大(?:型|规模)?|的|太|够|甚|[突涌](?=$)|得|宜|可|易"
    rf"|采用|\s|(?:signs?|risk|evidence) of|any|visible|very|water|{_DENIED_TOO})*$"
)
_SAME_LIST = re.compile(_AND)
_OF_A_LIST = r"[突涌水泥塌方坍、和及]*的?"
_BELITTLED = re.compile(rf"{_OF_A_LIST}(?:风险(?:等级)?|可能性|概率)(?:较|很|极)?(?:低|小|不大)| is unlikely")
_ADVICE_BEFORE = re.compile(
    r"(?:防[止范]|[预谨以严]防|以免|避免|警惕|(?<!not )prevent|guard against|beware of)\D{0,12}$|防$"
)
_ADVICE_AFTER = re.compile(rf"{_OF_A_LIST}(?:应急|预案)")
_MAYBE_BEFORE = re.compile(
    r"(?:易|可能|可[产发]生|[将会](?:[产发]生|出现|导致)|[将会]$|如遇|若|推测|不排除)\D{0,10}$"
    r"|\b(?:may|might|could(?! not)|risk of|prone to|likely|possible)\b\D{0,24}$"
)
_MAYBE_AFTER = re.compile(rf"{_OF_A_LIST}(?:风险|可能性|的可能|倾向|隐患)| (?:risk|is (?:likely|possible))")
# Strong signs of water that no word in the table names. A mild word beside them must not decide.
MUCH_WATER = re.compile(
    r"(?:大量|承压|满孔|喷(?![锚浆层混护]|射混)).{0,3}水|水.{0,3}(?:喷|[较很极]大|严重|突然|[变浑]浑?浊|变浑|如注)"
    r"|水压\D{0,2}\d|喷距|(?:heavy|strong|large) \w*(?:water|flow)"
)
FLOW = re.compile(
    r"(?P<number>(?<![\d+.])\d{1,3}(?:[, ]\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)"
    r"(?:(?:e|\s*[×x*]\s*10\^)\+?(?P<power>-?\d{1,2}))?\s*(?P<word>[千万]?)[余多]?\s*"
    r"(?P<volume>m\^?3|立方米?|方|吨|l|升)\s*[/每]\s*(?P<time>d|天|日|h|小时|时|min|分|s|秒)"
)
_TIMES = {"": 1, "千": 1000, "万": 10_000}
_IN_A_DAY = {"d": 1, "天": 1, "日": 1, "h": 24, "时": 24, "小时": 24, "min": 1440, "分": 1440, "s": 86400, "秒": 86400}


class Use(Enum):
    STATED = auto()
    FORESEEN = auto()
    ADVISED_AGAINST = auto()
    DENIED = auto()


def normal(text: str) -> str:
    return " ".join(plain(text).casefold().split())


def clauses(text: str) -> list[str]:
    """Without the boxes of a form that are not ticked."""
    return [part for line in text.splitlines() for part in _CLAUSE_END.split(_UNTICKED.sub(";", normal(line)))]


def uses(clause: str, words: re.Pattern[str]) -> Iterator[tuple[str, Use, str]]:
    """Each word in a clause, with what stands between it and the one before."""
    use, end = Use.STATED, 0
    for match in words.finditer(clause):
        gap, before, after = clause[end : match.start()], clause[: match.start()], clause[match.end() :]
        belittled = _BELITTLED.match(after) and "不排除" not in clause
        if _DENIAL.search(before) or (use is Use.DENIED and _SAME_LIST.fullmatch(gap)) or belittled:
            use = Use.DENIED
        elif _ADVICE_BEFORE.search(before) or _ADVICE_AFTER.match(after):
            use = Use.ADVISED_AGAINST
        else:
            use = Use.FORESEEN if _MAYBE_BEFORE.search(before) or _MAYBE_AFTER.match(after) else Use.STATED
        yield match[0], use, gap
        end = match.end()


def _cubic_metres_a_day(flow: re.Match[str]) -> float:
    """A comma before three digits parts the thousands, which is also the larger reading."""
    amount = float(f"{re.sub('[, ]', '', flow['number'])}e{flow['power'] or 0}") * _TIMES[flow["word"]]
    return amount * _IN_A_DAY[flow["time"]] / (1000 if flow["volume"] in ("l", "升") else 1)


def greatest_flow(text: str) -> float | None:
    """In m³/d, of those that it gives with a unit. A Chinese comma ends a number."""
    return max(map(_cubic_metres_a_day, FLOW.finditer(normal(text.replace("，", ";")))), default=None)
