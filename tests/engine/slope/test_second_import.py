"""A file that is added changes its own slopes only, and takes no burden off one in silence."""

import pytest

from engine.methods.catalogue import METHODS
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.slopes import split
from engine.project.storage import load_project
from tests.engine.slope.site_books import LOAD_HEADER, SOUND, SURFACE, anchors, imported, listed, settings

HEAP = {"荷载": [LOAD_HEADER, (33, 50, 80)]}
PGA = {"参数": [("地震动峰值加速度", "0.3g")]}


@pytest.fixture
def after(tmp_path):
    def after(*books, options=()):
        slopes, strays = split(load_project(imported(tmp_path, *books, options=options)).inputs(METHODS["slope"]))
        assert not strays
        return {slope.place["section"]: slope for slope in slopes}

    return after


def values(slopes, key):
    return {name: SETTINGS.setting(slope.inputs["settings"], key) for name, slope in slopes.items()}


def cells(slope, table, key):
    return [record[key] for _, record in slope.inputs[table].records()]


def row(name, kilometre=12, **lines):
    return {"边坡": listed(name, kilometre)} | ({"设置": settings(**lines)} if lines else {})


def drawn(name, **lines):
    return SOUND | {"设置": settings(边坡名称=name, **lines)}


def rain(intensity):
    return {"降雨": [("Until (h)", "雨强(mm/h)"), (12, intensity)]}


def test_another_slopes_settings_leave_the_first_its_own(after):
    slopes = after(row("进口", 地震系数=0.15, 正常工况安全系数要求=1.2), row("出口", 15, 正常工况安全系数要求=1.3))
    assert values(slopes, "seismic")["进口"] == 0.15 and values(slopes, "required") == {"进口": 1.2, "出口": 1.3}


@pytest.mark.parametrize("first", [drawn("进口"), row("进口")], ids=["drawn", "listed"])
@pytest.mark.parametrize("second", [drawn("出口", 地震系数=0.15), row("出口", 15, 地震系数=0.15)])
def test_a_files_settings_reach_its_slope_and_no_other(after, first, second):
    assert values(after(first, second), "seismic") == {"进口": None, "出口": 0.15}


def test_a_new_slope_takes_over_a_strict_limit_but_no_allowance(after):
    slopes = after(drawn("进口", 正常工况安全系数要求=1.5, Rely_on_suction="yes"), drawn("出口"))
    assert (values(slopes, "required")["出口"], values(slopes, "rely_on_suction")["出口"]) == (1.5, "no")


def test_new_settings_of_the_drawn_slope_do_not_reach_a_listed_one(after):
    slopes = after(drawn("进口", 地震系数=0.15), row("出口", 15), drawn("进口", 地震系数=0.05, 张裂缝深度=2))
    assert values(slopes, "seismic") == {"进口": 0.05, "出口": 0.15} and not values(slopes, "crack")["出口"]


def test_a_sheet_of_settings_alone_is_for_all_and_changes_only_its_lines(after):
    slopes = after(row("进口", 地震系数=0.15), row("出口", 15), {"设置": settings(正常工况安全系数要求=1.4)})
    assert {*values(slopes, "seismic").values()} == {0.15} and {*values(slopes, "required").values()} == {1.4}


def test_only_a_zero_takes_the_earthquake_away(after):
    assert values(after(row("进口", 地震系数=0.15), row("进口", 地震系数=None)), "seismic") == {"进口": 0.15}
    assert values(after(row("进口", 地震系数=0)), "seismic") == {"进口": 0}


@pytest.mark.parametrize("books", [(row("进口"), row("出口", 15)), (drawn("进口"), row("出口", 15))])
def test_a_files_rainfall_falls_on_its_own_slopes(after, books):
    slopes = after(books[0] | rain(30), books[1] | rain(5))
    assert [cells(slopes[name], "rain", "intensity") for name in ("进口", "出口")] == [[30], [5]]


def test_an_emptied_sheet_of_anchors_takes_them_away_from_its_slope_only(after, capsys):
    first, second = (row(*one) | {"锚索": anchors(["边坡名称"], one[0], toe=0)} for one in (["进口"], ["出口", 15]))
    assert len(cells(after(first, second, row("进口"))["进口"], "anchors", "force")) == 3
    assert "earlier rows stay under Anchors" in capsys.readouterr().out
    slopes = after(first | {"锚索": first["锚索"][:1]})
    assert [len(cells(slopes[name], "anchors", "force")) for name in ("进口", "出口")] == [0, 3]


def test_a_further_load_is_added_once_and_one_on_the_same_strip_is_updated(after):
    further = {"荷载": [LOAD_HEADER, (52, 58, 20)]}
    assert cells(after(SOUND | HEAP, further, further)[None], "loads", "load") == [80, 20]
    assert cells(after({"荷载": [LOAD_HEADER, (33, 50, 90)]})[None], "loads", "load") == [90, 20]
    assert cells(after(further, options=["--replace"])[None], "loads", "load") == [20]


def test_the_same_section_again_keeps_its_load_and_earthquake(after):
    slopes = after(drawn("进口", 地震系数=0.15) | HEAP, SOUND)
    assert values(slopes, "seismic") == {"进口": 0.15} and cells(slopes["进口"], "loads", "load") == [80]


def test_a_new_section_that_lacks_the_old_ones_load_is_held(after):
    slope = after(drawn("进口") | HEAP, SOUND | {"地面线": [*SURFACE[:-1], (80, 112)]})["进口"]
    assert not cells(slope, "loads", "load") and "had loads" in str(slope.reservations[0])


@pytest.mark.parametrize("books", [(row("进口") | PGA, row("出口", 15)), (row("出口", 15), drawn("进口") | PGA)])
def test_what_a_file_left_unread_holds_its_own_slopes(after, books):
    assert [name for name, slope in after(*books).items() if slope.reservations] == ["进口"]


def test_replacing_lifts_a_hold_only_with_the_slope(after):
    assert after(SOUND | PGA, HEAP, options=["--replace"])[None].reservations
    assert not after(SOUND, options=["--replace"])[None].reservations


def test_anchors_go_to_the_slope_that_settings_names_and_not_to_the_listed_one(after):
    slopes = after(drawn("进口"), row("出口", 15, 边坡名称="进口") | {"锚索": anchors()})
    assert cells(slopes["进口"], "anchors", "force") == [300] * 3 and not cells(slopes["出口"], "anchors", "force")
