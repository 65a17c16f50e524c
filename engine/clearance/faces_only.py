"""The decisions at the faces, without grading the rest of the tunnel."""

from dataclasses import dataclass

from engine.base.progress import Progress
from engine.clearance.assessing import Assessments, assess, is_current, topics_with_data
from engine.clearance.decisions import Clearance
from engine.project.focus import focused
from engine.project.project import Project
from engine.project.topics import TOPICS


@dataclass(frozen=True)
class AtTheFaces:
    """Its entries and assessments are only of the ground near the faces."""

    project: Project
    assessments: Assessments
    clearance: Clearance


def decide_faces(project: Project, known: Assessments, progress: Progress, fully: bool = False) -> AtTheFaces:
    """`fully` adds the long work, such as a slope's study, where a face is waiting for it."""
    narrow, found = focused(project), {}
    for method in (method for method in topics_with_data(narrow) if method.hazard):
        ready = known.get(method.key)
        is_ready = ready is not None and is_current(narrow, method, ready)
        found[method.key] = ready if ready and is_ready else assess(narrow, method, progress.part(0, 0))
    clearance = Clearance(narrow, found, progress.part(0, 0))
    held = {one.hazard for face in clearance.faces for one in face.held_by}
    waiting = [m for key, one in found.items() if fully and (m := TOPICS[key]).hazard in held and m.further_work(one)]
    if waiting:
        found |= {method.key: method.work_further(found[method.key], progress) for method in waiting}
        clearance = Clearance(narrow, found, progress.part(1, 1))
    return AtTheFaces(project, found, clearance)
