"""What a crew does to bring a factor to a better state. The wording is ours."""

from engine.base.i18n import T, Text, Words
from engine.methods.collapse.inputs.defaults import STOCK
from engine.methods.collapse.inputs.model import Node
from engine.site import practice

# fmt: off
# For states I, II and III, by the factor's built-in name.
_TO_REACH = {
    T("Excavation method"): (
        T("Dig by the CRD method, closing each part with a temporary invert."),
        T("Dig by the CD method, with a middle wall."),
        T("Dig by benches, and keep them short."),
    ),
    practice.BLASTING.name: (
        T("Dig by machine, or cut the charge until the other tube is far outside the safe blasting distance."),
        T("Shorten the round and cut the charge per delay until the other tube is outside the safe blasting distance."),
        T("Cut the charge per delay until the safe blasting distance no longer takes in the other tube."),
    ),
    practice.PROSPECTING.name: (
        T("Forecast ahead by two methods, confirm them by probe holes, and sketch the face every round."),
        T("Repeat the forecast ahead, and check it against a probe hole."),
        T("Drill a probe hole before the next round."),
    ),
    practice.MONITORING.name: (
        T("Set points at every planned section, read them every shift, and act on the readings the same day."),
        T("Set the missing points, and read them daily."),
        T("Set points behind the face, and start reading them."),
    ),
    practice.OVERBREAK.name: (
        T("Mark out the profile, use closely spaced and lightly charged rim holes, and check each round."),
        T("Cut the charge in the rim holes, and trim what is left by machine."),
        T("Cut the charge in the rim holes, and fill the overbreak with shotcrete."),
    ),
    practice.DRAINAGE.name: (
        T("Pump the heading dry, and keep ditches and sumps away from the feet of the arches."),
        T("Clear the ditches and add pumps until no water stands."),
        T("Add pumps, and lead the water away from the face."),
    ),
    practice.SUPPORT.name: (
        T("Spray the face at once, and finish arches and bolts before the next round."),
        T("Finish the support of each round within the shift."),
        T("Stop advancing until the support has caught up with the face."),
    ),
    practice.QUALITY.name: (
        T("Inspect and test the bolts, arches and shotcrete of every round, and redo what fails."),
        T("Check the bolts, arches and shotcrete against the design, and mend the defects."),
        T("Redo the defective support before advancing."),
    ),
}
# fmt: on


def instruction(factor: Node, state: int) -> Words:
    """A factor or a state that the site has reworded is asked for in the site's words."""
    stock = STOCK.get(factor.name.message) if isinstance(factor.name, Text) else None
    if stock and stock.name in _TO_REACH and factor.column.also:
        return _TO_REACH[stock.name][state]
    return T(
        "Bring {factor} to this state: {state}.", factor=factor.name or factor.code, state=factor.column.label(state)
    )
