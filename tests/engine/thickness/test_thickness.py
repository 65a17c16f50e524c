import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.thickness.inputs.model import read_model
from engine.uncertainty.possibility import propagate
from engine.uncertainty.theories import compare
from tests.support import grades, workbook

HEADER = ["Symbol", "Unit", "Min", "Max"]
PAPER = [HEADER, ["E", "GPa", 1.8, 3.2], ["μ", "-", 0.22, 0.28], ["a", "m", 4.7, 5.3], ["q", "GPa", 2.2, 3.8]]
CUTS = [(0.25, 1.5679, 2.6394), (0.5, 1.6766, 2.4697), (0.75, 1.7902, 2.3142), (1, 1.9096, 2.1702)]
BOUNDS = [["Bound (m)", "Kind"], [1.55, "lower"], [1.75, "lower"], [2.4, "upper"], [2.6, "upper"]]


@pytest.fixture
def sheet(run, tmp_path):
    return lambda *sheets: run("thickness", workbook(tmp_path / "a.xlsx", *sheets))


def formula(text, *more):
    return [["Setting", "Value"], ["Formula", text], *more]


def cuts(content):
    return [tuple(cut.values()) for cut in content["cuts"]]


def test_the_reference_cuts_and_bounds(sheet):
    status, content = sheet(PAPER, BOUNDS)
    assert (status, cuts(content)) == (0, [approx(cut, abs=5e-5) for cut in CUTS])
    assert [(b["necessity_violated"], b["possibility_violated"]) for b in content["bounds"]] == [
        (0, 0),
        (0, 0.5),
        (0, 0.5),
        (0, 0.25),
    ]
    best = (1.9096 + 2.1702) / 2
    assert content["bounds"][3]["margin_to_uncertainty"] == approx((2.6 - best) / (2.6394 - best), abs=1e-3)
    (warning,) = content["problems"]
    assert warning["cell"] == "D5" and "implausible" in warning["message"]


def test_in_megapascals_every_thickness_is_a_tenth(sheet):
    _, content = sheet([*PAPER[:4], ["q", "MPa", 2.2, 3.8]])
    assert (content["problems"], cuts(content)[0]) == ([], approx((0.25, 0.15679, 0.26394), abs=5e-6))


def test_the_three_theories():
    model, _ = read_model(METHODS["thickness"].example())
    assert propagate(model.formula, model.distributions).below(1.8, or_at=True) == (0, 0.75)
    found = compare(model.formula, model.distributions, Progress())
    assert len(found.evidence.mass) == 256
    assert [*found.evidence.belief([1.8, 2.4]), *found.evidence.plausibility([1.8, 2.4])] == approx(
        [0, 0.5352, 0.8086, 1], abs=5e-5
    )
    assert found.probability([1.8, 2.4]) == approx([0.027, 0.996], abs=5e-4)


def test_the_field_answer(sheet):
    status, content = sheet(
        PAPER, [["Section", "Wall thickness (cm)"], ["A", 264], ["B", 260], ["C", 150], ["D", "thin"]]
    )
    assert (status, grades(content)) == (3, [None, "possibly_not_enough", "not_enough", None])
    assert (content["certain_thickness"], next(iter(content["narrowing"]))) == (2.64, "E")


def test_triangles_sources_and_exact_values_in_the_sites_own_formula(sheet):
    rows = [
        [*HEADER, "Likeliest"],
        ["h", "m", 1, 3, 2],
        ["s", "cm", 10, 30],
        ["s", "m", 0.2, 0.4],
        ["phi", "deg", 45, 45],
    ]
    _, content = sheet(rows, formula("h*tan(phi) + s"))
    assert [cuts(content)[index] for index in (0, 10, 20)] == [
        approx(cut) for cut in ((0, 1.1, 3.4), (0.5, 1.6, 2.9), (1, 2.2, 2.3))
    ]


def test_an_empirical_formula_must_say_that_it_takes_values_as_entered(sheet):
    rows = [HEADER, ["p", "MPa", 2, 2]]
    assert "do not work out to a length" in sheet(rows, formula("1.5*p"))[1]["problems"][0]["message"]
    assert sheet(rows, formula("1.5*p", ["The formula takes values", "as entered"]))[1]["certain_thickness"] == 3


@pytest.mark.parametrize(
    ("row", "cell", "cause"),
    [
        (["E", None, 1, 2], "B5", "not a unit"),
        (["E", "GPa", 3, 2], "D5", "less than Min"),
        (["E", "GPa", 0, 2], "C5", "above 0"),
    ],
)
def test_a_faulty_parameter_is_named(sheet, row, cell, cause):
    status, content = sheet([HEADER, *PAPER[2:], row])
    assert (status, content["problems"][-1]["cell"]) == (2, cell) and cause in content["problems"][-1]["message"]


def test_a_division_by_a_range_that_holds_zero(sheet):
    status, content = sheet([HEADER, ["x", None, -1, 1]], formula("1/x"))
    assert (status, content["problems"][0]["cell"]) == (2, "B2") and "holds zero" in content["problems"][0]["message"]


@pytest.mark.parametrize(("text", "unit"), [("a*tan(45-phi/2)", "deg"), ("a*tan(phi)", None)])
def test_degrees_are_not_taken_for_radians(sheet, text, unit):
    status, content = sheet([HEADER, ["a", "m", 5, 6], ["phi", unit, 26, 26.5]], formula(text))
    assert status == 2 and "full turn" in content["problems"][0]["message"]


@pytest.mark.parametrize("text", ["a/tan((45-phi/2)*pi/180)", "a*tan(phi*pi/180)", "a*tan(phi/57.3)"])
def test_an_angle_is_not_turned_into_radians_twice(sheet, text):
    rows = [HEADER, ["a", "m", 4.7, 5.3], ["phi", "deg", 30, 35]]
    status, content = sheet(rows, formula(text))
    assert status == 2 and "in radians already" in content["problems"][0]["message"]
    assert sheet(rows, formula("a/tan(45*pi/180-phi/2)"))[1]["certain_thickness"] == approx(10.182, abs=1e-3)


def test_an_edited_formula_keeps_the_warning_on_poissons_ratio(sheet):
    rows = [*PAPER[:2], ["mu", "-", 0.9, 0.99], PAPER[3], ["q", "MPa", 2, 3]]
    assert sheet(rows)[0] == 2
    status, content = sheet(rows, formula("5*cbrt(3*a^3*(1-mu)*q/(40*E))"))
    assert status == 0 and "implausible" in content["problems"][0]["message"]
