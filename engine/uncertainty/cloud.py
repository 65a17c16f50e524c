"""The normal cloud model (Li et al. 2009)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# An interval this many En wide has a membership of one half at its ends: 2.3548.
WIDTH_IN_EN = math.sqrt(8 * math.log(2))


@dataclass(frozen=True)
class Cloud:
    ex: float
    en: float
    he: float

    def drops(self, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        """The forward generator: positions of drops and their memberships."""
        spread = np.abs(random.normal(self.en, self.he, count))
        deviation = random.standard_normal(count)
        return self.ex + spread * deviation, np.exp(-0.5 * deviation**2)


def expected_curve(offset: Array, en: float) -> Array:
    """Membership at `offset` from Ex."""
    return np.exp(-0.5 * (offset / en) ** 2)
