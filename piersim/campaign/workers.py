"""Long-lived child processes, one for each thread that analyses.

OpenSees holds one model a process, and may end that process or hang in it. A joblib task therefore only
hands calls to a child: whatever becomes of the child costs one call, on every backend.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, Self

from piersim.errors import AnalysisError

_START_LIMIT = 120.0  # s
_START_ATTEMPTS = 3
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Crash(Exception):
    """A call that gave no answer. The message is the cause."""


class _Child:
    """One process, with a thread that starts it and reads its answers."""

    def __init__(self) -> None:
        self.output = tempfile.TemporaryFile()  # noqa: SIM115
        self.answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        # Linux kills the child when the thread that started it ends, so that thread must be its own.
        threading.Thread(target=self._run, daemon=True).start()
        started = self.answers.get()
        if isinstance(started, OSError):
            self.output.close()
            raise AnalysisError(f"a worker could not be started: {started}")
        self.process: subprocess.Popen[bytes] = started

    def _run(self) -> None:
        try:
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", "from piersim.campaign.child import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.output,
                env=os.environ
                | _ONE_THREAD
                | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                start_new_session=True,  # Ctrl-C is for the driver
            )
        except OSError as error:
            self.answers.put(error)
            return
        self.answers.put(process)
        assert process.stdout is not None
        with process.stdout, suppress(EOFError, pickle.UnpicklingError):
            while True:
                self.answers.put(pickle.load(process.stdout))
        process.wait()
        self.answers.put(("died", None))

    def send(self, message: object) -> None:
        assert self.process.stdin is not None
        with suppress(OSError, ValueError):  # its death comes as an answer
            self.process.stdin.write(pickle.dumps(message))
            self.process.stdin.flush()

    def receive(self, time_limit: float) -> Any:
        try:
            kind, value = self.answers.get(timeout=time_limit)
        except queue.Empty:
            raise Crash(f"no answer within the time limit of {time_limit:g} s") from None
        if kind == "died":
            raise Crash(self._ending())
        if kind == "failed":
            raise Crash(value)
        if kind == "refused":
            raise value
        return value

    def _ending(self) -> str:
        status = self.process.wait()
        if status < 0:
            return f"the worker was ended by signal {-status} ({signal.strsignal(-status)})"
        with suppress(ValueError):  # closed by now, if the campaign is being stopped
            self.output.seek(max(0, self.output.seek(0, os.SEEK_END) - 300))
            if words := self.output.read().decode(errors="replace").strip():
                return f"the worker exited with status {status}: {words.splitlines()[-1]}"
        return f"the worker exited with status {status}"

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        assert self.process.stdin is not None
        with suppress(OSError):
            self.process.stdin.close()
        self.output.close()


class Workers:
    """The children of this process. Sent to a cluster, it stands for those of the process it arrives in."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Child] = []
        self._all: set[_Child] = set()
        self._closed = False

    def __reduce__(self) -> tuple[Callable[[], "Workers"], tuple[()]]:
        return _resident, ()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            children = list(self._all)
        for child in children:
            child.stop()

    def call(self, function: Callable[..., Any], *arguments: object, time_limit: float) -> Any:
        """`function(*arguments)`, in a child. Raises `Crash` if it dies, raises or outlasts the limit."""
        with self._borrowed() as child:
            child.send((pickle.dumps(function), arguments, time_limit))
            return child.receive(time_limit)

    @contextmanager
    def _borrowed(self) -> Iterator[_Child]:
        child = self._take()
        try:
            yield child
        except BaseException:
            self._discard(child)
            raise
        with self._lock:
            self._idle.append(child)

    def _take(self) -> _Child:
        while True:
            with self._lock:
                child = self._idle.pop() if self._idle else None
            if child is None:
                return self._start()
            if child.process.poll() is None:
                return child
            self._discard(child)

    def _start(self) -> _Child:
        for _ in range(_START_ATTEMPTS):
            with self._lock:
                if self._closed:
                    raise AnalysisError("the campaign was stopped")
                child = _Child()
                self._all.add(child)
            try:
                child.receive(_START_LIMIT)
            except Crash as crash:
                self._discard(child)
                cause = str(crash)
            else:
                return child
        raise AnalysisError(f"a worker could not be started: {cause}")

    def _discard(self, child: _Child) -> None:
        child.stop()
        with self._lock:
            self._all.discard(child)


@cache
def _resident() -> Workers:
    return Workers()
