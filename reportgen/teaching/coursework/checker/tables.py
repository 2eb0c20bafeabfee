"""Checking the sections' tables of Re, λ and losses at the student's own flows. This is arithmetic, with no drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from reportgen.hydraulics.pipes import Pipe
from reportgen.teaching.coursework import hints
from reportgen.teaching.coursework.checker import error_model
from reportgen.teaching.coursework.checker.error_model import LITRE, RIGHT_FORMULAS, Cause, LossFormulas, Points
from reportgen.teaching.coursework.paper import Paper, Row
from reportgen.teaching.coursework.verdicts import Mark, Verdict
from reportgen.works.common import symbols
from reportgen.works.common.keys import WATER_VISCOSITY
from reportgen.works.coursework import pipework
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.task import BENDS

Bends = tuple[int, ...]  # the number of bends on sections 1, 2 and 3
_NO_BENDS = 0, 0, 0
_USUAL_BENDS = BENDS, BENDS, BENDS
# Other readings of the guide's "two bends": two in all, or two on each pressure line.
_OTHER_BENDS = [counts for counts in product(range(BENDS + 1), repeat=3) if sum(counts) == BENDS] + [(0, BENDS, BENDS)]
_ROUND_VISCOSITY = 1e-6
_DECIMALS = {"Re": 0, "lambda": error_model.FRICTION_DECIMALS, "hW": 2}  # rounding to so many is always accepted
_CONSTANTS_ERROR = 0.0015  # the share of a loss that the rounding of π, g and 0.0827 may move
_CLEARLY_BETTER = 3.0  # the drop in `_Table.misfit` for which a later placing of the bends is preferred
_LEAST_FLOW = 1e-6  # l/s; a smaller flow counts as zero


def _rows_with_losses(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row["Q"] > _LEAST_FLOW and row.get("hW", 0) > 0]


def own_losses(paper: Paper) -> tuple[Points, ...]:
    """Return each section's (flow, loss) points from the student's tables; none for a table that was left out."""
    tables = (_rows_with_losses(paper.tables.get(number, ())) for number in (1, 2, 3))
    return tuple(tuple(sorted({row["Q"]: row["hW"] for row in rows}.items())) for rows in tables)


@dataclass(frozen=True)
class _Table:
    """A student's table for one section, and the pipe that it is checked against."""

    number: int
    pipe: Pipe
    rows: Sequence[Row]
    tolerance: float

    def _expected(self, row: Row, name: str, formulas: LossFormulas) -> list[float]:
        """Return a cell's acceptable values: first from the pipe's data, then from the student's cells before it."""
        if row["Q"] <= _LEAST_FLOW:
            return [row[name] if name == "lambda" else 0.0]
        reynolds = formulas.reynolds(self.pipe, row["Q"])
        if name == "Re":
            return [reynolds]
        frictions = [formulas.friction(self.pipe, number) for number in (reynolds, row.get("Re", 0)) if number > 0]
        if name == "lambda":
            return frictions
        frictions.append(row.get("lambda", round(frictions[0], _DECIMALS["lambda"])))
        return [formulas.loss(self.pipe, row["Q"], factor) for factor in frictions]

    def _rounding(self, row: Row, name: str) -> float:
        return error_model.rounding_error(row[name], among=tuple(other[name] for other in self.rows if name in other))

    def _fits(self, row: Row, name: str, formulas: LossFormulas) -> bool:
        given, decimals = row[name], _DECIMALS[name]
        rounding = max(self._rounding(row, name), 0.5 * 10.0**-decimals if round(given, decimals) == given else 0.0)
        values = self._expected(row, name, formulas)
        return any(abs(given - value) <= max(self.tolerance * abs(value), rounding) for value in values)

    def faults(self, formulas: LossFormulas = RIGHT_FORMULAS) -> list[tuple[Row, str]]:
        """Return the row and name of each cell that the formulas do not give."""
        cells = ((row, name) for row in self.rows for name in _DECIMALS if name in row)
        return [cell for cell in cells if not self._fits(*cell, formulas)]

    def misfit(self) -> float:
        """Sum the squared residuals of the losses, in rounding errors. This sees bends that the tolerance hides."""
        with_exact_friction = with_own_friction = 0.0
        for row in _rows_with_losses(self.rows):
            error = self._rounding(row, "hW") + _CONSTANTS_ERROR * row["hW"]
            exact, *_, own = self._expected(row, "hW", RIGHT_FORMULAS)
            with_exact_friction += min(((row["hW"] - exact) / error) ** 2, _CLEARLY_BETTER**2)
            with_own_friction += min(((row["hW"] - own) / error) ** 2, _CLEARLY_BETTER**2)
        return min(with_exact_friction, with_own_friction)

    def is_mostly_wrong(self, name: str) -> bool:
        """True if over half of a line (Re, λ or the losses) is wrong, which points to a formula and not to a typo."""
        line = [row for row in self.rows if name in row and row["Q"] > _LEAST_FLOW]
        return 2 * sum(other == name for _, other in self.faults()) > len(line)


class TableCheck:
    """What a paper's tables show together: one viscosity, one placing of the bends, and the slips that give them."""

    def __init__(self, paper: Paper, model: Solution, tolerance: float) -> None:
        self._paper, self._model, self._tolerance = paper, model, tolerance
        self._viscosity = self._find_viscosity()
        self._causes, bends = self._find_slips()
        self._fitted = self._tables(self._viscosity, bends)
        self.causes = frozenset(self._causes[:1])  # any others give the same numbers
        self.other_bends = bends if bends in _OTHER_BENDS else None
        has_wrong_line = any(table.is_mostly_wrong(name) for table in self._fitted for name in _DECIMALS)
        self.has_other_pipes = has_wrong_line and not self._causes

    def _tables(self, viscosity: float, bends: Bends = _USUAL_BENDS) -> list[_Table]:
        task, tables = self._paper.task, []
        pipes = task.system.pipes
        for number, rows in self._paper.tables.items():
            pipe = replace(pipes[number - 1], viscosity=viscosity)
            if task.has_usual_bends:
                pipe = replace(pipe, zeta=bends[number - 1] * task.bend_zeta)
            tables.append(_Table(number, pipe, rows, self._tolerance))
        return tables

    def _find_viscosity(self) -> float:
        """Return 1e-6 m²/s if that gives all the student's Reynolds numbers and the variant's value does not."""

        def fits(viscosity: float) -> bool:
            return all(name != "Re" for table in self._tables(viscosity) for _, name in table.faults())

        ours = self._paper.task.viscosity
        return _ROUND_VISCOSITY if ours == WATER_VISCOSITY and not fits(ours) and fits(_ROUND_VISCOSITY) else ours

    def _find_bends(self, placings: Sequence[Bends]) -> tuple[Bends, bool]:
        """Return the first placing that no other fits clearly better, and whether some cell is still wrong under it."""
        faults, misfits = {}, {}
        for count in {count for placing in placings for count in placing}:
            for table in self._tables(self._viscosity, (count,) * 3):
                faults[table.number, count] = len(table.faults())
                misfits[table.number, count] = table.misfit()

        def total(measure: Mapping[tuple[int, int], float], bends: Bends) -> float:
            return sum(measure[number, bends[number - 1]] for number in self._paper.tables)

        fewest = min(total(faults, bends) for bends in placings)
        fitting = [bends for bends in placings if total(faults, bends) == fewest]
        best = min(total(misfits, bends) for bends in fitting)
        return next(bends for bends in fitting if total(misfits, bends) <= best + _CLEARLY_BETTER), fewest > 0

    def _find_slips(self) -> tuple[list[Cause], Bends]:
        """Return the slips that each give every cell of every table, and the student's placing of the bends."""
        is_open = self._paper.task.has_usual_bends  # a variant that places its own bends leaves no choice
        placings = [_USUAL_BENDS, *_OTHER_BENDS] if is_open else [_USUAL_BENDS]
        bends, has_faults = self._find_bends([*placings, _NO_BENDS] if is_open else placings)
        if bends == _NO_BENDS and any(table.faults() for table in self._tables(self._viscosity)):
            return [] if has_faults else [Cause(hints.Slip.NO_BENDS)], _USUAL_BENDS
        if not has_faults:
            return [], bends
        viscosities = {self._viscosity, _ROUND_VISCOSITY} if self._viscosity == WATER_VISCOSITY else {self._viscosity}
        readings = [self._tables(*reading) for reading in product(viscosities, placings)]
        causes = [
            cause
            for cause, formulas in error_model.LOSS_SLIPS.items()
            if any(not any(table.faults(formulas) for table in tables) for tables in readings)
        ]
        return causes, _USUAL_BENDS if causes else bends  # losses that a slip has moved tell nothing of the bends

    def _remark(self, table: _Table) -> str:
        """Say why a correct table differs from the model's, if it does."""
        ours = replace(table, pipe=self._paper.task.system.pipes[table.number - 1])
        lines = {name for _, name in ours.faults()}
        if "hW" in lines and table.pipe.zeta != ours.pipe.zeta:
            return hints.BENDS
        return hints.VISCOSITY if lines else ""

    def _verdict(self, table: _Table) -> Verdict:
        """Mark one table by itself, with the model's values at the student's flows."""
        section, given = self._model.sections[table.number - 1], self._model.given
        columns = [pipework.column(section, symbols.FLOW.given(row["Q"] * LITRE), given) for row in table.rows]
        cells = [{"Q": each.flow, "Re": each.reynolds, "lambda": each.friction, "hW": each.loss} for each in columns]
        ours = [{name: cell.shown for name, cell in row.items() if cell} for row in cells]
        title, rows = f"таблица участка {table.number}", (table.rows, ours)
        if not (faults := table.faults()):
            return Verdict(Mark.CORRECT, title, None, None, remark=self._remark(table), rows=rows)
        row, name = faults[0]
        index = table.rows.index(row)
        column, expected = columns[index], cells[index][name]
        assert expected
        theirs = expected.symbol.given(row[name])
        return Verdict(Mark.WRONG, f"{title}, {column.flow}", theirs, expected, rows=rows, column=column)

    def verdicts(self) -> dict[str, Verdict]:
        """Mark each table. A mistake that an earlier table has shown is `carried`."""
        slips = tuple(slip for slip in hints.Slip if any(cause.kind is slip for cause in self._causes))
        verdicts: dict[str, Verdict] = {}
        counted: set[str] = set()  # the lines in which a mistake has been counted
        for table in self._fitted:
            verdict = self._verdict(table)
            if lines := {name for _, name in table.faults()}:
                if counted and (slips or lines <= counted):
                    verdict = replace(verdict, mark=Mark.CARRIED, remark=hints.REPEATED)
                elif len(slips) <= hints.MOST_HINTS:
                    verdict = replace(verdict, hints=slips)
                if slips or any(map(table.is_mostly_wrong, lines)):
                    counted |= lines
            verdicts[f"table{table.number}"] = verdict
        return verdicts
