"""The columns that are kept but not read, and that may say that a slope is weaker than was worked out."""

import re
from collections.abc import Mapping

from engine.tables.columns import Cell
from engine.tables.numbers import parse_quantity, plain
from engine.tables.table import EXTRA

_TELLING = re.compile(
    r"水(?![平泥沟])|雨|渗|饱和|孔压|浸润|water|\brain|seep|\bpore|saturat|phreatic|piezo"
    r"|荷|[堆超加]载|(?<!un)load|surcharge"
    r"|震|烈度|加速度|quake|seism|\b(?:pga|kh)\b"
    r"|裂|crack|fissure"
    r"|软弱|软层|夹层|滑动?[面带]|结构面|节理|断层|破碎带|weak|seam|joint|fault|slip"
)
_ASIDE = re.compile(r"(?:备注|说明|[编序]号|日期|时间|人员?|方法|措施|\b(?:remarks?|notes?|no\.?|id|date|by|method))$")
_CASE = re.compile(r"工况|\bcase\b|scenario")  # it is the cell that names the rain or the earthquake
_NONE = re.compile(
    r"[-/\\]+|(?:无|未见|没有)(?:明显)?(?:地下水|渗?水|[荷堆]载|裂[缝隙]|(?:软弱)?夹层)?|否|不考虑|不发育|干燥"
    r"|no|none|nil|dry|false|n/?a"
)
# Water at a depth of 0 stands at the surface, and a seam with a strength of 0 is the weakest.
_ZERO_COUNTS = re.compile(
    r"水位|埋深|地下水深|聚力|摩擦|强度|water (?:table|level)|depth to|groundwater depth|cohesion|friction|strength"
)


def _tells(header: str, cell: str) -> bool:
    name = re.sub(r"[(\[].*?[)\]]", "", header).rstrip("'").replace("_", " ").strip()
    if _CASE.search(name):
        return bool(_TELLING.search(cell))
    if _ASIDE.search(name) or not _TELLING.search(name) or _NONE.fullmatch(cell):
        return False
    numbers, rest = parse_quantity(cell)
    is_zero = numbers == [0] and not re.search(r"\d", rest)
    return not is_zero or bool(_ZERO_COUNTS.search(name))


def unread_cells(record: Mapping[str, Cell]) -> dict[str, Cell]:
    """By header."""
    kept = {key.removeprefix(EXTRA): cell for key, cell in record.items() if key.startswith(EXTRA)}
    return {
        header: cell for header, cell in kept.items() if _tells(plain(header).casefold(), plain(str(cell)).casefold())
    }
