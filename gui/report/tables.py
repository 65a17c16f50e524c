"""A result table on paper."""

from collections.abc import Sequence
from itertools import accumulate

from engine.presentation import ResultTable
from engine.severity import Grade
from gui.report.text import PADDING, Box, Face, Strip
from gui.theme import HEADER_FILL, INK

_SAMPLE_ROWS = 400
_SLACK = 2 * PADDING + 1
_LONGEST_WORD = 110
_SHORT_TEXT = 125  # a column no wider than this is better not wrapped


def share_width(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    if sum(least) >= room or sum(wanted) <= room:
        widths = least if sum(least) >= room else wanted
        return [width * room / sum(widths) for width in widths]
    # By the square root, so that one long text does not starve a shorter one.
    needs = [(high - low) ** 0.5 for low, high in zip(least, wanted, strict=True)]
    return [low + (room - sum(least)) * need / sum(needs) for low, need in zip(least, needs, strict=True)]


class PaperTable:
    def __init__(self, table: ResultTable, room: float, face: Face, bold: Face) -> None:
        self._table, self._face = table, face
        sample = range(0, table.length, table.length // _SAMPLE_ROWS + 1)
        titles = [str(field.title) for field in table.fields]
        texts = [max((face.width(field.text(row)) for row in sample), default=0) for field in table.fields]
        words = [min(max(map(bold.width, title.split()), default=0), _LONGEST_WORD) for title in titles]
        least = [max(word, min(text, _SHORT_TEXT)) + _SLACK for word, text in zip(words, texts, strict=True)]
        wanted = [max(bold.width(title), text) + _SLACK for title, text in zip(titles, texts, strict=True)]
        widths = share_width(least, wanted, room)
        self._columns = list(zip(accumulate(widths, initial=0.0), widths, strict=False))
        self.header = Strip(
            [
                Box(x, width, bold.wrap(title, width - 2 * PADDING), bold, 0.5, HEADER_FILL, framed=True)
                for title, (x, width) in zip(titles, self._columns, strict=True)
            ]
        )

    def row(self, row: int) -> Strip:
        boxes = []
        for field, (x, width) in zip(self._table.fields, self._columns, strict=True):
            value, lines = field.value(row), self._face.wrap(field.text(row), width - 2 * PADDING)
            fill, ink = (value.severity.colour, value.severity.ink) if isinstance(value, Grade) else (None, INK)
            boxes.append(Box(x, width, lines, self._face, isinstance(value, float | int), fill, ink, framed=True))
        return Strip(boxes)
