from dataclasses import replace

import pytest

from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.methods.catalogue import METHODS
from engine.presentation.drawing import Jump
from engine.project.example import example_tunnel, uses_example
from engine.project.project import Project
from engine.project.storage import load_project, save_project
from engine.project.topics import TOPICS
from engine.reports.chainage_checks import chainage_checks
from engine.reports.profile import profile
from engine.tables.table import Table
from tests.support import (
    TUNNELS,
    clearance_of,
    edited,
    entered,
    entries_of,
    register_of,
    register_rows,
    site_with,
    stretch,
    texts,
    with_rows,
)

FLOOD, COLLAPSE = METHODS["flood"], METHODS["collapse"]
KEYS = [column.key for column in FLOOD.tables(FLOOD.blank())[0].columns[:-1]]
WET, DRY = TUNNELS[0][1:], TUNNELS[5][1:]


def tunnel(*water, collapse=()):
    project = Project().with_inputs(FLOOD, with_rows(FLOOD, FLOOD.blank(), "sections", KEYS, water))
    rows = [(*place, *[state] * 13) for *place, state in collapse]
    keys = [*KEYS[:3], *(f"state:X{number}" for number in range(1, 14))]
    return project.with_inputs(COLLAPSE, with_rows(COLLAPSE, COLLAPSE.blank(), "sections", keys, rows))


def decision(project, face):
    """With a look at the face today."""
    look = stretch(face, source="face", date=str(project.site.today), rock_class="Ⅱ")
    return str(clearance_of(site_with(look, project=project, faces={"chainage": face})).faces[0].words)


def test_the_register_goes_by_severity_and_not_by_numeral():
    project = tunnel(
        ("dry", None, None, *DRY),
        ("wet", None, None, *WET),
        ("bad", None, None, "x", *WET[1:]),
        collapse=[("firm", None, None, "I"), ("loose", None, None, "III")],
    )
    assert [entry.name for entry in entries_of(project)] == ["wet", "bad", "loose", "dry", "firm"]


def test_the_users_entries_survive_regrading_reordering_removal_and_saving(tmp_path):
    first, second = ("A", "K1+000", "K1+050", *DRY), ("B", None, None, *WET)
    stored = entered(tunnel(first, second), (1, {"status": "open"})).register
    save_project(replace(tunnel(("A", "1000", "1050", *WET)), register=stored), tmp_path / "a.trisk")
    (row,) = register_rows(load_project(tmp_path / "a.trisk"))
    assert (row["Section"], row["Status"]) == ("A", "open")
    assert row["Warnings"].startswith("the grade has changed since the entry was made")
    _, orphan = register_rows(replace(tunnel(second), register=stored))
    assert (orphan["Grade"], orphan["Status"]) == ("no longer in the inputs", "open")


def test_gaps_overlaps_and_sections_with_no_chainage():
    places = [
        ("a", "ZK0+000", "ZK0+100"),
        ("b", "ZK0+020", "ZK0+030"),
        ("c", "ZK0+150", "ZK0+200"),
        ("d", "YK0+000", "YK0+050"),
        ("e", None, None),
    ]
    project = tunnel(*((*place, *DRY) for place in places))
    assert texts(chainage_checks(project.site, entries_of(project))) == [
        ["overlap", "Water", "ZK0+020 ~ ZK0+030", "a, b"],
        ["gap", "Water", "ZK0+100 ~ ZK0+150", "a, c"],
        ["no usable chainage", "Water", "", "e"],
    ]


def test_a_short_bad_section_is_never_hidden_in_a_long_profile():
    rows = [(f"S{n}", str(10 * n), str(10 * n + 10), *(WET if n == 1234 else DRY)) for n in range(3000)]
    drawing = profile(Project(), entries_of(tunnel(*rows)), 660)
    assert len(drawing.spots) < 700 and drawing.spots[-1].click == Jump("flood", 1234)


@pytest.mark.parametrize(
    ("water", "collapse", "word"),
    [
        ([("a", "ZK0+000", "ZK0+100", *DRY)], [("a", "ZK0+000", "ZK0+100", "II")], "PROCEED"),
        ([("a", "ZK0+000", "ZK0+100", *WET)], [], "STOP"),
        ([("a", "ZK0+000", "ZK0+100", *DRY)], [("a", "K0+050", "K0+060", "III")], "STOP"),
        ([("a", "ZK0+000", "ZK0+100", *DRY)], [("a", "YK0+000", "YK0+100", "II")], "NOT CLEARED"),
        ([("a", "ZK0+000", "ZK0+100", *DRY)], [("a", "ZK0+000", "ZK0+100", "V")], "NOT CLEARED"),
        (
            [("a", "ZK0+000", "ZK0+100", *DRY), ("b", "here", None, *WET)],
            [("a", "ZK0+000", "ZK0+100", "II")],
            "NOT CLEARED",
        ),
    ],
)
def test_a_face_may_proceed_only_if_it_is_assessed_and_nothing_stops_it(water, collapse, word):
    assert decision(tunnel(*water, collapse=collapse), "ZK0+050") == word


def test_the_example_tunnel_fills_every_tab_and_is_known_for_an_example():
    project = example_tunnel()
    assessments = assess_all(project, {}, Progress())
    assert [(key, one.problems, bool(one.result)) for key, one in assessments.items()] == [
        (key, [], True) for key in TOPICS
    ]
    assert all(uses_example(method, project.inputs(method)) for method in TOPICS.values() if not method.reads_ground)
    assert uses_example(FLOOD, edited(FLOOD, FLOOD.example(), "sections", section={0: "ours"}))
    assert not uses_example(FLOOD, tunnel(("a", None, None, *DRY)).inputs(FLOOD))


def test_the_fingerprint_follows_the_inputs_and_nothing_else():
    project = tunnel(("a", None, None, *DRY))
    table = project.topics["flood"]["sections"]
    shuffled = Table({**dict(reversed(table.columns.items())), "tube": table.column("tube")})
    assert (
        project.with_inputs(FLOOD, {**project.inputs(FLOOD), "sections": shuffled}).fingerprint()
        == project.fingerprint()
    )
    assert (
        project.with_table(FLOOD, "sections", table.with_cells({KEYS[3]: {0: 1151.0}})).fingerprint()
        != project.fingerprint()
    )


def test_a_stop_in_a_misnamed_tube_or_an_unknown_face_is_not_cleared():
    dry, face = ("a", "YK0+000", "YK0+100", *DRY), "YK0+050"
    misnamed = tunnel(dry, ("b", "YZK0+000", "YZK0+100", *WET), collapse=[(*dry[:3], "II")])
    unknown = tunnel(dry, collapse=[(*dry[:3], "I")])
    blanked = unknown.topics["collapse"]["sections"].with_cells({f"state:X{n}": {0: None} for n in range(2, 14)})
    for project in (misnamed, unknown.with_table(COLLAPSE, "sections", blanked)):
        assert decision(project, face) == "NOT CLEARED"


def test_an_entry_follows_a_corrected_chainage_but_not_a_name_that_has_moved_on():
    stored = entered(tunnel(("A", "100", "200", *DRY)), (0, {"responsible": "crew"})).register
    owners = [
        register_of(replace(tunnel(("A", *ends, *DRY)), register=stored)).own(0, "responsible")
        for ends in (("100", "195"), ("200", "300"))
    ]
    assert owners == ["crew", None]


def test_the_fault_tree_is_listed_by_the_words_of_its_top_event():
    tree = METHODS["faulttree"]
    (entry,) = entries_of(Project().with_inputs(tree, tree.example()))
    assert str(entry.name) == "Water and mud inrush"


@pytest.mark.parametrize(
    ("face", "words"),
    [
        ("ZK0+050", "PROCEED"),
        ("ZK0+080", "PROCEED, but not past ZK0+090"),
        ("ZK0+099", "STOP"),
        ("ZK0+295", "PROCEED, but not past ZK0+300 / ZK0+290"),
        ("ZK0+320", "NOT CLEARED"),
    ],
)
def test_a_face_near_a_stop_or_a_gap_is_told_how_far_it_may_go(face, words):
    water = [("a", "ZK0+000", "ZK0+100", *DRY), ("b", "ZK0+100", "ZK0+280", *WET), ("c", "ZK0+280", "ZK0+400", *DRY)]
    project = tunnel(*water, collapse=[("a", "ZK0+000", "ZK0+060", "II"), ("b", "ZK0+060", "ZK0+300", "II")])
    assert decision(project, face) == words


def test_an_entry_follows_its_row_through_a_new_name_and_a_new_chainage():
    project = tunnel(("A", "100", "200", *DRY), ("B", "200", "300", *WET))
    project = entered(project, (1, {"responsible": "crew"}))
    for key, cell in (("section", "C"), ("from", "900"), ("to", "950")):
        project = project.with_table(FLOOD, "sections", project.inputs(FLOOD)["sections"].with_cells({key: {0: cell}}))
    assert [(row["Section"], row["Responsible"]) for row in register_rows(project)] == [("B", ""), ("C", "crew")]


def test_an_entry_on_the_ground_stays_with_its_place_when_a_forecast_cuts_the_stretch():
    def owners(project):
        return {row["Chainage"]: row["Responsible"] for row in register_rows(project) if row["Hazard"] == "Collapse"}

    project = site_with(stretch("ZK1+000", "ZK1+300", rock_class="Ⅳ"))
    project = entered(project, (0, {"responsible": "crew"}))
    project = site_with(stretch("ZK1+200", "ZK1+400", source="forecast", rock_class="Ⅵ"), project=project)
    assert owners(project) == {"ZK1+000 ~ ZK1+200": "crew", "ZK1+200 ~ ZK1+300": "crew", "ZK1+300 ~ ZK1+400": ""}
    project = entered(project, (0, {"responsible": "geologist"}))
    assert list(owners(project).values()) == ["geologist", "", "crew"]
