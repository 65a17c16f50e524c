"""Numbers a chapter's headings, tables and figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from engine.base.i18n import T, Words, joined
from engine.presentation.blocks import Block, Caption, Heading, ResultTable
from engine.presentation.drawing import Drawing
from engine.presentation.figures import Figure


def numbered(chapter: str, title: Words, blocks: Sequence[Block]) -> Iterator[Block]:
    """A table or a picture with no title of its own takes that of the heading above it."""
    headings, tables, figures = count(1), count(1), count(1)
    for block in blocks:
        if isinstance(block, Heading):
            title = block.text
            yield block if block.minor else replace(block, text=joined((f"{chapter}.{next(headings)}", title), " "))
        elif isinstance(block, ResultTable):
            number = f"{chapter}-{next(tables)}"
            yield replace(block, title=T("Table {number}  {title}", number=number, title=block.title or title))
        elif isinstance(block, Figure | Drawing):
            yield replace(block, title="")
            yield Caption(
                T("Figure {number}  {title}", number=f"{chapter}-{next(figures)}", title=block.title or title)
            )
        else:
            yield block


def headed(title: Words, wanted: object, *blocks: Block) -> list[Block]:
    return [Heading(title), *blocks] if wanted else []
