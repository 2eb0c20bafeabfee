"""A bounded pool of processes with a time limit.

Each worker has a pipe of its own and shares no lock, so one that dies or is stopped costs only its own job. The pools
of the standard library fail all of their jobs then, and can stop none.
"""

import gc
import multiprocessing
import os
import queue
import tempfile
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

from reportgen.jobs.pool import start_worker

Shared = TypeVar("Shared")
Done = TypeVar("Done")

_JOBS_OF_A_PROCESS = 250  # then it is replaced, so that no library's cache grows for ever


class BusyError(Exception):
    """Too many jobs are waiting."""


class TooSlowError(Exception):
    """The job ran past its time limit."""


class LostError(Exception):
    """The job failed, or its process died. The text is a traceback that holds none of a user's data."""


def _outcome(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception as error:
        return LostError("".join(traceback.format_tb(error.__traceback__)) + type(error).__name__)


def _serve(pipe: Connection, scratch: str, warm_up: Callable[[Any], object], shared: Any) -> None:
    start_worker(scratch)
    os.chdir(tempfile.mkdtemp())  # so that no name which a user sends is also that of a real file or folder
    _outcome(warm_up, shared)
    with suppress(EOFError, OSError):  # the server has gone
        gc.collect()
        gc.freeze()
        pipe.send(None)
        while True:
            function, argument = pipe.recv()
            pipe.send(_outcome(function, shared, argument))
            del argument
            gc.collect()


class _Worker:
    def __init__(self, *arguments: Any) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, *arguments), daemon=True)
        self.process.start()
        theirs.close()
        self._jobs = 0

    @property
    def is_fit(self) -> bool:
        return self._jobs < _JOBS_OF_A_PROCESS and self.process.is_alive()

    def call(self, function: Callable[..., Any], argument: Any, seconds: float) -> Any:
        try:
            if not self._jobs:
                self._pipe.recv()  # it has warmed up
            self._jobs += 1
            self._pipe.send((function, argument))
            if self._pipe.poll(seconds):
                return self._pipe.recv()
        except (EOFError, OSError):
            self.stop()
            return LostError(f"worker's exit code: {self.process.exitcode}")
        self.stop()
        return TooSlowError()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


class Workers(Generic[Shared]):
    """Jobs are served in the order of their coming. Each is a function of `shared` and of one argument."""

    def __init__(self, count: int, most_waiting: int, shared: Shared, warm_up: Callable[[Shared], object]) -> None:
        self.count = count
        self._scratch = tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True)
        self._arguments = self._scratch.name, warm_up, shared
        self._places = threading.BoundedSemaphore(count + most_waiting)
        self._threads = ThreadPoolExecutor(count)
        self._lock, self._is_closed = threading.Lock(), False
        self._all = {_Worker(*self._arguments) for _ in range(count)}
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._all:
            self._idle.put(worker)

    def _fit(self, worker: _Worker) -> _Worker:
        """The worker, or a new one in its place."""
        with self._lock:
            if worker.is_fit or self._is_closed:
                return worker
            worker.stop()
            new = _Worker(*self._arguments)
            self._all ^= {worker, new}
            return new

    def _call(self, function: Callable[..., Any], argument: Any, seconds: float) -> Any:
        worker = self._idle.get()
        try:
            worker = self._fit(worker)
            outcome = worker.call(function, argument, seconds)
            worker = self._fit(worker)
        finally:
            self._idle.put(worker)
        if isinstance(outcome, LostError | TooSlowError):
            raise outcome
        return outcome

    def submit(self, function: Callable[[Shared, Any], Done], argument: Any, seconds: float) -> Future[Done]:
        """With no regard to the queue's length: for the next piece of work that has been let in already."""
        try:
            return self._threads.submit(self._call, function, argument, seconds)
        except RuntimeError:  # the pool is closed
            raise BusyError from None

    def run(self, function: Callable[[Shared, Any], Done], argument: Any, seconds: float) -> Done:
        if not self._places.acquire(blocking=False):
            raise BusyError
        try:
            return self.submit(function, argument, seconds).result()
        except (LostError, CancelledError):
            if self._is_closed:
                raise BusyError from None
            raise
        finally:
            self._places.release()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._all:
            worker.stop()
        self._threads.shutdown()
        self._scratch.cleanup()
