"""Searches a slope under each of its load cases."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.case import Case, LoadCase
from engine.methods.slope.maths.critical import Searcher
from engine.methods.slope.maths.mesh import MAX_CELLS
from engine.methods.slope.maths.seepage import Flow, NotConverged
from engine.methods.slope.maths.shape_search import QUICK, THOROUGH, Effort
from engine.methods.slope.maths.slips import Outcome, Pool, Slip

_SEARCHED_TIMES = 5


@dataclass(frozen=True)
class Stability:
    outcomes: Mapping[LoadCase, Outcome]
    flow: Flow | None = None
    # The storm again, where a thin layer calls for it; empty if that could not be done.
    on_half_cells: Mapping[LoadCase, Outcome] | None = None
    without_pond: "Stability | None" = None

    @property
    def history(self) -> Outcome:
        """Through the storm, if there is one."""
        return self.outcomes[LoadCase.STORM if self.flow else LoadCase.NORMAL]

    @property
    def _as_entered(self) -> list[Outcome]:
        return [self.history, *filter(None, [self.outcomes.get(LoadCase.EARTHQUAKE)])]

    @property
    def governing(self) -> Slip:
        return min((outcome.governing() for outcome in self._as_entered), key=lambda slip: slip.factor)

    @property
    def bishop(self) -> Slip:
        return min((outcome.bishop() for outcome in self._as_entered), key=lambda slip: slip.factor)

    @property
    def without_suction(self) -> float:
        bare = (one.get(LoadCase.BARE_STORM) for one in (self.outcomes, self.on_half_cells or {}))
        return min(outcome.factor for outcome in (self.outcomes[LoadCase.NORMAL], *filter(None, bare)))

    @property
    def is_finite(self) -> bool:
        factors = [self.bishop.factor, *(outcome.factors.max() for outcome in self.outcomes.values())]
        return all(map(math.isfinite, factors))


def found_at(outcome: Outcome, time: int, effort: Effort | None) -> Pool:
    """By a search at that time, which starts from the critical slips so far as well."""
    searcher = Searcher(outcome.case, outcome.case.strength, outcome.pores, time)
    return searcher.pool(searcher.best(outcome.pool) if effort else Pool.empty(), effort)


def searched(outcome: Outcome, time: int, effort: Effort | None) -> Outcome:
    return outcome.with_more(found_at(outcome, time, effort))


def wettest_times(outcome: Outcome) -> list[int]:
    """When the slope as a whole is wettest, and when its top layer of cells is."""
    assert outcome.pores
    pressure, skin = outcome.pores.pressure, outcome.case.mesh.starts[1:] - 1
    return [int(cells.mean(axis=0).argmax()) for cells in (pressure, pressure[skin])]


def _through_storm(case: Case, known: Pool, progress: Progress) -> tuple[Flow, dict[LoadCase, Outcome]]:
    flow = case.seep(case.hydraulics, progress.part(0, 0.3))
    pores = case.pores(flow.heads, flow.saturations)
    storm, wetness = Outcome(case, known, pores), np.maximum.accumulate(pores.pressure.mean(axis=0))
    stages = np.searchsorted(wetness, np.linspace(wetness[0], wetness[-1], _SEARCHED_TIMES)[:-1]).tolist()
    times = sorted({*stages, *wettest_times(storm)})
    for time in progress.part(0.3, 0.6).track(times, len(times)):
        storm = searched(storm, time, None)
    # Circles tell the worst time only roughly: a slip along a wetting front is at its worst when the skin is wettest.
    storm = searched(storm, wettest_times(storm)[1], QUICK)
    storm = searched(storm, storm.worst, THOROUGH)
    progress.report(0.8)
    # Without suction the worst time is when the water stands highest, which may be another.
    bare = replace(storm, pores=pores.without_suction())
    time = bare.worst
    bare = searched(bare, time, THOROUGH)
    if bare.factors[time] > 1.001 * bare.factor:
        bare = searched(bare, bare.worst, QUICK)
    return flow, {LoadCase.STORM: replace(storm, pool=bare.pool), LoadCase.BARE_STORM: bare}


def _on_half_cells(case: Case, known: Pool, progress: Progress) -> dict[LoadCase, Outcome]:
    storm = case.storm
    assert storm
    finer = replace(case, storm=replace(storm, cell_width=storm.cell_width / 2, cell_height=storm.cell_height / 2))
    if len(finer.mesh.z) <= MAX_CELLS:
        with suppress(NotConverged):
            return _through_storm(finer, known, progress)[1]
    return {}


def _as_it_stands(case: Case, progress: Progress) -> Stability:
    normal = searched(Outcome(case.under(LoadCase.NORMAL), Pool.empty()), 0, THOROUGH)
    outcomes = {LoadCase.NORMAL: normal}
    progress.report(0)
    if case.actions.seismic:
        outcomes[LoadCase.EARTHQUAKE] = searched(Outcome(case.under(LoadCase.EARTHQUAKE), normal.pool), 0, THOROUGH)
    if not case.storm:
        return Stability(outcomes)
    case = case.under(LoadCase.STORM)
    is_thin = case.strata.has_thin_layer
    share = 0.3 if is_thin else 1
    flow, wet = _through_storm(case, normal.pool, progress.part(0, share))
    finer = _on_half_cells(case, normal.pool, progress.part(share, 1)) if is_thin else None
    return Stability(outcomes | wet, flow, finer)


def stability(case: Case, progress: Progress) -> Stability:
    if not case.ground.pond:
        return _as_it_stands(case, progress)
    found = _as_it_stands(case, progress.part(0, 0.5))
    return replace(found, without_pond=_as_it_stands(case.without_pond(), progress.part(0.5, 1)))
