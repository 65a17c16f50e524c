"""The parts in which a result is presented. Window, workbook, terminal and report all show these."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import Text, Words
from engine.base.progress import Progress
from engine.presentation.drawing import Drawing
from engine.presentation.figures import Figure, Values
from engine.presentation.severity import Grade, Severity
from engine.tables.numbers import show_number

Value = Words | float | Grade | None
Header = Words | tuple[Words, str]  # a title, or a title and a number format
_LEAST_SHARES = {".1%": 0.001, ".0%": 0.01}


@dataclass(frozen=True)
class Heading:
    text: Words
    minor: bool = False  # on paper it stands under another heading
    in_contents: bool = True


@dataclass(frozen=True)
class Chapter:
    text: Words
    new_page: bool = False
    landscape: bool = False  # until the next chapter that starts a page


@dataclass(frozen=True)
class Caption:
    """Under the picture before it."""

    text: Words


@dataclass(frozen=True)
class Opinion:
    """A box on paper, in which someone writes by hand and signs."""

    text: Words
    name: str


@dataclass(frozen=True)
class Banner:
    """A word or two, to be read from afar."""

    text: Words
    severity: Severity


@dataclass(frozen=True)
class Paragraph:
    text: Words


@dataclass(frozen=True)
class Finding:
    """A conclusion, and what follows from it."""

    text: Words
    severity: Severity | None
    advice: Words = ""


@dataclass(frozen=True)
class Caution:
    """A reason not to take a result at face value."""

    text: Words


@dataclass(frozen=True)
class Field:
    """A column of a result table. Values are made on demand, since a table may have 100,000 rows."""

    title: Words
    value: Callable[[int], Value]
    format: str = ".3f"  # ".3f", ".1%", ".0%", or "" for as many digits as there are
    order: Values | None = None  # what to sort the rows by, most severe first
    pinned: bool = False  # it also stands beside the item's row of inputs

    def text(self, row: int) -> str:
        value = self.value(row)
        if isinstance(value, Grade):
            return str(value.label)
        if value is None or isinstance(value, str | Text):
            return str(value or "")
        return show_share(value, self.format) if self.format in _LEAST_SHARES else self._number(value)

    def _number(self, value: float) -> str:
        return format(value, self.format) if self.format else show_number(value)


def pinned(field: Field) -> Field:
    return replace(field, pinned=True)


def show_share(share: float, share_format: str = ".1%") -> str:
    """A percentage that is never rounded to a certainty which it is not."""
    least = _LEAST_SHARES[share_format]
    if 1e-12 < share <= least / 2:
        return f"<{least:{share_format}}"
    return f">{1 - least:{share_format}}" if 1 - least / 2 <= share < 1 - 1e-12 else format(share, share_format)


@dataclass(frozen=True)
class ResultTable:
    title: Words
    fields: Sequence[Field]
    length: int
    even: bool = False  # on paper, its columns are equally wide

    @classmethod
    def of(
        cls, title: Words, headers: Sequence[Header], rows: Sequence[Sequence[Value]], even: bool = False
    ) -> "ResultTable":
        """A small table from its rows."""

        def field(index: int, header: Header) -> Field:
            name, number_format = header if isinstance(header, tuple) else (header, ".3f")
            return Field(name, lambda row: rows[row][index], number_format)

        return cls(title, [field(index, header) for index, header in enumerate(headers)], len(rows), even)


@dataclass(frozen=True)
class Selector:
    """Blocks that depend on a choice. They are built on the window's thread, so `build` must be quick."""

    title: Words
    options: Sequence[Words]
    build: "Callable[[int], Sequence[Block]]"
    first: int = 0
    slider: bool = False


Block = (
    Chapter
    | Caption
    | Opinion
    | Banner
    | Heading
    | Paragraph
    | Finding
    | Caution
    | ResultTable
    | Figure
    | Drawing
    | Selector
)


@dataclass(frozen=True)
class Page:
    """A tab under the answer. It is built in a worker when it is opened."""

    title: Text
    build: Callable[[Progress], Sequence[Block]]
