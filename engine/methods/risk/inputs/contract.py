"""Completes what a contract's sheets give, so that nothing of our placeholder is left beside its matrix unsaid."""

from collections.abc import Sequence

from engine.base.i18n import T, joined
from engine.base.problems import FileProblem, Level
from engine.methods.risk.inputs import labels, presets
from engine.methods.risk.inputs.tables import LEVEL, LEVELS, LIKELIHOOD, LIKELIHOODS, LOSS, LOSSES, MATRIX, SEVERITY
from engine.presentation.severity import Severity
from engine.sheets.origin import Found
from engine.tables.columns import Cell
from engine.tables.table import Inputs, Table

_BY_COUNT = {3: presets.LEVELS[:1] + presets.LEVELS[2:], 4: presets.LEVELS, 5: tuple(Severity)}


def _distinct(table: Table, key: str) -> list[Cell]:
    return [cell for cell in dict.fromkeys(table.column(key)) if cell is not None]


def _by_position(matrix: Table) -> dict[Cell, Severity]:
    """Of levels that are only numbered, by the corner in which the classes' words put the worst."""
    axes = {key: _distinct(matrix, key) for key in (LIKELIHOOD.key, LOSS.key)}
    places: dict[Cell, list[int]] = {}
    for _, record in matrix.records():
        steps = (labels.direction(names) * names.index(record[key]) for key, names in axes.items() if key in record)
        places.setdefault(record.get(LEVEL.key), []).append(sum(steps))
    if not any(names and labels.direction(names) for names in axes.values()) or len(places) not in _BY_COUNT:
        return {}
    order = sorted(places, key=lambda level: sum(places[level]) / len(places[level]))
    return dict(zip(order, _BY_COUNT[len(places)], strict=True))


def _severities(levels: Table, matrix: Table) -> dict[int, Severity]:
    """By row: by the levels' words if those tell them all apart, and otherwise by their places in the matrix."""
    for keys in ((LEVEL.key, "acceptance"), ("acceptance",)):
        named = {row: labels.severity_named(*map(record.get, keys)) for row, record in levels.records()}
        if None not in named.values() and len({*named.values()}) == len(named):
            return {row: severity for row, severity in named.items() if severity is not None}
    names = [[cell] for cell in levels.column(LEVEL.key)]
    found = ((labels.find(name, names), severity) for name, severity in _by_position(matrix).items())
    return {row: severity for row, severity in found if row is not None}


def _knows(table: Table, key: str, names: Sequence[Cell]) -> bool:
    return all(labels.find(name, [[cell] for cell in table.column(key)]) is not None for name in names)


def _complete_levels(inputs: Inputs, found: Found, matrix: Table) -> None:
    names, given = _distinct(matrix, LEVEL.key), found.tables[LEVELS.key] if LEVELS.key in found.origins else None
    is_plain = inputs[MATRIX.key] in (matrix, presets.matrix()) or all(labels.label_of(one).words for one in names)
    if given is None and is_plain and _knows(inputs[LEVELS.key], LEVEL.key, names):
        return
    levels = Table({LEVEL.key: tuple(names)}) if given is None else given
    guessed = {row: one for row, one in _severities(levels, matrix).items() if not levels.cell(row, SEVERITY.key)}
    keys = presets.level_cells(Severity.LOW) if given is None else [SEVERITY.key]
    changes = {key: {row: presets.level_cells(one)[key] for row, one in guessed.items()} for key in keys}
    found.tables[LEVELS.key] = levels.with_cells(changes)
    sheet = found.origins[MATRIX.key if given is None else LEVELS.key].runs[0].sheet.name
    if guessed:
        pairs = (joined((LEVEL.words(levels.cell(row, LEVEL.key)), one.words), " = ") for row, one in guessed.items())
        found.problems.append(
            FileProblem(sheet, None, T("The levels were taken as: {levels}.", levels=joined(pairs, "; ")), Level.NOTE)
        )


def complete(inputs: Inputs, found: Found) -> None:
    if MATRIX.key in found.tables or LEVELS.key in found.tables:
        _complete_levels(inputs, found, found.tables.get(MATRIX.key, inputs[MATRIX.key]))
    if (matrix := found.tables.get(MATRIX.key)) and matrix != inputs[MATRIX.key]:
        for spec, ours in ((LIKELIHOODS, presets.likelihoods()), (LOSSES, presets.losses())):
            if spec.key not in found.tables and (inputs[spec.key] == ours or inputs[MATRIX.key] != presets.matrix()):
                found.tables[spec.key] = Table()
