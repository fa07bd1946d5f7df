"""Where joblib sends a campaign's tasks: to threads of this process, or to a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from joblib import Parallel, cpu_count, delayed

from piersim.errors import InputError

MAX_JOBS = 1024

# Calls each task, and yields the results as they come.
Dispatch = Callable[[Iterable[Callable[[], Any]]], Iterator[Any]]


def worker_count(jobs: int) -> int:
    """The workers that `jobs` asks for. As in joblib, -1 is every core and -2 all but one."""
    if jobs == 0 or abs(jobs) > MAX_JOBS:
        raise InputError(f"jobs = {jobs}: expected 1 to {MAX_JOBS} workers, or -1 for every core")
    return jobs if jobs > 0 else max(1, cpu_count() + 1 + jobs)


def dispatcher(**options: Any) -> Dispatch:
    """Dispatch through a `joblib.Parallel` with these options."""

    def dispatch(tasks: Iterable[Callable[[], Any]]) -> Iterator[Any]:
        parallel = Parallel(return_as="generator_unordered", batch_size=1, **options)
        return parallel(delayed(task)() for task in tasks)

    return dispatch


@contextmanager
def backend(jobs: int, scheduler: str | None) -> Iterator[Dispatch]:
    """`jobs` local workers, or those of the Dask scheduler at an address."""
    if scheduler is None:
        yield dispatcher(backend="threading", n_jobs=worker_count(jobs))
        return
    try:
        from piersim.campaign.cluster import connected
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'piersim[cluster]'") from None
    with connected(scheduler) as options:
        yield dispatcher(**options)
