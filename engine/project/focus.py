"""A project narrowed to what can decide its faces, so that a new entry is answered at once."""

from dataclasses import replace

from engine.methods.catalogue import METHODS
from engine.methods.common.coverage import placed_rows
from engine.project.project import Project


def focused(project: Project) -> Project:
    """A method's own sections read the ground where they lie, and a wall far behind may be on the way out."""
    tables = (project.inputs(method).get("sections") for method in METHODS.values() if method.reads_site)
    places = (place for table in tables if table for _, place in placed_rows(project.site, table, lambda _: True))
    return replace(project, focus=tuple(dict.fromkeys(places)))
