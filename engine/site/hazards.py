"""The kinds of hazard that the register, the profile and the rules know."""

from dataclasses import dataclass, field

from engine.base.i18n import T, Words, spellings
from engine.tables.columns import Cell
from engine.tables.numbers import fold


@dataclass(frozen=True)
class HazardKind:
    key: str
    name: Words
    covers_tunnel: bool = False  # every stretch is meant to be assessed for it
    at_portal: bool = False  # everyone passes it, whichever their face
    at_a_point: bool = False  # it is entered at one chainage, and reaches farther
    synonyms: tuple[str, ...] = field(default=(), compare=False)


WATER = HazardKind(
    "water", T("Water"), covers_tunnel=True, synonyms=("flood", "涌水", "突水", "涌突水", "突涌水", "水")
)
COLLAPSE = HazardKind("collapse", T("Collapse"), covers_tunnel=True, synonyms=("塌方", "坍方"))
WALL = HazardKind("wall", T("Rock wall"), at_a_point=True, synonyms=("thickness", "岩盘", "岩墙", "溶洞"))
SLOPE = HazardKind(
    "slope",
    T("Portal slope"),
    at_portal=True,
    at_a_point=True,
    synonyms=("边坡", "仰坡", "边仰坡", "洞口边坡", "洞口失稳"),
)
MONITORING = HazardKind("monitoring", T("Monitoring"), at_a_point=True, synonyms=("监测",))
INRUSH = HazardKind("inrush", T("Inrush"), synonyms=("突泥", "涌水突泥", "突水涌泥", "突泥突水", "突水(泥)"))
GAS = HazardKind("gas", T("Gas"), synonyms=("methane", "有害气体", "瓦斯爆炸", "瓦斯突出", "煤与瓦斯突出"))
ROCKBURST = HazardKind("rockburst", T("Rockburst"))
SQUEEZING = HazardKind("squeezing", T("Squeezing"), synonyms=("large deformation", "软岩大变形", "挤压变形"))
OTHER = HazardKind("other", T("Other hazard"), synonyms=("其他", "其它"))
OF_THE_METHODS = (WATER, COLLAPSE, WALL, SLOPE, MONITORING, INRUSH)
KINDS = {kind.key: kind for kind in (*OF_THE_METHODS, GAS, ROCKBURST, SQUEEZING, OTHER)}
EVERYWHERE = (WATER, COLLAPSE)
_NAMED = {fold(name): kind for kind in KINDS.values() for name in (kind.key, *spellings(kind.name), *kind.synonyms)}


def kind_named(name: Cell) -> HazardKind | None:
    return _NAMED.get(fold(str(name)))


def listed_kind(name: Cell) -> HazardKind:
    """Of a hazard that an engineer lists. It shares a known kind's releases, but stands in for no method's result."""
    known = kind_named(name) if name else OTHER
    return HazardKind(known.key, known.name) if known else HazardKind(OTHER.key, str(name))


def released_as(kind: HazardKind) -> str:
    """Sites call one thing water or inrush, so one release is for both."""
    return WATER.key if kind.key == INRUSH.key else kind.key
