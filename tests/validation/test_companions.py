import math
from collections import Counter
from statistics import fmean

import pytest

import piersim
from piersim.validation import companions, corroded_columns
from piersim.validation.check import Check


@pytest.mark.parametrize(
    ("ours", "tolerance", "passed"),
    [(2.1, 0.06, True), (2.1, 0.04, False), (1.9, 0.04, False), (math.nan, 0.5, False), (9, None, None)],
)
def test_a_check_can_fail(ours, tolerance, passed):
    assert Check("model", "case", "quantity", 2.0, ours, tolerance).passed is passed


def test_the_closed_forms_meet_their_papers():
    checks = companions.checks()
    assert [check for check in checks if check.passed is False] == []
    assert Counter(check.model for check in checks if check.passed) == {
        "confined concrete": 107,
        "cover cracking": 34,
        "interaction domain": 1,
        "rapid assessment": 3,
        "service life": 1,
    }


def test_each_of_the_46_columns_is_a_valid_pier():
    columns = corroded_columns.columns()
    assert (len(columns), sum(column["mass_loss_pct"] > 0 for column in columns)) == (46, 30)
    for column in columns:
        assert corroded_columns.column_pier(column).geometry.bar_count == column["n_long_bars"]


def test_a_column_is_set_beside_its_sound_twin():
    column = corroded_columns.columns()[3]
    pier = corroded_columns.column_pier(column, "dizaj-kashani")
    sound, corroded = piersim.pushover(pier), piersim.pushover(pier.corroded(10.9))
    (found,) = corroded_columns.compare([column], "dizaj-kashani")
    drift = corroded.capacity.ultimate_drift / sound.capacity.ultimate_drift
    assert found.factors["drift capacity left"] == pytest.approx((1 - 2.2 * 0.109, drift))
    resistance = corroded.shear_at(0.01) / sound.shear_at(0.01)
    assert found.factors["resistance left at 1 % drift"] == pytest.approx((1 - 0.5 * 0.109, resistance))


def test_every_corroded_column_is_reported_and_counted_in_a_mean():
    checks = corroded_columns.checks("dizaj-kashani")
    assert "preset dizaj-kashani; assumed" in checks[0].note
    assert all(check.tolerance is None and math.isfinite(check.ours) for check in checks)
    first, second, *each = (check for check in checks if check.quantity == "drift capacity left")
    assert (first.case, second.case) == ("group 1, mean of 16", "group 2, mean of 14")
    assert (16 * first.ours + 14 * second.ours) / 30 == pytest.approx(fmean(check.ours for check in each))
