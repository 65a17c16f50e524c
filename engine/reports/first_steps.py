"""The way from an empty project to its first notice."""

from dataclasses import dataclass
from enum import Enum, auto

from engine.base.clock import today
from engine.base.i18n import T, Text
from engine.project.journal import NOTICE
from engine.project.project import Project


class Task(Enum):
    GROUND = auto()
    WHOLE = auto()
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


def first_steps(project: Project) -> list[Step]:
    site = project.site
    is_seen = any(one.is_look and one.date and one.date.date() == today() for one in site.sketches)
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
            Task.FACES,
            T("Place the faces"),
            T("There is no face yet. Give its chainage and direction, or drop in the face log."),
            bool(site.faces),
        ),
        Step(
            Task.LOOK,
            T("Enter today's face"),
            T("No face has been described today. Enter its rock, integrity and water as they are now."),
            is_seen,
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
