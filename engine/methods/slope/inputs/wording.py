"""Tells whether words that the program does not read say that a slope may be weaker."""

import re
from collections.abc import Collection

from engine.tables.columns import Cell
from engine.tables.numbers import parse_quantity, plain

_TELLING = re.compile(
    r"水(?![平泥沟])|雨|渗|饱和|孔压|浸润|water|\brain|seep|\bpore|saturat|phreatic|piezo|\bsat\b"
    r"|荷|[堆超加活恒]载|弃[渣碴土]|(?<!un)load|surcharge|spoil"
    r"|震|烈度|加速度|quake|seism|\b(?:pga|kh|kv)\b"
    r"|裂|crack|fissure"
    r"|软弱|软层|夹层|滑动?[面带]|结构面|节理|断层|破碎带|weak|seam|joint|fault|slip|残余|residual (?:coh|fric|str)"
    r"|产状|层[面理]|顺层|岩层倾|bedding|foliation|覆盖[层土]|堆积[层体]厚|overburden (?:thick|depth)|mantle"
    r"|(?:设计|要求的?|允许|规范|稳定)安全系数|安全系数(?:要求|标准|限值)"
    r"|\bfst\b|(?:required|target|design) (?:fo?s\b|factor)"
)
# What every soil report or works schedule lists, and no stability check takes.
_HARMLESS = re.compile(
    r"含水[率量]|渗透系数|饱和度|水[灰胶]比|(?<!不)[排截防泄]水|水准|water content|degree of saturation|water.cement"
    r"|^[小中阵]?雨天?$"  # a diary's weather
)
_ASIDE = re.compile(r"(?:备注|说明|[编序]号|日期|时间|人员?|方法|措施|\b(?:remarks?|notes?|no\.?|id|date|by|method))$")
_CASE = re.compile(r"工况|\bcase\b|scenario")  # it is the cell that names the rain or the earthquake
_NONE = re.compile(
    r"[-/\\]+|(?:无|未见|没有)(?:明显)?(?:地下水|渗?水|[荷堆]载|裂[缝隙]|(?:软弱)?夹层)?|否|不考虑|不发育|干燥|反倾|逆[层向]坡?"
    r"|no|none|nil|dry|false|n/?a"
)
# Water at a depth of 0 stands at the surface, and a seam with a strength of 0 is the weakest.
_ZERO_COUNTS = re.compile(
    r"水位|埋深|地下水深|聚力|摩擦|强度|water (?:table|level)|depth to|groundwater depth|cohesion|friction|strength"
)

SPOIL = r"弃[渣碴土]|堆[载土料渣碴放]|[渣碴]堆|超载|spoil(?: heaps?)?|stockpil\w*|surcharg\w*"
CRACKS = r"裂[缝纹]|[开拉张]裂|crack\w*"
SEEPAGE = r"渗漏?水|渗[流出漏]|[涌冒流出积滴]水|泉[水眼]|seep\w*|springs?\b|ponding"
BUILDINGS = r"民[房居]|房屋|建筑物|住宅|铁塔|\b(?:houses?|buildings?|pylons?)\b"
BEDDING = r"顺[层倾]|顺向坡|倾向坡外|外倾|软弱夹层|dip slopes?|daylight\w*|(?:weak|clay) seams?"
MANTLE = r"覆盖[层土]|上覆|(?:上部|表层)[^,;.]{0,12}(?:土|堆积)|overlain|mantle"
SLIDING = r"[老古]滑坡|滑坡体|[滑溜垮坍]塌|滑移|蠕[动滑]|鼓[胀出起]|隆起|landsli[dp]\w*|bulg\w*|slump\w*"
_SEEN = (SPOIL, CRACKS, SEEPAGE, BUILDINGS, BEDDING, MANTLE, SLIDING)
_IDLE = (
    r"(?:[未没待暂]有?|尚未|暂未|暂不)(?:施[工作做打]|张拉|锁定|[注灌]浆|安装|实施|完[成工]|做)|(?<!模)拟|计划|规划"
    r"|(?:施工|张拉)中|正在|在建|失效|失锚|[损破]坏|松[弛动脱]|[拉锈]断|断[裂丝]|拔出|脱落|不合格|作废|报废|取消|拆除"
    r"|\b(?:planned|proposed|future|pending|fail\w*|broken|damaged|slack|loose|removed|cancell?ed|in progress"
    r"|(?:not(?: yet| been)*|to be|awaiting|un-?|de-?) ?"
    r"(?:install|stress|tension|grout|buil[td]|lock|in place|done)\w*)"
)
_NOT = (
    r"(?:无|没有|未见|未发现|未出现|未|不存在|严禁|禁止|不得|防止|避免|\b(?:no|not|without|free of) )"
    r"(?:明显|任何|有|在|坡[顶面脚体]|后缘|地表|地下水|变形[、及和或与]|的|(?:visible|obvious|any|tension|signs? of) )*"
)
_GONE = r"(?:现象|情况)?[: ]*(?:均?无|未见|未发现|不发育|已清[除运理]|none|nil|no|removed|not seen)\s*(?=$|[,;.、])"


def _folded(cell: Cell) -> str:
    return plain(str(cell)).casefold()


def _affirmed(text: str, terms: Collection[str]) -> str:
    """Without what it denies. A denial covers a bare list, as in 无裂缝、渗水, and nothing further."""
    term = f"(?:{'|'.join(terms)})"
    listed = rf"{term}(?:(?:[、及和或与/]|(?:, {term})*,? n?or | and )?{term})*"
    return re.sub(rf"{_NOT}{listed}|{term}{_GONE}", " ", text)


def tells(label: Cell, cell: Cell) -> bool:
    """Whether a value under this label is one of water, load, earthquake, weak ground or a required factor."""
    name = re.sub(r"[(\[].*?[)\]]", "", _folded(label)).rstrip("'").replace("_", " ").strip()
    value = _affirmed(_folded(cell), _SEEN).strip(" ,;.、")
    if _CASE.search(name):
        return bool(_TELLING.search(value))
    qualified = name + " 饱和" * bool(re.search(r"[(\[](?:饱和|暴雨|sat)", _folded(label)))
    if _ASIDE.search(name) or not names_a_danger(qualified) or not value or _NONE.fullmatch(value):
        return False
    numbers, rest = parse_quantity(value)
    is_zero = numbers == [0] and not re.search(r"\d", rest)
    return not is_zero or bool(_ZERO_COUNTS.search(name))


def names_a_danger(label: Cell) -> bool:
    return bool(_TELLING.search(_HARMLESS.sub(" ", _folded(label))))


def reports_a_danger(remark: Cell, modelled: Collection[str] = ()) -> bool:
    """Whether it tells of a load, water, movement or weak ground, other than those `modelled` where it stands."""
    text = _affirmed(_folded(remark), _SEEN)
    return any(re.search(term, text) for term in _SEEN if term not in modelled)


def reports_idle_support(remark: Cell) -> bool:
    """Whether it says that an anchor is not there yet, or holds no more."""
    return bool(re.search(_IDLE, _affirmed(_folded(remark), (r"失效|[损破]坏|松[弛动脱]|fail\w*|damaged?",))))
