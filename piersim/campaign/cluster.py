"""joblib's Dask backend, made to wait for a batch queue and never to wait for a lost task."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from distributed import Client
from joblib._dask import DaskDistributedBackend

from piersim.errors import AnalysisError, InputError

CONNECT_LIMIT = 10  # s
# Tasks kept at the scheduler, so that workers which join late find work.
_QUEUED = 1000


class _Backend(DaskDistributedBackend):
    def effective_n_jobs(self, n_jobs: int) -> int:
        # With one worker joblib would run every task in the driver, and with none it would give up.
        return max(2, sum(self.client.nthreads().values()))

    def submit(self, func: Callable[[], Any], callback: Any = None) -> Future[Any]:
        def report(future: Future[Any]) -> None:
            # joblib never hears of a task that the scheduler gave up, and would wait for ever.
            if error := future.exception():
                callback(AnalysisError(f"the cluster lost a task: {error}. Repeat the command to resume"))

        future = super().submit(func, callback)
        future.add_done_callback(report)
        return future


@contextmanager
def connected(address: str) -> Iterator[dict[str, Any]]:
    """The options of a `joblib.Parallel` on the scheduler at `address`."""
    try:
        client = Client(address, timeout=CONNECT_LIMIT, set_as_default=False)
    except ValueError as error:
        raise InputError(f"--scheduler {address}: {error}; expected one like tcp://host:8786") from None
    except OSError:
        raise AnalysisError(
            f"--scheduler {address}: no Dask scheduler answered in {CONNECT_LIMIT} s"
        ) from None
    try:
        yield {"backend": _Backend(client=client), "n_jobs": -1, "pre_dispatch": _QUEUED}
    except CancelledError:
        raise AnalysisError(f"the scheduler at {address} was lost. Repeat the command to resume") from None
    finally:
        client.close()
