"""A sound tunnel with one face, for the tests to spoil in one way each."""

import datetime

from engine.methods.catalogue import METHODS
from engine.project.baselines import with_baselines
from engine.reports.report_json import report_json
from tests.support import DRY_GROUND, SOUND_PRACTICE, SOUND_ROCK, clearance_of, site_with, stretch, typed

TODAY = datetime.date(2026, 12, 21)
FLOOD, COLLAPSE, THICKNESS, SLOPE = (METHODS[key] for key in ("flood", "collapse", "thickness", "slope"))
SOUND_STATES = {f"state:X{number}": "I" for number in range(1, 14)}
STRONG_WALL = {"radius": 5, "pressure": 1, "tensile": 1, "shear": 1}


def days_ago(days):
    return str(TODAY - datetime.timedelta(days))


def design(start="K1+000", end="K2+000", **cells):
    return stretch(start, end, **{**SOUND_ROCK, **DRY_GROUND, **cells})


def forecast(start, end, age=10, **cells):
    return stretch(start, end, source="forecast", date=days_ago(age), **cells)


def gushing(start, end, age=10):
    return forecast(start, end, age, groundwater="涌水")


def sketch(at="K1+500", age=0, **cells):
    return stretch(at, source="face", date=days_ago(age), **{"rock_class": "Ⅲ", **cells})


def tunnel(*rows, at="K1+500", direction="rising", ground=None, look=None, whole=None, **tables):
    """`ground` takes the place of the sound design, and `look` that of today's sketch."""
    tables.setdefault("faces", {"chainage": at, "direction": direction})
    rows = [*([design()] if ground is None else ground), *([sketch(at)] if look is None else look), *rows]
    return site_with(*rows, whole={**SOUND_PRACTICE, **(whole or {})}, **tables)


def assessed(project, start, end, age=5, **cells):
    row = stretch(start, end, date=days_ago(age), **{**SOUND_STATES, **cells})
    return typed(project, COLLAPSE, "sections", row)


def collapsed(project, start, end, age=5):
    return assessed(project, start, end, age, observed="III")


def walled(project, at, thickness, **cells):
    return typed(project, THICKNESS, "sections", stretch(at, section="Karst", wall=thickness, **cells))


def release(start, end, hazard, age=2):
    return stretch(start, end, hazard=hazard, date=days_ago(age), measures="Grouted", approved="Chief engineer")


def released(project, *where, **when):
    return with_baselines(site_with(project=project, releases=release(*where, **when)))


def exemption(start, end, hazard):
    return stretch(start, end, hazard=hazard, reason="Above the water table")


def reported(project):
    return report_json(clearance_of(project))


def face(project):
    (one,) = reported(project)["faces"]
    return one


def outcome(project):
    one = face(project)
    return one["decision"], one["limit"]


def decision(project):
    return face(project)["decision"]


def rules(project):
    return {reason["rule"] for reason in face(project)["reasons"]}


def entry(at, age=0, time="08:00", **cells):
    """Of the face log."""
    seen = {"rock_class": "Ⅲ", "integrity": "较完整", "groundwater": "干燥", "recorded_by": "Geologist"}
    return {"date": f"{days_ago(age)} {time}".strip(), "from": at, **seen, **cells}


def logged(*entries, rows=(), **tables):
    """The sound tunnel, with a log in place of today's sketch."""
    return tunnel(*rows, look=[], log=entries, **tables)
