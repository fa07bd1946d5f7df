"""The fibre pier: a plane cantilever with P-delta, on a zero-length section for bar slip.

x is the lateral direction and y is up. Positive section y is on the side that a positive push stretches.
"""

from piersim.materials.laws import Laws
from piersim.opensees import commands as c
from piersim.opensees.commands import Command
from piersim.opensees.fibres import merged_mesh, usual_mesh
from piersim.pier.geometry import circle_area

GROUND, FOOT, JOINT, TOP = 1, 2, 3, 4
SLIP_ELEMENT, BASE_ELEMENT, UPPER_ELEMENT = 1, 2, 3
BASE_SECTION, LOWER_SECTION, UPPER_SECTION, TOP_SECTION, SLIP_SECTION = 1, 2, 3, 4, 5


def pier_commands(laws: Laws) -> list[Command]:
    """The whole model, with its gravity load in pattern 1."""
    pier = laws.pier
    return [
        "Units: N, mm, MPa, s and tonnes",
        ("model", "basic", "-ndm", 2, "-ndf", 3),
        *c.column_materials(laws),
        *_sections(laws),
        *_footing(laws),
        *_column(laws),
        "With no vertical mass, time histories stall",
        ("mass", TOP, pier.seismic_mass, pier.seismic_mass, 0.0),
        "Gravity",
        ("timeSeries", "Linear", 1),
        ("pattern", "Plain", 1, 1),
        ("load", TOP, 0.0, -pier.axial_force, 0.0),
    ]


def base_section(laws: Laws) -> list[Command]:
    """The section whose strains set every limit state."""
    geometry = laws.pier.geometry
    mesh = merged_mesh(geometry, 32, 24, 16) if laws.choices.shortcuts else usual_mesh(geometry)
    return c.column_section(BASE_SECTION, mesh, c.BREAKING_BAR, laws)


def base_rule(share: float) -> tuple[list[float], list[float]]:
    """Three points and weights on a unit length, exact for a parabola, so for an elastic member.

    Two lie at the ends, and the first weighs `share`. A share of 1/6 gives Lobatto's rule.
    """
    zeroth, first, second = (1 / (power + 1) - share for power in range(3))
    middle = first**2 / second
    return [0.0, 1 - second / first, 1.0], [share, middle, zeroth - middle]


def _sections(laws: Laws) -> list[Command]:
    geometry, bar = laws.pier.geometry, laws.bar
    commands = ["The base section: y, z, area and material of each fibre", *base_section(laws)]
    if not laws.choices.shortcuts:
        return commands
    rigidity = (
        laws.core.modulus * geometry.core_area
        + laws.cover.modulus * (geometry.area - geometry.core_area)
        + bar.modulus * bar.area * geometry.bar_count
    )
    return [
        *commands,
        "Higher sections are strained less, and need fewer fibres",
        *c.column_section(LOWER_SECTION, merged_mesh(geometry, 8, 6, 8), c.BAR, laws),
        *c.column_section(UPPER_SECTION, merged_mesh(geometry, 6, 4, 6), c.BAR, laws),
        "The top carries no moment",
        ("section", "Elastic", TOP_SECTION, rigidity / geometry.area, geometry.area, geometry.inertia),
    ]


def _footing(laws: Laws) -> list[Command]:
    if laws.choices.slip == "none":
        return ["A fixed base", ("node", FOOT, 0.0, 0.0), ("fix", FOOT, 1, 1, 1)]
    pier = laws.pier
    mesh = merged_mesh(pier.geometry, 8, 6, 8) if laws.choices.shortcuts else usual_mesh(pier.geometry)
    materials = (c.SLIP_CORE, c.SLIP_COVER, c.SLIP_BAR)
    axes = ("-orient", 0.0, 1.0, 0.0, -1.0, 0.0, 0.0)
    return [
        *c.slip_materials(laws),
        *c.fibre_section(SLIP_SECTION, mesh, materials, circle_area(pier.bars.diameter)),
        "A fibre section has no shear stiffness, so the foot is held sideways",
        ("node", GROUND, 0.0, 0.0),
        ("node", FOOT, 0.0, 0.0),
        ("fix", GROUND, 1, 1, 1),
        ("fix", FOOT, 1, 0, 0),
        ("element", "zeroLengthSection", SLIP_ELEMENT, GROUND, FOOT, SLIP_SECTION, *axes, "-doRayleigh", 1),
    ]


def _column(laws: Laws) -> list[Command]:
    pier = laws.pier
    short = 6 * laws.base_length > 0.9 * pier.height
    length = pier.height if short else 6 * laws.base_length
    points, weights = base_rule(laws.base_length / length)
    sections = [BASE_SECTION] * 3
    upper: tuple[object, ...] = ("Lobatto", 2, BASE_SECTION, 5)
    if laws.choices.shortcuts:
        sections = [BASE_SECTION, LOWER_SECTION, TOP_SECTION if short else UPPER_SECTION]
        upper = (
            "UserDefined",
            2,
            3,
            UPPER_SECTION,
            UPPER_SECTION,
            TOP_SECTION,
            0.0,
            0.5,
            1.0,
            1 / 6,
            4 / 6,
            1 / 6,
        )
    # A tighter tolerance is lost in rounding, and makes the elements fail.
    work = 1e-14 * pier.concrete.strength * pier.geometry.area * pier.geometry.depth
    iterations = ("-iter", 30, work)
    commands: list[Command] = [
        f"The column. Its first integration point stands for {laws.base_length:.0f} mm",
        ("node", TOP, 0.0, pier.height),
        ("geomTransf", "PDelta", 1),
        ("beamIntegration", "UserDefined", 1, 3, *sections, *points, *weights),
    ]
    if short:
        return [*commands, ("element", "forceBeamColumn", BASE_ELEMENT, FOOT, TOP, 1, 1, *iterations)]
    return [
        *commands,
        ("beamIntegration", *upper),
        ("node", JOINT, 0.0, length),
        ("element", "forceBeamColumn", BASE_ELEMENT, FOOT, JOINT, 1, 1, *iterations),
        ("element", "forceBeamColumn", UPPER_ELEMENT, JOINT, TOP, 1, 2, *iterations),
    ]
