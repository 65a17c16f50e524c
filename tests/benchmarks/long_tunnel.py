"""A made-up twin tunnel of 12 km that is being dug from both ends, with three years of records."""

import datetime
import random
from dataclasses import replace
from functools import partial

from engine.base.clock import today
from engine.base.progress import Progress
from engine.clearance.faces_only import decide_faces
from engine.project.baselines import with_baselines
from engine.project.journal import with_records
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from engine.reports.daily.state import new_decisions
from engine.reports.notice import draft_notices
from engine.site.places import show_chainage
from engine.tables.table import Table
from tests.support import DRY_GROUND, SOUND_PRACTICE, site_with, stretch

START, END, ENTRIES = 10_000, 22_000, 1000
HEADINGS = [
    ("左洞进口", "ZK", START, 1),
    ("右洞进口", "YK", START, 1),
    ("左洞出口", "ZK", END, -1),
    ("右洞出口", "YK", END, -1),
]
ROCK = {
    "III": {"integrity": "较完整", "groundwater": "潮湿"},
    "IV": {"integrity": "较破碎", "groundwater": "滴水"},
}


def class_at(metres):
    return "IV" if metres // 150 % 3 == 0 else "III"


def day(number):
    return today() - datetime.timedelta(ENTRIES - 1 - number)


def _design():
    for prefix in ("ZK", "YK"):
        for start in range(START - 100, END + 100, 150):
            ends, rock = (show_chainage(at, prefix) for at in (start, start + 150)), class_at(start)
            yield stretch(*ends, rock_class=rock, depth=120, method="台阶法", **ROCK[rock], **DRY_GROUND)


def _ahead_of(metres, side, prefix, ahead):
    return show_chainage(metres + side * ahead, prefix)


def _heading(name, prefix, portal, side, chance):
    """Its entries, a forecast every 20 rounds, and ten releases, three of them after a fall of ground."""
    log, forecasts, releases = [], [], []
    for number in range(ENTRIES):
        metres = portal + side * (5.0 * number + 2)
        at, rock = partial(_ahead_of, metres, side, prefix), class_at(metres)
        fell = number % 300 == 150
        remark = f"节理间距{chance.randint(10, 90)}cm，第{number + 1}循环，初期支护已完成"
        behind = [at(-min(gap, 5 * number)) for gap in (25, 60)]
        row = f"{day(number)} 08:00", name, at(0), rock, *ROCK[rock].values(), "台阶法", *behind, remark, "值班技术员"
        log.append((*row, "fall of ground" if fell else None))
        if number % 20 == 0:
            forecasts.append(stretch(at(0), at(120), source="forecast", date=str(day(number)), rock_class="III~IV"))
        if number % 100 == 50:
            done = {"hazard": "collapse", "measures": "注浆加固", "approved": "总工程师"}
            releases.append(stretch(at(-3), at(3), date=f"{day(number)} 16:00", **done))
    return log, forecasts, releases


def long_tunnel():
    chance = random.Random(17)
    headings = [_heading(*one, chance) for one in HEADINGS]
    log, forecasts, releases = ([row for heading in headings for row in heading[part]] for part in range(3))
    faces = [
        {"name": name, "chainage": show_chainage(portal, prefix), "direction": "rising" if side > 0 else "falling"}
        for name, prefix, portal, side in HEADINGS
    ]
    project = site_with(*_design(), *forecasts, project=Project(), whole=SOUND_PRACTICE, faces=faces, releases=releases)
    keys = "date name from rock_class integrity groundwater method invert lining description recorded_by incident"
    return with_baselines(project.with_table(TUNNEL, "log", Table.from_rows(keys.split(), sorted(log))))


def _readings():
    """A section every 20 m, with five points that are each read forty times and then lined over."""
    for _, prefix, portal, side in HEADINGS:
        for first in range(0, ENTRIES, 4):
            at = _ahead_of(portal, side, prefix, 5.0 * first)
            first_day = min(first, ENTRIES - 40)
            days = range(first_day, first_day + 40)
            for point in ("GD1", "GD2", "GD3", "SL1", "SL2"):
                for count, number in enumerate(days):
                    ended = "yes" if count == 39 and number < ENTRIES - 1 else None
                    yield point, at, str(day(number)), round(25 * count / (count + 6) + first % 7 / 10, 2), 120, ended


def with_readings(project):
    keys = ("point", "from", "date", "displacement", "allowed", "closed")
    return project.with_table(TOPICS["monitoring"], "readings", Table.from_rows(keys, _readings()))


def with_record(project):
    """A decision for each entry, and a notice for every other."""
    clearance = decide_faces(project, {}, Progress()).clearance
    kinds = zip(new_decisions(project, clearance, "值班技术员"), draft_notices(project, clearance, []), strict=True)
    made = [
        replace(record, id=f"{number}-{record.id}", time=f"{day(number)} 08:05")
        for decision, notice in kinds
        for number in range(ENTRIES)
        for record in (decision, notice.record)[: 1 + number % 2]
    ]
    return with_records(project, made)
