"""The measures that the library starts with. They are ours, in general terms, and replace no design."""

from engine.base.i18n import T, Text, render
from engine.methods.factors.inputs.example import FACTORS
from engine.presentation.severity import Severity
from engine.site import hazards
from engine.tables.columns import Cell
from engine.tables.table import Table

LOW, MODERATE, HIGH, EXTREME = Severity.LOW, Severity.MODERATE, Severity.HIGH, Severity.EXTREME
OWNERS = CHIEF, SITE, GEOLOGIST, SURVEYOR, SAFETY = (
    T("Chief engineer"),
    T("Site engineer"),
    T("Geologist"),
    T("Monitoring lead"),
    T("Safety officer"),
)
# fmt: off
_BY_LEVEL: dict[hazards.HazardKind | None, dict[Severity, tuple[Text, Text]]] = {
    None: {
        LOW: (T("Keep to the planned work and inspections."), SITE),
        MODERATE: (T("Brief the crew on it, and look for its signs every shift."), SITE),
        HIGH: (T("Write a method statement for it, brief the crew, and monitor it every shift."), CHIEF),
        EXTREME: (T("Stop work there. Have a special plan reviewed and carried out, and rehearse escape."), CHIEF),
    },
    hazards.WATER: {
        MODERATE: (T("Record the inflow every shift, keep the drains clear, and seal leaking cracks."), GEOLOGIST),
        HIGH: (T("Drill probe holes ahead with valves on them, and measure flow and pressure. Drain or grout before "
                 "advancing. Keep spare pumps ready."), GEOLOGIST),
        EXTREME: (T("Stop short of it and leave a rock plug. Probe, then drain or grout to a reviewed design, and "
                    "prove the result with check holes. Rehearse escape."), CHIEF),
    },
    hazards.COLLAPSE: {
        MODERATE: (T("Sketch the face every round, spray and bolt it at once, and keep the invert close."),
                   SITE),
        HIGH: (T("Put in support ahead of the face, dig in parts with short rounds, and close the ring early. Read "
                 "the monitoring points every shift."), CHIEF),
        EXTREME: (T("Withdraw the crew and seal the face. Have the support and the method redesigned, and strengthen "
                    "the ground before anyone returns."), CHIEF),
    },
    hazards.WALL: {
        MODERATE: (T("Probe the wall before each round toward it, and blast lightly."), GEOLOGIST),
        HIGH: (T("Do not advance toward it. Measure its thickness and the water pressure, then drain the cavity or "
                 "grout the wall."), CHIEF),
        EXTREME: (T("Keep everyone away. Lower the pressure from a safe place, and build a bulkhead or grout before "
                    "going on."), CHIEF),
    },
    hazards.SLOPE: {
        MODERATE: (T("Keep the cut-off drains clear, and inspect the slope after each rain."), SITE),
        HIGH: (T("Drain it, and flatten or anchor it to a design. Survey it daily, and keep people from under it in "
                 "heavy rain."), CHIEF),
        EXTREME: (T("Close the portal. Unload or buttress the slope before anyone passes under it."), CHIEF),
    },
    hazards.MONITORING: {
        MODERATE: (T("Inspect and strengthen the support there, and read it daily."), SURVEYOR),
        HIGH: (T("Read it every shift. Add bolts or props, and close the invert."), CHIEF),
        EXTREME: (T("Keep people out beyond it. Prop the section, and have its support redesigned."), CHIEF),
    },
    hazards.INRUSH: {
        MODERATE: (T("Forecast the ground ahead by two methods, and deal with the leading causes."), GEOLOGIST),
        HIGH: (T("Deal with the leading causes before the face gets there. Confirm each forecast by drilling, and "
                 "rehearse escape."), CHIEF),
    },
    hazards.GAS: {
        MODERATE: (T("Ventilate without a break, test the air before and after each blast, and allow no flames."),
                   SAFETY),
        HIGH: (T("Probe ahead for gas. Monitor it continuously with a power cut-off, use flameproof plant, and keep "
                 "a standby fan."), SAFETY),
    },
    hazards.ROCKBURST: {
        MODERATE: (T("Wait after each blast, scale by machine, and wet the face."), SITE),
        HIGH: (T("Shorten the rounds, drill relief holes, and put up mesh and yielding bolts before anyone works "
                 "under it."), CHIEF),
    },
    hazards.SQUEEZING: {
        MODERATE: (T("Allow more room for movement, close the ring early, and read the points daily."), SITE),
        HIGH: (T("Use long bolts and yielding arches, keep the invert close, and line only once the movement has "
                 "slowed."), CHIEF),
    },
}
# By the factor's number in the structural model's example.
_BY_CAUSE = {
    1: (T("Put in support ahead of the face, and dig in parts with short rounds."), SITE),
    2: (T("Measure the water pressure in probe holes, and design plug and lining for it."), CHIEF),
    3: (T("Drill drainage holes ahead, record flow and cloudiness every shift, and keep spare pumps."), GEOLOGIST),
    4: (T("Search for cavities ahead and around by radar and by lengthened blast holes."), GEOLOGIST),
    5: (T("Sketch the face every round, and probe wherever the strata change."), GEOLOGIST),
    6: (T("Probe through the contact, and drain it before digging into it."), GEOLOGIST),
    7: (T("Map the sinkholes above, seal them, and lead surface water away."), GEOLOGIST),
    8: (T("Locate the fault by drilling, and grout or drain it from behind a rock plug."), CHIEF),
    9: (T("Record rain against inflow, and stop work in wet ground during and after a storm."), SAFETY),
    10: (T("Forecast by two methods with their overlap, and confirm each anomaly by drilling."), GEOLOGIST),
    16: (T("Keep the benches to their designed length, and close the ring early."), SITE),
}
# fmt: on
CAUSES = {factor.event: _BY_CAUSE[factor.number] for factor in FACTORS if factor.event}
MEASURES = (*(text for own in _BY_LEVEL.values() for text, _ in own.values()), *(text for text, _ in CAUSES.values()))


def library() -> Table:
    rows: list[tuple[Cell, ...]] = [
        (render(kind.name, "en") if kind else None, level.key, None, text.message, owner.message)
        for kind, own in _BY_LEVEL.items()
        for level, (text, owner) in own.items()
    ]
    inrush = render(hazards.INRUSH.name, "en")
    rows += [(inrush, None, cause.message, text.message, owner.message) for cause, (text, owner) in CAUSES.items()]
    return Table.from_rows(("hazard", "severity", "cause", "measure", "owner"), rows)
