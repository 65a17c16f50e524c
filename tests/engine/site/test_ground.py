"""Water and collapse, assessed from the ground table."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.methods.catalogue import METHODS
from engine.methods.flood.inputs.system import read_system
from engine.methods.flood.maths.grading import grade_sections
from engine.methods.flood.maths.ranges import possible_grades
from engine.project.project import Project
from engine.project.topics import TUNNEL
from tests.support import (
    DRY_GROUND,
    SOUND_PRACTICE,
    SOUND_ROCK,
    TUNNEL_GRADES,
    TUNNEL_RISKS,
    TUNNELS,
    entries_of,
    json_of,
    site_with,
    stretch,
    texts,
    typed,
)

FLOOD, COLLAPSE = METHODS["flood"], METHODS["collapse"]
NUMERALS = ["I", "II", "III", "IV"]


def states(section, *codes):
    return [NUMERALS[section["probabilities"][code].index(1)] for code in codes]


def by_stretch(project, *codes):
    return [(one["from"], one["to"], *states(one, *codes)) for one in json_of(project, "collapse")["stretches"]]


def test_the_papers_scheme_c_in_the_sites_words():
    """X1 to X7 are IV, I, III, II, I, III, I; the reference is pyAgrum's."""
    row = stretch(
        "K1+000", "K1+050", rock_class="Ⅴ", groundwater="潮湿", depth="20~35", integrity="较完整", method="CRD法"
    )
    (section,) = json_of(site_with(row, whole={"span": 12, "blasting": "I"}), "collapse")["sections"]
    assert section["probabilities"]["T"] == pytest.approx([0.0012, 0.8293, 0.1695, 0], abs=1e-4)


def test_the_papers_seven_tunnels_in_the_ground_table():
    keys = ("precipitation", *DRY_GROUND)
    rows = [stretch(f"K{n}+000", f"K{n}+100", **dict(zip(keys, row[1:], strict=True))) for n, row in enumerate(TUNNELS)]
    sections = json_of(site_with(*rows), "flood")["sections"]
    assert [one["grade"] for one in sections] == TUNNEL_GRADES
    assert [one["risk_value"] for one in sections] == pytest.approx(TUNNEL_RISKS, abs=0.002)


def test_the_worse_of_design_and_forecast_counts_until_a_sketch_replaces_both():
    project = site_with(
        stretch("ZK1+000", "ZK1+300", rock_class="Ⅲ", groundwater="淋雨状", depth=50),
        stretch("ZK1+200", "ZK1+100", source="forecast", rock_class="Ⅱ", wave_speed="2400~2700", groundwater="干燥"),
        stretch("ZK1+150", source="face", date="2026-05-01", rock_class="Ⅲ", groundwater="股状"),
        stretch("ZK1+150", source="face", date="2026-05-02", rock_class="Ⅱ", groundwater="滴水"),
    )
    assert by_stretch(project, "X1", "X2", "X3") == [
        ("ZK1+000", "ZK1+100", "III", "III", "II"),
        ("ZK1+100", "ZK1+149", "IV", "III", "II"),
        ("ZK1+149", "ZK1+151", "II", "II", "II"),
        ("ZK1+151", "ZK1+200", "IV", "III", "II"),
        ("ZK1+200", "ZK1+300", "III", "III", "II"),
    ]


@pytest.mark.parametrize(
    "sketch",
    [
        {"date": "2140-01-01"},
        {"date": "01/02/2026"},
        {"face_at": "K1+000"},
        {"date": "2026-04-01"},
        {"groundwater": "还可以"},
    ],
    ids=["future", "ambiguous", "of ground ahead", "older than the forecast", "not understood"],
)
def test_a_doubtful_sketch_replaces_nothing(sketch):
    forecast = stretch("K1+000", "K1+020", source="forecast", date="2026-05-01", groundwater="涌水")
    project = site_with(forecast, {**forecast, "source": "face", "date": "2026-05-02", "groundwater": "干燥", **sketch})
    assert by_stretch(project, "X2") == [("K1+000", "K1+020", "IV")]


def test_plain_k_is_parted_into_the_tubes_only_where_they_differ():
    rows = stretch("K1+000", "K1+200", rock_class="Ⅱ"), stretch("YK1+100", "YK1+200", rock_class="Ⅴ")
    assert by_stretch(site_with(*rows, stretch("XJK1+000", "XJK1+200", rock_class="Ⅲ")), "X1") == [
        ("ZK1+100", "ZK1+200", "II"),
        ("YK1+100", "YK1+200", "IV"),
        ("K1+000", "K1+100", "II"),
        ("XJK1+000", "XJK1+200", "III"),
    ]


def test_a_section_fills_the_grounds_blanks_on_its_stretch_and_is_not_listed_twice():
    project = site_with(
        stretch("K1+000", "K1+200", rock_class="Ⅲ", **DRY_GROUND | {"unit_inflow": None}), whole=SOUND_PRACTICE
    )
    project = typed(
        project, COLLAPSE, "sections", stretch("K1+100", "K1+200", **{"state:X4": "II", "state:X12": "III"})
    )
    project = typed(project, FLOOD, "sections", stretch("K1+100", "K1+200", **{"indicator:Unit inflow": 0.05}))
    first, second = json_of(project, "collapse")["stretches"]
    assert (states(first, "X12"), states(second, "X1", "X4", "X12")) == (["I"], ["III", "II", "III"])
    assert [one["grade"] for one in json_of(project, "flood")["stretches"]] == [None, "IV"]
    assert len(entries_of(project)) == 4 and not assess_all(project, {}, Progress())["flood"].problems


def test_a_section_that_is_worse_than_the_ground_is_not_lost():
    project = site_with(stretch("K1+000", "K1+200", **SOUND_ROCK), whole=SOUND_PRACTICE)
    project = typed(project, COLLAPSE, "sections", stretch("K1+000", "K1+200", observed="III", **{"state:X4": "IV"}))
    assert by_stretch(project, "X4")[0][2] == "IV" and any(entry.stops for entry in entries_of(project))


def test_a_scheme_takes_its_ground_from_the_site():
    project = site_with(stretch("K1+000", "K1+200", **SOUND_ROCK))
    project = typed(project, COLLAPSE, "sections", stretch("K1+050", "K1+100", scheme="A", **{"state:X5": "I"}))
    scheme, ground = json_of(project, "collapse")["sections"]
    assert states(scheme, "X1", "X5") == ["III", "I"] and states(ground, "X5") == ["III"]


def test_the_range_of_collapse_grades_is_that_of_all_the_states_that_are_possible():
    known = {"rock_class": "Ⅴ", "groundwater": "涌水", "depth": "10~70", "method": "全断面"}
    whole = SOUND_PRACTICE | dict.fromkeys(("blasting", "monitoring", "support", "quality"), "III")
    (ranged,) = json_of(site_with(stretch("K1+000", "K1+050", **known), whole=whole), "collapse")["sections"]
    rows = [
        stretch(f"K{n}+000", f"K{n}+050", **known | {"depth": depth, "kv": kv})
        for n, (depth, kv) in enumerate(product((10, 20, 50, 70), (0.1, 0.4, 0.6, 0.9)))
    ]
    grades = sorted({one["grade"] for one in json_of(site_with(*rows, whole=whole), "collapse")["sections"]})
    assert (len(grades), ranged["grade_range"]) == (2, grades[::-1])
    assert ranged["to_settle"] == ["X4 Rock integrity", "X3 Tunnel depth"] and ranged["decision"] == "stop"


def test_a_blank_indicator_gives_a_range_and_names_what_to_measure():
    wet = {"precipitation": 2450, "infiltration": 0.55, "catchment": 9, "permeability": 3e-3}
    rows = stretch("K1+000", "K1+050", **wet), stretch("K2+000", "K2+050"), stretch("K3+000", "K3+050", **DRY_GROUND)
    project = site_with(*rows)
    wet, unknown, dry = json_of(project, "flood")["sections"]
    assert (wet["grade"], wet["grade_range"][0], unknown["grade_range"]) == (None, "I", ["I", "IV"])
    assert (dry["grade"], len(unknown["to_settle"])) == (None, 5)
    water = sorted((entry for entry in entries_of(project) if entry.kind.key == "water"), key=lambda e: e.place.start)
    assert [(entry.stops, entry.decided) for entry in water] == [(True, True), (False, False), (False, True)]


def test_the_search_finds_the_grades_that_a_dense_random_one_finds():
    model, random = read_system(FLOOD.blank())[0].model, np.random.default_rng(1)
    centres, widths = random.uniform(0, 4, (40, 5)), random.uniform(0, 1.5, (40, 5)) * (random.random((40, 5)) < 0.6)

    def values(positions):
        return np.column_stack([scale.value(positions[:, i]) for i, scale in enumerate(model.scales)])

    found = possible_grades(model, values(centres + widths), values(centres - widths), Progress())
    for centre, width, worst, best in zip(centres, widths, found.worst, found.best, strict=True):
        grades = grade_sections(model, values(centre + width * random.uniform(-1, 1, (5000, 5)))).grade
        assert worst <= grades.min() and best >= grades.max()


def test_an_indicator_of_the_sites_own_is_read_from_a_kept_column():
    own = {"name": "Water pressure", "unit": "MPa", "limit1": 3, "limit2": 2, "limit3": 1}
    project = typed(Project().with_table(FLOOD, "indicators", FLOOD.blank()["sections"]), FLOOD, "indicators", own)
    project = site_with(stretch("K1+000", "K1+050"), project=project)
    ground = project.inputs(TUNNEL)["ground"].with_cells({"extra:Water pressure (kPa)": {0: "3500"}})
    assert json_of(project.with_table(TUNNEL, "ground", ground), "flood")["sections"][0]["grade"] == "I"


def test_a_derived_value_shows_where_it_came_from():
    project = site_with(
        stretch("K1+000", "K1+050", source="forecast", description="局部呈淋雨状出水"), whole={"span": 12}
    )
    page = assess_all(project, {}, Progress())["collapse"].result.pages(0)[1]
    rows = {row[0]: row[2] for row in texts(page.build(Progress())[0])}
    assert rows["X2 Groundwater"] == "“淋雨状”, inferred from a sentence (forecast, Ground row 1)"
    assert rows["X6 Excavation span"] == "12 m (Whole tunnel)"


METHOD_WORDS = st.sampled_from(["全断面", "台阶法", "CD", "CRD"])


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "depth": st.sampled_from([10, "20~70", 100]),
            "integrity": st.sampled_from(["完整", "破碎", "极破碎"]),
            "groundwater": st.sampled_from(["干燥", "淋雨状"]),
            "wave_speed": st.sampled_from([2, 5]),
            "method": METHOD_WORDS,
        },
    ),
    st.lists(METHOD_WORDS, min_size=6, max_size=6),
    st.fixed_dictionaries(
        {}, optional={key: st.sampled_from(NUMERALS) for key in ("blasting", "support", "monitoring")}
    ),
)
def test_class_v_is_never_ranked_safer_than_the_same_stretch_in_class_iv(cells, methods, whole):
    rows = stretch("K1+000", "K1+050", rock_class="Ⅳ", **cells), stretch("K2+000", "K2+050", rock_class="Ⅴ", **cells)
    project = site_with(*rows, whole=whole)
    classes = project.inputs(TUNNEL)["classes"].with_cells({"method": dict(enumerate(methods))})
    project = project.with_table(TUNNEL, "classes", classes)
    fourth, fifth = json_of(project, "collapse")["sections"]
    assert NUMERALS.index(fifth["grade"]) >= NUMERALS.index(fourth["grade"])
    assert next(entry for entry in entries_of(project) if entry.kind.key == "collapse").chainage.startswith("K2")
