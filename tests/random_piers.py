"""Seeded realistic piers, and what must hold for each. `python tests/random_piers.py 300` tries many."""

import math
import sys
import warnings

import numpy as np
from joblib import Parallel, delayed

import piersim

PRESETS = ("calibrated", "dizaj-kashani")
MATERIAL_GAIN = 0.03


def random_pier(seed):
    """0.3 to 2.5 m across, 2.5 to 10 depths high, an axial ratio of 0 to 0.5, and loose or tight ties."""
    rng = np.random.default_rng(seed)
    depth = math.exp(rng.uniform(math.log(300), math.log(2500)))
    bar = float(np.clip(depth / 35 * rng.uniform(0.7, 1.4), 12, 50))
    tie = float(np.clip(bar * rng.uniform(0.3, 0.6), 6, 25))
    ties = {
        "diameter": tie,
        "spacing": rng.choice([50, 75, 100, 150, 300, 450]),
        "yield_strength": rng.uniform(250, 550),
    }
    section = {"cover": rng.uniform(20, min(75, depth / 8))}
    steel = rng.uniform(0.007, 0.035) / (math.pi * bar**2 / 4)
    if rng.random() < 0.5:
        section |= {"shape": "circular", "diameter": depth}
        counts = {"count": int(np.clip(steel * math.pi * depth**2 / 4, 6, 1.2 * depth / bar))}
    else:
        width = float(np.clip(depth * rng.uniform(0.6, 1.6), 300, 2500))
        section |= {"shape": "rectangular", "width": width, "depth": depth}
        a_mm = min(steel * width * depth / 2 / (width + depth), 0.35 / bar)
        counts = {"along_width": max(2, int(a_mm * width)), "along_depth": max(2, int(a_mm * depth))}
        ties["legs"] = int(rng.integers(2, min(6, counts["along_width"]) + 1))
    strength = rng.uniform(280, 550)
    return piersim.Pier(
        name=f"random {seed}",
        height=depth * rng.uniform(2.5, 10),
        axial_ratio=float(np.clip(rng.uniform(-0.03, 0.53), 0, 0.5)),
        section=section,
        concrete={"strength": rng.uniform(18, 60)},
        bars={
            **counts,
            "diameter": bar,
            "yield_strength": strength,
            "ultimate_strength": strength * rng.uniform(1.1, 1.6),
        },
        ties=ties,
        corrosion={"mass_loss_pct": float(np.clip(rng.uniform(-5, 55), 0, 50))},
    )


def faults(seed, preset, records):
    """What goes wrong with a pier: an unsolved analysis, a number not finite, or strength from rust."""
    pier = random_pier(seed).updated({"model.preset": preset})
    loss = pier.corrosion.mass_loss_pct
    try:
        pushes = [piersim.pushover(pier.corroded(share * loss)) for share in (0, 0.5, 0.8, 1)]
    except piersim.InputError as error:
        return [f"refused: {error}"]
    capacity = pushes[-1].capacity
    rng = np.random.default_rng([seed, 1])
    # From half to six times the intensity that just reaches the pier's strength.
    sa_g = max(0.02, capacity.peak_shear / pier.seismic_mass / 9806.65 * rng.uniform(0.5, 6))
    shaken = piersim.history(pier, records[rng.integers(len(records))], sa_g=sa_g, capacity=capacity)
    found = []
    for result in (*pushes, shaken):
        if result.status not in ("completed", "collapsed"):
            found.append(f"{result!r}: {result.cause}")
        if not np.isfinite(result.to_frame().to_numpy()).all():
            found.append(f"{result!r}: not finite")
    strengths = np.array([push.capacity.peak_shear for push in pushes])
    if (strengths > (1 + MATERIAL_GAIN) * np.minimum.accumulate(strengths)).any():
        found.append(f"random {seed}: corrosion adds strength: {strengths.round()}")
    return found


def survey(seeds):
    """The faults of each of these piers under each preset."""
    warnings.simplefilter("ignore", piersim.ModelWarning)
    motions = piersim.records("p695-far-field")
    return [(preset, faults(seed, preset, motions)) for seed in seeds for preset in PRESETS]


if __name__ == "__main__":
    batches = np.array_split(np.arange(*map(int, sys.argv[1:])), 20)
    cases = [case for batch in Parallel(-1)(map(delayed(survey), batches)) for case in batch]
    failed = [case for case in cases if case[1]]
    print(*failed, f"{len(failed)} of {len(cases)} cases failed", sep="\n")
    sys.exit(bool(failed))
