from itertools import combinations

import pytest
from pytest import approx

from engine.base.i18n import set_language
from engine.methods.catalogue import METHODS
from engine.methods.common.panel import expert_key
from engine.presentation.severity import Severity
from tests.support import assess, complaints, edited, grades, with_rows, workbook

COLLAPSE = METHODS["collapse"]
CODES = [f"X{number}" for number in range(1, 14)]
ROW_OF = {code: row for row, code in enumerate(COLLAPSE.blank()["network"].column("code"))}
SCHEMES = [["A", 4, 2, 3, 2, 2, 3, 2], ["B", 3, 2, 3, 3, 2, 3, 1], ["C", 4, 1, 3, 2, 1, 3, 1]]
SCHEME_SHARES = [(0.0004, 0.5101, 0.4892, 0.0004), (0, 0.5777, 0.4222, 0), (0.0012, 0.8293, 0.1695, 0)]


@pytest.fixture
def sheet(run, tmp_path):
    return lambda *sheets: run("collapse", workbook(tmp_path / "a.xlsx", *sheets))


@pytest.mark.parametrize("first", ["Section", "Scheme"])
def test_the_papers_schemes(sheet, first):
    status, content = sheet([[first, *CODES], *SCHEMES])
    assert (status, content["problems"], content["example_weights"]) == (0, [], ["B1", "B2", "B3", "B4", "T"])
    assert [s["probabilities"]["T"] for s in content["sections"]] == [approx(row, abs=1e-4) for row in SCHEME_SHARES]


def test_the_example_ranks_the_schemes_and_says_that_its_weights_are_examples():
    texts = [str(block.text) for block in assess(COLLAPSE, COLLAPSE.example()).result.conclusion()]
    assert "scheme C" in texts[1] and "are examples" in texts[-1]


@pytest.mark.parametrize(
    ("header", "cell", "code", "shares"),
    [
        ("X1", 4, "X1", [0, 0, 0, 1]),
        ("X1 (km/s)", 4, "X1", [0, 1, 0, 0]),
        ("波速 (m/s)", 2500, "X1", [0, 0, 0, 1]),
        ("围岩级别", "Ⅲ级", "X1", [0, 0, 1, 0]),
        ("Tunnel depth (m)", 61, "X3", [1, 0, 0, 0]),
        ("Kv", 0.75, "X4", [0, 1, 0, 0]),
        ("Span (m)", 14.5, "X6", [0, 0, 0, 1]),
        ("开挖方法", "台阶法", "X5", [0, 0, 1, 0]),
        ("X5", "CRD", "X5", [1, 0, 0, 0]),
        ("X12", "II 60%, III 40%", "X12", [0, 0.6, 0.4, 0]),
        ("X12", "Ⅱ～Ⅲ", "X12", [0, 0.5, 0.5, 0]),
        ("X12", None, "X12", [0.25] * 4),
    ],
)
def test_evidence_as_engineers_have_it(sheet, header, cell, code, shares):
    status, content = sheet([["Section", header], ["S", cell]])
    assert (status, content["sections"][0]["probabilities"][code]) == (0, approx(shares))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"X1": "V"}, "Rock classes run to VI"),
        ({"X1": 3.2}, "Wave speed"),
        ({"X2": "#N/A"}, "#N/A"),
        ({"X2": "=1+1"}, "no stored value"),
        ({"X2": "II 60%, III 60%"}, "120%"),
        ({"X1": "I", "Vp (km/s)": 2}, "says otherwise"),
    ],
)
def test_bad_evidence_is_never_taken_for_unknown(sheet, cells, cause):
    status, content = sheet([["Section", *cells], ["S", *cells.values()]])
    assert (status, grades(content)) == (3, [None]) and cause in content["problems"][0]["message"]


def test_a_column_of_states_that_names_no_factor_gets_a_warning(sheet):
    assert (
        "“X21” is kept with the data, but is not assessed"
        in sheet([["Section", "X1", "X21"], ["S", 1, "IV"]])[1]["problems"][0]["message"]
    )


def test_after_a_collapse(sheet):
    (section,) = sheet([["Section", "X1", "Collapse that happened"], ["S", None, "IV"]])[1]["sections"]
    assert section["posterior"]["X12"] == approx([0.0837, 0.1549, 0.2779, 0.4835], abs=1e-4)
    assert (section["grade"], section["decision"]) == ("IV", "stop")


@pytest.mark.parametrize(
    ("resume", "decisions"), [("II", ["proceed", "stop", "proceed"]), ("I", ["stop", "stop", "proceed"])]
)
def test_the_latest_assessment_counts_and_a_stop_lasts_until_the_resuming_grade(sheet, resume, decisions):
    rows = [["S", date, *[state] * 13] for date, state in (("2026/5/12", 2), ("2026年5月11日", 3), ("10 May 2026", 2))]
    _, content = sheet([["Section", "Date", *CODES], *rows], [["Setting", "Value"], ["Work resumes at", resume]])
    assert [(s["decision"], s["current"]) for s in content["sections"]] == list(
        zip(decisions, [True, False, False], strict=True)
    )


def test_an_old_good_grade_does_not_stand_in_for_a_bad_new_row(sheet):
    _, content = sheet([["Section", "Date", "X1"], ["S", "2026-05-10", 1], ["S", "2026-05-11", "V"]])
    assert not any(section["current"] for section in content["sections"])


@pytest.mark.parametrize(
    ("changes", "code", "key", "cause"),
    [
        ({"group": {ROW_OF["T"]: "B1"}}, "T", "group", "loop"),
        ({"group": {ROW_OF["X1"]: "B9"}}, "X1", "group", "no row has"),
        ({"group": {ROW_OF["X1"]: None}}, "X1", "group", "Only the top"),
        ({"weight": {ROW_OF["X8"]: 0.7}}, "X9", "weight", "add up to 1.2"),
        ({"prior1": {ROW_OF["X2"]: 0.5}}, "X2", "prior1", "add up to 0.5"),
        ({"group": {ROW_OF[code]: "B1" for code in CODES[:9]}}, "X9", "group", "too many"),
    ],
)
def test_a_faulty_network_is_named(changes, code, key, cause):
    assessment = assess(COLLAPSE, edited(COLLAPSE, COLLAPSE.example(), "network", **changes))
    ((*place, message),) = complaints(assessment)
    assert (assessment.result, place) == (None, ["network", ROW_OF[code], key]) and cause in message


def test_a_state_with_no_prior_is_impossible_evidence():
    inputs = edited(COLLAPSE, COLLAPSE.example(), "network", prior2={ROW_OF["X2"]: 1.0})
    _, row, _, message = complaints(assess(COLLAPSE, inputs))[0]
    assert row == 1 and "impossible" in message


def test_experts_scores_and_comparisons_set_the_weights(sheet):
    judged = [["Factor", "Compared with", "甲", "乙"], ["X8", None, 9, 5], ["X9", None, 1, 5]]
    judged += [["X5", "X6", "1/2", None], ["X7", "X5", 1, None], ["X6", "X7", 2, None]]
    _, content = sheet([["Section", "X1"], ["S", 1]], judged)
    assert [content["weights"][code] for code in CODES[4:9]] == approx([0.25, 0.5, 0.25, 0.7, 0.3])
    assert (content["example_weights"], content["problems"]) == (["B1", "B4", "T"], [])


def test_typed_weights_that_experts_overrule_get_a_warning():
    inputs = with_rows(COLLAPSE, COLLAPSE.example(), "experts", ["expert"], [["E1"]])
    keys = ["factor", expert_key("E1")]
    inputs = with_rows(COLLAPSE, inputs, "judgements", keys, [["X8", 9.0], ["X9", 1.0]])
    assert complaints(assess(COLLAPSE, inputs)) == []
    typed = edited(COLLAPSE, inputs, "network", weight={ROW_OF["X8"]: 0.2, ROW_OF["X9"]: 0.8})
    ((*place, message),) = complaints(assess(COLLAPSE, typed))
    assert place == ["network", ROW_OF["X8"], "weight"] and "not used" in message


def test_the_least_consistent_judgement_is_pointed_out(sheet):
    worth = dict(zip(CODES[:4], (8, 4, 2, 1), strict=True))
    judged = [[a, b, "1/5" if (a, b) == ("X2", "X4") else worth[a] / worth[b]] for a, b in combinations(worth, 2)]
    status, content = sheet([["Section", "X1"], ["S", 1]], [["Factor", "Compared with", "E1"], *judged])
    (problem,) = content["problems"]
    assert (status, problem["cell"]) == (0, "C6") and "X2/X4 is 1/5" in problem["message"]


def test_the_listed_pairs_are_all_the_pairs():
    inputs = COLLAPSE.commands()[1].apply(COLLAPSE.example(), COLLAPSE.example())
    assert len(inputs["judgements"]) == 6 + 6 + 3 + 1 + 6


@pytest.mark.parametrize("suffix", [".xdsl", ".bif"])
def test_exported_networks_give_the_same_posteriors_in_pgmpy(tmp_path, suffix):
    from pgmpy.inference import VariableElimination
    from pgmpy.readwrite import BIFReader, XDSLReader

    set_language("zh")
    inputs = edited(
        COLLAPSE,
        COLLAPSE.blank(),
        "network",
        code={ROW_OF["X2"]: "地下 水"},
        name={ROW_OF["X3"]: 'a <b> & "variable" {c};'},
    )
    inputs = with_rows(COLLAPSE, inputs, "sections", ["section", "state:X4", "observed"], [["S", "III", "III"]])
    (export,) = [command for command in COLLAPSE.commands() if getattr(command, "suffix", None) == suffix]
    export.write(inputs, path := tmp_path / f"网络{suffix}")
    text = path.read_text(encoding="utf-8")
    peer = VariableElimination((XDSLReader if suffix == ".xdsl" else BIFReader)(string=text).get_model())
    (ours,) = assess(COLLAPSE, inputs).result.to_json()["sections"]
    assert "地下 水" in text
    assert peer.query(["T"], {"X4": "III"}).values == approx(ours["probabilities"]["T"], abs=1e-9)
    for theirs, code in (("X12", "X12"), ("X3", "X3"), ("N", "地下 水")):
        assert peer.query([theirs], {"X4": "III", "T": "III"}).values == approx(ours["posterior"][code], abs=1e-9)


def test_a_collapse_that_the_model_holds_impossible_is_named_and_still_stops_the_work(sheet):
    _, content = sheet([["Section", *CODES, "坍塌规模"], ["S", *[1] * 13, "大型坍塌"]])
    (section,), (problem,) = content["sections"], content["problems"]
    assert (section["grade"], section["decision"], section["posterior"], problem["cell"]) == ("IV", "stop", None, "O2")


def test_a_stop_is_not_lifted_by_a_row_that_says_less_or_by_the_other_tube(run, sheet, tmp_path):
    header, bad = ["From", "Date", *CODES], ["K1+100", "2026-05-10", *[4] * 13]
    partial = sheet([header, bad, ["K1+100", "2026-05-11", *[None] * 11, 1, 1]])[1]["sections"][1]
    assert (partial["grade"], partial["decision"], partial["flags"]) == ("II", "stop", ["incomplete_reassessment"])
    tubes = workbook(tmp_path / "b.xlsx", 左洞=[header, bad], 右洞=[header, ["K1+100", "2026-05-11", *[1] * 13]])
    assert [section["current"] for section in run("collapse", tubes)[1]["sections"]] == [True, True]


def test_totals_and_ranks_are_not_experts(sheet):
    judged = [["因素", "甲", "合计", "排序"], ["X8", 9, 9, 1], ["X9", 1, 1, 2]]
    assert sheet([["Section", "X1"], ["S", 1]], judged)[1]["weights"]["X8"] == approx(0.9)


def test_comparisons_as_a_matrix_for_each_expert(run, tmp_path):
    first = [["B2", "X5", "X6", "X7"], ["X5", 1, "1/2", 1], ["X6", 2, 1, 2], ["X7", 1, 0.5, 1]]
    second = [[None, "X5", "X6", "X7"], ["X5", 1, 2, 2], ["X6", None, 1, 1], ["X7", None, None, 1]]
    status, content = run("collapse", workbook(tmp_path / "a.xlsx", [["Section", "X1"], ["S", 1]], 甲=first, 乙=second))
    assert (status, [content["weights"][code] for code in CODES[4:7]]) == (0, approx([0.375, 0.375, 0.25]))


@pytest.mark.parametrize("before", [[["S", "2026-05-09", None, *[2] * 13]], []])
def test_a_stop_after_a_collapse_is_lifted_by_no_reassessment(sheet, before):
    rows = [["S", "2026-05-10", "大型坍塌"], ["S", "2026-05-11", *[None] * 5, 1], ["S", "2026-05-12", None, *[1] * 13]]
    _, content = sheet([["Section", "Date", "坍塌规模", *CODES], *before, *rows])
    assert [section["decision"] for section in content["sections"]][-3:] == ["stop"] * 3


def test_a_stop_that_stands_at_a_low_grade_is_still_shown_as_serious():
    rows = [["A", "2026-05-10", *["IV"] * 13], ["A", "2026-05-11", *["I"] * 12, None], ["B", None, *["II"] * 13]]
    keys = ["section", "date", *(f"state:{code}" for code in CODES)]
    finding = assess(COLLAPSE, with_rows(COLLAPSE, COLLAPSE.blank(), "sections", keys, rows)).result.conclusion()[0]
    assert "The worst grade is II " in str(finding.text) and finding.severity is Severity.HIGH
