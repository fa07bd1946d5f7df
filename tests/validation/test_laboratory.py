"""The fibre pier against measured cyclic tests."""

import numpy as np
import pandas as pd
import pytest
from support import MODELS, SHARED_DATA, cli_json, needs_shared_data, run_cli

import piersim
from piersim.validation.loops import measure

TESTS = SHARED_DATA / "column-tests"


@needs_shared_data
def test_the_33_columns_meet_the_targets():
    replays = piersim.replay_tests(TESTS)
    frame = replays.to_frame().set_index("test")
    index = pd.read_csv(TESTS / "index.csv")
    assert frame.measured_energy_knm.to_numpy() == pytest.approx(index.energy_knm.to_numpy(), rel=0.03)
    assert len(frame) == 33
    assert set(frame.status) <= {"completed", "collapsed"}
    peak = frame.peak_shear_error_pct.abs().groupby(frame["shape"]).mean()
    assert peak["circular"] <= 8
    assert peak["rectangular"] <= 11
    assert frame.energy_error_pct.abs().median() <= 20

    column_415 = next(test.result for test in replays.tests if test.name == "369")
    reach, held = np.abs(column_415.trace.displacement), np.abs(column_415.shear) / column_415.peak_shear
    before_179 = np.maximum.accumulate(reach) < 135
    assert held[before_179 & (reach > 125)][-8:].max() > 0.8
    assert held[~before_179 & (reach > 175)][-8:].max() < 0.8


def test_the_measures_of_rigid_plastic_loops():
    tips, strengths = [10, -10, 20, -20, 30, -30], [100, 100, 90, 90, 70, 70]
    legs = [np.linspace(start, tip, 2001) for start, tip in zip([0, *tips], tips, strict=False)]
    shear = np.repeat(np.sign(tips) * strengths, 2001)
    loops = measure(np.concatenate(legs), shear)
    assert loops.peak_shear == 100
    assert loops.energy == pytest.approx(100 * 30 + 90 * 70 + 70 * 110)
    assert loops.loss_displacement == pytest.approx(25)


def test_a_users_own_test_is_replayed_and_overlaid(tmp_path):
    (tmp_path / "Mine.toml").write_text((MODELS / "circular.toml").read_text())
    loops = piersim.cyclic(piersim.load_pier(tmp_path / "Mine.toml"), [30, -30, 60, -60, 0]).to_frame()
    assert run_cli("validate", "--tests", tmp_path).returncode == 2
    loops.assign(shear_kn=1.25 * loops.shear_kn)[["displacement_mm", "shear_kn"]].to_csv(
        tmp_path / "Mine.csv", index=False
    )
    (row,) = cli_json("validate", "--tests", tmp_path, "--out", tmp_path / "out")["tests"]
    assert (row["peak_shear_error_pct"], row["energy_error_pct"]) == pytest.approx((-20, -20), abs=0.1)
    assert len(list(tmp_path.glob("out/overlays/*.png"))) == 1
