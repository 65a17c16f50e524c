import openpyxl
from python_calamine import CalamineWorkbook

from engine.base.progress import Progress
from engine.presentation.blocks import ResultTable
from engine.writing.workbook import writing
from main import main


def written(tmp_path, *tables):
    with writing(tmp_path / "a.xlsx", Progress(), 1) as writer:
        for table in tables:
            writer.write_output(table)
    return openpyxl.load_workbook(tmp_path / "a.xlsx")


def test_a_cell_that_is_too_long_says_that_it_was_cut(tmp_path):
    sheet = written(tmp_path, ResultTable.of("a", ["b"], [("x" * 40_000,)])).active
    text = max((str(cell) for row in sheet.values for cell in row), key=len)
    assert len(text) <= 32_767 and text.endswith(f"the other {40_000 - text.count('x')} characters]")


def test_a_sheets_name_is_valid_and_ends_with_a_whole_word(tmp_path):
    titles = ("Likelihood of water and mud inrushes", "History", "[/]", "隧" * 40)
    names = written(tmp_path, *(ResultTable.of(title, ["b"], [("c",)]) for title in titles)).sheetnames
    assert names == ["Likelihood of water and mud…", "History_", "_", "隧" * 27 + "…"]


def test_a_filled_text_cell_stays_text_when_it_is_typed_over(tmp_path):
    main(["template", "flood", str(tmp_path / "a.xlsx"), "--example", "--lang", "en"])
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Sections"]["A2"].number_format == "@"


def test_a_blank_text_cell_of_a_form_is_text_when_it_is_filled_in(tmp_path):
    main(["template", "flood", str(tmp_path / "a.xlsx"), "--lang", "en"])
    name = openpyxl.load_workbook(tmp_path / "a.xlsx")["Project details"]["B2"]
    assert (name.value, name.number_format) == (None, "@")


def test_text_that_looks_like_markup_or_an_escape_stays_text(tmp_path):
    texts = ["<r><t>a</t></r>", "<r>&</r>", "_x0041_", "=1+1", "https://example.org", " a "]
    written(tmp_path, ResultTable.of("a", ["b"], [(text,) for text in texts]))
    with CalamineWorkbook.from_path(tmp_path / "a.xlsx") as book:
        assert [row[0] for row in book.get_sheet_by_index(0).to_python()[2:]] == texts


def test_sheets_of_one_name_are_numbered(tmp_path):
    assert written(tmp_path, *(ResultTable.of(title, ["b"], []) for title in "aAa")).sheetnames == ["a", "A1", "a2"]


def test_a_number_that_excel_cannot_hold_is_written_as_text(tmp_path):
    assert written(tmp_path, ResultTable.of("a", ["b"], [(float("inf"),)])).active["A3"].value == "inf"
