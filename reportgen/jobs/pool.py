"""A pool of worker processes, for the batches and for the form.

Each worker has its own pipes and shares no lock, so one that dies or times out costs only its own job. The standard
library's pools fail every job then, or hang. Workers are started by `subprocess`, since `multiprocessing` cannot keep
Ctrl-C from a process that is still starting on Windows. They never import the caller's `__main__`.
"""

import gc
import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, TypeVar

_T = TypeVar("_T")

_WORKER_SCRIPT = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _work; _work()"
_JOBS_PER_WORKER = 250  # then it is replaced, so that no library's cache grows for ever
_POLL_SECONDS = 0.2  # Windows runs no signal handler while the main thread waits on a lock
_CREATE_NEW_PROCESS_GROUP = 0x200  # `subprocess` defines it only on Windows
# Ctrl-C does not reach a process in another group, so it is for the parent alone to act on.
_OWN_GROUP: dict[str, Any] = {"creationflags": _CREATE_NEW_PROCESS_GROUP} if os.name == "nt" else {"process_group": 0}


class WorkerError(Exception):
    """The job raised, or its process died. The text is a traceback or an exit code, with none of a user's data."""


class JobTimeoutError(WorkerError):
    """The job ran past its time limit."""


class PoolClosedError(Exception):
    """The pool was stopped before the job finished."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def signal_handler(number: signal.Signals, handler: Any) -> Iterator[None]:
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def _send(pipe: Any, message: bytes) -> None:
    """Write one message. `pickle.load` reads it back, and raises if it was cut short."""
    pickle.dump(message, pipe)
    pipe.flush()


def _receive_jobs(pipe: IO[bytes], jobs: queue.SimpleQueue[bytes]) -> None:
    """Queue the parent's messages. End the worker, even in mid-job, as soon as the parent is gone."""
    try:
        while True:
            jobs.put(pickle.load(pipe))
    finally:
        os._exit(1)


def _run_pickled(job: bytes) -> bytes:
    try:
        return pickle.dumps(pickle.loads(job)())
    except Exception as error:
        return pickle.dumps(WorkerError("".join(traceback.format_tb(error.__traceback__)) + type(error).__name__))


def _work() -> None:
    """A worker's main loop: jobs come on standard input, and results go to standard output."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for standard_stream in (0, 1):  # a library that prints must not corrupt a message
        os.dup2(os.open(os.devnull, os.O_RDWR), standard_stream)
    os.environ.update(RAYON_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # the workers already fill the cores
    gc.disable()
    logging.disable()
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_receive_jobs, args=(incoming, jobs), daemon=True).start()
    with suppress(OSError):  # the parent is gone
        while True:
            result = _run_pickled(jobs.get())
            _send(outgoing, result)
            gc.collect(0)  # only what this job made: libraries, fonts and caches need not be walked again
    os._exit(1)


def _initialize(scratch: str, initializer: Callable[[], object]) -> None:
    tempfile.tempdir = scratch  # the parent removes what a killed worker leaves
    os.chdir(tempfile.mkdtemp())  # so that no name which a user sends is also that of a real file or folder
    initializer()


class _Worker:
    """The parent's end of one process. Only `kill` may be called by a thread that does not hold the worker."""

    def __init__(self, first_job: bytes) -> None:
        command = [sys.executable, "-c", _WORKER_SCRIPT, *(str(Path(entry).absolute()) for entry in sys.path)]
        self._process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **_OWN_GROUP)
        self._jobs_sent = 0
        self._is_killed = False
        with suppress(OSError):  # if it has died already, its first job will tell
            _send(self._process.stdin, first_job)

    @property
    def is_usable(self) -> bool:
        return self._jobs_sent < _JOBS_PER_WORKER and not self._is_killed and self._process.poll() is None

    def call(self, job: bytes, timeout: float | None) -> Any:
        """Return the job's result, or a `WorkerError`."""
        timer = threading.Timer(timeout or threading.TIMEOUT_MAX, self.kill)
        try:
            if not self._jobs_sent:
                pickle.load(self._process.stdout)  # wait for the initializer, which the time limit does not cover
            self._jobs_sent += 1
            timer.start()
            _send(self._process.stdin, job)
            return pickle.loads(pickle.load(self._process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            is_late = self._is_killed
            self.close()
            return JobTimeoutError() if is_late else WorkerError(f"worker's exit code: {self._process.returncode}")
        finally:
            timer.cancel()
            if timer.is_alive():
                timer.join()  # or it might yet kill the worker during its next job

    def kill(self) -> None:
        self._is_killed = True
        self._process.kill()

    def close(self) -> None:
        self.kill()
        with suppress(ValueError):  # closed before
            self._process.communicate()


class Pool:
    """Runs picklable calls, first come first served, on `size` workers. Each worker calls `initializer` first."""

    def __init__(self, size: int, initializer: Callable[[], object]) -> None:
        self.size = size
        self.is_closed = False
        self._scratch = tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True)
        self._first_job = pickle.dumps(partial(_initialize, self._scratch.name, initializer))
        self._threads = ThreadPoolExecutor(size)  # each waits on one worker's pipe
        self._workers = [_Worker(self._first_job) for _ in range(size)]
        self._idle: queue.LifoQueue[int] = queue.LifoQueue()  # the worker last used has the most libraries loaded
        for index in range(size):
            self._idle.put(index)

    def _usable_worker(self, index: int) -> _Worker:
        """Return the worker at `index`, replaced first if it is dead or has done its share of jobs."""
        if not self.is_closed and not self._workers[index].is_usable:
            self._workers[index].close()
            self._workers[index] = _Worker(self._first_job)
        if self.is_closed:  # checked again, since `kill` may have missed the new one
            raise PoolClosedError
        return self._workers[index]

    def _call(self, job: Callable[[], Any], timeout: float | None) -> Any:
        index = self._idle.get()
        try:
            result = self._usable_worker(index).call(pickle.dumps(job), timeout)
            self._usable_worker(index)  # a replacement warms up before it is needed
        except OSError as error:  # no new process can be started
            raise WorkerError(error.strerror) from None
        finally:
            self._idle.put(index)
        if isinstance(result, WorkerError):
            raise result
        return result

    def submit(self, job: Callable[[], _T], timeout: float | None = None) -> Future[_T]:
        """Queue a job, with a time limit in seconds. The future may raise `WorkerError` or `PoolClosedError`."""
        try:
            return self._threads.submit(self._call, job, timeout)
        except RuntimeError:
            raise PoolClosedError from None

    def run_all(
        self, jobs: Mapping[str, Callable[[], _T]], timeout: float | None = None, in_order: bool = False
    ) -> Iterator[tuple[str, Future[_T]]]:
        """Yield each job's name and finished future. Few are queued at once, so other callers get their turns."""
        waiting = deque(jobs.items())
        running: dict[Future[_T], str] = {}
        most_running = self.size if in_order else self.size + 1
        while waiting or running:
            while waiting and len(running) < most_running:
                name, job = waiting.popleft()
                running[self.submit(job, timeout)] = name
            awaited = list(running)[:1] if in_order else running
            for future in wait(awaited, _POLL_SECONDS, FIRST_COMPLETED).done:
                yield running.pop(future), future

    def kill(self, *_signal: object) -> None:
        """Fail every unfinished job with `PoolClosedError`. It waits for nothing, so it can be a signal handler."""
        self.is_closed = True
        for worker in self._workers:
            worker.kill()

    def close(self) -> None:
        self.kill()
        self._threads.shutdown()
        for worker in self._workers:
            worker.close()
        self._scratch.cleanup()
