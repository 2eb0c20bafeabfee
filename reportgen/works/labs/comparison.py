"""Holding readings against a curve, and a curve's ends against each other, within the error.

A verdict is taken from the printed numbers, so that the reader comes to the same one.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from reportgen.hydraulics import formulas, uncertainty
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.labs.measured import Measured, Trace
from reportgen.works.labs.precision import ByHand, Precision, finer, indexed
from reportgen.works.labs.result import Compared, Comparison, Deviation, Trend, Verdict

FEWEST_COMPARED = 3
_SHARE_OUTSIDE = 1 / 3  # of the readings may stand further off than their errors
_LEAST_OUTSIDE = 0.05  # of the value: a few readings may understate their own scatter
_SCALE_OF_PERCENT = 1e3


@dataclass(frozen=True, slots=True)
class Reference:
    """A curve to compare with. `value_at` reads it as the report prints it.

    `errors` are its instrumental error and its scatter, if it was drawn through readings. `steps` work them out.
    """

    curve: HeadCurve | None
    value_at: Callable[[Quantity], Quantity]
    errors: tuple[Quantity, Quantity] | None = None
    steps: tuple[Step, ...] = ()

    @classmethod
    def of(cls, trace: Trace) -> "Reference":
        return cls(trace.equation.exact, trace.equation.at, (trace.instrument, trace.scatter))


def _compared(precision: Precision, letter: str, measured: Measured, reference: Reference) -> Compared:
    value, expected = measured.value, reference.value_at(measured.reading.flow)
    gap = Symbol(f"d_{letter}", value.symbol.unit).by(formulas.difference, value, expected)
    percent = None
    if expected.printed > 0:
        percent = precision.percent.at(letter).by(formulas.percent_change, value, expected)
        percent = percent.without_noise(_SCALE_OF_PERCENT)
    return Compared(measured.reading, value, expected, gap, percent)


def _mean_size(values: list[float]) -> float:
    return fmean(map(abs, values))


def _largest_size(values: list[float]) -> float:
    return max(map(abs, values))


def deviation(precision: Precision, letter: str, readings: Iterable[Measured], reference: Reference) -> Deviation:
    """Of the readings that the curve reaches. `letter` is the subscript of this comparison's symbols."""
    reached = [each for each in readings if reference.curve and reference.curve.covers(each.reading.flow.value)]
    rows = tuple(_compared(precision, letter, each, reference) for each in reached)
    percents = [row.percent for row in rows if row.percent]
    if not percents:
        return Deviation(rows, None, None)
    mean = ByHand.of(precision.percent.at(f"{letter}.ср"), _mean_size, percents)
    largest = ByHand.of(precision.percent.at(f"{letter}.макс"), _largest_size, percents)
    return Deviation(rows, mean, largest)


def _verdict(rows: Sequence[Compared], trace: Trace, reference: Reference, letter: str) -> Verdict:
    unit = rows[0].gap.symbol.unit
    instrument, scatter = trace.instrument, trace.scatter
    steps, curve_error = reference.steps, 0.0
    if reference.errors:
        of_instrument, of_scatter = reference.errors
        instrument = Symbol(f"Δ_пр.d{letter}", finer(unit)).by(uncertainty.in_quadrature, instrument, of_instrument)
        scatter = Symbol(f"s_d{letter}", finer(unit)).by(uncertainty.in_quadrature, scatter, of_scatter)
        steps += instrument, scatter
        curve_error = uncertainty.reading_error(of_instrument.value, of_scatter.value)
    error = Symbol(f"Δd_{letter}", unit).by(uncertainty.mean_error, instrument, scatter, Symbol("m").given(len(rows)))
    gap = ByHand.of(Symbol(f"d_{letter}.ср", unit), fmean, [row.gap for row in rows])
    outside = tuple(
        row.reading.number
        for row in rows
        if abs(row.gap.value) > math.hypot(trace.of(row.reading).error.value, curve_error)
        and abs(row.gap.value) > _LEAST_OUTSIDE * abs(row.expected.value)
    )
    is_biased = abs(gap.printed) > error.printed
    return Verdict(gap, steps, error, outside, is_biased, is_misshapen=len(outside) > _SHARE_OUTSIDE * len(rows))


def compare(
    precision: Precision,
    trace: Trace,
    reference: Reference,
    letter: str = "H",
    reliable: bool = True,
    only: Sequence[Measured] | None = None,
) -> Comparison:
    """All readings are listed, and the fitted ones are judged; or `only` some are both listed and judged."""
    found = deviation(precision, letter, trace.all if only is None else only, reference)
    sound = {each.reading.number for each in (trace.fitted if only is None else only)}
    judged = [row for row in found.rows if row.reading.number in sound and reliable]
    verdict = _verdict(judged, trace, reference, letter) if len(judged) >= FEWEST_COMPARED else None
    return Comparison(found, len(judged), verdict)


def all_hold(verdicts: Iterable[bool | None]) -> bool | None:
    """Of those that could be given."""
    given = [verdict for verdict in verdicts if verdict is not None]
    return all(given) if given else None


def trend(trace: Trace, symbol: Symbol, value_at: Callable[[Quantity, Symbol], Quantity], error: Quantity) -> Trend:
    """Between the least and the largest flow of the trace's fitted readings."""
    flows = sorted((each.reading.flow for each in trace.fitted), key=lambda flow: flow.value)
    start, end = value_at(flows[0], indexed(symbol, "нач")), value_at(flows[-1], indexed(symbol, "кон"))
    change = end.printed - start.printed
    direction = 0
    if abs(change) > error.printed:
        direction = 1 if change > 0 else -1
    return Trend((flows[0], flows[-1]), start, end, error, direction)


def fitted_trend(symbol: Symbol, trace: Trace) -> Trend:
    """Along the curve that the figure shows."""
    return trend(trace, symbol, trace.equation.at, trace.error)
