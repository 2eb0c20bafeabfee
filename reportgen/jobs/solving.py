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
    """What a command adds to every task. `notices` are the reader's on the title file."""

    title: TitlePage = field(default_factory=TitlePage)
    extended: bool = False
    notices: tuple[str, ...] = ()
    brief: bool = False

    @classmethod
    def of(cls, title: Path | None = None, extended: bool = False, brief: bool = False) -> "Settings":
        page, notices = load_title(title) if title else (TitlePage(), ())
        return cls(page, extended, notices, brief)


def select(names: Sequence[str], sources: Sources) -> list[Entry]:
    """The named variants; with no names, all those of the table, or the bundled ones."""
    return [entry for name in names for entry in sources.find(name)] if names else sources.everything()


def read_entry(entry: Entry, settings: Settings, journal: Journal) -> Task:
    """Read a task and tell its notices. Those on its file are told even if it is then refused."""
    journal.remark(entry.notices)
    task = entry.task()
    task = replace(task, title=task.title.over(settings.title), notices=(*task.notices, *settings.notices))
    task = replace(task, is_brief=settings.brief)
    journal.remark(task.notices)
    if settings.extended and task.extended() is task:
        journal.remark([f"{task.origin}: --extended относится только к расчётно-графической работе."])
    return task.extended() if settings.extended else task


def solve_entry(entry: Entry, settings: Settings, journal: Journal) -> Solved:
    return solve(read_entry(entry, settings, journal))


def tell_warnings(result: Result | Solved, journal: Journal) -> None:
    journal.tell([f"{result.task.origin}: предупреждение. {warning.message}" for warning in result.warnings])
