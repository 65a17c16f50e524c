"""What the program can say of the tunnel and its risks, for the engineer to start from."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.base.i18n import T, Words, as_sentence, joined, render, sentences
from engine.clearance.entries import Entry
from engine.methods.common.sections import some_names
from engine.presentation.severity import Severity
from engine.project.project import Project
from engine.reports.tally import Tally
from engine.site.facts import worst_class
from engine.site.ground_table import DEPTH, DESCRIPTION, FACE, GROUNDWATER
from engine.site.places import Place, joined_up
from engine.site.rock_class import show_classes
from engine.site.site import Site
from engine.site.vocabulary import WORST_STATE

_MOST_NAMED = 6


def class_lengths(site: Site) -> dict[str, dict[int | None, float]]:
    """For each line, the metres of each rock class that counts."""
    found = defaultdict[str, dict[int | None, float]](lambda: defaultdict(float))
    for stretch in site.stretches:
        found[stretch.place.line][worst_class(stretch.facts)] += site.alignment.length(stretch.place)
    return dict(found)


def _joined_up(site: Site, places: Iterable[Place]) -> Words:
    runs = joined_up(places)
    return some_names([*map(site.alignment.show, runs[:_MOST_NAMED])], len(runs))


def _extent(site: Site) -> Iterator[Words]:
    for line, classes in class_lengths(site).items():
        own = [one.place for one in site.stretches if one.place.line == line]
        whole = Place(line, min(one.start for one in own), max(one.end for one in own))
        values = {"line": site.alignment.name(line), "place": site.alignment.show(whole)}
        yield T("{line}, {place} ({metres:g} m)", metres=round(sum(classes.values()), 1), **values)


def _ground(site: Site) -> Iterator[Words]:
    if depths := [end for one in site.stretches for f in one.facts.get(DEPTH.key, ()) for end in (f.low, f.high)]:
        yield T("The cover is {least:g} to {most:g} m.", least=min(depths), most=max(depths))
    lines = class_lengths(site).values()
    classes = {rock: sum(line.get(rock, 0) for line in lines) for own in lines for rock in own}
    shares = [
        T("class {name} {share:.0%}", name=show_classes(rock, rock), share=classes[rock] / sum(classes.values()))
        for rock in sorted(one for one in classes if one is not None)
    ]
    if shares:
        yield T("By length, the rock is of {classes}.", classes=joined(shares))
    wet = [
        s
        for s in site.stretches
        if any(f.high >= WORST_STATE - 1 and not f.vague for f in s.facts.get(GROUNDWATER.key, ()))
    ]
    if wet:
        yield T(
            "Rain-like or stronger inflow is expected or was met at {places}.",
            places=_joined_up(site, (one.place for one in wet)),
        )


def description(project: Project) -> list[Words]:
    """In paragraphs."""
    site, name = project.site, project.detail("tunnel") or T("the tunnel")
    if not site.stretches:
        return [T("The project holds no ground table, so the tunnel is known only by the sections that were assessed.")]
    told = [
        joined((site.alignment.show(one.place), str(text)), ": ")
        for one in site.ground.observations
        if one.source != FACE and (text := site.ground_rows.table.cell(one.row, DESCRIPTION.key))
    ]
    return [
        T("This assessment covers these lines of {name}: {lines}.", name=name, lines=joined(_extent(site), "; ")),
        *([sentences(*ground)] if (ground := list(_ground(site))) else []),
        *told[:_MOST_NAMED],
    ]


def named(tally: Tally, lines: Sequence[int]) -> Words:
    """Each hazard once, with its stretches."""
    groups, told = defaultdict[Words, list[Entry]](list), list[Words]()
    for entry in map(tally.register.entries.__getitem__, lines):
        groups[entry.kind.name].append(entry)
    for hazard, own in groups.items():
        places, names = [one.place for one in own if one.place], [one.name for one in own if not one.place]
        where = joined(
            (
                _joined_up(tally.register.site, places) if places else "",
                some_names(names[:_MOST_NAMED], len(names)) if names else "",
            )
        )
        told.append(T("{hazard} ({places})", hazard=hazard, places=where))
    return joined(told, "; ")


def conclusion(before: Tally, after: Tally) -> list[Words]:
    """In paragraphs. It leaves the faces out, since those change every shift."""
    hazards = dict.fromkeys(entry.kind.name for entry in before.register.entries)
    paragraphs: list[Words] = [T("These hazards were assessed: {hazards}.", hazards=joined(hazards))] if hazards else []
    for tally, opening in ((before, T("Before the measures")), (after, T("With the measures in place"))):
        told: list[Words] = []
        for level in (one for one in tally.worst_first if one.severity >= Severity.HIGH and tally.counts[one]):
            lines = [line for line, own in enumerate(tally.levels) if own == level]
            name = (
                T("{level} ({acceptance})", level=level.name, acceptance=level.acceptance)
                if level.acceptance
                else level.name
            )
            told += [
                T(
                    "{when}, these are at the level {level}: {risks}.",
                    when=opening,
                    level=name,
                    risks=named(tally, lines),
                )
            ]
            told += [as_sentence(level.requires)] if tally is after else []
        none = T("{when}, no risk that was rated is high or extreme.", when=opening)
        paragraphs += [sentences(*told) if told else none] if tally.matrix else []
    unchanged = [
        line
        for line, one in enumerate(after.ratings)
        if one and one.after.severity >= Severity.HIGH and one.residual == one.initial
    ]
    if unchanged:
        paragraphs.append(T("No lower residual risk has been rated for: {risks}.", risks=named(before, unchanged)))
    if unrated := [line for line, level in enumerate(before.levels) if level is None]:
        paragraphs.append(
            T("These could not be rated, and may be worse than any other: {risks}.", risks=named(before, unrated))
        )
    return [*paragraphs, T("Assess again whenever a forecast, a face or a reading shows worse than was assumed here.")]


def mark_of(draft: Sequence[Words], *tallies: Tally) -> str:
    """It changes with what a conclusion would have to say."""
    said = (*draft, *(one.finding().text for one in tallies))
    return "r" + hashlib.sha256("\n".join(render(words, "en") for words in said).encode()).hexdigest()[:8]
