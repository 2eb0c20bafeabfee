"""Finding the variants that a user names, and solving them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.jobs.journal import Journal
from reportgen.works.base import Result, Task
from reportgen.works.loading import Entry, Sources, load_title
from reportgen.works.solved import Solved, solve
from reportgen.works.title import TitlePage


@dataclass(frozen=True)
class Settings:
    """What a command adds to every task."""

    title: TitlePage = field(default_factory=TitlePage)
    extended: bool = False

    @classmethod
    def of(cls, title: Path | None = None, extended: bool = False) -> "Settings":
        return cls(load_title(title) if title else TitlePage(), extended)


def select(names: Sequence[str], sources: Sources, journal: Journal) -> list[Entry]:
    """The named variants; with no names, all those of the table, or the bundled ones."""
    entries = [entry for name in names for entry in sources.find(name)] if names else sources.everything()
    journal.remark(sources.notices)
    return entries


def select_one(name: str, sources: Sources, journal: Journal) -> Entry:
    entry = sources.one(name)
    journal.remark(sources.notices)
    return entry


def read_entry(entry: Entry, settings: Settings, journal: Journal) -> Task:
    task = entry.task()
    journal.remark(task.remarks)
    if settings.extended:
        if task.extended() is task:
            journal.remark([f"{task.origin}: --extended относится только к расчётно-графической работе."])
        task = task.extended()
    return replace(task, title=task.title.over(settings.title))


def solve_entry(entry: Entry, settings: Settings, journal: Journal) -> Solved:
    return solve(read_entry(entry, settings, journal))


def tell_warnings(result: Result, journal: Journal) -> None:
    journal.warn(result.task.origin, (notice.message for notice in result.warnings))
