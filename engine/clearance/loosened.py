"""Where the site has made the rules milder than their presets. A notice says so."""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.base.i18n import T, Words, joined, render
from engine.methods.catalogue import METHODS
from engine.methods.flood.inputs.defaults import INDICATORS
from engine.methods.flood.inputs.system import read_system
from engine.methods.monitoring.inputs.limits import looser_limits
from engine.methods.slope.inputs.settings import SETTINGS as SLOPE_SETTINGS
from engine.methods.thickness.inputs.tables import SETTINGS as WALL_SETTINGS
from engine.project.project import Project
from engine.project.topics import risk_scheme
from engine.site.practice import STATE_NUMERALS
from engine.site.rock_class import show_classes
from engine.site.rules_table import RULES, is_looser
from engine.site.site import Site
from engine.site.stock_words import ALARMING, CLASS_STATES, STOCK_WORDS
from engine.site.water_indicators import UNIT_INFLOW
from engine.tables.columns import Cell, Column, number
from engine.tables.table import Inputs

# 1 where less is milder.
_SLOPE_LIMITS = {"required": 1, "required_storm": 1, "required_earthquake": 1, "accepted": -1, "least_depth": -1}


def _preset(column: Column) -> float:
    assert isinstance(column.default, int | float)
    return column.default


def _change(column: Column, cell: Cell) -> Words:
    return T(
        "{rule}: {now}, preset {preset}", rule=column.title, now=column.words(cell), preset=column.words(column.default)
    )


def _inflow_limit(project: Project) -> Iterator[Words]:
    """The guard on inflow goes by the water method's worst grade."""
    system = read_system(project.inputs(METHODS["flood"]))[0]
    preset = next(one.thresholds[0] for one in INDICATORS if one.column is UNIT_INFLOW)
    for column, scale in zip(system.columns, system.model.scales, strict=True) if system else ():
        if column.unit == UNIT_INFLOW.unit and max(scale.thresholds) > preset:
            yield _change(replace(UNIT_INFLOW, default=float(preset)), max(scale.thresholds))


def _milder_states(site: Site) -> Iterator[Words]:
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


def _wall_settings(wall: Inputs) -> Iterator[Words]:
    setting = WALL_SETTINGS.settings(wall["settings"])
    for column in (WALL_SETTINGS.by_key[key] for key in ("safety", "damaged", "least")):
        if wall["sections"] and number(setting, column.key) < _preset(column):
            yield _change(column, setting[column.key])
    if wall["sections"] and setting["formula"] != WALL_SETTINGS.by_key["formula"].default:
        yield T("walls may pass by the site's own formula")


def _slope_settings(slope: Inputs) -> Iterator[Words]:
    def given(key: str) -> tuple[Cell, ...]:
        return *slope["settings"].column(key), *slope["slopes"].column(key)

    required = SLOPE_SETTINGS.by_key["required"].default
    for key, sign in _SLOPE_LIMITS.items():
        column = SLOPE_SETTINGS.by_key[key]
        column = column if column.default else replace(column, default=required)
        loosest = min((sign * cell for cell in given(key) if isinstance(cell, float)), default=math.inf)
        if loosest < sign * _preset(column):
            yield _change(column, sign * loosest)
    for key, answer in (("rely_on_suction", "yes"), ("rely_on_pond", "yes"), ("crack_uplift", "no")):
        if answer in given(key):
            column = SLOPE_SETTINGS.by_key[key]
            yield _change(column, answer) if column.default else T("a crack's water is taken not to lift a slip")


def loosened(project: Project) -> Iterator[Words]:
    site = project.site
    yield from (_change(RULES.by_key[key], cell) for key, cell in site.rules.items() if is_looser(key, cell))
    yield from _milder_states(site)
    yield from _inflow_limit(project)
    matrix = risk_scheme(project).matrix
    for level in matrix.levels if matrix else ():
        if level.is_loosened:
            yield T("a milder decision at the risk level {level}", level=level.name)
    monitoring = project.inputs(METHODS["monitoring"])
    if monitoring["readings"]:
        yield from (_change(*looser) for looser in looser_limits(monitoring["limits"]))
    yield from _wall_settings(project.inputs(METHODS["thickness"]))
    yield from _slope_settings(project.inputs(METHODS["slope"]))
