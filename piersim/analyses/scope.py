"""Where a pier lies outside what the fibre model can judge."""

import math

from piersim.errors import warn
from piersim.materials.laws import Laws, pier_laws
from piersim.pier.description import Pier


def shear_strength(laws: Laws) -> float:
    """Shear strength in N with corroded ties, once a hinge has formed (Sezen and Moehle 2004, k = 0.7)."""
    pier, geometry = laws.pier, laws.pier.geometry
    depth = 0.8 * geometry.depth
    tension = 0.5 * math.sqrt(pier.concrete.strength)
    span = min(max(pier.height / depth, 2), 4)
    concrete = (
        tension / span * math.sqrt(1 + pier.axial_force / (tension * geometry.area)) * 0.8 * geometry.area
    )
    return 0.7 * (concrete + laws.tie_leg_area * laws.ties.yield_strength * depth / pier.ties.spacing)


def flexural_shear(laws: Laws) -> float:
    """The lateral load in N at the plastic moment: a stress block of 0.85 fc, and every bar yielded."""
    pier, geometry = laws.pier, laws.pier.geometry
    heights = [y for y, _ in geometry.bar_positions]
    bar = laws.bar.area * laws.bar.yield_strength
    stress = 0.85 * pier.concrete.strength

    def moment(axis: float) -> float:
        area, first_moment = geometry.band(axis, geometry.depth)
        about_axis = stress * (first_moment - area * axis) + bar * sum(abs(y - axis) for y in heights)
        return about_axis + pier.axial_force * axis

    # By the upper-bound theorem, the true neutral axis gives the least moment.
    return max(0.0, min(moment(geometry.depth * step / 50) for step in range(-25, 26))) / pier.height


def cautions(pier: Pier) -> list[str]:
    """A sentence for each way in which the pier lies outside the model's range."""
    laws = pier_laws(pier)
    strength, demand = shear_strength(laws) / 1000, flexural_shear(laws) / 1000
    aspect = pier.height / pier.geometry.depth
    load, concrete = pier.load_ratio, pier.concrete.strength
    loss, slenderness = 100 * laws.loss.bars, laws.bar.slenderness
    checks = [
        (
            strength < demand,
            f"shear may govern (strength about {strength:.0f} kN after yield, against a flexural load of "
            f"{demand:.0f} kN); the fibre model cannot fail in shear, so see `piersim assess`",
        ),
        (aspect < 2.499, f"the height is {aspect:.2g} depths; under 2.5, plane sections do not hold"),
        (aspect > 10.5, f"the height is {aspect:.3g} depths; the model was compared with tests up to 10"),
        (load > 0.705, f"the axial ratio is {load:.2f}; the model was compared with tests up to 0.7"),
        (concrete > 60, f"concrete of {concrete:g} MPa is above the 60 MPa that the confinement laws suit"),
        (
            loss > 25,
            f"the bars' mass loss of {loss:.3g} % is above the 25 % that the bar laws were fitted to; "
            "the bars are taken as brittle",
        ),
        (
            slenderness > 30,
            f"the bars buckle over {slenderness:.0f} diameters, "
            "above the 30 that the buckling law was fitted to",
        ),
    ]
    return [text for applies, text in checks if applies]


def warn_outside_scope(pier: Pier) -> None:
    """Issue each caution as a `ModelWarning`."""
    for text in cautions(pier):
        warn(f"{pier.name}: {text}")
