"""An engineer's entries in the register of the made-up tunnel. Every one is illustrative."""

import datetime

from engine.base.clock import today
from engine.base.i18n import tr
from engine.project import register_table as stored
from engine.site.places import LEFT, MAIN, RIGHT
from engine.tables.columns import Cell
from engine.tables.table import Table

_ABOUT = (stored.HAZARD, stored.NAME, stored.LINE, stored.START, stored.END, stored.STRETCH)
_RATED = ("likelihood", "loss", "residual_likelihood", "residual_loss", "due", "status", "reason", "close_out")


def _rated(
    likelihood: str, loss: str, after: tuple[str, str], days: int, status: str, *notes: Cell
) -> tuple[Cell, ...]:
    due = (today() + datetime.timedelta(days)).isoformat()
    return (likelihood, loss, *after, due, status, *notes, None, None)[: len(_RATED)]


def example_register() -> Table:
    lowered, fault = ("unlikely", "very serious"), tr("Illustrative: boreholes show a water-bearing fault")
    sure, likely = ("very likely", "very serious"), ("likely", "very serious")
    cavity, checked = tr("Cavity {number}", number=1), tr("Illustrative: fans and sensors were checked")
    rows: list[tuple[Cell, ...]] = [
        ("water", None, LEFT, 12_392, 12_470, 1, *_rated(*sure, lowered, 14, "treating", fault)),
        ("water", None, RIGHT, 12_400, 12_470, 1, *_rated(*sure, lowered, 60, "open")),
        ("collapse", None, LEFT, 12_392, 12_470, 1, *_rated(*likely, lowered, 14, "treating", fault)),
        (
            "wall",
            cavity,
            LEFT,
            12_392,
            12_392,
            None,
            *_rated("likely", "disastrous", ("rare", "disastrous"), 7, "treating"),
        ),
        ("slope", tr("West portal"), MAIN, 11_970, 12_015, None, *_rated(*likely, lowered, 30, "open")),
        (
            "gas",
            "Gas",
            MAIN,
            12_600,
            12_680,
            None,
            *_rated("occasional", "very serious", lowered, -3, "closed", None, checked),
        ),
    ]
    return Table.from_rows((*_ABOUT, *_RATED), rows)
