"""How far a bar buckles between ties, and what it carries afterwards."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from piersim.pier.description import Pier
from piersim.pier.geometry import circle_area

# The tie stiffness, over the bar's, that confines buckling to 1, 2, ... spacings.
_REQUIRED_STIFFNESS = (0.75, 0.1649, 0.0976, 0.0448, 0.0084, 0.0063, 0.0037, 0.0031, 0.0013, 0.0009)


def buckling_mode(pier: Pier, tie_loss: float = 0.0) -> int:
    """The number of tie spacings that a bar buckles over (Dhakal and Maekawa 2002)."""
    bars, ties = pier.bars, pier.ties
    rigidity = 0.5 * bars.modulus * math.pi * bars.diameter**4 / 64 * math.sqrt(bars.yield_strength / 400)
    tie = bars.modulus * circle_area(ties.diameter) * (1 - tie_loss) * pier.geometry.tie_restraint
    ratio = tie / (math.pi**4 * rigidity / ties.spacing**3)
    modes = (mode for mode, required in enumerate(_REQUIRED_STIFFNESS, 1) if ratio >= required)
    return next(modes, len(_REQUIRED_STIFFNESS))


def buckling_length(pier: Pier, tie_loss: float = 0.0) -> float:
    """The effective buckling length in mm: as the file gives it, or from what is left of the ties."""
    if pier.bars.buckling_slenderness is not None:
        return pier.bars.buckling_slenderness * pier.bars.diameter
    return min(buckling_mode(pier, tie_loss) * pier.ties.spacing, pier.height)


def compression_loss_rate(slenderness: float) -> float:
    """The compressive yield strength lost per percent of mass (Kashani et al. 2013)."""
    return 0.005 if slenderness <= 5 else 0.0065 if slenderness <= 10 else 0.0125


def euler_stress(modulus: float, slenderness: float) -> float:
    """The elastic buckling stress of a round bar with fixed ends; slenderness is length over diameter."""
    return math.pi**2 * modulus / (2 * slenderness) ** 2


def buckled_stress(strength: float, slenderness: float, plastic_strain: ArrayLike) -> NDArray[np.float64]:
    """Compressive stress at a strain beyond yield, for a slenderness above 8 (Kashani et al. 2015)."""
    strain = np.asarray(plastic_strain, dtype=float)
    parameter = slenderness * math.sqrt(strength / 100)
    rate = 4.572 * parameter - 74.43 + 318.4 * math.exp(-0.071 * parameter) * np.sqrt(strain)
    asymptote = 3.75 * strength / slenderness
    return asymptote + (strength - asymptote) * np.exp(-np.maximum(rate, 0) * strain)
