"""The five water indicators of Jiang et al. (2022), as the site's tables hold them."""

from engine.base.i18n import T
from engine.tables.columns import NOT_NEGATIVE, POSITIVE, Range
from engine.tables.ranges import RangeColumn

PRECIPITATION = RangeColumn(
    "precipitation",
    T("Precipitation"),
    T("Mean annual precipitation over the tunnel."),
    "mm",
    synonyms=(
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
    width=10,
    valid=NOT_NEGATIVE,
    usual=Range(10, 12000),
    equivalent_unit="mm/a",
)
INFILTRATION = RangeColumn(
    "infiltration",
    T("Infiltration coefficient"),
    T("The share of the precipitation that soaks into the ground, from 0 to 1."),
    synonyms=(
        *("Infiltration", "Infiltration coeff", "Infiltration coef", "Infiltration ratio"),
        *("降水入渗系数", "降雨入渗系数"),
    ),
    width=10,
    valid=Range(0, 1),
)
CATCHMENT = RangeColumn(
    "catchment",
    T("Catchment area"),
    T("The area of ground that drains toward the section."),
    "km2",
    synonyms=("Catchment", "Drainage area", "集水面积", "汇流面积", "流域面积"),
    width=10,
    valid=NOT_NEGATIVE,
    usual=Range(high=1000),
)
PERMEABILITY = RangeColumn(
    "permeability",
    T("Permeability"),
    T("Hydraulic conductivity of the surrounding rock, such as 3e-3."),
    "cm/s",
    synonyms=("Permeability coefficient", "Coefficient of permeability", "Hydraulic conductivity", "围岩渗透系数"),
    width=10,
    valid=POSITIVE,
    usual=Range(1e-12, 100),
)
UNIT_INFLOW = RangeColumn(
    "unit_inflow",
    T("Unit inflow"),
    T("Specific capacity: inflow for each metre of drawdown."),
    "L/s/m",
    synonyms=("Unit water inflow", "Specific capacity", "Specific inflow", "钻孔单位涌水量"),
    width=10,
    valid=NOT_NEGATIVE,
    usual=Range(high=1000),
)
WATER_INDICATORS = (PRECIPITATION, INFILTRATION, CATCHMENT, PERMEABILITY, UNIT_INFLOW)
