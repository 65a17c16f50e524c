import pytest
from pytest import approx


def event(name, probability):
    return f'<define-basic-event name="{name}"><float value="{probability}"/></define-basic-event>'


def gate(name, tag, *names, more=""):
    inputs = "".join(f'<event name="{one}"/>' for one in names)
    return f'<define-gate name="{name}"><{tag}>{inputs}{more}</{tag}></define-gate>'


def component(name, content, role="private"):
    return f'<define-component name="{name}" role="{role}">{content}</define-component>'


def pump(name, probability):
    parameter = f'<define-parameter name="q" role="private"><float value="{probability}"/></define-parameter>'
    own = f'<define-basic-event name="pump{name}"><parameter name="q"/></define-basic-event>'
    return component(name, parameter + own, "public")


ABC = event("a", 0.1) + event("b", 0.3) + event("c", 0.4)


@pytest.fixture
def read(run, tmp_path):
    def tree(content, beside=""):
        text = f'<opsa-mef><define-fault-tree name="FT">{content}</define-fault-tree>{beside}</opsa-mef>'
        (tmp_path / "a.xml").write_text(text, "utf-8")
        return run("faulttree", tmp_path / "a.xml")

    return tree


@pytest.mark.parametrize(
    ("content", "probability"),
    [
        (gate("top", "or", "pumpA", "pumpB") + pump("A", 0.2) + pump("B", 0.5), 1 - 0.8 * 0.5),
        (gate("top", "and", "FT.A.x", "B.x") + component("A", event("x", 0.1)) + component("B", event("x", 0.5)), 0.05),
        (gate("G", "and", "a", "C.G") + event("a", 0.5) + component("C", gate("G", "or", "a") + event("a", 0.2)), 0.1),
        (gate("top", "iff", "a", "b") + ABC, 0.1 * 0.3 + 0.9 * 0.7),
        (gate("top", "iff", "a", "b", "c") + ABC, 0.66 * 0.4 + 0.34 * 0.6),
        (gate("top", "and", "a", more='<constant value="true"/>') + ABC, 0.1),
        (gate("top", "or", "b", more='<constant value="false"/>') + ABC, 0.3),
    ],
    ids=["private parameters", "paths", "the nearest name", "iff", "iff of three", "true", "false"],
)
def test_names_and_operators_mean_what_the_format_says(read, content, probability):
    assert read(content)[1]["top_probability"] == approx(probability)


@pytest.mark.parametrize(
    ("content", "beside", "cause"),
    [
        (gate("top", "or", "a") + ABC, '<define-alignment name="phases"/>', "phases uses <define-alignment>"),
        (gate("top", "or", "a") + ABC, '<x:include xmlns:x="urn:x" href="more.xml"/>', "uses <include>"),
        (gate("top", "or", "a") + ABC + component("A", "<anything/>"), "", "uses <anything>"),
        (gate("top", "or", "x") + component("A", event("x", 0.1)), "", "x, which is private. Call it FT.A.x"),
        (ABC, "", "no <define-gate>"),
        (
            gate("top", "or", "x") + '<define-basic-event name="x"><parameter name="q"/></define-basic-event>',
            f'<define-fault-tree name="other">{pump("A", 0.2)}</define-fault-tree>',
            "the parameter q",
        ),
    ],
    ids=range(6),
)
def test_what_is_not_understood_is_refused_by_name(read, content, beside, cause):
    status, answer = read(content, beside)
    assert status == 2 and cause in answer["problems"][0]["message"]
