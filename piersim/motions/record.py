"""A ground motion."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Record:
    """One component of ground acceleration in g, sampled every `dt` seconds from time zero."""

    name: str
    dt: float
    acceleration_g: NDArray[np.float64]
