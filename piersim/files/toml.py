"""Pier and study files as tables."""

import tomllib
from pathlib import Path
from typing import Any

from piersim.errors import InputError
from piersim.files.text import read_text

MAX_BYTES = 1_000_000


def read_toml(path: str | Path) -> dict[str, Any]:
    """The tables of a TOML file."""
    try:
        return tomllib.loads(read_text(path, max_bytes=MAX_BYTES))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
