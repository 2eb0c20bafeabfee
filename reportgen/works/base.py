"""The data that every kind of work shares: a task as it was set, and the result that was found."""

from dataclasses import dataclass, field

from reportgen.errors import NoSolutionError
from reportgen.notation.markup import literal, to_plain
from reportgen.notation.quantity import Quantity, Step
from reportgen.works.title import TitlePage


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: a stable code for scripts, and Russian markup for people.

    `advice` on running the program is for the terminal and the form; a document leaves it out. `at` names the point
    that it is about, beside which a document prints it.
    """

    code: str
    text: str
    advice: str = ""
    at: str = ""

    @property
    def message(self) -> str:
        return f"{to_plain(self.text)} {self.advice}".strip()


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

    def extrapolated(self) -> "Task":
        """The task with its pump's curves continued, where its kind can do so and its file does not forbid it."""
        return self

    def unsolvable(self, text: str) -> NoSolutionError:
        """An error that names this task. `text` is markup."""
        return NoSolutionError(to_plain(f"{literal(self.origin or 'Вариант')}: {text}"))


@dataclass(frozen=True, kw_only=True)
class Result:
    """Every number that a report prints."""

    task: Task
    warnings: tuple[Notice, ...]
