"""A result table on paper."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from engine.presentation import ResultTable
from engine.severity import Grade
from gui.report.text import PADDING, Box, Face, Strip
from gui.theme import HEADER_FILL, INK

_SAMPLE_ROWS = 400
_SLACK = 2 * PADDING + 1
_LONGEST_WORD = 110
_BLANK = 56  # room to write in by hand
_SHORT_TEXT = 125  # a column no wider than this is better not wrapped


def share_width(tiers: Sequence[Sequence[float]], room: float) -> list[float]:
    """Each tier is a wider wish for every column. The room goes to one tier after the other."""
    for low, high in pairwise(tiers):
        if sum(low) < room < sum(high):
            needs = [wish - has for has, wish in zip(low, high, strict=True)]
            # The columns that need little are satisfied first, so that one long text does not starve the others.
            spare, cap = room - sum(low), 0.0
            for served, need in enumerate(sorted(needs)):
                cap = spare / (len(needs) - served)
                if need >= cap:
                    break
                spare -= need
            return [has + min(need, cap) for has, need in zip(low, needs, strict=True)]
    widths = tiers[0] if sum(tiers[0]) >= room else tiers[-1]
    return [width * room / sum(widths) for width in widths]


def _longest_word(face: Face, texts: Iterable[str]) -> float:
    words = {word for text in texts for word in re.findall(r"[\u2e80-\uffef]{1,2}|[^\s\u2e80-\uffef]+", text)}
    return min(max(map(face.width, words), default=0), _LONGEST_WORD)


class PaperTable:
    def __init__(self, table: ResultTable, room: float, face: Face, bold: Face) -> None:
        self._table, self._face = table, face
        sample = range(0, table.length, table.length // _SAMPLE_ROWS + 1)
        titles = [str(field.title) for field in table.fields]
        cells = [{field.text(row) for row in sample} for field in table.fields]
        texts = [max(map(face.width, column), default=0) for column in cells]
        words = [max(_longest_word(bold, [t]), _longest_word(face, c)) for t, c in zip(titles, cells, strict=True)]
        short = [max(word, min(text or _BLANK, _SHORT_TEXT)) for word, text in zip(words, texts, strict=True)]
        whole = [max(least, text) for least, text in zip(short, texts, strict=True)]
        titled = [max(least, bold.width(title)) for least, title in zip(whole, titles, strict=True)]
        widths = share_width([[width + _SLACK for width in tier] for tier in (words, short, whole, titled)], room)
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
