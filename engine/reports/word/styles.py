"""A blank document with our styles. Lines are as high as the PDF's and type is no wider, so a page fits a page."""

import datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_LINE_SPACING, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from engine.base.clock import now
from engine.base.i18n import current_language
from engine.reports import paper
from engine.reports.paper import GAP
from engine.reports.word.markup import AFTER_SHADING, dots, element

_LATIN, _CHINESE, _CHINESE_HEADINGS = "Times New Roman", "宋体", "黑体"
BOXED, PICTURE, SPACER, TOC_HEADING = "Boxed", "Picture", "Spacer", "TOC Heading"
_WORD_2013 = "15"  # a lower mode shows as Compatibility Mode


def table_style(size: int) -> str:
    return f"Table Text {size}"


def _set_fonts(properties: Any, chinese: str) -> None:
    """A theme's font would win over these, and the template's theme has a Japanese one."""
    fonts = properties.get_or_add_rFonts()
    fonts.attrib.clear()
    for script, name in (("ascii", _LATIN), ("hAnsi", _LATIN), ("cs", _LATIN), ("eastAsia", chinese)):
        fonts.set(qn(f"w:{script}"), name)


def _style(document: Any, name: str, size: int, before: float = 0, after: float = 0, heads: bool = False) -> Any:
    styles = document.styles
    style = (
        styles[name]
        if name in styles
        else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.lower().startswith("toc"))
    )
    for properties in (*style.element.findall(qn("w:pPr")), *style.element.findall(qn("w:rPr"))):
        for part in [one for one in properties if one.tag != qn("w:outlineLvl")]:
            properties.remove(part)
    style.base_style = None if name == "Normal" else styles["Normal"]
    style.font.size, style.font.bold, style.font.color.rgb = Pt(int(1.5 * size) / 2), heads, RGBColor(0, 0, 0)
    _set_fonts(style.element.rPr, _CHINESE_HEADINGS if heads else _CHINESE)
    form = style.paragraph_format
    form.space_before, form.space_after, form.keep_with_next = dots(before), dots(after), heads
    form.line_spacing, form.line_spacing_rule = dots(paper.line_height(size)), WD_LINE_SPACING.EXACTLY
    return style


def _add_styles(document: Any) -> None:
    normal = _style(document, "Normal", paper.BODY, after=GAP)
    for tag in ("autoSpaceDE", "autoSpaceDN"):
        normal.element.pPr.insert_element_before(element(tag, val="0"), "w:spacing")
    for name, size in (("Heading 1", paper.CHAPTER), (TOC_HEADING, paper.CHAPTER)):
        _style(document, name, size, GAP, GAP, heads=True)
    for name, size in (("Heading 2", paper.HEADING), ("Heading 3", paper.BODY)):
        _style(document, name, size, GAP / 2, GAP / 2, heads=True)
    for name, size in (("Title", paper.COVER), ("Caption", paper.CAPTION), (PICTURE, paper.BODY)):
        _style(document, name, size, after=GAP / 2, heads=True).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    document.styles[PICTURE].paragraph_format.line_spacing = 1.0
    for name, size in (
        ("Header", paper.MARGINAL),
        ("Footer", paper.MARGINAL),
        *((table_style(n), n) for n in (11, 12, paper.BODY)),
    ):
        _style(document, name, size)
    _style(document, SPACER, 2).paragraph_format.line_spacing = dots(GAP - 2)
    for level in (1, 2):
        entry = _style(document, f"toc {level}", paper.CAPTION)
        entry.font.bold, entry.paragraph_format.left_indent = level == 1, dots(24 * (level - 1))
        entry.paragraph_format.tab_stops.add_tab_stop(
            dots(paper.PORTRAIT.room), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
        )
    borders, boxed = element("pBdr"), _style(document, BOXED, paper.BODY)
    sides = (("top", "1"), ("left", "3"), ("bottom", "1"), ("right", "3"))
    borders.extend(element(side, val="single", sz="4", space=space, color="8A939C") for side, space in sides)
    boxed.paragraph_format.left_indent = boxed.paragraph_format.right_indent = dots(paper.PADDING)
    boxed.element.pPr.insert_element_before(borders, "w:shd", *AFTER_SHADING)


def _set_language(document: Any) -> None:
    defaults = document.styles.element.find(qn("w:docDefaults")).find(qn("w:rPrDefault")).find(qn("w:rPr"))
    _set_fonts(defaults, _CHINESE)
    settings = document.settings.element
    for language in (defaults.find(qn("w:lang")), settings.find(qn("w:themeFontLang"))):
        language.set(qn("w:eastAsia"), "zh-CN")
    modes = (one for one in settings.iter(qn("w:compatSetting")) if one.get(qn("w:name")) == "compatibilityMode")
    for mode in modes:
        mode.set(qn("w:val"), _WORD_2013)


def blank_document(title: str, author: str) -> Any:
    document: Any = docx.Document()
    _add_styles(document)
    _set_language(document)
    document.settings.element.find(qn("w:zoom")).set(qn("w:percent"), "100")
    properties = document.core_properties
    properties.title, properties.comments, properties.language = title[:255], "", current_language()
    properties.author = properties.last_modified_by = author[:255] or "TunnelRisk"
    # Word keeps these in universal time, and a date that was set must stay that date.
    moment = now() if now().time() != datetime.time() else now().replace(hour=12)
    properties.created = properties.modified = moment.astimezone(datetime.UTC)
    return document
