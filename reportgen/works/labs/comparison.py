"""Comparing readings with a curve, within their error.

A verdict is taken from the printed numbers, so that the reader comes to the same one.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.stats import uncertainty
from reportgen.works.common.symbols import G
from reportgen.works.labs import rig
from reportgen.works.labs.quantities import RHO, LabSymbols, Recomputed, finer
from reportgen.works.labs.result import ComparedReading, Comparison, MeasuredCurve, Measurement, Verdict

FEWEST_COMPARED = 3
_SHARE_OUTSIDE = 1 / 3  # of the readings may lie further off than their errors
_LEAST_OUTSIDE = 0.05  # of the value: a few readings may understate their own scatter


@dataclass(frozen=True, slots=True)
class Reference:
    """A curve to compare readings with."""

    curve: HeadCurve | None
    value_at: Callable[[Quantity], Quantity]  # its value at a flow, as the report prints it
    errors: tuple[Quantity, Quantity] | None = None  # its instrument error and scatter, if it was fitted to readings
    steps: tuple[Step, ...] = ()  # the working of those errors, if the report has yet to show it

    @classmethod
    def of(cls, measured: MeasuredCurve) -> "Reference":
        return cls(measured.equation.exact, measured.equation.at, (measured.instrument, measured.scatter))


def efficiency_from(symbol: Symbol, flow: Quantity, head: Quantity, power: Quantity) -> Quantity:
    """Work out η from a head and a power that were read from curves. It is zero where the power is not positive."""
    if power.value <= 0 or power.printed <= 0:
        return symbol(0.0)
    return symbol.by(rig.efficiency, RHO, G, flow, head, power)


def deviations(symbols: LabSymbols, index: str, points: Iterable[Measurement], reference: Reference) -> Comparison:
    """List the deviations of the points within the curve's range, with no verdict. `index` is their subscript."""
    rows = []
    for point in points:
        if reference.curve and reference.curve.covers(point.reading.flow.value):
            expected = reference.value_at(point.reading.flow)
            gap = Symbol(f"d_{index}", point.value.symbol.unit).by(formulas.difference, point.value, expected)
            percent = symbols.deviation(index, point.value, expected) if expected.printed > 0 else None
            rows.append(ComparedReading(point.reading, point.value, expected, gap, percent))
    percents = [row.percent for row in rows if row.percent]
    if not percents:
        return Comparison(tuple(rows), None, None)
    mean = Recomputed.of(symbols.percent.at(f"{index}.ср"), lambda row: fmean(map(abs, row)), percents)
    largest = Recomputed.of(symbols.percent.at(f"{index}.макс"), lambda row: max(map(abs, row)), percents)
    return Comparison(tuple(rows), mean, largest)


def _verdict(rows: Sequence[ComparedReading], measured: MeasuredCurve, reference: Reference, index: str) -> Verdict:
    unit = rows[0].gap.symbol.unit
    instrument, scatter = measured.instrument, measured.scatter
    steps, curve_error = reference.steps, 0.0
    if reference.errors:
        its_instrument, its_scatter = reference.errors
        instrument = Symbol(f"Δ_пр.d{index}", finer(unit)).by(uncertainty.in_quadrature, instrument, its_instrument)
        scatter = Symbol(f"s_d{index}", finer(unit)).by(uncertainty.in_quadrature, scatter, its_scatter)
        steps += instrument, scatter
        curve_error = uncertainty.reading_error(its_instrument.value, its_scatter.value)
    error = Symbol(f"Δd_{index}", unit).by(uncertainty.mean_error, instrument, scatter, Symbol("m").given(len(rows)))
    gap = Recomputed.of(Symbol(f"d_{index}.ср", unit), fmean, [row.gap for row in rows])
    outside = tuple(
        row.reading.number
        for row in rows
        if abs(row.gap.value) > math.hypot(measured.of(row.reading).error.value, curve_error)
        and abs(row.gap.value) > _LEAST_OUTSIDE * abs(row.expected.value)
    )
    is_biased = abs(gap.printed) > error.printed
    holds = not is_biased and len(outside) <= _SHARE_OUTSIDE * len(rows)
    return Verdict(gap, steps, error, outside, is_biased, holds)


def compare(
    symbols: LabSymbols,
    index: str,
    measured: MeasuredCurve,
    reference: Reference,
    reliable: bool,
    only: Sequence[Measurement] | None = None,
) -> Comparison:
    """List all the readings' deviations and judge the fitted ones; or both list and judge `only` some."""
    found = deviations(symbols, index, measured.all if only is None else only, reference)
    accepted = {each.reading.number for each in (measured.fitted if only is None else only)}
    judged = [row for row in found.rows if row.reading.number in accepted and reliable]
    verdict = _verdict(judged, measured, reference, index) if len(judged) >= FEWEST_COMPARED else None
    return replace(found, judged=len(judged), verdict=verdict)


def all_hold(verdicts: Iterable[bool | None]) -> bool | None:
    """True if all the verdicts that are not None are true. None if all are None."""
    given = [verdict for verdict in verdicts if verdict is not None]
    return all(given) if given else None
