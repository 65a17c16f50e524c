"""An import of several files: what each holds, where it will go, and the project that results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.base.i18n import T, Words, joined
from engine.base.problems import FileProblem
from engine.base.progress import Progress
from engine.importing.importer import Search, Source, correction_notes, read_source
from engine.importing.placing import Mode, can_add, cell_problems, changes, placed, proposed_mode
from engine.importing.register_sheet import with_register_read
from engine.methods.common.method import Method
from engine.methods.risk.inputs.register_columns import REGISTER_SHEET
from engine.project.baselines import with_baselines
from engine.project.project import Project
from engine.project.topics import TOPICS
from engine.sheets.corrections import LEFT_OUT, Corrections, TopicCorrections, changed_headers, overlaid, without
from engine.sheets.origin import locate
from engine.sheets.reading import Reading
from engine.tables.details import DETAILS

Modes = Mapping[tuple[int, str], Mode]  # those that the user has chosen, by the file's number and the topic


@dataclass(frozen=True)
class Part:
    """What one file holds for one topic."""

    number: int
    file: str
    topic: Method
    reading: Reading
    corrections: Corrections  # those that its headers met
    mode: Mode = Mode.LEAVE
    offered: Sequence[Mode] = ()
    changes: Sequence[Words] = ()
    faults: Sequence[FileProblem] = ()  # of single cells, which are imported and marked

    @property
    def is_left_out(self) -> bool:
        """By corrections, so that finding no table is no fault."""
        tables = {block.spec.key for block in self.reading.blocks} - {DETAILS.key}
        return self.reading.imported is None and tables == {LEFT_OUT}

    @property
    def outcome(self) -> Words:
        if self.is_left_out:
            return T("Left out by a correction.")
        if self.reading.imported is None:
            return T("It cannot be read.")
        if self.mode is Mode.LEAVE:
            return T("Not imported. Choose how, since it would change what is there.")
        return joined(self.changes, "; ") if self.changes else T("Nothing new.")

    @property
    def problems(self) -> list[FileProblem]:
        """A sheet's name alone does not say which of several files is meant."""
        of_reading = (problem for problem in self.reading.problems if problem.sheet or not self.is_left_out)
        return [
            problem if problem.sheet == self.file else replace(problem, sheet=f"[{self.file}]{problem.sheet or ''}")
            for problem in (*self.faults, *of_reading, *correction_notes(self.reading, self.corrections))
        ]


@dataclass(frozen=True)
class Plan:
    before: Project
    after: Project
    parts: Sequence[Part]

    @property
    def imports_anything(self) -> bool:
        return any(part.mode is not Mode.LEAVE for part in self.parts)


def plan_import(
    sources: Sequence[Source],
    project: Project,
    search: Search,
    progress: Progress,
    modes: Modes | Mode,
    in_front: Method | None = None,
) -> Plan:
    """One mode for all is the command line's. Even then, a file does not replace what an earlier one has brought."""
    after, parts = project, list[Part]()
    corrections = search.corrections_for(project)
    for number, source in enumerate(sources):
        share = progress.part(number / len(sources), (number + 1) / len(sources))
        for key, reading in read_source(source, after, search, share).items():
            headers = {block.signature for block in reading.blocks}
            met = {header: one for header, one in corrections.get(key, {}).items() if header in headers}
            topic, part = TOPICS[key], Part(number, source.name, TOPICS[key], reading, met)
            if imported := reading.imported:
                offered = [*([Mode.ADD] if can_add(topic, after, imported) else []), Mode.REPLACE, Mode.LEAVE]
                is_first = not any(one.topic is topic and one.mode is not Mode.LEAVE for one in parts)
                if isinstance(modes, Mode):
                    mode = modes if modes in offered and is_first else offered[0]
                else:
                    mode = modes.get((number, key)) or proposed_mode(
                        after, topic, imported, topic is in_front and is_first
                    )
                before, after = after, placed(after, topic, imported, mode)
                faults = cell_problems(topic, imported, after) if mode is not Mode.LEAVE else []
                notes = topic.notes_on_adding(before.inputs(topic), imported.tables) if mode is Mode.ADD else ()
                told = [*changes(topic, before, after), *notes]
                if (sheet := imported.tables.get(REGISTER_SHEET.key)) and mode is not Mode.LEAVE:
                    after, count, unread = with_register_read(after, sheet, share.part(1, 1))
                    if count:
                        told.append(T("{table}: rows changed, {count}", table=REGISTER_SHEET.title, count=count))
                    faults += locate(unread, imported.origins)
                part = replace(part, mode=mode, offered=offered, changes=told, faults=faults)
            parts.append(part)
    return Plan(project, with_baselines(_with_corrections(after, corrections, parts)), parts)


def _with_corrections(project: Project, in_force: TopicCorrections, parts: Sequence[Part]) -> Project:
    """The project loses those that the user has withdrawn, and gains those that shaped what is imported."""
    kept = without(project.corrections, changed_headers(project.corrections, in_force))
    imports_anything = any(part.mode is not Mode.LEAVE for part in parts)
    for part in parts:
        if part.mode is not Mode.LEAVE or (part.is_left_out and imports_anything):
            kept = overlaid(kept, {part.topic.key: part.corrections})
    return project if kept == project.corrections else replace(project, corrections=kept)
