"""The part of a record that a time history needs, at the step that it needs."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from piersim.motions.record import Record

Series = NDArray[np.float64]
LONGEST_STEP = 0.01
STEPS_A_PERIOD = 25
Y = dict(a0=0.001, a1=0.99, s0=0.03, s1=0.4)


@dataclass(frozen=True)
class Excitation:
    """Acceleration sampled every `dt` from `start` seconds into its record, to be analysed every `step`."""

    acceleration_g: Series
    dt: float
    step: float
    start: float = 0.0

    @property
    def steps(self) -> int:
        return math.ceil(len(self.acceleration_g) * self.dt / self.step - 1e-9)


def _longest_step(period: float) -> float:
    return min(LONGEST_STEP, period / STEPS_A_PERIOD)


def whole(record: Record, period: float) -> Excitation:
    """All of a record, at its own step or an even division of it."""
    parts = math.ceil(record.dt / _longest_step(period) - 1e-9)
    return Excitation(record.acceleration_g, record.dt, record.dt / parts)


def shortened(record: Record, period: float) -> Excitation:
    """A record without its quiet ends, and filtered down to the step that the pier's period needs."""
    motion = whole(record, period)
    values, dt, step = record.acceleration_g, record.dt, motion.step
    if record.dt < _longest_step(period):
        ratio = Fraction(math.floor(12 * _longest_step(period) / dt + 1e-9), 12)
        values = signal.resample_poly(values, ratio.denominator, ratio.numerator)
        dt = step = dt * float(ratio)
    first, last = _strong_part(values, dt, period)
    return Excitation(values[first:last], dt, step, first * dt)


def _strong_part(values: Series, dt: float, period: float) -> tuple[int, int]:
    """From 0.1 to 99 % of the Arias intensity and a second more, widened to hold every strong sway.

    Arias intensity follows the high frequencies, and would miss a late long wave that a softened pier feels.
    """
    arias = np.cumsum(values**2)
    first, last = map(int, np.searchsorted(arias, np.array([Y["a0"], Y["a1"]]) * arias[-1]))
    for softening in (1, 2, 4):
        sway = np.abs(_sway(values, dt, softening * period))
        first = min(first, int(np.argmax(sway >= Y["s0"] * sway.max())))
        last = max(last, int(np.flatnonzero(sway >= Y["s1"] * sway.max())[-1]))
    return max(0, first - 1), last + round(1 / dt)


def _sway(values: Series, dt: float, period: float) -> Series:
    """The response of an oscillator with 5 % damping, to an arbitrary scale."""
    pole = np.exp(2 * math.pi * dt / period * (-0.05 + 1j))
    return np.asarray(signal.lfilter([1.0], [1.0, -2 * pole.real, abs(pole) ** 2], values))
