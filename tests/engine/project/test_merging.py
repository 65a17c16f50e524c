"""Two laptops that start from one project."""

from dataclasses import replace

import pytest

from engine.base.problems import FileError
from engine.project.amendments import with_amendments
from engine.project.merging import merge
from engine.project.topics import TOPICS, TUNNEL
from engine.tables.table import Table
from tests.engine.clearance.sites import days_ago, decision, design, entry, face, logged, released, sketch, tunnel
from tests.support import site_with, typed


@pytest.fixture
def start():
    return logged(entry("K1+500", 3), entry("K1+502", 2))


def entered(project, *entries):
    return site_with(project=project, log=entries)


def corrected(project, change, undone=False):
    edited = project.with_table(TUNNEL, "log", change(project.site.inputs["log"]))
    return with_amendments(project, edited, "Checker", undone)


def with_cell(project, key, cell):
    return corrected(project, lambda log: log.with_cells({key: {1: cell}}))


def column(project, key="from"):
    return sorted(map(str, project.site.inputs["log"].column(key)))


def settled(one, other):
    """Each imports the other's, after which more imports change nothing."""
    first, second = merge(one, other), merge(other, one)
    assert column(first.project, "rock_class") == column(second.project, "rock_class")
    for mine, theirs in ((first.project, other), (first.project, second.project), (second.project, first.project)):
        assert merge(mine, theirs).changes == []
    return first


def test_each_gets_the_others_entries_once(start):
    merged = settled(entered(start, entry("K1+504", 1)), entered(start, entry("K1+506")))
    assert (column(merged.project), merged.conflicts) == (["K1+500", "K1+502", "K1+504", "K1+506"], [])
    assert face(merged.project)["chainage"] == "K1+506"


def test_a_sheet_that_both_imported_is_not_doubled(start):
    assert len(column(settled(entered(start, entry("K1+504")), entered(start, entry("K1+504"))).project)) == 3


def test_a_correction_on_one_side_is_taken(start):
    merged = settled(start, with_cell(start, "rock_class", "IV"))
    assert (column(merged.project, "rock_class"), merged.conflicts) == (["III", "IV"], [])


def test_corrections_that_differ_are_shown_and_the_worse_counts(start):
    merged = settled(with_cell(start, "rock_class", "II"), with_cell(start, "rock_class", "VI"))
    assert "Rock class is “Ⅱ” here and “Ⅵ” there" in str(merged.conflicts[0])
    assert decision(merged.project) != "proceed"


def test_two_looks_at_one_face_that_differ_are_shown_and_the_worse_counts(start):
    wet = entry("K1+504", time="08:10", groundwater="涌水", recorded_by="Foreman")
    merged = settled(entered(start, entry("K1+504", time="08:30")), entered(start, wet))
    assert len(merged.conflicts) == 1 and "Groundwater" in str(merged.conflicts[0])
    assert decision(merged.project) == "stop"


def test_a_removed_entry_stays_removed_unless_an_import_was_only_undone(start):
    assert column(settled(start, corrected(start, lambda log: log.without_rows([1]))).project) == ["K1+500"]
    undone = corrected(start, lambda log: log.without_rows([1]), undone=True)
    assert column(settled(start, undone).project) == ["K1+500", "K1+502"]


def test_a_release_comes_with_what_it_was_given_on(start):
    fallen = entered(start, entry("K1+502", 1, incident="掉块"))
    theirs = released(fallen, "K1+495", "K1+510", "collapse", age=0)
    merged = merge(fallen, theirs).project
    assert (decision(fallen), decision(merged), merged.baselines) == ("stop", "proceed", theirs.baselines)


def read(project, age, size):
    cells = {"point": "A", "from": "K1+490", "date": days_ago(age), "displacement": size, "allowed": 90}
    return typed(project, TOPICS["monitoring"], "readings", cells)


@pytest.mark.parametrize(("age", "conflicts"), [(0, 0), (1, 1)])
def test_the_others_alarm_stops_the_face_even_where_our_reading_differs(start, age, conflicts):
    both = read(start, 2, 5)
    merged = settled(read(both, 1, 6), read(both, age, 70))
    assert len(merged.project.inputs(TOPICS["monitoring"])["readings"]) == 3
    assert (decision(merged.project), len(merged.conflicts)) == ("stop", conflicts)


def test_rules_that_differ_stay_ours_and_are_named(start):
    mine = site_with(project=start, rules={"stand_off": 15})
    merged = merge(mine, site_with(project=start, rules={"stand_off": 2}))
    assert merged.project.site.rules["stand_off"] == 15 and "Rules differs" in str(merged.conflicts[0])


def test_another_tunnels_project_is_refused(start):
    with pytest.raises(FileError, match="nothing was added"):
        merge(*(replace(start, details=Table({"tunnel": (name,)})) for name in ("East", "West")))


def test_the_others_looser_water_limits_do_not_clear_our_face():
    mine, flood = tunnel(ground=[design(unit_inflow=6)]), TOPICS["flood"]
    looser = mine.inputs(flood)["indicators"].with_cells({"limit1": {4: 500.0}, "limit2": {4: 100.0}})
    theirs = mine.with_table(flood, "indicators", looser)
    merged = merge(mine, theirs)
    assert (decision(theirs), decision(merged.project)) == ("proceed", "stop")
    assert "Indicators differs" in str(merged.conflicts[0])


def test_the_others_milder_rock_classes_do_not_clear_our_face():
    mine = tunnel(ground=[design(rock_class="Ⅳ", integrity="极破碎", depth=10)], look=[sketch(rock_class="Ⅳ")])
    milder = mine.inputs(TUNNEL)["classes"].with_cells({"state": dict.fromkeys(range(4), "I")})
    theirs = mine.with_table(TUNNEL, "classes", milder)
    merged = merge(mine, theirs)
    assert (decision(theirs), decision(merged.project), len(merged.conflicts)) == ("proceed", "not_cleared", 1)
