"""What every kind of work is made of: a task as it was set, the result that was found, and the `Kind` itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from reportgen.errors import NoSolutionError
from reportgen.notation.markup import literal, to_plain
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import LITRES_A_SECOND, Unit
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.title import TitlePage

KeyCells = list[tuple[Symbol, Quantity | str | None]]  # a part of a row of the answer key


@dataclass(frozen=True, slots=True)
class Caution:
    """A warning about a result: a stable code for scripts, and Russian markup for people.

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

    `notices` are what the reader had to say of its input, such as a column that was not understood.
    `flow_unit` is that of its bare flows and of its report. `is_brief` asks for «Дано», «Решение» and «Ответ» alone.
    """

    kind: str
    variant: str = ""
    stem: str = ""
    origin: str = ""
    source: str = ""
    notices: tuple[str, ...] = ()
    title: TitlePage = field(default_factory=TitlePage)
    course: Course = NO_COURSE
    is_brief: bool = False
    flow_unit: Unit = LITRES_A_SECOND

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
    warnings: tuple[Caution, ...]


@dataclass(frozen=True)
class Kind:
    """A kind of work. Its package lists it in `KINDS`, and has these modules, each imported when it is first needed:

    - `reading`: `SCHEMAS`, the fields of each of its kinds by name, and `read(form, name, course)`, which gives a task;
    - `solve`: `solve(task)`, which gives a result or raises `NoSolutionError`;
    - `summary`: `answers`, `details`, `understood`, `lines` and `key_row`, as `Solved` describes them;
    - `figures`: `figures(result)`, by the names that its templates use. `main_figure` leads the form's result.

    The folder of templates with the package's name holds `report.html` and the commented `blank.yaml`. A blank that
    several kinds share is a template, which is filled with `blank_values`.
    """

    name: str
    title: str
    package: str
    main_figure: str = "operating"
    blank_values: Mapping[str, Any] = field(default_factory=dict)

    def module(self, name: str) -> Any:
        return import_module(f"{self.package}.{name}")

    def template(self, name: str) -> str:
        return f"{self.package.rpartition('.')[2]}/{name}"
