"""What a result adds to the tunnel's register and profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.base.i18n import Words
from engine.methods.common.graded import GradedRows
from engine.methods.common.signs import Record, Signs
from engine.presentation.blocks import Block
from engine.presentation.severity import Grade
from engine.site.hazards import HazardKind


@dataclass(frozen=True)
class Hazard:
    """The functions take a section of `rows`. They are called on demand, since there may be 100,000."""

    rows: GradedRows
    grade: Callable[[int], Grade | Words]  # words, where the method gives no grade
    drivers: Callable[[int], Words]
    warnings: Callable[[int], Words]
    measures: Callable[[int], Words]
    stop: Callable[[int], bool]
    decided: Callable[[int], bool] = lambda _: True  # or else too little is known to let work go on
    left_out: Sequence[int] = ()  # items that are plans or history
    uneventful: Sequence[int] = ()  # items to which no rule can object, and that a face need not hear of
    name: Words = ""  # for a single row whose own name is only a code
    order: Callable[[int], float] = lambda _: 0  # among those of one grade, the lowest is the worst
    first_stretch: int | None = None  # the row from which on the items are stretches of the site's ground
    signs: Callable[[int], Signs] = lambda _: Signs()
    is_past: Callable[[int], bool] = lambda _: False  # listed only for what happened there
    records: Callable[[], Sequence[Record]] = tuple
    kind: Callable[[int], HazardKind] | None = None  # by row, where the rows are of several
    classes: Callable[[int], tuple[int, int]] | None = None  # of likelihood and loss, where the engineer gave them
    probability: Callable[[int], float] | None = None  # where the likelihood goes by that, and not by the grade
    item_in_tab: Callable[[int], int] = lambda item: item
    causes: Callable[[int], Sequence[Block]] = lambda _: ()  # the likely ones, if the hazard has come about there
