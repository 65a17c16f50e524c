"""A remedy is entered as an engineer would, and must then pass; clearly less of it must not."""

from math import radians, tan

import numpy as np
import pytest
from pytest import approx

from engine.base.progress import Cancelled, Progress
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths.remedies import first_enough
from tests.support import assess, edited, with_rows

SLOPE = METHODS["slope"]
HEIGHT = 10


def cut(angle=50, lowered=0, cohesion=19):
    crest = HEIGHT / tan(radians(angle))
    inputs = with_rows(SLOPE, SLOPE.blank(), "surface", ("x", "y"), [(-20, 0), (0, 0), (crest, HEIGHT), (50, HEIGHT)])
    inputs = with_rows(SLOPE, inputs, "layers", ("layer", "weight", "cohesion", "friction"), [("a", 19, cohesion, 27)])
    water = [(x, level - lowered) for x, level in ((-20, 0), (0, 0), (15, 8), (50, 8))]
    return with_rows(SLOPE, inputs, "water", ("x", "level"), water)


def factor(inputs):
    return assess(SLOPE, inputs).result.first.verdict.deciding.factor


@pytest.fixture(scope="module")
def result():
    return assess(SLOPE, cut()).result


@pytest.fixture(scope="module")
def found(result):
    return result.first.remedies(Progress())


def test_the_flatter_angle(found):
    assert found.face.angle == approx(50)
    assert factor(cut(found.angle.amount)) >= 1.3 > factor(cut(found.angle.amount + 1))


def test_the_lower_water_table(found):
    assert factor(cut(lowered=found.drainage.amount)) >= 1.3 > factor(cut(lowered=found.drainage.amount - 0.3))


def test_the_anchor_force(found):
    def anchored(force, rows=10):
        keys = ("kind", "head_level", "dip", "length", "bond", "force", "spacing")
        levels, length = (np.arange(rows) + 0.5) * HEIGHT / rows, found.anchors.free_length + 3
        anchors = [("anchor", float(level), 20, length, 3, force / rows, 1) for level in levels]
        return with_rows(SLOPE, cut(), "anchors", keys, anchors)

    assert factor(anchored(found.anchors.amount)) >= 1.3 > factor(anchored(0.7 * found.anchors.amount))


def test_the_report_and_the_workbook_give_the_same_remedies(result, found):
    printed = " ".join(str(block.text) for block in result.measures())
    table = next(table for table in result.sheets() if str(table.title) == "What to do")
    assert table.length == 3 and all(table.fields[0].text(row) in printed for row in range(3))
    assert f"{found.anchors.amount:g} kN" in printed


def test_drainage_that_cannot_be_enough_is_not_proposed():
    printed = " ".join(str(block.text) for block in assess(SLOPE, cut(cohesion=5)).result.measures())
    assert "Lowering the water table is not enough" in printed and "Cut the face back" in printed


def test_a_remedy_meets_the_earthquake_as_well():
    def shaken(angle):
        return edited(SLOPE, cut(angle, lowered=6), "settings", seismic={0: 0.15}, required_earthquake={0: 1.25})

    angle = assess(SLOPE, shaken(60)).result.first.remedies(Progress()).angle.amount
    assert assess(SLOPE, shaken(angle)).result.to_json()["slopes"][0]["verdict"] == "safe_enough"


def test_a_slope_that_passes_needs_none_and_the_work_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    assert assess(SLOPE, cut(cohesion=60)).result.first.remedies(progress) is None
    with pytest.raises(Cancelled):
        assess(SLOPE, cut()).result.work_out_measures(progress)


@pytest.mark.parametrize("power", [0.3, 1, 3])
def test_the_first_step_that_is_enough_is_found_exactly(power):
    for needed in range(1, 70):
        assert first_enough(lambda step, at=needed: 1 - (step / at) ** power, 0, 1, 60) == min(needed, 60)
