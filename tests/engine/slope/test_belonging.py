"""Every line and layer of a file reaches its slope, or is refused."""

import pytest

from tests.engine.slope.site_books import LAYER_HEADER, SOUND, WEAK, anchors, listed, only_slope

WATER_HEADER = ("水平距离(m)", "地下水位(m)")
HIGH_WATER = [WATER_HEADER, (0, 0), (12, 11), (40, 11)]  # of a listed slope, whose toe is at (0, 0)
TWO_LAYERS = [LAYER_HEADER, ("松散土", 19, 5, 15), ("砂岩", 23, 200, 35)]


def errors(content):
    return [(one["sheet"], one["cell"], one["message"]) for one in content["problems"] if one["level"] == "error"]


def rock_head(*points):
    return [("土层名称", "水平距离(m)", "层顶标高(m)"), *(("砂岩", *point) for point in points)]


def test_numbered_benches_are_not_passed_one_by_one(book):
    rows = [(number, 8, "1:1", 2, 19, 20, 20) for number in (1, 2, 3)]
    content = book(边坡=[("级数", "坡高(m)", "坡率", "平台宽(m)", *LAYER_HEADER[1:]), *rows])
    assert content["factor_of_safety"] is None
    assert ["Give a slope one row" in message for _, _, message in errors(content)] == [True] * 3


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"水位": [WATER_HEADER, (500, 100), (565, 110)]}, ("水位", "A2"), "off the profile"),
        ({"水位": [WATER_HEADER, (0, 0), (65, 10)]}, ("水位", "B2"), "same datum"),
        ({"地层": TWO_LAYERS, "层界": rock_head((0, 820), (65, 826))}, ("层界", "C2"), "same datum"),
    ],
)
def test_a_line_on_another_datum_keeps_its_factor_but_holds_the_slope(book, sheets, place, words):
    content = book(**SOUND | sheets)
    (warning,) = (one for one in content["problems"] if words in one["message"])
    assert (warning["sheet"], warning["cell"]) == place and content["factor_of_safety"] > 1
    verdict, why = only_slope(content)
    assert verdict == "undecided" and "far from the profile" in why


def test_a_deep_water_table_given_by_one_point_is_no_fault(book):
    assert only_slope(book(**SOUND, 水位=[WATER_HEADER, (-50, 70)]))[0] == "safe_enough"


def test_a_mantle_that_its_boundary_leaves_out_holds_the_slope(book):
    verdict, why = only_slope(book(**SOUND | {"地层": TWO_LAYERS, "层界": rock_head((0, 115), (65, 115))}))
    assert verdict == "undecided" and "“松散土” has no thickness" in why


def test_the_rows_of_a_file_with_one_slope_need_not_name_it(book):
    assert only_slope(book(边坡=listed("进口")))[0] == "safe_enough"
    assert only_slope(book(边坡=listed("进口"), 水位=HIGH_WATER))[0] in ("not_safe_enough", "fails")
    bare = [("边坡名称", "坡高(m)", "坡率"), ("进口", 12, "1:1")]
    assert only_slope(book(边坡=bare, 地层=WEAK["地层"]))[0] == "not_safe_enough"
    assert only_slope(book(边坡=bare, 地层=WEAK["地层"], 锚索=anchors(toe=0)))[0] == "safe_enough"


def test_a_water_table_that_may_be_either_slopes_passes_neither(book):
    content = book(边坡=[*listed("进口"), listed("出口", 14)[1]], 水位=HIGH_WATER)
    assert not any(slope["verdict"] for slope in content["slopes"])
    assert all(sheet == "水位" and "name the slope" in message for sheet, _, message in errors(content))
    assert len(errors(content)) == 3


@pytest.mark.parametrize("names", [("岩土名称",), ("地层", "岩土名称"), ("Material", "Layer"), ("Stratum", "Soil")])
def test_a_material_names_the_layer_unless_another_column_does(book, names):
    layers = [(*names, *LAYER_HEADER[1:]), (*["黏土"] * len(names), 19, 23, 24)]
    assert only_slope(book(**SOUND | {"地层": layers}))[0] == "safe_enough"
