"""The slope method, as the frame sees it."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.i18n import T, Text, tr
from engine.base.problems import has_errors
from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.methods.slope.inputs import soil_tables, tables
from engine.methods.slope.inputs.model import read_ground, read_model
from engine.methods.slope.inputs.plan import read_plan
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.tables import LAYER, SOIL
from engine.methods.slope.maths.seepage import NotConverged
from engine.methods.slope.maths.study import Study, run_study
from engine.methods.slope.views import plots
from engine.methods.slope.views.result import SlopeResult
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found
from engine.site.hazards import SLOPE
from engine.tables.columns import Cell
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table

_SPECS = (
    tables.SURFACE,
    tables.LAYERS,
    tables.BOUNDARIES,
    tables.WATER,
    tables.RAIN,
    soil_tables.SOILS,
    soil_tables.INTERVALS,
    SETTINGS,
)
_NOT_STUDIED = dict.fromkeys(("name", "from", "to", "required", "accepted"), (None,))


def _studied_part(inputs: Inputs) -> Inputs:
    return {**inputs, "settings": Table({**inputs["settings"].columns, **_NOT_STUDIED})}


def _blank() -> Inputs:
    return {spec.key: Table() for spec in _SPECS} | {"settings": SETTINGS.blank_form()}


def _start_afresh(inputs: Inputs, found: Found) -> None:
    """A new section does not inherit the old one's layers, water or storm."""
    if "surface" in found.tables and "layers" in found.tables:
        found.tables.update({key: table for key, table in _blank().items() if key not in found.tables})


class Slope(Method):
    key = "slope"
    question = T("Will the portal slope stand?")
    name = T("Seepage, stability, random sets")
    report_title = T("Portal slope assessment")
    hazard = SLOPE
    layouts = Layouts(complete=_start_afresh)
    introduction = T(
        "Follows the water in a soil slope through a storm, finds the critical slip circle, and bounds the "
        "probability of failure when the soil is only roughly known. With no rainfall it is an ordinary stability "
        "check."
    )

    def __init__(self) -> None:
        # A study takes long, so the last few are kept for when their inputs come back, as after an undo.
        self._studies: deque[tuple[Inputs, Study]] = deque(maxlen=4)

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return _SPECS

    def blank(self) -> Inputs:
        return _blank()

    def example(self) -> Inputs:
        """Made up, but for the soil classes and the four friction angles of Hall's slides."""
        soil, rock, slides, made_up = tr("Residual soil"), tr("Weathered rock"), tr("Hall's slides"), tr("illustrative")
        layers = [(soil, 18, 6, 36, 20, "silt loam"), (rock, 21, 40, 35, 22, "loam")]
        intervals = [("friction", *ends, slides) for ends in ((28, 45), (36, 41.6), (32.4, 40.5), (36, 45.1))]
        intervals += [
            ("cohesion", 2, 7, made_up),
            ("cohesion", 4, 9, made_up),
            ("weight", 17, 19, made_up),
            ("saturated_weight", 19, 21, made_up),
        ]
        settings: dict[str, Cell] = {
            "name": tr("Illustrative portal cut"),
            "base": 4.0,
            "start": "steady",
            "background": 2.0,
            "after": 24.0,
        }
        inputs = {
            "surface": Table.from_rows(("x", "y"), [(0, 10), (12, 10), (26, 22), (45, 24)]),
            "layers": Table.from_rows(
                (LAYER.key, "weight", "cohesion", "friction", "saturated_weight", SOIL.key), layers
            ),
            "boundaries": Table.from_rows((LAYER.key, "x", "top"), [(rock, 0, 6), (rock, 18, 7), (rock, 45, 15)]),
            "water": Table.from_rows(("x", "level"), [(0, 9), (12, 9.5), (45, 14)]),
            "rain": Table.from_rows(("until", "intensity"), [(12, 2), (24, 6), (30, 20), (36, 10), (48, 3)]),
            "soils": Table.from_rows((SOIL.key, "samples"), [("silt loam", 7), ("clay loam", 3)]),
            "intervals": Table.from_rows(("parameter", "min", "max", "source"), intervals),
            "settings": SETTINGS.blank_form().with_cells({key: {0: value} for key, value in settings.items()}),
        }
        return self.reconcile(self.blank(), inputs)

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        if after["soils"] is before["soils"] and after["layers"] is before["layers"]:
            return after
        return {**after, "soils": soil_tables.completed_soils(after["soils"], after["layers"], before["soils"])}

    def empty_json(self) -> dict[str, Any]:
        return {"factor_of_safety": None}

    def assess(self, inputs: Inputs, progress: Progress) -> Assessment:
        ground, problems = read_ground(inputs)
        if ground is None:
            return Assessment(inputs, problems, None)
        model, faults = read_model(inputs, ground)
        problems += faults
        names = [str(record.get(LAYER.key, "")) for _, record in inputs["layers"].records()]
        sketch = Assessment(inputs, problems, None, [plots.section(ground, names)])
        if model is None or has_errors(problems):
            return sketch
        try:
            found = model.case.stability(progress)
        except NotConverged:
            message = T(
                "the seepage did not converge, so there is no result. Try smaller cells, or check the soil classes."
            )
            return replace(sketch, problems=[*problems, SETTINGS.problem(0, "step", message)])
        if not np.isfinite(found.factors).all():
            message = T(
                "No circle can slide that is deep enough and to which Bishop's method applies. Check the settings."
            )
            return replace(sketch, problems=[*problems, SETTINGS.problem(None, None, message)])
        plan, faults = read_plan(inputs, model)
        study = next(
            (study for studied, study in list(self._studies) if plan and studied == _studied_part(inputs)), None
        )
        return Assessment(inputs, problems + faults, SlopeResult(model, found, plan, study, bool(plan or faults)))

    def further_work(self, assessment: Assessment) -> Text | None:
        waiting = isinstance(assessment.result, SlopeResult) and assessment.result.awaits_study
        return T("Run the study of the uncertainty") if waiting else None

    def work_further(self, assessment: Assessment, progress: Progress) -> Assessment:
        first = assessment.result
        if not (isinstance(first, SlopeResult) and first.plan and first.awaits_study):
            return assessment
        study = run_study(first.model.case, first.plan, progress)
        self._studies.append((_studied_part(assessment.inputs), study))
        return replace(assessment, result=SlopeResult(first.model, first.found, first.plan, study, True))
