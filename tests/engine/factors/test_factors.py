import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.factors.inputs.structure import read_structure
from engine.methods.factors.maths import ism
from engine.methods.factors.views.diagram import layered_diagram
from engine.presentation.drawing import PAGE_HEIGHT, WIDTH, Shape
from tests.support import assess, edited, workbook

FACTORS, TREE = METHODS["factors"], METHODS["faulttree"]
CRAN = ["11111", "01111", "00100", "01111", "01101"]  # the example of the R package ISM


def matrix(corner, codes):
    return [[corner, *codes], *([code, *map(int, row)] for code, row in zip(codes, CRAN, strict=True))]


@pytest.mark.parametrize(
    "rows",
    [
        matrix("Factor", "ABCDE"),
        [["Title"], [], *matrix(None, "ABCDE")],
        matrix("因素", "ABCDE"),
        [["Factor", *"EDCB"], ["A", *"VVVV"], ["B", *"XXV"], ["C", *"AA"], ["D", "V"]],
        [["Factor", *"ABCDE"], ["A"], ["B", "C"], ["C", *"CC"], ["D", "C", "C/R", "R"], ["E", "C", "CR", "R", "C"]],
        [
            ["Cause", "Effect"],
            *(
                [a, b]
                for a, row in zip("ABCDE", CRAN, strict=True)
                for b, x in zip("ABCDE", row, strict=True)
                if x == "1"
            ),
        ],
    ],
    ids=["0/1", "blank corner", "Chinese", "V/A/X/O", "C/R", "pairs"],
)
def test_the_cran_example_in_each_layout(run, tmp_path, rows):
    status, content = run("factors", workbook(tmp_path / "a.xlsx", rows))
    assert (status, content["levels"], content["core"]) == (0, [["C"], ["B", "D", "E"], ["A"]], ["A"])
    assert content["problems"] == content["notes"] == []


def test_codes_may_be_numbers(run, tmp_path):
    _, content = run("factors", workbook(tmp_path / "a.xlsx", matrix("Factor", [1, 2, 3, 4, 5])))
    assert content["levels"] == [["3"], ["2", "4", "5"], ["1"]]


@pytest.mark.parametrize(
    ("rows", "cell", "cause"),
    [
        ([["Factor", "A", "B"], ["A", 0, 2], ["B", 0, 0]], "C2", "not an influence"),
        ([["Factor", "A", "B"], ["A", None, "V"], ["B", 1]], "C2", "mirror"),
        ([["Factor", "A", "B", "Z"], ["A", 0, 1, 1], ["B", 0, 0, 0]], "D2", "not under Factors"),
    ],
)
def test_a_faulty_matrix_is_named(run, tmp_path, rows, cell, cause):
    status, content = run("factors", workbook(tmp_path / "a.xlsx", rows))
    assert (status, content["problems"][-1]["cell"]) == (2, cell) and cause in content["problems"][-1]["message"]


@pytest.mark.parametrize("seed", range(10))
def test_reachability_levels_and_arrows_of_random_graphs(seed):
    links = np.random.default_rng(seed).random((15, 15)) < 0.1
    reach = ism.reachability(links)
    assert (reach == np.isfinite(floyd_warshall(links.astype(float)))).all()
    depth = {factor: number for number, level in enumerate(ism.levels(reach)) for factor in level}
    for factor in range(15):
        assert depth[factor] == 1 + max(
            (depth[f] for f in np.flatnonzero(reach[factor] & ~reach[:, factor])), default=-1
        )
    sets = ism.clusters(reach)
    arrows, firsts = ism.skeleton(reach, sets), [members[0] for members in sets]
    assert (ism.reachability(arrows) == reach[np.ix_(firsts, firsts)]).all()
    for arrow in map(tuple, np.argwhere(arrows)):
        fewer = arrows.copy()
        fewer[arrow] = False
        assert not ism.reachability(fewer)[arrow]


def test_the_example_agrees_with_the_papers_text_and_fits_a_page():
    content = assess(FACTORS, FACTORS.example()).result.to_json()
    assert content["core"] == [f"N{number}" for number in (*range(1, 11), 16)]
    assert [len(content["levels"]), len(content["levels"][0]), len(content["levels"][5])] == [6, 6, 6]
    implied = ("3→1", "4→1", "7→2", "8→1", "16→14")
    drawing = layered_diagram(read_structure(FACTORS.example())[0])
    assert drawing.width <= WIDTH and drawing.height <= PAGE_HEIGHT
    assert sum(isinstance(part, Shape) and part.arrow for part in drawing.parts) == 26 - len(implied)


def test_the_matrix_follows_the_factors():
    renamed = edited(FACTORS, FACTORS.example(), "factors", code={2: "GW"})
    assert assess(FACTORS, renamed).result.to_json()["levels"][4] == ["GW"]
    removed = FACTORS.reconcile(renamed, {**renamed, "factors": renamed["factors"].without_rows([2])})
    assert (len(removed["relations"]), len(removed["relations"].columns)) == (19, 20)
    assert assess(FACTORS, removed).problems == []
    assert edited(FACTORS, removed, "relations", factor={19: "new"})["factors"].cell(19, "code") == "new"


def test_the_core_goes_to_the_fault_tree_and_judgements_are_kept():
    deeper = edited(FACTORS, FACTORS.example(), "settings", core={0: 5.0})
    (send,) = FACTORS.commands()
    tree = send.apply(deeper, TREE.example())
    assert tree["judgements"] == TREE.example()["judgements"]
    assert [event["name"] for event in assess(TREE, tree).result.to_json()["events"]] == [f"N{n}" for n in range(3, 10)]
    assert send.apply(deeper, TREE.blank())["judgements"].cell(0, "description") == "Active groundwater"


def test_a_code_that_means_something_else_in_the_tree_does_not_take_its_judgements():
    inputs = edited(FACTORS, FACTORS.example(), "factors", event={0: "Pump failure"})
    tree = FACTORS.commands()[0].apply(inputs, TREE.example())
    assert [record for _, record in tree["judgements"].records()][-1] == {"event": "N1′", "description": "Pump failure"}


def test_pairs_may_list_several_effects_in_any_case(run, tmp_path):
    rows = [["Cause", "Effect"], ["Rain", "Pressure, Softening"], ["rain", "Flow"]]
    assert run("factors", workbook(tmp_path / "a.xlsx", rows))[1]["levels"] == [
        ["Pressure", "Softening", "Flow"],
        ["Rain"],
    ]


def test_factors_on_one_point_of_the_chart_are_all_named():
    result = assess(FACTORS, FACTORS.example()).result
    figure, note = result.pages(0)[1].build(Progress())
    assert "N4+" in [tag.text for tag in figure.tags] and "N4, N5, N6, N7, N8, N9;" in str(note.text)
