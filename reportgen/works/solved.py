"""A result together with its kind, which is what the rest of the program handles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.works.base import Caution, KeyCells, Kind, Result, Task
from reportgen.works.problem.solve import solve_cases
from reportgen.works.problem.task import Problem, Search
from reportgen.works.registry import kinds

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure

JSON_SCHEMA = 1


@dataclass(frozen=True)
class Solved:
    """What `reportgen.solve` returns. Of it, `answers`, `warnings`, `notices` and `to_json` are public.

    Of a problem, `result` is the main case's, `search` tells how its unknown was found, and `cases` are the others.
    """

    result: Result
    search: Search | None = None
    cases: tuple["Solved", ...] = ()
    name: str = ""  # of a case
    changes: tuple[tuple[str, str, str, str], ...] = ()

    @property
    def kind(self) -> Kind:
        return kinds()[self.task.kind]

    @property
    def task(self) -> Task:
        return self.result.task

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """Those of the other cases follow, each with its case's name."""
        return self.result.warnings + tuple(
            replace(caution, text=f"Случай «{literal(case.name)}». {caution.text}")
            for case in self.cases
            for caution in case.warnings
        )

    @property
    def notices(self) -> list[str]:
        return list(self.task.notices)

    @property
    def answers(self) -> dict[str, float | None]:
        """By their JSON keys; None where a point does not exist."""
        return dict(self.kind.module("summary").answers(self.result))

    def with_task(self, **changes: Any) -> "Solved":
        """The same numbers, with changes to the task that bear only on its document."""
        result = replace(self.result, task=replace(self.task, **changes))
        return replace(self, result=result, cases=tuple(case.with_task(**changes) for case in self.cases))

    def understood(self) -> list[str]:
        """The values that were read, with their units, as lines of markup."""
        return list(self.kind.module("summary").understood(self.result))

    def lines(self) -> list[str]:
        """The main answers for the terminal, as lines of markup."""
        lines = list(self.kind.module("summary").lines(self.result))
        if search := self.search:
            lines.insert(0, f"Найдено: {search.root}" + (f"; принято {search.taken}" if search.unknown.sizes else ""))
        for case in self.cases:
            lines += [f"Случай «{literal(case.name)}»:", *(f"  {line}" for line in case.lines())]
        return lines

    def own_key_row(self) -> dict[str, KeyCells]:
        """The key's row for this case alone."""
        row = dict(self.kind.module("summary").key_row(self.result))
        if search := self.search:
            taken: KeyCells = [(search.taken.symbol, search.taken)]
            row = {"Искомая величина": [(search.root.symbol, search.root), *taken[: len(search.unknown.sizes)]], **row}
        return row

    def compared(self) -> list[tuple[Symbol, list[Quantity | str | None]]]:
        """The rows of the table of cases: each value of the key that is not the same in all, the main case first."""
        cases = (self, *self.cases)
        rows: dict[str, tuple[Symbol, list[Quantity | str | None]]] = {}
        for number, case in enumerate(cases):
            for symbol, value in (cell for cells in case.own_key_row().values() for cell in cells):
                rows.setdefault(symbol.heading, (symbol, [None] * len(cases)))[1][number] = value
        printed = {
            name: {each.number if isinstance(each, Quantity) else each for each in row[1]} for name, row in rows.items()
        }
        return [row for name, row in rows.items() if len(printed[name]) > 1]

    def key_row(self) -> Mapping[str, KeyCells]:
        """The inputs and the main answers, in titled parts that each fit across a page."""
        row = self.own_key_row()
        for number, case in enumerate(self.cases, 1):
            for title, cells in case.own_key_row().items():
                renamed: KeyCells = [
                    (replace(symbol, name=f"{symbol.name} ({number})"), value) for symbol, value in cells
                ]
                row[f"{title}: случай {number}"] = renamed
        return row

    def figures(self) -> Mapping[str, "Figure"]:
        return dict(self.kind.module("figures").figures(self.result))

    def to_json(self) -> dict[str, Any]:
        """What `solve --json` prints. The kind's `details` are its own keys, `input` among them."""
        details = self.kind.module("summary").details(self.result)
        if self.search or self.cases or self.name:
            details["found"] = {self.search.unknown.name: self.search.root.value} if self.search else {}
        if (self.search or self.cases) and not self.name:
            details["cases"] = [{"name": case.name, **case.to_json()} for case in self.cases]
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
    if not isinstance(task, Problem):
        return Solved(kinds()[task.kind].module("solve").solve(task))
    main, *others = (Solved(case.result, case.search, (), case.name, case.changes) for case in solve_cases(task))
    return replace(main, cases=tuple(others))
