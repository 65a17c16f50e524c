"""The decision at a face: how far it holds, what it rests on, and the distances behind it."""

import math
from collections.abc import Iterator, Sequence

from engine.base.i18n import T, Words, joined, sentences
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.distances import Lag, lags
from engine.clearance.face_rules import Standpoint
from engine.clearance.forecast_cover import cover_of
from engine.methods.common.signs import Decision, Reason
from engine.presentation.blocks import Block, Caution, Finding, Paragraph, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.project.project import Project
from engine.project.shift import as_it_was_left
from engine.reports.daily.changes import since_before
from engine.reports.summary import loosened_caution
from engine.site.disagreements import disagreements
from engine.site.log_table import CARRIED, LOG, PRACTICE_COLUMNS, RECORDED_BY, REMARKS
from engine.site.rock_class import show_classes
from engine.site.site import Site
from engine.tables.dates import show_date

_MOST_ALIKE = 2


def term_words(decided: FaceDecision) -> Words:
    if not (decided.holds_to and decided.term):
        return T("No digging here until every reason is cleared and a new notice is issued.")
    return T(
        "It holds as far as {chainages} and until the end of {date}. Beyond either, it must be decided again.",
        chainages=joined(decided.holds_to, " / "),
        date=decided.term.until.isoformat(),
    )


def last_look(site: Site, decided: FaceDecision) -> Words:
    if not decided.term:
        return ""
    cells = as_it_was_left(site, decided.face)
    told = (column for column in (*CARRIED, RECORDED_BY) if column not in PRACTICE_COLUMNS)
    values = [joined((one.title, one.words(cells[one.key])), ": ") for one in told if cells.get(one.key) is not None]
    log, last = site.inputs[LOG.key], decided.face.entries[-1:]
    remarks = [joined((REMARKS.name, str(cell)), ": ") for one in last if (cell := log.cell(one.row, REMARKS.key))]
    return T("Last look: {values}.", values=joined((show_date(decided.term.looked), *values, *remarks), "; "))


def alike(decided: FaceDecision) -> dict[tuple[str, str], list[Reason]]:
    """By rule and remedy, the worst and nearest first. What only limits a face that is held needs no remedy yet."""
    groups: dict[tuple[str, str], list[Reason]] = {}
    for reason in decided.reasons:
        only_limits = decided.decision is not Decision.PROCEED and reason.rule == "look_ahead"
        groups.setdefault((reason.rule, "" if only_limits else str(reason.remedy)), []).append(reason)
    return groups


def _reason_rows(decided: FaceDecision) -> Iterator[tuple[Words, Words]]:
    """Every incident and alarm, and the first few of each other kind: daily entries cut the ground into slivers."""
    for (rule, remedy), own in alike(decided).items():
        shown = own if rule in ("incident", "alarm") else own[:_MOST_ALIKE]
        more = T("More like it: {count}.", count=len(own) - len(shown)) if len(own) > len(shown) else ""
        if remedy or rule != "look_ahead" or decided.holds_to:
            yield from ((sentences(one.message, more if one is shown[-1] else ""), one.remedy) for one in shown)


def _metres(metres: float) -> str:
    return f"{round(metres, 1):g} m"


def _state(is_kept: bool) -> Grade:
    return Grade("", T("within its limit"), Severity.LOW) if is_kept else Grade("", T("past its limit"), Severity.HIGH)


def _lag_row(lag: Lag) -> Sequence[Value]:
    if not (lag.written and lag.span):
        return lag.name, lag.written or T("not recorded"), "", "", ""
    rock = show_classes(lag.rock, lag.rock)
    limit = T("at most {metres} in class {rock}", metres=_metres(lag.allowed), rock=rock)
    reached = joined((lag.written, show_date(lag.date) if lag.date else ""), " · ")
    behind = T("{metres:g} m behind", metres=round(lag.metres, 2))
    return lag.name, reached, behind, limit if math.isfinite(lag.allowed) else "—", _state(not lag.is_exceeded)


def _distance_rows(here: Standpoint) -> Iterator[Sequence[Value]]:
    yield from map(_lag_row, lags(here))
    if not (cover := cover_of(here)).chain:
        yield T("Forecast"), T("none ahead") if here.face.side else T("The face's direction is not given."), "", "", ""
        return
    alignment, last = here.site.alignment, cover.chain[-1]
    end = alignment.chainage(here.at.line, here.moved(here.face.side * cover.reach))
    overlaps = all(overlap >= one.needs for one, overlap in cover.overlaps())
    yield (
        joined((T("Forecast"), last.technique), " · "),
        joined((end, show_date(last.date) if last.date else ""), " · "),
        T("{metres:g} m ahead", metres=round(cover.reach, 1)),
        T("overlap of {metres}", metres=_metres(last.needs)),
        _state(cover.left > 0) if overlaps else Grade("", T("too little overlap"), Severity.MODERATE),
    )


def distance_table(here: Standpoint) -> ResultTable:
    headers = [T("Distances"), T("Has reached"), T("From the face"), T("Limit"), T("State")]
    return ResultTable.of("", headers, list(_distance_rows(here)))


def decision_page(
    project: Project, clearance: Clearance, decided: FaceDecision, cautions: Sequence[Caution]
) -> list[Block]:
    site, face = clearance.site, decided.face
    further = [] if decided.holds_to else [one for one in decided.reasons if one.rule == "look_ahead"]
    reasons = list(_reason_rows(decided))
    changes, look = since_before(project, site, decided), last_look(site, decided)
    disputed = [one.message for one in disagreements(site.inputs[LOG.key], [face], latest=4)]
    warned = [*disputed, *decided.cautions, *(one.text for one in (*loosened_caution(clearance), *cautions))]
    changed: list[Block] = [Finding(T("Changed: {changes}", changes=sentences(*changes)), None)] if changes else []
    return [
        *changed,
        ResultTable.of("", [T("Reason"), T("What would clear it")], reasons)
        if reasons
        else Paragraph(T("No rule objects.")),
        *map(Paragraph, decided.lifted),
        *([Paragraph(T("Further ahead there is more that would stop it. See Look ahead."))] if further else []),
        *([Caution(sentences(*warned))] if warned else []),
        *([Paragraph(look)] if look else []),
        *([distance_table(Standpoint(site, face, face.place))] if face.place else []),
    ]
