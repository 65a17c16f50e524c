import pytest

from engine.base.i18n import LANGUAGES, render, speaking
from engine.base.progress import Progress
from engine.importing.importer import file_as_project
from engine.methods.catalogue import METHODS
from engine.methods.slope.inputs.soil_tables import HYDRAULICS
from engine.methods.slope.inputs.stock import STOCK
from engine.methods.slope.inputs.tables import SOIL
from engine.project.project import Project
from engine.reports.workbook_writer import write_workbook
from engine.site.site import site_of
from engine.tables.table import Table
from tests.site_sheets import workbook

SLOPE = METHODS["slope"]


def edited(inputs, table, row, **cells):
    changed = inputs[table].with_cells({key: {row: cell} for key, cell in cells.items()})
    return SLOPE.reconcile(inputs, {**inputs, table: changed})


def typed(name, inputs=None):
    return edited(inputs or SLOPE.example(), "layers", 0, soil=SOIL.accept(name))


def means(inputs, name):
    row = inputs["soils"].column("soil").index(name)
    return tuple(inputs["soils"].cell(row, column.key) for column in HYDRAULICS)


def assessed(inputs):
    short = {**inputs, "rain": inputs["rain"].only([0])}
    return SLOPE.assess(edited(short, "settings", 0, after=0.0), site_of(), Progress())


def cautions(inputs):
    return " ".join(str(block.text) for block in SLOPE.assess(inputs, site_of(), Progress()).result.conclusion()[1:])


@pytest.mark.parametrize(
    ("name", "published"),
    [
        *[("粉土", "silt"), ("粉质黏土", "silty clay"), ("粉质粘土", "silty clay"), ("黏土", "clay"), ("砂土", "sand")],
        *[("砂质粉土", "silt loam"), ("粘质粉土", "silt loam"), ("黄土", "silt loam"), ("亚黏土", "silty clay")],
        *[("粉砂", "sandy loam"), ("亚砂土", "sandy loam"), ("细砂", "sand"), ("中砂", "sand"), ("粗砂", "sand")],
        *[
            ("②-1 黄褐色粉质黏土（硬塑）", "silty clay"),
            ("Silty SAND", "sandy loam"),
            ("Stiff silty CLAY", "silty clay"),
        ],
    ],
)
def test_a_sites_name_is_kept_and_shown_with_the_class_whose_values_it_gets(name, published):
    inputs = typed(name)
    assert inputs["layers"].cell(0, "soil") == name and means(inputs, name) == STOCK[published].means
    assert str(SOIL.words(name)) == f"{name} ≈ {published}"
    assert [SOIL.accept(render(SOIL.words(name), language)) for language in LANGUAGES] == [name, name]


@pytest.mark.parametrize(
    "name",
    [
        "碎石土",
        "砾砂",
        "杂填土",
        "强风化砂岩",
        "黏土岩",
        "粉质黏土夹碎石",
        "含砾黏土",
        "gravel",
        "sandstone",
        "clay fill",
        "2",
    ],
)
def test_gravel_rock_and_fill_get_no_guess(name):
    assessment = assessed(typed(name))
    assert assessment.result is None and SOIL.words(name) == name
    assert any("needs a class that is under Soil classes" in str(one.message) for one in assessment.problems)


def test_a_result_says_that_its_class_is_approximate_until_the_values_are_the_users():
    inputs = typed("黄土")
    result = assessed(inputs).result
    assert "Approximate soil classes: 黄土 ≈ silt loam." in str(result.conclusion()[-1].text)
    assert result.to_json()["approximate_classes"] == [{"name": "黄土", "class": "silt loam"}]
    assert result.to_json()["factor_of_safety"] == assessed(SLOPE.example()).result.to_json()["factor_of_safety"]
    own = edited(inputs, "soils", 3, ks=0.5, theta_r=0.06, theta_s=0.44, alpha=0.021, n=1.4)
    assert means(edited(own, "layers", 1, soil="黄土"), "黄土") == (0.5, 0.06, 0.44, 0.021, 1.4)
    assert "approximate_classes" not in assessed(own).result.to_json()
    assert "Approximate" not in cautions({**inputs, "rain": Table()})


@pytest.mark.parametrize("language", LANGUAGES)
def test_published_classes_and_site_names_stay_apart_through_a_workbook(language, tmp_path):
    inputs = SLOPE.example()
    for name in (*STOCK, "粉土", "黏土", "silty sand"):
        inputs = edited(inputs, "layers", 0, soil=name)
    with speaking(language):
        write_workbook(tmp_path / "a.xlsx", SLOPE, Project().with_inputs(SLOPE, inputs), None, Progress())
        assert len(",".join(SOIL.options())) <= 255  # or Excel has no drop-down
        assert [SOIL.accept(option) for option in SOIL.options()[:12]] == list(STOCK)
    assert file_as_project(tmp_path / "a.xlsx", SLOPE, Progress()).project.inputs(SLOPE) == inputs


def test_an_earlier_chinese_workbook_keeps_its_values(tmp_path):
    layers = [["土层", "重度 (kN/m³)", "黏聚力 (kPa)", "内摩擦角 (deg)", "土类"]]
    layers += [[name, 18, 5, 30, name] for name in ("粉质黏土", "粉土", "粉砂", "黏壤土")]
    soils = [["土类", "Ks (cm/h)", "θr", "θs", "α (1/cm)", "n"]]
    soils += [["粉土", 9, 0.03, 0.4, 0.01, 1.5], ["粉砂", 7, 0.02, 0.3, 0.05, 2]]
    surface = [["x (m)", "地面高程 (m)"], [0, 0], [10, 5]]
    path = workbook(tmp_path / "a.xlsx", surface, layers, soils)
    inputs = file_as_project(path, SLOPE, Progress()).project.inputs(SLOPE)
    assert means(inputs, "粉土") == (9, 0.03, 0.4, 0.01, 1.5) and means(inputs, "粉砂") == (7, 0.02, 0.3, 0.05, 2)
    assert means(inputs, "粉质黏土") == STOCK["silty clay"].means and means(inputs, "clay loam")[0] == 0.26


def test_a_word_that_named_an_edited_class_still_gets_the_edited_values():
    inputs = edited(typed("silt"), "soils", 3, ks=3.0, samples=4.0)
    after = typed("粉土", inputs)
    assert means(after, "粉土") == means(inputs, "silt") and after["soils"].cell(4, "samples") is None


def test_renaming_a_class_to_a_sites_name_brings_the_values_that_the_mark_promises():
    inputs = edited(SLOPE.example(), "soils", 1, soil="细砂")
    assert means(inputs, "细砂") == STOCK["sand"].means
    assert means(edited(inputs, "soils", 1, soil="红黏土"), "红黏土") == STOCK["clay"].means
