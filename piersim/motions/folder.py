"""A folder of record files, as it comes from a database or a colleague."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

from piersim.errors import InputError, warn
from piersim.files.table import NoNumbersError
from piersim.motions.formats.channel import NotAccelerationError
from piersim.motions.readers import contradiction, read_channels, record_name, to_record
from piersim.motions.record import Record

MAX_FILES = 10_000
MAX_TOTAL_POINTS = 50_000_000

_SYSTEM_FILE = re.compile(r"\..*|~\$.*|thumbs\.db|desktop\.ini|__macosx", re.IGNORECASE)
_COMPANION = re.compile(
    r"_?(read_?me|licen[cs]e|searchresults|notes?\b).*"
    r"|.*\.(md|pdf|png|jpe?g|gif|svg|html?|xml|json|toml|docx?|xlsx?|zip|gz|tar|py|m|tcl|log|bak|v3)",
    re.IGNORECASE,
)
_Skipped = dict[str, list[str]]


def read_folder(folder: Path, units: str | None, dt: float | None) -> list[Record]:
    """The horizontal accelerations in a folder, by file name. A damaged record is refused, not skipped."""
    skipped: _Skipped = defaultdict(list)
    found: list[tuple[Path, Record]] = []
    points = 0
    for path in _entries(folder):
        for record in _horizontal(path, units, dt, skipped):
            found.append((path, record))
            points += record.points
        if points > MAX_TOTAL_POINTS:
            raise InputError(f"{folder}: its records hold more than the limit of {MAX_TOTAL_POINTS:,} points")
    notes = [f"skipped as {reason}: {_listed(names)}" for reason, names in skipped.items()]
    if not found:
        raise InputError("; ".join([f"{folder}: holds no horizontal acceleration record", *notes]))
    for note in notes:
        warn(f"{folder}: {note}")
    named = _with_unique_names(found)
    _note_copies(named, folder)
    return named


def _entries(folder: Path) -> list[Path]:
    try:
        paths = [path for path in folder.iterdir() if not _SYSTEM_FILE.fullmatch(path.name)]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if len(paths) > MAX_FILES:
        raise InputError(f"{folder}: holds {len(paths):,} files, above the limit of {MAX_FILES:,}")
    return sorted(paths, key=lambda path: (path.name.casefold(), path.name))


def _horizontal(path: Path, units: str | None, dt: float | None, skipped: _Skipped) -> list[Record]:
    if (path.exists() and not path.is_file()) or _COMPANION.fullmatch(path.name):
        skipped["subfolders" if path.is_dir() else "not records"].append(path.name)
        return []
    try:
        channels = read_channels(path)
    except NotAccelerationError:
        skipped["not acceleration"].append(path.name)
        return []
    except NoNumbersError:
        if (
            path.suffix.lower() != ".txt" or path.stat().st_size == 0
        ):  # a failed download, not someone's notes
            raise
        skipped["not records"].append(path.name)
        return []
    if len(channels) > 1 and not all(channel.direction for channel in channels):
        raise InputError(
            f"{path}: holds {len(channels)} series with no names, so they may not all be horizontal "
            "accelerations; add a header row, or keep one series in a file"
        )
    found = []
    for number, channel in enumerate(channels, start=1):
        if channel.vertical:
            skipped["vertical"].append(path.name + (f" channel {number}" if len(channels) > 1 else ""))
            continue
        if contradiction(channel, units, dt):
            warn(f"{path.parent}: --units and --dt are used only for the files that do not state their own")
        found.append(to_record(channel, record_name(path, number, len(channels)), path, units, dt))
    return found


def _with_unique_names(found: list[tuple[Path, Record]]) -> list[Record]:
    """Records whose files differ only in their ending keep that ending."""
    records = [record for _, record in found]
    while shared := {name for name, uses in Counter(each.name for each in records).items() if uses > 1}:
        for index, (path, record) in enumerate(found):
            if records[index].name in shared:
                records[index] = replace(record, name=path.name + record.name.removeprefix(record_name(path)))
    return records


def _note_copies(records: list[Record], folder: Path) -> None:
    names = defaultdict(list)
    for record in records:
        names[record.digest].append(record.name)
    for copies in names.values():
        if len(copies) > 1:
            warn(f"{folder}: {_listed(copies)} are the same motion, and each of them will count")


def _listed(names: list[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
