"""Making many files: planning a batch of reports with its key, and running such jobs on a pool or one by one.

A job returns bytes and the parent writes them, so stopping a worker breaks no file.
"""

import gc
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from reportgen.errors import ReportError
from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import Pool, PoolClosedError, WorkerError, cores, signal_handler
from reportgen.jobs.solving import Settings, read_entry, tell_warnings
from reportgen.render.formats import Bundle, report_bundle
from reportgen.teaching.key import Key
from reportgen.works.base import Task
from reportgen.works.loading import Entry
from reportgen.works.solved import solve

Job = Callable[[], Bundle]
KEY_STEM = "key"
_MOST_WORKERS = 61  # whatever is asked for: each takes over 100 MB


class LostJobError(ReportError):
    """A job gave no files, because it crashed or its worker died. The other jobs went on."""

    exit_code = 1


@dataclass
class Plan:
    """The jobs by their files' stem, and the paths that they will write. The key, the longest job, comes first."""

    jobs: dict[str, Job] = field(default_factory=dict)
    outputs: list[Path] = field(default_factory=list)


def _report(task: Task, paths: list[Path], engine: str | None) -> Bundle:
    """Solve the task again and render it: a task is far smaller to keep and to send than its result."""
    return report_bundle(solve(task), paths, engine)


def _unique_stem(stem: str, taken: set[str]) -> str:
    """Return `stem`, or else `stem-2` and so on, and add it to `taken`. Letter case is ignored, as on Windows."""
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    free = next(name for name in names if name.casefold() not in taken)
    taken.add(free.casefold())
    return free


def plan_batch(
    entries: Sequence[Entry],
    settings: Settings,
    formats: Sequence[str],
    engine: str | None,
    folder: Path,
    journal: Journal,
) -> Plan:
    """Solve every variant, and plan its report and the key. If none can be solved, the plan has no jobs."""
    key, stems = Key(), {KEY_STEM}
    plan = Plan(outputs=[folder / f"{KEY_STEM}.xlsx", folder / f"{KEY_STEM}.csv"])
    tasks = journal.each(partial(read_entry, settings=settings, journal=journal), entries)
    for task, solved in journal.each(lambda task: (task, solve(task)), tasks):
        tell_warnings(solved, journal)
        key.add(solved)
        stem = _unique_stem(solved.task.stem, stems)
        paths = [folder / f"{stem}.{name}" for name in formats]
        plan.outputs += paths
        plan.jobs[stem] = partial(_report, task, paths, engine)
    if plan.jobs:
        plan.jobs = {KEY_STEM: partial(key.bundle, folder, engine), **plan.jobs}
    return plan


def _warm_up() -> None:
    from reportgen.render.document import rendering  # noqa: F401 (loaded while the parent is still solving)


@contextmanager
def pool_for(job_count: int, workers: int | None = None) -> Iterator[Pool | None]:
    """Start `workers` processes, by default one a core. Yield None where one process is enough."""
    size = min(workers or cores(), job_count, _MOST_WORKERS)
    sigterm_as_ctrl_c = signal_handler(signal.SIGTERM, signal.default_int_handler)
    with sigterm_as_ctrl_c, closing(Pool(size, _warm_up)) if size > 1 else nullcontext() as pool:
        yield pool


def bundle_of(name: str, future: Future[Bundle], journal: Journal) -> Bundle:
    """Return a finished job's files. If the job was lost, name it in the journal and return none."""
    try:
        return future.result()
    except WorkerError:
        journal.fail(LostJobError(f"{name}: файлы не записаны, расчёт прервался. Повторите его отдельно."))
        return Bundle()


@contextmanager
def _interruptible(pool: Pool) -> Iterator[None]:
    """On Ctrl-C or SIGTERM, kill the workers at once, but raise `KeyboardInterrupt` only on leaving the block.

    Raised by the handler itself, it could strike while this thread holds a lock that the pool's threads need.
    """
    on_ctrl_c = signal.SIG_IGN if signal.getsignal(signal.SIGINT) is signal.SIG_IGN else pool.kill
    with signal_handler(signal.SIGINT, on_ctrl_c), signal_handler(signal.SIGTERM, pool.kill), suppress(PoolClosedError):
        yield
    if pool.is_closed:
        raise KeyboardInterrupt


def _bundles(jobs: Mapping[str, Job], pool: Pool | None, journal: Journal) -> Iterator[Bundle]:
    if pool:
        yield from (bundle_of(name, future, journal) for name, future in pool.run_all(jobs))
        return
    for job in jobs.values():
        yield job()
        gc.collect(0)  # the job's whole layout is now garbage


def write_all(jobs: Mapping[str, Job], pool: Pool | None, journal: Journal) -> list[Path]:
    """Run the named jobs on `pool`, or one after another in this process. Return the paths written."""
    written: list[Path] = []
    outcomes: list[Bundle] = []  # reported after the progress bar, so kept without their bytes
    with _interruptible(pool) if pool else nullcontext(), journal.progress(len(jobs)) as advance:
        for bundle in _bundles(jobs, pool, journal):
            written += bundle.write()
            outcomes.append(replace(bundle, files={}))
            advance()
    for bundle in outcomes:
        journal.review(bundle)
    return written
