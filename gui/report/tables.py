"""A result table on paper."""

from itertools import accumulate

from engine.presentation.blocks import ResultTable
from engine.presentation.column_widths import column_widths
from engine.presentation.severity import Grade
from engine.reports.paper import PADDING
from gui.report.text import Box, Face, Strip
from gui.theme import HEADER_FILL, INK


class PaperTable:
    def __init__(self, table: ResultTable, room: float, face: Face, bold: Face) -> None:
        self._table, self._face = table, face
        titles = [str(field.title) for field in table.fields]
        self.widths = widths = column_widths(table, room, face.width, bold.width, 2 * PADDING + 1)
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
            align = 0.5 if self._table.even else float(isinstance(value, float | int))  # numbers to the right
            boxes.append(Box(x, width, lines, self._face, align, fill, ink, framed=True))
        return Strip(boxes)
