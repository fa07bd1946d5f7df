"""A section as fibres. In a plane analysis all fibres at one height share a strain, so they can be merged."""

import math
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from piersim.pier.geometry import Geometry

Fibres = list[tuple[float, float]]  # (y, area); for bars, (y, number of bars)


@dataclass(frozen=True)
class Mesh:
    """The fibres of a section's three materials."""

    core: Fibres
    cover: Fibres
    bars: Fibres


def strips(geometry: Geometry, core: int, cover: int, bars: int) -> Mesh:
    """Strips with exact areas and centroids, thinner towards the faces, and at most `bars` layers of bars."""
    half, inset = geometry.core_depth / 2, geometry.core_inset
    face = geometry.depth / 2
    core_bands = [geometry.band(*edges, inset) for edges in pairwise(_graded(half, core))]
    cover_bands = [
        np.subtract(geometry.band(*edges), geometry.band(*edges, inset))
        for edges in pairwise([-face, *_graded(half, cover - 2), face])
    ]
    return Mesh(
        core=[(moment / area, area) for area, moment in core_bands],
        cover=[(float(moment / area), float(area)) for area, moment in cover_bands],
        bars=_layers([y for y, _ in geometry.bar_positions], bars),
    )


def _graded(half: float, count: int) -> list[float]:
    even = np.linspace(-1, 1, count + 1)
    return list(map(float, half * (0.35 * even + 0.65 * np.sin(even * math.pi / 2))))


def _layers(heights: list[float], most: int) -> Fibres:
    """Bars by height. While there are too many layers, the two pairs that matter least are joined."""
    layers = [(y, float(len(list(same)))) for y, same in groupby(sorted(round(y, 6) for y in heights))]
    while len(layers) > most:
        costs = [round(n * m / (n + m) * (b - a) ** 2, 3) for (a, n), (b, m) in pairwise(layers)]
        cheapest = [index for index, cost in enumerate(costs) if cost == min(costs)]
        # Mirror images join together, so that a symmetric section stays symmetric.
        first, last = cheapest[0], cheapest[-1]
        spans = [(first, last + 2)] if last - first < 2 else [(last, last + 2), (first, first + 2)]
        for start, stop in spans:
            count = sum(n for _, n in layers[start:stop])
            layers[start:stop] = [(sum(y * n for y, n in layers[start:stop]) / count, count)]
    return layers


def patches(geometry: Geometry) -> Mesh:
    """The usual mesh: 20 x 10 cells in the core, two cells through the cover, and a fibre for each bar."""
    core, cover = geometry.cells()
    return Mesh(core, cover, [(y, 1.0) for y, _ in geometry.bar_positions])
