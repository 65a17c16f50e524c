"""The stretches on which a release would let a face go on."""

from engine.clearance.decisions import FaceDecision
from engine.clearance.face_rules import Standpoint
from engine.clearance.objections import Lifted, Objection
from engine.site.faces import ONE_ROUND
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.site.site import Site


def _within_reach(here: Standpoint, it: Objection, place: Place) -> Place:
    """Bad ground may run on for far longer than anyone has treated. What is at the face is met again next round."""
    if it.blocks_way or it.hazard.at_a_point:
        return place
    stand_off = here.setting("stand_off")
    ends = [place.start, place.end]
    if not here.distance(place):
        ends.append(here.moved(here.face.side * stand_off))
    reach = stand_off + here.setting("look_reach")
    return Place(place.line, max(min(ends), here.moved(-reach)), min(max(ends), here.moved(reach)))


def stretches_to_release(site: Site, decided: FaceDecision) -> list[tuple[HazardKind, Place, list[Objection]]]:
    """Each with what it would lift. What lies in the other tube is for the people there to release."""
    if not (at := decided.face.place):
        return []
    here, found = Standpoint(site, decided.face, at), list[tuple[HazardKind, Place, list[Objection]]]()
    own = [
        (one, _within_reach(here, one, place))
        for one in decided.held_by
        if one.lifted is Lifted.BY_RELEASE and (place := one.place)
        if here.on_line(one, place) or here.on_way_out(one, place)
    ]
    for one, place in sorted(own, key=lambda pair: (pair[0].hazard.key, pair[1].start)):
        takes_the_faces_line = not one.hazard.at_a_point and site.alignment.share(place.line, at.line)
        line = at.line if takes_the_faces_line else place.line
        start, end, lifted = place.start, place.end, [one]
        if found:
            hazard, last, earlier = found[-1]
            if hazard is one.hazard and last.line == line and last.end >= start - ONE_ROUND:
                found.pop()
                start, end, lifted = last.start, max(last.end, end), [*earlier, one]
        found.append((one.hazard, Place(line, start, end), lifted))
    return found
