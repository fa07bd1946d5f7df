import math
from dataclasses import astuple

import pytest

from piersim import InputError, ModelWarning
from piersim.materials.joukhadar import bar_factors


@pytest.mark.parametrize(
    ("loss", "factors"),
    [(0, (1, 1, 1)), (0.1, (0.892, 0.885, 0.6)), (0.45, (0.514, 0.4825, 0)), (0.95, (0, 0, 0))],
)
def test_factors(loss, factors):
    assert astuple(bar_factors(loss)) == pytest.approx(factors)


@pytest.mark.parametrize("loss", [-0.01, 1, 10, math.nan, "0.1"])
def test_only_a_fraction_is_taken(loss):
    with pytest.raises(InputError, match="fraction"):
        bar_factors(loss)


@pytest.mark.filterwarnings("error")
def test_it_warns_beyond_the_tests_of_elongation():
    bar_factors(0.2)
    with pytest.warns(ModelWarning, match="elongation"):
        bar_factors(0.21)
