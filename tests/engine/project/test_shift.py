import pytest

from engine.base.problems import FileError
from engine.project import photos
from engine.project.shift import as_it_was_left, read_entry, read_release, with_rows
from engine.site.log_table import LOG
from tests.engine.clearance.sites import entry, face, logged, sketch, tunnel

SEEN = {"from": "2", "rock_class": "Ⅳ", "recorded_by": "Geologist"}


def read(project, **typed):
    (own,) = project.site.faces
    before = {**as_it_was_left(project.site, own), "from": own.chainage}
    cells, problems = read_entry(project.site, own, SEEN | typed, before)
    return cells, {one.column: str(one.message) for one in problems}


def test_the_form_starts_from_the_last_look_and_never_from_the_design():
    project = logged(entry("K1+500", 2, invert="K1+470", incident="掉块"), entry("K1+503", 1, rock_class="Ⅳ"))
    cells = as_it_was_left(project.site, project.site.faces[0])
    assert (cells["rock_class"], cells["invert"], cells["method"], "incident" in cells) == ("IV", "K1+470", None, False)
    for look, rock in (([], None), ([sketch(rock_class="Ⅴ")], "V")):
        site = tunnel(look=look).site
        assert as_it_was_left(site, site.faces[0]).get("rock_class") == rock
    site = logged(entry("K1+500", 2), rows=[sketch(age=1, rock_class="Ⅴ")]).site
    assert as_it_was_left(site, site.faces[0])["rock_class"] == "V"


@pytest.mark.parametrize(
    ("direction", "text", "chainage"),
    [
        ("rising", "2.4", "K1+502.4"),
        ("falling", "+2.4 m", "K1+497.6"),
        ("rising", "２.４", "K1+502.4"),
        ("rising", "0", "K1+500"),
        ("rising", "k1+506", "K1+506"),
    ],
)
def test_an_advance_or_a_chainage_moves_the_face(direction, text, chainage):
    project = tunnel(direction=direction)
    cells, problems = read(project, **{"from": text})
    assert (problems, face(with_rows(project, LOG, [cells]))["chainage"]) == ({}, chainage)


def test_an_advance_goes_over_a_break():
    project = tunnel(breaks={"back": "K1+502", "ahead": "K1+600"})
    assert read(project, **{"from": "3"})[0]["from"] == "K1+601"


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("from", "", "0 if the face has not moved"),
        ("from", "two", "neither an advance"),
        ("from", "-2", "no minus"),
        ("from", "YK1+503", "other tube"),
        ("rock_class", "7", "not a rock class"),
        ("rock_class", "", "empty"),
        ("recorded_by", " ", "empty"),
        ("date", "2026-12-22", "future"),
        ("inflow", "much", "much"),
    ],
)
def test_a_wrong_field_is_named(key, text, said):
    _, problems = read(tunnel(at="ZK1+500"), **{key: text})
    assert list(problems) == [key] and said in problems[key]


def test_an_incident_needs_no_look_at_the_rock():
    assert read(tunnel(), incident="塌方", rock_class="")[1] == {}


def test_a_release_needs_its_measures_and_who_approved():
    typed = {"from": "K1+490", "to": "K1+510", "hazard": "collapse", "measures": "", "approved": ""}
    assert {one.column for one in read_release(tunnel().site, typed)[1]} == {"measures", "approved"}


def test_photographs_are_kept_by_their_content_and_follow_the_project(tmp_path):
    (picture := tmp_path / "IMG_1.JPG").write_bytes(b"picture")
    name = photos.keep(picture, tmp_path / "first")
    picture.write_bytes(b"another of the same name")
    assert photos.keep(picture, tmp_path / "first") != name
    project = logged(entry("K1+500", photos=f"{name}; ../IMG_1.JPG"))
    photos.gather(project, folder := photos.folder_beside(tmp_path / "a.trisk"), [tmp_path / "first"])
    assert [path.read_bytes() for path in folder.iterdir()] == [b"picture"]
    with pytest.raises(FileError):
        photos.keep(tmp_path / "notes.txt", folder)
