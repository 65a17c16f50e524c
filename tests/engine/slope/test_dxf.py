import contextlib
import random

import ezdxf
import numpy as np
import pytest
from pytest import approx

from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.common.cad.dxf import read_dxf
from engine.methods.common.cad.lines import CadLine
from engine.methods.common.cad.preview import preview_of
from engine.methods.common.cad.profile import MAX_POINTS, Placement, profile_of
from engine.methods.slope.inputs.line_import import IMPORT_LINE
from engine.presentation.blocks import Caution
from engine.site.site import site_of
from engine.tables.table import Table

SLOPE = METHODS["slope"]
CUT = [[0, 10], [12, 10], [26, 22], [45, 24]]


def tags(text):
    """Codes and values that are written apart by blanks, as lines."""
    return "\r\n".join(text.split()) + "\r\n"


def by_hand(entities, header="", blocks=""):
    parts = {"HEADER": header, "BLOCKS": blocks, "ENTITIES": entities}
    return tags(" ".join(f"0 SECTION 2 {name} {part} 0 ENDSEC" for name, part in parts.items() if part) + " 0 EOF")


def stroke(start, end, layer="A"):
    return f" 0 LINE 8 {layer} 10 {start[0]} 20 {start[1]} 11 {end[0]} 21 {end[1]} "


def light(points, more=""):
    corners = " ".join(f"10 {x} 20 {y}" for x, y in points)
    return f" 0 LWPOLYLINE 100 AcDbEntity 8 A 100 AcDbPolyline 90 {len(points)} {corners} {more} "


def heavy(vertices, flags=0):
    return f" 0 POLYLINE 8 A 66 1 70 {flags} " + " ".join(f"0 VERTEX 8 A {one}" for one in vertices) + " 0 SEQEND "


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="ascii", **options):
        path = tmp_path / "断面.dxf"
        if isinstance(content, str | bytes):
            path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        else:
            content.saveas(path, **options)
        return read_dxf(path, Progress())

    return read


def line(points):
    return CadLine("", np.column_stack([points, np.zeros(len(points))]).astype(float))


def points_of(drawing, **placement):
    return profile_of(drawing.lines, Placement(**placement)).points.tolist()


def strays(points, profile):
    start, side = profile[:-1], np.diff(profile, axis=0)
    reach = points[:, None] - start
    shares = np.clip((reach * side).sum(axis=2) / (side**2).sum(axis=1), 0, 1)
    return np.linalg.norm(reach - shares[..., None] * side, axis=2).min(axis=1).max()


@pytest.mark.parametrize(
    "entities",
    [
        light(CUT),
        light(CUT[::-1]),
        light([CUT[0], *CUT, CUT[-1]]),
        light([(-x, y) for x, y in CUT], "210 0 220 0 230 -1"),
        heavy(f"10 {x} 20 {y}" for x, y in CUT),
        heavy((f"10 {x} 20 {y} 30 7 70 32" for x, y in CUT), flags=8),
        heavy(["10 -5 20 99 70 16", *(f"10 {x} 20 {y} 70 8" for x, y in CUT)], flags=4),
        stroke(CUT[2], CUT[1]) + stroke(CUT[2], CUT[3]) + stroke(CUT[0], (12.0001, 10)) + stroke(CUT[1], CUT[2]),
    ],
    ids=["light", "right to left", "repeats", "mirrored", "2D", "3D", "spline frame", "strokes, one twice"],
)
def test_every_way_to_draw_a_cut_gives_its_points(read, entities):
    drawing = read(by_hand(entities))
    assert len(drawing.lines) == 1 and points_of(drawing) == CUT and drawing.metres_per_unit is None


def test_a_chain_stops_at_a_fork_and_at_another_layer_and_its_parts_can_be_joined(read):
    sides = "".join(map(stroke, CUT, CUT[1:]))
    lines = read(by_hand(sides + stroke(CUT[2], (26, 30)) + stroke(CUT[0], (-9, 10), "B"))).lines
    assert [(one.layer, len(one.points)) for one in lines] == [("A", 3), ("A", 2), ("A", 2), ("B", 2)]
    assert profile_of([lines[1], lines[0]], Placement()).points.tolist() == CUT
    assert "26.00 m are bridged" in str(profile_of([lines[3], line([(26, 10), (40, 20)])], Placement()).cautions[0])


@pytest.mark.parametrize("wall", [[(10, 0), (10, 5)], [(10, 5), (10, 0)]])
def test_an_upright_part_is_joined_whichever_way_it_was_drawn(wall):
    parts = [line([(20, 6), (10, 5)]), line(wall), line([(0, 0), (10, 0)])]
    assert profile_of(parts, Placement()).points.tolist() == [[0, 0], [10, 0], [10.01, 5], [20, 6]]


def test_a_section_that_stands_in_z_is_read_along_its_own_direction(read):
    drawing = read(by_hand(heavy((f"10 {0.6 * x} 20 {0.8 * x} 30 {y} 70 32" for x, y in CUT[::-1]), flags=8)))
    assert drawing.lines[0].stands_upright and points_of(drawing, level_in_z=True) == CUT
    assert "rises and falls in Z" in str(profile_of(drawing.lines, Placement()).cautions[0])


@pytest.mark.parametrize(
    "entities",
    [
        "0 ARC 8 A 10 0 20 0 40 20 50 0 51 90",
        "0 ARC 8 A 10 0 20 0 40 20 50 90 51 180 210 0 220 0 230 -1",
        light([(20, 0)], "42 0.41421356 10 0 20 20"),
        heavy(["10 0 20 20 42 -0.41421356", "10 20 20 0"]),
        light([(-20, 0)], "42 -0.41421356 10 0 20 20 210 0 220 0 230 -1"),
    ],
)
def test_arcs_and_bulges_follow_their_circle(read, entities):
    points = np.array(points_of(read(by_hand(entities))))
    angles = np.linspace(0, np.pi / 2, 500)
    assert strays(20 * np.column_stack([np.cos(angles), np.sin(angles)]), points) < 0.022
    assert np.hypot(*points.T) == approx(20, abs=0.011) and points[0].tolist() == [0, 20]


def test_blocks_are_placed_scaled_and_mirrored_and_take_their_references_layer(read):
    document = ezdxf.new()
    document.blocks.new("cut", base_point=(0, 10)).add_lwpolyline(CUT)
    document.blocks.new("sheet").add_blockref("cut", (5, 0), dxfattribs={"xscale": -2, "yscale": 3})
    document.modelspace().add_blockref("sheet", (100, 200), dxfattribs={"layer": "地面线"})
    drawing = read(document)
    assert drawing.lines[0].layer == "地面线"
    assert points_of(drawing) == [[15, 242], [53, 236], [81, 200], [105, 200]]


def test_a_block_that_holds_itself_is_drawn_once(read):
    block = f"0 BLOCK 2 B 70 0 10 0 20 0 {light(CUT)} 0 INSERT 2 B 10 1 20 1 0 ENDBLK"
    assert points_of(read(by_hand("0 INSERT 2 B 10 0 20 0", blocks=block))) == CUT


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_files_of_every_age_are_read(read, version, form):
    document = ezdxf.new(version, units=0 if version == "R12" else 4)
    document.encoding = "gbk"
    document.modelspace().add_polyline2d([(1000 * x, 1000 * y) for x, y in CUT], dxfattribs={"layer": "水位"})
    document.modelspace().add_text("标高")
    drawing = read(document, fmt=form)
    assert drawing.lines[0].layer == "水位" and drawing.metres_per_unit == (None if version == "R12" else 0.001)
    assert points_of(drawing, metres_per_unit=0.001) == CUT


@pytest.mark.parametrize("clicked", [CUT, [*CUT[:2], *CUT[1:]]])
def test_a_spline_passes_through_its_points(read, clicked):
    document = ezdxf.new()
    document.modelspace().add_spline(clicked)
    assert strays(np.array(CUT), np.array(points_of(read(document)))) < 0.022


def test_a_spline_that_is_no_curve_is_named_and_spares_the_other_lines(read):
    document = ezdxf.new()
    document.modelspace().add_spline([(1, 1), (1, 1)], dxfattribs={"layer": "树"})
    document.modelspace().add_lwpolyline(CUT)
    drawing = read(document)
    assert points_of(drawing) == CUT and drawing.unread_layers == ["树"]


@pytest.mark.parametrize("version", ["R12", "R2004"])
@pytest.mark.parametrize(("name", "encoding"), [("碶閘", "gbk"), ("東", "gbk"), ("地面", "cp1252")])
def test_a_block_is_read_though_the_bytes_of_its_name_hold_a_bar_or_backslash(read, version, name, encoding):
    document = ezdxf.new(version)
    document.encoding = encoding
    document.layers.add(name)
    document.blocks.new(name).add_polyline2d(CUT)
    document.modelspace().add_blockref(name, (0, 0), dxfattribs={"layer": name})
    drawing = read(document)
    assert drawing.lines[0].layer == name and points_of(drawing) == CUT


@pytest.mark.parametrize("name", ["地面线", "水位", "強風化岩"])
@pytest.mark.parametrize(
    ("page", "encoding"), [("ANSI_936", "gbk"), ("ANSI_1252", "gbk"), ("", "gbk"), ("", "utf-8"), ("ANSI_936", "utf-8")]
)
def test_chinese_layer_names_are_read_whatever_the_file_says_of_them(read, name, page, encoding):
    header = page and f"9 $ACADVER 1 AC1009 9 $DWGCODEPAGE 3 {page}"
    assert read(by_hand(stroke(*CUT[:2], name), header), encoding).lines[0].layer == name


@pytest.mark.parametrize(("stored", "name"), [(r"\U+5730\U+9762", "地面"), (r"\M+5B5D8", "地"), ("Böschung",) * 2])
def test_escaped_and_western_layer_names(read, stored, name):
    assert read(by_hand(stroke(*CUT[:2], stored)), "cp1252").lines[0].layer == name


def test_a_plot_to_two_scales_is_brought_back_to_the_site():
    plotted = line([(x * 1000 / 500 + 40, y * 1000 / 200) for x, y in CUT])
    profile = profile_of([plotted], Placement(0.001, (500, 200), (-20, 1200)))
    assert profile.points.tolist() == [[x, y + 1200] for x, y in CUT] and not profile.cautions
    assert "unusual" in str(profile_of([line(1000 * np.array(CUT))], Placement()).cautions[0])
    assert "only 0.045 m wide" in str(profile_of([line(CUT)], Placement(0.001)).refusal)


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize("start", range(6))
def test_a_closed_outline_gives_its_upper_side(read, start, turn):
    ring = np.roll([*CUT, [45, 0], [0, 0]], start, axis=0)[::turn].tolist()
    for entities in (light(ring, "70 1"), "".join(map(stroke, ring, [*ring[1:], ring[0]]))):
        profile = profile_of(read(by_hand(entities)).lines, Placement())
        assert profile.points.tolist() == CUT and "only its upper side" in str(profile.cautions[0])


def test_a_maps_coordinates_get_a_caution_until_they_are_offset():
    surveyed = [line(np.add(CUT, (512_000, 3_401_000)))]
    assert "look like a map's" in str(profile_of(surveyed, Placement()).cautions[0])
    profile = profile_of(surveyed, Placement(offsets=(-512_000, -3_401_000)))
    assert profile.points.tolist() == CUT and not profile.cautions


def test_the_ground_comes_before_frames_rulers_and_hidden_lines(read):
    document = ezdxf.new()
    document.layers.add("Off").off()
    document.layers.add("frozen").freeze()
    for layer, points in {
        "OFF": [(0, 0), (300, 50)],
        "frozen": [(0, 0), (200, 50)],
        "frame": [(-9, -9), (99, -9), (99, 50), (-9, 50), (-9, -9)],
        "ruler": [(-5, 40), (-5, -5), (90, -5)],
        "ground": CUT,
    }.items():
        document.modelspace().add_lwpolyline(points, dxfattribs={"layer": layer})
    lines = read(document).likeliest_first
    assert [one.layer for one in lines] == ["ground", "ruler", "frame", "OFF", "frozen"]
    assert "hidden in the drawing" in str(profile_of(lines[-1:], Placement()).cautions[0])


def test_upright_steps_are_offset():
    profile = profile_of([line([(0, 0), (10, 0), (10, 2), (9.9999, 4), (20, 4), (20, 8), (30, 8)])], Placement())
    assert profile.points[:, 0].tolist() == [0, 10, 10.01, 10.02, 20, 20.01, 30] and "3" in str(profile.notes[0])


@pytest.mark.parametrize("roughness", [0.002, 0.2])
def test_thousands_of_points_are_thinned_within_the_tolerance_that_is_stated(roughness):
    x = np.linspace(0, 200, 6000)
    drawn = np.column_stack([x, 15 * np.tanh(x / 20 - 5) + np.random.default_rng(1).normal(0, roughness, len(x))])
    profile = profile_of([line(drawn)], Placement())
    (said,) = profile.notes if roughness < 0.01 else profile.cautions
    assert len(profile.points) <= MAX_POINTS and (said.values["tolerance"] == 0.02) == (roughness < 0.01)
    assert strays(drawn, profile.points) <= said.values["tolerance"] + 0.001


@pytest.mark.parametrize(
    ("entities", "cause"),
    [
        (light([(0, 0), (10, 0), (9, 5), (20, 5)]), "overhangs or doubles back at x = 10.00 m, level 0.00 m"),
        (light([(0, 0)], "42 3 10 10 20 0"), "overhangs"),
        (stroke((0, 0), (0, 9)), "only 0 m wide"),
        (stroke((4e7, 0), (4e7 + 50, 9)), "from the origin"),
    ],
)
def test_a_line_that_is_no_profile_is_refused_with_the_cause(read, entities, cause):
    assert cause in str(profile_of(read(by_hand(entities)).lines, Placement()).refusal)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"AC1032\0\0\0\0\0\0\3" + bytes(200), "is a DWG file"),
        (b"", "not a DXF file"),
        (b"PK\3\4" + bytes(200), "not a DXF file"),
        (by_hand(light(CUT))[:-40], "cut short"),
        (by_hand(light(CUT)).replace("26", "2x6"), "damaged"),
        (by_hand(light(CUT)).replace("26", "nan"), "damaged"),
        (by_hand(light(CUT)).replace("10\r\n26\r\n20\r\n22\r\n", ""), "damaged"),
        (by_hand(light(CUT) + "0 INSERT 2 gone 10 0 20 0"), "damaged"),
        (by_hand("0 TEXT 8 A 10 0 20 0 1 a"), "no lines"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(read, content, cause):
    with pytest.raises(FileError, match=f"断面.dxf.*{cause}"):
        read(content)


def test_random_damage_gives_a_message_or_finite_lines(read):
    whole, rng = by_hand(light(CUT, "42 0.2") + heavy(["10 0 20 1", "10 5 20 2"]) + stroke(*CUT[:2])), random.Random(1)
    for _ in range(150):
        rows = whole.split("\r\n")
        rows[rng.randrange(len(rows))] = rng.choice(["", "0", "1e300", "x", "-1", "10\r\n3"])
        with contextlib.suppress(FileError):
            for one in read("\r\n".join(rows)).lines:
                assert np.isfinite(profile_of([one], Placement()).points).all()


@pytest.fixture
def two_slopes():
    inputs = {**SLOPE.example(), "rain": Table()}
    keys = "section", "height", "angle", "weight", "cohesion", "friction"
    return {**inputs, "slopes": Table.from_rows(keys, [("Exit", 10, 45, 19, 20, 30)])}


def test_a_line_replaces_only_its_own_rows(two_slopes):
    listed, unlisted = IMPORT_LINE.owners(two_slopes)
    assert [str(slot.name) for slot in unlisted.slots] == [
        "Surface",
        "Top of Weathered rock",
        "Slip surface",
        "Water table",
    ]
    both = listed.slots[-1].filled([(0.0, -2.0), (30.0, 3.0)])
    after = IMPORT_LINE.owners(both)[1].slots[-1].filled([(0.0, 8.0), (45.0, 12.0)])
    assert after["water"] == Table.from_rows(
        ("x", "level", "slope"), [(0, 8, None), (45, 12, None), (0, -2, "Exit"), (30, 3, "Exit")]
    )
    assert all(after[key] is two_slopes[key] for key in after if key != "water")


def test_a_surface_takes_the_place_of_height_and_angle(two_slopes):
    slot = IMPORT_LINE.owners(two_slopes)[0].slots[0]
    after = slot.filled(CUT)
    assert "are cleared" in str(slot.loss) and after["slopes"].cell(0, "height") is None
    view = SLOPE.assess(after, site_of(), Progress()).result.views[0]
    assert view.model.case.ground.surface.x.tolist() == [0, 12, 26, 45]


def test_a_water_table_far_under_its_slope_gets_a_caution(two_slopes):
    slots = IMPORT_LINE.owners(two_slopes)[1].slots

    def cautions(offset):
        profile = profile_of([line([(0, 9), (45, 14)])], Placement(offsets=(0, offset)))
        return [str(block.text) for block in preview_of(profile, slots[-1], slots) if isinstance(block, Caution)]

    assert cautions(0) == [] and "lies far from: Surface" in cautions(-100)[0]
