import math
from dataclasses import replace

import pytest

from piersim import InputError, ModelWarning
from piersim.assessment import mechanisms, trends

COLUMN = mechanisms.Column(
    depth=300,
    effective_depth=260,
    shear_span=1500,
    axial_force=540e3,
    axial_ratio=0.24,
    compression_zone=0.35,
    steel_area=8 * math.pi * 64,
    bar_yield_strength=500,
    tie_area=2 * math.pi * 16,
    tie_yield_strength=400,
    tie_spacing=200,
)


@pytest.mark.parametrize(
    ("load", "drift", "resistance"),
    [(0, 0.78, 0.9), (0.2, 0.78, 0.9), (0.21, 0.725, 0.84), (0.5, 0.725, 0.84)],
)
def test_the_trend_lines_at_ten_percent(load, drift, resistance):
    assert trends.drift_capacity_factor(0.1, load) == pytest.approx(drift)
    assert trends.resistance_factor(0.1, load, 0.02) == pytest.approx(resistance)


def test_no_trend_goes_below_zero():
    assert trends.drift_capacity_factor(0.5, 0.1) == trends.resistance_factor(0.5, 0.3, 0.05) == 0


@pytest.mark.parametrize(
    "arguments", [(10, 0.1, 0.02), (0.1, -0.1, 0.02), (0.1, 0.1, 2), (0.1, 0.1, -0.01), (0.1, math.nan, 0.02)]
)
def test_the_trends_refuse(arguments):
    with pytest.raises(InputError):
        trends.resistance_factor(*arguments)


@pytest.mark.filterwarnings("error")
def test_each_group_has_its_own_tested_loss():
    trends.resistance_factor(0.25, 0.15, 0.02)
    with pytest.warns(ModelWarning, match="mass loss 25 %"):
        trends.drift_capacity_factor(0.25, 0.3)
    with pytest.warns(ModelWarning, match="drift 3 %"):
        trends.resistance_factor(0.1, 0.15, 0.03)


def test_one_g_at_one_second_is_248_mm():
    assert trends.drift_demand(1, 1, 5000) == pytest.approx(248.4 / 5000, rel=1e-4)


@pytest.mark.parametrize(
    ("left", "length", "shear", "anchorage"),
    [(1, 320, 97.45, 79.26), (1, 800, 97.45, 100.84), (0.85, 320, 88.96, 73.51)],
)
def test_the_worked_column(left, length, shear, anchorage):
    column = replace(COLUMN, steel_area=left * COLUMN.steel_area, tie_area=left * COLUMN.tie_area)
    found = mechanisms.strengths(column, moment=150e6, bar_stress=mechanisms.anchored_stress(length, 4, 16))
    expected = (shear, anchorage, 100)
    assert (found.shear / 1e3, found.anchorage / 1e3, found.flexure / 1e3) == pytest.approx(
        expected, abs=0.01
    )


@pytest.mark.parametrize(
    ("spacing", "stress", "moment", "governing", "limit"),
    [
        (200, 320, 150e6, "anchorage", 79.26),
        (200, 500, 150e6, "shear", 97.45),
        (100, 500, 120e6, "flexure", 80),
        (100, 500, 180e6, "flexure", 100.84),  # eq. 10 is the least, but its bars yield
    ],
)
def test_the_weakest_governs(spacing, stress, moment, governing, limit):
    found = mechanisms.strengths(replace(COLUMN, tie_spacing=spacing), moment=moment, bar_stress=stress)
    assert (found.governing, found.limit / 1000) == (governing, pytest.approx(limit, abs=0.01))


def test_the_strut_counts_only_above_an_axial_ratio_of_a_tenth():
    ties = 2 * math.pi * 16 * 400 * 260 * 0.65 / 200
    assert mechanisms.shear_strength(replace(COLUMN, axial_ratio=0.1)) == pytest.approx(ties)
    assert mechanisms.shear_strength(COLUMN, 45, 45) == pytest.approx(ties + 540e3)
    assert [mechanisms.default_crack_angle(load) for load in (0, 0.24, 0.4)] == pytest.approx([45, 31, 30])


def test_a_hook_adds_fifty_times_the_bond():
    assert mechanisms.anchored_stress(320, 4, 16, hooked=True) == 520


def test_the_mechanisms_refuse():
    with pytest.raises(InputError, match="degrees"):
        mechanisms.shear_strength(COLUMN, math.pi / 4)
    with pytest.raises(InputError, match="strut_angle"):
        mechanisms.shear_strength(COLUMN, 30, 40)
    with pytest.raises(InputError, match="anchorage_length"):
        mechanisms.anchored_stress(0.32, 4, 16)
    with pytest.raises(InputError, match="compression_zone"):
        replace(COLUMN, compression_zone=91)
