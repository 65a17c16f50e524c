"""Numbers a chapter's headings, tables and figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from engine.base.i18n import T, Words, joined
from engine.presentation.blocks import Block, Caption, Heading, ResultTable
from engine.presentation.drawing import Drawing
from engine.presentation.figures import Figure

_TELLING_COLUMNS = 3


def numbered(chapter: str, heading: Words, blocks: Sequence[Block], name_subjects: bool = False) -> Iterator[Block]:
    """A method's titles are written for its own tab, so `name_subjects` adds the heading that they stand under."""
    headings, tables, figures, major = count(1), count(1), count(1), heading

    def titled(own: Words) -> Words:
        subject = major if heading in (T("Measures"), own) else heading
        return joined((subject, own), " · ") if own and name_subjects and own != subject else own or subject

    for block in blocks:
        if isinstance(block, Heading):
            heading, major = block.text, major if block.minor else block.text
            yield block if block.minor else replace(block, text=joined((f"{chapter}.{next(headings)}", heading), " "))
        elif isinstance(block, ResultTable):
            title = titled(block.title or joined(field.title for field in block.fields[:_TELLING_COLUMNS]))
            yield replace(block, title=T("Table {number}  {title}", number=f"{chapter}-{next(tables)}", title=title))
        elif isinstance(block, Figure | Drawing):
            yield replace(block, title="")
            yield Caption(T("Figure {number}  {title}", number=f"{chapter}-{next(figures)}", title=titled(block.title)))
        else:
            yield block


def headed(title: Words, wanted: object, *blocks: Block) -> list[Block]:
    return [Heading(title), *blocks] if wanted else []
