"""Checking the sections' tables at the student's own flows. All three are judged together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from reportgen.hydraulics.pipes import Pipe
from reportgen.notation.quantity import Quantity
from reportgen.teaching.coursework import slips
from reportgen.teaching.coursework.checker.lines import Points
from reportgen.teaching.coursework.checker.losses import FRICTION_DECIMALS, LITRE, OTHER_BENDS, RIGHT, WORKINGS, Working
from reportgen.teaching.coursework.checker.rounding import rounding
from reportgen.teaching.coursework.reading import Paper, Row
from reportgen.teaching.coursework.slips import Cause, Causes, Slip
from reportgen.teaching.coursework.verdicts import Mark, Verdict
from reportgen.works import symbols
from reportgen.works.coursework import pipework
from reportgen.works.coursework.result import Column, Solution
from reportgen.works.coursework.task import BENDS
from reportgen.works.keys import WATER_VISCOSITY

_ROUND_VISCOSITY = 1e-6
_DECIMALS = {"Re": 0, "lambda": FRICTION_DECIMALS, "hW": 2}  # rounding to so many is no mistake, however small
_CONSTANTS = 0.0015  # the share of a loss that the rounding of π, g and 0.0827 may move
_CLEARLY_BETTER = 3.0  # in squared roundings: how much better one placing of the bends must fit than another
_NO_BENDS = 0, 0, 0
_USUAL_BENDS = BENDS, BENDS, BENDS
_LEAST_FLOW = 1e-6  # l/s


def own_losses(paper: Paper) -> tuple[Points, ...]:
    """Each section's losses against the flow, as far as the student gave them."""
    tables = (paper.tables.get(number, ()) for number in (1, 2, 3))
    losses = (
        {row["Q"]: row["hW"] for row in rows if row["Q"] > _LEAST_FLOW and row.get("hW", 0) > 0} for rows in tables
    )
    return tuple(tuple(sorted(each.items())) for each in losses)


def _worked(pipe: Pipe, row: Row, name: str, working: Working) -> list[float]:
    """A cell from the section's data, and from the student's cells before it."""
    if row["Q"] <= _LEAST_FLOW:
        return [row[name] if name == "lambda" else 0.0]
    reynolds = working.reynolds(pipe, row["Q"])
    if name == "Re":
        return [reynolds]
    frictions = [working.friction(pipe, number) for number in (reynolds, row.get("Re", 0)) if number > 0]
    if name == "lambda":
        return frictions
    frictions.append(row.get("lambda", round(frictions[0], FRICTION_DECIMALS)))
    return [working.loss(pipe, row["Q"], factor) for factor in frictions]


@dataclass(frozen=True)
class _Table:
    number: int
    pipe: Pipe
    rows: Sequence[Row]
    tolerance: float

    def _rounding(self, row: Row, name: str) -> float:
        return rounding(row[name], among=tuple(other[name] for other in self.rows if name in other))

    def _fits(self, row: Row, name: str, working: Working) -> bool:
        given, decimals = row[name], _DECIMALS[name]
        slack = max(self._rounding(row, name), 0.5 * 10.0**-decimals if round(given, decimals) == given else 0.0)
        values = _worked(self.pipe, row, name, working)
        return any(abs(given - value) <= max(self.tolerance * abs(value), slack) for value in values)

    def faults(self, *workings: Working) -> list[tuple[Row, str]]:
        """The cells that none of some workings gives."""
        cells = ((row, name) for row in self.rows for name in _DECIMALS if name in row)
        return [cell for cell in cells if not any(self._fits(*cell, working) for working in workings)]

    def misfit(self, working: Working) -> float:
        """The squares of the losses' errors, in roundings. A narrow pipe's bends are well within the tolerance."""
        rows = [row for row in self.rows if row.get("hW", 0) > 0 and row["Q"] > _LEAST_FLOW]

        def square(row: Row, value: float) -> float:
            error = self._rounding(row, "hW") + _CONSTANTS * row["hW"]
            return min(((row["hW"] - value) / error) ** 2, _CLEARLY_BETTER**2)

        ways = [(_worked(self.pipe, row, "hW", working), row) for row in rows]
        # One student takes λ either rounded or not, all the way down.
        return min(sum(square(row, values[index]) for values, row in ways) for index in (0, -1))

    def is_off_throughout(self, name: str) -> bool:
        """Whether most of a line is at fault, as it is from a wrong formula and not from a slip of the pen."""
        line = [row for row in self.rows if name in row and row["Q"] > _LEAST_FLOW]
        return 2 * sum(other == name for _, other in self.faults(RIGHT)) > len(line)


@dataclass(frozen=True)
class Tables:
    """A paper's tables. `causes` are the slips that they show."""

    paper: Paper
    model: Solution
    tolerance: float

    def _tables(self, viscosity: float, bends: tuple[int, ...] = _USUAL_BENDS) -> list[_Table]:
        task, tables = self.paper.task, []
        pipes = task.system.pipes
        for number, rows in self.paper.tables.items():
            pipe = replace(pipes[number - 1], viscosity=viscosity)
            if task.has_usual_bends:
                pipe = replace(pipe, zeta=bends[number - 1] * task.bend_zeta)
            tables.append(_Table(number, pipe, rows, self.tolerance))
        return tables

    @cached_property
    def _viscosity(self) -> float:
        """The round value, where only it gives all of the student's Reynolds numbers."""

        def faults(viscosity: float) -> int:
            return sum(name == "Re" for table in self._tables(viscosity) for _, name in table.faults(RIGHT))

        ours = self.paper.task.viscosity
        return _ROUND_VISCOSITY if ours == WATER_VISCOSITY and faults(ours) and not faults(_ROUND_VISCOSITY) else ours

    def _fitted(self, working: Working, placings: Sequence[tuple[int, ...]]) -> tuple[int, tuple[int, ...]]:
        """The number of cells at fault, under the first placing of the bends that no other is clearly better than."""
        faults, misfits = {}, {}
        for count in {count for placing in placings for count in placing}:
            for table in self._tables(self._viscosity, (count,) * 3):
                faults[table.number, count] = len(table.faults(working))
                misfits[table.number, count] = table.misfit(working)

        def total(measure: Mapping[tuple[int, int], float], bends: tuple[int, ...]) -> float:
            return sum(measure[number, bends[number - 1]] for number in self.paper.tables)

        fewest = min(total(faults, bends) for bends in placings)
        fitting = [bends for bends in placings if total(faults, bends) == fewest]
        best = min(total(misfits, bends) for bends in fitting)
        return int(fewest), next(bends for bends in fitting if total(misfits, bends) <= best + _CLEARLY_BETTER)

    @cached_property
    def _findings(self) -> tuple[list[Cause], tuple[int, ...]]:
        """The slips that give every cell of every table, and the student's bends."""
        is_open = self.paper.task.has_usual_bends  # a variant that places its bends leaves no choice
        placings = [_USUAL_BENDS, *OTHER_BENDS] if is_open else [_USUAL_BENDS]
        without = [_NO_BENDS] if is_open else []
        faults, bends = self._fitted(RIGHT, placings + without)
        if bends == _NO_BENDS and any(table.faults(RIGHT) for table in self._tables(self._viscosity)):
            return [Cause(Slip.NO_BENDS)] * (not faults), _USUAL_BENDS
        if not faults:
            return [], bends
        causes = [cause for cause, working in WORKINGS.items() if self._gives_all(working, placings)]
        return causes, _USUAL_BENDS if causes else bends  # losses that a slip has moved tell nothing of the bends

    def _gives_all(self, working: Working, placings: Sequence[tuple[int, ...]]) -> bool:
        viscosities = {self._viscosity, _ROUND_VISCOSITY} if self._viscosity == WATER_VISCOSITY else {self._viscosity}
        readings = product(viscosities, placings)
        return any(not any(table.faults(working) for table in self._tables(*reading)) for reading in readings)

    @property
    def causes(self) -> Causes:
        return frozenset(self._findings[0][:1])

    @property
    def are_of_other_pipes(self) -> bool:
        """Whether a whole line of some table is off, and no slip gives it."""
        causes, bends = self._findings
        tables = self._tables(self._viscosity, bends)
        return not causes and any(table.is_off_throughout(name) for table in tables for name in _DECIMALS)

    @property
    def bends(self) -> tuple[int, ...] | None:
        """The student's placing of the bends, where it is not the model's."""
        bends = self._findings[1]
        return bends if bends in OTHER_BENDS else None

    def _column(self, table: _Table, row: Row) -> Column:
        section = self.model.sections[table.number - 1]
        return pipework.column(section, symbols.FLOW.given(row["Q"] * LITRE), self.model.given)

    def _cells(self, table: _Table, row: Row) -> dict[str, Quantity | None]:
        column = self._column(table, row)
        return {"Q": column.flow, "Re": column.reynolds, "lambda": column.friction, "hW": column.loss}

    def _remark(self, table: _Table) -> str:
        """Why a table that is right differs from the model's."""
        ours = replace(table, pipe=self.paper.task.system.pipes[table.number - 1])
        lines = {name for _, name in ours.faults(RIGHT)}
        if "hW" in lines and table.pipe.zeta != ours.pipe.zeta:
            return slips.BENDS
        return slips.VISCOSITY if lines else ""

    def _verdict(self, table: _Table) -> Verdict:
        """As if it were the only table."""
        ours = [{name: cell.shown for name, cell in self._cells(table, row).items() if cell} for row in table.rows]
        verdict = Verdict(Mark.CORRECT, f"таблица участка {table.number}", None, None, rows=(table.rows, ours))
        if not (faults := table.faults(RIGHT)):
            return replace(verdict, remark=self._remark(table))
        row, name = faults[0]
        column, expected = self._column(table, row), self._cells(table, row)[name]
        assert expected
        title, given = f"{verdict.title}, {column.flow}", expected.symbol.given(row[name])
        return replace(verdict, mark=Mark.WRONG, title=title, given=given, expected=expected, column=column)

    def verdicts(self) -> dict[str, Verdict]:
        causes, bends = self._findings
        kinds = [kind for kind in Slip if any(cause.kind is kind for cause in causes)]
        hints = tuple(kinds) if len(kinds) <= slips.MOST_HINTS else ()
        verdicts: dict[str, Verdict] = {}
        faulted: set[str] = set()  # the lines for which an error has been counted
        for table in self._tables(self._viscosity, bends):
            verdict = self._verdict(table)
            if lines := {name for _, name in table.faults(RIGHT)}:
                if faulted and (causes or lines <= faulted):
                    verdict = replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED)
                else:
                    verdict = replace(verdict, hints=hints)
                faulted |= lines if causes or any(map(table.is_off_throughout, lines)) else set()
            verdicts[f"table{table.number}"] = verdict
        return verdicts
