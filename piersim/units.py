"""Quantities typed with a unit. Inside piersim everything is in N, mm, MPa, s and tonnes."""

import re
from functools import cache
from typing import Any

GRAVITY = 9806.65  # mm/s2

_QUANTITY = re.compile(r"([-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.{0,30})")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
# Engineers type these in any letter case; to pint, "mpa" is unknown and "Kn" a knot.
_SPELLINGS = {
    name.lower(): name
    for name in ("mm", "cm", "m", "in", "ft", "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "N", "kN", "MN", "kg")
} | {"kips": "kip", "n/mm2": "MPa", "n/mm²": "MPa"}
_SPELLINGS |= dict.fromkeys(("in.", "inch", "inches", '"', "″", "”"), "in")
_SPELLINGS |= dict.fromkeys(("ft.", "foot", "feet", "'", "′", "’"), "ft")


@cache
def _registry() -> Any:
    import pint  # half a second, so only for a file that names a unit

    return pint.UnitRegistry()


def to_number(value: object, unit: str) -> float:
    """A bare number, or a string such as "24 in", as a number in `unit` ("" for a pure number)."""
    if isinstance(value, bool) or not (isinstance(value, str) or hasattr(value, "__float__")):
        raise ValueError(
            "expected a number" + (f' in {unit}, or a string such as "10 {unit}"' if unit else "")
        )
    if not isinstance(value, str):
        try:
            return float(value)
        except OverflowError:
            raise ValueError("the number is too large") from None
    match = _QUANTITY.fullmatch(value.strip().replace("−", "-"))
    if match is None:
        raise ValueError("expected a number" + (f' and its unit, such as "10 {unit}"' if unit else ""))
    number = _decimal(match[1])
    return _convert(number, match[2], unit) if match[2] else number


def _decimal(digits: str) -> float:
    if _MAYBE_THOUSANDS.fullmatch(digits):
        raise ValueError(
            f"{digits} is ambiguous: write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"write {digits} with one decimal point and no thousands separator") from None


def _convert(number: float, given: str, unit: str) -> float:
    if given.lower() in ("ton", "tons"):  # pint would take the US ton, 9 % less than the metric one
        raise ValueError(f"'{given}' is ambiguous: write tonne or short_ton, or for a force tf or kip")
    # pint reads "cm2" as an unknown name, and evaluates any arithmetic that it is given.
    name = _SPELLINGS.get(given.lower(), re.sub(r"(?<=[a-zA-Z])\^?([234])\b", r"**\1", given))
    if re.search(r"\d", re.sub(r"\*\*[234]\b(?!\s*[*^])", "", name), re.ASCII):
        raise ValueError(f"'{given}' is not a unit")
    try:
        quantity = _registry().Quantity(number, _registry().parse_units(name))
    except Exception:  # pint's parser raises many unrelated types
        raise ValueError(f"'{given}' is not a known unit") from None
    if not quantity.is_compatible_with(unit):
        raise ValueError(
            f"'{given}' is the wrong kind of unit; expected {f'one like {unit}' if unit else 'none'}"
        )
    # Rounding makes 24 in the very number 609.6, so that results and their store keys are the same.
    return float(f"{quantity.m_as(unit):.12g}")
