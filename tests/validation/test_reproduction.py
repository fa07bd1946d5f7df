from dataclasses import replace

import pandas as pd
import pytest
from campaign.kit import pulses

import piersim
from piersim.errors import InputError
from piersim.validation import paper
from piersim.validation.reproduction import measures
from piersim.validation.reproduction.comparison import Reproduction
from piersim.validation.reproduction.study import paper_study


def test_the_study_is_the_papers():
    study = paper_study()
    assert (len(study.cases), len(study.records), len(paper_study(True).records)) == (8, 44, 3)
    assert [case.pier.corrosion.tie_mass_loss_pct for case in study.cases] == [0, 12, 24, 42] * 2
    assert {case.pier.model.preset for case in study.cases} == {"dizaj-kashani"}


def test_a_reproduction_sets_every_table_figure_and_finding_beside_the_papers(tmp_path):
    results = piersim.run_study(replace(paper_study(1), records=pulses(1)), tmp_path)
    assert all((tmp_path / name).stat().st_size for name in Reproduction.FILES)
    assert "a trial on 1 of its 44 records" in (tmp_path / "report.html").read_text("utf-8")

    table = pd.read_csv(tmp_path / "paper-table-3.csv").set_index(["shape", "mass_loss_pct", "quantity"])
    alone = piersim.pushover(paper.cases()["rectangular", 10]).capacity.crushing_drift
    assert table.loc["rectangular", 10, "crushing_drift"].tolist() == pytest.approx(
        [0.021, alone, 100 * (alone / 0.021 - 1)]
    )

    cycles = pd.read_csv(tmp_path / "figures" / "paper-figure-05.csv")
    failed = cycles[cycles.damage_index >= 1].groupby("mass_loss_pct").cycle.min()
    assert failed.is_monotonic_decreasing and failed[0] > failed[20]

    _verdicts_follow_the_runs(results)
    with pytest.raises(InputError, match="2 to 12"):
        Reproduction(results).plot(13)


def _verdicts_follow_the_runs(results):
    def verdicts(end, **ratios):
        runs = results.runs.assign(**ratios)
        curves = results.ida_curves.assign(peak_drift=end)
        return (
            Reproduction(replace(results, runs=runs, ida_curves=curves))
            .to_frame()
            .set_index("finding")
            .agrees
        )

    unharmed = verdicts(0.11, fatigue_damage=0.5, bar_strain_ratio=0.5)
    broken = verdicts(0.02, fatigue_damage=1.0, bar_strain_ratio=1.5)
    assert unharmed.filter(like="Fatigue").tolist() == [False, False, True, True]
    assert broken.filter(like="Fatigue").tolist() == [True, True, False, False]
    assert (unharmed.filter(like="fracture").item(), broken.filter(like="fracture").item()) == (True, False)
    assert unharmed.filter(like="median IDA").tolist() == [True] + [False] * 7
    assert broken.filter(like="median IDA").tolist() == [False, False, False, True] * 2

    proportional = results.runs.assign(core_strain_ratio=results.runs.peak_drift / 0.004)
    onsets = measures.onset_drifts(replace(results, runs=proportional), "core_strain_ratio")
    assert onsets.tolist() == pytest.approx([0.004] * 8)
