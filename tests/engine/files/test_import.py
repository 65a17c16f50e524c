import pytest

from tests.support import FLOOD_HEADER, TUNNEL_GRADES, TUNNEL_RISKS, TUNNELS, grades, workbook


def assert_the_seven_tunnels(outcome):
    status, content = outcome
    assert (status, grades(content), content["problems"]) == (0, TUNNEL_GRADES, [])
    assert [section["risk_value"] for section in content["sections"]] == pytest.approx(TUNNEL_RISKS, abs=0.002)


@pytest.mark.parametrize(
    "name", ["clean.xlsx", "titled-merged-zh.xlsx", "gbk.csv", "other-units.xlsx", "false-dimension.xlsx"]
)
def test_site_files(run, shared_cases, name):
    assert_the_seven_tunnels(run("flood", shared_cases / "site-files" / f"flood-{name}"))


def test_site_file_with_bad_cells(run, shared_cases):
    status, content = run("flood", shared_cases / "site-files" / "flood-bad-cells.xlsx")
    assert (status, grades(content)) == (3, ["I", *[None] * 5, "I"])
    assert [problem["cell"] for problem in content["problems"]] == ["C3", "B4", "D5", "E6", "C7"]


@pytest.mark.parametrize(
    "rows",
    [
        [FLOOD_HEADER, *TUNNELS],
        [row[::-1] for row in (FLOOD_HEADER, *TUNNELS)],
        list(zip(FLOOD_HEADER, *TUNNELS, strict=True)),
        [["Survey"], [], FLOOD_HEADER, *TUNNELS[:3], [], FLOOD_HEADER, *TUNNELS[3:], [], ["Checked by:"]],
    ],
    ids=["plain", "reversed", "transposed", "paged"],
)
def test_layouts(run, tmp_path, rows):
    assert_the_seven_tunnels(run("flood", workbook(tmp_path / "a.xlsx", [["Cover"]], rows)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030", "cp1252"])
@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ".")])
def test_text_files(run, tmp_path, encoding, separator, mark):
    lines = (separator.join(str(cell).replace(".", mark) for cell in row) for row in (FLOOD_HEADER, *TUNNELS))
    (path := tmp_path / "a.csv").write_bytes("\r\n".join(lines).encode(encoding))
    assert_the_seven_tunnels(run("flood", path))


def test_mixed_decimal_marks_do_not_turn_thousands_into_units(run, tmp_path):
    (path := tmp_path / "a.csv").write_text(";".join(FLOOD_HEADER) + "\nS;2.450;0,44;2,93;0.003;4,73", encoding="utf-8")
    assert run("flood", path)[1]["sections"][0]["risk_value"] == pytest.approx(TUNNEL_RISKS[0], abs=0.002)


def test_a_formula_with_no_value_is_named_and_not_taken_for_empty(run, tmp_path):
    status, content = run("flood", workbook(tmp_path / "a.xlsx", Data=[FLOOD_HEADER, ["S", "=1+2", *TUNNELS[0][2:]]]))
    (problem,) = content["problems"]
    assert (status, problem["sheet"], problem["cell"]) == (3, "Data", "B2") and "no stored value" in problem["message"]


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ([*FLOOD_HEADER[:5], "Colour"], "lacks: Unit inflow"),
        ([*FLOOD_HEADER[:5], "Unit inflow (kg)"], "not a unit"),
        ([*FLOOD_HEADER, "Rainfall (mm)"], "could both be"),
    ],
)
def test_a_header_in_doubt_grades_nothing(run, tmp_path, header, cause):
    status, content = run("flood", workbook(tmp_path / "a.xlsx", [header, *TUNNELS]))
    assert (status, content["sections"]) == (2, []) and cause in content["problems"][0]["message"]


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (b"PK\x03\x04cut", "damaged"), (None, "no file")])
def test_unreadable_files(run, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "a.xlsx").write_bytes(content)
    status, found = run("flood", tmp_path / "a.xlsx")
    assert status == 2 and cause in found["problems"][0]["message"]
