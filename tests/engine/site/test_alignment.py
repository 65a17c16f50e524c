import pytest

from engine.site.places import Place
from tests.support import site_with, stretch

LINES = [
    {"name": "右洞", "kind": "主洞", "prefix": "YK, K", "from": "K12+000", "to": "K13+000"},
    {"name": "1号斜井", "kind": "斜井", "prefix": "K", "from": "K0+000", "to": "K1+900"},
    {"name": "Shaft", "kind": "shaft", "prefix": "sjk"},
]


@pytest.mark.parametrize(
    ("cells", "place"),
    [
        (("ZK1+050", "ZK1+000"), Place("left", 1000, 1050)),
        (("K1+000", None, "右洞"), Place("right", 1000, 1000)),
        (("K12+182", "YK12+124"), Place("right", 12124, 12182)),
        (("DK1+000", "1100"), Place("", 1000, 1100)),
        (("LS10+015", "LS10+040"), Place("LS", 10015, 10040)),
        (("XJK0+100", None, "1号斜井"), Place("XJK", 100, 100)),
        (("K0+100", None, "左线斜井"), Place("左线斜井", 100, 100)),
        (("ZK1+000", "YK1+050"), None),
        (("ZK1+000", None, "斜井"), None),
        (("K1+000", "portal"), None),
    ],
)
def test_places_with_no_line_declared(cells, place):
    alignment = site_with().site.alignment
    assert alignment.place(*cells) == place
    assert place is None or alignment.place(*alignment.cells(place)) == place


@pytest.mark.parametrize(
    ("cells", "line"),
    [
        (("K12+100",), "right"),
        (("K0+500",), "1号斜井"),
        (("K5+000",), ""),
        (("SJK0+010",), "Shaft"),
        (("ZK0+500",), "left"),
    ],
)
def test_the_project_can_say_whose_plain_k_is(cells, line):
    site = site_with(lines=LINES).site
    place = site.alignment.place(*cells)
    assert (site.problems, place.line, site.alignment.place(*site.alignment.cells(place))) == ([], line, place)


def test_plain_k_is_of_both_tubes_and_of_no_other_line():
    share = site_with(lines=LINES).site.alignment.share
    assert share("", "left") and share("right", "") and not share("", "1号斜井") and not share("left", "right")


def test_a_break_that_skips_chainage_shortens_lengths_and_distances():
    alignment = site_with(breaks=[{"back": "K12+300", "ahead": "K12+400"}]).site.alignment
    assert alignment.length(Place("left", 12250, 12450)) == 100
    assert alignment.distance(Place("left", 12295, 12295), Place("left", 12402, 12500)) == 7
    assert (alignment.moved("left", 12295, 10), alignment.moved("left", 12402, -10)) == (12405, 12292)
    assert "skips it" in str(alignment.locate("ZK12+350").reason)


def test_a_sketch_at_chainage_that_is_used_twice_replaces_nothing():
    rows = stretch("K1+000", "K2+000", rock_class="Ⅴ", length=1100), stretch("K1+450", source="face", rock_class="Ⅱ")
    site = site_with(*rows, breaks=[{"back": "K1+500", "ahead": "K1+400"}]).site
    (problem,) = site.problems
    assert "names two places" in str(problem.message) and not any(one.replaced for one in site.stretches)


@pytest.mark.parametrize(
    ("row", "column", "cause", "is_read"),
    [
        (stretch("ZK11+020", "ZK11+970", source="forecast"), "to", "would be 50 m", False),
        (stretch("ZK11+020", "ZK11+620", source="forecast"), "to", "600 m long", True),
        (stretch("ZK11+020", "ZK12+070", length=50), "length", "1050 m apart", False),
        (stretch("ZK11+020", "YK11+070"), "from", "line cannot be told", False),
        (stretch("K0+000", "K0+100"), "from", "line cannot be told", True),
        (stretch("ZK11+020", "洞口"), "to", "not a chainage", False),
    ],
)
def test_a_doubtful_stretch_gets_a_message_at_its_cell(row, column, cause, is_read):
    site = site_with(stretch("ZK11+000", "ZK11+950", rock_class="Ⅲ"), {**row, "rock_class": "Ⅳ"}).site
    (problem,) = site.problems
    assert (problem.row, problem.column, 1 not in site.ground.refused) == (1, column, is_read)
    assert cause in str(problem.message)
