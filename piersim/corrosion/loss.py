"""The steel that a pier has lost. Losses are fractions of the original mass."""

import math
from dataclasses import dataclass

from piersim.corrosion.chloride import attacks
from piersim.errors import InputError
from piersim.pier.description import Pier
from piersim.pier.parts import MOST_BAR_LOSS_PCT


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


def loss_at_age(pier: Pier, years: float) -> MassLoss:
    """What the pier's `[exposure]` has taken by an age."""
    bars, ties = attacks(pier)
    return MassLoss(
        loss_at_depth(pier.bars.diameter, bars.depth(years)),
        loss_at_depth(pier.ties.diameter, ties.depth(years)),
    )


def mass_loss(pier: Pier) -> MassLoss:
    """A pier's losses, from its age or as given. Ties without a loss of their own lose the bars' depth."""
    age = pier.corrosion.age_years
    if age is not None:
        loss = loss_at_age(pier, age)
        if 100 * loss.bars > MOST_BAR_LOSS_PCT:
            raise InputError(
                f"{pier.name}: by corrosion.age_years = {age:g} the bars have lost {100 * loss.bars:.0f} % "
                f"of their mass; at most {MOST_BAR_LOSS_PCT} % can be analysed"
            )
        return loss
    bars = (pier.corrosion.mass_loss_pct or 0.0) / 100
    if pier.corrosion.tie_mass_loss_pct is not None:
        return MassLoss(bars, pier.corrosion.tie_mass_loss_pct / 100)
    return MassLoss(bars, loss_at_depth(pier.ties.diameter, attack_depth(pier.bars.diameter, bars)))
