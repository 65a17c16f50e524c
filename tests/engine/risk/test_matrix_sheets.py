"""Made-up contracts' matrices, laid out the ways that contracts print them."""

import openpyxl
import pytest

from engine.base.problems import Level
from engine.methods.risk.maths.matrix import at_same_rank
from engine.project.topics import RISK, risk_scheme
from engine.site.hazards import WATER
from tests.engine.clearance.sites import decision, gushing, reported, tunnel
from tests.support import assess, complaints, edited, entered, imported, stretch, typed, workbook

WORDED = [
    ["某合同段风险等级标准"],
    ["概率等级", None, "后果等级"],
    [None, None, "轻微的", "较大的", "严重的", "很严重的", "灾难性的"],
    [None, None, 1, 2, 3, 4, 5],
    ["很可能", 5, "高度", "高度", "极高", "极高", "极高"],
    ["可能", 4, "中度", "高度", "高度", "极高", "极高"],
    ["偶然", 3, "中度", "中度", "高度", "高度", "极高"],
    ["不可能", 2, "低度", "中度", "中度", "高度", "高度"],
    ["很不可能", 1, "低度", "低度", "中度", "中度", "高度"],
]
ACCEPTANCE = [
    ["风险等级", "接受准则", "处理措施"],
    ["低度", "可忽略", "不需处理"],
    ["中度", "可接受", "予以监测"],
    ["高度", "不期望", "必须降低风险"],
    ["极高", "不可接受", "规避，或不惜代价降低"],
]
PROBABILITIES = [
    ["概率范围", "中心值", "概率等级描述", "概率等级"],
    [">0.5", 1, "很可能", 5],
    ["0.05～0.5", 0.1, "可能", 4],
    ["0.005～0.05", 0.01, "偶然", 3],
    ["0.0005～0.005", 0.001, "不可能", 2],
    ["<0.0005", 0.0001, "很不可能", 1],
]
ONE_IS_WORST = [
    ["可能性等级\\损失等级", "A 灾难性的", "B 严重的", "C 可忽略的"],
    ["1 频繁的", "Ⅰ级", "Ⅰ级", "Ⅲ级"],
    ["2 偶尔的", "Ⅰ级", "Ⅱ级", "Ⅳ级"],
    ["3 罕见的", "Ⅱ级", "Ⅲ级", "Ⅳ级"],
]
LOSS_DOWN = [
    ["Risk matrix"],
    [None, "Rare", "Possible", "Frequent"],
    ["Minor", "Low", "Low", "Medium"],
    ["Major", "Low", "Medium", "High"],
    ["Catastrophic", "High", "High", "Extreme"],
]


def read(tmp_path, *sheets, merges=(), project=None):
    path = workbook(tmp_path / "合同.xlsx", *sheets)
    book = openpyxl.load_workbook(path)
    for cells in merges:
        book.active.merge_cells(cells)
    book.save(path)
    project, problems = imported(path, project)
    assert [one.description for one in problems if one.level > Level.NOTE] == []
    return project


def severities(project):
    matrix = risk_scheme(project).matrix
    return [
        "".join(matrix.level(down, across).severity.name[0] for across in range(len(matrix.loss)))
        for down in range(len(matrix.likelihood))
    ]


@pytest.mark.parametrize("merges", [(), ("A1:G1", "A2:B4", "C2:G2")])
def test_a_matrix_with_words_and_numbers(tmp_path, merges):
    project = read(tmp_path, WORDED, merges=merges)
    assert severities(project) == ["LLMMH", "LMMHH", "MMHHE", "MHHEE", "HHEEE"]
    scheme = risk_scheme(project)
    assert not scheme.is_placeholder
    assert [scheme.matrix.likelihood.find(one) for one in ("4", "可能", "不可能")] == [3, 3, 1]


@pytest.mark.parametrize(
    "sheets", [(WORDED, ACCEPTANCE, PROBABILITIES), ([*PROBABILITIES, [], *WORDED, [], *ACCEPTANCE],)]
)
def test_its_acceptance_rules_and_probabilities_come_with_it(tmp_path, sheets):
    scheme = risk_scheme(read(tmp_path, *sheets))
    assert [str(one.requires) for one in scheme.matrix.levels] == [row[2] for row in ACCEPTANCE[1:]]
    assert [scheme.likelihood_of(one) for one in (0.0004, 0.04, 0.05, 0.4, 0.6)] == [0, 2, 3, 3, 4]


def test_levels_that_are_only_numbered_take_their_order_from_the_classes(tmp_path):
    assert severities(read(tmp_path, ONE_IS_WORST)) == ["LMH", "LHE", "MEE"]


def test_a_matrix_with_loss_down_its_side(tmp_path):
    assert severities(read(tmp_path, LOSS_DOWN)) == ["LLH", "LMH", "MHE"]


def test_with_numbers_alone_nothing_is_rated_until_the_engineer_says_which_is_worst(tmp_path):
    sheet = [["风险矩阵"], ["概率\\后果", 1, 2, 3], [1, "Ⅰ", "Ⅰ", "Ⅱ"], [2, "Ⅰ", "Ⅱ", "Ⅲ"], [3, "Ⅱ", "Ⅲ", "Ⅲ"]]
    project, _ = imported(workbook(tmp_path / "a.xlsx", sheet), tunnel())
    assert "Numbers run either way" in complaints(assess(RISK, project.inputs(RISK)))[0][3]
    assert {row["initial_risk"] for row in reported(project)["register"]} == {None}


@pytest.mark.parametrize(
    ("table", "changes", "said"),
    [
        ("matrix", {"level": {24: "Low"}}, "lower than that of a lesser"),
        ("matrix", {"level": {3: "Hihg"}}, "not under Risk levels"),
        ("matrix", {"loss": {1: "minor"}}, "an earlier row"),
        ("levels", {"severity": dict(enumerate(["extreme", "high", "moderate", "low"]))}, "the wrong way"),
        ("proposals", {"likelihood": {0: "often"}}, "is not one of"),
    ],
)
def test_a_slip_in_the_matrix_is_named_and_nothing_is_rated(table, changes, said):
    inputs = edited(RISK, RISK.blank(), table, **changes)
    assert any(said in message for *_, message in complaints(assess(RISK, inputs)))
    assert risk_scheme(tunnel().with_inputs(RISK, inputs)).matrix is None


def test_our_proposals_go_by_rank_on_another_matrix_and_a_tie_goes_to_the_worse(tmp_path):
    assert [at_same_rank(index, 5, 3) for index in range(5)] == [0, 1, 1, 2, 2]
    assert [at_same_rank(index, 5, 4) for index in range(5)] == [0, 1, 2, 2, 3]
    scheme = risk_scheme(read(tmp_path, WORDED))
    assert [scheme.proposed(WATER, (result,)) for result in ("low", "moderate", "stop")] == [(0, 3), (1, 2), (3, 3)]


def test_a_strict_matrix_holds_no_sound_face_by_itself(tmp_path):
    assert decision(read(tmp_path, WORDED, project=tunnel())) == "proceed"
    assert decision(read(tmp_path, WORDED, project=tunnel(gushing("K1+500", "K1+520")))) == "stop"


def test_a_proposal_for_one_hazard_outranks_the_general_one():
    project = typed(tunnel(), RISK, "proposals", {"hazard": "涌水", "result": "low", "likelihood": "偶然"})
    assert {row["hazard"]: row["likelihood"] for row in reported(project)["register"]}["water"] == "occasional"


def test_a_sites_own_list_of_hazards_is_rated_on_its_matrix(tmp_path):
    listed = [
        ["初始风险等级表"],
        ["序号", "段落", "风险事件", "成因", "概率等级", "后果等级", "风险等级"],
        [1, "K1+480～K1+560", "瓦斯", "煤系地层", 3, 5, "极高"],
        [2, "K1+800～K1+900", "高地温", "深埋", "不可能", "较大的", "中度"],
    ]
    content = reported(read(tmp_path, WORDED, listed, project=tunnel()))
    rated = {row["name"]: (row["hazard"], row["initial_risk"]) for row in content["register"]}
    assert (rated["Gas"], rated["高地温"]) == (("gas", "extreme"), ("other", "moderate"))
    assert content["faces"][0]["decision"] == "stop"


@pytest.mark.parametrize("at", range(4, 9))
def test_a_blank_row_cuts_no_class_from_the_matrix(tmp_path, at):
    spaced = [*WORDED[:at], [], *WORDED[at:]]
    assert severities(read(tmp_path, spaced)) == ["LLMMH", "LMMHH", "MMHHE", "MHHEE", "HHEEE"]


def numbered(*classes):
    """With the least classes first, and these numbers for them."""
    levels = [["低度", "低度", "中度"], ["低度", "中度", "高度"], ["中度", "高度", "极高"]]
    return [
        ["风险矩阵"],
        ["概率", "后果"],
        [None, *classes],
        *([name, *row] for name, row in zip(classes, levels, strict=True)),
    ]


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_number_is_not_carried_to_a_matrix_that_counts_the_other_way(tmp_path, is_listed):
    project, rating = read(tmp_path, numbered(1, 2, 3), project=tunnel()), {"likelihood": 3, "loss": 3}
    if is_listed:
        project = typed(project, RISK, "hazards", stretch("K1+490", "K1+560", hazard="瓦斯", **rating))
    else:
        project = entered(project, (0, {key: str(cell) for key, cell in rating.items()}))
    assert decision(project) == "stop"
    assert decision(imported(workbook(tmp_path / "b.xlsx", numbered(3, 2, 1)), project)[0]) == "not_cleared"


def test_a_list_with_initial_and_residual_columns_and_its_own_measures(tmp_path):
    header = ["段落", "风险事件", *["概率等级", "后果等级", "风险等级"] * 2, "风险处理措施", "责任人"]
    sheet = [
        [None, None, "初始风险", None, None, "残留风险"],
        header,
        ["K1+480～K1+560", "瓦斯", 3, 5, "极高", 1, 3, "中度", "通风", "甲"],
    ]
    row = reported(read(tmp_path, WORDED, sheet, project=tunnel()))["register"][0]
    assert (row["initial_risk"], row["measures"], row["responsible"]) == ("extreme", "通风。", "甲")


def test_a_stated_level_above_the_matrixs_is_an_error_and_holds_the_face(tmp_path):
    sheet = [["段落", "风险事件", "概率等级", "后果等级", "风险等级"], ["K1+480～K1+560", "瓦斯", 1, 1, "极高"]]
    project, problems = imported(workbook(tmp_path / "a.xlsx", WORDED, sheet), tunnel())
    assert decision(project) == "not_cleared" and [one.cell for one in problems if one.level is Level.ERROR] == ["E2"]
