"""The indicator system and the tunnels of Jiang et al. (2022), Tables 1 to 3, with the grades in our own words."""

from dataclasses import dataclass

from engine.base.i18n import T, render
from engine.presentation.severity import Severity
from engine.site import water_indicators as site
from engine.tables.ranges import RangeColumn


@dataclass(frozen=True)
class StockIndicator:
    column: RangeColumn  # of the ground table
    thresholds: tuple[float, float, float]
    scale: str = "linear"
    maximum: float | None = None
    error_percent: float = 10  # illustrative: the paper gives no measurement errors


INDICATORS = (
    StockIndicator(site.PRECIPITATION, (1600, 1200, 800)),
    StockIndicator(site.INFILTRATION, (0.5, 0.4, 0.3), maximum=1),
    StockIndicator(site.CATCHMENT, (7.5, 5, 2.5)),
    StockIndicator(site.PERMEABILITY, (1e-3, 1e-4, 1e-5), "logarithmic", error_percent=100),
    StockIndicator(site.UNIT_INFLOW, (5, 1, 0.1)),
)
STOCK_COLUMNS = {render(indicator.column.name, "en"): indicator.column for indicator in INDICATORS}

GRADE_WORDING = {
    Severity.EXTREME: (
        T("extreme hazard"),
        T("Water and mud may burst in and the lining may break, which endangers the tunnel and everyone in it."),
        T(
            "At a face: stop, withdraw the crew, probe ahead, and drain and grout before advancing. Where lined: "
            "inspect at once, seal cracks, grout behind the lining and from the surface, fill cavities, anchor the "
            "lining, and lead water away."
        ),
    ),
    Severity.HIGH: (
        T("high hazard"),
        T("Heavy leakage is to be expected, enough to harm the structure and its safe use."),
        T(
            "At a face: stop, probe ahead, and drain or grout before advancing. Where lined: inspect, seal cracks, "
            "grout behind the lining, and strengthen it with bonded bars."
        ),
    ),
    Severity.MODERATE: (
        T("moderate hazard"),
        T("Ordinary leakage is to be expected."),
        T("Watch and measure the critical spots more often, and seal the cracks that leak."),
    ),
    Severity.LOW: (
        T("low hazard"),
        T("Little or no leakage is to be expected."),
        T("No strengthening is needed. Keep to routine inspection and upkeep."),
    ),
    Severity.SLIGHT: (
        T("very low hazard"),
        T("The section is expected to stay dry."),
        T("Keep to routine inspection."),
    ),
}

# From grade I on, by the number of grades.
SEVERITIES = {
    3: (Severity.EXTREME, Severity.MODERATE, Severity.LOW),
    4: (Severity.EXTREME, Severity.HIGH, Severity.MODERATE, Severity.LOW),
    5: tuple(reversed(Severity)),
}

TUNNELS = (
    (T("Lingtou"), 2450, 0.44, 2.93, 3e-3, 4.73),
    (T("Putaoshan"), 2200, 0.43, 3.57, 7e-2, 4.39),
    (T("Maluqing"), 892, 0.51, 4.89, 4e-4, 4.53),
    (T("Zhulinping"), 1345, 0.42, 2.98, 5e-4, 3.37),
    (T("Shuangfeng"), 956, 0.32, 1.57, 2e-6, 0.70),
    (T("Taihangshan"), 624, 0.25, 2.95, 8e-7, 0.12),
    (T("Pishuangao"), 2000, 0.48, 5.62, 3e-3, 3.65),
)
