"""What the lines above a table of readings say of all its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from engine.methods.monitoring.inputs.phrases import OF_MONITORING, read_title
from engine.sheets.blocks import as_text
from engine.sheets.line_names import line_named
from engine.tables.columns import Cell
from engine.tables.dates import date_of
from engine.tables.numbers import plain

_NUMBER = r"\s*(?:\((\w+)\))?\s*[:=]?\s*(\d[\d.]*)\s*(mm|cm|m\b|毫米|厘米)?"
_ALLOWED = re.compile(rf"(?:预留变形量|[允容]许(?:位移|变形)?[值量]?|极限位移值?|allowed|U0){_NUMBER}", re.IGNORECASE)
_INITIAL = re.compile(rf"(?:初始?(?:值|读数|高程)|(?:initial|first) (?:reading|value)){_NUMBER}", re.IGNORECASE)
_POINT = re.compile(r"(?:测点(?:编号|名称|号)?|测线(?:编号)?|点号|\bpoint)\s*[:\t]\s*([^\s,;]+)", re.IGNORECASE)
_DATE = re.compile(
    r"(?:(?:^|[\s(,;]|[量观监]测|测量|报告|本次)(?:日期|时间|(?<![a-z] )date)|日报表?\s*\(?)"
    r"\s*:?\s*(\d{4}\D\d\d?\D\d\d?日?(?: \d\d?:\d\d)?)",
    re.IGNORECASE,
)
_MONTH = re.compile(r"(?<![\d+])(20\d\d)\s*(?:年\s*(?:(\d\d?)\s*月)?|[-/.](\d\d?)(?!\d))")
_DAY = re.compile(r"(?:(\d\d?)月)?(\d\d?)[日号]|(\d\d?)[-/](\d\d?)")


@dataclass(frozen=True)
class Title:
    of_monitoring: bool = False
    measure: str | None = None
    kind: str | None = None
    kind_as_written: str = ""
    unit: str | None = None
    chainage: str | None = None
    tube: str | None = None
    point: str | None = None
    date: str | None = None
    allowed: str | None = None
    initial: str | None = None
    year: int | None = None
    month: int | None = None

    def then(self, rows: Sequence[Sequence[Cell]]) -> "Title":
        """With what further lines say. Another section has its own point and values."""
        text = "\n".join("\t".join(plain(as_text(cell)) for cell in cells if cell is not None) for cells in rows)
        later = _read(text)
        is_elsewhere = self.chainage and later.chainage not in (None, self.chainage)
        kept = replace(self, point=None, initial=None) if is_elsewhere or later.point else self
        kept = replace(kept, allowed=None) if is_elsewhere else kept
        return replace(kept, **{one.name: said for one in fields(later) if (said := getattr(later, one.name))})

    def dated(self, cell: Cell) -> Cell:
        """12月20日 in full, in the year that brings it nearest to the title's month. Otherwise as it is."""
        if not (self.year and isinstance(cell, str) and (match := _DAY.fullmatch(plain(cell)))):
            return cell
        month, day = int(match[1] or match[3] or self.month or 0), int(match[2] or match[4])
        full = f"{self.year + round(((self.month or month) - month) / 12)}-{month:02}-{day:02}"
        return full if date_of(full) else cell


def names_a_day(cell: Cell) -> bool:
    """With or without its year."""
    if isinstance(cell, float):
        return cell.is_integer() and bool(date_of(as_text(cell)))
    return bool(cell and cell.strip()[:1].isalnum() and (_DAY.fullmatch(plain(cell)) or date_of(cell)))


def _quantity(words: re.Pattern[str], text: str) -> str | None:
    """Two different values, as for the crown and the walls, cannot be told apart."""
    found = {f"{number} {after or before}".strip() for before, number, after in words.findall(text)}
    return found.pop() if len(found) == 1 else None


def _read(text: str) -> Title:
    said = read_title(_INITIAL.sub("", _ALLOWED.sub("", text)))
    point, date, month = (words.search(text) for words in (_POINT, _DATE, _MONTH))
    return Title(
        of_monitoring=bool(OF_MONITORING.search(text)),
        measure=said.measure,
        kind=said.kind,
        kind_as_written=said.kind_as_written,
        unit=said.unit,
        chainage=said.chainage,
        tube=line_named(text),
        point=point[1] if point else None,
        date=date[1] if date else None,
        allowed=_quantity(_ALLOWED, text),
        initial=_quantity(_INITIAL, text),
        year=int(month[1]) if month else None,
        month=int(month[2] or month[3] or 0) or None if month else None,
    )
