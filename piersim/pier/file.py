"""The pier file."""

from pathlib import Path

from piersim.files.toml import read_toml
from piersim.pier.description import Pier
from piersim.schema import validated


def load_pier(path: str | Path) -> Pier:
    """Read a pier file. A pier without a name takes the file's."""
    data = read_toml(path)
    if "name" not in map(str.lower, data):
        data["name"] = Path(path).stem
    return validated(Pier, data, path)
