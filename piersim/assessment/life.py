"""A pier through the years: when it starts to corrode, when its cover cracks, and what it can still carry."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from piersim.analyses.outcomes import Capacity
from piersim.analyses.pushover import pushover
from piersim.corrosion.chloride import exposure_of
from piersim.corrosion.loss import MassLoss, loss_at_age
from piersim.corrosion.milestones import Milestones, milestones
from piersim.corrosion.ranges import require
from piersim.errors import AnalysisError, InputError, warn
from piersim.pier.description import Pier
from piersim.pier.parts import OLDEST_YEARS

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Age:
    """A pier at one age. `status` is its pushover's; without a pushover it is None, and `cause` says why."""

    years: float
    loss: MassLoss
    capacity: Capacity | None
    status: str | None
    cause: str


@dataclass(frozen=True, eq=False)
class Life:
    """The result of `life`."""

    pier: Pier
    milestones: Milestones
    ages: tuple[Age, ...]

    def summary(self) -> dict[str, Any]:
        def reached(years: float) -> float | None:
            return years if math.isfinite(years) else None

        return {
            "pier": self.pier.name,
            "zone": exposure_of(self.pier).zone,
            "tie_initiation_years": reached(self.milestones.tie_initiation),
            "bar_initiation_years": reached(self.milestones.bar_initiation),
            "cracking_over_ties_years": reached(self.milestones.cracking_over_ties),
            "cracking_over_bars_years": reached(self.milestones.cracking_over_bars),
            "ages": [self._row(age) for age in self.ages],
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row an age."""
        import pandas as pd

        rows = [{**self._row(age), "cause": age.cause} for age in self.ages]
        return pd.DataFrame(rows).astype({"peak_shear_kn": float, "ultimate_drift": float})

    def plot(self) -> "Figure":
        from piersim.drawing import legend_below, new_figure

        title = f"{self.pier.name}, {exposure_of(self.pier).zone} zone"
        figure, (steel, strength, drift) = new_figure(1, 3, title=title, panel=(4.0, 4.4), sharex=True)
        years = np.linspace(0, max(1.0, self.ages[-1].years), 300)
        losses = [loss_at_age(self.pier, year) for year in years]
        steel.plot(years, [100 * loss.bars for loss in losses], label="Bars")
        steel.plot(years, [100 * loss.ties for loss in losses], "--", label="Ties")
        self._mark_milestones(steel, years[-1])
        legend_below(steel, columns=2)
        table = self.to_frame()
        strength.plot(table["age_years"], table["peak_shear_kn"], "o-")
        drift.plot(table["age_years"], 100 * table["ultimate_drift"], "o-")
        labels = ("Mass loss (%)", "Peak lateral load (kN)", "Ultimate drift (%)")
        for axis, label in zip((steel, strength, drift), labels, strict=True):
            axis.set(xlabel="Age (years)", ylabel=label, ylim=(0, 1.05 * axis.get_ylim()[1]))
        return figure

    def _mark_milestones(self, axis: Any, last: float) -> None:
        from piersim.drawing import COLOURS

        events = (
            ("Corrosion starts", self.milestones.initiation, COLOURS[2], ":"),
            ("Cover cracks", self.milestones.cracking, COLOURS[3], "-."),
        )
        for name, year, colour, style in events:
            if year <= last:
                axis.axvline(year, color=colour, linestyle=style, linewidth=1, label=f"{name}, {year:.3g} yr")

    def _row(self, age: Age) -> dict[str, Any]:
        return {
            "age_years": age.years,
            "mass_loss_pct": 100 * age.loss.bars,
            "tie_mass_loss_pct": 100 * age.loss.ties,
            "cover_cracked": None
            if math.isnan(self.milestones.cracking)
            else age.years >= self.milestones.cracking,
            "peak_shear_kn": age.capacity.peak_shear / 1000 if age.capacity else None,
            "ultimate_drift": age.capacity.ultimate_drift if age.capacity else None,
            "status": age.status,
        }


def life(pier: Pier, years: Iterable[float] = (0, 25, 50, 75, 100)) -> Life:
    """The losses of steel at each age, with a pushover of the pier at each. The pier needs an `[exposure]`.

    An age at which the pier cannot be analysed keeps its row and its losses, with a warning.
    """
    wanted = list(years)
    if not wanted:
        raise InputError("years is empty; give at least one age")
    for age in wanted:
        require("age", age, 0, OLDEST_YEARS, "years")
    events = milestones(pier)
    if pier.corrosion.mass_loss_pct or pier.corrosion.tie_mass_loss_pct:
        warn(f"{pier.name}: the mass loss in [corrosion] is not used; [exposure] sets the loss at each age")
    return Life(pier, events, tuple(_at_age(pier, age) for age in sorted(set(map(float, wanted)))))


def _at_age(pier: Pier, years: float) -> Age:
    loss = loss_at_age(pier, years)
    try:
        result = pushover(pier.aged(years))
    except (InputError, AnalysisError) as error:
        if loss == MassLoss(0.0, 0.0):
            raise  # the pier is at fault, and not its age
        warn(f"no pushover at {years:g} years: {error}")
        return Age(years, loss, None, None, str(error))
    return Age(years, loss, result.capacity, result.status, result.cause)
