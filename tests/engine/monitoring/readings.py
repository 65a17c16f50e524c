"""Readings as an engineer would type them."""

from engine.methods.catalogue import METHODS
from engine.project.project import Project
from tests.engine.clearance.sites import days_ago
from tests.support import json_of, typed

MONITORING = METHODS["monitoring"]


def read(project, *values, at="K1+480", point="GD", column="displacement", age=0, **cells):
    """One a day, the last `age` days ago."""
    rows = [
        {"point": point, "from": at, "date": days_ago(age + len(values) - 1 - day), column: value, "allowed": 90}
        | cells
        for day, value in enumerate(values)
    ]
    return typed(project or Project(), MONITORING, "readings", *rows)


def limited(project, **limits):
    return typed(project, MONITORING, "limits", limits)


def points(project):
    return json_of(project, "monitoring")["readings"]


def point(project):
    (one,) = points(project)
    return one
