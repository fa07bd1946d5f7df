"""The base of the pier, where damage gathers: its length, and softening scaled to that length."""

import math
from dataclasses import replace

from piersim.materials.buckling import buckling_length
from piersim.materials.choices import Choices
from piersim.materials.concrete import ConcreteLaw, KentPark, elastic_modulus, tensile_strength
from piersim.pier.description import Pier

# With more, no positive integration weights give a cantilever its elastic stiffness.
_LONGEST_BASE = 0.24


def base_length(pier: Pier, model: Choices) -> float:
    """The length that the base section stands for, in mm. It does not change with corrosion.

    Concrete crushes over a length that grows with the compressed zone, and so with the axial load.
    """
    crushed = pier.geometry.depth * (0.25 + 2 * pier.load_ratio)
    length = model.base_length or (crushed if model.hinge == "crushing" else buckling_length(pier))
    return min(length, _LONGEST_BASE * pier.height)


def crushing_energy(strength: float) -> float:
    """The work that crushes plain concrete after its peak, in N/mm (Nakamura and Higai 2001)."""
    return 8.8 * math.sqrt(strength)


def regularised_cover(pier: Pier, length: float) -> ConcreteLaw:
    """Plain concrete that softens in a straight line, and absorbs its crushing energy over `length`."""
    strength = pier.concrete.strength
    peak = 2 * strength / elastic_modulus(strength)
    last = peak + 2 * crushing_energy(strength) / (strength * length)
    return KentPark(strength, peak, last, 0.0, tensile_strength(strength))


def regularised_core(core: ConcreteLaw, crushing_strain: float, plain: ConcreteLaw) -> ConcreteLaw:
    """A core that outlasts plain concrete by twice the strain that its ties add before the first breaks."""
    last = plain.last_strain + 2 * max(0.0, crushing_strain - 0.004)
    return replace(core, last_strain=max(core.last_strain, last))
