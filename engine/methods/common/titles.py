"""What each tab is called. The window shows these before any method is loaded."""

from typing import NamedTuple

from engine.base.i18n import T, Text


class Titles(NamedTuple):
    question: Text
    name: Text


TITLES = {
    "site": Titles(T("Tunnel"), T("Ground, faces, lines")),
    "flood": Titles(T("How dangerous is the water?"), T("Set-pair cloud grading")),
    "collapse": Titles(T("Will it collapse?"), T("Cloud Bayesian network")),
    "factors": Titles(T("What causes an inrush?"), T("Interpretive structural model")),
    "faulttree": Titles(T("How likely is an inrush?"), T("Fuzzy fault tree")),
    "thickness": Titles(T("Is the rock wall thick enough?"), T("Possibility and margins")),
    "slope": Titles(T("Will the portal slope stand?"), T("Seepage, stability, random sets")),
    "monitoring": Titles(T("Is it moving?"), T("Monitoring readings")),
    "risk": Titles(T("What is the risk?"), T("Matrix, measures")),
}
