"""Adds the records of another copy of a project, as from a second laptop."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.base.i18n import T, Words, joined
from engine.base.problems import FileError
from engine.project.amendments import RECORDED, Amendment, amendments, cells_of
from engine.project.journal import united
from engine.project.project import Project
from engine.project.register_merging import merged_register
from engine.project.topics import RISK, TOPICS, TUNNEL
from engine.site.disagreements import disagreements
from engine.site.ground_table import DOCUMENT
from engine.site.tables import FACES
from engine.tables.columns import Cell
from engine.tables.identity import with_identities
from engine.tables.merging import places_of, row_marks
from engine.tables.numbers import fold
from engine.tables.spec import TableSpec
from engine.tables.table import Table

_MEASURED = ("sections", "readings")
# Another copy's must not clear a face that ours hold.
_JUDGING = (
    *("rules", "limits", "words", "classes", "settings", "indicators", "network", "scale", "scores"),
    *("matrix", "levels", "likelihoods", "losses", "proposals"),
)
_History = Mapping[str, Sequence[Amendment]]  # by the row's identity


@dataclass
class Merged:
    project: Project
    changes: list[Words] = field(default_factory=list)
    conflicts: list[Words] = field(default_factory=list)


def _history(journal: Table, spec: TableSpec, but: Table) -> _History:
    found, known = defaultdict[str, list[Amendment]](list), set(but.ids)
    for one in amendments(journal):
        if one.table == spec.key and one.record.id not in known:
            found[one.row].append(one)
    return found


def _was_removed(history: Sequence[Amendment]) -> bool:
    """On purpose: undoing an import must not take the rows from the laptop that they came from."""
    return bool(history) and history[0].new is None and not history[0].undone


def _touches(history: Sequence[Amendment], key: str) -> bool:
    return any(one.new is not None and key in one.old for one in history)


class _Rows:
    """Of one table. Where only one side has corrected a cell, that side is right."""

    def __init__(self, spec: TableSpec, mine: Project, theirs: Project, told: Merged) -> None:
        self._spec, self._told = spec, told
        self._mine, self._theirs = mine.site.inputs[spec.key], theirs.site.inputs[spec.key]
        # The corrections that only one side has on record.
        self._own = _history(mine.journal, spec, but=theirs.journal)
        self._others = _history(theirs.journal, spec, but=mine.journal)
        self._places = {one: row for row, one in enumerate(self._mine.ids[: len(self._mine)]) if one}

    def _reconciled(self, identity: str, row: int, their_row: int) -> tuple[dict[str, Cell], list[str]]:
        """The cells to take, and the columns in conflict."""
        own, other = cells_of(self._mine, row), cells_of(self._theirs, their_row)
        taken, disputed = dict[str, Cell](), list[str]()
        for key in (key for key in {**own, **other} if own.get(key) != other.get(key) and key != DOCUMENT.key):
            by_me, by_them = (_touches(history.get(identity, ()), key) for history in (self._own, self._others))
            if not by_me and (by_them or key not in own):
                taken[key] = other.get(key)
            elif by_me == by_them and (by_me or key in other):
                disputed.append(key)
        return taken, disputed

    def _conflict(self, row: int, their_row: int, keys: Sequence[str]) -> Words:
        columns = {
            column.key: column
            for column in (*self._spec.all_columns(self._theirs), *self._spec.all_columns(self._mine))
        }
        values = (
            T(
                "{column} is “{ours}” here and “{theirs}” there",
                column=columns[key].name,
                ours=columns[key].words(self._mine.cell(row, key)),
                theirs=columns[key].words(self._theirs.cell(their_row, key)),
            )
            for key in keys
        )
        return T(
            "{table}, row {row}: {values}. Both rows are kept; delete the wrong one.",
            table=self._spec.title,
            row=row + 1,
            values=joined(values, "; "),
        )

    def merged(self) -> Table:
        mine, theirs = self._mine, self._theirs
        marks, known = row_marks(theirs), {*row_marks(mine), *self._places}
        changes = defaultdict[str, dict[int, Cell]](dict)
        added: dict[int, str] = {}  # their rows, each with the identity that it gets here
        corrected = 0
        for their_row in theirs.filled_rows():
            identity, mark = theirs.id_of(their_row) or marks[their_row], marks[their_row]
            if (row := self._places.get(identity)) is None:
                is_gone = _was_removed(self._own.get(identity, ())) and identity not in self._others
                if mark not in known and not is_gone:
                    added[their_row] = identity
                continue
            taken, disputed = self._reconciled(identity, row, their_row)
            rival = f"{identity}~{mark}"
            if disputed and not ({rival, mark} & known or _was_removed(self._own.get(rival, ()))):
                added[their_row] = rival
                self._told.conflicts.append(self._conflict(row, their_row, disputed))
            corrected += bool(taken)
            for key, cell in taken.items():
                changes[key][row] = cell
        left = set(theirs.ids)
        removed = [
            row
            for one, row in self._places.items()
            if _was_removed(self._others.get(one, ())) and one not in left and one not in self._own
        ]
        counts = {"added": len(added), "corrected": corrected, "removed": len(removed)}
        if not any(counts.values()):
            return mine
        self._told.changes.append(
            T("{table}: {added} added, {corrected} corrected, {removed} removed.", table=self._spec.title, **counts)
        )
        new = replace(theirs.only(list(added)), ids=tuple(added.values()))
        return mine.with_cells(changes).without_rows(removed).followed_by(new)


def _with_new_rows(spec: TableSpec, mine: Table, theirs: Table) -> tuple[Table, bool]:
    """And whether any row that both have differs. Of measurements both are then kept, so that the worse counts."""
    places, differing = places_of(spec, mine, theirs), set[int]()
    for key, cells in theirs.columns.items():
        own = mine.column(key)
        differing |= {row for row, place in places.items() if cells[row] not in (None, own[place])}
    if differing:  # unless an earlier merging has kept them
        known = set(zip(*map(mine.column, theirs.columns), strict=True))
        differing = {row for row in differing if tuple(cells[row] for cells in theirs.columns.values()) not in known}
    rivals = differing if spec.key in _MEASURED else set()
    new = theirs.only([row for row in theirs.filled_rows() if row not in places or row in rivals])
    new = replace(new, ids=()) if rivals else new
    return mine.followed_by(new) if new else mine, bool(differing)


def _other_tables(project: Project, theirs: Project, told: Merged) -> Iterator[tuple[str, str, Table]]:
    """Settings cannot be added together, so ours stay wherever we have any."""
    for key in (key for key in TOPICS if key in theirs.topics):
        topic = TOPICS[key]
        own, other, blank = project.inputs(topic), theirs.inputs(topic), topic.blank()
        for spec in topic.tables(own):
            mine, given = own[spec.key], other[spec.key]
            if (topic is TUNNEL and spec.key in RECORDED) or given in (mine, blank[spec.key]):
                continue
            name = joined((topic.question, spec.title), " › ")
            is_in_use = topic.has_data(own) or (topic.reads_ground and project.site.has_ground)
            judges_ours = spec.key in _JUDGING and (is_in_use or (topic is RISK and bool(project.register)))
            table, differs = (given, False) if mine == blank[spec.key] and not judges_ours else (mine, True)
            if differs and spec.essential and spec.row_key is not None:
                table, differs = _with_faces(project, theirs) if spec is FACES else _with_new_rows(spec, mine, given)
            if table is not mine:
                told.changes.append(
                    T("{table}: taken from the other project.", table=name)
                    if table is given
                    else T("{table}: rows added, {count}", table=name, count=len(table) - len(mine))
                )
                yield key, spec.key, table
            if differs:
                told.conflicts.append(
                    T(
                        "{table} has rows that differ in the other project. Both are kept; delete the wrong ones.",
                        table=name,
                    )
                    if spec.key in _MEASURED
                    else T("{table} differs in the other project. Ours is kept: compare them.", table=name)
                )


def _with_faces(project: Project, theirs: Project) -> tuple[Table, bool]:
    """A face with no name is told by nothing but its chainage, which may have been moved on."""
    mine, given = project.site.inputs[FACES.key], theirs.site.inputs[FACES.key]
    named = given.only([row for row in given.filled_rows() if given.cell(row, "name")])
    table, differs = _with_new_rows(FACES, mine, named)
    return table, differs or len(places_of(FACES, table, given)) < len(given.filled_rows())


def merge(mine: Project, theirs: Project) -> Merged:
    names = [one.detail("tunnel") for one in (mine, theirs)]
    if all(names) and fold(names[0]) != fold(names[1]):
        raise FileError(
            T(
                "That project is of “{other}”, and this one of “{own}”, so nothing was added.",
                own=names[0],
                other=names[1],
            )
        )
    told = Merged(mine)
    tables = [(TUNNEL.key, key, _Rows(spec, mine, theirs, told).merged()) for key, spec in RECORDED.items()]
    topics = dict(mine.topics)
    for topic, key, table in (*tables, *_other_tables(mine, theirs, told)):
        if table is not (inputs := topics.get(topic) or mine.inputs(TOPICS[topic]))[key]:
            has_identities = key in TOPICS[topic].identified
            topics[topic] = {**inputs, key: with_identities(Table(), table) if has_identities else table}
    given_on = set(mine.baselines.column("release"))
    baselines = theirs.baselines.only(
        [r for r, one in enumerate(theirs.baselines.column("release")) if one not in given_on]
    )
    told.project = replace(
        mine,
        topics=topics,
        details=mine.details or theirs.details,
        journal=united(mine.journal, theirs.journal),
        baselines=mine.baselines.followed_by(baselines) if baselines else mine.baselines,
    )
    if count := len(told.project.journal) - len(mine.journal):
        told.changes.append(T("Decisions, notices and corrections added to the record: {count}.", count=count))
    register, disputed = merged_register(told.project, theirs.register)
    if register is not mine.register:
        told.project = replace(told.project, register=register)
        told.changes.append(T("{table} changed", table=T("Risk register")))
    told.conflicts += disputed
    known = {str(one.message) for one in disagreements(mine.site.inputs["log"], mine.site.faces)}
    site = told.project.site
    told.conflicts += [
        one.message for one in disagreements(site.inputs["log"], site.faces) if str(one.message) not in known
    ]
    return told
