"""Where the site has made the rules milder than their presets. A notice says so."""

from collections.abc import Iterator

from engine.base.i18n import T, Words, joined, render
from engine.methods.catalogue import METHODS
from engine.methods.slope.inputs.settings import SETTINGS as SLOPE_SETTINGS
from engine.methods.thickness.inputs.tables import SETTINGS as WALL_SETTINGS
from engine.project.project import Project
from engine.site.practice import STATE_NUMERALS
from engine.site.rock_class import show_classes
from engine.site.rules_table import RULES, is_looser
from engine.site.stock_words import ALARMING, CLASS_STATES, STOCK_WORDS
from engine.tables.columns import Cell, Column, number


def _change(column: Column, cell: Cell) -> Words:
    return T(
        "{rule}: {now}, preset {preset}", rule=column.title, now=column.words(cell), preset=column.words(column.default)
    )


def loosened(project: Project) -> Iterator[Words]:
    site, slope, wall = project.site, project.inputs(METHODS["slope"]), project.inputs(METHODS["thickness"])
    yield from (_change(RULES.by_key[key], cell) for key, cell in site.rules.items() if is_looser(key, cell))
    milder: list[Words] = [
        T("class {name}", name=show_classes(index, index))
        for index, state in enumerate(CLASS_STATES)
        if site.vocabulary.class_states[index] < STATE_NUMERALS.index(state)
    ]
    for subject, word, state, _ in STOCK_WORDS:
        meaning = site.vocabulary.meaning(subject, render(word, "zh"))
        if (meaning.state or 0) < STATE_NUMERALS.index(state) or (word.message == ALARMING and not meaning.alarming):
            milder.append(word)
    if milder:
        yield T("milder states for {words}", words=joined(milder))
    setting = WALL_SETTINGS.settings(wall["settings"])
    for column in (WALL_SETTINGS.by_key[key] for key in ("safety", "damaged", "least")):
        if wall["sections"] and number(setting, column.key) < number({"": column.default}, ""):
            yield _change(column, setting[column.key])
    if "yes" in (*slope["settings"].column("rely_on_suction"), *slope["slopes"].column("rely_on_suction")):
        yield _change(SLOPE_SETTINGS.by_key["rely_on_suction"], "yes")
