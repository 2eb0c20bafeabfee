"""What the checker says of a paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any

from reportgen.notation import numbers
from reportgen.notation.markup import to_plain
from reportgen.notation.quantity import Quantity, shown
from reportgen.teaching.checking.reading import Paper, Row
from reportgen.teaching.checking.slips import Slip
from reportgen.works.coursework.result import Column, Solution
from reportgen.works.solved import JSON_SCHEMA


class Mark(StrEnum):
    CORRECT = auto()
    CARRIED = auto()  # off the model answer, but right given the student's own earlier values
    WRONG = auto()

    @property
    def word(self) -> str:
        return {Mark.CORRECT: "верно", Mark.CARRIED: "следствие", Mark.WRONG: "ошибка"}[self]


@dataclass(frozen=True)
class Verdict:
    """On one value or one table. `given` and `expected` are the value, or the table's first cell at fault."""

    mark: Mark
    title: str
    given: Quantity | None
    expected: Quantity | None
    hint: Slip | None = None
    remark: str = ""
    rival: str = ""  # another slip that gives the same number as the hint's
    rows: tuple[Sequence[Row], Sequence[Row]] | None = None  # a table as given and as expected
    column: Column | None = None  # our working at the flow where a table goes wrong

    @property
    def comment(self) -> str:
        """Markup."""
        if self.hint is None:
            return self.remark
        return f"похоже, {self.hint.text}" + (f"; то же число выйдет, если {self.rival}" if self.rival else "")

    @property
    def deviation(self) -> str:
        if not (self.given and self.expected and self.expected.value):
            return ""
        percent = 100 * (self.given.value / self.expected.value - 1)
        return ("+" * (percent >= 0.05) + numbers.fixed(percent, 1) + numbers.NBSP + "%") if abs(percent) < 1000 else ""

    def to_json(self) -> dict[str, Any]:
        given, expected = self.rows or (shown(self.given), shown(self.expected))
        remark = to_plain(self.comment) or None
        return {"verdict": self.mark, "given": given, "expected": expected, "hint": self.hint, "remark": remark}


@dataclass(frozen=True)
class Checked:
    """`verdicts` stand in the order of the calculation."""

    paper: Paper
    model: Solution
    verdicts: Mapping[str, Verdict]

    @property
    def first_wrong(self) -> str | None:
        return next((key for key, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG), None)

    def count(self, mark: str) -> int:
        return sum(verdict.mark == mark for verdict in self.verdicts.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "schema": JSON_SCHEMA,
            "variant": self.paper.task.name,
            "student": self.paper.student or None,
            "verdicts": {key: verdict.to_json() for key, verdict in self.verdicts.items()},
        }
