"""Units of acceleration, as record files and their users spell them."""

import re

from piersim.errors import InputError
from piersim.units import GRAVITY

_MM = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": 25.4, "ft": 304.8}
IN_G = {"g": 1.0, "%g": 0.01, "mg": 0.001, "g/10": 0.1} | {
    f"{name}/s2": mm / GRAVITY for name, mm in _MM.items()
}
CHOICES = "g, m/s2, cm/s2 (or gal), mm/s2, in/s2 or ft/s2"

_SECOND = r"s(?:ec(?:ond)?)?"
_UNIT = re.compile(
    rf"(?<![^\W_])(?:(?P<length>[cm]?m|in|ft)(?:ch)?"
    rf"(?:(?: ?/ ?|_per_|_){_SECOND}(?:(?:\^|\*\*)?2|²|/{_SECOND})|[ .·*]?s(?:\^?-2|⁻²))"
    r"|(?P<name>gal|g/10|% ?g|mg|g)(?:'?s)?)(?![^\W_]|/)",
    re.IGNORECASE,
)


def unit_named(text: str) -> str:
    """The key in `IN_G` of a unit that the user gave."""
    if match := _UNIT.fullmatch(text.strip()):
        return _key(match)
    raise InputError(f"--units {text}: not a unit of acceleration; expected {CHOICES}")


def unit_within(text: str) -> str | None:
    """The key in `IN_G` of the one unit of acceleration that a header names, if it names just one."""
    found = {_key(match) for match in _UNIT.finditer(text)}
    return found.pop() if len(found) == 1 else None


def _key(match: re.Match[str]) -> str:
    if match["length"]:
        return f"{match['length'].lower()}/s2"
    name = match["name"].lower().replace(" ", "")
    return "cm/s2" if name == "gal" else name
