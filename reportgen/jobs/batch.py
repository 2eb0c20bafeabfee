"""Many reports, and their key."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, count
from pathlib import Path

from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import Job
from reportgen.jobs.solving import Settings, solve_entry, tell_warnings
from reportgen.render.formats import Bundle, report_bundle
from reportgen.teaching.key import Key
from reportgen.works.base import Task
from reportgen.works.loading import Entry
from reportgen.works.solved import solve

KEY_STEM = "key"


@dataclass
class Plan:
    """The pieces of work, of which the first is the key, and the files that they will give."""

    jobs: list[Job] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)


def _report(task: Task, paths: list[Path], engine: str | None) -> Bundle:
    """A task is far smaller to keep and to send than its result, and takes a moment to solve again."""
    return report_bundle(solve(task), paths, engine)


def _free_stem(stem: str, taken: set[str]) -> str:
    """Two sources may share a name, also where only letter case parts them."""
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
    """Solve every variant. Where none can be solved, there are no jobs."""
    key, stems = Key(), {KEY_STEM}
    plan = Plan(outputs=[folder / f"{KEY_STEM}.xlsx", folder / f"{KEY_STEM}.csv"])
    for solved in journal.each(partial(solve_entry, settings=settings, journal=journal), entries):
        tell_warnings(solved.result, journal)
        key.add(solved)
        stem = _free_stem(solved.task.stem, stems)
        paths = [folder / f"{stem}.{name}" for name in formats]
        plan.outputs += paths
        plan.jobs.append(partial(_report, solved.task, paths, engine))
    if plan.jobs:
        plan.jobs.insert(0, partial(key.bundle, folder, engine))
    return plan
