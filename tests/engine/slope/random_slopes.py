"""Seeded layered slopes, and a plain random search to hold ours against. The two share only the factor of a surface."""

import numpy as np

from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.forces import Strength
from engine.methods.slope.maths.ground import Ground, Line
from engine.methods.slope.maths.polylines import sliced
from engine.methods.slope.maths.slices import Slices


def layered_slope(seed):
    """In turn: a seam, a mantle on rock, and thick layers. Half have a bench, and half a water table."""
    random = np.random.default_rng(seed)
    height, run = random.uniform(6, 25), random.uniform(0.6, 2.2)
    face = [(0, 0), (height * run, height)]
    if random.random() < 0.5:
        face[1:] = [(height * run / 2, height / 2), (height * run / 2 + 2, height / 2), (height * run + 2, height)]
    end = face[-1][0] + 3 * height
    surface = Line(*np.array([(-2 * height, 0), *face, (end, height * random.uniform(1, 1.3))]).T)
    x = surface.x[[0, -1]]
    top = height * random.uniform(-0.25, 0.5) + x * np.tan(np.radians(random.uniform(-5, 20)))

    def soil(cohesions, frictions):
        return random.uniform(17, 23), random.uniform(*cohesions), random.uniform(*frictions)

    if seed % 3 == 0:
        tops = [Line(x, top), Line(x, top - random.uniform(0.1, 0.8))]
        layers = [soil((15, 60), (22, 35)), soil((0, 8), (8, 18)), soil((30, 90), (25, 38))]
    elif seed % 3 == 1:
        head = np.array([-2 * height, 0, face[-1][0] * random.uniform(0.9, 1.3), end])
        tops = [Line(head, surface.at(head) - random.uniform(1, 0.35 * height, 4))]
        layers = [soil((3, 25), (15, 32)), soil((100, 300), (35, 45))]
    else:
        tops = [Line(x, top), Line(x, top - height * random.uniform(0.15, 0.5))]
        layers = [soil((2, 40), (12, 36)) for _ in range(3)]
    water = Line(np.array([0, end / 2]), np.array([-0.5, height * random.uniform(0, 0.7)]))
    weight, cohesion, friction = np.array(layers).T
    ground = Ground(surface, -height, tops, water if random.random() < 0.5 else None)
    return Case(ground, Strength(weight, weight, cohesion, np.tan(np.radians(friction))), np.nan * weight, np.empty(0))


def _factors(case, x, y):
    """Of the bowls that are admissible by docs/slope.md."""
    ground, found = case.ground, np.full(len(x), np.inf)
    y[:, [0, -1]] = ground.surface.at(x[:, [0, -1]])
    angles = np.degrees(np.arctan2(np.diff(y), np.diff(x)))
    turns = np.diff(angles)
    sound = (
        (angles.min(axis=1) >= -45) & (angles.max(axis=1) <= 85) & (turns.min(axis=1) >= 0) & (turns.max(axis=1) <= 70)
    )
    sound &= (y.min(axis=1) >= ground.base) & (x[:, 0] >= ground.surface.x[0]) & (x[:, -1] <= ground.surface.x[-1])
    if sound.any():
        slices = Slices.along(ground, sliced(x[sound], y[sound], 50)[0])
        found[sound] = case.factors(case.solver, slices, case.strength, case.still_water(slices))
    return found


def long_random_search(case, trials, walkers, steps):
    """Random bowls, some with corners on a boundary; then the best walk at random, a corner at a time."""
    random, ground = np.random.default_rng(0), case.ground
    middles, spans = random.uniform(0.1, 0.7, (trials, 1)), np.exp(random.uniform(-4, 0, (trials, 1)))
    ends = ground.on_surface(np.clip(middles + spans * (-0.5, 0.5), 0, 1))
    shares = np.sort(random.random((trials, 4)), axis=1)
    shares = np.pad(shares, ((0, 0), (1, 1)), constant_values=((0, 0), (0, 1)))
    x, y = (one[:, :1] + shares * np.diff(one) for one in ends)
    y -= 4 * shares * (1 - shares) * np.diff(ends[0]) * random.uniform(0, 0.4, (trials, 1))
    floors = random.integers(len(ground.tops) + 1, size=trials)
    y = np.maximum(y, np.where(floors[:, None], ground.levels(x)[floors, np.arange(trials)] + 1e-3, ground.base))
    y -= 1e-4 * shares * (1 - shares)  # or rounding would bend a straight run the wrong way
    found = np.concatenate([_factors(case, x[at : at + 2000], y[at : at + 2000]) for at in range(0, trials, 2000)])
    best = np.argsort(found)[:walkers]
    x, y, found = x[best], y[best], found[best]
    for step in range(steps):
        if step == steps // 2:
            x, y = ((np.repeat(one, 2, axis=1)[:, 1:] + np.repeat(one, 2, axis=1)[:, :-1]) / 2 for one in (x, y))
            y[:, 1::2] -= 1e-6
        moved = random.random(x.shape) < 1.5 / x.shape[1]
        size = np.ptp(x, axis=1, keepdims=True) * np.exp(random.uniform(-6.5, -2, (walkers, 1)))
        across = moved * size * random.standard_normal(x.shape)
        along = np.gradient(y, axis=1) / np.maximum(np.gradient(x, axis=1), 1e-9) * across
        up = np.where(random.random((walkers, 1)) < 0.5, along, moved * size * random.standard_normal(x.shape))
        new_x, new_y = x + across, y + up
        new = _factors(case, new_x, new_y)
        better = new < found
        x[better], y[better], found[better] = new_x[better], new_y[better], new[better]
    return found.min()
