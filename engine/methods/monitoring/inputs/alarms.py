"""How the site's releases bear on the alarms."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T
from engine.methods.monitoring.inputs.cells import day_of, moment_of
from engine.methods.monitoring.inputs.survey import Survey
from engine.methods.monitoring.inputs.tables import MINUTES_A_DAY
from engine.methods.monitoring.maths.levels import ALARM, last_raised
from engine.site.conditions import Condition
from engine.site.hazards import MONITORING
from engine.site.places import Place
from engine.site.site import Site

_LAST_MINUTE = 1 - 1 / MINUTES_A_DAY
_ROUNDING = 1e-7  # days; a reading at the very moment of a release is covered by it


@dataclass(frozen=True)
class Alarm:
    first: datetime.datetime
    raised: datetime.datetime  # a release counts from then on


def _release_dates(site: Site, place: Place | None) -> list[datetime.datetime]:
    own = (one for one in site.releases if one.hazard == MONITORING.key)
    return [one.date for one in own if one.date and place and site.meet(one.place, place)]


def alarm_of(survey: Survey, site: Site, point: int) -> Alarm | None:
    if survey.level[point] != ALARM:
        return None
    history, first = survey.history(point), survey.first_alarm(point)
    tonight = moment_of(survey.today + _LAST_MINUTE)  # a reading with no usable date may be later than any release
    if first is None or survey.alarm_undated[point]:
        return Alarm(tonight if first is None else moment_of(history.days[first]), tonight)
    releases = (day_of(date) + _ROUNDING for date in _release_dates(site, survey.points[point].place))
    raised = last_raised(history.days, history.share, first, releases, survey.limits.relapse / 100)
    return Alarm(moment_of(history.days[first]), moment_of(history.days[raised]))


def conditions(survey: Survey, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """An alarm that the approver did not know of ends a release, and so do worse readings that are entered late."""
    for index in np.flatnonzero(survey.level == ALARM).tolist():
        point, history, first = survey.points[index], survey.history(index), survey.first_alarm(index)
        if first is None or not point.place or not matters(point.place):
            continue
        subject, place = f"{MONITORING.key} {point.identity}", site.extent(point.place)
        name = T("the readings of {point}", point=point.name)
        yield Condition(subject, place, 1, notable=True, name=name, date=moment_of(history.days[first]))
        for date in _release_dates(site, point.place):
            known = history.share[history.days <= day_of(date) + _ROUNDING]
            if known.size:
                slack = survey.limits.relapse / 100
                yield Condition(f"{subject} until {date}", place, float(known.max()), name=name, date=date, slack=slack)
