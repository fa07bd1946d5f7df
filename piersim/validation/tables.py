"""The published tables of the companion models. data/README.md names the source of each."""

import csv
from importlib.resources import files
from typing import Any

Row = dict[str, Any]


def published(name: str) -> list[Row]:
    """The rows of data/NAME.csv. A cell is a float where it can be one, and None where it is blank."""
    text = (files("piersim.validation") / "data" / f"{name}.csv").read_text(encoding="utf-8")
    return [{key: _cell(cell) for key, cell in row.items()} for row in csv.DictReader(text.splitlines())]


def _cell(text: str) -> float | str | None:
    try:
        return float(text)
    except ValueError:
        return text or None
