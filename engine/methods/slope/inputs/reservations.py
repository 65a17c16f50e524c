"""Why one slope's own inputs may make it look stronger than it is. While a reason holds, it is not passed."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.list_table import WATER_WORD
from engine.methods.slope.inputs.section import is_astray, read_ground
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.tables import LAYER, LAYERS, RAIN, WATER
from engine.methods.slope.maths.ground import Ground
from engine.site.site import site_of
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs

_SHARE = 0.25  # of the slope's height
_Record = Mapping[str, Cell]


def reservations_of(record: _Record, inputs: Inputs) -> Iterator[Words]:
    """Of a slope with no faulty cell. `record` is its row under Slopes, if it has one."""
    setting = SETTINGS.settings(inputs[SETTINGS.key])
    yield from _checked_dry(record, inputs)
    yield from _checked_heavy(record, inputs)
    yield from _unchecked_cases(setting, inputs)
    if ground := read_ground(inputs)[0]:
        yield from _stray_lines(ground)
        yield from _shallow_slips(setting, ground)
        layers = [layer for _, layer in inputs[LAYERS.key].records()]
        yield from _under_the_base(ground, layers)
        yield from _absent_layers(ground, layers)


def _checked_dry(record: _Record, inputs: Inputs) -> Iterator[Words]:
    word = record.get(WATER_WORD.key)
    has_water = inputs[WATER.key] or any(inputs[LAYERS.key].column("ru"))
    meaning = site_of().vocabulary.meaning(WATER_WORD.key, str(word))
    if not (word is None or has_water or (meaning.state == 0 and not meaning.doubtful)):
        yield T(
            "Its groundwater is “{word}”, but it was checked dry. Give ru or a water table.",
            word=WATER_WORD.words(word),
        )


def _checked_heavy(record: _Record, inputs: Inputs) -> Iterator[Words]:
    """Dry or with ru, heavier soil is always worse. Against a given pore pressure, weight also holds it down."""
    is_range = any(isinstance(record.get(key), str) for key in ("weight", "saturated_weight"))
    if is_range and (inputs[WATER.key] or inputs[RAIN.key]):
        yield T("Only the heavier end of the unit weight was checked. With water the lighter may be worse: try each.")


def _unchecked_cases(setting: _Record, inputs: Inputs) -> Iterator[Words]:
    if setting["required_storm"] is not None and not inputs[RAIN.key].filled_rows():
        yield T("A factor is required in a storm, but no storm was checked. Give the rainfall, or clear that factor.")
    if setting["required_earthquake"] is not None and setting["seismic"] is None:
        yield T(
            "A factor is required in an earthquake, but none was checked. Give the seismic coefficient, or 0 if there "
            "is none."
        )


def _stray_lines(ground: Ground) -> Iterator[Words]:
    if any(line and is_astray(ground.surface, line) for line in (ground.water, *ground.tops)):
        yield T("A water table or a boundary lies far from the profile. Put it on the same datum, or leave it out.")


def _shallow_slips(setting: _Record, ground: Ground) -> Iterator[Words]:
    preset = number(SETTINGS.settings(SETTINGS.blank_form()), "least_depth")
    depth, most = number(setting, "least_depth"), max(_SHARE * float(np.ptp(ground.surface.y)), preset)
    if depth > most:
        yield T(
            "No slip shallower than {depth:g} m was tried, and one may be worse. Set the least slip depth to {most:g} "
            "m or less.",
            depth=depth,
            most=math.floor(most * 100) / 100,
        )


def _is_weaker(layer: _Record, other: _Record, height: float) -> bool:
    """Under a thin cover or under the whole slope."""

    def strength(one: _Record, cover: float) -> float:
        stress = number(other, "weight") * cover
        return number(one, "cohesion") + stress * math.tan(math.radians(number(one, "friction")))

    return any(strength(layer, cover) < strength(other, cover) for cover in (_SHARE * height, height))


def _under_the_base(ground: Ground, layers: Sequence[_Record]) -> Iterator[Words]:
    """A base that only grazes a layer keeps slips out of it as well as one above it does."""
    height = float(np.ptp(ground.surface.y))
    tops = ground.levels(ground.surface.even_steps())
    bottoms = np.vstack([tops[1:], np.full(tops.shape[1], -np.inf)])
    reached: _Record | None = None
    for layer, top, bottom in zip(layers, tops, bottoms, strict=False):
        if not (there := top > bottom).any():
            continue
        is_cut_off = bottom[there].min() < ground.base and top[there].max() < ground.base + _SHARE * height
        if not is_cut_off:
            reached = layer
        elif reached and _is_weaker(layer, reached, height):
            yield T(
                "The base level keeps slips out of “{layer}”, which is weaker than the ground above it. Lower the "
                "base, or give the firm layer under it.",
                layer=layer[LAYER.key],
            )


def _absent_layers(ground: Ground, layers: Sequence[_Record]) -> Iterator[Words]:
    x = np.union1d(ground.surface.x, ground.surface.even_steps())
    for layer, thickness in zip(layers, -np.diff(ground.levels(x), axis=0), strict=False):
        if thickness.max() < 1e-6:
            yield T(
                "“{layer}” has no thickness anywhere, so it was not counted. Check the top of the layer under it.",
                layer=layer[LAYER.key],
            )
