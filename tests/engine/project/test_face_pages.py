"""The pages of a face, against figures worked by hand."""

import pytest

from engine.base.progress import Progress
from engine.clearance.faces_only import decide_faces
from engine.clearance.to_release import stretches_to_release
from engine.methods.catalogue import METHODS
from engine.presentation.blocks import ResultTable
from engine.reports.daily.ahead import ahead_page
from engine.reports.daily.behind import behind_page
from engine.reports.daily.causes import causes_page
from engine.reports.daily.changes import since_before
from engine.reports.daily.decision import decision_page
from tests.engine.clearance.sites import design, entry, face, forecast, gushing, logged, walled
from tests.support import texts, typed


def decided(project):
    clearance = decide_faces(project, {}, Progress()).clearance
    return clearance, clearance.faces[0]


def tables(blocks):
    return [texts(block) for block in blocks if isinstance(block, ResultTable)]


@pytest.mark.parametrize("side", [1, -1])
def test_the_next_hundred_metres_with_the_days_until_each(side):
    def at(metres):
        return f"K1+{500 + side * metres}"

    entries = [entry(at(-40), 20), *(entry(at(-4 * age), age) for age in (5, 3, 1, 0))]  # 4 m a day this week
    rows = [forecast(at(20), at(40), rock_class="Ⅳ"), gushing(at(60), at(70)), gushing(at(110), at(120))]
    project = logged(*entries, rows=rows, at=at(-40), direction="rising" if side > 0 else "falling")
    stretches, walls = tables(ahead_page(*decided(walled(project, at(90), 2))))
    assert [row[1:5] for row in stretches] == [
        ["0", "0.0", "Ⅲ", "—"],
        ["20", "5.0", "Ⅲ", "Ⅳ, worse than designed"],
        ["40", "10.0", "Ⅲ", "—"],
        ["60", "15.0", "Ⅲ", "—"],
        ["70", "17.5", "Ⅲ", "—"],
    ]
    assert [index for index, row in enumerate(stretches) if "stop" in row[5] or "not cleared" in row[5]] == [3]
    assert walls[0][1:4] == ["90", "22.5", "Rock wall · Karst"]


def test_ground_that_nobody_knows_is_said_to_be_not_assessed_and_a_standing_face_has_no_days():
    (rows,) = tables(ahead_page(*decided(logged(entry("K1+500"), ground=[design(end="K1+550")]))))
    assert rows[-1][1:] == ["50", "", "—", "—", "not assessed", "not assessed", ""]


def test_how_often_design_and_forecast_were_right():
    met = {"K1+470": "Ⅲ", "K1+480": "Ⅳ", "K1+490": "Ⅴ", "K1+495": "Ⅲ", "K1+500": "Ⅱ"}
    entries = [entry(at, 5 - day, rock_class=rock) for day, (at, rock) in enumerate(met.items())]
    rows = [forecast("K1+475", "K1+497", rock_class="Ⅲ～Ⅳ"), forecast("K1+488", "K1+492", 0, rock_class="Ⅴ")]
    clearance, one = decided(logged(*entries, rows=rows))
    scores, stretches = tables(behind_page(clearance.site, one.face))
    assert scores == [["Design class", "5", "40%", "40%", "20%"], ["Forecast class", "3", "67%", "33%", "0%"]]
    assert stretches[2] == ["K1+490", "1", "Ⅲ, too hopeful", "Ⅲ～Ⅳ, too hopeful", "Ⅴ"]


def test_the_distances_and_what_changed_in_an_imported_log():
    entries = entry("K1+500", 1, lining="K1+400"), entry("K1+503", groundwater="滴水", invert="K1+480")
    project = logged(*entries, rows=[forecast("K1+450", "K1+560", technique="TSP", rock_class="Ⅲ")])
    clearance, one = decided(project)
    assert [row[2:] for row in tables(decision_page(project, clearance, one, []))[-1]] == [
        ["23 m behind", "—", "within its limit"],
        ["103 m behind", "at most 120 m in class Ⅲ", "within its limit"],
        ["57 m ahead", "overlap of 10 m", "within its limit"],
    ]
    assert [*map(str, since_before(project, clearance.site, one))] == [
        "Chainage: K1+500 → K1+503 (3 m).",
        "Groundwater: dry → dripping.",
        "Invert at: — → K1+480.",
    ]


def test_a_proceed_holds_to_its_limit_or_else_as_far_as_its_look():
    sound, limited = (face(logged(entry("K1+500", 2), rows=rows)) for rows in ([], [gushing("K1+514", "K1+520")]))
    assert (sound["holds_to"], sound["holds_until"], limited["holds_to"]) == (["K1+510"], "2026-12-26", ["K1+504"])
    stopped = face(logged(entry("K1+500", incident="塌方")))
    assert (stopped["holds_to"], stopped["holds_until"]) == ([], None)


def test_an_inrush_is_diagnosed_by_bayes_rule_on_the_fault_tree():
    project, tree = logged(entry("K1+500", incident="突水")), METHODS["faulttree"]
    project = typed(project, tree, "gates", {"gate": "T", "type": "OR", "inputs": "A, B"})
    project = typed(project, tree, "events", *({"event": e, "probability": p} for e, p in (("A", 0.1), ("B", 0.2))))
    # P(T) = 1 - 0.9 * 0.8 = 0.28
    assert tables(causes_page(*decided(project)))[-1] == [["B", "71.4%", "0.2"], ["A", "35.7%", "0.1"]]


def test_a_release_is_not_offered_for_all_of_a_long_bad_stretch():
    clearance, one = decided(logged(entry("K1+500"), rows=[gushing("K1+505", "K1+600")]))
    offered = {(kind.key, place.start, place.end) for kind, place, _ in stretches_to_release(clearance.site, one)}
    assert ("water", 1505, 1520) in offered and max(end for *_, end in offered) == 1520
