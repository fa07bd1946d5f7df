"""The counterparts of the paper's Figures 2 to 12."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from piersim.campaign.results import Results
from piersim.damage.plots import DASHES, DRIFT_LABEL, SA_LABEL, from_zero, ida_figure, panels, shared_legend
from piersim.drawing import COLOURS
from piersim.materials.laws import pier_laws
from piersim.report import curves
from piersim.report.blocks import Exhibit
from piersim.validation import paper
from piersim.validation.reproduction import measures

LOSSES = tuple(paper.TIE_LOSS_PCT)
STEMS = {number: f"figures/paper-figure-{number:02}" for number in range(2, 13)}
_LOSS_TITLES = [f"{loss} % loss" for loss in LOSSES]
_PARTS = {
    "damage_index": "Total",
    "flexure_damage": "Flexure",
    "shear_damage": "Shear",
    "slip_damage": "Slip",
}
_HIGHEST_RATIO = 3
_SCATTERS = {
    8: ("core_strain_ratio", "Core strain over its crushing strain"),
    9: ("bar_strain_ratio", "Bar strain over its fracture strain"),
    10: ("fatigue_damage", "Fatigue damage of the worst bar"),
    11: ("damage_index", "Damage index"),
}


def exhibits(results: Results) -> dict[int, Exhibit]:
    """Each figure, by its number in the paper."""
    return {
        number: Exhibit(STEMS[number], f"Figure {number}. {caption}", data, partial(draw, data))
        for number, caption, data, draw in _figures(results)
    }


def _figures(results: Results) -> Iterator[tuple[int, str, pd.DataFrame, Any]]:
    yield (
        2,
        "The envelope of a bar, sound and corroded, with buckling in compression.",
        _bar_envelopes(),
        _bars,
    )
    yield 3, "The envelope of the confined core.", _core_envelopes(), _cores
    pushovers = measures.placed(results, results.pushovers[["pier", "drift", "shear_kn"]])
    yield 4, "Pushover curves, with their limit states.", pushovers, partial(_pushovers, piers=results.piers)
    yield (
        5,
        "The circular pier's damage index through the cyclic history of Lehman's column 415.",
        _evolution(results),
        _damage,
    )
    sound = measures.placed(results, results.ida_curves).query("mass_loss_pct == 0")
    yield 6, "IDA curves of the sound piers.", sound, lambda data: ida_figure(list(data.pier.unique()), data)
    medians = measures.median_curves(results)
    yield 7, "Median IDA curves.", medians, _medians
    runs = measures.standing_runs(results)
    for number, (column, label) in _SCATTERS.items():
        cut = (
            f" Values above {_HIGHEST_RATIO} are off the scale."
            if runs[column].max() > _HIGHEST_RATIO
            else ""
        )
        data = runs[["pier", *measures.PLACE, "record", "sa_g", "peak_drift", column]]
        yield (
            number,
            f"{label}, in every run before collapse.{cut}",
            data,
            partial(_scatter, column=column, label=label),
        )
    onsets = measures.onset_drifts(results, "damage_index").rename("drift_at_index_1").reset_index()
    yield (
        12,
        "Median IDA curves, with the median drift at a damage index of 1.",
        medians.merge(onsets),
        _predicted,
    )


def _look(index: int, label: str) -> dict[str, Any]:
    return {"color": COLOURS[index], "linestyle": DASHES[index], "label": label}


def _by_loss(axes: list[Any], data: pd.DataFrame) -> Iterator[tuple[Any, pd.DataFrame, int, str]]:
    """For a panel a mass loss: each shape's rows, its number and its name."""
    for panel, loss in zip(axes, LOSSES, strict=True):
        for index, shape in enumerate(paper.SHAPES):
            yield panel, data[(data["shape"] == shape) & (data.mass_loss_pct == loss)], index, shape


def _by_shape(data: pd.DataFrame, x: pd.Series, y: str, labels: tuple[str, str]) -> tuple[Figure, list[Any]]:
    """A panel for each shape, with a line for each mass loss."""
    figure, axes = panels(paper.SHAPES, *labels)
    for panel, shape in zip(axes, paper.SHAPES, strict=True):
        for index, loss in enumerate(LOSSES):
            own = (data["shape"] == shape) & (data.mass_loss_pct == loss)
            panel.plot(x[own], data[y][own], **_look(index, f"{loss} % loss"))
    return figure, axes


def _finished(figure: Figure, axes: list[Any]) -> Figure:
    from_zero(axes)
    shared_legend(figure)
    return figure


def _bar_envelopes() -> pd.DataFrame:
    strain, piers = np.linspace(-0.1, 0.21, 1241), paper.cases()
    return pd.concat(
        pd.DataFrame(
            {
                "mass_loss_pct": loss,
                "strain": strain,
                "stress_mpa": pier_laws(piers["circular", loss]).bar.stress(strain),
            }
        )
        for loss in (0, 20)
    )


def _bars(data: pd.DataFrame) -> Figure:
    figure, (panel,) = panels([""], "Strain (%), tension positive", "Stress on the remaining area (MPa)")
    for index, (loss, curve) in enumerate(data.groupby("mass_loss_pct")):
        panel.plot(100 * curve.strain, curve.stress_mpa, **_look(index, f"{loss} % loss"))
    shared_legend(figure)
    return figure


def _core_envelopes() -> pd.DataFrame:
    parts = []
    for (shape, loss), pier in paper.cases().items():
        laws = pier_laws(pier)
        strain = np.union1d(np.linspace(0, 0.03, 301), [laws.crushing_strain])
        curve = {
            "strain": strain,
            "stress_mpa": -laws.core.stress(-strain),
            "crushes": strain == laws.crushing_strain,
        }
        parts.append(pd.DataFrame({"shape": shape, "mass_loss_pct": loss, **curve}))
    return pd.concat(parts, ignore_index=True)


def _cores(data: pd.DataFrame) -> Figure:
    figure, axes = _by_shape(
        data, 100 * data.strain, "stress_mpa", ("Compressive strain (%)", "Compressive stress (MPa)")
    )
    for panel, shape in zip(axes, paper.SHAPES, strict=True):
        ends = data[data.crushes & (data["shape"] == shape)]
        panel.plot(100 * ends.strain, ends.stress_mpa, "kX", markerfacecolor="white", label="Crushing strain")
    return _finished(figure, axes)


def _pushovers(data: pd.DataFrame, piers: pd.DataFrame) -> Figure:
    figure, axes = panels(_LOSS_TITLES, "Drift (%)", curves.SHEAR_LABEL)
    rows = piers.set_index("pier").to_dict("index")
    for panel, curve, index, shape in _by_loss(axes, data):
        if len(curve):
            curves.draw_pushover(panel, curve, rows[curve.pier.iloc[0]], _look(index, shape))
    curves.name_events(axes[-1], piers)
    return _finished(figure, axes)


def _evolution(results: Results) -> pd.DataFrame:
    data = measures.placed(results, results.cyclics).query("shape == 'circular'")
    # A cycle has two reversals.
    heading = (
        np.sign(data.groupby("pier").displacement_mm.diff()).replace(0, np.nan).groupby(data.pier).ffill()
    )
    turns = heading.groupby(data.pier).diff().abs().fillna(0) > 0
    return data.assign(cycle=(turns.groupby(data.pier).cumsum() + 1) / 2)[
        ["pier", *measures.PLACE, "cycle", "displacement_mm", *_PARTS]
    ]


def _damage(data: pd.DataFrame) -> Figure:
    figure, axes = panels(_LOSS_TITLES, "Cycle", "Damage")
    for panel, loss in zip(axes, LOSSES, strict=True):
        reached = data[data.mass_loss_pct == loss].groupby("cycle")[list(_PARTS)].max()
        for index, (column, label) in enumerate(_PARTS.items()):
            panel.plot(reached.index, reached[column], **_look(index, label))
    return _finished(figure, axes)


def _medians(data: pd.DataFrame) -> Figure:
    return _finished(*_by_shape(data, 100 * data.peak_drift, "sa_g", (DRIFT_LABEL, SA_LABEL)))


def _scatter(data: pd.DataFrame, column: str, label: str) -> Figure:
    figure, axes = panels(_LOSS_TITLES, DRIFT_LABEL, label)
    for panel, runs, index, shape in _by_loss(axes, data):
        look = {"color": COLOURS[index], "markersize": 3.5, "markerfacecolor": "none", "alpha": 0.7}
        panel.plot(100 * runs.peak_drift, runs[column], "os"[index], label=shape, **look)
    for panel in axes:
        panel.axhline(1, color="black", linewidth=0.8, linestyle="--", label="Limit")
        # Past crushing a strain runs to many times its limit, which would flatten all that matters.
        panel.set_ylim(0, min(max(1.1, panel.get_ylim()[1]), _HIGHEST_RATIO))
        from_zero([panel])
    shared_legend(figure)
    return figure


def _predicted(data: pd.DataFrame) -> Figure:
    figure, axes = panels(_LOSS_TITLES, DRIFT_LABEL, SA_LABEL)
    for panel, curve, index, shape in _by_loss(axes, data):
        panel.plot(100 * curve.peak_drift, curve.sa_g, **_look(index, shape))
        for drift in curve.drift_at_index_1.dropna()[:1]:
            panel.axvline(100 * drift, color=COLOURS[index], linestyle=":", label=f"{shape}: index of 1")
    return _finished(figure, axes)
