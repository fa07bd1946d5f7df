"""Plain text and CSV: a column of accelerations, or a column of times and one or more of accelerations."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from piersim.errors import InputError, warn
from piersim.files.table import NumberTable, parse_table
from piersim.motions.acceleration import unit_within
from piersim.motions.formats.channel import NUMBER, Channel, NotAccelerationError, header_number
from piersim.motions.record import MAX_POINTS

_TIME = re.compile(r"(t|time|times|sec|seconds|zeit|temps|tiempo|tempo)(?![a-z])", re.IGNORECASE)
_ACCELERATION = re.compile(r"(?<![a-z])acc", re.IGNORECASE)
_OTHER_QUANTITIES = {
    "velocity": re.compile(r"(?<![a-z])(vel(oc\w*)?|[cm]?m/s(ec)?(?![/^*²2]))(?![a-z])", re.IGNORECASE),
    "displacement": re.compile(r"(?<![a-z])disp(l\w*)?(?![a-z])|[(\[_]([cm]?m|in)([)\]]|$)", re.IGNORECASE),
    "a spectrum": re.compile(r"^(period|frequency|p?sa)(?![a-z])", re.IGNORECASE),
}
_SITE_FACT = re.compile(r"peak|max|pg[vd]|shear|vs|depth|elevation|distance", re.IGNORECASE)
_STEP = re.compile(
    r"(?<![a-z])(?:dt|time[ _]?step|(?:sampling|time) interval)(?: ?\(s(?:ec)?\))?"
    rf"[\s=:,;]+({NUMBER}) *(ms)?",
    re.IGNORECASE,
)
_COUNT = re.compile(r"(?<![a-z])(?:npts|number of (?:points|samples))[\s=:,;]+(\d+)", re.IGNORECASE)
_UNIT_NOTE = re.compile(r"(?:\bunits?\b|\baccel\w*(?= in\b| ?[(\[]))(.*)", re.IGNORECASE)


def parse(text: str, path: Path) -> list[Channel]:
    """A series for each column of accelerations."""
    table = parse_table(text, path, max_rows=MAX_POINTS)
    rows, width = table.values.shape
    names = table.headers or [""] * width
    notes = "\n".join(table.titles)[:20_000]
    if _quantity(names[0]) == "a spectrum":
        raise NotAccelerationError(path, "a spectrum")
    if (count := _COUNT.search(notes)) and header_number(count[1], "points", path) > rows:
        raise InputError(f"{path}: truncated: it declares {count[1]} points and holds {rows} rows")
    time, others = _roles(table, names)
    columns = _accelerations(names, others, notes, path)
    if time is None:
        _check_untimed(table, columns[0], path)
    dt = _stated_step(notes, path) if time is None else _time_step(table, time, names[time], path)
    noted = unit_within(" ".join(_UNIT_NOTE.findall(notes)))
    return [Channel(table.values[:, j], _column_unit(names[j]) or noted, dt, names[j]) for j in columns]


def _roles(table: NumberTable, names: list[str]) -> tuple[int | None, list[int]]:
    """The column of times, which is the one so named or else the first of several, and the other columns."""
    columns = list(range(len(names)))
    if len(columns) > 1 and not _TIME.match(names[0]) and np.all(np.diff(table.values[:, 0]) == 1):
        columns.pop(0)  # it only counts the rows
    named = next((j for j in columns if _TIME.match(names[j])), None)
    if len(columns) == 1 or (named is None and all(_ACCELERATION.search(names[j]) for j in columns)):
        return None, columns
    time = columns[0] if named is None else named
    return time, [j for j in columns if j != time]


def _check_untimed(table: NumberTable, column: int, path: Path) -> None:
    if len(table.values) > 10 and np.all(np.diff(table.values[:, column]) > 0):
        raise InputError(f"{path}: its one column only rises, so it holds times and no accelerations")
    gaps = np.diff(table.lines)
    if gaps.size and gaps.max() > gaps.min():
        warn(
            f"{path}, line {table.lines[gaps.argmax()] + 1}: holds no value and is passed over; "
            "if one is missing there, the rest of the record comes a step early"
        )


def _column_unit(name: str) -> str | None:
    """A header may be a title, in which G is a station or a series: there, a unit must be marked as one."""
    marked = " ".join(
        inside or after for inside, after in re.findall(r"[(\[]([^)\]]*)[)\]]|\bin (\S+)", name)
    )
    title = len(name.split()) > 2 or re.search(r"(?<!,) G\b", name)
    return unit_within(marked) or (unit_within(name) if "/" in name or not title else None)


def _quantity(name: str) -> str | None:
    if _ACCELERATION.search(name):
        return None
    return next((quantity for quantity, words in _OTHER_QUANTITIES.items() if words.search(name)), None)


def _accelerations(names: list[str], columns: list[int], notes: str, path: Path) -> list[int]:
    title = "\n".join(line for line in notes.split("\n") if not _SITE_FACT.search(line))
    quantities = {j: _quantity(names[j] or title) for j in columns}
    if all(quantities.values()):
        raise NotAccelerationError(path, str(quantities[columns[0]]))
    return [j for j in columns if not quantities[j]]


def _stated_step(notes: str, path: Path) -> float | None:
    step = _STEP.search(notes)
    return header_number(step[1], "dt", path) / (1000 if step[2] else 1) if step else None


def _time_step(table: NumberTable, column: int, name: str, path: Path) -> float:
    times = table.values[:, column]
    if len(times) < 2:
        raise InputError(f"{path}: holds one row; a record needs a row for each time")
    steps = np.diff(times)
    if np.mean(steps < 0) > 0.25 or not np.any(steps > 0):
        raise InputError(
            f"{path}: the first of its columns is not a rising time; "
            "give time and acceleration, or one acceleration a line"
        )
    dt = (times[-1] - times[0]) / len(steps)
    drift = np.abs(times - times[0] - dt * np.arange(len(times)))
    if dt <= 0 or drift.max() > max(0.01 * dt, _rounding(times, dt)):
        usual = np.median(steps)
        worst = int(np.abs(steps - usual).argmax())
        raise InputError(
            f"{path}, line {table.lines[worst + 1]}: uneven time step: {times[worst]:g} to "
            f"{times[worst + 1]:g}, where the usual step is {usual:.6g}; resample the record at an even step"
        )
    in_ms = re.search(r"(?<![a-z])(ms|msec|millisec\w*)(?![a-z])", name, re.IGNORECASE)
    return float(f"{dt / (1000 if in_ms else 1):.9g}")


def _rounding(times: NDArray[np.float64], dt: float) -> float:
    """The last printed digit of the times, where it is too small to hide a missing row."""
    digit = next((10.0**-n for n in range(9) if np.abs(times - times.round(n)).max() < 1e-10), 0.0)
    return digit if digit <= 0.3 * dt else 0.0
