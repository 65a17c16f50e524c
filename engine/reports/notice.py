"""The notice for each face, to post at the portal."""

from collections.abc import Sequence

from engine.base.i18n import T, Words, joined
from engine.base.problems import FileError
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.clearance.faces import NEARBY, at_face, decision, distance
from engine.presentation.blocks import Banner, Block, Caution, Heading, Paragraph, ResultTable, Value
from engine.project.project import Project
from engine.reports.report import Report, framed
from engine.reports.summary import numeral_note
from engine.site.hazards import BANDS
from engine.site.places import Place
from engine.site.site import Site

_LONGEST_MEASURES = 420  # characters, so that the notice keeps to one page


def _shortened(words: Words, longest: int = _LONGEST_MEASURES) -> str:
    return text if len(text := " ".join(str(words).split())) <= longest else text[:longest] + "…"


def notices(project: Project, entries: Sequence[Entry], cautions: Sequence[Caution]) -> list[Report]:
    site = project.site
    if not site.faces or not all(face.place for face in site.faces):
        raise FileError(T("Enter each face's chainage under Faces in the Tunnel tab first, as in ZK12+850."))
    return [
        framed(
            project,
            T("Notice for the face"),
            [Heading(site.face_name(face)), *_blocks(site, entries, face.place, cautions)],
        )
        for face in site.faces
        if face.place
    ]


def _blocks(site: Site, entries: Sequence[Entry], face: Place, cautions: Sequence[Caution]) -> list[Block]:
    here, rows = at_face(site, entries, face), list[tuple[Value, ...]]()
    for kind in BANDS:
        if worst := next((entry for entry in here if entry.kind is kind), None):
            advice = joined((_shortened(worst.measures), _shortened(worst.warnings, 150)), "\n")
            rows.append((kind.name, joined((_shortened(worst.name, 60), worst.chainage), "\n"), worst.grade, advice))
        else:
            rows.append(
                (
                    kind.name,
                    "",
                    NOT_ASSESSED if kind.covers_tunnel else T("not assessed within {metres} m", metres=NEARBY),
                    "",
                )
            )
    blocks: list[Block] = [
        Banner(*decision(site, entries, face)),
        ResultTable.of("", [T("Hazard"), T("Section"), T("Grade"), T("What to do")], rows),
    ]
    if near := next(
        (
            entry
            for entry in entries
            if entry.stops and 0 < distance(site, entry, face) <= NEARBY and entry.kind.covers_tunnel
        ),
        None,
    ):
        values = {
            "hazard": near.kind.name,
            "grade": near.grade_words,
            "chainage": near.chainage,
            "metres": NEARBY,
        }
        blocks.append(Caution(T("Within {metres} m, work must stop at {chainage}: {hazard}, {grade}.", **values)))
    for portal in (entry for entry in entries if entry.kind.at_portal and entry.stops and entry not in here):
        blocks.append(Caution(joined((portal.kind.name, portal.grade_words, _shortened(portal.measures)), ": ")))
    return [
        *blocks,
        *cautions,
        *numeral_note(here),
        Paragraph(T("This notice holds for this chainage only. Stop and report if water, ground or support changes.")),
    ]
