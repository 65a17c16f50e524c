"""Looks through what an import did not read of a file, for what may weaken its slopes."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from engine.base.i18n import T
from engine.base.problems import FileProblem, Level
from engine.methods.slope.inputs.action_tables import ANCHORS
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.unread import MODELLED
from engine.methods.slope.inputs.unread_table import SAID, UNREAD, unread_rows, with_new_rows
from engine.methods.slope.inputs.wording import names_a_danger, reports_a_danger, reports_idle_support, tells
from engine.sheets.arrangement import likely_header
from engine.sheets.blocks import as_text
from engine.sheets.finder import holds_number
from engine.sheets.origin import Found
from engine.sheets.sheet import Sheet
from engine.tables.headers import match_header
from engine.tables.numbers import plain
from engine.tables.table import Table
from engine.tables.units import is_unit

_OF_A_SLOPE = re.compile(r"[边仰滑]坡|坡[顶面脚体]|slope|crest", re.IGNORECASE)
_ACTION = re.compile(r"[荷堆超]载|地震|抗震|\bloads?\b|surcharge|seismic|quake", re.IGNORECASE)
_OF_THE_TUNNEL = re.compile(
    r"掌子面|围岩|洞[内身]|衬砌|二衬|初支|初期支护|拱[顶腰脚架]|仰拱|收敛|[涌突]水|溶[洞腔]|超前|进尺|爆破|炮|通风|瓦斯"
    r"|\b(?:tunnel face|face log|lining|crown|invert|convergence|inflow|inrush|rock class|karst|blast\w*|probe)\b",
    re.IGNORECASE,
)
_SHAKING = re.compile(r"烈度|峰值加速度|基本地震加速度|特征周期|地震分组|intensity|\bpga\b|peak ground", re.IGNORECASE)
_SEISMIC = SETTINGS.by_key["seismic"]
_TITLE_ROWS, _MOST_ROWS, _LONGEST_LABEL, _LONGEST_SAID = 6, 2000, 40, 200


@dataclass(frozen=True, eq=False)
class _Line:
    """A label and its value, or a remark with no label."""

    sheet: Sheet
    row: int
    column: int
    label: str
    value: str

    @property
    def text(self) -> str:
        return f"{self.label}: {self.value}" if self.label else self.value

    @property
    def address(self) -> str:
        return self.sheet.address(self.row, self.column)


def _texts(sheet: Sheet, row: int) -> list[tuple[int, str]]:
    return [(index, as_text(cell)) for index, cell in enumerate(sheet.rows[row]) if cell is not None]


def _in_rows(sheet: Sheet, rows: Iterable[int], modelled: Collection[str] = ()) -> Iterator[_Line]:
    for row in rows:
        cells = _texts(sheet, row)
        for at, (index, text) in enumerate(cells):
            label, colon, value = (part.strip() for part in plain(text).partition(":"))
            if not value:
                beside = (other for _, other in cells[at + 1 :] if other in ("-", "/", "1") or not is_unit(other))
                value = next(beside, "")
            is_label = bool(value) and len(label) <= _LONGEST_LABEL and names_a_danger(label)
            if is_label and tells(label, value):
                yield _Line(sheet, row, index, label, value)
            elif reports_a_danger(value if is_label else text, modelled) and (colon or not is_label):
                yield _Line(sheet, row, index, "", text)


def _in_table(sheet: Sheet) -> Iterator[_Line]:
    header, end = likely_header(sheet), min(len(sheet.rows), _MOST_ROWS)
    if header is not None:
        for index, label in _texts(sheet, header):
            cells = (sheet.cell(row, index) for row in range(header + 1, end))
            value = next((cell for cell in cells if cell is not None and tells(label, cell)), None)
            if value is not None:
                yield _Line(sheet, header, index, label, as_text(value))
    yield from _in_rows(sheet, (row for row in range(end) if row != header))


def _on_unread_sheet(sheet: Sheet, is_anothers: Callable[[Sheet], bool]) -> list[_Line]:
    head = " ".join(text for row in range(min(len(sheet.rows), _TITLE_ROWS)) for _, text in _texts(sheet, row))
    is_named, lines = _OF_A_SLOPE.search(sheet.name), list(_in_table(sheet))
    if _OF_THE_TUNNEL.search(f"{sheet.name} {head}") and not is_named:
        lines = [one for one in lines if any(_OF_A_SLOPE.search(text) for _, text in _texts(sheet, one.row))]
    elif not lines and names_a_danger(sheet.name) and not any(map(names_a_danger, head.split())):
        row = next((row for row, cells in enumerate(sheet.rows) if holds_number(cells)), None)
        if row is not None:  # only its name says what its numbers are
            lines = [_Line(sheet, row, 0, sheet.name, ", ".join(text for _, text in _texts(sheet, row)))]
    return lines if lines and (is_named or _ACTION.search(sheet.name) or not is_anothers(sheet)) else []


def _beside_the_tables(found: Found, is_anothers: Callable[[Sheet], bool]) -> Iterator[_Line]:
    """Titles, notes and the settings that are not known, on the sheets that were read."""
    sheets: dict[str, Sheet] = {}
    taken: dict[str, set[int]] = {}
    keys: dict[str, set[str]] = {}
    for key, origin in found.origins.items():
        for run in origin.runs:
            known = origin.lines.values() if origin.lines is not None else None
            rows = [row for at, row in enumerate(run.rows, run.first) if known is None or at in known]
            header = range(run.top, run.rows[0] if run.rows else run.top + 1)
            if rows or known is None or not is_anothers(run.sheet):
                sheets.setdefault(run.sheet.name, run.sheet)
            taken.setdefault(run.sheet.name, set()).update(rows, header)
            keys.setdefault(run.sheet.name, set()).update([key] if rows else [])
    for name, sheet in sheets.items():
        rest = [row for row in range(len(sheet.rows)) if row not in taken[name]]
        yield from _in_rows(sheet, rest, [term for key in keys[name] for term in MODELLED.get(key, ())])
        if ANCHORS.key in keys[name]:
            notes = [(0, 0, name), *((row, index, text) for row in rest for index, text in _texts(sheet, row))]
            yield from (_Line(sheet, row, index, "", text) for row, index, text in notes if reports_idle_support(text))


def _take_coefficient(found: Found, lines: list[_Line]) -> list[_Line]:
    """One plain seismic coefficient is read wherever it stands. It then answers for the intensity beside it."""
    settings = found.tables.get(SETTINGS.key, Table())
    given = {
        line: _SEISMIC.accept(line.value, heading)
        for line in lines
        for _, heading in match_header(line.label, (_SEISMIC,))
        if holds_number([line.sheet.cell(line.row, line.column + 1)])
    }
    if len(given) == 1 and settings.cell(0, _SEISMIC.key) is None:
        ((line, value),) = given.items()
        is_alone = not holds_number(line.sheet.rows[line.row][line.column + 2 :])
        if is_alone and not _SEISMIC.fault(value):
            settings = found.tables[SETTINGS.key] = settings.with_cells({_SEISMIC.key: {0: value}})
            message = T("This line was read as {setting}.", setting=_SEISMIC.name)
            found.problems.append(FileProblem(line.sheet.name, line.address or None, message, Level.NOTE))
    if not (used := settings.cell(0, _SEISMIC.key)):
        return lines
    return [line for line in lines if given.get(line) != used and not _SHAKING.search(line.label)]


def heed(found: Found, unread: Sequence[Sheet], is_anothers: Callable[[Sheet], bool]) -> None:
    """Adds a row to the table of what was passed over for each such line, or for each sheet that was not read."""
    beside = list(_beside_the_tables(found, is_anothers))
    apart = [line for sheet in unread for line in _on_unread_sheet(sheet, is_anothers)]
    groups: dict[tuple[str, int | None], list[_Line]] = {}
    for line in _take_coefficient(found, beside + apart):
        groups.setdefault((line.sheet.name, line.row if line in beside else None), []).append(line)
    rows = []
    for first, *others in groups.values():
        said = "; ".join(dict.fromkeys(line.text for line in (first, *others)))[:_LONGEST_SAID]
        rows.append((SAID.accept(said), "!".join(filter(None, (first.sheet.name, first.address))), None))
        message = T(
            "“{text}” was not used, and may weaken a slope. No slope of this file passes until it is settled "
            "under {table}.",
            text=said,
            table=UNREAD.title,
        )
        found.problems.append(FileProblem(first.sheet.name, first.address or None, message, Level.WARNING))
    if rows:
        found.tables[UNREAD.key] = with_new_rows(found.tables.get(UNREAD.key, Table()), unread_rows(rows))
