import json

import pytest

from engine.base.json_text import json_pieces
from engine.project.amendments import amendments
from engine.project.document import Document
from engine.project.journal import DECISION, Owner, Record, records
from engine.project.storage import load_project, save_project
from engine.project.topics import TUNNEL
from engine.site.places import LEFT, RIGHT, Place
from tests.engine.clearance.sites import entry, logged, release
from tests.support import site_with


@pytest.fixture
def document():
    document = Document()
    document.reset(logged(entry("K1+500", 1), entry("K1+503", rock_class="Ⅴ")), None)
    document.user = "Checker"
    return document


def edit(document, key, change):
    document.edit_table("typing", TUNNEL, key, change(document.project.site.inputs[key]))


def corrections(project):
    return [(one.table, one.old, one.new, one.record.by) for one in amendments(project.journal)]


def decided(name="", metres=1503.0, side=1, line=""):
    return Record.made(DECISION, "Geologist", name, Place(line, metres, metres), side, {"decision": "stop"})


def test_a_correction_keeps_the_old_value_with_who_and_when_through_a_file(document, tmp_path):
    edit(document, "log", lambda log: log.with_cells({"rock_class": {1: "III"}}))
    save_project(document.project, tmp_path / "a.trisk")
    opened = load_project(tmp_path / "a.trisk")
    assert corrections(opened) == [("log", {"rock_class": "V"}, {"rock_class": "III"}, "Checker")]
    assert next(amendments(opened.journal)).record.time == "2026-12-21"


def test_a_removed_row_is_kept_whole(document):
    edit(document, "log", lambda log: log.without_rows([1]))
    ((_, old, new, _),) = corrections(document.project)
    assert (old["from"], old["rock_class"], old["recorded_by"], new) == ("K1+503", "V", "Geologist", None)


def test_new_rows_filled_blanks_and_the_design_are_no_corrections(document):
    document.apply("import", site_with(project=document.project, log=entry("K1+505")))
    edit(document, "log", lambda log: log.with_cells({"invert": {0: "K1+480"}}))
    edit(document, "ground", lambda ground: ground.with_cells({"rock_class": {0: "IV"}}))
    assert corrections(document.project) == []


def test_a_changed_release_is_a_correction(document):
    document.apply("release", site_with(project=document.project, releases=release("K1+490", "K1+510", "collapse")))
    edit(document, "releases", lambda table: table.with_cells({"to": {0: "K1+600"}}))
    assert corrections(document.project) == [("releases", {"to": "K1+510"}, {"to": "K1+600"}, "Checker")]


def test_undoing_a_slip_leaves_no_trace_until_a_decision_rests_on_it(document):
    edit(document, "log", lambda log: log.with_cells({"rock_class": {1: "III"}}))
    document.undo()
    assert not document.project.journal
    document.redo()
    document.note([decided()])
    document.undo()
    assert len([*records(document.project.journal, DECISION)]) == 1
    assert [(old, new) for _, old, new, _ in corrections(document.project)] == [
        ({"rock_class": "III"}, {"rock_class": "V"}),
        ({"rock_class": "V"}, {"rock_class": "III"}),
    ]


def test_the_record_is_no_input(document):
    before = document.project.fingerprint()
    document.note([decided()])
    assert document.modified and document.project.fingerprint() == before


def test_a_record_is_of_the_face_that_passed_there_or_has_its_name():
    faces = [
        {"name": "West", "chainage": "ZK1+500", "direction": "rising"},
        {"name": "East", "chainage": "ZK1+520", "direction": "falling"},
    ]
    site = logged(entry("ZK1+503", name="West"), faces=faces).site
    west = Owner(site, site.faces[0])
    own = [decided("West", 900, line=LEFT), decided("Its old name", line=LEFT)]
    others = [decided("East", line=LEFT), decided(side=-1, line=LEFT), decided(line=RIGHT), decided("", 900, line=LEFT)]
    assert [*map(west.owns, own + others)] == [True] * 2 + [False] * 4


@pytest.mark.parametrize("sort_keys", [False, True])
def test_json_in_pieces_is_the_standard_librarys(sort_keys):
    content = {"b": [(), {}, ("Ⅴ", None, 1.5) * 4000], "a": {"z": (1.0,), "y": [[1, "x"]]}}
    pieces = json_pieces(content, json.JSONEncoder(sort_keys=sort_keys))
    assert "".join(pieces) == json.dumps(content, sort_keys=sort_keys)
