"""The network of Meng et al. (2022), Tables 2 and 3, in our own words. The weights are examples."""

from dataclasses import dataclass

from engine.base.i18n import T, Text, Words
from engine.site import practice
from engine.tables.columns import Range

States = tuple[Words, Words, Words, Words]


@dataclass(frozen=True)
class Quantity:
    name: Text
    unit: str
    limits: tuple[float, float, float]
    valid: Range
    usual: Range
    synonyms: tuple[str, ...]


@dataclass(frozen=True)
class StockNode:
    code: str
    name: Text
    group: str | None
    weight: float | None
    states: States
    synonyms: tuple[str, ...] = ()
    controlled: bool = False
    quantity: Quantity | None = None
    former_states: tuple[Text, ...] = ()

    @property
    def wordings(self) -> tuple[tuple[Words, ...], ...]:
        return (self.states, self.former_states) if self.former_states else (self.states,)


def _practised(code: str, factor: practice.Practice, group: str, weight: float) -> StockNode:
    return StockNode(
        code,
        factor.name,
        group,
        weight,
        factor.states,
        factor.synonyms,
        controlled=True,
        former_states=factor.former_states,
    )


_RISKS = (T("no risk"), T("low risk"), T("medium risk"), T("high risk"))
_OUTCOMES = (T("deformation"), T("small collapse"), T("medium collapse"), T("large collapse"))
_ABOVE_ZERO = Range(0, low_excluded=True)
_WAVE_SPEED = Quantity(
    T("Wave speed"), "km/s", (4.5, 3.5, 2.5), Range(0, 10, True), Range(0.2, 7),
    ("Vp", "P-wave velocity", "Wave velocity", "Longitudinal wave velocity", "波速", "纵波波速", "弹性纵波速度"),
)  # fmt: skip
_DEPTH = Quantity(
    T("Depth"), "m", (60, 40, 15), _ABOVE_ZERO, Range(high=3000), ("H0", "Overburden", "Cover", "覆盖层厚度")
)
_KV = Quantity(
    T("Integrity index Kv"), "", (0.75, 0.55, 0.25), Range(0, 1), Range(),
    ("Kv", "Integrity index", "Integrity coefficient", "完整性系数", "完整性指数", "岩体完整性系数", "岩体完整性指数"),
)  # fmt: skip
_SPAN = Quantity(T("Span"), "m", (7, 10, 14), _ABOVE_ZERO, Range(4.5, 40), ("Width", "开挖宽度"))

# fmt: off
NODES = (
    StockNode("T", T("Tunnel collapse"), None, None, _OUTCOMES),
    StockNode("B1", T("Geology"), "T", 0.25, _RISKS),
    StockNode("B2", T("Design"), "T", 0.35, _RISKS),
    StockNode("B3", T("Exploration"), "T", 0.15, _RISKS),
    StockNode("B4", T("Construction management"), "T", 0.25, _RISKS),
    StockNode("X1", T("Surrounding rock"), "B1", 0.09, ("> 4.5 km/s", "3.5–4.5 km/s", "2.5–3.5 km/s", "≤ 2.5 km/s"),
              ("Surrounding rock level", "Surrounding rock grade", "Rock class", "围岩级别", "围岩等级"),
              quantity=_WAVE_SPEED),
    StockNode("X2", T("Groundwater"), "B1", 0.09,
              (T("slight (< 10)"), T("moderate (10–20)"), T("heavy (20–40)"), T("very heavy (> 40)"))),
    StockNode("X3", T("Tunnel depth"), "B1", 0.31, ("> 60 m", "40–60 m", "15–40 m", "≤ 15 m"), quantity=_DEPTH),
    StockNode("X4", T("Rock integrity"), "B1", 0.51, ("Kv > 0.75", "Kv 0.55–0.75", "Kv 0.25–0.55", "Kv ≤ 0.25"),
              ("Integrity degree", "Integrity", "完整程度", "岩体完整程度"), quantity=_KV),
    StockNode("X5", T("Excavation method"), "B2", 0.20, (T("CRD method"), T("CD method"), T("bench"), T("full face")),
              ("开挖工法", "施工方法"), True),
    StockNode("X6", T("Excavation span"), "B2", 0.50, ("< 7 m", "7–10 m", "10–14 m", "≥ 14 m"), quantity=_SPAN),
    _practised("X7", practice.BLASTING, "B2", 0.30),
    _practised("X8", practice.PROSPECTING, "B3", 0.50),
    _practised("X9", practice.MONITORING, "B3", 0.50),
    _practised("X10", practice.OVERBREAK, "B4", 0.20),
    _practised("X11", practice.DRAINAGE, "B4", 0.25),
    _practised("X12", practice.SUPPORT, "B4", 0.30),
    _practised("X13", practice.QUALITY, "B4", 0.25),
)
# fmt: on
STOCK = {node.name.message: node for node in NODES}
STOCK_QUANTITIES = {node.quantity.name.message: node.quantity for node in NODES if node.quantity}

MEASURES = (
    T("Keep to the planned excavation, support and monitoring."),
    T("Close the support promptly, monitor more often, and assess again when the ground or the method changes."),
    T("Stop excavating. Secure the face, strengthen the support, correct the worst factors, and assess again."),
    T("Stop, and withdraw the crew from the face. Review the excavation method and the support before anyone returns."),
)
