"""The columns that are kept but not read, and that may say that a wall needs more than was worked out."""

import re

from engine.tables.numbers import plain
from engine.tables.table import EXTRA, Table

_SIZE = r"[半直洞]径|尺寸|大小|规模|[体面容]积|[宽跨厚]|[高长]度|[洞腔][高长]|^[高长]$"
_SIZE += r"|radius|diamet|size|dimension|width|span|height|length|thick|volume"
_WATER = r"水(?![平泥])|压|water|\bhead\b|pressure|inflow"
_STRENGTH = r"强度|抗[拉剪压]|聚力|摩擦|安全系数|strength|tensile|shear|cohesion|friction|\bucs\b|safety"
_TELLING = re.compile(f"{_SIZE}|{_WATER}|{_STRENGTH}")
_STRESS_UNIT = re.compile(r"(?<![a-z])[km]pa\b|[千兆]帕")
_ASIDE = re.compile(r"(?:备注|说明|[编序]号|日期|时间|人员?|方法|措施|\b(?:remarks?|notes?|no\.?|id|date|by|method))$")
_NONE = re.compile(r"[-/\\]+|无水?|否|no|none|n/?a", re.IGNORECASE)


def _is_telling(header: str) -> bool:
    text = plain(header).casefold().rstrip("'").replace("_", " ")
    name = re.sub(r"[(\[].*?[)\]]", "", text).strip()
    return not _ASIDE.search(name) and bool(_TELLING.search(name) or _STRESS_UNIT.search(text))


class Unread:
    def __init__(self, walls: Table) -> None:
        self._walls = walls
        self._keys = [key for key in walls.columns if key.startswith(EXTRA) and _is_telling(key.removeprefix(EXTRA))]

    def of(self, row: int) -> dict[str, str]:
        """The row's filled cells in them, by header."""
        cells = {key.removeprefix(EXTRA): self._walls.cell(row, key) for key in self._keys}
        return {
            header: str(cell)
            for header, cell in cells.items()
            if cell is not None and not _NONE.fullmatch(plain(str(cell)))
        }
