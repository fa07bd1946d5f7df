"""The part of a record that a time history needs, at the steps that it needs."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from piersim.motions.record import Record

Series = NDArray[np.float64]


@dataclass(frozen=True)
class Excitation:
    """Acceleration sampled every `dt` from `start` seconds into its record, and the analysis steps."""

    acceleration_g: Series
    dt: float
    steps: list[float]
    start: float = 0.0


def longest_step(period: float) -> float:
    """The longest step in strong shaking."""
    return min(0.01, period / 25)


def whole(record: Record, period: float) -> Excitation:
    """All of a record, at its own step or an even division of it."""
    values = record.acceleration_g
    return Excitation(values, record.dt, _steps(len(values), record.dt, longest_step(period)))


def shortened(record: Record, period: float) -> Excitation:
    """A record without its quiet ends, no finer than the pier can feel, and with long steps in its tail.

    The tail cannot set the peak drift, but it shakes the residual drift down.
    """
    values, dt = record.acceleration_g, record.dt
    if (merge := _whole_times(min(0.01, period / 50), dt)) > 1:
        values, dt = signal.resample_poly(values, 1, merge), merge * dt
    first, calm, last = _stages(values, dt, period)
    tail_step = min(0.04, period / 12)
    if (merge := _whole_times(tail_step, dt)) > 1:
        smooth = signal.resample_poly(signal.resample_poly(values, 1, merge), merge, 1)
        values = np.concatenate([values[:calm], smooth[calm:]])
    steps = _steps(calm - first, dt, longest_step(period))
    steps += _steps(math.ceil((last - calm) / merge), merge * dt, tail_step)
    return Excitation(values[first:last], dt, steps, first * dt)


def _whole_times(step: float, dt: float) -> int:
    return max(1, math.floor(step / dt + 1e-9))


def _steps(samples: int, dt: float, longest: float) -> list[float]:
    parts = math.ceil(dt / longest - 1e-9)
    return [dt / parts] * (samples * parts)


def _stages(values: Series, dt: float, period: float) -> tuple[int, int, int]:
    """The samples at which the shaking starts, calms and ends.

    Arias intensity follows the high frequencies, and would miss a late long wave that a softened pier feels.
    So each stage also holds the sway of oscillators with one, two and four times the pier's period.
    """
    arias = np.cumsum(values**2)
    first, calm, last = map(int, np.searchsorted(arias, np.array([0.001, 0.95, 0.99]) * arias[-1]))
    for softening in (1, 2, 4):
        sway = np.abs(_sway(values, dt, softening * period))
        first = min(first, int(np.argmax(sway >= 0.03 * sway.max())))
        calm = max(calm, int(np.flatnonzero(sway >= 0.5 * sway.max())[-1]))
        last = max(last, int(np.flatnonzero(sway >= 0.1 * sway.max())[-1]))
    second = round(1 / dt)
    return max(0, first - 1), min(len(values), calm + second), min(len(values), last + second)


def _sway(values: Series, dt: float, period: float) -> Series:
    """The response of an oscillator with 5 % damping, to an arbitrary scale."""
    pole = np.exp(2 * math.pi * dt / period * (-0.05 + 1j))
    return np.asarray(signal.lfilter([1.0], [1.0, -2 * pole.real, abs(pole) ** 2], values))
