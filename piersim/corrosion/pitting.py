"""A bar with uniform attack and one hemispherical pit (Val 2007; Campione et al. 2017). Units are mm."""

import math
from dataclasses import dataclass

from piersim.pier.geometry import circle_area


def pit_area(diameter: float, pit_depth: float) -> float:
    """The area that a pit takes from a bar of the original `diameter` (Campione et al., eqs. 8 to 10)."""
    if pit_depth <= 0:
        return 0.0
    if pit_depth >= diameter:
        return circle_area(diameter)
    chord = 2 * pit_depth * math.sqrt(1 - (pit_depth / diameter) ** 2)
    bar_angle = 2 * math.asin(min(1.0, chord / diameter))
    pit_angle = 2 * math.asin(min(1.0, chord / (2 * pit_depth)))
    offset = pit_depth**2 / diameter
    bar_segment = (bar_angle * (diameter / 2) ** 2 - chord * abs(diameter / 2 - offset)) / 2
    pit_segment = (pit_angle * pit_depth**2 - chord * offset) / 2  # printed with the bar's radius
    if pit_depth <= diameter / math.sqrt(2):
        return bar_segment + pit_segment
    return circle_area(diameter) - bar_segment + pit_segment


@dataclass(frozen=True)
class PittedBar:
    """What is left of a bar: its area and second moment."""

    area: float
    inertia: float


def pitted_bar(diameter: float, attack: float, pitting_ratio: float = 0.0) -> PittedBar:
    """A bar that has lost `attack` of its radius, with a pit `pitting_ratio` times as deep (eqs. 7, 11, 14).

    The printed eq. 18 turns negative above a loss of 19 %. In its place the diameter that sets the second
    moment shrinks by 0.73 times the pit's share of the area, which is not the authors' rule.
    """
    left = max(0.0, diameter - 2 * attack)
    pit = pit_area(diameter, pitting_ratio * attack)
    if pit >= circle_area(left):
        return PittedBar(0.0, 0.0)
    equivalent = left * (1 - 0.73 * pit / circle_area(left))
    return PittedBar(circle_area(left) - pit, math.pi * equivalent**4 / 64)
