import openpyxl
import pytest
from pytest import approx

from engine.base.problems import FileError
from engine.methods.catalogue import METHODS
from engine.methods.faulttree.maths import bdd
from tests.support import assess, complaints, edited, with_rows, workbook

METHOD = METHODS["faulttree"]
EXPERTS = [["Expert", "Weight"], ["A", 0.43], ["B", 0.33], ["C", 0.24]]
JUDGED = [["Event", "A", "B", "C"], ["fault", "H", "low", "较低"]]
KNOWN = [["Event", "Probability"], ["a", 0.1], ["b", 0.2], ["c", 0.3]]
GATE_HEADER = ["Gate", "Type", "Inputs", "K"]


@pytest.fixture
def sheet(run, tmp_path):
    return lambda *sheets, options=(): run("faulttree", workbook(tmp_path / "a.xlsx", *sheets), *options)


def test_judged_and_known_events_under_one_or(sheet):
    status, content = sheet(EXPERTS, JUDGED, KNOWN[:2])
    assert (status, content["problems"], content["notes"]) == (0, [], [])
    assert [event["possibility"] for event in content["events"]] == [approx(0.4553, abs=5e-5), None]
    assert content["top_probability"] == approx(1 - 0.9 * (1 - 0.003609), abs=1e-6)


def test_the_site_file_with_experts_in_rows(run, shared_cases):
    status, content = run("faulttree", shared_cases / "site-files" / "experts-in-rows-zh.xlsx")
    assert (status, [event["possibility"] for event in content["events"]]) == (0, approx([0.4553, 0.65], abs=5e-5))


def test_an_unknown_term_is_named_at_its_cell_in_either_layout(sheet):
    in_rows = [["Expert", "Weight", "x", "y"], ["A", 1, "H", "L"], ["B", 1, "M", "L"], ["C", 1, "M", "wet"]]
    for outcome, cell in ((sheet(EXPERTS, [JUDGED[0], ["x", "H", "wet", "L"]]), "C2"), (sheet(in_rows), "D4")):
        (problem,) = outcome[1]["problems"]
        assert (outcome[0], problem["cell"]) == (2, cell) and "“wet” is not one of" in problem["message"]


def test_an_abstention_leaves_the_others_and_a_sheet_may_name_its_own_experts(sheet):
    _, content = sheet([["Event", "A", "B", "C"], ["x", "H", None, "弃权"], ["y", "L", "H", None]])
    assert [event["possibility"] for event in content["events"]] == approx([0.8, 0.5])


def test_weights_from_profiles(sheet):
    experts = [
        ["Expert", "Position", "Experience (years)", "Education"],
        ["A", "engineer", 30, "doctorate"],
        ["B", "技术员", 9, "school"],
    ]
    _, content = sheet(experts, [["Event", "A", "B"], ["x", "H", "L"]], [["Setting", "Value"], ["beta", 1]])
    assert content["events"][0]["possibility"] == approx((12 * 0.8 + 4 * 0.2) / 16)


def test_an_event_in_every_cut_set_has_infinite_reduction_worth(sheet):
    _, content = sheet(KNOWN, [GATE_HEADER, ["top", "AND", "a，g"], ["g", "OR", "b, c"]])
    assert [event["reduction_worth"] for event in content["events"]] == ["infinite", approx(0.44 / 0.3), approx(2.2)]


@pytest.mark.parametrize(
    ("gates", "cell", "cause"),
    [
        ([["top", "OR", "a, g"], ["g", "AND", "b, h"], ["h", "OR", "g, c"]], "C3", "loop"),
        ([["top", "OR", "a, z"]], "C2", "“z” is neither"),
        ([["top", "OR", "a, b"], ["g", "OR", "c"]], "A3", "one top event"),
        ([["top", "VOTE", "a, b, c", 4]], "D2", "from 1 to"),
        ([["top", "NOT", "a, b"]], "C2", "just one"),
    ],
)
def test_a_faulty_tree_is_named(sheet, gates, cell, cause):
    status, content = sheet(KNOWN, [GATE_HEADER, *gates])
    (problem,) = content["problems"]
    assert (status, content["top_probability"], problem["cell"]) == (2, None, cell) and cause in problem["message"]


def test_a_tree_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(bdd, "_ATTEMPTS", [(12, abs)])
    assert "too large for memory" in complaints(assess(METHOD, METHOD.example()))[0][3]


def test_open_psa_out_and_in(sheet, run, tmp_path):
    gates = [
        GATE_HEADER,
        ["顶 事件", "OR", "v, n"],
        ["v", "VOTE", "a, b, c", 2],
        ["n", "NOT", "x"],
        ["x", "XOR", "a, b, c"],
    ]
    only_one = 0.1 * 0.8 * 0.7 + 0.9 * 0.2 * 0.7 + 0.9 * 0.8 * 0.3
    assert sheet(KNOWN, gates, options=("--export", tmp_path / "a.xml"))[1]["top_probability"] == approx(1 - only_one)
    assert run("faulttree", tmp_path / "a.xml")[1]["top_probability"] == approx(1 - only_one)


def mef(formula, more=""):
    return f"""<opsa-mef><define-fault-tree name="t"><define-gate name="g">{formula}</define-gate>
    </define-fault-tree>{more}
    <model-data><define-basic-event name="a"><parameter name="p"/></define-basic-event>
    <define-house-event name="h"><constant value="true"/></define-house-event>
    <define-parameter name="p"><float value="0.25"/></define-parameter></model-data></opsa-mef>"""


def test_nested_formulas_house_events_and_parameters(run, tmp_path):
    (path := tmp_path / "a.xml").write_text(
        mef('<nor><event name="a"/><not><house-event name="h"/></not></nor>'), "utf-16"
    )
    assert run("faulttree", path)[1]["top_probability"] == 0.75


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (mef('<event name="a"/>', '<define-CCF-group name="pumps"/>'), "pumps uses <define-CCF-group>"),
        (mef("<not>" * 200 + "</not>" * 200), "nested"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
        ("<opsa-mef><a>", "line 1"),
    ],
    ids=range(4),
)
def test_what_cannot_be_read_rightly_is_refused(run, tmp_path, text, cause):
    (path := tmp_path / "a.xml").write_text(text, encoding="utf-8")
    status, content = run("faulttree", path)
    assert status == 2 and cause in content["problems"][0]["message"]


def test_forms_go_out_and_come_back(tmp_path):
    _, send, gather, _ = METHOD.commands()
    send.write(inputs := METHOD.example(), tmp_path, "")
    paths = sorted(tmp_path.iterdir())
    for path, term in zip(paths, ("very high", None, "低", "high"), strict=True):
        book = openpyxl.load_workbook(path)
        assert book.active.max_column == 3 and "very low" in book.active.data_validations.dataValidation[2].formula1
        book.active["C5"] = term
        book.save(path)
    returned, warnings = gather.read(inputs, paths)
    changes = {f"expert:E{number}": {0: term} for number, term in enumerate(("VH", None, "L", "H"), 1)}
    assert (returned, warnings) == (edited(METHOD, inputs, "judgements", **changes), [])
    with pytest.raises(FileError, match="already there"):
        send.write(inputs, tmp_path, "")


def test_a_ranking_that_hangs_on_one_expert_is_pointed_out():
    inputs = edited(
        METHOD, METHOD.example(), "judgements", **{f"expert:E{n}": {0: "VH" if n > 1 else "VL"} for n in range(1, 5)}
    )
    texts = [str(block.text) for block in assess(METHOD, inputs).result.conclusion()]
    assert "disagrees widely on: N1" in texts[1] and texts[2].endswith("left out: E1.")


@pytest.mark.parametrize(
    "gates",
    [
        [["中间事件", "逻辑门", "输入事件"], ["T", "与门", "a、b、c"]],
        [["Gate", "Type", "Input 1", "Input 2", "Input 3"], ["T", "and", *"abc"]],
    ],
)
def test_gates_as_sites_write_them(sheet, gates):
    assert sheet(KNOWN, gates)[1]["top_probability"] == approx(0.006)


def test_the_gates_follow_a_renamed_event():
    assert (
        edited(METHOD, METHOD.example(), "judgements", event={0: "rock"})["gates"]
        .cell(0, "inputs")
        .startswith("rock, N2")
    )


@pytest.mark.parametrize(
    ("events", "gates", "named"),
    [
        ([("water", 0.1), ("grout", 0.9)], [("T", "AND", "water, G"), ("G", "NOT", "grout")], "water."),
        ([("a", 1e-6), ("b", 1e-6), ("c", 1e-6), ("d", 1), ("e", 1)], [("T", "OR", "a, b, c, d, e")], "d, e, a."),
    ],
)
def test_the_advice_names_no_event_whose_removal_would_not_help(events, gates, named):
    inputs = with_rows(METHOD, METHOD.blank(), "events", ("event", "probability"), events)
    inputs = with_rows(METHOD, inputs, "gates", ("gate", "type", "inputs"), gates)
    assert str(assess(METHOD, inputs).result.conclusion()[0].advice).endswith(f": {named}")


@pytest.mark.parametrize("with_weights", [False, True])
@pytest.mark.parametrize("pattern", ["专家{}", "Expert {}", "评委{}"])
@pytest.mark.parametrize("marks", ["ABC", "123"])
def test_experts_may_be_called_by_our_word_for_them(run, tmp_path, pattern, marks, with_weights):
    def possibilities(names):
        judged = [["事件", *names], ["断层", "高", "低", "较低"], ["溶洞", "较高", "较高", "较高"]]
        weights = [[["专家", "权重"], *zip(names, (3, 2, 1), strict=True)]] if with_weights else []
        _, content = run("faulttree", workbook(tmp_path / "a.xlsx", judged, *weights))
        return [event["possibility"] for event in content["events"]]

    plainly_named = possibilities("甲乙丙")
    assert len(plainly_named) == 2 and possibilities([pattern.format(mark) for mark in marks]) == plainly_named
