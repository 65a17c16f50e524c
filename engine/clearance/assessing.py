"""The assessments of a project's topics."""

from collections.abc import Mapping
from dataclasses import replace

from engine.base.progress import Progress
from engine.methods.common.method import Assessment, Method
from engine.project.project import Project
from engine.project.topics import TOPICS

Assessments = Mapping[str, Assessment]  # by topic, for those that have data


def has_data(project: Project, method: Method) -> bool:
    own = method.key in project.topics and method.has_data(project.inputs(method))
    return own or (method.reads_ground and bool(project.site.inputs["ground"]))


def topics_with_data(project: Project) -> list[Method]:
    return [method for method in TOPICS.values() if has_data(project, method)]


def assess(project: Project, method: Method, progress: Progress) -> Assessment:
    site = project.site
    return replace(method.assess(project.inputs(method), site, progress), site=site if method.reads_site else None)


def is_current(project: Project, method: Method, assessment: Assessment) -> bool:
    return assessment.inputs is project.inputs(method) and (not method.reads_site or assessment.site is project.site)


def assess_all(project: Project, known: Assessments, progress: Progress, fully: bool = False) -> dict[str, Assessment]:
    """A known assessment is used if it is current. `fully` adds the long work, such as a slope's study."""
    methods, found = topics_with_data(project), {}
    for method in progress.part(0, 0.1 if fully else 1).track(methods, len(methods)):
        ready = known.get(method.key)
        found[method.key] = (
            ready if ready and is_current(project, method, ready) else assess(project, method, progress.part(0, 0))
        )
    return {key: TOPICS[key].work_further(one, progress.part(0.1, 1)) for key, one in found.items()} if fully else found
