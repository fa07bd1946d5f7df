import math

import numpy as np
import pytest

from piersim.corrosion.pitting import PittedBar, pit_area, pitted_bar


@pytest.mark.parametrize(("depth", "area"), [(0, 0), (4, 22.45), (12, 149.13), (16, 201.06), (30, 201.06)])
def test_worked_pit_areas(depth, area):
    assert pit_area(16, depth) == pytest.approx(area, abs=0.005)


@pytest.mark.parametrize("depth", [0.1, 2, 8, 16 / math.sqrt(2), 13, 15.9])
def test_a_pit_is_the_overlap_of_two_circles(depth):
    y = np.linspace(0, depth, 200_001)
    half_width = np.sqrt(np.clip(np.minimum(64 - (y - 8) ** 2, depth**2 - y**2), 0, None))
    assert pit_area(16, depth) == pytest.approx(2 * np.trapezoid(half_width, y), rel=1e-5)


def test_a_pit_comes_on_top_of_the_uniform_attack():
    assert vars(pitted_bar(16, 1)) == pytest.approx({"area": 49 * math.pi, "inertia": math.pi * 14**4 / 64})
    assert pitted_bar(16, 1, 4).area == pytest.approx(49 * math.pi - 22.45, abs=0.005)
    assert pitted_bar(16, 3, 4) == pitted_bar(16, 9) == PittedBar(0, 0)
