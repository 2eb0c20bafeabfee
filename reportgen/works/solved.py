"""A result together with its kind, which is what the rest of the program handles."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reportgen.works.base import Caution, KeyCells, Kind, Result, Task
from reportgen.works.registry import kinds

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure

JSON_SCHEMA = 1


@dataclass(frozen=True)
class Solved:
    """What `reportgen.solve` returns. Of it, `answers`, `warnings`, `notices` and `to_json` are public."""

    result: Result

    @property
    def kind(self) -> Kind:
        return kinds()[self.task.kind]

    @property
    def task(self) -> Task:
        return self.result.task

    @property
    def warnings(self) -> tuple[Caution, ...]:
        return self.result.warnings

    @property
    def notices(self) -> list[str]:
        return list(self.task.notices)

    @property
    def answers(self) -> dict[str, float | None]:
        """By their JSON keys; None where a point does not exist."""
        return dict(self.kind.module("summary").answers(self.result))

    def understood(self) -> list[str]:
        """The values that were read, with their units, as lines of markup."""
        return list(self.kind.module("summary").understood(self.result))

    def lines(self) -> list[str]:
        """The main answers for the terminal, as lines of markup."""
        return list(self.kind.module("summary").lines(self.result))

    def key_row(self) -> Mapping[str, KeyCells]:
        """The inputs and the main answers, in titled parts that each fit across a page."""
        return dict(self.kind.module("summary").key_row(self.result))

    def figures(self) -> Mapping[str, "Figure"]:
        return dict(self.kind.module("figures").figures(self.result))

    def to_json(self) -> dict[str, Any]:
        """What `solve --json` prints. The kind's `details` are its own keys, `input` among them."""
        details = self.kind.module("summary").details(self.result)
        return {
            "schema": JSON_SCHEMA,
            "kind": self.task.kind,
            "variant": self.task.name,
            "input": details.pop("input"),
            "answers": self.answers,
            **details,
            "warnings": [{"code": caution.code, "message": caution.message} for caution in self.warnings],
            "notices": self.notices,
        }


def solve(task: Task) -> Solved:
    """Raises `NoSolutionError` where the task has no operating point."""
    return Solved(kinds()[task.kind].module("solve").solve(task))
