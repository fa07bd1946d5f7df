"""A campaign's progress and the time left, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

T = TypeVar("T")
_LINE_EVERY = 15.0  # s


def duration(seconds: float) -> str:
    """A time as people say it."""
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def shown(results: Iterable[T], label: str, total: int) -> Iterator[T]:
    """Pass results on, under a bar on a terminal, or with a line now and then in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield from _logged(results, label, total)
        return
    columns = (label, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "left:", TimeRemainingColumn())
    with Progress(*columns, console=console, speed_estimate_period=600, refresh_per_second=2) as bar:
        yield from bar.track(results, total=total)


def _logged(results: Iterable[T], label: str, total: int) -> Iterator[T]:
    start = said = time.monotonic()
    print(f"{label}: 0 of {total}", file=sys.stderr, flush=True)
    for done, result in enumerate(results, 1):
        yield result
        now = time.monotonic()
        if done == total:
            print(f"{label}: {done} of {total}, in {duration(now - start)}", file=sys.stderr, flush=True)
        elif now - said >= _LINE_EVERY:
            left = duration((now - start) * (total - done) / done)
            print(f"{label}: {done} of {total}, about {left} left", file=sys.stderr, flush=True)
            said = now
