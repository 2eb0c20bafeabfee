"""A result together with its kind, which is what the rest of the program handles."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reportgen.works.base import Notice, Result, Task
from reportgen.works.kind import Figures, KeyCells, Kind
from reportgen.works.registry import kind_named

JSON_SCHEMA = 1


@dataclass(frozen=True)
class Solved:
    """What `reportgen.solve` returns. Of it, `answers`, `warnings` and `to_json` are public."""

    result: Result

    @property
    def kind(self) -> Kind[Any, Any]:
        return kind_named(self.task.kind)

    @property
    def task(self) -> Task:
        return self.result.task

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self.result.warnings

    @property
    def answers(self) -> dict[str, float | None]:
        return self.kind.summary.answers(self.result)

    def understood(self) -> list[str]:
        return self.kind.summary.understood(self.result)

    def lines(self) -> list[str]:
        return self.kind.summary.lines(self.result)

    def key_row(self) -> Mapping[str, KeyCells]:
        return self.kind.summary.key_row(self.result)

    def figures(self) -> Figures:
        return self.kind.figures(self.result)

    def to_json(self) -> dict[str, Any]:
        """What `solve --json` prints."""
        details = self.kind.summary.details(self.result)
        return {
            "schema": JSON_SCHEMA,
            "kind": self.task.kind,
            "variant": self.task.name,
            "input": details.pop("input"),
            "answers": self.answers,
            **details,
            "warnings": [{"code": notice.code, "message": notice.message} for notice in self.warnings],
        }


def solve(task: Task) -> Solved:
    """Raises `NoSolutionError` where the task has no operating point."""
    return Solved(kind_named(task.kind).solve(task))
