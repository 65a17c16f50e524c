"""The indicator system and the tunnels of Jiang et al. (2022), Tables 1 to 3, with the grades in our own words."""

from dataclasses import dataclass

from engine.base.i18n import T, Text
from engine.presentation.severity import Severity
from engine.tables.columns import Range


@dataclass(frozen=True)
class StockIndicator:
    name: Text
    help: Text
    unit: str
    thresholds: tuple[float, float, float]
    usual: Range
    synonyms: tuple[str, ...]
    scale: str = "linear"
    maximum: float | None = None
    error_percent: float = 10  # illustrative: the paper gives no measurement errors
    equivalent_unit: str = ""


INDICATORS = (
    StockIndicator(
        T("Precipitation"),
        T("Mean annual precipitation over the tunnel."),
        "mm",
        (1600, 1200, 800),
        Range(10, 12000),
        (
            *("Annual precipitation", "Mean annual precipitation", "Rainfall", "Annual rainfall", "Rain", "Precip"),
            *(
                "Mean annual rainfall",
                "年均降雨量",
                "年降水量",
                "年降雨量",
                "降水量",
                "降雨量",
                "年平均降水量",
                "年平均降雨量",
            ),
        ),
        equivalent_unit="mm/a",
    ),
    StockIndicator(
        T("Infiltration coefficient"),
        T("The share of the precipitation that soaks into the ground, from 0 to 1."),
        "",
        (0.5, 0.4, 0.3),
        Range(),
        (
            "Infiltration",
            "Infiltration coeff",
            "Infiltration coef",
            "Infiltration ratio",
            "降水入渗系数",
            "降雨入渗系数",
        ),
        maximum=1,
    ),
    StockIndicator(
        T("Catchment area"),
        T("The area of ground that drains toward the section."),
        "km2",
        (7.5, 5, 2.5),
        Range(high=1000),
        ("Catchment", "Drainage area", "集水面积", "汇流面积", "流域面积"),
    ),
    StockIndicator(
        T("Permeability"),
        T("Hydraulic conductivity of the surrounding rock, such as 3e-3."),
        "cm/s",
        (1e-3, 1e-4, 1e-5),
        Range(1e-12, 100),
        ("Permeability coefficient", "Coefficient of permeability", "Hydraulic conductivity", "围岩渗透系数"),
        scale="logarithmic",
        error_percent=100,
    ),
    StockIndicator(
        T("Unit inflow"),
        T("Specific capacity: inflow for each metre of drawdown."),
        "L/s/m",
        (5, 1, 0.1),
        Range(high=1000),
        ("Unit water inflow", "Specific capacity", "Specific inflow", "钻孔单位涌水量"),
    ),
)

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
