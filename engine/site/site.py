"""The tunnel as its tables describe it. It is worked out on first use, and never changes."""

import datetime
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain, compress

from engine.base.clock import today
from engine.base.i18n import T, Words, joined
from engine.base.memo import by_identity
from engine.base.problems import Problem
from engine.site.alignment import Alignment
from engine.site.disagreements import disagreements
from engine.site.faces import Face, Headings, face_problems, listed_faces
from engine.site.facts import METHOD_CREDIT, ROCK_CLASS, Fact, Facts, worse_of
from engine.site.ground_rows import GroundRows
from engine.site.ground_table import FACE, METHOD, SPAN
from engine.site.log_entries import LogEntry, entry_problems, read_entries
from engine.site.log_table import LOG
from engine.site.observations import GroundReader, Observation
from engine.site.places import LEFT, MAIN, RIGHT, Place
from engine.site.positions import Positions
from engine.site.practice import PRACTICES, STATE_NUMERALS
from engine.site.releases import EXEMPTIONS, RELEASES, Ruling, read_rulings
from engine.site.rock_class import show_classes
from engine.site.row_facts import FactReader
from engine.site.rules_table import read_rules
from engine.site.scope import Scope
from engine.site.stretches import Stretch, pieces, stretch_of
from engine.site.tables import WHOLE
from engine.site.topic import BLANK
from engine.site.tracks import Tracks
from engine.site.vocabulary import Vocabulary
from engine.site.water_indicators import PRECIPITATION
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs

_alignment, _vocabulary = by_identity(Alignment), by_identity(Vocabulary)


class Site:
    def __init__(self, inputs: Inputs, date: datetime.date, focus: Sequence[Place] | None = None) -> None:
        """With a focus, only the ground that can decide a face is read, and that at these places."""
        self.inputs, self.today, self.focus = inputs, date, focus

    @cached_property
    def alignment(self) -> Alignment:
        return _alignment(self.inputs["lines"], self.inputs["breaks"])

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return _vocabulary(self.inputs["words"], self.inputs["classes"])

    @cached_property
    def rules(self) -> Mapping[str, Cell]:
        return read_rules(self.inputs["rules"])[0]

    @property
    def has_ground(self) -> bool:
        return bool(self.inputs["ground"] or self.inputs[LOG.key])

    @cached_property
    def _whole(self) -> "Site":
        """A focus changes neither the log's entries nor the faces, so those are read once."""
        whole = self if self.focus is None else site_of(self.inputs)
        return whole if whole.today == self.today else self

    @cached_property
    def entries(self) -> list[LogEntry]:
        if self._whole is not self:
            return self._whole.entries
        longest = number(self.rules, "longest_advance")
        return read_entries(self.inputs[LOG.key], self.alignment, self.inputs["faces"], longest)

    @cached_property
    def _tracks(self) -> Tracks:
        if self._whole is not self:
            return self._whole._tracks
        return Tracks(
            self.alignment, listed_faces(self.inputs["faces"], self.alignment), self.inputs[LOG.key], self.entries
        )

    @cached_property
    def _positions(self) -> Positions:
        return Positions(self.alignment, self.rules, self.today)

    @cached_property
    def _all_faces(self) -> list[Face]:
        return [*map(self._positions.face_of, self._tracks.all)] if self._whole is self else self._whole._all_faces

    @cached_property
    def faces(self) -> list[Face]:
        """Those that are being worked."""
        table = self.inputs["faces"]
        return [face for face in self._all_faces if face.row is None or table.cell(face.row, "finished") != "yes"]

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.alignment, self.vocabulary, self.rules, self.faces, self.focus)

    @cached_property
    def read_releases(self) -> list[Ruling]:
        """Those whose ground is read."""
        return list(compress(self.releases, self.scope.reads([one.place for one in self.releases])))

    @cached_property
    def ground_rows(self) -> GroundRows:
        """Without a focus, the ground table's rows all come first, each in its place."""
        ground, log = self.inputs["ground"], self.inputs[LOG.key]
        if not log and self.focus is None:
            return GroundRows.of(self.alignment, ground, range(len(ground)), log, ())
        strays = {one.row for one in self._tracks.strays if self._positions.is_recent(one)}
        sides = {one.row: face.side for face in self._all_faces for one in face.entries if one.is_incident}
        rows, entries = self.scope.choose(ground, log, self.entries, strays, [one.place for one in self.read_releases])
        entries = [one._replace(side=sides.get(one.row, one.side)) for one in entries]
        return GroundRows.of(self.alignment, ground, rows, log, entries)

    @cached_property
    def ground(self) -> GroundReader:
        reader, headings = FactReader(self.alignment, self.vocabulary, self.rules), Headings(self.alignment, self.faces)
        return GroundReader(self.ground_rows, self.alignment, reader, headings, self.rules, self.today)

    @cached_property
    def sketches(self) -> list[Observation]:
        """All that was seen at a face. A wrong cell must not hide an inrush in the next."""
        rows = {one.row: one for one in (*self.ground.observations, *self.ground.partly_read)}
        return [one for one in rows.values() if one.source == FACE]

    @cached_property
    def _releases(self) -> tuple[list[Ruling], list[Problem]]:
        longest = number(self.rules, "longest_forecast")
        return read_rulings(RELEASES, self.inputs[RELEASES.key], self.alignment, self.today, longest)

    @cached_property
    def _exemptions(self) -> tuple[list[Ruling], list[Problem]]:
        return read_rulings(EXEMPTIONS, self.inputs[EXEMPTIONS.key], self.alignment, self.today, math.inf)

    @property
    def releases(self) -> list[Ruling]:
        return self._releases[0]

    @property
    def exemptions(self) -> list[Ruling]:
        return self._exemptions[0]

    def face_name(self, face: Face) -> Words:
        line = self.alignment.name(face.place.line) if face.place else ""
        chainage = self.alignment.chainage(face.place.line, face.place.start) if face.place else face.chainage
        return joined((face.name or line, T("face {chainage}", chainage=chainage)), " · ")

    @cached_property
    def frame_problems(self) -> list[Problem]:
        """Of the tables that say where the faces are and how they are judged."""
        return [
            *face_problems(self.inputs["faces"], self.alignment),
            *WHOLE.check(self.inputs["whole"]),
            *self.alignment.problems,
            *self.vocabulary.problems,
            *read_rules(self.inputs["rules"])[1],
        ]

    @cached_property
    def problems(self) -> list[Problem]:
        logged = entry_problems(self.inputs[LOG.key], self.entries, self.today)
        logged = chain(logged, disagreements(self.inputs[LOG.key], self.faces))
        return [*self.ground.problems, *logged, *self.frame_problems, *self._releases[1], *self._exemptions[1]]

    @cached_property
    def everywhere(self) -> Facts:
        """What holds for the whole tunnel."""
        given, origin, facts = WHOLE.settings(self.inputs["whole"]), WHOLE.title, dict[str, list[Fact]]()
        for column in (PRECIPITATION, SPAN):
            cell = given[column.key]
            if (ends := column.ends(cell)) and all(map(column.valid.holds, ends[1:])):
                facts[column.key] = [Fact(*ends, column.with_unit(cell), origin)]
        for practice in PRACTICES:
            if given[practice.key] in STATE_NUMERALS:
                state = STATE_NUMERALS.index(str(given[practice.key]))
                facts[practice.key] = [Fact(state, state, practice.states[state], origin)]
        return facts

    def usual(self, stretch: Stretch) -> Facts:
        """What counts on a stretch where nothing else is said: the whole tunnel's values, and its class's method."""
        ends, vocabulary = worse_of(stretch.facts.get(ROCK_CLASS, ())), self.vocabulary
        states = {
            index: state
            for index, cell in vocabulary.class_methods.items()
            if (state := vocabulary.meaning(METHOD.key, str(cell)).state) is not None
        }
        if ends is None or (worst := int(ends[1])) not in states:
            return self.everywhere
        given = METHOD.words(vocabulary.class_methods[worst])
        origin = T("the method for class {name}", name=show_classes(worst, worst))
        own = Fact(states[worst], states[worst], given, origin)
        # The network cannot tell Ⅴ from Ⅳ. If it counted the gentler method of Ⅴ, the worse rock would rank safer.
        alike = (
            index
            for index in states
            if index <= worst and (index >= ends[0] or vocabulary.class_states[index] == vocabulary.class_states[worst])
        )
        if (credit := max(states[index] for index in alike)) == own.high:
            return {**self.everywhere, METHOD.key: [own], METHOD_CREDIT: [own]}
        origin = T("{origin}, counted no better than that of a better class", origin=origin)
        return {**self.everywhere, METHOD.key: [own], METHOD_CREDIT: [Fact(own.low, credit, given, origin)]}

    def meet(self, one: Place, other: Place) -> bool:
        return self.alignment.share(one.line, other.line) and self.extent(one).overlaps(self.extent(other))

    def extent(self, place: Place) -> Place:
        """A point counts a little way to each side."""
        reach = number(self.rules, "sketch_reach") if place.start == place.end else 0
        return Place(place.line, max(place.start - reach, 0), place.end + reach) if reach else place

    def tubes_with(self, places: Sequence[Place]) -> list[str]:
        twin = any(place.line in (LEFT, RIGHT) for place in places)
        return list(dict.fromkeys([*self.alignment.tubes, *((LEFT, RIGHT) if twin else ())]))

    def cut(self, sections: Sequence[Place] = ()) -> list[Stretch]:
        """The ground in stretches, cut also by those of a method's own sections that lie on any of it."""
        observations = self.ground.observations
        if not observations:
            return []
        count = len(observations)  # the extents from here on are the sections'
        extents = [self.extent(place) for place in (*(one.place for one in observations), *sections)]
        tubes = self.tubes_with(extents)
        found = list(pieces(extents, tubes))
        kept = sorted({index for _, covering in found if covering[0] < count for index in covering})
        if len(kept) < len(extents):
            found = [(place, [kept[i] for i in own]) for place, own in pieces([extents[i] for i in kept], tubes)]
        return [
            stretch_of(place, [observations[i] for i in own if i < count], [i - count for i in own if i >= count])
            for place, own in found
            if self.alignment.length(place) > 0
        ]

    @cached_property
    def stretches(self) -> list[Stretch]:
        return self.cut()

    @cached_property
    def _by_line(self) -> dict[str, list[Stretch]]:
        lines = defaultdict[str, list[Stretch]](list)
        for stretch in self.stretches:
            lines[stretch.place.line].append(stretch)
        return lines

    def stretches_on(self, place: Place) -> list[Stretch]:
        place, found = self.extent(place), list[Stretch]()
        for line, own in self._by_line.items():
            if self.alignment.share(place.line, line):
                first = bisect_right(own, place.start, key=lambda stretch: stretch.place.end)
                found += own[first : bisect_left(own, place.end, key=lambda stretch: stretch.place.start)]
        return found

    def throughout(self, place: Place) -> list[Stretch]:
        """The stretches on a place, or none if they leave a part of it out."""
        found, extent, length = self.stretches_on(place), self.extent(place), self.alignment.length
        is_parted = place.line == MAIN and any(stretch.place.line != MAIN for stretch in found)
        for line in self.tubes_with([one.place for one in found]) if is_parted else [place.line]:
            own = [one.place for one in found if one.place.line in (line, MAIN)]
            covered = sum(length(Place(line, max(p.start, extent.start), min(p.end, extent.end))) for p in own)
            if covered < length(Place(line, extent.start, extent.end)) - 0.01:
                return []
        return found


_recent: deque[Site] = deque(maxlen=8)


def site_of(inputs: Inputs = BLANK, focus: Sequence[Place] | None = None) -> Site:
    """The same tables give the same site all day, so that what was worked out from it stays current."""
    date = today()
    known = next((s for s in list(_recent) if s.inputs is inputs and s.today == date and s.focus == focus), None)
    if known is None:
        _recent.append(known := Site(inputs, date, focus))
    return known
