"""What the user has entered in the risk register, as it is stored."""

from engine.base.i18n import T
from engine.tables.columns import Choice, ChoiceColumn, Column

OWN_COLUMNS = (
    Column("responsible", T("Responsible")),
    ChoiceColumn(
        "status",
        T("Status"),
        choices=(Choice("open", T("open")), Choice("treating", T("being treated")), Choice("closed", T("closed"))),
    ),
    Column("after", T("Grade after treatment")),
)

# What an entry is about. ROW is the identity of an input row; the name and the place are as they were at the last edit,
# and find its heir once that row is gone. STRETCH marks an entry on the site's ground, which stays with its place.
HAZARD, ROW, NAME, LINE, START, END, STRETCH = "hazard", "row", "name", "line", "start", "end", "stretch"
GRADE_THEN = "grade"
