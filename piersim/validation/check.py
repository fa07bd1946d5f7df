"""One of our values beside a published one."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """`tolerance` is relative; None marks a value that is only reported. `ours` is NaN if there is none."""

    model: str
    case: str
    quantity: str
    published: float
    ours: float
    tolerance: float | None
    note: str = ""

    @property
    def error(self) -> float:
        """Ours less the published value, over the published value (the plain difference where that is 0)."""
        return (self.ours - self.published) / (abs(self.published) or 1.0)

    @property
    def passed(self) -> bool | None:
        """Whether ours is within the tolerance; None for a value that is only reported."""
        if self.tolerance is None:
            return None
        return math.isfinite(self.error) and bool(abs(self.error) <= self.tolerance)
