"""Record files of any format, which is told from the content."""

import math
import re
from dataclasses import replace
from pathlib import Path

from piersim.errors import InputError, warn
from piersim.files.lines import plain_signs
from piersim.files.text import read_text
from piersim.motions.acceleration import CHOICES, IN_G, unit_named
from piersim.motions.formats import columns, csmip, esm, knet, peer
from piersim.motions.formats.channel import Channel, NotAccelerationError
from piersim.motions.record import Record

MAX_BYTES = 50_000_000
MAX_LINES = 2_000_000
MAX_PGA = 10.0  # g; well above any recorded ground motion

_FORMATS = (csmip, esm, knet, peer)
# Any other ending, such as K-NET's .EW and .NS, tells components apart and so stays in the name.
_FORMAT_SUFFIXES = {".at2", ".v2", ".asc", ".txt", ".csv", ".tsv", ".dat", ".acc", ".prn", ".th"}
_OTHER_SUFFIXES = {".vt2": "velocity", ".vel": "velocity", ".dt2": "displacement", ".dis": "displacement"}
_VERTICAL_NAME = re.compile(r"([-_. ](up|ud|v|z|vert|vertical|down)|\d(up|v)|dwn)$", re.IGNORECASE)


def read_record(
    path: str | Path, *, units: str | None = None, dt: float | None = None, channel: int | None = None
) -> Record:
    """Read a record file.

    `units` and `dt` supply what the file does not state, and may not contradict it.
    `channel` counts from 1, and is needed where the file holds several.
    """
    path = Path(path)
    channels = read_channels(path)
    number = _chosen(channels, channel, path)
    chosen = channels[number - 1]
    if conflict := contradiction(chosen, units, dt):
        raise InputError(f"{path}: {conflict}; leave the option out")
    record = to_record(chosen, record_name(path, number, len(channels)), path, units, dt)
    if chosen.vertical:
        warn(f"{record.name} is a vertical component ({chosen.direction}); a pier is shaken horizontally")
    return record


def read_channels(path: Path) -> list[Channel]:
    """Every series of accelerations in a file."""
    text = plain_signs(read_text(path, max_bytes=MAX_BYTES)).replace("\xa0", " ")
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: more lines than the limit of {MAX_LINES:,}")
    known = next((module for module in _FORMATS if module.recognises(text[:10_000])), None)
    channels = (known or columns).parse(text, path)
    if (quantity := _OTHER_SUFFIXES.get(path.suffix.lower())) and channels[0].unit is None:
        raise NotAccelerationError(path, f"{quantity}, by its ending {path.suffix}")
    named = _VERTICAL_NAME.search(record_name(path))
    if (
        named
        and len(channels) == 1
        and not (known and re.fullmatch(r"\d+|[NSEWLT-]+", channels[0].direction))
    ):
        return [channels[0] if channels[0].vertical else replace(channels[0], direction="vertical")]
    return channels


def record_name(path: Path, number: int = 1, channels: int = 1) -> str:
    """The name of a file's record, or of one of its channels."""
    name = path.stem if path.suffix.lower() in _FORMAT_SUFFIXES else path.name
    # An archive from Windows can leave bytes in a name that are not text, which no table could store.
    name = name.encode(errors="backslashreplace").decode()
    return name if channels == 1 else f"{name}/{number}"


def contradiction(channel: Channel, units: str | None, dt: float | None) -> str | None:
    """How the user's options disagree with what the file states, if they do."""
    if units is not None and channel.unit not in (None, unit_named(units)):
        return f"states its unit as {channel.unit}, but --units gives {units}"
    if dt is not None and channel.dt is not None and not math.isclose(dt, channel.dt, rel_tol=1e-3):
        return f"has a time step of {channel.dt:g} s, but --dt gives {dt:g}"
    return None


def to_record(channel: Channel, name: str, path: Path, units: str | None, dt: float | None) -> Record:
    """A channel in g, with `units` and `dt` where the file states none."""
    unit = channel.unit or (None if units is None else unit_named(units))
    step = dt if channel.dt is None else channel.dt
    if unit is None or step is None:
        wanted = [f"its unit: give --units {CHOICES}"] * (unit is None)
        wanted += ["its time step: give --dt in seconds"] * (step is None)
        raise InputError(f"{path}: does not state {'; nor '.join(wanted)}")
    checked = Record(str(path), step, channel.values * IN_G[unit])  # so that a refusal names the file
    if checked.pga_g > MAX_PGA:
        raise InputError(
            f"{path}: read in {unit}, its peak is {checked.pga_g:.4g} g, above the limit of {MAX_PGA:g} g; "
            "check the unit"
        )
    if checked.pga_g == 0:
        raise InputError(f"{path}: every acceleration is zero")
    return replace(checked, name=name)


def _chosen(channels: list[Channel], number: int | None, path: Path) -> int:
    if number is None and len(channels) == 1:
        return 1
    if number is not None and 1 <= number <= len(channels):
        return number
    labels = (
        f"{i} ({each.direction:.30})" if each.direction else f"{i}" for i, each in enumerate(channels, 1)
    )
    problem = f"holds {len(channels)} channels" if number is None else f"has no channel {number}"
    raise InputError(f"{path}: {problem}; give --channel {' or '.join(labels)}")
