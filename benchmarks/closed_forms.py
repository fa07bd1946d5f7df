"""The time of one answer from each closed-form model: `python benchmarks/closed_forms.py`."""

import timeit
import warnings
from pathlib import Path

import piersim
from piersim.assessment import trends
from piersim.corrosion.loss import mass_loss
from piersim.corrosion.milestones import milestones
from piersim.materials.vu import pier_core

MODELS = Path(__file__).parents[1] / "models"
CALLS = 50


def main() -> None:
    warnings.simplefilter("ignore", piersim.ModelWarning)
    square = piersim.load_pier(MODELS / "rectangular.toml").corroded(20)
    coastal = piersim.load_pier(MODELS / "coastal.toml").aged(75)
    cases = {
        "cover cracking": lambda: piersim.cover_cracking(
            bar_diameter=16, cover=51, tensile_strength=3.3, modulus=27000, current=2.41
        ).summary(),
        "confined concrete": lambda: pier_core(square),
        "interaction domain": lambda: piersim.interaction(square, pitting_ratio=3).summary(),
        "trend line": lambda: trends.resistance_factor(0.1, 0.15, 0.02),
        "mass loss at an age": lambda: mass_loss(coastal),
        "initiation and cracking": lambda: milestones(coastal),
    }
    for name, case in cases.items():
        best = min(timeit.repeat(case, number=CALLS, repeat=5)) / CALLS
        print(f"{name:<25}{1000 * best:8.3f} ms")


if __name__ == "__main__":
    main()
