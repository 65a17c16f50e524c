"""Invert and lining behind the face, and forecasts ahead of it. The limits are the presets in docs/rules.md."""

import pytest

from tests.engine.clearance.sites import decision, design, entry, face, forecast, logged, outcome, rules
from tests.support import clearance_of


def dug_in(rock, *entries, **tables):
    cells = {"rock_class": rock, "method": "CRD"}
    return logged(*(one | cells for one in entries), ground=[design(**cells)], **tables)


def cautions(project):
    return " ".join(map(str, clearance_of(project).faces[0].cautions))


@pytest.mark.parametrize(("rock", "allowed"), [("Ⅱ", 200), ("Ⅲ", 120), ("Ⅳ", 90), ("Ⅴ", 70)])
def test_the_lining_may_lag_by_its_class(rock, allowed):
    def lagging(metres):
        return dug_in(rock, entry("K1+500", lining=f"K1+{500 - metres}"))

    assert outcome(lagging(allowed - 15)) == ("proceed", None)
    assert outcome(lagging(allowed - 4)) == ("proceed", "K1+504")
    assert decision(lagging(allowed + 1)) == "not_cleared" and rules(lagging(allowed + 1)) == {"lining"}


def test_the_invert_is_limited_from_class_four_on():
    assert decision(dug_in("Ⅲ", entry("K1+500", invert="K1+400"))) == "proceed"
    assert rules(dug_in("Ⅳ", entry("K1+500", invert="K1+464"))) == {"invert"}


def test_a_blank_leaves_the_invert_where_it_last_was():
    assert decision(dug_in("Ⅳ", entry("K1+500", 1, invert="K1+470"), entry("K1+506"))) == "not_cleared"


def test_the_worst_rock_that_is_not_lined_sets_the_limit():
    weak = design("K1+420", "K1+440", rock_class="Ⅴ", method="CD")
    (reason,) = face(logged(entry("K1+500", lining="K1+410"), rows=[weak]))["reasons"]
    assert "90 m behind the face, where class Ⅴ allows 70 m" in reason["message"]


def test_what_was_met_counts_in_place_of_what_was_designed():
    weak = design("K1+420", "K1+440", rock_class="Ⅴ", method="CD")
    rounds = [entry(f"K1+{500 - 5 * age}", age, lining="K1+410" if age == 0 else None) for age in range(20)]
    assert decision(logged(*rounds, rows=[weak])) == "proceed"


@pytest.mark.parametrize("written", ["K1+570", "K1+4?0"])
def test_a_lining_that_cannot_be_there_holds_the_face(written):
    assert rules(logged(entry("K1+500", lining=written))) == {"lining"}


@pytest.mark.parametrize(("technique", "limit"), [("TSP203", "K1+508"), ("地质雷达", "K1+513"), (None, "K1+508")])
def test_a_site_can_hold_its_faces_to_the_forecasts_overlap(technique, limit):
    rows = [forecast("K1+450", "K1+505", technique=technique), forecast("K1+505", "K1+518", technique=technique)]
    strict = {"forecast": "not_cleared"}
    assert outcome(logged(entry("K1+500"), rows=rows, rules=strict)) == ("proceed", limit)
    assert decision(logged(entry("K1+514"), rows=rows, rules=strict)) == "not_cleared"


def test_by_preset_a_forecast_that_is_due_or_overlaps_too_little_is_a_caution():
    first = forecast("K1+400", "K1+512", 20, technique="TSP")
    assert decision(logged(entry("K1+500"), rows=[first])) == "proceed"
    assert "end 12 m ahead" in cautions(logged(entry("K1+500"), rows=[first]))
    assert "only 4 m at K1+512" in cautions(logged(entry("K1+500"), rows=[first, forecast("K1+508", "K1+620", 1)]))
    assert cautions(logged(entry("K1+500"), rows=[first, forecast("K1+500", "K1+620", 1)])) == ""
