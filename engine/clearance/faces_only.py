"""The decisions at the faces, without grading the rest of the tunnel."""

from dataclasses import dataclass

from engine.base.progress import Progress
from engine.clearance.assessing import Assessments, kept_or_assessed, topics_with_data
from engine.clearance.decisions import Clearance
from engine.project.focus import focused
from engine.project.project import Project


@dataclass(frozen=True)
class AtTheFaces:
    """Its entries and assessments are only of the ground near the faces."""

    project: Project
    assessments: Assessments
    clearance: Clearance


def decide_faces(project: Project, known: Assessments, progress: Progress, fully: bool = False) -> AtTheFaces:
    """`fully` adds the long work, such as a slope's study, where a face is waiting for it."""
    narrow = focused(project)
    methods = [method for method in topics_with_data(narrow) if method.hazard]
    found = {method.key: kept_or_assessed(narrow, method, known, progress.part(0, 0)) for method in methods}
    clearance = Clearance(narrow, found, progress.part(0, 0))
    held = {one.hazard for face in clearance.faces for one in face.held_by}
    waiting = [one for one in methods if fully and one.hazard in held and one.further_work(found[one.key])]
    if waiting:
        found |= {method.key: method.work_further(found[method.key], progress) for method in waiting}
        clearance = Clearance(narrow, found, progress.part(1, 1))
    return AtTheFaces(project, found, clearance)
