"""The samples in shared/cases/as-shown give the results that its README lists."""

import pytest
from pytest import approx

from tests.support import FLOOD_HEADER, workbook

SOUND = ["unit-in-format", "struck-part", "empty-fill", "style-index", "print-titles", "part-case"]
PROBABILITIES = {
    "private-parameter": 0.2008,
    "private-name": 0.1,
    "dotted-reference": 0.28,
    "iff3": 0.468,
    "constant": 0.1,
}
REFUSED = {
    "flood-chinese-date-as-number.xlsx": "date",
    "flood-formula-placeholder.xlsx": "no stored value",
    "flood-superscript-footnote.xlsx": "900¹",
    "collapse-fraction-date-matrix.xlsx": "format the cell as text",
    "faulttree-xinclude.xml": "include",
    "faulttree-alignment.xml": "define-alignment",
    "faulttree-data-only.xml": "no <define-gate>",
}


@pytest.fixture
def sample(run, shared_cases):
    return lambda name: run(name.partition("-")[0], shared_cases / "as-shown" / name)


@pytest.mark.parametrize("name", [*(f"{one}.xlsx" for one in (*SOUND, "strict")), "web-archive.xls", "xml-2003.xls"])
def test_the_water_table_is_graded(sample, name):
    sections = sample(f"flood-{name}")[1]["sections"]
    expected = [("I", approx(0.174, abs=5e-4)), ("III", approx(0.668, abs=5e-4))]
    assert [(one["grade"], one["risk_value"]) for one in sections] == expected


@pytest.mark.parametrize("name", ["chainage-format.xlsx", "struck-row.xlsx", "hidden-row.xlsx"])
def test_the_earlier_stop_stands(sample, name):
    first = sample(f"collapse-{name}")[1]["sections"][0]
    assert (first["decision"], first["current"]) == ("stop", True)


def test_raised_powers_are_read(sample, run, tmp_path):
    typed = workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, ["A", 1750, 0.46, 6.2, 0.001, 5.5]])
    (expected,) = run("flood", typed)[1]["sections"]
    assert sample("flood-superscript-power.xlsx")[1]["sections"][0]["risk_value"] == approx(expected["risk_value"])


def test_a_column_settles_its_doubts(sample):
    assert "2026-05-03" in [one["date"] for one in sample("collapse-day-first.csv")[1]["sections"]]
    assert sample("flood-short-range.csv")[1]["sections"][0]["to"] == "K13+020"


def test_experts_a_b_and_c(sample):
    events = sample("faulttree-experts-named-a-b-c.xlsx")[1]["events"]
    assert [0 < one["possibility"] < 1 for one in events] == [True, True]


@pytest.mark.parametrize("name", PROBABILITIES)
def test_open_psa(sample, name):
    assert sample(f"faulttree-{name}.xml")[1]["top_probability"] == approx(PROBABILITIES[name])


@pytest.mark.parametrize("name", REFUSED)
def test_what_cannot_be_read_is_named(sample, name):
    status, content = sample(name)
    assert status and any(one["level"] == "error" and REFUSED[name] in one["message"] for one in content["problems"])
