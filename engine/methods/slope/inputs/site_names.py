"""The soil names of site reports, each with the published class that stands in for it.

Reports name fine soils by plasticity, and the classes go by USDA texture, so no match is exact. The matching is our
own judgement, from no standard. Gravel, rock, fill and mixtures with them have no class near enough.
"""

import re
from dataclasses import dataclass
from functools import cache

from engine.base.i18n import Text, Words, already_translated, current_language, joined, render, spellings
from engine.methods.slope.inputs.stock import STOCK, StockSoil
from engine.tables.columns import Cell, Column, Heading
from engine.tables.numbers import fold

# Reports use these words, and Chinese workbooks hold them as the names of these classes. Changing a match would
# change the values of such a workbook.
SHARED_NAMES = {"砂土": "sand", "粉土": "silt", "砂质黏土": "sandy clay", "粉质黏土": "silty clay", "黏土": "clay"}
_MATCHES = {
    "sand": ("粗砂", "中砂", "细砂", "中粗砂", "中细砂", "coarse sand", "medium sand", "fine sand", "clean sand"),
    "loamy sand": ("粉细砂", "silty fine sand"),
    "sandy loam": ("粉砂", "亚砂土", "silty sand"),
    "silt loam": (
        *("砂质粉土", "黏质粉土", "轻亚黏土", "黄土", "新黄土", "砂质黄土", "马兰黄土", "湿陷性黄土", "黄土状粉土"),
        *("sandy silt", "clayey silt", "loess"),
    ),
    "sandy clay loam": ("黏土质砂", "clayey sand"),
    "silty clay loam": ("黏质黄土", "老黄土", "离石黄土"),
    "sandy clay": ("砂质黏性土", "sandy lean clay"),
    "silty clay": ("亚黏土", "低液限黏土", "淤泥质粉质黏土", "lean clay"),
    "clay": ("红黏土", "高液限黏土", "淤泥质黏土", "fat clay"),
}
_OFFERED = {
    "en": ("silty sand", "sandy silt", "lean clay", "fat clay", "loess"),
    "zh": ("中砂", "细砂", "粉砂", "砂质粉土", "粉土", "黏质粉土", "粉质黏土", "黏土", "黄土"),
}
# A stratum's number, colour and state say nothing of its texture.
_ASIDE = re.compile(
    r"\d|[黄红灰褐棕黑白浅深]+色|(?:坚硬|[硬可软流]塑|松散|[稍中]密|密实|[稍很]湿|饱和)状?"
    r"|\b(?:very|soft|firm|stiff|hard|loose|(?:medium )?dense|brown|gr[ae]y|yellow|red)\b"
)
_NEAR = " ≈ "


def _bare(name: str) -> str:
    return fold(_ASIDE.sub("", name.casefold())).strip("0123456789").replace("粘", "黏").replace("沙", "砂")


@cache
def _matches() -> dict[str, str]:
    """A class's own name counts too: “Silty CLAY” is how a borehole log writes it."""
    own = {_bare(name): key for key, soil in STOCK.items() for name in spellings(soil.name)}
    return own | SHARED_NAMES | {_bare(name): key for key, names in _MATCHES.items() for name in names}


def stand_in(name: Cell) -> StockSoil | None:
    """For a name of the site's."""
    return STOCK.get(_matches().get(_bare(name), "")) if isinstance(name, str) and name not in STOCK else None


def published_class(name: Cell) -> StockSoil | None:
    return STOCK.get(str(name)) or stand_in(name)


def class_name(soil: StockSoil) -> Text:
    """Told apart from the site's word, where Chinese has one word for both."""
    english, chinese = render(soil.name, "en"), render(soil.name, "zh")
    return already_translated(english, f"{chinese}(USDA)") if english in SHARED_NAMES.values() else soil.name


@cache
def _class_keys() -> dict[str, str]:
    return {name: key for key, soil in STOCK.items() for name in spellings(class_name(soil))}


@dataclass(frozen=True)
class SoilColumn(Column):
    """A published class is stored in English. A site's name is stored as given, and shown with its stand-in."""

    def options(self) -> list[str]:
        return [str(self.words(name)) for name in (*STOCK, *_OFFERED[current_language()])]

    def _accept_text(self, text: str, heading: Heading) -> Cell:
        if key := _class_keys().get(text.replace("（", "(").replace("）", ")")):
            return key
        name = text.partition(_NEAR.strip())[0].strip()
        return name if stand_in(name) else text

    def words(self, cell: Cell) -> Words:
        if soil := stand_in(cell):
            return joined((str(cell), class_name(soil)), _NEAR)
        return class_name(STOCK[str(cell)]) if cell in STOCK else super().words(cell)
