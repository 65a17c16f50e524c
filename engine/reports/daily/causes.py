"""Where to look first for the cause of an incident that is still open."""

from collections.abc import Iterator

from engine.base.i18n import T
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.objections import Objection
from engine.presentation.blocks import Block, Heading, Paragraph
from engine.site.hazards import INRUSH, MONITORING, WATER


def open_incidents(decided: FaceDecision) -> list[Objection]:
    """One for each hazard and place."""
    own = (one for one in reversed(decided.held_by) if one.blocks_way and one.hazard is not MONITORING)
    return list({(one.hazard, one.place): one for one in own}.values())


def _diagnosis(clearance: Clearance, incident: Objection) -> Iterator[Block]:
    site, place = clearance.site, incident.place
    there = (
        e for e in clearance.entries if e.kind is incident.hazard and e.place and place and site.meet(e.place, place)
    )
    graded = next((one for one in there if one.section is not None), None)
    if graded and graded.hazard and graded.section is not None:
        yield from graded.hazard.causes(graded.section) or (
            [Paragraph(T("Most adverse: {factors}.", factors=graded.drivers))] if str(graded.drivers) else []
        )
    else:
        yield Paragraph(T("The ground there is not assessed, so its factors cannot be ranked."))
    if incident.hazard is WATER:
        panels = (one for one in clearance.entries if one.kind is INRUSH and one.section is not None)
        panel = next((one for one in panels if not (one.place and place) or site.meet(one.place, place)), None)
        if panel and panel.hazard and panel.section is not None:
            yield from panel.hazard.causes(panel.section)
        else:
            yield Paragraph(T("With a fault tree of inrush, its events are ranked here."))


def causes_page(clearance: Clearance, decided: FaceDecision) -> list[Block]:
    blocks: list[Block] = []
    for incident in open_incidents(decided):
        blocks += [Heading(incident.reason(clearance.site).message), *_diagnosis(clearance, incident)]
    return blocks or [Paragraph(T("No incident is open at this face."))]
