import math
import random
from statistics import fmean, stdev

import numpy as np
import pytest
from support import shipped

from piersim import InputError, ModelWarning, confined_concrete
from piersim.materials import vu
from piersim.validation.companions import vu_specimen
from piersim.validation.tables import published

SPECIMENS = {row["specimen"]: row for row in published("vu2017_specimens")}
RESULTS = {row["specimen"]: row for row in published("vu2017_results")}
CORES = {name: vu_specimen(row, row["ke_inferred"]) for name, row in SPECIMENS.items()}
LIGHT = {
    "layout": "circular_spiral",
    "unconfined_strength": 30,
    "effectiveness": 0.7,
    "tie_yield_strength": 400,
    "tie_ratio": 0.003,
}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("AL0", (0.6300, 29.52, 0.002899, 0.02387, 1.678, 19.72)),
        ("BS3", (4.129, 37.83, 0.004474, 0.04205, 1.570, 32.34)),
        ("CM3", (1.574, 28.20, 0.002745, 0.01889, 1.712, 17.84)),
    ],
)
def test_worked_values(name, expected):
    core = CORES[name]
    found = (core.pressure, core.strength, core.peak_strain, core.ultimate_strain, core.exponent)
    assert (*found, core.stress(0.01)) == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize("name", SPECIMENS)
def test_table_3(name):
    core, row = CORES[name], RESULTS[name]
    ultimate = 3.45 if name == "AS2" else row["eps_cu_model_pct"]  # printed as 3.631
    found = (core.strength, 100 * core.peak_strain, 100 * core.ultimate_strain)
    assert found == pytest.approx((row["fcc_model_MPa"], row["eps_cc_model_pct"], ultimate), rel=0.005)


@pytest.mark.parametrize(
    ("column", "field", "scale", "scatter"),
    [
        ("fcc_test_MPa", "strength", 1, (0.997, 0.052)),
        ("eps_cc_test_pct", "peak_strain", 100, (1.034, 0.176)),
        ("eps_cu_test_pct", "ultimate_strain", 100, (0.985, 0.095)),
    ],
)
def test_the_published_scatter_of_test_over_model(column, field, scale, scatter):
    ratios = [RESULTS[name][column] / (scale * getattr(core, field)) for name, core in CORES.items()]
    assert (fmean(ratios), stdev(ratios)) == pytest.approx(scatter, abs=0.003)


def test_the_curve_rises_at_ec_to_its_peak_and_ends_at_the_broken_tie():
    core = CORES["BS3"]
    assert core.stress(1e-9) == pytest.approx(1e-9 * 5000 * math.sqrt(21.7), rel=1e-3)
    curve = core.to_frame()
    assert tuple(curve.loc[curve["stress_mpa"].idxmax()]) == pytest.approx((core.peak_strain, core.strength))
    assert core.stress([-0.001, 0, 1.001 * core.ultimate_strain]).tolist() == [0, 0, 0]
    assert core.plot().axes[0].lines[0].get_ydata().max() == pytest.approx(core.strength)
    with pytest.raises(InputError, match="nan"):
        core.stress(math.nan)


def test_a_cylinder_strength_is_reduced():
    from_cylinder = confined_concrete(**{**LIGHT, "unconfined_strength": None, "cylinder_strength": 40})
    assert from_cylinder == confined_concrete(**{**LIGHT, "unconfined_strength": 34})


@pytest.mark.parametrize(("layout", "last"), [("square_double_hoop", 0.26), ("circular_spiral", 0.29)])
def test_light_confinement_loses_its_curve(layout, last):
    assert confined_concrete(**{**LIGHT, "layout": layout}, tie_mass_loss=last - 0.01).exponent > 1
    for loss in (last + 0.01, 0.8, 0.99):
        with pytest.raises(InputError, match="no curve"):
            confined_concrete(**{**LIGHT, "layout": layout}, tie_mass_loss=loss)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tie_mass_loss": 12}, "fraction"),
        ({"tie_mass_loss": math.nan}, "fraction"),
        ({"tie_ratio": 1.57}, "tie_ratio"),
        ({"unconfined_strength": 4350}, "MPa"),
        ({"effectiveness": 1.2}, "effectiveness"),
        ({"cylinder_strength": 30}, "not both"),
        ({"unconfined_strength": None}, "give either"),
        ({"layout": "circular"}, "circular_spiral"),
        ({"tie_ratio": 0.08, "tie_yield_strength": 2000, "unconfined_strength": 10}, "no longer rises"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        confined_concrete(**{**LIGHT, **changes})


@pytest.mark.filterwarnings("error")
def test_it_warns_only_outside_the_tests():
    for row in SPECIMENS.values():
        vu_specimen(row, row["ke_inferred"])
    with pytest.warns(ModelWarning, match="mass loss of the ties 30 %"):
        vu_specimen({**SPECIMENS["AS3"], "mass_loss_pct": 30}, 0.47)


def test_the_crack_width_is_the_line_through_the_corroded_specimens():
    points = [(row["mass_loss_pct"] / 100, row["total_crack_width_mm"]) for row in SPECIMENS.values()]
    line = np.polyfit(*np.transpose([point for point in points if point[0]]), 1)
    for loss in (0.1, 0.3):
        assert vu.expected_crack_width(loss) == pytest.approx(np.polyval(line, loss), abs=0.002)


def test_the_cracked_cover():
    assert vu.total_crack_width([(0.5, 600), (0.3, 200)], 600) == pytest.approx(0.6)
    assert vu.cover_factor(4, 800) == pytest.approx(0.45)
    assert vu.pier_cover_factor(shipped()) == 1
    assert vu.pier_cover_factor(shipped().corroded(1)) == 0.9
    expected = 0.9 / math.sqrt(1 + 600 * (5.2 * 0.3 - 0.337) / 2160)
    assert vu.pier_cover_factor(shipped("rectangular").corroded(10, 30)) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["AM1", "BM1", "CM1"])
def test_a_pier_built_like_a_specimen_has_its_strength(name):
    row = SPECIMENS[name]
    if name == "CM1":
        pier, shape = shipped(), {"section.diameter": 200, "bars.count": 8}
    else:
        side = 2 if name == "AM1" else 3
        sizes = {"section.width": 200, "section.depth": 200, "ties.legs": side}
        pier, shape = shipped("rectangular"), {**sizes, "bars.along_width": side, "bars.along_depth": side}
    ties = {"diameter": 6, "spacing": 40, "yield_strength": 360, "volumetric_ratio": row["rho_s_pct"] / 100}
    common = {"section.cover": 10, "bars.diameter": 10, "concrete.strength": row["fco_MPa"]}
    pier = pier.updated({**shape, **common, **{f"ties.{key}": value for key, value in ties.items()}})
    core = vu.pier_core(pier.corroded(0, row["mass_loss_pct"]))
    expected = RESULTS[name]["fcc_model_MPa"], RESULTS[name]["eps_cu_model_pct"] / 100
    assert (core.strength, core.ultimate_strain) == pytest.approx(expected, rel=0.01)


def test_a_heavily_corroded_pier_keeps_the_secant_of_plain_concrete():
    with pytest.warns(ModelWarning, match="secant of plain concrete"):
        core = vu.pier_core(shipped().corroded(20))
    assert core.strength / core.peak_strain == pytest.approx(31 / 0.002)


def test_ties_that_break_before_the_peak_are_refused():
    with pytest.raises(InputError, match="before its peak"):
        vu.pier_core(shipped().updated({"ties.fracture_strain": 0.005}))


def test_any_realistic_pier_has_a_usable_core():
    draw = random.Random(3)
    for _ in range(150):
        pier = shipped(draw.choice(["circular", "rectangular"])).corroded(
            draw.uniform(0, 50), draw.choice([0, 100, draw.uniform(0, 100)])
        )
        core = vu.pier_core(
            pier.updated({"concrete.strength": draw.uniform(15, 120), "ties.spacing": draw.uniform(30, 600)})
        )
        assert 0 < core.strength / core.modulus < core.peak_strain < core.ultimate_strain
        assert 0 < core.stress(core.ultimate_strain) <= core.strength
