"""The water-hazard method, as the frame sees it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from engine.base.i18n import T
from engine.base.problems import Problem
from engine.base.progress import Progress
from engine.methods.common.coverage import Coverage
from engine.methods.common.graded import GradedRows, sound_items
from engine.methods.common.method import Assessment, Method
from engine.methods.common.sections import unnamed
from engine.methods.flood.inputs import tables
from engine.methods.flood.inputs.conditions import conditions
from engine.methods.flood.inputs.defaults import SEVERITIES, STOCK_COLUMNS, TUNNELS
from engine.methods.flood.inputs.ground import known_values
from engine.methods.flood.inputs.system import read_system, usual_grade_count
from engine.methods.flood.views.result import FloodResult
from engine.methods.flood.views.survey import Survey
from engine.site.conditions import Condition
from engine.site.hazards import WATER
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.spec import SECTION, TableSpec
from engine.tables.table import Inputs, Table


class Flood(Method):
    key = "flood"
    report_title = T("Water hazard assessment")
    hazard = WATER
    identified = ("sections",)
    reads_site = reads_ground = True
    introduction = T(
        "Grades each section of a karst tunnel for water hazard from its rainfall, infiltration, catchment area, "
        "permeability and inflow, or from indicators of your own, and says what to do about it."
    )

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return tables.section_spec(inputs["indicators"]), tables.INDICATOR_TABLE, tables.GRADE_TABLE, tables.SETTINGS

    def blank(self) -> Inputs:
        return {
            "sections": Table(),
            "indicators": tables.default_indicators(),
            "grades": tables.default_grades(4),
            "settings": tables.SETTINGS.blank_form(),
        }

    def example(self) -> Inputs:
        keys = [SECTION.key, *map(tables.indicator_key, STOCK_COLUMNS)]
        return {**self.blank(), "sections": Table.from_rows(keys, [(str(name), *values) for name, *values in TUNNELS])}

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        """Built-in wording follows the number of grades; the user's own is left alone."""
        inputs, count = super().reconcile(before, after), usual_grade_count(after["indicators"])
        built_in = any(inputs["grades"] == tables.default_grades(other) for other in SEVERITIES)
        if built_in and count in SEVERITIES and after["indicators"] is not before["indicators"]:
            return {**inputs, "grades": tables.default_grades(count)}
        return inputs

    def empty_json(self) -> dict[str, Any]:
        return {"sections": [], "stretches": []}

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        return conditions(inputs, site, matters)

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        system, problems = read_system(inputs)
        if system is None:
            return Assessment(inputs, problems, None)
        spec, table = tables.section_spec(inputs["indicators"]), inputs["sections"]
        rows = table.filled_rows()
        if not rows and not site.ground_rows.table.filled_rows():
            return Assessment(inputs, [*problems, spec.problem(None, None, T("There are no sections yet."))], None)
        faults = spec.check(table)
        progress.report(0.3)
        # A blank leaves a range of grades, where a wrong cell leaves nothing.
        sound = sound_items(rows, [one for one in faults if not _is_blank(table, one)])
        coverage = Coverage.of(site, table, [rows[item] for item in sound.tolist()] if site.has_ground else [])
        known, listed = known_values(system, coverage), [*rows, *coverage.added_rows]
        items = np.append(sound, len(rows) + np.arange(len(coverage.stretches)))
        graded = GradedRows(coverage.table, listed, items)
        survey = Survey.of(graded, coverage, system, known.of(np.array(listed)[items]), progress.part(0.4, 1))
        places = {column.key: index for index, column in enumerate(system.columns)}

        def is_filled(fault: Problem) -> bool:
            row = fault.row or 0
            return _is_blank(table, fault) and (
                row in coverage.absorbed or not known.blank[row, places[str(fault.column)]]
            )

        faults = [fault for fault in faults if not is_filled(fault)]
        return Assessment(inputs, [*problems, *faults, *unnamed(spec, table, rows)], FloodResult(survey))


def _is_blank(table: Table, fault: Problem) -> bool:
    return table.cell(fault.row or 0, str(fault.column)) is None
