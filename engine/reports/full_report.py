"""The report on the whole tunnel."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from engine.base.i18n import T, Text, Words
from engine.base.problems import FileProblem
from engine.base.progress import Progress
from engine.clearance.assessing import Assessments
from engine.clearance.decisions import Clearance
from engine.clearance.entries import Entry
from engine.clearance.register import Register
from engine.presentation.blocks import Block, Caution, Chapter, Field, Heading, Paragraph, ResultTable
from engine.presentation.drawing import WIDTH
from engine.project.example import uses_example
from engine.project.project import Project
from engine.project.topics import TOPICS
from engine.reports.chainage_checks import chainage_checks
from engine.reports.profile import profile
from engine.reports.report import Report, framed, input_blocks, method_blocks, opening_blocks
from engine.reports.summary import conclusion, loosened_caution, numeral_note, provenance_cautions, reasons_table

CHAPTERS: dict[str, Text] = {
    "cover": T("Cover and contents"),
    "summary": T("Summary"),
    "basis": T("Basis and methods"),
    **{key: method.report_title for key, method in TOPICS.items()},
    "measures": T("Measures and remaining risk"),
    "inputs": T("Appendix: inputs"),
}
_SUMMARY_HEIGHT, _SUMMARY_ROW, _LONGEST = 520, 46, 220


def _worst(entries: Sequence[Entry], count: int) -> list[int]:
    """One hazard's many stops must not crowd out the only stop of another."""
    first_stops = {entry.method.key: at for at, entry in reversed(list(enumerate(entries))) if entry.stops}
    return sorted(list(dict.fromkeys([*sorted(first_stops.values()), *range(len(entries))]))[:count])


def _cut_short(text: str) -> str:
    """Never inside a number, which would then read as another."""
    return text[:_LONGEST].rstrip("0123456789.+") + "…"


def _summary(
    project: Project, assessments: Assessments, clearance: Clearance, listed: Register, checks: ResultTable
) -> list[Block]:
    drawing = profile(project, listed.entries, WIDTH)
    count = max(2, int(_SUMMARY_HEIGHT - (drawing.height if drawing else 0)) // _SUMMARY_ROW)
    shown = _worst(listed.entries, count)
    worst = listed.table(shown)

    def short(field: Field) -> Field:
        return replace(
            field,
            value=lambda row: field.value(row) if len(text := field.text(row)) <= _LONGEST else _cut_short(text),
        )

    blocks: list[Block] = [
        *conclusion(clearance),
        *provenance_cautions(project, assessments),
        *([drawing] if drawing else []),
    ]
    blocks.append(
        ResultTable(
            T("The worst sections"),
            [*map(short, worst.fields[:3]), *worst.fields[3:5], short(worst.fields[5])],
            worst.length,
        )
    )
    if any(entry.stops for at, entry in enumerate(listed.entries) if at not in shown):
        blocks.append(Paragraph(T("More sections call for a stop. All are listed with the measures.")))
    blocks += numeral_note(listed.entries)
    note = T(
        "Gaps, overlaps and sections with no chainage: {count}. They are listed with the measures.", count=checks.length
    )
    return [*blocks, Paragraph(note)] if checks.length else blocks


def _measures(assessments: Assessments, listed: Register, checks: ResultTable, progress: Progress) -> list[Block]:
    blocks: list[Block] = []
    for key, one in assessments.items():
        if one.result:
            one.result.work_out_measures(progress)
            blocks += [Heading(TOPICS[key].report_title), *own] if (own := one.result.measures()) else []
    about = T(
        "Sections of moderate severity or worse, and any with an entry. Their measures are given above, by grade. The "
        "grade after treatment is the site's own statement."
    )
    blocks += [Heading(T("Remaining risk")), Paragraph(about), listed.table(listed.needing_attention(), brief=True)]
    return [*blocks, checks] if checks.length else blocks


def full_report(project: Project, assessments: Assessments, chapters: Collection[str], progress: Progress) -> Report:
    clearance = Clearance(project, assessments, progress.part(0, 0.1))
    listed = Register(project.site, clearance.entries, project.register)
    problems: dict[str, Sequence[FileProblem]] = {
        key: [*project.import_notes.get(key, ()), *TOPICS[key].located(one.inputs, one.problems)]
        for key, one in assessments.items()
    }
    bodies: dict[str, list[Block]] = {key: [] for key in CHAPTERS}
    checks = chainage_checks(project.site, listed.entries)
    bodies["summary"] = _summary(project, assessments, clearance, listed, checks)
    bodies["measures"] = [
        *([reasons_table(clearance)] if clearance.faces else []),
        *(_measures(assessments, listed, checks, progress.part(0.1, 0.1)) if "measures" in chapters else []),
    ]
    bodies["basis"].append(
        Paragraph(
            T(
                "The fingerprint in the footer changes with any input. This report supports an engineer's judgement, "
                "and claims conformity to no standard."
            )
        )
    )
    for key, one in progress.part(0.1, 1).track(assessments.items(), len(assessments)):
        method = TOPICS[key]
        bodies["inputs"] += (
            [Heading(method.report_title), *input_blocks(method, one.inputs, problems[key])]
            if "inputs" in chapters
            else []
        )
        if not one.result:
            bodies[key] = [Caution(T("Nothing can be assessed yet.")), *input_blocks(method, {}, problems[key])]
            continue
        bodies["basis"] += [Heading(method.report_title), *method_blocks(method, one.inputs, one.result)]
        if key in chapters:
            bodies[key] = [
                *opening_blocks(one.result, problems[key], uses_example(method, one.inputs)),
                *one.result.evidence(None, progress.part(0, 0)),
            ]
    # Leaving out the summary must not leave out what it warns of.
    blocks: list[Block] = (
        [] if "summary" in chapters else [*provenance_cautions(project, assessments), *loosened_caution(clearance)]
    )
    chosen: list[tuple[Words, list[Block]]] = [
        (CHAPTERS[key], body) for key, body in bodies.items() if body and key in chapters
    ]
    for number, (title, body) in enumerate(chosen, 1):
        blocks += [Chapter(T("{number}. {title}", number=number, title=title)), *body]
    return replace(framed(project, T("Tunnel risk assessment"), blocks), cover="cover" in chapters)
