"""The notice for each face, to post at the portal."""

import math
from collections.abc import Sequence

from engine.i18n import T, Text, Words, joined
from engine.presentation import Banner, Block, Caution, Heading, Paragraph, ResultTable, Value
from engine.problems import FileError
from engine.project import Project
from engine.report import Report, framed
from engine.severity import Severity
from engine.tunnel.places import LEFT, RIGHT, Place, places_in, show_chainage, tube_name
from engine.tunnel.profile import BANDS, faces_of
from engine.tunnel.register import NOT_ASSESSED, Entry

NEARBY = 30  # m
_LONGEST_MEASURES = 420  # characters, so that the notice keeps to one page


def _distance(entry: Entry, face: Place) -> float:
    """A section that names no tube counts for every one, and so does a portal."""
    place = entry.place
    shared = place and (entry.method.at_portal or not place.tube or not face.tube or place.tube == face.tube)
    return place.distance_to(face) if place and shared else math.inf


def _reach(entry: Entry) -> float:
    """A wall is measured at a point, so it counts when it is nearby."""
    return 0 if entry.method.covers_tunnel else NEARBY


def at_face(entries: Sequence[Entry], face: Place) -> list[Entry]:
    """Worst first."""
    return [entry for entry in entries if _distance(entry, face) <= _reach(entry)]


def _may_be_at(entry: Entry, face: Place) -> bool:
    """It has no readable chainage, or the face's chainage in a tube whose name may be a slip."""
    if entry.place is None:
        return entry.method.along_tunnel
    return {entry.place.tube, face.tube} != {LEFT, RIGHT} and entry.place.distance_to(face) <= _reach(entry)


def decision(entries: Sequence[Entry], face: Place) -> tuple[Text, Severity]:
    here = at_face(entries, face)
    if any(entry.stops for entry in here):
        return T("STOP"), Severity.EXTREME
    assessed = {entry.method.key for entry in here}
    doubtful = any(entry.stops or not entry.decided for entry in (*here, *(e for e in entries if _may_be_at(e, face))))
    if doubtful or any(method.covers_tunnel and method.key not in assessed for method in BANDS):
        return T("NOT CLEARED: the assessment is incomplete"), Severity.HIGH
    return T("PROCEED"), Severity.LOW


def _shortened(words: Words) -> str:
    return text if len(text := " ".join(str(words).split())) <= _LONGEST_MEASURES else text[:_LONGEST_MEASURES] + "…"


def notices(project: Project, entries: Sequence[Entry], cautions: Sequence[Caution]) -> list[Report]:
    if not faces_of(project) or None in places_in(project.detail("faces")):
        raise FileError(T("Enter the face's chainage under Project details first, as in ZK12+850."))
    return [framed(project, T("Notice for the face"), _blocks(entries, face, cautions)) for face in faces_of(project)]


def _blocks(entries: Sequence[Entry], face: Place, cautions: Sequence[Caution]) -> list[Block]:
    here, rows = at_face(entries, face), list[tuple[Value, ...]]()
    for method in BANDS:
        if worst := next((entry for entry in here if entry.method is method), None):
            advice = joined((_shortened(worst.measures), _shortened(worst.warnings)[:150]), "\n")
            rows.append((method.hazard_name, joined((str(worst.name)[:60], worst.chainage), "\n"), worst.grade, advice))
        else:
            rows.append(
                (
                    method.hazard_name,
                    "",
                    NOT_ASSESSED if method.covers_tunnel else T("none within {metres} m", metres=NEARBY),
                    "",
                )
            )
    blocks: list[Block] = [
        Heading(
            joined((tube_name(face.tube), T("face {chainage}", chainage=show_chainage(face.start, face.tube))), " · ")
        ),
        Banner(*decision(entries, face)),
        ResultTable.of("", [T("Hazard"), T("Section"), T("Grade"), T("What to do")], rows),
    ]
    if near := next(
        (
            entry
            for entry in entries
            if entry.stops and 0 < _distance(entry, face) <= NEARBY and entry.method.covers_tunnel
        ),
        None,
    ):
        values = {
            "hazard": near.method.hazard_name,
            "grade": near.grade_words,
            "chainage": near.chainage,
            "metres": NEARBY,
        }
        blocks.append(Caution(T("Within {metres} m, work must stop at {chainage}: {hazard}, {grade}.", **values)))
    for portal in (entry for entry in entries if entry.method.at_portal and entry.stops and entry not in here):
        blocks.append(
            Caution(joined((portal.method.hazard_name, portal.grade_words, _shortened(portal.measures)), ": "))
        )
    return [
        *blocks,
        *cautions,
        Paragraph(T("This notice holds for this chainage only. Stop and report if water, ground or support changes.")),
    ]
