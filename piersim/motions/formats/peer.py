"""PEER AT2 files: the old database, NGA-West1, NGA-West2 and files edited after their pattern."""

import re
from pathlib import Path

from piersim.errors import InputError
from piersim.motions.acceleration import unit_within
from piersim.motions.formats.channel import (
    NUMBER,
    Channel,
    NotAccelerationError,
    header_number,
    point_count,
    series,
)

_SIZES = (
    re.compile(rf"^\W*NPTS\s*[=:]\s*(\d+)[\s,;]*DT\s*[=:]\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS[\s,]+DT", re.IGNORECASE),
)
_QUANTITY = re.compile(r"\b(velocity|displacement)\s+(time|in\s+units)", re.IGNORECASE)
_UNITS = re.compile(r"\bunits?\b\W*(?:of|are|is|in)?[\s(\[:]*(\S+)", re.IGNORECASE)
_HEADER_LINES = 100


def recognises(head: str) -> bool:
    """Whether the start of a file is in this format."""
    return _size_line(head.split("\n")) is not None or bool(
        re.match(r"\s*(PEER|PACIFIC) .*STRONG.MOTION", head)
    )


def parse(text: str, path: Path) -> list[Channel]:
    """The file's one series."""
    lines = text.split("\n")
    if (found := _size_line(lines)) is None:
        raise InputError(f"{path}: truncated or damaged: no line such as 'NPTS= 4000, DT= .0100 SEC'")
    index, size = found
    header = [line for line in lines[:index] if line.strip()]
    if quantity := _QUANTITY.search("\n".join(header)):
        raise NotAccelerationError(path, quantity[1])
    count = point_count(header_number(size[1], "NPTS", path), path)
    dt = header_number(size[2], "DT", path)
    start = next((i for i in range(index + 1, len(lines)) if not _is_banner(lines[i])), len(lines))
    return [Channel(series(lines, start, count, path), _unit(header, path), dt, _direction(header))]


def _size_line(lines: list[str]) -> tuple[int, re.Match[str]] | None:
    matches = ((i, form.match(line[:200])) for i, line in enumerate(lines[:_HEADER_LINES]) for form in _SIZES)
    return next(((index, match) for index, match in matches if match), None)


def _is_banner(line: str) -> bool:
    return not re.search(r"\d|nan", line, re.IGNORECASE)


def _unit(header: list[str], path: Path) -> str | None:
    for stated in _UNITS.findall("\n".join(header)):
        if unit := unit_within(stated):
            return unit
        if wrong := re.fullmatch(r"(?:[cm]?m|in)(/s(?:ec)?)?\W*", stated, re.IGNORECASE):
            raise NotAccelerationError(path, "velocity" if wrong[1] else "displacement")
    return None


def _direction(header: list[str]) -> str:
    """The last field of the second line, which is 'event, station, component (owner)'."""
    fields = header[1].strip(" ,") if len(header) > 1 else ""
    return re.sub(r"\([^()]*\)", "", fields).rpartition(",")[2].strip() if "," in fields else ""
