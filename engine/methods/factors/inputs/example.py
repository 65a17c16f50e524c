"""An illustrative Qinyu tunnel. The tables of Han et al. (2022) are missing, so the influences are made up.

They agree with its text: 20 factors, six levels, the members of levels 1 and 6, and the core with its basic events.
"""

from dataclasses import dataclass

from engine.base.i18n import T, Text


@dataclass(frozen=True)
class Factor:
    number: int
    name: Text
    event: Text | None
    affects: tuple[int, ...]

    @property
    def code(self) -> str:
        return f"N{self.number}"


FACTORS = (
    Factor(1, T("Surrounding rock grade"), T("Grade V surrounding rock"), (17, 18)),
    Factor(2, T("Tunnel depth"), T("Great depth"), (1,)),
    Factor(3, T("Groundwater"), T("Active groundwater"), (1, 2, 20)),
    Factor(4, T("Lithology"), T("Soluble rock"), (1, 3)),
    Factor(5, T("Attitude of the strata"), T("Changeable strata"), (3,)),
    Factor(6, T("Combination of strata"), T("An impermeable stratum"), (3,)),
    Factor(7, T("Topography"), T("Karst and permeable ground"), (2, 3)),
    Factor(8, T("Geological structure"), T("A water-bearing fault"), (1, 3)),
    Factor(9, T("Weather"), T("Heavy rain"), (3,)),
    Factor(10, T("Forward geological prediction"), T("Poor forward prediction"), (18, 19)),
    Factor(11, T("Late support"), None, ()),
    Factor(12, T("Unsuitable support"), None, ()),
    Factor(13, T("Too little advance support"), None, ()),
    Factor(14, T("Late ring closure"), None, ()),
    Factor(15, T("Unsuitable blasting"), None, ()),
    Factor(16, T("Bench length"), T("Unsuitable bench length"), (14, 17)),
    Factor(17, T("Advance per round"), None, (11, 14, 15)),
    Factor(18, T("Excavation method"), None, (12, 13)),
    Factor(19, T("Monitoring"), None, (12, 20)),
    Factor(20, T("Poor grouting or drainage"), None, ()),
)
