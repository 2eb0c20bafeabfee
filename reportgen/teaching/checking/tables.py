"""Checking a section's table at the student's own flows."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Pipe
from reportgen.notation.quantity import Quantity
from reportgen.teaching.checking import slips
from reportgen.teaching.checking.reading import Row
from reportgen.teaching.checking.slips import Slip
from reportgen.teaching.checking.verdicts import Mark, Verdict
from reportgen.works import symbols
from reportgen.works.coursework import pipework
from reportgen.works.coursework.result import Column, Solution
from reportgen.works.keys import WATER_VISCOSITY

_DECIMALS = {"Re": 0, "lambda": 3, "hW": 2}  # rounding to so many is no mistake, however small the value
_SLIPS = Slip.FLOW_NOT_CONVERTED, Slip.DIAMETER_NOT_CONVERTED, Slip.ROUGHNESS_NOT_CONVERTED
ROUND_VISCOSITY = 1e-6


def _worked(pipe: Pipe, row: Row, name: str, slip: Slip | None) -> Iterator[float]:
    """A cell from our own values, and from the student's cells before it."""
    flow = row["Q"] / (1 if slip is Slip.FLOW_NOT_CONVERTED else 1000)
    bore = pipe.diameter * (1000 if slip is Slip.DIAMETER_NOT_CONVERTED else 1)
    if not flow:
        yield row[name] if name == "lambda" else 0.0
        return
    reynolds = formulas.reynolds_number(flow, pipe.viscosity, bore)
    factors = {Slip.ROUGHNESS_NOT_CONVERTED: (1e3, 1e-3), Slip.DIAMETER_NOT_CONVERTED: (1e3, 1.0)}
    roughnesses = [pipe.roughness * factor for factor in (factors.get(slip, (1.0,)) if slip else (1.0,))]
    numbers = [reynolds, row["Re"]] if row.get("Re", 0) > 0 else [reynolds]
    frictions = [formulas.altshul(roughness, bore, number) for roughness in roughnesses for number in numbers]
    if name == "hW":
        frictions += [row.get("lambda", pipe.friction(row["Q"] / 1000))]
        yield from (formulas.head_loss(friction, pipe.length, bore, pipe.zeta, flow) for friction in frictions)
    else:
        yield from frictions if name == "lambda" else [reynolds]


@dataclass(frozen=True)
class Table:
    model: Solution
    number: int
    rows: Sequence[Row]
    tolerance: float

    @property
    def _pipe(self) -> Pipe:
        return self.model.task.system.pipes[self.number - 1]

    def _readings(self) -> list[tuple[Pipe, str]]:
        """Our section, and the same under the other readings of what the guide leaves open."""
        variant, found = self.model.task, [(self._pipe, "")]
        if variant.viscosity == WATER_VISCOSITY:
            found.append((replace(self._pipe, viscosity=ROUND_VISCOSITY), slips.VISCOSITY))
        if variant.has_usual_bends:
            found += [
                (replace(pipe, zeta=bends * variant.bend_zeta), slips.BENDS) for pipe, _ in found for bends in (0, 1)
            ]
        return found

    def _fits(self, pipe: Pipe, row: Row, name: str, slip: Slip | None = None) -> bool:
        given = row[name]
        slack = 0.5 * 10.0 ** -_DECIMALS[name] if round(given, _DECIMALS[name]) == given else 0.0
        return any(
            abs(given - value) <= max(self.tolerance * abs(value), slack) for value in _worked(pipe, row, name, slip)
        )

    def _faults(self, pipe: Pipe, excused: Set[Slip] = frozenset()) -> list[tuple[Row, str]]:
        cells = ((row, name) for row in self.rows for name in _DECIMALS if name in row)
        return [cell for cell in cells if not any(self._fits(pipe, *cell, slip) for slip in (None, *excused))]

    def _column(self, row: Row) -> Column:
        return pipework.column(
            self.model.sections[self.number - 1], symbols.FLOW.given(row["Q"] / 1000), self.model.given
        )

    def _cells(self, row: Row) -> dict[str, Quantity | None]:
        column = self._column(row)
        return {"Q": column.flow, "Re": column.reynolds, "lambda": column.friction, "hW": column.loss}

    def verdict(self, known: Set[Slip]) -> Verdict:
        """`known` are the slips found so far: to make one again is no new fault."""
        readings = self._readings()
        pipe, remark = min(readings, key=lambda reading: len(self._faults(reading[0])))
        ours = [{name: cell.shown for name, cell in self._cells(row).items() if cell} for row in self.rows]
        verdict = Verdict(
            Mark.CORRECT, f"таблица участка {self.number}", None, None, remark=remark, rows=(self.rows, ours)
        )
        if not (faults := self._faults(pipe)):
            return verdict
        pipes = [pipe for pipe, _ in readings]
        new = min((self._faults(pipe, known) for pipe in pipes), key=len)
        row, name = (new or faults)[0]
        expected = self._cells(row)[name]
        assert expected
        title = f"{verdict.title}, {self._column(row).flow}"
        verdict = replace(verdict, title=title, given=expected.symbol.given(row[name]), expected=expected)
        if not new:
            return replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED)
        # A slip is named only if it explains the whole of the line where the table first goes wrong.
        line = [other for other in self.rows if name in other]
        hints = [slip for slip in _SLIPS if any(all(self._fits(p, other, name, slip) for other in line) for p in pipes)]
        hint = hints[0] if len(hints) == 1 else None
        return replace(verdict, mark=Mark.WRONG, hint=hint, remark="", column=self._column(row))

    def factors(self) -> Pchip | None:
        """The student's losses over ours, against the flow."""
        flows = {row["Q"] / 1000: row["hW"] for row in self.rows if row["Q"] > 0 and row.get("hW", 0) > 0}
        ratios = [(flow, flows[flow] / self._pipe.loss(flow)) for flow in sorted(flows)]
        ratios += [(2 * flow, ratio) for flow, ratio in ratios[-1:]]
        return Pchip(*zip(*ratios, strict=True)) if ratios else None
