"""Work on all cores. Workers only return bytes and the parent writes them, so stopping a worker breaks no file."""

import gc
import logging
import multiprocessing
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from reportgen.errors import MachineError
from reportgen.jobs.journal import Journal
from reportgen.render.formats import Bundle

Job = Callable[[], Bundle]
_WINDOWS_LIMIT = 61


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_worker(scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()
    tempfile.tempdir = scratch
    os.environ["RAYON_NUM_THREADS"] = "1"  # the workers fill the cores, so Typst's own threads would only contend
    gc.disable()
    logging.disable()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(job: Job) -> Bundle:
    try:
        return job()
    finally:
        gc.collect()  # once a job, when a whole layout has just become garbage
        gc.freeze()  # what is left, such as modules and fonts, need not be walked again


@contextmanager
def handling(number: signal.Signals, handler: Any) -> Iterator[None]:
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, before)


def _finished(jobs: Iterable[Job], count: int) -> Generator[Job, None, None]:
    """For each job as it ends, a call that gives its files. Few jobs wait at a time."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        # Processes are spawned on every system, so that the way Windows does it is the way that is tested.
        pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), start_worker, (scratch,))
        waiting: set[Future[Bundle]] = set()
        try:
            for job in jobs:
                with handling(signal.SIGINT, signal.SIG_IGN):  # inherited by a worker that is still starting
                    waiting.add(pool.submit(_work, job))
                if len(waiting) > count:
                    done, waiting = wait(waiting, return_when=FIRST_COMPLETED)
                    yield from (future.result for future in done)
            while waiting:
                done, waiting = wait(waiting, return_when=FIRST_COMPLETED)
                yield from (future.result for future in done)
        finally:
            with handling(signal.SIGINT, signal.SIG_IGN):
                for worker in multiprocessing.active_children():
                    worker.terminate()
                pool.shutdown(cancel_futures=True)


def write_all(jobs: list[Job], workers: int | None, journal: Journal) -> list[Path]:
    """Run the jobs, and return the files written. A failed job stops no other."""
    count = min(workers or cores(), len(jobs), _WINDOWS_LIMIT)
    outcomes = _finished(jobs, count) if count > 1 else (partial(_work, job) for job in jobs)
    written: list[Path] = []
    done: list[Bundle] = []  # without their files
    try:
        stoppable = handling(signal.SIGTERM, signal.default_int_handler)
        with stoppable, journal.progress(len(jobs)) as advance, closing(outcomes):
            for outcome in outcomes:
                bundle = outcome()
                written += bundle.write()
                done.append(replace(bundle, files={}))
                advance()
    except BrokenProcessPool:
        raise MachineError("Рабочий процесс остановлен: вероятно, не хватило памяти. Повторите с --jobs 1.") from None
    for bundle in done:
        journal.review(bundle)
    return written
