"""Monitoring, as the frame sees it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from engine.base.i18n import T, Words
from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.methods.monitoring.inputs.adding import changed_readings, with_readings_added
from engine.methods.monitoring.inputs.alarms import conditions
from engine.methods.monitoring.inputs.example import one_of_each_level
from engine.methods.monitoring.inputs.recent import Recent
from engine.methods.monitoring.inputs.site_sheets import LAYOUTS
from engine.methods.monitoring.inputs.survey import survey_of
from engine.methods.monitoring.inputs.tables import LIMITS, READINGS
from engine.methods.monitoring.views.result import MonitoringResult
from engine.methods.monitoring.views.standing import Standing
from engine.site import hazards
from engine.site.conditions import Condition
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table

_results = Recent[MonitoringResult]()


class Monitoring(Method):
    key = "monitoring"
    report_title = T("Convergence and settlement")
    hazard = hazards.MONITORING
    layouts = LAYOUTS
    reads_site = True
    introduction = T(
        "From readings of convergence and settlement, finds which points have moved too far, are speeding up or are "
        "overdue. An alarm stops the face until it is released."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return READINGS, LIMITS

    def blank(self) -> Inputs:
        return {READINGS.key: Table(), LIMITS.key: LIMITS.blank_form()}

    def example(self) -> Inputs:
        return {**self.blank(), READINGS.key: one_of_each_level()}

    def with_added(self, present: Inputs, given: Inputs) -> Inputs:
        if READINGS.key not in given:
            return given
        return {**given, READINGS.key: with_readings_added(present[READINGS.key], given[READINGS.key])}

    def notes_on_adding(self, present: Inputs, given: Inputs) -> Iterable[Words]:
        return changed_readings(present[READINGS.key], given.get(READINGS.key, Table()))

    def empty_json(self) -> dict[str, Any]:
        return {"readings": []}

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        return conditions(survey_of(inputs, site), site, matters) if self.has_data(inputs) else ()

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        if not self.has_data(inputs):
            return Assessment(inputs, LIMITS.check(inputs[LIMITS.key]), None)
        survey = survey_of(inputs, site)
        rulings = [site.inputs["releases"], site.inputs["rules"]]
        result = _results.get(rulings, survey, lambda: MonitoringResult(Standing(survey, site)))
        return Assessment(inputs, survey.problems, result)
