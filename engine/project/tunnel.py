"""The Tunnel tab. It grades nothing, but is edited, checked, exported and printed as a method is."""

from typing import Any

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.project.example_site import example_site
from engine.project.tunnel_result import TunnelResult
from engine.site.ground_sheets import LAYOUTS
from engine.site.site import Site
from engine.site.topic import BLANK, SiteTables
from engine.tables.table import Inputs


class Tunnel(SiteTables, Method):
    report_title = T("The tunnel and its ground")
    introduction = T(
        "What design, forecasts and face sketches say of each stretch, in the site's own words. Water and collapse are "
        "assessed from it. Leave blank what is not known: the answer is then a range, and says what to measure."
    )
    layouts = LAYOUTS
    reads_site = True

    def example(self) -> Inputs:
        return example_site()

    def has_data(self, inputs: Inputs) -> bool:
        return inputs is not BLANK and inputs != BLANK

    def empty_json(self) -> dict[str, Any]:
        return {}

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        own = site if site.inputs is inputs else Site(inputs, site.today)
        return Assessment(inputs, own.problems, TunnelResult(own) if self.has_data(inputs) else None)
