"""What every kind of work gives to the rest of the program."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reportgen.errors import NoSolutionError
from reportgen.notation.markup import literal, to_plain
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.title import TitlePage

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure

JSON_SCHEMA = 1
# A part of a row of the answer key: each column's symbol and value.
KeyCells = list[tuple[Symbol, Quantity | str | None]]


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
class Task(ABC):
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

    @abstractmethod
    def solve(self) -> "Result":
        """Work the task out. Raises `NoSolutionError` where it has no operating point."""


@dataclass(frozen=True, kw_only=True)
class Result(ABC):
    """Every number that a report prints."""

    task: Task
    warnings: tuple[Notice, ...]

    @property
    @abstractmethod
    def template(self) -> str:
        """The report's main template."""

    @property
    @abstractmethod
    def answers(self) -> dict[str, float | None]:
        """The answers by their JSON keys; None where a point does not exist."""

    @abstractmethod
    def details(self) -> dict[str, Any]:
        """The JSON keys that belong to this kind of work, `input` among them."""

    @abstractmethod
    def summary(self) -> list[str]:
        """The main answers for the terminal, as lines of markup."""

    @abstractmethod
    def key_row(self) -> Mapping[str, KeyCells]:
        """The inputs and the main answers, in titled parts that each fit across a page."""

    @abstractmethod
    def figures(self) -> Mapping[str, "Figure"]:
        """The report's figures by the names that its templates use."""

    def to_json(self) -> dict[str, Any]:
        """What `solve --json` prints."""
        details = self.details()
        return {
            "schema": JSON_SCHEMA,
            "kind": self.task.kind,
            "variant": self.task.name,
            "input": details.pop("input"),
            "answers": self.answers,
            **details,
            "warnings": [{"code": notice.code, "message": notice.message} for notice in self.warnings],
        }
