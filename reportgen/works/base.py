"""The data that every kind of work shares: a task as it was set, and the result that was found."""

from dataclasses import dataclass, field

from reportgen.errors import NoSolutionError
from reportgen.notation.markup import literal, to_plain
from reportgen.notation.quantity import Quantity, Step
from reportgen.works.title import TitlePage


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: a stable code for scripts, and Russian markup for people."""

    code: str
    text: str

    @property
    def message(self) -> str:
        return to_plain(self.text)


@dataclass(frozen=True, slots=True)
class Point:
    """A regime. Where the pump's η cannot be read at its flow, it has no power either."""

    flow: Quantity
    head: Quantity
    efficiency: Quantity | None = None
    power: Step | None = None


@dataclass(frozen=True, kw_only=True)
class Task:
    """A piece of work as it was set. `variant` is its number, if it has one; `stem` names its output.

    `remarks` tell how other files that it names were read.
    """

    kind: str
    variant: str = ""
    stem: str = ""
    origin: str = ""
    source: str = ""
    remarks: tuple[str, ...] = ()
    title: TitlePage = field(default_factory=TitlePage)

    @property
    def name(self) -> str:
        """What tells it from other tasks in a list: its number, or else its file's name."""
        return self.variant or self.stem

    @property
    def heading(self) -> str:
        """Where the task came from, with its own note on that."""
        return self.origin + (f" ({self.source})" if self.source else "")

    def extended(self) -> "Task":
        """The task with all of its optional sections, where its kind has any."""
        return self

    def unsolvable(self, text: str) -> NoSolutionError:
        """An error that names this task. `text` is markup."""
        return NoSolutionError(to_plain(f"{literal(self.origin or 'Вариант')}: {text}"))


@dataclass(frozen=True, kw_only=True)
class Result:
    """Every number that a report prints."""

    task: Task
    warnings: tuple[Notice, ...]
