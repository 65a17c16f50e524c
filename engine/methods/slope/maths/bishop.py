"""Bishop's simplified method: level forces between the slices, and moments about the circle's centre."""

import numpy as np

from engine.methods.slope.maths.forces import LEAST_M_ALPHA, Forces
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array


def bishop(slices: Slices, forces: Forces) -> Array:
    """A factor for each case and circle; infinite if the circle cannot slide, or the method does not apply to it."""
    arm = slices.pivot[:, None] - slices.z
    lever = arm / slices.cosine  # the radius, but for the level part of a composite surface
    holding = lever * (forces.cohesion * slices.cosine + (forces.down - forces.uplift) * forces.friction)
    driving = (lever * forces.down * forces.sine + arm * forces.forward - forces.moment).sum(axis=-1)
    lean = forces.sine * forces.friction
    with np.errstate(all="ignore"):
        holding = holding / np.abs(driving)[..., None]
        # F solves Σ holding / (F cos α + lean) = 1, whose left side falls with F once every m_α is above 0.
        pole = np.maximum((-lean / slices.cosine).max(axis=-1), 0)
        factor = np.maximum((holding / slices.cosine).sum(axis=-1) * 0.8, 1.25 * pole + 1e-9)
        for _ in range(40):
            inverse = 1 / (factor[..., None] * slices.cosine + lean)
            terms = holding * inverse
            total = terms.sum(axis=-1)
            # Newton's method on 1 / Σ, which is nearly straight.
            step = np.nan_to_num(total * (total - 1) / (terms * inverse * slices.cosine).sum(axis=-1), nan=0, posinf=0)
            factor = np.maximum(factor + step, (factor + 9 * pole) / 10)
            if not (np.abs(step) > 1e-4 * factor + 1e-7)[factor > 1.01 * pole].any():
                break
        unsound = ((lean < 0) & (slices.cosine + lean / factor[..., None] < LEAST_M_ALPHA)).any(axis=-1)
    return np.where(unsound | (driving <= 0) | ~(factor < 1e4), np.inf, factor)
