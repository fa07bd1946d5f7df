"""Plain text and CSV: a column of accelerations, or a column of times and one or more of accelerations."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from piersim.errors import InputError
from piersim.files.table import NumberTable, parse_table
from piersim.motions.acceleration import unit_within
from piersim.motions.formats.channel import NUMBER, Channel, NotAccelerationError, header_number
from piersim.motions.record import MAX_POINTS

_TIME = re.compile(r"(t|time|times|sec|seconds|zeit|temps|tiempo|tempo)(?![a-z])", re.IGNORECASE)
_OTHER_QUANTITIES = {
    "velocity": re.compile(r"(?<![a-z])(vel(oc\w*)?|[cm]?m/s(ec)?(?![/^*²2]))(?![a-z])", re.IGNORECASE),
    "displacement": re.compile(r"(?<![a-z])disp(l\w*)?(?![a-z])|[(\[_]([cm]?m|in)([)\]]|$)", re.IGNORECASE),
    "a spectrum": re.compile(r"^(period|frequency|p?sa)(?![a-z])", re.IGNORECASE),
}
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
    if (count := _COUNT.search(notes)) and header_number(count[1], "points", path) > rows:
        raise InputError(f"{path}: truncated: it declares {count[1]} points and holds {rows} rows")
    # A first column that counts the rows is a spreadsheet's or a data frame's index.
    first = int(width > 1 and not _TIME.match(names[0]) and bool(np.all(np.diff(table.values[:, 0]) == 1)))
    timed = width - first > 1
    columns = _accelerations(names, range(first + timed, width), notes, path)
    if _quantity(names[0]) == "a spectrum":
        raise NotAccelerationError(path, "a spectrum")
    dt = _time_step(table, first, names[first], path) if timed else _stated_step(notes, path)
    if not timed and rows > 10 and np.all(np.diff(table.values[:, first]) > 0):
        raise InputError(f"{path}: its one column only rises, so it holds times and no accelerations")
    noted = unit_within(" ".join(_UNIT_NOTE.findall(notes)))
    return [Channel(table.values[:, j], _column_unit(names[j]) or noted, dt, names[j]) for j in columns]


def _column_unit(name: str) -> str | None:
    """A long name may be a title, in which a lone G is a station or a series; it needs brackets there."""
    marked = re.findall(r"[(\[]([^)\]]*)[)\]]|\bin (\S+)", name)
    if marked or len(name.split()) > 2 or re.search(r"(?<!,) G\b", name):
        return unit_within(" ".join(part for parts in marked for part in parts)) or (
            unit_within(name) if "/" in name else None
        )
    return unit_within(name)


def _quantity(name: str) -> str | None:
    if re.search(r"(?<![a-z])acc", name, re.IGNORECASE):
        return None
    return next((quantity for quantity, words in _OTHER_QUANTITIES.items() if words.search(name)), None)


def _accelerations(names: list[str], columns: range, notes: str, path: Path) -> list[int]:
    quantities = {j: _quantity(names[j] or notes) for j in columns}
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
    if np.mean(steps > 0) < 0.4:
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
