import pytest

from engine.methods.catalogue import METHODS
from engine.tables.grid import Area, EditRefused, Grid

FLOOD = METHODS["flood"]
SPECS = {spec.key: spec for spec in FLOOD.tables(FLOOD.example())}
GRID = Grid(SPECS["sections"], FLOOD.example()["sections"])


def at(row, column, rows=1, columns=1):
    return Area(range(row, row + rows), range(column, column + columns))


def texts(table, row):
    return [Grid(GRID.spec, table).text(row, column) for column in range(GRID.width)]


def test_a_pasted_block_grows_the_table():
    table = GRID.pasted(at(6, 3), "1\t0,5\r\n2\t\r\n")
    assert (texts(table, 6)[3:6], texts(table, 7)[3:6]) == (["1", "0.5", "5.62"], ["2", "", ""])


def test_a_pasted_header_places_and_converts_its_columns():
    table = GRID.pasted(at(7, 0), "Catchment area (ha)\t区段\n250\tnew\n")
    assert texts(table, 7) == ["new", "", "", "", "", "2.5", "", "", ""]


@pytest.mark.parametrize("text", ["1\t2\t3", "Section\tPermeability (kg)\nS\t1", "Section\tFrom\tColour\nS\t1\t2"])
def test_a_block_that_does_not_fit_is_refused_whole(text):
    with pytest.raises(EditRefused):
        GRID.pasted(at(0, 7), text)


def test_one_cell_fills_the_selection():
    assert GRID.pasted(at(0, 3, rows=3), "900\n").column("indicator:Precipitation")[:4] == (900, 900, 900, 1345)


def test_fill_down():
    assert GRID.filled_down(at(1, 3, rows=3)).column("indicator:Precipitation")[:5] == (2450, 2200, 2200, 2200, 956)
    assert GRID.filled_down(at(7, 0)).column("section")[-2:] == ("Pishuangao", "Pishuangao")


def test_copied_text_pastes_back_whole():
    grid = Grid(GRID.spec, GRID.table.with_cells({"section": {0: 'a "b"\nc', 1: '"d'}}))
    assert Grid(GRID.spec, FLOOD.blank()["sections"]).pasted(at(0, 0), grid.copied(at(0, 0, 7, 8))) == grid.table


def test_a_form_stands_on_its_side():
    form = Grid(SPECS["settings"], FLOOD.blank()["settings"])
    assert form.pasted(at(0, 0), "0.3\ninner limit").columns == {"theta": (0.3,), "ends": ("threshold",), "he": (0.01,)}
