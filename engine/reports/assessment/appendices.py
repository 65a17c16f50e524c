"""The appendices: the register, each method's working, the mathematics, and the inputs."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from engine.base.i18n import T
from engine.base.problems import FileProblem
from engine.base.progress import Progress
from engine.presentation.blocks import Block, Caution, Heading, Paragraph
from engine.project.example import uses_example
from engine.project.topics import TOPICS
from engine.reports.assessment.subject import Subject
from engine.reports.chainage_checks import chainage_checks
from engine.reports.register_tables import UNCONFIRMED, RegisterFields
from engine.reports.report import input_blocks, method_blocks, opening_blocks
from engine.reports.summary import numeral_note, reasons_table

_PRINTED_IN_FULL = 400  # lines of the register


def _under(key: str, blocks: Iterable[Block], in_contents: bool = True) -> list[Block]:
    own = [replace(one, minor=True) if isinstance(one, Heading) else one for one in blocks]
    return [Heading(TOPICS[key].report_title, in_contents=in_contents), *own] if own else []


def _problems(it: Subject, key: str) -> list[FileProblem]:
    one = it.clearance.assessments[key]
    return [*it.project.import_notes.get(key, ()), *TOPICS[key].located(one.inputs, one.problems)]


def register(it: Subject) -> Iterator[Block]:
    listed, checks = it.clearance.register, chainage_checks(it.project.site, it.clearance.entries)
    is_long = len(listed) > _PRINTED_IN_FULL
    if is_long:
        yield Paragraph(
            T(
                "Risks below high that hold no work and have no entry are left out. The export lists all {count}.",
                count=len(listed),
            )
        )
    yield Paragraph(UNCONFIRMED)
    yield RegisterFields(listed, listed.needing_attention() if is_long else None).printed()
    if it.clearance.faces:
        yield reasons_table(it.clearance)
    if checks.length:
        yield checks


def working(it: Subject, chosen: Collection[str], progress: Progress) -> list[Block]:
    blocks: list[Block] = []
    assessments = [(key, one) for key, one in it.clearance.assessments.items() if key in chosen]
    for key, one in progress.track(assessments, len(assessments)):
        if not one.result:
            blocks += _under(
                key, [Caution(T("Nothing can be assessed yet.")), *input_blocks(TOPICS[key], {}, _problems(it, key))]
            )
            continue
        one.result.work_out_measures(progress.part(0, 0))
        opening = opening_blocks(one.result, _problems(it, key), uses_example(TOPICS[key], one.inputs))
        measures = [Heading(T("Measures")), *own] if (own := one.result.measures()) else []
        blocks += _under(key, [*opening, *one.result.evidence(None, progress.part(0, 0)), *measures])
    return [*numeral_note(it.clearance.entries), *blocks] if blocks else []


def methods(it: Subject) -> Iterator[Block]:
    for key, one in it.clearance.assessments.items():
        yield from _under(
            key, method_blocks(TOPICS[key], one.inputs, one.result) if one.result else (), in_contents=False
        )


def inputs(it: Subject) -> Iterator[Block]:
    for key, one in it.clearance.assessments.items():
        yield from _under(key, input_blocks(TOPICS[key], one.inputs, _problems(it, key)), in_contents=False)
