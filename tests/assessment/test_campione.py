import math
import random

import pytest
from support import shipped

from piersim import InputError, ModelWarning
from piersim.assessment.campione import domain
from piersim.validation.companions import campione_pier
from piersim.validation.tables import published

EXAMPLE = campione_pier()


@pytest.mark.parametrize("row", published("campione2016_example_independent"), ids=lambda row: row["X_mm"])
def test_the_worked_example(row):
    found = domain(EXAMPLE.corroded(row["mass_loss_pct"]))
    factors = (found.cracking_factor, found.confined_strength, found.buckling_factor, found.bond_factor)
    forces = (found.squash_load / 1e3, found.pure_bending / 1e6, found.force_a / 1e3, found.force_b / 1e3)
    moments = (found.moment_b / 1e6, found.moment_at(1128e3) / 1e6, found.crushing_moment / 1e6)
    assert (found.attack, *factors, *forces, *moments) == pytest.approx(list(row.values())[1:], rel=0.002)


def test_the_envelope_is_cut_once_the_squash_load_is_below_point_a():
    assert not domain(EXAMPLE.corroded(28)).is_cut
    with pytest.warns(ModelWarning, match="envelope is cut"):
        found = domain(EXAMPLE.corroded(50))
    wall = 88.71 - (88.71 - 15.49) * (1549.5 - 864.19) / 864.19
    assert found.envelope[-2] == pytest.approx((1549.5e3, 1e6 * wall), rel=0.002)
    assert found.envelope[-1] == (found.squash_load, 0)
    assert found.moment_at(1.001 * found.squash_load) == 0


def test_a_bar_on_the_face_buckles_by_bending_the_stirrup():
    springs = 48 * 6000 * (math.pi * 8**4 / 64) / (310**3 * 200)
    modulus = 4 * 200000 * 6000 / (math.sqrt(200000) + math.sqrt(6000)) ** 2
    stress = 3.46 * math.sqrt(modulus * math.pi * 14**4 / 64 * springs) / (math.pi * 49)
    assert domain(EXAMPLE, buckling="face").buckling_factor == pytest.approx(stress / 220)


def test_pits_take_steel_but_leave_the_concrete():
    uniform, pitted = (domain(EXAMPLE.corroded(10), pitting_ratio=ratio) for ratio in (0, 4))
    assert pitted.cracking_factor == uniform.cracking_factor
    assert pitted.pure_bending < 0.99 * uniform.pure_bending
    assert domain(EXAMPLE.corroded(50), pitting_ratio=10).pure_bending == 0


def test_the_ties_own_loss_is_used():
    assert domain(EXAMPLE.corroded(10, 100)).buckling_factor == 0
    assert domain(EXAMPLE.corroded(10, 0)).buckling_factor == 1


def test_corrosion_never_strengthens_a_random_section():
    draw = random.Random(4)
    for _ in range(80):
        sizes = {f"section.{side}": draw.uniform(300, 1500) for side in ("width", "depth")}
        pier = EXAMPLE.updated({**sizes, "ties.spacing": draw.uniform(60, 400)})
        ratio, losses = draw.choice([0, 3, 8]), sorted(draw.uniform(0, 80) for _ in range(2))
        less, more = (domain(pier.corroded(loss), pitting_ratio=ratio) for loss in losses)
        assert more.squash_load <= less.squash_load
        assert 0 <= more.pure_bending <= less.pure_bending < less.moment_b
        forces = [force for force, _ in more.envelope]
        assert forces == sorted(forces)


def test_refusals():
    with pytest.raises(InputError, match="rectangular"):
        domain(shipped())
    with pytest.raises(InputError, match="tension"):
        domain(EXAMPLE).moment_at(-1)
    for options in ({"pitting_ratio": -1}, {"pitting_ratio": math.nan}, {"buckling": "edge"}):
        with pytest.raises(InputError, match=next(iter(options))):
            domain(EXAMPLE, **options)
    heavy = {"bars.diameter": 36, "bars.along_width": 6, "bars.yield_strength": 500}
    with pytest.raises(InputError, match="lighter steel"):
        domain(EXAMPLE.updated({**heavy, "bars.ultimate_strength": 600}).corroded(0, 100))


@pytest.mark.filterwarnings("error")
def test_it_warns_only_outside_its_range():
    domain(EXAMPLE)
    domain(EXAMPLE.corroded(25))
    with pytest.warns(ModelWarning, match="severe corrosion"):
        domain(EXAMPLE.corroded(1))
