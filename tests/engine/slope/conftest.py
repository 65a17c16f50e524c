import pytest

from tests.support import workbook


@pytest.fixture
def sheet(run, tmp_path):
    """The status and the JSON of a workbook with these sheets."""
    return lambda *sheets: run("slope", workbook(tmp_path / "a.xlsx", *sheets))


@pytest.fixture
def book(run, tmp_path):
    """The JSON of a workbook with these named sheets."""
    return lambda **sheets: run("slope", workbook(tmp_path / "b.xlsx", **sheets))[1]
