"""A pier: a frozen, validated description."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from piersim.errors import InputError
from piersim.pier.exposure import Exposure
from piersim.pier.geometry import SHAPES, Geometry
from piersim.pier.options import Model
from piersim.pier.parts import Bars, Concrete, Corrosion, Section, Ties
from piersim.schema import Table, quantity, validated
from piersim.units import GRAVITY

CONCRETE_DENSITY = 2.4e-9  # t/mm3
# Setting a key clears its alternatives in the same table.
_ALTERNATIVES = {
    "axial_ratio": ("axial_load",),
    "axial_load": ("axial_ratio",),
    "corrosion.mass_loss_pct": ("age_years",),
    "corrosion.age_years": ("mass_loss_pct", "tie_mass_loss_pct"),
}


class Pier(Table):
    """A cantilever pier. Fields are in the pier file's units; properties are in N, mm and tonnes."""

    name: Annotated[str, Field(min_length=1, max_length=200)] = "pier"
    height: Annotated[float, quantity("mm", 200, 150_000)]
    axial_ratio: Annotated[float, quantity("", 0, 1.5)] | None = None
    axial_load: Annotated[float, quantity("kN", 0, 5e6)] | None = None
    mass: Annotated[float, quantity("tonne", 0.01, 1e5)] | None = None
    section: Section
    concrete: Concrete
    bars: Bars
    ties: Ties
    corrosion: Corrosion = Corrosion()
    exposure: Exposure | None = None
    model: Model = Model()

    @property
    def geometry(self) -> Geometry:
        return SHAPES[self.section.shape](self.section, self.bars, self.ties)

    @property
    def axial_force(self) -> float:
        """The gravity load on the top, in N."""
        if self.axial_load is not None:
            return 1000 * self.axial_load
        return (self.axial_ratio or 0.0) * self.concrete.strength * self.geometry.area

    @property
    def load_ratio(self) -> float:
        """The gravity load over fc Ag, however it was given."""
        if self.axial_ratio is not None:
            return self.axial_ratio
        return self.axial_force / (self.concrete.strength * self.geometry.area)

    @property
    def load_field(self) -> str:
        """The key that sets the gravity load, with its value, for messages."""
        if self.axial_load is not None:
            return f"axial_load = {self.axial_load:g} kN"
        return f"axial_ratio = {self.axial_ratio:g}"

    @property
    def own_mass(self) -> float:
        """The column's own modal mass at its top: 33/140 of the whole (Rayleigh's method)."""
        return 33 / 140 * CONCRETE_DENSITY * self.geometry.area * self.height

    @property
    def seismic_mass(self) -> float:
        """The mass at the top: as given, or the gravity load over g, but not less than the column's own."""
        return self.mass or max(self.axial_force / GRAVITY, self.own_mass)

    def corroded(self, mass_loss_pct: float, tie_mass_loss_pct: float | None = None) -> "Pier":
        """This pier with its corrosion replaced. By default the ties lose the same depth as the bars."""
        return self.updated(
            {"corrosion": {"mass_loss_pct": mass_loss_pct, "tie_mass_loss_pct": tie_mass_loss_pct}}
        )

    def aged(self, years: float) -> "Pier":
        """This pier with the corrosion that its `[exposure]` causes by an age."""
        return self.updated({"corrosion": {"age_years": years}})

    def updated(self, changes: Mapping[str, Any]) -> "Pier":
        """This pier with keys of its file replaced, as in `{"ties.spacing": "4 in"}`. None removes a key."""
        data = self.model_dump(exclude_none=True)
        changed = {key.lower() for key, value in changes.items() if value is not None}
        for key, value in changes.items():
            *tables, last = key.lower().split(".")
            table = data
            for name in tables:
                table = table.setdefault(name, {})
                if not isinstance(table, dict):
                    raise InputError(
                        f"{self.name}: '{key}' is not a key of the pier file: '{name}' is no table"
                    )
            if value is None:
                table.pop(last, None)
                continue
            table[last] = dict(value) if isinstance(value, Mapping) else value
            for other in _ALTERNATIVES.get(key.lower(), ()):
                if ".".join([*tables, other]) not in changed:
                    table.pop(other, None)
        return validated(Pier, data, self.name)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.axial_ratio is None) == (self.axial_load is None):
            raise ValueError("give either axial_ratio or axial_load (kN), and not both")
        if self.corrosion.age_years is not None and self.exposure is None:
            raise ValueError("corrosion.age_years needs an [exposure] table, with at least its zone")
        self._check_shape_keys()
        self._check_fit()
        self._check_load()
        return self

    def _check_shape_keys(self) -> None:
        shape = SHAPES[self.section.shape]
        for key in shape.needs:
            if attrgetter(key)(self) is None:
                raise ValueError(f"{key} is missing: a {self.section.shape} section needs it")
        for key in shape.refuses:
            if attrgetter(key)(self) is not None:
                raise ValueError(f"{key} does not apply to a {self.section.shape} section; remove it")

    def _check_fit(self) -> None:
        geometry = self.geometry
        least = min(geometry.depth, geometry.width)
        if 2 * geometry.bar_inset + self.bars.diameter >= least or 4 * self.section.cover >= least:
            raise ValueError(
                f"section.cover = {self.section.cover:g} mm, with these bars and ties, "
                f"leaves no core in a section {least:g} mm across"
            )
        if geometry.bar_spacing < self.bars.diameter:
            counts = " and ".join(
                f"{key} = {attrgetter(key)(self)}" for key in geometry.needs if "bars" in key
            )
            raise ValueError(
                f"{counts}: bars of {self.bars.diameter:g} mm overlap; use fewer or thinner bars"
            )
        if not 1 <= self.height / geometry.depth <= 40:
            raise ValueError(
                f"height = {self.height:g} mm must be 1 to 40 times the depth of {geometry.depth:g} mm"
            )

    def _check_load(self) -> None:
        geometry = self.geometry
        concrete = 0.85 * self.concrete.strength * (geometry.area - geometry.steel_area)
        squash = concrete + self.bars.yield_strength * geometry.steel_area
        if self.axial_force >= squash:
            raise ValueError(f"{self.load_field} is more than the section can carry ({squash / 1000:.0f} kN)")
