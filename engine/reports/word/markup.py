"""The bits of WordprocessingML for which python-docx has no words."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, RGBColor

from engine.base.i18n import Words
from engine.tables.columns import storable

_EMU_IN_A_DOT = 9525
# What follows a paragraph's borders and shading. Word refuses properties that are out of order.
AFTER_SHADING = (
    *("w:tabs", "w:autoSpaceDE", "w:autoSpaceDN", "w:spacing", "w:ind", "w:contextualSpacing", "w:jc"),
    *("w:outlineLvl", "w:rPr", "w:sectPr"),
)


def dots(length: float) -> Emu:
    return Emu(round(length * _EMU_IN_A_DOT))


def element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def shading(fill: str) -> Any:
    return element("shd", val="clear", color="auto", fill=fill[1:])


def write(paragraph: Any, words: Words, bold: bool = False, ink: str | None = None) -> None:
    run = paragraph.add_run(storable(str(words)))
    run.bold = bold or None
    if ink:
        run.font.color.rgb = RGBColor.from_string(ink[1:])


def open_field(paragraph: Any, code: str) -> None:
    instruction = element("instrText")
    instruction.text = code
    for part in (element("fldChar", fldCharType="begin"), instruction, element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)


def close_field(paragraph: Any) -> None:
    paragraph.add_run()._r.append(element("fldChar", fldCharType="end"))


def field(paragraph: Any, code: str, text: str) -> None:
    """`text` is its value until Word works it out again."""
    open_field(paragraph, code)
    paragraph.add_run(text)
    close_field(paragraph)


def bookmark_name(place: int) -> str:
    return f"_Toc{900_000_000 + place}"


def bookmark(paragraph: Any, place: int) -> None:
    paragraph.runs[0]._r.addprevious(element("bookmarkStart", id=str(place), name=bookmark_name(place)))
    paragraph._p.append(element("bookmarkEnd", id=str(place)))


def link(paragraph: Any, runs: list[Any], place: int) -> None:
    paragraph._p.append(own := element("hyperlink", anchor=bookmark_name(place)))
    own.extend(run._r for run in runs)
