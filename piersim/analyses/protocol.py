"""Displacement protocols for cyclic analysis."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from piersim.errors import InputError
from piersim.files.table import read_table
from piersim.pier.description import Pier
from piersim.units import to_number

Series = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Protocol:
    """Tip displacements in mm, reached in turn from zero, and the shear in N if it was measured."""

    displacement: Series
    measured_shear: Series | None = None
    name: str = "protocol"

    def __post_init__(self) -> None:
        if (
            self.displacement.ndim != 1
            or not np.isfinite(self.displacement).all()
            or not self.displacement.any()
        ):
            raise InputError(f"{self.name}: expected a list of finite tip displacements in mm, not all zero")


def cycles(amplitudes: Iterable[float]) -> Protocol:
    """One whole cycle at each amplitude in mm, ending at zero."""
    return Protocol(np.array([*(side * size for size in amplitudes for side in (1.0, -1.0)), 0.0]))


def standard_protocol(pier: Pier) -> Protocol:
    """Two cycles at each of twelve drifts from 0.25 to 8 %."""
    drifts = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7, 8)
    return cycles(drift / 100 * pier.height for drift in drifts for _ in range(2))


# The nominal history of Lehman's column 415: three cycles a level, and after yield one more at a third of it.
LEHMAN_415 = cycles(
    [size for size in (1.5, 7.6, 19.1) for _ in range(3)]
    + [share * size for size in (25.4, 38.1, 50.8, 76.2, 127, 177.8) for share in (1, 1, 1, 1 / 3)]
)

_FORCE = re.compile(r"shear|force|load|(?<![a-z])(kn|kips?)(?![a-z])|^[vfh](?![a-z])", re.IGNORECASE)
_NOT_LATERAL = re.compile(r"axial|vertical|moment|step", re.IGNORECASE)
_NOT_DISPLACEMENT = re.compile(r"drift|%|^(time|step|cycles?|index|no|t)(?![a-z])", re.IGNORECASE)
_UNIT = re.compile(
    r"[\s_(\[/,](mm|cm|m|in|inch|inches|ft|n|kn|mn|kips?|lbf|tf|kgf)\.?[)\]]?\s*$", re.IGNORECASE
)


def read_protocol(path: str | Path) -> Protocol:
    """Read peaks or a whole history from the first column, and the measured shear if there is one.

    Values are in mm and kN unless a heading ends in another unit, as in "displacement (in)".
    """
    table = read_table(path)
    headers = table.headers or ["", "shear"][: table.values.shape[1]]
    if _NOT_DISPLACEMENT.search(headers[0]) or _FORCE.search(headers[0]):
        raise InputError(f"{path}: the first column is '{headers[0]}'; it must be the tip displacement in mm")
    displacement = table.values[:, 0] * _scale(path, headers[0], "mm")
    for column, header in enumerate(headers[1:], 1):
        if _FORCE.search(header) and not _NOT_LATERAL.search(header):
            shear = 1000 * table.values[:, column] * _scale(path, header, "kN")
            return Protocol(displacement, shear, str(path))
    return Protocol(displacement, None, str(path))


def _scale(path: str | Path, header: str, unit: str) -> float:
    named = _UNIT.search(header)
    try:
        return to_number(f"1 {named[1].lower()}", unit) if named else 1.0
    except ValueError as error:
        raise InputError(f"{path}: column '{header}': {error}") from None


def reversals(displacement: Series, gate: float = 0.0) -> NDArray[np.intp]:
    """The indices of the peaks from which the displacement comes back by more than `gate`."""
    found = []
    direction, extreme, index = 0.0, 0.0, 0
    for position, value in enumerate(displacement.tolist()):
        if direction * (value - extreme) > 0:
            extreme, index = value, position
        elif abs(value - extreme) > gate:
            if direction:
                found.append(index)
            direction, extreme, index = np.sign(value - extreme), value, position
    return np.array(found, dtype=np.intp)
