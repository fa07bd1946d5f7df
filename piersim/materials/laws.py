"""From a pier and its corrosion to every law of its fibre model."""

from dataclasses import dataclass

import numpy as np

from piersim.corrosion.loss import MassLoss, mass_loss
from piersim.errors import InputError
from piersim.materials import hinge
from piersim.materials.choices import Choices, choices
from piersim.materials.concrete import ConcreteLaw, softened
from piersim.materials.core import CorrodedTies, core_law, corroded_ties
from piersim.materials.cover import cover_factor, sound_cover
from piersim.materials.slip import SlipLaw, slip_law
from piersim.materials.steel import BarLaw, bar_law
from piersim.pier.description import Pier
from piersim.pier.geometry import circle_area


@dataclass(frozen=True)
class Laws:
    """A pier's degraded materials, and the strains that mark its limit states."""

    pier: Pier
    choices: Choices
    loss: MassLoss
    bar: BarLaw
    ties: CorrodedTies
    core: ConcreteLaw
    cover: ConcreteLaw
    slip: SlipLaw
    cover_factor: float
    spalling_strain: float
    crushing_strain: float
    base_length: float

    @property
    def tensile_yield_load(self) -> float:
        """The pull that yields every corroded bar, in N."""
        return self.pier.geometry.bar_count * self.bar.area * self.bar.yield_strength

    @property
    def tie_leg_area(self) -> float:
        """The corroded area of the legs of one set of ties that lie along the load."""
        return self.pier.geometry.legs * circle_area(self.pier.ties.diameter) * (1 - self.loss.ties)

    @property
    def squash_load(self) -> float:
        """The largest axial force of the section under an even strain, in N."""
        geometry = self.pier.geometry
        strain = -np.geomspace(1e-5, self.crushing_strain, 400)
        force = (
            geometry.core_area * self.core.stress(strain)
            + (geometry.area - geometry.core_area) * self.cover.stress(strain)
            + geometry.bar_count * self.bar.area * self.bar.stress(strain)
        )
        return float(-force.min())


def pier_laws(pier: Pier) -> Laws:
    """Build a pier's laws. Refuses a load that its corroded section cannot carry."""
    model, loss = choices(pier), mass_loss(pier)
    ties = corroded_ties(pier, loss.ties, model)
    core, crushing = core_law(pier, ties, model)
    cover = sound_cover(pier, model)
    length = hinge.base_length(pier, model)
    if model.regularised:
        cover = hinge.regularised_cover(pier, length)
        core = hinge.regularised_core(core, crushing, cover)
    factor = cover_factor(pier, loss.bars, model)
    laws = Laws(
        pier=pier,
        choices=model,
        loss=loss,
        bar=bar_law(pier, loss, model),
        ties=ties,
        core=core,
        cover=softened(cover, factor),
        slip=slip_law(pier, model.slip_hardening),
        cover_factor=factor,
        spalling_strain=factor * model.spalling_strain,
        crushing_strain=crushing,
        base_length=length,
    )
    if pier.axial_force >= laws.squash_load:
        raise InputError(
            f"{pier.name}: {pier.load_field} is more than the section can carry "
            f"at a mass loss of {100 * loss.bars:.3g} % ({laws.squash_load / 1000:.0f} kN)"
        )
    return laws
