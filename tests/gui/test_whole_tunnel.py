from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QPushButton

from engine.methods.catalogue import METHODS
from engine.presentation.severity import Grade
from engine.project.example import example_tunnel
from engine.project.project import Project
from engine.project.storage import save_project
from gui.pictures import png_of
from gui.report.chapters_dialog import ChaptersDialog
from gui.report.preview import Preview
from gui.results.drawing_view import DrawingView
from main import main
from tests.support import TUNNELS, pdf_holds, pdf_pages, with_rows


def save_from_preview(user, path):
    (preview,) = [one for one in user.window.findChildren(Preview) if one.isVisible()]
    save = user.window.menus.addAction(
        "", next(b for b in preview.findChildren(QPushButton) if "PDF" in b.text()).click
    )
    user.choose(save, path)
    return pdf_pages(path)


def test_from_the_example_tunnel_to_the_signed_report(user, short_study, tmp_path, monkeypatch):
    window = user.window
    user.choose(window.menus.whole_example)
    register = window.deck.overview.board.register
    window.deck.overview.board.show_register()
    register.setCurrentIndex(register.cells.index(0, 12))
    user.type("Site engineer\n")
    user.choose(window.menus.export_register, tmp_path / "register.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook(tmp_path / "register.xlsx").active[3]][2:14:11] == [
        "ZK12+400 ~ ZK12+460",
        "Site engineer",
    ]

    view = window.deck.overview.board.profile.findChildren(DrawingView)[-1]
    spot = next(
        spot
        for spot in view.drawing.spots
        if spot.click and spot.click.method == "collapse" and "ZK12+400 ~" in str(spot.tip)
    )
    user.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.position_of(spot).toPoint())
    user.wait()
    assert str(window.deck.tab.results.page.blocks[0].text).startswith("ZK12+400 ~ ZK12+460: grade II")

    monkeypatch.setattr(ChaptersDialog, "exec", lambda _: True)
    user.choose(window.menus.full_report)
    cover, contents, summary, *rest = pages = save_from_preview(user, tmp_path / "report.pdf")
    assert "Approved by" in cover and "Revisions" in contents and "Example data" in summary and "placeholder" in summary
    assert "ZK12+386 STOP" in summary and "YK12+250 PROCEED" in summary and "…" not in summary
    assert all(window.document.project.fingerprint() in page for page in pages) and "Site engineer" in " ".join(rest)
    assert window.deck.show_method(METHODS["slope"]).further_button.isHidden()  # the report's study is the window's

    user.choose(window.menus.notice)
    left, right, _ = save_from_preview(user, tmp_path / "notice.pdf")
    assert "STOP" in left and "ZK12+386" in left and "PROCEED" in right and "Signature" in right


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_window_workbook_and_report_give_the_same_numbers(user, tmp_path, method):
    tab = user.window.deck.show_method(method)
    user.choose(user.window.menus.example)
    user.choose(user.window.menus.export, tmp_path / "a.xlsx")
    user.choose(user.window.menus.pdf, tmp_path / "a.pdf")
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")
        if "output" in str(sheet["A1"].value)
        for row in sheet.values
        for cell in row
    ]
    table, printed = tab.results.overview.rows.table, "".join("".join(pdf_pages(tmp_path / "a.pdf")).split())
    for row in range(table.length):
        shown = [(field.value(row), field.text(row)) for field in table.fields]
        for value, text in (pair for pair in shown if isinstance(pair[0], float | Grade)):
            assert (text if isinstance(value, Grade) else pytest.approx(value, rel=1e-14)) in cells
        assert "".join("".join(text for _, text in shown[:4]).split())[:12] in printed
        assert all("".join(text.split()) in printed for value, text in shown if isinstance(value, float | Grade))


def test_400_sections_are_all_listed_in_60_pages(qapp, tmp_path):
    flood = METHODS["flood"]
    keys = [column.key for column in flood.tables(flood.blank())[0].columns[:-1]]
    rows = [(f"S{n}", f"ZK{n}+000", f"ZK{n + 1}+000", *TUNNELS[n % 7][1:]) for n in range(400)]
    save_project(
        Project().with_inputs(flood, with_rows(flood, flood.blank(), "sections", keys, rows)), tmp_path / "a.trisk"
    )
    assert main(["report", str(tmp_path / "a.trisk"), "--pdf", str(tmp_path / "a.pdf"), "--lang", "en"]) == 0
    pages = pdf_pages(tmp_path / "a.pdf")
    results = "".join("".join(page for page in pages if "Cross-check" in page).split())
    assert (
        len(pages) <= 60
        and "Basis" in pages[2]
        and all(f"{name}{start}~{end}" in results for name, start, end, *_ in rows)
    )


def test_chosen_chapters_as_pdf_and_word_with_a_logo(qapp, short_study, tmp_path):
    logo = QImage(40, 20, QImage.Format.Format_RGB32)
    save_project(replace(example_tunnel(), logo=png_of(logo)), tmp_path / "a.trisk")
    outputs = ["--pdf", str(tmp_path / "a.pdf"), "--docx", str(tmp_path / "a.docx"), "--chapters", "cover", "flood"]
    assert main(["report", str(tmp_path / "a.trisk"), "--lang", "zh", *outputs]) == 0
    assert len(pypdf.PdfReader(tmp_path / "a.pdf").pages[0].images) == 1 and pdf_holds(tmp_path / "a.pdf", "示例数据")
    document = docx.Document(str(tmp_path / "a.docx"))
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"] == ["附录 A  各方法的计算结果"]
    rows = [[cell.text for cell in row.cells[:2]] for table in document.tables for row in table.rows]
    assert ["ZK12+400 ~ ZK12+460", "I 级（极高风险）"] in rows
    assert len(document.inline_shapes) == 4
