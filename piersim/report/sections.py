"""The sections of a campaign's report, in the order in which they are read."""

from collections import defaultdict
from typing import Any

import pandas as pd

from piersim.campaign.results import Results
from piersim.damage.limit_states import LIMIT_STATES
from piersim.damage.lognormal import CONFIDENCE, RESAMPLES
from piersim.report import answer, exhibits
from piersim.report.blocks import Block, Listing, Section, text_of

_NAMED_PIERS = 8


def sections(results: Results) -> list[Section]:
    """The sections that these results have something for."""
    lead: list[Block] = [*answer.sentences(results), *exhibits.capacity(results), answer.table(results)]
    made = [
        Section("The answer", lead),
        _fragility(results),
        _risk(results),
        Section("Pushover", [*exhibits.pushover(results), _capacities(results)]),
        _cyclic(results),
        Section("Incremental dynamic analysis", list(exhibits.ida(results))),
        _unsolved(results),
        _assumptions(results),
        _inputs(results),
    ]
    return [section for section in made if section.blocks]


def _labelled(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(limit_state=[LIMIT_STATES[name].label for name in table.limit_state])


def _fragility(results: Results) -> Section:
    if results.fits.empty:
        return Section("Fragility", [])
    fits = _labelled(results.fits)
    for name, low, high in (
        ("median", "median_low_g", "median_high_g"),
        ("dispersion", "dispersion_low", "dispersion_high"),
    ):
        fits[f"{name}_interval"] = [
            "–" if pd.isna(a) and pd.isna(b) else f"{text_of(a)} to {text_of(b)}"
            for a, b in zip(fits[low], fits[high], strict=True)
        ]
    interval = f"{100 * CONFIDENCE:g} % interval"
    headings = {
        "pier": "Pier",
        "limit_state": "Limit state",
        "median_sa_g": "Median Sa (g)",
        "median_interval": interval,
        "dispersion": "Dispersion",
        "dispersion_interval": interval,
        "records": "Records",
        "reached": "Reached",
        "only_by_collapse": "Only by collapse",
        "note": "Note",
    }
    figures = [*exhibits.collapse(results), *exhibits.medians(results), *exhibits.fragility(results)]
    return Section("Fragility", [*figures, Listing("Lognormal fits.", fits, headings, "fragility.csv")])


def _risk(results: Results) -> Section:
    if results.risk.empty:
        return Section("Risk", [])
    headings = {
        "pier": "Pier",
        "limit_state": "Limit state",
        "annual_rate": "Annual rate",
        "return_period_years": "Return period (years)",
        "probability_in_50_years": "Probability in 50 years",
        "note": "Note",
    }
    blocks: list[Block] = [
        f"The hazard curve is {results.description['hazard']['name']}. "
        f"It is taken to be that of {_intensity(results)}."
    ]
    if len(results.life):
        life = {
            "series": "Pier",
            "limit_state": "Limit state",
            "age_years": "From age",
            "end_age_years": "To age",
            "probability_remaining": "Probability",
        }
        ahead = _labelled(results.life[results.life.age_years < results.life.end_age_years])
        blocks += [
            "Over a life, earthquakes come as a Poisson process, the annual rate is linear between the ages "
            "analysed, and no earthquake leaves damage for the next.",
            *exhibits.life(results),
            Listing("The probability of each limit state over the remaining life.", ahead, life, "life.csv"),
        ]
    rates = Listing(
        "Rates of exceedance, with each pier as it stands.", _labelled(results.risk), headings, "risk.csv"
    )
    return Section("Risk", [*blocks, *exhibits.rates(results), rates, *exhibits.hazard(results)])


def _capacities(results: Results) -> Listing:
    drifts = {
        f"{event}_drift": f"{event.capitalize()} drift (%)"
        for event in ("yield", "spalling", "crushing", "fracture")
    }
    headings = {
        "pier": "Pier",
        "pushover_status": "Status",
        "period_s": "T1 (s)",
        "peak_shear_kn": "Peak shear (kN)",
        **drifts,
        "ultimate_curvature_per_m": "Ultimate curvature (1/m)",
        "pushover_mechanism": "Mechanism",
    }
    data = results.piers.assign(**{column: 100 * results.piers[column] for column in drifts})
    return Listing("Capacities. A dash is an event that was not reached.", data, headings, "piers.csv")


def _cyclic(results: Results) -> Section:
    if results.cyclics.empty:
        return Section("Cyclic analysis", [])
    headings = {
        "pier": "Pier",
        "cyclic_status": "Status",
        "cyclic_peak_shear_kn": "Peak shear (kN)",
        "cyclic_energy_knm": "Dissipated energy (kN m)",
        "cyclic_damage_index": "Damage index",
    }
    table = Listing("The end of each cyclic analysis.", results.piers, headings, "piers.csv")
    return Section("Cyclic analysis", [*exhibits.cyclic(results), table])


def _unsolved(results: Results) -> Section:
    if results.unsolved.empty:
        return Section(
            "Unsolved runs", [f"None, of {len(results.runs):,} time histories and the static analyses."]
        )
    headings = {
        "pier": "Pier",
        "analysis": "Analysis",
        "record": "Record",
        "sa_g": "Sa (g)",
        "status": "Status",
        "cause": "Cause",
    }
    text = (
        "These say nothing about the pier. They are not counted as collapse, and no fit uses them. "
        "Repeating the command tries the crashed ones again."
    )
    return Section(
        "Unsolved runs", [text, Listing("What was not solved.", results.unsolved, headings, "unsolved.csv")]
    )


def _assumptions(results: Results) -> Section:
    cases = results.description["cases"]

    def said(*names: str) -> list[Any]:
        return list(dict.fromkeys(tuple(case["choices"][name] for name in names) for case in cases))

    damping = " or ".join(f"{100 * ratio:g} % ({kind})" for ratio, kind in said("damping_ratio", "damping"))
    drift = " or ".join(f"{100 * limit:g} %" for (limit,) in said("collapse_drift"))
    blocks: list[Block] = [
        "Each pier is a plane fibre cantilever with P-delta and bar slip, and corrosion is uniform. "
        f"Its limit states come from its own corroded materials. Damping is {damping} of critical. "
        f"Collapse is a drift of {drift}, or the loss of axial capacity."
    ]
    if results.description["records"]:
        blocks.append(_method(results))
    headings = {"choice": "Key of [model]", "value": "Value", "piers": "Piers"}
    choices = Listing("Every modelling choice.", _choices(cases), headings)
    return Section("Assumptions", [*blocks, *_cautions(cases), choices])


def _intensity(results: Results) -> str:
    shortest, longest = (text_of(end) for end in results.piers.period_s.agg(["min", "max"]))
    period = f"T1 = {shortest} s" if shortest == longest else f"each pier's own T1, {shortest} to {longest} s"
    return f"the 5 %-damped Sa at {period}"


def _method(results: Results) -> str:
    how = (
        "Each is scaled up until the pier collapses, and counts at the lowest Sa that reaches a limit state; "
        "a record that never reaches it is censored at its highest solved run."
    )
    if levels := results.description["levels"]:
        stripes = ", ".join(f"{level:g}" for level in levels)
        how = f"Each is run at Sa = {stripes} g, and each run counts as reaching a limit state or not."
    return (
        f"Records are scaled by {_intensity(results)}. {how} Curves are lognormal, by maximum "
        f"likelihood. Intervals come from {RESAMPLES} seeded resamples of the records. They and the "
        "dispersions cover the variation between records only, and no uncertainty of the model."
    )


def _cautions(cases: list[dict[str, Any]]) -> list[Listing]:
    piers = defaultdict(list)
    for case in cases:
        for caution in case["cautions"]:
            piers[caution].append(case["name"])
    rows = pd.DataFrame(
        [{"caution": text, "piers": _some(names, len(cases))} for text, names in piers.items()]
    )
    headings = {"caution": "Caution", "piers": "Piers"}
    return [Listing("Where a pier is outside what the model can judge.", rows, headings)] if piers else []


def _choices(cases: list[dict[str, Any]]) -> pd.DataFrame:
    piers = defaultdict(list)
    for choice in cases[0]["choices"]:
        for case in cases:
            value = case["choices"][choice]
            piers[choice, "computed" if value is None else str(value).lower()].append(case["name"])
    rows = [(*setting, _some(names, len(cases))) for setting, names in piers.items()]
    return pd.DataFrame(rows, columns=["choice", "value", "piers"])


def _some(names: list[str], total: int) -> str:
    if len(names) == total:
        return "all"
    more = len(names) - _NAMED_PIERS
    return "; ".join(names[:_NAMED_PIERS]) + (f"; and {more} more" if more > 0 else "")


def _inputs(results: Results) -> Section:
    versions = pd.DataFrame(results.description["versions"].items(), columns=["part", "version"])
    blocks: list[Block] = [
        "The folder inputs/ holds a pier file for each case.",
        Listing("What computed these results.", versions, {"part": "Part", "version": "Version"}),
    ]
    if records := results.description["records"]:
        headings = {"record": "Record", "points": "Points", "dt_s": "Time step (s)"}
        blocks.append(Listing("The records.", pd.DataFrame(records), headings, "inputs/records.csv"))
    return Section("Inputs and versions", blocks)
