"""Each finding of the paper beside ours, with the test that decides whether they agree."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from piersim.campaign.results import Results
from piersim.validation import paper
from piersim.validation.reproduction import measures

# The paper's drifts are read off figures, so one within this share of it agrees.
TOLERANCE = 0.25
# "Hardly ever" is at most this share of the records.
RARE = 0.10
_END_DRIFTS = {
    ("circular", 0): 0.115,
    ("circular", 5): 0.065,
    ("circular", 10): 0.03,
    ("circular", 20): 0.02,
    ("rectangular", 0): 0.0775,
    ("rectangular", 5): 0.05,
    ("rectangular", 10): 0.03,
    ("rectangular", 20): 0.02,
}


class Finding(NamedTuple):
    finding: str
    paper: str
    ours: str
    agrees: bool


def findings(results: Results) -> pd.DataFrame:
    """A row for each finding."""
    return pd.DataFrame([*_drifts(results), *_bars(results), *_spalling(results)])


def table_3(results: Results) -> pd.DataFrame:
    """A row for each number in the paper's Table 3, with ours and its error."""
    ours = results.piers.set_index(measures.PLACE)
    rows = [
        (*case, quantity, printed, ours.loc[case, quantity])
        for case, row in paper.TABLE_3.items()
        for quantity, printed in row._asdict().items()
    ]
    table = pd.DataFrame(rows, columns=[*measures.PLACE, "quantity", "paper", "ours"])
    return table.assign(error_pct=100 * (table.ours / table.paper - 1))


def _drift(value: float) -> str:
    return "not reached" if math.isnan(value) else f"{value:.3f}"


def _near(finding: str, printed: float, ours: float) -> Finding:
    return Finding(finding, f"{printed:g}", _drift(ours), bool(abs(ours / printed - 1) <= TOLERANCE))


def _drifts(results: Results) -> Iterator[Finding]:
    ends = measures.end_drifts(results)
    for (shape, loss), printed in _END_DRIFTS.items():
        yield _near(
            f"Drift at the end of the median IDA curve: {shape}, {loss} %",
            printed,
            ends.get((shape, loss), math.nan),
        )
    crushing = measures.onset_drifts(results, "core_strain_ratio")
    yield _near("Drift at which the core starts to crush: circular, 0 %", 0.065, crushing["circular", 0])
    corroded = crushing["circular", 20]
    yield Finding(
        "Drift at which the core starts to crush: circular, 20 %",
        "below 0.02",
        _drift(corroded),
        bool(corroded < 0.02),
    )
    index = measures.onset_drifts(results, "damage_index")
    yield _near("Drift at a damage index of 1: rectangular, 20 %", 0.018, index["rectangular", 20])


def _bars(results: Results) -> Iterator[Finding]:
    def count(table: pd.DataFrame, shapes: list[str], losses: list[int]) -> tuple[str, float]:
        reached, records = table.loc[(shapes, losses), :].sum()
        return f"on {reached} of {records} curves", reached / records

    both = list(paper.SHAPES)
    text, share = count(
        measures.records_reaching(results, "bar_strain_ratio"), both, list(paper.TIE_LOSS_PCT)
    )
    yield Finding("A bar reaches its fracture strain before collapse", "never", text, bool(share == 0))
    fatigue = measures.records_reaching(results, "fatigue_damage")
    for loss in (0, 5):
        text, share = count(fatigue, ["circular"], [loss])
        yield Finding(f"Fatigue breaks a bar: circular, {loss} %", "yes", text, bool(share > RARE))
    text, share = count(fatigue, ["rectangular"], [0, 5])
    yield Finding("Fatigue breaks a bar: rectangular, 0 and 5 %", "hardly ever", text, bool(share <= RARE))
    text, share = count(fatigue, both, [10, 20])
    yield Finding("Fatigue breaks a bar: both shapes, 10 and 20 %", "never", text, bool(share == 0))


def _spalling(results: Results) -> Iterator[Finding]:
    for pier in results.piers[results.piers.mass_loss_pct == 20].to_dict("records"):
        spalls, yields = pier["spalling_drift"], pier["yield_drift"]
        text = f"spalls at {spalls:.4f}, yields at {yields:.4f}"
        yield Finding(
            f"The cover spalls before a bar yields: {pier['shape']}, 20 %", "yes", text, bool(spalls < yields)
        )
