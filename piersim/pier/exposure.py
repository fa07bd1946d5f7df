"""The `[exposure]` table."""

from typing import Annotated, Literal

from piersim.schema import ANY_CASE, Table, quantity

Chloride = Annotated[float, quantity("percent", 0, 20)]
Factor = Annotated[float, quantity("", 0.01, 10)]


class Exposure(Table):
    """The chloride that a pier stands in. A key that is absent takes its mean value for the zone."""

    zone: Annotated[Literal["submerged", "tidal", "splash", "atmospheric"], ANY_CASE]
    water_cement_ratio: Annotated[float, quantity("", 0.2, 0.8)] | None = None
    surface_chloride_pct: Chloride | None = None
    critical_chloride_pct: Annotated[float, quantity("percent", 0.01, 20)] | None = None
    diffusion: Annotated[float, quantity("mm**2/year", 1, 10_000)] | None = None
    ageing_exponent: Annotated[float, quantity("", 0, 0.9)] | None = None
    environment_factor: Factor | None = None
    test_factor: Factor = 0.832
    curing_factor: Factor = 1.0
    reference_age_years: Annotated[float, quantity("year", 0.001, 100)] = 0.078
    initiation_years: Annotated[float, quantity("year", 0, 500)] | None = None
    current: Annotated[float, quantity("uA/cm**2", 0.001, 1000)] | None = None
    concrete_tensile_strength: Annotated[float, quantity("MPa", 0.5, 15)] | None = None
    concrete_modulus: Annotated[float, quantity("MPa", 5000, 80_000)] | None = None
