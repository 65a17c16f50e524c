import re

import pypdf
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication

from engine.methods.catalogue import METHODS
from engine.project.storage import save_project
from gui import pictures
from gui.plots.view import FigureView
from gui.report.preview import Preview
from main import main
from tests.support import FLOOD_HEADER, TUNNELS, pdf_holds, pdf_pages, site_with, stretch, typed, workbook


def test_the_report_is_a4_vector_and_in_order(example, tmp_path):
    example.choose(example.window.menus.pdf, path := tmp_path / "a.pdf")
    pages, text = pypdf.PdfReader(path).pages, " ".join(pdf_pages(path))
    assert {(round(page.mediabox.width), round(page.mediabox.height), len(page.images)) for page in pages} == {
        (595, 842, 0)
    }
    parts = ("Project name", "Conclusion", "Measures", "Results", "Inputs", "Method and settings", "Approved by")
    assert sorted(parts, key=text.index) == list(parts)


def test_a_long_table_loses_no_row_and_repeats_its_header(qapp, run, tmp_path):
    rows = [[f"S{number:03}", *TUNNELS[number % 7][1:]] for number in range(400)]
    rows[9][0] = "long " * 900 + "END"
    run("flood", workbook(tmp_path / "a.xlsx", [FLOOD_HEADER, *rows]), "--pdf", tmp_path / "a.pdf")
    pages = pdf_pages(tmp_path / "a.pdf")
    assert len(set(re.findall(r"S\d{3}", " ".join(pages)))) == 399 and pdf_holds(tmp_path / "a.pdf", "long END")
    assert all("Section" in page for page in pages if len(re.findall(r"S\d{3}", page)) > 20)
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]


@pytest.mark.parametrize("method", METHODS)
def test_a_chinese_report_has_no_english_and_needs_only_the_bundled_font(qapp, run, short_study, tmp_path, method):
    main(["template", method, str(tmp_path / "a.xlsx"), "--example", "--lang", "zh"])
    run(method, tmp_path / "a.xlsx", "--pdf", tmp_path / "a.pdf", "--lang", "zh")
    without_fingerprint = re.sub(r"[0-9a-f]{4}([ -][0-9a-f]{4}){3}", "", " ".join(pdf_pages(tmp_path / "a.pdf")))
    words = set(re.findall("[A-Za-z][a-z]{3,}", without_fingerprint))
    assert words <= {
        "Tunnel",
        "Risk",
        "Jiang",
        "Wang",
        "Zhang",
        "Meng",
        "cbrt",
        "Hall",
        "Bishop",
        "Spencer",
        "Morgenstern",
        "Price",
        "Genuchten",
        "Mualem",
        "Richards",
        "Birnbaum",
        "Fussell",
        "Vesely",
        "Onisawa",
    }
    fonts = [
        font for page in pypdf.PdfReader(tmp_path / "a.pdf").pages for font in page["/Resources"]["/Font"].values()
    ]
    assert all("TunnelRiskSans" in font["/BaseFont"] for font in fonts)


def test_the_preview_opens(example):
    example.choose(example.window.menus.preview)
    image = example.window.findChild(Preview).grab().toImage()
    assert "#9b1c1c" in {image.pixelColor(image.width() // 2, y).name() for y in range(image.height())}


def test_printing_sends_the_chosen_pages(example, tmp_path, monkeypatch):
    def choose_a_file_and_page_two(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setFromTo(2, 2)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_a_file_and_page_two)
    example.choose(example.window.menus.print)
    (page,) = pdf_pages(tmp_path / "printed.pdf")
    assert "Page 2 of" in page


def test_a_plot_has_a_legend_and_hover_values_and_can_be_copied_and_saved(example, tmp_path):
    example.window.deck.tab.results.page_bar.setCurrentIndex(1)
    example.wait()
    view = example.window.deck.tab.results.page.findChildren(FigureView)[-1]
    view.grab()
    assert "Fixed weights" in [entry.name for entry in view.chart.legend.entries]
    point = view.chart.plot.getViewBox().mapViewToScene(QPointF(0.939, 5))
    assert str(view.chart.words_at(point)) == "Reliability weights: Taihangshan: U = 0.939"
    copy, save = pictures.menu_for(view, view.image).actions()
    copy.trigger()
    assert QApplication.clipboard().image().width() == 3 * view.width()
    example.choose(save, tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_notice_keeps_to_one_page_however_many_rules_object(tmp_path, language):
    worst = {"rock_class": "Ⅵ", "integrity": "极破碎", "groundwater": "涌水", "method": "全断面", "inflow": 9000}
    rows = [
        stretch(f"{tube}K1+{at}", f"{tube}K1+{at + 7}", source="face", date="2025-01-01", description="塌方", **worst)
        for tube in "ZY"
        for at in range(400, 540, 7)
    ]
    project = site_with(*rows, faces={"chainage": "ZK1+500"}, whole={"support": "IV"}, rules={"look_days": 30})
    save_project(typed(project, METHODS["thickness"], "sections", stretch("ZK1+505", wall=0.1)), tmp_path / "a.trisk")
    main(["report", str(tmp_path / "a.trisk"), "--notice", str(tmp_path / "a.pdf"), "--lang", language])
    (page,) = pdf_pages(tmp_path / "a.pdf")
    assert "ZK1+500" in page
