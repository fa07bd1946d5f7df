"""A model as a list of OpenSees commands, which can be run or written out as a script."""

from collections.abc import Iterable
from typing import Any

from piersim.materials.concrete import ConcreteLaw, Popovics
from piersim.materials.laws import Laws
from piersim.materials.slip import bearing_concrete
from piersim.materials.steel import Points
from piersim.opensees.fibres import Mesh

# A command is its name and its arguments. A plain string is a comment for the exported script.
Command = tuple[Any, ...] | str

CORE, COVER, BAR, BREAKING_BAR, SLIP_CORE, SLIP_COVER, SLIP_BAR, FAINT = range(1, 9)
_CRACK_OPEN = 0.002  # the strain at which cracked concrete has shed its tension


def run(ops: Any, commands: Iterable[Command]) -> None:
    """Give the commands to OpenSees."""
    for command in commands:
        if not isinstance(command, str):
            getattr(ops, command[0])(*command[1:])


def column_materials(laws: Laws) -> list[Command]:
    """The materials above the footing."""
    bar, model = laws.bar, laws.choices
    exponent = -bar.fatigue_exponent
    # Fatigue takes the strain range that one whole cycle breaks; the law has amplitude and half cycles.
    one_cycle = 2 ** (1 + exponent) * bar.fatigue_coefficient
    envelopes = ("-posEnv", *_envelope(bar.tension, 1), "-negEnv", *_envelope(_rising(bar.compression), -1))
    return [
        "Confined core, and cover softened by rust",
        _concrete(CORE, laws.core),
        _concrete(COVER, laws.cover),
        "A faint stiffness. OpenSees takes a section that has none, crushed or cracked through, as rigid",
        ("uniaxialMaterial", "Elastic", FAINT, 1e-6 * laws.core.modulus),
        "Corroded bars with buckling (stress, strain, stress, ...), then with fatigue and fracture",
        ("uniaxialMaterial", "HystereticSM", BAR, *envelopes, "-pinch", model.pinch_x, model.pinch_y),
        (
            "uniaxialMaterial",
            "Fatigue",
            BREAKING_BAR,
            BAR,
            "-E0",
            one_cycle,
            "-m",
            exponent,
            "-max",
            bar.fracture_strain,
        ),
    ]


def slip_materials(laws: Laws) -> list[Command]:
    """The materials of the zero-length section at the footing."""
    slip, model = laws.slip, laws.choices
    steel: Command
    if model.slip == "bond-sp01":
        ends = (slip.yield_strength, slip.yield_slip, slip.ultimate_strength, slip.ultimate_slip)
        steel = ("uniaxialMaterial", "Bond_SP01", SLIP_BAR, *ends, slip.hardening, 0.7)
    else:
        envelopes = (*_envelope(slip.points, 1), *_envelope(slip.points, -1))
        steel = ("uniaxialMaterial", "Hysteretic", SLIP_BAR, *envelopes, 1.0, 1.0, 0.0, 0.0)
    return [
        "Slip out of the footing, where a strain is a length in mm and the bars are sound",
        _concrete(SLIP_CORE, bearing_concrete(laws.pier, slip, laws.core.strength * model.bearing_factor)),
        _concrete(
            SLIP_COVER, bearing_concrete(laws.pier, slip, laws.pier.concrete.strength * model.bearing_factor)
        ),
        steel,
    ]


def fibre_section(tag: int, mesh: Mesh, materials: tuple[int, int, int], bar_area: float) -> list[Command]:
    """A section whose core, cover and bars are of the given materials."""
    bars = [(y, count * bar_area) for y, count in mesh.bars]
    return [
        ("section", "Fiber", tag),
        *(
            ("fiber", y, 0.0, area, material)
            for fibres, material in zip((mesh.core, mesh.cover, bars), materials, strict=True)
            for y, area in fibres
        ),
    ]


def column_section(tag: int, mesh: Mesh, bar_material: int, laws: Laws) -> list[Command]:
    """A section above the footing, with two fibres of faint stiffness."""
    geometry = laws.pier.geometry
    return [
        *fibre_section(tag, mesh, (CORE, COVER, bar_material), laws.bar.area),
        *(("fiber", side * geometry.depth / 4, 0.0, geometry.area / 2, FAINT) for side in (-1, 1)),
    ]


def _concrete(tag: int, law: ConcreteLaw) -> Command:
    peak = (tag, -law.strength, -law.peak_strain)
    if isinstance(law, Popovics):
        tension = (law.tensile_strength, _CRACK_OPEN, 0.02)
        return ("uniaxialMaterial", "Concrete04", *peak, -law.last_strain, law.modulus, *tension)
    end = (-law.residual * law.strength, -law.last_strain)
    if not law.tensile_strength:
        return ("uniaxialMaterial", "Concrete01", *peak, *end)
    tension = (0.1, law.tensile_strength, 2 * law.tensile_strength / _CRACK_OPEN)
    return ("uniaxialMaterial", "Concrete02", *peak, *end, *tension)


def _envelope(points: Points, sign: int) -> list[float]:
    return [sign * value for strain, stress in points for value in (stress, strain)]


def _rising(points: Points) -> Points:
    """HystereticSM ends the process unless its second segment rises."""
    first, (strain, stress), *rest = points
    return (first, (strain, max(stress, 1.0001 * first[1])), *rest)
