"""The rule on whether forecasts cover the ground ahead of a face, each overlapping the last."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.base.i18n import T, Words
from engine.clearance.face_rules import Effect, Standpoint
from engine.clearance.objections import Lifted, Objection, guard
from engine.methods.common.signs import Decision
from engine.site.ground_table import DOCUMENT, FORECAST, SOURCE, TECHNIQUE
from engine.site.hazards import COLLAPSE
from engine.site.places import Place

_TECHNIQUES = (
    ("overlap_tsp", T("TSP"), re.compile(r"TSP|TRT|TGP|seismic|地震|弹性波", re.IGNORECASE)),
    ("overlap_radar", T("radar"), re.compile(r"radar|GPR|雷达", re.IGNORECASE)),
    ("overlap_probe", T("probe holes"), re.compile(r"probe|drill|钻|探孔|炮孔", re.IGNORECASE)),
)


@dataclass(frozen=True)
class Forecast:
    """The rows of one survey, in metres ahead of the face."""

    start: float
    end: float
    date: datetime.datetime | None
    technique: Words
    needs: float  # the next one's overlap


@dataclass(frozen=True)
class Cover:
    chain: Sequence[Forecast]  # from the one that the face is in to the one that reaches farthest

    @property
    def reach(self) -> float:
        return self.chain[-1].end if self.chain else 0

    @property
    def left(self) -> float:
        """How far the face may go before the next one must be made."""
        return max((one.end - one.needs for one in self.chain), default=0)

    def overlaps(self) -> Iterator[tuple[Forecast, float]]:
        """Each but the last, with how far the next overlaps it."""
        return ((one, one.end - after.start) for one, after in pairwise(self.chain))


def _technique(here: Standpoint, texts: Sequence[object]) -> tuple[Words, float]:
    """One that is not known needs the longest overlap."""
    named = ((name, here.setting(key)) for text in texts for key, name, words in _TECHNIQUES if words.search(str(text)))
    return next(named, ("", max(here.setting(key) for key, _, _ in _TECHNIQUES)))


def _forecasts(here: Standpoint) -> list[Forecast]:
    site, table, side = here.site, here.site.ground_rows.table, here.face.side
    face = site.alignment.along(here.at.line, here.at.start)
    surveys: dict[tuple[object, ...], list[Forecast]] = {}
    for one in site.ground.observations:
        if one.source == FORECAST and not one.misdated and site.alignment.share(one.place.line, here.at.line):
            ends = (side * (site.alignment.along(here.at.line, at) - face) for at in (one.place.start, one.place.end))
            start, end = sorted(ends)
            texts = [table.cell(one.row, column.key) for column in (TECHNIQUE, DOCUMENT)]
            surveys.setdefault((one.date, *texts), []).append(Forecast(start, end, one.date, *_technique(here, texts)))
    found: list[Forecast] = []
    for rows in surveys.values():
        for place, row in enumerate(sorted(rows, key=lambda one: one.start)):
            if place and row.start <= found[-1].end:
                found[-1] = replace(found[-1], end=max(row.end, found[-1].end))
            else:
                found.append(row)
    return found


def cover_of(here: Standpoint) -> Cover:
    """There is none where the direction is not known."""
    forecasts = _forecasts(here) if here.face.side else []
    chain: list[Forecast] = []
    while further := [one for one in forecasts if one.start <= (chain[-1].end if chain else 0) < one.end]:
        chain.append(max(further, key=lambda one: one.end))
    return Cover(chain)


def _shortfall(cover: Cover) -> Words:
    if not cover.chain:
        return T("no forecast covers the ground ahead.")
    return T(
        "the forecasts end {reach:g} m ahead, and the next must overlap them by {needs:g} m.",
        reach=round(cover.reach, 1),
        needs=cover.chain[-1].needs,
    )


def forecasts_run_out(here: Standpoint) -> Iterator[tuple[Effect, Objection]]:
    if not (decision := guard(here.site, "forecast")):
        return
    cover, remedy = cover_of(here), T("Make the next forecast, and enter it under Ground.")
    objection = Objection("forecast", decision, COLLAPSE, _shortfall(cover), remedy, Lifted.NEVER, here.at)
    if cover.left <= 0:
        yield Effect(decision, ""), objection
    elif cover.left <= here.look_ahead:
        limit = here.moved(here.face.side * cover.left)
        yield Effect(Decision.PROCEED, "", limit, "forecast"), objection


def forecast_cautions(here: Standpoint) -> Iterator[Words]:
    """Only at a face that is logged, on a site that enters its forecasts."""
    if not (here.face.entries and here.face.side and FORECAST in here.site.inputs["ground"].column(SOURCE.key)):
        return
    cover = cover_of(here)
    if cover.left < here.setting("look_reach") and not guard(here.site, "forecast"):
        yield T("A forecast is due: {finding}", finding=_shortfall(cover))
    for one, overlap in cover.overlaps():
        if overlap < one.needs and one.end <= here.look_ahead:
            yield T(
                "The forecasts overlap by only {overlap:g} m at {chainage}, where {needs:g} m is asked.",
                overlap=round(overlap, 1),
                chainage=here.site.alignment.show(_ahead(here, one.end)),
                needs=one.needs,
            )


def _ahead(here: Standpoint, metres: float) -> Place:
    at = here.moved(here.face.side * metres)
    return Place(here.at.line, at, at)
