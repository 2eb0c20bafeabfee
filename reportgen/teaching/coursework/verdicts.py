"""The result of checking a paper: a verdict on each value, the score, and the sentences that sum it up."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any

from reportgen.notation import numbers
from reportgen.notation.markup import to_plain
from reportgen.notation.numbers import NBSP
from reportgen.notation.quantity import Quantity, shown
from reportgen.teaching.coursework.hints import ADVICE, TABLES_WANTED, UNFOUNDED, Hint, for_any_guide
from reportgen.teaching.coursework.paper import Paper, Row
from reportgen.works.coursework.result import Column, Solution
from reportgen.works.coursework.summary import ANSWERS, answers
from reportgen.works.solved import JSON_SCHEMA

FULL_SCORE = 100
# The answers that the guide asks for, in its order. Everything else is found from point A, so that weighs most.
WEIGHTS = {
    "H_p": 4,
    "Q_A": 40,
    **{f"{name}_A": 4 for name in ("H", "eta", "N")},
    **{f"{name}_{point}": 3 for point in ("A1", "A2", "A3") for name in ("Q", "H", "eta", "N")},
    "n_x": 8,
}
PENALTY = 4  # points taken off for each wrong table, and for each wrong value that has no weight
MOST_DRAWING_ERROR = 0.10  # the largest share of Q_A that a drawing excuses, unless the student's tables show it
_BANDS = MOST_DRAWING_ERROR, 0.25, 0.5  # told in place of the exact share where the model answer is withheld


def asked(model: Mapping[str, float | None]) -> list[str]:
    """Return the keys that have a weight, less those of points that do not exist in this model answer."""
    return [key for key in WEIGHTS if model[key] is not None]


def listed(keys: Iterable[str]) -> str:
    """Return markup that lists answers by their symbols, and tables by their numbers."""
    return ", ".join(f"${ANSWERS[key].symbol.name}$" if key in ANSWERS else f"таблица{NBSP}{key[-1]}" for key in keys)


def _percent(share: float) -> str:
    return f"{100 * abs(share):.0f}{NBSP}%"


class Mark(StrEnum):
    CORRECT = auto()
    CARRIED = auto()  # off the model answer, but right given the student's own drawing and earlier values
    WRONG = auto()

    @property
    def word(self) -> str:
        return {Mark.CORRECT: "верно", Mark.CARRIED: "следствие", Mark.WRONG: "ошибка"}[self]


@dataclass(frozen=True)
class Verdict:
    """The verdict on one value or table. For a table, `given` and `expected` are its first wrong cell."""

    mark: Mark
    title: str
    given: Quantity | None
    expected: Quantity | None
    hints: tuple[Hint, ...] = ()  # several slips are named where they give the same numbers
    remark: str = ""
    rows: tuple[Sequence[Row], Sequence[Row]] | None = None  # a table as given and as expected
    column: Column | None = None  # the model's calculation at the flow of a table's first wrong cell
    doubtful: bool = False  # a `wrong` that may be only a coarse drawing, which the tables would settle
    has_own_guide: bool = False  # the department's, whose formulas have other numbers

    @property
    def hint(self) -> Hint | None:
        return self.hints[0] if self.hints else None

    @property
    def comment(self) -> str:
        """The hints or the remark, as markup. It holds no model value."""
        slips = "; то же число выйдет, если ".join(hint.text for hint in self.hints)
        text = f"похоже, {slips}" if slips else self.remark
        return for_any_guide(text) if self.has_own_guide else text

    @property
    def advice(self) -> str:
        """How to draw better, or to settle a doubt, in whole sentences."""
        return TABLES_WANTED if self.doubtful else ADVICE.get(self.hint, "")

    @property
    def deviation(self) -> str:
        if not (self.given and self.expected and self.expected.value):
            return ""
        percent = 100 * (self.given.value / self.expected.value - 1)
        return ("+" * (percent >= 0.05) + numbers.fixed(percent, 1) + NBSP + "%") if abs(percent) < 1000 else ""

    def to_json(self, withheld: bool) -> dict[str, Any]:
        given, expected = self.rows or (shown(self.given), shown(self.expected))
        return {
            "verdict": self.mark,
            "doubtful": self.doubtful,
            "given": given,
            "expected": None if withheld else expected,
            "hint": self.hint,
            "hints": list(self.hints),
            "remark": to_plain(". ".join(filter(None, (self.comment, self.advice)))) or None,
        }


@dataclass(frozen=True)
class Checked:
    """A checked paper. Where a method takes `withheld`, that leaves out all that would give a model value away."""

    paper: Paper
    model: Solution
    verdicts: Mapping[str, Verdict]  # in the order of the calculation
    unfounded: bool = False  # it solves some other problem, so its carried values earn nothing
    drawing_error: float | None = None  # the signed share by which an accepted drawing has moved Q_A

    def marked(self, mark: str) -> list[str]:
        return [key for key, verdict in self.verdicts.items() if verdict.mark == mark]

    def count(self, mark: str) -> int:
        return len(self.marked(mark))

    @property
    def first_wrong(self) -> str | None:
        return next(iter(self.marked(Mark.WRONG)), None)

    @property
    def missing(self) -> list[str]:
        """The keys that the guide asks for and the student left blank."""
        return [key for key in asked(answers(self.model)) if key not in self.verdicts]

    @property
    def doubtful(self) -> str | None:
        """The key of the doubtful value; a paper has one at most."""
        return next((key for key, verdict in self.verdicts.items() if verdict.doubtful), None)

    @property
    def _earning(self) -> tuple[Mark, ...]:
        return (Mark.CORRECT,) if self.unfounded else (Mark.CORRECT, Mark.CARRIED)

    @property
    def score(self) -> int:
        """The earned share of the weights, out of `FULL_SCORE`, less the penalties."""
        keys = asked(answers(self.model))
        earned = sum(WEIGHTS[key] for mark in self._earning for key in self.marked(mark) if key in keys)
        penalties = sum(PENALTY for key in self.marked(Mark.WRONG) if key not in keys)
        return max(0, round(FULL_SCORE * earned / sum(WEIGHTS[key] for key in keys)) - penalties)

    @property
    def advice(self) -> list[str]:
        """The verdicts' advice without repeats; for an unfounded paper, only the advice to check the data."""
        if self.unfounded:
            return [UNFOUNDED]
        return list(dict.fromkeys(verdict.advice for verdict in self.verdicts.values() if verdict.advice))

    def drawing_note(self, withheld: bool = False) -> str:
        """Return a sentence of markup on how far the drawing moved Q_A, or nothing if it did not."""
        share = self.drawing_error
        if share is None:
            return ""
        if not withheld:
            amount = f"{'завышен' if share > 0 else 'занижен'} на {_percent(share)}"
        elif passed := [band for band in _BANDS if abs(share) > band]:
            amount = f"отличается от верного более чем на {_percent(passed[-1])}"
        else:
            amount = f"отличается от верного, хотя и не более чем на {_percent(_BANDS[0])}"
        return f"Расход $Q_A$ {amount}: похоже, из-за неточного чертежа."

    def headline(self, withheld: bool = False) -> str:
        """Return the markup that opens a check, before the first mistake and the score. It may be empty."""
        sentences = []
        if self.missing:
            leads = {Mark.CORRECT: "Пока верно", Mark.CARRIED: "Засчитано как следствие"}
            sentences += [f"{leads[mark]}: {listed(self.marked(mark))}." for mark in self._earning if self.count(mark)]
            sentences.append("Работа не закончена.")
        if note := self.drawing_note(withheld):
            sentences.append(note)
        if not self.first_wrong:
            no_mistakes = "Среди данных ответов неверных нет." if self.missing else "Ошибок не найдено."
            sentences.append("В остальном расчёт верен." if note else no_mistakes)
        return " ".join(sentences)

    def to_json(self, withheld: bool = False) -> dict[str, Any]:
        return {
            "schema": JSON_SCHEMA,
            "variant": self.paper.task.name,
            "student": self.paper.student or None,
            "score": self.score,
            "missing": self.missing,
            "unfounded": self.unfounded,
            "verdicts": {key: verdict.to_json(withheld) for key, verdict in self.verdicts.items()},
        }
