"""Reads every table of a file, each for the topic that it belongs to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from engine.base.disk import read_bytes
from engine.base.i18n import T, Words
from engine.base.problems import FileError, FileProblem, Level
from engine.base.progress import Progress
from engine.importing.claims import claimed_sheets, share_out
from engine.importing.heeding import heeded
from engine.importing.placing import Mode, placed
from engine.methods.common.method import Method
from engine.project.project import Project
from engine.project.topics import TOPICS, TUNNEL
from engine.sheets.blocks import Block
from engine.sheets.corrections import LEFT_OUT, Correction, Corrections, TopicCorrections
from engine.sheets.formats import is_xml, read_sheets
from engine.sheets.origin import Origin
from engine.sheets.reading import Imported, Reading, Wanted, read_tables
from engine.sheets.sheet import Sheet
from engine.tables.details import DETAILS
from engine.tables.headers import strip_brackets
from engine.tables.units import conversion_factor, is_unit


@dataclass(frozen=True)
class Source:
    """A file's content, not yet matched to any project."""

    name: str
    sheets: Sequence[Sheet] = ()
    xml: bytes = b""

    @classmethod
    def of(cls, name: str, content: bytes, progress: Progress) -> "Source":
        return cls(name, xml=content) if is_xml(content) else cls(name, read_sheets(name, content, progress))

    @classmethod
    def at(cls, path: Path, progress: Progress) -> "Source":
        return cls.of(path.name, read_bytes(path), progress)


@dataclass(frozen=True)
class Search:
    """What to look for in a file."""

    first: Method = TUNNEL  # it gets a table that fits others as well
    alone: bool = False  # only for `first` and the site that it reads, as `tunnelrisk run` wants it
    corrections: TopicCorrections | None = None  # in place of the project's own

    def corrections_for(self, project: Project) -> TopicCorrections:
        return project.corrections if self.corrections is None else self.corrections

    @property
    def topics(self) -> list[Method]:
        if self.alone:
            return list(dict.fromkeys([self.first, *([TUNNEL] if self.first.reads_site else [])]))
        return list(TOPICS.values())


def read_source(source: Source, project: Project, search: Search, progress: Progress) -> dict[str, Reading]:
    """By topic. `project` gives the tables that the file lacks, on which the columns of the others may depend."""
    if source.xml:
        for topic in search.topics:
            if topic.layouts.read_xml:
                tables = topic.layouts.read_xml(source.name, source.xml)
                specs = topic.tables({**topic.blank(), **tables})
                return {topic.key: Reading([], specs, [], Imported(tables, {}, []), [])}
        raise FileError(
            T("{name} is neither a workbook nor a text file. Save it from Excel as .xlsx.", name=source.name)
        )
    wanted = {
        topic.key: Wanted(
            topic,
            topic.layouts,
            project.inputs(topic),
            search.corrections_for(project).get(topic.key, {}),
            Level.WARNING if search.alone and topic is not TUNNEL else Level.NOTE,
        )
        for topic in search.topics
    }
    shares: Mapping[str, Sequence[Sheet]] = {search.first.key: source.sheets}
    if len(wanted) > 1 and source.sheets:
        shares = share_out(source.sheets, list(wanted.values()), search.first.key, search.alone, progress.part(0, 0.2))
    keys = [key for key in TOPICS if key in shares]
    parts = (progress.part(0.2 + 0.8 * at / len(keys), 0.2 + 0.8 * (at + 1) / len(keys)) for at in range(len(keys)))
    readings = {key: read_tables(shares[key], wanted[key], part) for key, part in zip(keys, parts, strict=True)}
    return {key: _heeded(one, TOPICS[key], source, project, progress.part(1, 1)) for key, one in readings.items()}


def _heeded(reading: Reading, topic: Method, source: Source, project: Project, progress: Progress) -> Reading:
    @cache
    def of_others() -> set[str]:
        """Even where only one topic is wanted; and only if it asks, since every topic must look."""
        others = [Wanted(one, one.layouts, project.inputs(one)) for one in TOPICS.values() if one is not topic]
        return claimed_sheets(source.sheets, others, progress)

    return heeded(reading, topic.layouts, source.sheets, lambda sheet: sheet.name in of_others())


def correction_notes(reading: Reading, corrections: Corrections) -> Iterator[FileProblem]:
    """What was read otherwise than the sheet says. A header that is repeated on a sheet is told of once."""
    firsts = {(block.sheet.name, block.signature): block for block in reversed(reading.blocks)}
    for block in reading.blocks:
        header = block.signature
        if header in corrections and firsts[block.sheet.name, header] is block:
            for index, message, level in _corrected_cells(block, corrections[header]):
                yield FileProblem(block.sheet.name, block.sheet.address(block.top, index) or None, message, level)


def _corrected_cells(block: Block, correction: Correction) -> Iterator[tuple[int, Words, Level]]:
    first = next((index for index, cell in enumerate(block.sheet.rows[block.top]) if cell is not None), 0)
    if block.spec.key == LEFT_OUT:
        yield first, T("By a correction, the table here is left out."), Level.NOTE
        return
    yield first, T("By a correction, the table here is read as {table}.", table=block.spec.title), Level.NOTE
    names = {match.index: match.column.name for match in block.matches}
    for index, (key, unit) in sorted(correction.columns.items()):
        if key == LEFT_OUT:
            message = T("By a correction, this column is left out.")
        elif index not in names:
            message = T("By a correction, this column is not read as one of the table's own.")
        elif unit:
            message = T("By a correction, this column is read as {column}, in {unit}.", column=names[index], unit=unit)
        else:
            message = T("By a correction, this column is read as {column}.", column=names[index])
        yield index, message, Level.NOTE
        # A correction knows a header by its first row, so a row of units under that may have changed since.
        for row in range(block.top + 1, block.body.start) if unit and index in names else ():
            shown = strip_brackets(str(block.sheet.cell(row, index) or ""))
            if shown not in ("", "-", unit) and is_unit(shown) and conversion_factor(shown, unit) != 1:
                message = T("The sheet gives {shown}, but a correction reads it as {unit}.", shown=shown, unit=unit)
                yield index, message, Level.WARNING


@dataclass(frozen=True)
class FileAsProject:
    project: Project
    origins: Mapping[str, Mapping[str, Origin]]  # by topic and table
    problems: Sequence[FileProblem]


def file_as_project(path: Path, method: Method, progress: Progress) -> FileAsProject:
    """A new project from what a file holds for one method."""
    search, project = Search(method, alone=True), Project()
    source = Source.at(path, progress.part(0, 0.7))
    readings = read_source(source, project, search, progress.part(0.7, 1))
    site, own = readings.get(TUNNEL.key), readings.get(method.key)
    has_ground = (
        method.reads_ground and site and site.imported and any(map(site.imported.tables.get, ("ground", "log")))
    )
    if has_ground and own and site and not any(block.spec.key != DETAILS.key for block in own.blocks):
        spare = [sheet for sheet in own.sheets if sheet.name not in {one.name for one in site.sheets}]
        wanted = Wanted(TUNNEL, TUNNEL.layouts, TUNNEL.blank())
        readings = {TUNNEL.key: read_tables([*site.sheets, *spare], wanted, progress.part(1, 1))}
    elif own is None and not has_ground and not (site and site.imported is None and method.reads_ground):
        readings = {
            method.key: read_tables(source.sheets, Wanted(method, method.layouts, method.blank()), progress.part(1, 1))
        }
    problems, origins = [problem for reading in readings.values() for problem in reading.problems], {}
    for key, reading in readings.items():
        if reading.imported is None:
            raise FileError(*problems)
        project, origins[key] = placed(project, TOPICS[key], reading.imported, Mode.REPLACE), reading.imported.origins
    return FileAsProject(project, origins, problems)
