"""The assessments of a project's topics."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.base.progress import Progress
from engine.clearance.judge import Judge
from engine.clearance.lifts import Lifts
from engine.methods.common.method import Assessment, Method
from engine.project.project import Project
from engine.project.topics import TOPICS

Assessments = Mapping[str, Assessment]  # by topic, for those that have data


def has_data(project: Project, method: Method) -> bool:
    own = method.key in project.topics and method.has_data(project.inputs(method))
    return own or (method.reads_ground and project.site.has_ground)


def topics_with_data(project: Project) -> list[Method]:
    return [method for method in TOPICS.values() if has_data(project, method)] if project.topics else []


def basis(project: Project, method: Method) -> tuple[object, ...]:
    """What an assessment rests on besides its own inputs. Whether a release has lapsed depends on every tab."""
    site = project.site
    if method.reads_ground and site.inputs["releases"]:
        return site, project.baselines, *map(project.inputs, TOPICS.values())
    others = [project.inputs(TOPICS[method.rests_on])] if method.rests_on else []
    return (site, *others) if method.reads_site else tuple(others)


def same_basis(one: Sequence[object], other: Sequence[object]) -> bool:
    return len(one) == len(other) and all(map(operator.is_, one, other))


def assess(project: Project, method: Method, progress: Progress) -> Assessment:
    made_on = basis(project, method)
    share = 0.5 if method.reads_ground else 1
    made = method.assess(project.inputs(method), project.site, progress.part(0, share))
    if method.rests_on:
        made = method.informed(made, project.inputs(TOPICS[method.rests_on]))
    shows_verdicts = method.reads_ground and project.focus is None
    if shows_verdicts and method.hazard and made.result and (hazard := made.result.hazard()):
        judge = Judge(project.site, Lifts(project), method.hazard, hazard)
        verdicts = {item: judge.verdict(item) for item in progress.part(share, 1).track(judge.items, len(judge.items))}
        made = replace(made, result=made.result.judged(verdicts))
    return replace(made, basis=made_on)


def is_current(project: Project, method: Method, assessment: Assessment) -> bool:
    return assessment.inputs is project.inputs(method) and same_basis(assessment.basis, basis(project, method))


def kept_or_assessed(project: Project, method: Method, known: Assessments, progress: Progress) -> Assessment:
    kept = known.get(method.key)
    return kept if kept and is_current(project, method, kept) else assess(project, method, progress)


def assess_all(project: Project, known: Assessments, progress: Progress, fully: bool = False) -> dict[str, Assessment]:
    """A known assessment is used if it is current. `fully` adds the long work, such as a slope's study."""
    methods, found = topics_with_data(project), {}
    for method in progress.part(0, 0.1 if fully else 1).track(methods, len(methods)):
        found[method.key] = kept_or_assessed(project, method, known, progress.part(0, 0))
    return {key: TOPICS[key].work_further(one, progress.part(0.1, 1)) for key, one in found.items()} if fully else found
