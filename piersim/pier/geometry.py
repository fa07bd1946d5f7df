"""Section shapes behind one interface. y runs along the lateral load, from the centre; z across it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from piersim.pier.parts import Bars, Section, Ties

Cells = list[tuple[float, float]]  # (y, area)


def circle_area(diameter: float) -> float:
    """The area of a round bar or section."""
    return math.pi * diameter**2 / 4


@dataclass(frozen=True)
class Geometry(ABC):
    """A reinforced section before corrosion. The core reaches the centre line of the ties."""

    section: Section
    bars: Bars
    ties: Ties

    needs: ClassVar[tuple[str, ...]]
    refuses: ClassVar[tuple[str, ...]]

    @property
    @abstractmethod
    def depth(self) -> float:
        """The size along the lateral load."""

    @property
    @abstractmethod
    def width(self) -> float:
        """The size across the lateral load."""

    @property
    @abstractmethod
    def perimeter(self) -> float:
        """The length of the outer face."""

    @property
    @abstractmethod
    def inertia(self) -> float:
        """The second moment of the gross section."""

    @property
    @abstractmethod
    def bar_positions(self) -> list[tuple[float, float]]:
        """The (y, z) of each bar."""

    @property
    @abstractmethod
    def bar_spacing(self) -> float:
        """The least distance between the centres of two bars."""

    @property
    @abstractmethod
    def tie_length(self) -> float:
        """The length of steel in one set of ties."""

    @property
    @abstractmethod
    def arching(self) -> float:
        """The share of the core that lies inside the arches between ties and bars (Mander et al. 1988)."""

    @property
    @abstractmethod
    def tie_restraint(self) -> float:
        """The stiffness with which one set of ties holds one bar, over a leg's EA (1/mm)."""

    @abstractmethod
    def band(self, low: float, high: float, inset: float = 0.0) -> tuple[float, float]:
        """Area and first moment, between two values of y, of the outline drawn `inset` inside the face."""

    @abstractmethod
    def outline(self, inset: float = 0.0) -> list[tuple[float, float]]:
        """A closed polygon of (y, z), `inset` inside the face."""

    @abstractmethod
    def cells(self) -> tuple[Cells, Cells]:
        """The usual fibre mesh: the core in 20 x 10 cells, and the cover two cells thick."""

    @property
    def core_inset(self) -> float:
        """From the face to the centre line of the ties."""
        return self.section.cover + self.ties.diameter / 2

    @property
    def bar_inset(self) -> float:
        """From the face to the centre of a bar."""
        return self.section.cover + self.ties.diameter + self.bars.diameter / 2

    @property
    def core_depth(self) -> float:
        return self.depth - 2 * self.core_inset

    @property
    def core_width(self) -> float:
        return self.width - 2 * self.core_inset

    @property
    def area(self) -> float:
        return self.band(-self.depth, self.depth)[0]

    @property
    def core_area(self) -> float:
        return self.band(-self.depth, self.depth, self.core_inset)[0]

    @property
    def bar_count(self) -> int:
        return len(self.bar_positions)

    @property
    def steel_area(self) -> float:
        return self.bar_count * circle_area(self.bars.diameter)

    @property
    def outer_bar(self) -> float:
        """The y of the outermost bars."""
        return self.depth / 2 - self.bar_inset

    @property
    def effective_depth(self) -> float:
        """From the compressed face to the farthest bar."""
        return self.depth - self.bar_inset

    @property
    def legs(self) -> float:
        """The legs of one set of ties that lie along the load."""
        return self.ties.legs or 2.0

    @property
    def tie_ratio(self) -> float:
        """The volume of the ties over that of the core."""
        volume = circle_area(self.ties.diameter) * self.tie_length
        return self.ties.volumetric_ratio or volume / (self.core_area * self.ties.spacing)

    @property
    def confinement_effectiveness(self) -> float:
        """Mander's ke."""
        return min(1.0, self.arching / (1 - self.steel_area / self.core_area))

    def _between_ties(self, core_size: float) -> float:
        return max(0.0, 1 - (self.ties.spacing - self.ties.diameter) / (2 * core_size))


class Circular(Geometry):
    """A circle with one ring of bars, the first of them on the axis of loading, and a spiral."""

    needs = ("section.diameter", "bars.count")
    refuses = ("section.width", "section.depth", "bars.along_width", "bars.along_depth", "ties.cross_legs")

    @property
    def depth(self) -> float:
        return self.section.diameter or 0.0

    @property
    def width(self) -> float:
        return self.depth

    @property
    def perimeter(self) -> float:
        return math.pi * self.depth

    @property
    def inertia(self) -> float:
        return math.pi * self.depth**4 / 64

    @property
    def bar_positions(self) -> list[tuple[float, float]]:
        return _ring(self.outer_bar, self.bars.count or 0)

    @property
    def bar_spacing(self) -> float:
        return 2 * self.outer_bar * math.sin(math.pi / self.bar_count)

    @property
    def tie_length(self) -> float:
        return math.pi * self.core_depth * self.legs / 2

    @property
    def arching(self) -> float:
        return self._between_ties(self.core_depth)

    @property
    def tie_restraint(self) -> float:
        return self.legs / self.core_depth

    def band(self, low: float, high: float, inset: float = 0.0) -> tuple[float, float]:
        radius = self.depth / 2 - inset

        def up_to(y: float) -> tuple[float, float]:
            y = min(max(y, -radius), radius)
            chord = math.sqrt(radius**2 - y**2)
            return y * chord + radius**2 * math.asin(y / radius), -2 / 3 * chord**3

        return up_to(high)[0] - up_to(low)[0], up_to(high)[1] - up_to(low)[1]

    def outline(self, inset: float = 0.0) -> list[tuple[float, float]]:
        ring = _ring(self.depth / 2 - inset, 120)
        return [*ring, ring[0]]

    def cells(self) -> tuple[Cells, Cells]:
        core = self.core_depth / 2
        return _sectors(0, core, 10), _sectors(core, self.depth / 2, 2)


class Rectangular(Geometry):
    """A rectangle with bars evenly spaced along its faces."""

    needs = ("section.width", "section.depth", "bars.along_width", "bars.along_depth")
    refuses = ("section.diameter", "bars.count")

    @property
    def depth(self) -> float:
        return self.section.depth or 0.0

    @property
    def width(self) -> float:
        return self.section.width or 0.0

    @property
    def along_width(self) -> int:
        return self.bars.along_width or 2

    @property
    def along_depth(self) -> int:
        return self.bars.along_depth or 2

    @property
    def cross_legs(self) -> float:
        """The legs of one set that lie across the load."""
        return self.ties.cross_legs or min(self.legs, self.along_depth)

    @property
    def perimeter(self) -> float:
        return 2 * (self.width + self.depth)

    @property
    def inertia(self) -> float:
        return self.width * self.depth**3 / 12

    @property
    def _cage(self) -> tuple[float, float]:
        return self.depth - 2 * self.bar_inset, self.width - 2 * self.bar_inset

    @property
    def bar_positions(self) -> list[tuple[float, float]]:
        rows, columns = self.along_depth - 1, self.along_width - 1
        depth, width = self._cage
        return [
            (depth * (0.5 - row / rows), width * (0.5 - column / columns))
            for row in range(rows + 1)
            for column in (range(columns + 1) if row in (0, rows) else (0, columns))
        ]

    @property
    def bar_spacing(self) -> float:
        depth, width = self._cage
        return min(depth / (self.along_depth - 1), width / (self.along_width - 1))

    @property
    def tie_length(self) -> float:
        return self.legs * self.core_depth + self.cross_legs * self.core_width

    @property
    def arching(self) -> float:
        held = min(self.cross_legs, self.along_depth), min(self.legs, self.along_width)
        gaps = sum(
            2 * (bars - 1) * (side / (bars - 1) - self.bars.diameter) ** 2
            for side, bars in zip(self._cage, held, strict=True)
        )
        in_plan = max(0.0, 1 - gaps / (6 * self.core_area))
        return in_plan * self._between_ties(self.core_depth) * self._between_ties(self.core_width)

    @property
    def tie_restraint(self) -> float:
        return self.legs / self.along_width / self.core_depth

    def band(self, low: float, high: float, inset: float = 0.0) -> tuple[float, float]:
        half = self.depth / 2 - inset
        low, high = (min(max(y, -half), half) for y in (low, high))
        area = (self.width - 2 * inset) * (high - low)
        return area, area * (low + high) / 2

    def outline(self, inset: float = 0.0) -> list[tuple[float, float]]:
        y, z = self.depth / 2 - inset, self.width / 2 - inset
        return [(y, z), (y, -z), (-y, -z), (-y, z), (y, z)]

    def cells(self) -> tuple[Cells, Cells]:
        core, face = self.core_depth / 2, self.depth / 2
        sides = _grid(-core, core, 2 * self.core_inset, 20, 2)
        ends = _grid(-face, -core, self.width, 2, 1) + _grid(core, face, self.width, 2, 1)
        return _grid(-core, core, self.core_width, 20, 10), sides + ends


def _sectors(inner: float, outer: float, rings: int, wedges: int = 20) -> Cells:
    half = math.pi / wedges
    radii = [inner + (outer - inner) * ring / rings for ring in range(rings + 1)]
    return [
        (
            2 / 3 * (b**3 - a**3) / (b**2 - a**2) * math.sin(half) / half * math.cos((2 * wedge + 1) * half),
            half * (b**2 - a**2),
        )
        for a, b in pairwise(radii)
        for wedge in range(wedges)
    ]


def _grid(low: float, high: float, width: float, rows: int, columns: int) -> Cells:
    step = (high - low) / rows
    return [(low + (row + 0.5) * step, step * width / columns) for row in range(rows)] * columns


def _ring(radius: float, count: int) -> list[tuple[float, float]]:
    angles = (2 * math.pi * index / count for index in range(count))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


SHAPES: dict[str, type[Circular | Rectangular]] = {"circular": Circular, "rectangular": Rectangular}
