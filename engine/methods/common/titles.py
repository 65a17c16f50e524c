"""What each tab is called. The window shows these before any method is loaded."""

from typing import NamedTuple

from engine.base.i18n import T, Text


class Titles(NamedTuple):
    question: Text
    name: Text
    short: Text  # for a small screen


TITLES = {
    "site": Titles(T("Tunnel"), T("Ground, faces, lines"), T("Tunnel")),
    "flood": Titles(T("How dangerous is the water?"), T("Set-pair cloud grading"), T("Water")),
    "collapse": Titles(T("Will it collapse?"), T("Cloud Bayesian network"), T("Collapse")),
    "factors": Titles(T("What causes an inrush?"), T("Interpretive structural model"), T("Causes")),
    "faulttree": Titles(T("How likely is an inrush?"), T("Fuzzy fault tree"), T("Inrush")),
    "thickness": Titles(T("Is the rock wall thick enough?"), T("Possibility and margins"), T("Rock wall")),
    "slope": Titles(T("Will the portal slope stand?"), T("Seepage, stability, random sets"), T("Portal slope")),
    "monitoring": Titles(T("Is it moving?"), T("Monitoring readings"), T("Monitoring")),
    "risk": Titles(T("What is the risk?"), T("Matrix, measures"), T("Risk")),
}
