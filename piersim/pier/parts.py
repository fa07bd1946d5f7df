"""The tables of a pier file, in its units: mm, MPa and kN."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from piersim.schema import ANY_CASE, WHOLE, Table, quantity

Size = Annotated[float, quantity("mm", 100, 15_000)]
SteelStrength = Annotated[float, quantity("MPa", 150, 2500)]
Strain = Annotated[float, quantity("", 0.005, 0.5)]
BarCount = Annotated[int, WHOLE, Field(ge=2, le=1000)]
Percent = Annotated[float, quantity("percent", 0, 100)]

MOST_BAR_LOSS_PCT = 90
OLDEST_YEARS = 500


class Section(Table):
    """The concrete outline. `depth` lies along the lateral load; `cover` is clear to the ties."""

    shape: Annotated[Literal["circular", "rectangular"], ANY_CASE]
    diameter: Size | None = None
    width: Size | None = None
    depth: Size | None = None
    cover: Annotated[float, quantity("mm", 3, 300)]


class Concrete(Table):
    """Unconfined concrete."""

    strength: Annotated[float, quantity("MPa", 8, 150)]


class Bars(Table):
    """The longitudinal bars, before corrosion."""

    count: Annotated[BarCount, Field(ge=4)] | None = None
    along_width: BarCount | None = None
    along_depth: BarCount | None = None
    diameter: Annotated[float, quantity("mm", 4, 80)]
    yield_strength: SteelStrength
    ultimate_strength: SteelStrength
    modulus: Annotated[float, quantity("MPa", 140_000, 250_000)] = 200_000.0
    ultimate_strain: Strain | None = None
    fracture_strain: Strain | None = None
    buckling_slenderness: Annotated[float, quantity("", 1, 100)] | None = None

    @property
    def strains(self) -> tuple[float, float]:
        """The strains at the tensile strength and at fracture; Dizaj and Kashani's Table 2 where absent."""
        fracture = self.fracture_strain or 1.5 * (self.ultimate_strain or 0.13)
        return self.ultimate_strain or min(0.13, fracture / 1.5), fracture

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.ultimate_strength < self.yield_strength:
            raise ValueError(
                f"ultimate_strength = {self.ultimate_strength:g} must be at least "
                f"yield_strength = {self.yield_strength:g}"
            )
        ultimate, fracture = self.strains
        if ultimate <= 2 * self.yield_strength / self.modulus:
            raise ValueError(f"ultimate_strain = {ultimate:g} must exceed twice the yield strain")
        if fracture < ultimate:
            raise ValueError(
                f"fracture_strain = {fracture:g} must be at least ultimate_strain = {ultimate:g}"
            )
        return self


class Ties(Table):
    """The hoops or the spiral, before corrosion."""

    diameter: Annotated[float, quantity("mm", 2, 40)]
    spacing: Annotated[float, quantity("mm", 8, 1500)]
    yield_strength: SteelStrength
    fracture_strain: Strain = 0.16
    legs: Annotated[float, quantity("", 2, 100)] | None = None
    cross_legs: Annotated[float, quantity("", 2, 100)] | None = None
    volumetric_ratio: Annotated[float, quantity("", 0.00005, 0.08)] | None = None

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.spacing <= self.diameter:
            raise ValueError(f"spacing = {self.spacing:g} must exceed the ties' diameter = {self.diameter:g}")
        return self


class Corrosion(Table):
    """Mass lost by the bars and the ties, or the age that sets both. `mass_loss_pct` is None with an age."""

    mass_loss_pct: Annotated[float, quantity("percent", 0, MOST_BAR_LOSS_PCT)] | None = None
    tie_mass_loss_pct: Percent | None = None
    age_years: Annotated[float, quantity("year", 0, OLDEST_YEARS)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _sound_by_default(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        given = {str(key).strip().lower() for key, value in data.items() if value is not None}
        return data if given & {"mass_loss_pct", "age_years"} else {**data, "mass_loss_pct": 0.0}

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.age_years is not None and (self.mass_loss_pct, self.tie_mass_loss_pct) != (None, None):
            raise ValueError("give either age_years or the mass losses, and not both")
        return self
