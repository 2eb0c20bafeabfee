"""What the checker says of a paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any

from reportgen.notation import numbers
from reportgen.notation.markup import to_plain
from reportgen.notation.quantity import Quantity, shown
from reportgen.teaching.coursework import score
from reportgen.teaching.coursework.reading import Paper, Row
from reportgen.teaching.coursework.slips import TABLES_WANTED, Inexact, Slip
from reportgen.works.coursework.result import Column, Solution
from reportgen.works.coursework.summary import answers
from reportgen.works.solved import JSON_SCHEMA


class Mark(StrEnum):
    CORRECT = auto()
    CARRIED = auto()  # off the model answer, but right given the student's own drawing and earlier values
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
    hints: tuple[Slip, ...] | tuple[Inexact, ...] = ()  # several slips are named where they give the same numbers
    remark: str = ""
    rows: tuple[Sequence[Row], Sequence[Row]] | None = None  # a table as given and as expected
    column: Column | None = None  # our working at the flow where a table goes wrong
    doubtful: bool = False  # a `wrong` that may be only a coarse drawing, which the tables would settle

    @property
    def hint(self) -> Slip | Inexact | None:
        return self.hints[0] if self.hints else None

    @property
    def comment(self) -> str:
        """Markup, with no number of the model answer in it."""
        if not self.hints:
            return self.remark
        return "похоже, " + "; то же число выйдет, если ".join(hint.text for hint in self.hints)

    @property
    def advice(self) -> str:
        """How to draw better, or to settle a doubt, in whole sentences."""
        if self.doubtful:
            return TABLES_WANTED
        return self.hint.advice if isinstance(self.hint, Inexact) else ""

    @property
    def deviation(self) -> str:
        if not (self.given and self.expected and self.expected.value):
            return ""
        percent = 100 * (self.given.value / self.expected.value - 1)
        return ("+" * (percent >= 0.05) + numbers.fixed(percent, 1) + numbers.NBSP + "%") if abs(percent) < 1000 else ""

    def to_json(self) -> dict[str, Any]:
        given, expected = self.rows or (shown(self.given), shown(self.expected))
        return {
            "verdict": self.mark,
            "doubtful": self.doubtful,
            "given": given,
            "expected": expected,
            "hint": self.hint,
            "hints": list(self.hints),
            "remark": to_plain(". ".join(filter(None, (self.comment, self.advice)))) or None,
        }


@dataclass(frozen=True)
class Checked:
    """`verdicts` stand in the order of the calculation. In an `unfounded` paper a carried value earns nothing.

    `drawing_error` is the signed share by which a drawing that was accepted has moved Q_A.
    """

    paper: Paper
    model: Solution
    verdicts: Mapping[str, Verdict]
    unfounded: bool = False
    drawing_error: float | None = None

    @property
    def first_wrong(self) -> str | None:
        return next((key for key, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG), None)

    @property
    def missing(self) -> list[str]:
        """The keys that the guide asks for and the student left blank."""
        return [key for key in score.asked(answers(self.model)) if key not in self.verdicts]

    @property
    def doubtful(self) -> str | None:
        """The key of the doubtful value; a paper has one at most."""
        return next((key for key, verdict in self.verdicts.items() if verdict.doubtful), None)

    @property
    def earning(self) -> tuple[Mark, ...]:
        return (Mark.CORRECT,) if self.unfounded else (Mark.CORRECT, Mark.CARRIED)

    @property
    def score(self) -> int:
        """From 0 to 100."""
        wrong = {key for key, verdict in self.verdicts.items() if verdict.mark is Mark.WRONG}
        accepted = {key for key, verdict in self.verdicts.items() if verdict.mark in self.earning}
        return score.score(answers(self.model), accepted, wrong)

    @property
    def advice(self) -> list[str]:
        """Each piece of advice on the drawing, once; or on the data, where a better drawing would not help."""
        if self.unfounded:
            return [score.UNFOUNDED]
        return list(dict.fromkeys(verdict.advice for verdict in self.verdicts.values() if verdict.advice))

    def count(self, mark: str) -> int:
        return sum(verdict.mark == mark for verdict in self.verdicts.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "schema": JSON_SCHEMA,
            "variant": self.paper.task.name,
            "student": self.paper.student or None,
            "score": self.score,
            "missing": self.missing,
            "unfounded": self.unfounded,
            "verdicts": {key: verdict.to_json() for key, verdict in self.verdicts.items()},
        }
