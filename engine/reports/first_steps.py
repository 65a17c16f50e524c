"""The way from an empty project to its first notice."""

from dataclasses import dataclass
from enum import Enum, auto

from engine.base.clock import today
from engine.base.i18n import T, Text
from engine.project.journal import NOTICE
from engine.project.project import Project
from engine.site.ground_table import DATE, FACE, GROUND, SOURCE
from engine.site.log_table import LOG
from engine.site.releases import EXEMPTIONS
from engine.site.site import Site
from engine.site.water_indicators import PERMEABILITY


class Task(Enum):
    GROUND = auto()
    WHOLE = auto()
    WATER = auto()
    FACES = auto()
    LOOK = auto()
    DETAILS = auto()
    NOTICE = auto()


@dataclass(frozen=True)
class Step:
    task: Task
    name: Text
    missing: Text
    is_done: bool


def has_issued(project: Project) -> bool:
    return NOTICE in project.journal.column("kind")


def _is_seen_today(site: Site) -> bool:
    """From the cells, since reading all the ground would hold up the Today tab."""
    ground = site.inputs[GROUND.key]
    sketched = (
        day for day, source in zip(ground.column(DATE.key), ground.column(SOURCE.key), strict=True) if source == FACE
    )
    return any(str(day).startswith(today().isoformat()) for day in {*site.inputs[LOG.key].column(DATE.key), *sketched})


def _has_water(project: Project) -> bool:
    inputs = project.site.inputs
    cells = (cell for key in (GROUND.key, LOG.key) for cell in inputs[key].column(PERMEABILITY.key))
    has_sections = bool(project.topics.get("flood", {}).get("sections"))
    return has_sections or bool(inputs[EXEMPTIONS.key]) or any(cell is not None for cell in cells)


def first_steps(project: Project) -> list[Step]:
    site = project.site
    return [
        Step(
            Task.GROUND,
            T("Bring in the ground"),
            T("There is no ground yet. Drop in the design's sheet of chainages and rock classes, and any forecasts."),
            site.has_ground,
        ),
        Step(
            Task.WHOLE,
            T("Describe the tunnel"),
            T("Whole tunnel is blank. Give the rainfall, the span and the crew's practice, which the decision needs."),
            any(cell is not None for cells in site.inputs["whole"].columns.values() for cell in cells),
        ),
        Step(
            Task.WATER,
            T("Give the water"),
            T(
                "No face is cleared until Ground has infiltration, catchment, permeability and unit inflow (F4 opens a "
                "row), or Does not apply says why a stretch is dry."
            ),
            _has_water(project),
        ),
        Step(
            Task.FACES,
            T("Place the faces"),
            T("There is no face yet. Give its chainage and direction, or drop in the face log."),
            bool(site.faces),
        ),
        Step(
            Task.LOOK,
            T("Enter today's face"),
            T("No face has been described today. Enter its rock, integrity and water as they are now."),
            _is_seen_today(site),
        ),
        Step(
            Task.DETAILS,
            T("Name the tunnel"),
            T("The tunnel has no name yet, and the notice needs one."),
            bool(project.detail("tunnel")),
        ),
        Step(
            Task.NOTICE,
            T("Print the notice"),
            T("No notice has been issued yet. Read each face's decision, and print it."),
            has_issued(project),
        ),
    ]
