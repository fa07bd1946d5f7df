"""The steel that a pier has lost. Losses are fractions of the original mass."""

import math
from dataclasses import dataclass

from piersim.pier.description import Pier


@dataclass(frozen=True)
class MassLoss:
    """The mass lost by the bars and by the ties."""

    bars: float
    ties: float


def attack_depth(diameter: float, loss: float) -> float:
    """The radius that a uniformly corroded bar has lost, in mm."""
    return diameter / 2 * (1 - math.sqrt(1 - loss))


def loss_at_depth(diameter: float, depth: float) -> float:
    """The mass loss of a bar that has lost `depth` of its radius."""
    return 1 - max(0.0, 1 - 2 * depth / diameter) ** 2


def mass_loss(pier: Pier) -> MassLoss:
    """A pier's losses. Unless the file says otherwise, the ties lose the same depth of steel as the bars."""
    bars = pier.corrosion.mass_loss_pct / 100
    if pier.corrosion.tie_mass_loss_pct is not None:
        return MassLoss(bars, pier.corrosion.tie_mass_loss_pct / 100)
    return MassLoss(bars, loss_at_depth(pier.ties.diameter, attack_depth(pier.bars.diameter, bars)))
