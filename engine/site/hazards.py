"""The kinds of hazard that the register, the profile and the rules know."""

from dataclasses import dataclass

from engine.base.i18n import T, Text


@dataclass(frozen=True)
class HazardKind:
    key: str
    name: Text
    along_tunnel: bool = True  # it has a band in the profile
    covers_tunnel: bool = False  # every stretch is meant to be assessed for it
    at_portal: bool = False  # everyone passes it, whichever their face


WATER = HazardKind("water", T("Water"), covers_tunnel=True)
COLLAPSE = HazardKind("collapse", T("Collapse"), covers_tunnel=True)
WALL = HazardKind("wall", T("Rock wall"))
SLOPE = HazardKind("slope", T("Portal slope"), at_portal=True)
MONITORING = HazardKind("monitoring", T("Monitoring"))
INRUSH = HazardKind("inrush", T("Inrush"), along_tunnel=False)
KINDS = {kind.key: kind for kind in (WATER, COLLAPSE, WALL, SLOPE, MONITORING, INRUSH)}
BANDS = [kind for kind in KINDS.values() if kind.along_tunnel]
