"""The `[model]` table."""

from typing import Annotated, Literal

from piersim.schema import ANY_CASE, Table, quantity


class Model(Table):
    """Modelling choices."""

    preset: Annotated[Literal["dizaj-kashani", "calibrated"], ANY_CASE] = "dizaj-kashani"
    damping: Annotated[Literal["tangent", "mass"], ANY_CASE] = "tangent"
    damping_ratio: Annotated[float, quantity("", 0, 0.3)] = 0.05
    period: Annotated[float, quantity("s", 0.01, 20)] | None = None
