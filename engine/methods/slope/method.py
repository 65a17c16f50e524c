"""The slope method, as the frame sees it."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from engine.base.i18n import T, Text, Words, tr
from engine.base.problems import Problem, has_errors
from engine.base.progress import Progress
from engine.methods.common.commands import Command
from engine.methods.common.method import Assessment, Method
from engine.methods.slope.inputs import soil_tables, tables
from engine.methods.slope.inputs.action_tables import ANCHORS, LOADS
from engine.methods.slope.inputs.adding import Addition, with_replaced
from engine.methods.slope.inputs.conditions import conditions
from engine.methods.slope.inputs.kept_studies import KeptStudies
from engine.methods.slope.inputs.line_import import IMPORT_LINE
from engine.methods.slope.inputs.list_table import SLOPES
from engine.methods.slope.inputs.model import read_model
from engine.methods.slope.inputs.passed_over import heed
from engine.methods.slope.inputs.plan import read_plan
from engine.methods.slope.inputs.section import read_ground
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.slopes import OneSlope, for_the_only_slope, split, with_renamed_slope
from engine.methods.slope.inputs.tables import LAYER, SOIL
from engine.methods.slope.inputs.unread_table import UNREAD
from engine.methods.slope.maths.seepage import NotConverged
from engine.methods.slope.maths.stability import Stability, stability
from engine.methods.slope.maths.study import run_study
from engine.methods.slope.views.dragging import sketch_of
from engine.methods.slope.views.one_slope import SlopeView
from engine.methods.slope.views.result import SlopeResult
from engine.methods.slope.views.section import section
from engine.presentation.blocks import Block
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found
from engine.site.conditions import Condition
from engine.site.hazards import SLOPE
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.derived import is_one_cell_edit
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table

_SPECS = (
    SLOPES,
    tables.SURFACE,
    tables.LAYERS,
    tables.BOUNDARIES,
    tables.WATER,
    tables.RAIN,
    LOADS,
    ANCHORS,
    tables.SLIP,
    soil_tables.SOILS,
    soil_tables.INTERVALS,
    SETTINGS,
    UNREAD,
)
_KEPT = 64  # single runs
_NOT_STUDIED = dict.fromkeys(
    ("name", "from", "to", "required", "required_storm", "required_earthquake", "accepted", "anchor_angle"), (None,)
)


def _studied_part(inputs: Inputs) -> Inputs:
    """Without what cannot change a factor, so that an edit of that does not lose a run or a study."""
    filled = {key: table.only(table.filled_rows()) for key, table in inputs.items()}
    return {**filled, "settings": Table({**inputs["settings"].columns, **_NOT_STUDIED})}


def _kept(made: deque[tuple[Inputs, Stability]], inputs: Inputs) -> Stability | None:
    return next((outcome for own, outcome in list(made) if own == inputs), None)


def _complete(inputs: Inputs, found: Found) -> None:
    """Settings keeps only the lines that the file has. A new section does not inherit the old one's other tables."""
    if (origin := found.origins.get(SETTINGS.key)) and origin.lines is not None:
        found.tables[SETTINGS.key] = Table({key: found.tables[SETTINGS.key].column(key) for key in origin.lines})
    found.tables.update(for_the_only_slope(found.tables))
    if "surface" in found.tables and "layers" in found.tables:
        found.tables.update({spec.key: Table() for spec in _SPECS if spec.key not in found.tables})


class Slope(Method):
    key = "slope"
    report_title = T("Portal slope assessment")
    hazard = SLOPE
    identified = (SLOPES.key,)
    layouts = Layouts(complete=_complete, heed=heed)
    introduction = T(
        "Follows the water in a slope through a storm, finds the critical slip of any shape, and bounds the "
        "probability of failure when the soil is only roughly known. With no rainfall it is an ordinary stability "
        "check."
    )

    def __init__(self) -> None:
        self._studies = KeptStudies()
        self._runs: deque[tuple[Inputs, Stability]] = deque(maxlen=_KEPT)  # an edit of one slope spares the others

    def tables(self, inputs: Inputs) -> Sequence[TableSpec]:
        return _SPECS

    def blank(self) -> Inputs:
        return {spec.key: Table() for spec in _SPECS} | {"settings": SETTINGS.blank_form()}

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
        return self.reconcile(self.blank(), {**self.blank(), **inputs})

    def reconcile(self, before: Inputs, after: Inputs) -> Inputs:
        if after[SETTINGS.key] is not before[SETTINGS.key] and SETTINGS.by_key.keys() - after[SETTINGS.key].columns:
            lines = {key: cells for key, cells in after[SETTINGS.key].columns.items() if cells}
            after = {**after, SETTINGS.key: Table({**SETTINGS.blank_form().columns, **lines})}
        if all(after[key] is before[key] for key in ("soils", "layers", SLOPES.key)):
            return after
        after = with_renamed_slope(before, after) if is_one_cell_edit(before, after) else after
        named = Table({SOIL.key: after["layers"].column(SOIL.key) + after[SLOPES.key].column(SOIL.key)})
        return {**after, "soils": soil_tables.completed_soils(after["soils"], named, before["soils"])}

    def can_add(self, present: Inputs, given: Inputs) -> bool:
        """Every table can be: a file changes only the rows of its own slopes."""
        return True

    def with_added(self, present: Inputs, given: Inputs) -> Inputs:
        return Addition(present, given).tables()

    def notes_on_adding(self, present: Inputs, given: Inputs) -> Iterable[Words]:
        return Addition(present, given).notes()

    def with_replaced(self, present: Inputs, given: Inputs) -> Inputs:
        return with_replaced(present, given)

    def commands(self) -> Sequence[Command]:
        return (IMPORT_LINE,)

    def empty_json(self) -> dict[str, Any]:
        return {"factor_of_safety": None, "governing": None, "slopes": []}

    def conditions(self, inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterable[Condition]:
        return conditions(inputs, site, matters)

    def assess(self, inputs: Inputs, site: Site, progress: Progress) -> Assessment:
        slopes, problems = split(inputs)
        has_strays = bool(problems)
        views: list[SlopeView | None] = []
        sketches: list[list[Block]] = [[] for _ in slopes]
        for number, slope in enumerate(slopes):
            own: list[Problem] = []
            usable = not has_strays and not has_errors(slope.faults)  # a stray row may be any slope's weak layer
            part = progress.part(number / len(slopes), (number + 1) / len(slopes))
            views.append(self._assess_one(slope, own, sketches[number], len(slopes) > 1, part) if usable else None)
            problems += [*slope.faults, *map(slope.in_place, own)]
        result = SlopeResult(slopes, views, sketches) if any(views) else None
        return Assessment(inputs, list(dict.fromkeys(problems)), result, [] if result else [*chain(*sketches)])

    def _assess_one(
        self, slope: OneSlope, problems: list[Problem], sketches: list[Block], one_of_many: bool, progress: Progress
    ) -> SlopeView | None:
        inputs = slope.inputs
        ground, faults = read_ground(inputs)
        problems += faults
        if ground is None:
            return None
        model, faults = read_model(inputs, ground)
        problems += faults
        names = [str(record.get(LAYER.key, "")) for _, record in inputs["layers"].records()]
        sketches.append(sketch_of(section(ground, names), slope))
        if model is None or has_errors(problems):
            return None
        studied = _studied_part(inputs)
        try:
            found = (_kept(self._runs, studied) if one_of_many else None) or stability(model.case, progress)
        except NotConverged:
            message = T(
                "the seepage did not converge, so there is no result. Try smaller cells, or check the soil classes."
            )
            problems.append(SETTINGS.problem(0, "step", message))
            return None
        if not found.is_finite:
            message = T("No slip can slide that is deep enough and to which the methods apply. Check the settings.")
            problems.append(SETTINGS.problem(None, None, message))
            return None
        if one_of_many:
            self._runs.append((studied, found))
        plan, faults = read_plan(inputs, model)
        problems += faults
        study = self._studies.recall(studied, plan, bool(model.studied_case.storm)) if plan else None
        return SlopeView(model, found, plan, study, bool(plan or faults), slope)

    def further_work(self, assessment: Assessment) -> Text | None:
        views = assessment.result.views if isinstance(assessment.result, SlopeResult) else []
        return T("Run the study of the uncertainty") if any(view and view.awaits_study for view in views) else None

    def work_further(self, assessment: Assessment, progress: Progress) -> Assessment:
        first = assessment.result
        if not (isinstance(first, SlopeResult) and self.further_work(assessment)):
            return assessment
        views = list(first.views)
        waiting = [at for at, view in enumerate(views) if view and view.awaits_study]
        for number, at in enumerate(waiting):
            view = views[at]
            assert view and view.plan
            part = progress.part(number / len(waiting), (number + 1) / len(waiting))
            study = run_study(view.model.studied_case, view.plan, part, known=view.found.history.pool)
            self._studies.keep(_studied_part(first.slopes[at].inputs), study)
            views[at] = view.with_study(study)
        return replace(assessment, result=SlopeResult(first.slopes, views, first.sketches))
