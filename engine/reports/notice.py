"""The notice for each face, to post at the portal."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.base.clock import now
from engine.base.i18n import T, Words, joined, sentences
from engine.base.problems import FileError
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.clearance.face_rules import Standpoint
from engine.methods.common.signs import Decision
from engine.presentation.blocks import Banner, Block, Caution, Finding, Heading, Paragraph, ResultTable, Value
from engine.project.journal import NOTICE, Record
from engine.project.project import Project
from engine.reports.daily.changes import between
from engine.reports.daily.decision import alike, last_look, term_words
from engine.reports.daily.issued import as_issued, issued_report
from engine.reports.daily.state import State, record_of, state_of, states_on_record
from engine.reports.report import Report, framed
from engine.reports.summary import loosened_caution
from engine.site.hazards import EVERYWHERE
from engine.tables.dates import show_date

_MOST_CHANGES, _MOST_CAUTIONS = 8, 3
_LONGEST = 300  # characters, so that the notice keeps to one page
_ROOM_FOR_REASONS, _ROW_OVERHEAD = 950, 50  # in bytes of a row's longer cell, which go roughly by printed width


def _shortened(words: Words, longest: int = _LONGEST) -> str:
    text = " ".join(str(words).split())
    return text if len(text) <= longest else re.sub(r" [!-~]*$", "", text[:longest]) + "…"  # not within a word


@dataclass(frozen=True)
class Notice:
    report: Report
    record: Record  # to be kept once it is printed or saved


def draft_notices(
    project: Project, clearance: Clearance, cautions: Sequence[Caution], by: str = "", only: int | None = None
) -> list[Notice]:
    """For each face, or only for the one with that number."""
    if not clearance.faces:
        raise FileError(T("Enter each face's chainage under Faces in the Tunnel tab first, as in ZK12+850."))
    frame, made = framed(project, T("Notice for the face"), ()), []
    details = [(name, show_date(now()) if name == T("Date") else value) for name, value in frame.details]
    frame = replace(
        frame,
        details=details,
        signatories=[*frame.signatories, (T("Supervising engineer"), project.detail("supervisor"))],
    )
    for decided in clearance.faces if only is None else clearance.faces[only : only + 1]:
        state = state_of(clearance.site, decided)
        blocks = _blocks(clearance, decided, _changes(project, decided, state), cautions)
        fixed = as_issued(replace(frame, blocks=blocks))
        made.append(Notice(issued_report(fixed), record_of(NOTICE, by, decided.face, state, notice=fixed)))
    return made


def notices(project: Project, clearance: Clearance, cautions: Sequence[Caution]) -> list[Report]:
    return [one.report for one in draft_notices(project, clearance, cautions)]


def _changes(project: Project, decided: FaceDecision, state: State) -> Words:
    if not (last := next(states_on_record(project, decided.face, NOTICE), None)):
        return T("No earlier notice of this face is on record.")
    changes = between(project.site, last[1], state)
    told = sentences(*(_shortened(one, 110) for one in changes[:_MOST_CHANGES])) if changes else T("Nothing.")
    more = T("More changes: {count}.", count=len(changes) - _MOST_CHANGES) if len(changes) > _MOST_CHANGES else ""
    return sentences(T("Changed since the notice of {time}: {changes}", time=last[0].time, changes=told), more)


def _reason_table(decided: FaceDecision) -> ResultTable:
    """Each rule once for each remedy, where it is worst and nearest."""
    rows: list[tuple[Words, Words]] = []
    above: Words = ""
    room, left_out = _ROOM_FOR_REASONS - sum(len(_shortened(one)) for one in decided.lifted) // 2, 0
    for (_, remedy), (first, *more) in alike(decided).items():
        if rows and room <= 0:
            left_out += 1 + len(more)
            continue
        others = T("More like it: {count}.", count=len(more)) if more else ""
        what_clears = "" if not remedy else T("As above.") if remedy == above else _shortened(remedy)
        rows.append((sentences(_shortened(first.message), others), what_clears))
        above = remedy
        room -= max(len(str(cell).encode()) for cell in rows[-1]) + _ROW_OVERHEAD
    rest = [(T("More reasons: {count}. The Overview and the report list them all.", count=left_out), "")]
    return ResultTable.of("", [T("Reason"), T("What would clear it")], [*rows, *(rest if left_out else [])])


def _at_face(clearance: Clearance, decided: FaceDecision) -> list[Entry]:
    """Worst first."""
    if (place := decided.face.place) is None:
        return []
    here, share = Standpoint(clearance.site, decided.face, place), clearance.site.alignment.share
    return [
        entry
        for entry in clearance.entries
        if entry.place
        and share(entry.place.line, place.line)
        and here.distance(entry.place) <= (0 if entry.kind.covers_tunnel else here.look_ahead)
    ]


def _grade_table(here: Sequence[Entry], may_proceed: bool) -> ResultTable:
    """A grade's own measures are left out at a face that is held, where they could be read as leave to work."""
    rows: list[tuple[Value, ...]] = []
    for kind in dict.fromkeys([*EVERYWHERE, *(entry.kind for entry in here)]):
        if worst := next((entry for entry in here if entry.kind == kind), None):
            is_plain = may_proceed and not (worst.verdict.reasons or worst.verdict.lifted)
            advice = _shortened(worst.measures) if is_plain else worst.decision
            rows.append(
                (kind.name, joined((_shortened(worst.short_name, 60), worst.chainage), " "), worst.in_words, advice)
            )
        elif kind.covers_tunnel:
            rows.append((kind.name, "", NOT_ASSESSED, ""))
    headers = [T("Hazard"), T("Section"), T("Grade"), T("What to do") if may_proceed else T("Decision")]
    return ResultTable.of("", headers, rows)


def _blocks(clearance: Clearance, decided: FaceDecision, changes: Words, cautions: Sequence[Caution]) -> list[Block]:
    here = _at_face(clearance, decided)
    left_out = len(decided.cautions) - _MOST_CAUTIONS
    more = [T("More cautions: {count}. The Today tab lists them all.", count=left_out)] if left_out > 0 else []
    warned = [*map(_shortened, decided.cautions[:_MOST_CAUTIONS]), *more, *(one.text for one in cautions)]
    return [
        Heading(decided.name),
        Banner(decided.words, decided.severity),
        Finding(term_words(decided), None),
        _reason_table(decided) if decided.reasons else Paragraph(T("No rule objects.")),
        *([Paragraph(_shortened(look))] if (look := last_look(clearance.site, decided)) else []),
        Paragraph(changes),
        _grade_table(here, decided.decision is Decision.PROCEED),
        *([Paragraph(sentences(*map(_shortened, decided.lifted)))] if decided.lifted else []),
        *loosened_caution(clearance),
        *([Caution(sentences(*warned))] if warned else []),
        Paragraph(T("Stop and report if water, ground or support changes.")),
    ]
