"""The full report, as the one who signs it gets it."""

import datetime
import re
import shutil
import subprocess
import zipfile
from collections import Counter

import docx
import openpyxl
import pypdf
import pytest
from docx.oxml.ns import qn

from engine.base.i18n import speaking
from engine.base.progress import Progress
from engine.clearance.assessing import assess_all
from engine.clearance.decisions import Clearance
from engine.presentation.blocks import Caution, Chapter, Paragraph
from engine.project.example import example_tunnel
from engine.project.topics import RISK
from engine.reports.assessment.subject import Subject
from engine.reports.full_report import CHAPTERS, full_report
from engine.reports.register_workbook import write_register
from engine.reports.report_json import report_json
from gui.report.layout import Pages, draw_figures
from gui.report.output import docx_writer, write_pdf
from gui.theme import load_fonts
from tests.engine.clearance.sites import gushing, tunnel
from tests.support import clearance_of, pdf_pages, site_with, typed


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(scope="module", params=["en", "zh"])
def signed(request, qapp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    load_fonts()
    with speaking(request.param):
        project = example_tunnel()
        assessments = assess_all(project, {}, Progress())
        report = full_report(project, assessments, CHAPTERS, Progress())
        pages = Pages([report], draw_figures(report), Progress())
        write_pdf(pages, folder / "a.pdf", Progress())
        docx_writer(pages)(folder / "a.docx", Progress())
        write_register(folder / "a.xlsx", project, assessments, Progress())
    return folder, pages, report_json(Clearance(project, assessments, Progress()))


def contents_of(folder):
    entries = (one for one in docx.Document(folder / "a.docx").paragraphs if one.style.name.startswith("toc"))
    return [(title, int(page)) for title, page in (one.text.split("\t") for one in entries)]


def test_the_body_is_short_and_speaks_of_no_paper_and_no_numeral(signed):
    pages = pdf_pages(signed[0] / "a.pdf")
    first_appendix = next(page for title, page in contents_of(signed[0]) if re.match("Appendix|附录", title))
    body = " ".join(pages[2 : first_appendix - 1])
    assert first_appendix - 1 <= 20 and not re.search(r"misprint|Eq\.|印刷|\b(?:II|III|IV)\b", body)
    assert re.search("Supervising engineer's opinion|监理工程师意见", pages[first_appendix - 2])


def test_the_register_alone_is_in_landscape(signed):
    starts = [page for title, page in contents_of(signed[0]) if re.match("Appendix|附录", title)]
    sheets = enumerate((page.mediabox for page in pypdf.PdfReader(signed[0] / "a.pdf").pages), 1)
    assert [number for number, box in sheets if box.width > box.height] == list(range(*starts[:2]))
    assert [one.page_width > one.page_height for one in docx.Document(signed[0] / "a.docx").sections] == [
        False,
        True,
        False,
    ]


def test_no_page_is_mostly_empty(signed):
    assert min(signed[1].fill(page) for page in range(len(signed[1]))) >= 0.5


def test_the_contents_are_right_in_the_pdf(signed):
    pages, entries = pdf_pages(signed[0] / "a.pdf"), contents_of(signed[0])
    assert len(entries) > 25 and all(squeezed(title) in squeezed(pages[page - 1]) for title, page in entries)
    assert all(squeezed(f"{title}{page}") in squeezed(pages[1]) for title, page in entries)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_contents_are_right_in_word_as_libreoffice_lays_it_out(signed):
    out = signed[0] / "converted"
    command = ["soffice", f"-env:UserInstallation={out.as_uri()}", "--headless", "--convert-to", "pdf", "--outdir", out]
    subprocess.run([*command, signed[0] / "a.docx"], check=True, capture_output=True)
    if not (out / "a.pdf").exists():
        pytest.skip("LibreOffice has no Writer here")
    pages = pdf_pages(out / "a.pdf")
    assert all(squeezed(title) in squeezed(pages[page - 1]) for title, page in contents_of(signed[0]))


def test_word_has_real_styles_a_chinese_font_and_todays_date(signed):
    document, parts = docx.Document(signed[0] / "a.docx"), zipfile.ZipFile(signed[0] / "a.docx")
    assert {"Heading 1", "Heading 2", "Heading 3", "Caption"} <= {one.style.name for one in document.paragraphs}
    for name in ("Title", "Heading 1", "Heading 2", "Heading 3", "Normal"):
        fonts = document.styles[name].element.rPr.rFonts
        assert fonts.get(qn("w:eastAsia")) in ("黑体", "宋体") and "Theme" not in fonts.xml
    settings = parts.read("word/settings.xml").decode()
    assert re.search('"compatibilityMode"[^>]*w:val="15"', settings) and "ja-JP" not in settings
    assert document.core_properties.created.astimezone().date() == datetime.date.today()


def test_json_workbook_pdf_and_word_give_the_same_levels_counts_and_lengths(signed):
    folder, _, content = signed
    names = {"low": "Low|低度", "moderate": "Moderate|中度", "high": "High|高度", "extreme": "Extreme|极高"}
    book, printed = openpyxl.load_workbook(folder / "a.xlsx"), squeezed("".join(pdf_pages(folder / "a.pdf")))
    tables = [
        [[cell.text for cell in row.cells] for row in one.rows] for one in docx.Document(folder / "a.docx").tables
    ]
    in_word = [row for table in tables if table[0][0] in ("No.", "编号") and len(table[0]) == 10 for row in table[1:]]
    for row, sheet, word in zip(content["register"], list(book.active.values)[2:], in_word, strict=True):
        for key, cells in (("initial_risk", (sheet[6], word[5])), ("residual_risk", (sheet[7], word[9]))):
            assert all(re.fullmatch(names[row[key]], cell) for cell in cells)
        assert row["number"] == sheet[0] == int(word[0]) and squeezed("".join(word[:6])) in printed
    for at, key in ((4, "initial_risk"), (6, "residual_risk")):
        matrix, lengths = (
            [[str(c or "") if c != 0 else "0" for c in row] for row in list(book.worksheets[n].values)[1:]]
            for n in (at, at + 1)
        )
        assert (
            matrix in tables
            and lengths in tables
            and all(squeezed("".join(row)) in printed for row in (*matrix, *lengths))
        )
        counted = Counter()
        for name, count in re.findall(r"(\w+)[:：] ?(\d+)", " ".join(cell for row in matrix for cell in row)):
            counted[next(level for level, words in names.items() if re.fullmatch(words, name))] += int(count)
        assert counted == Counter(row[key] for row in content["register"])


def conclusion_of(project):
    blocks = full_report(project, assess_all(project, {}, Progress()), ["conclusion"], Progress()).blocks
    after = blocks[next(at for at, one in enumerate(blocks) if isinstance(one, Chapter)) :]
    return [str(one.text) for one in after if isinstance(one, Paragraph | Caution)]


def test_the_engineers_conclusion_is_printed_and_says_when_the_risks_have_moved_on():
    project = tunnel()
    assert "no risk that was rated is high or extreme" in " ".join(conclusion_of(project))
    mark = Subject(project, clearance_of(project)).mark
    project = typed(project, RISK, "texts", {"conclusion": "Sound {rock}.\n<b>Go on.</b>", "written_on": mark})
    cautions, *written = conclusion_of(project)
    assert written == ["Sound {rock}.", "<b>Go on.</b>"] and "placeholder" in cautions
    assert "have changed since" not in cautions
    assert "have changed since" in " ".join(conclusion_of(site_with(gushing("K1+700", "K1+750"), project=project)))
