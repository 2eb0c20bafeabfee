"""Works 4–6: two pumps together."""

from collections.abc import Sequence
from statistics import fmean

from reportgen.errors import NoSolutionError
from reportgen.hydraulics import formulas, stations, uncertainty
from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.roots import root, spaced
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.labs.comparison import Reference, all_hold, compare
from reportgen.works.labs.measured import Series, Trace
from reportgen.works.labs.precision import ByHand, Precision, finer
from reportgen.works.labs.result import Comparison, Harm, Joint, Row
from reportgen.works.labs.task import FEWEST_READINGS, Lab

_FLOWS_SEARCHED = 101


def _summed_head(precision: Precision, pumps: Sequence[Series], flow: Quantity) -> Step:
    return precision.head.at("3.теор").by(formulas.total, *(pump.head.equation.at(flow) for pump in pumps))


def _series_row(precision: Precision, pumps: Sequence[Series], value: float) -> Row:
    flow = precision.flow.at("3.теор")(value)
    total = _summed_head(precision, pumps, flow)
    first, second = total.operands
    return {"Q": flow, "H1": first, "H2": second, "H": total}


def _with_a_spare_decimal(symbol: Symbol) -> Symbol:
    """For the summed curve in parallel: a flat curve magnifies the rounding of a head in the flows."""
    return Symbol(symbol.name, finer(symbol.unit))


def _flow_at(precision: Precision, pump: Series, head: Quantity) -> Quantity:
    exact = round(pump.curve.falling().flow_at(head.value), 9)
    typed = pump.head.equation.printed.falling().flow_at(float(head.printed))
    return ByHand(_with_a_spare_decimal(precision.flow.at(f"{pump.index}.сгл")), exact, typed=typed)


def _parallel_row(precision: Precision, pumps: Sequence[Series], value: float) -> Row:
    head = _with_a_spare_decimal(precision.head.at("3.теор"))(value)
    first, second = (_flow_at(precision, pump, head) for pump in pumps)
    total = _with_a_spare_decimal(precision.flow.at("3.теор")).by(formulas.total, first, second)
    row: dict[str, Quantity] = {"H": head, "Q1": first, "Q2": second, "Q": total}
    if all("N" in pump.traces for pump in pumps):
        powers = [pump.power.equation.at(flow) for pump, flow in zip(pumps, (first, second), strict=True)]
        row["N"] = precision.power.at(".3.теор").by(formulas.total, *powers)
    return row


def _theory_rows(task: Lab, pumps: Sequence[Series], curve: HeadCurve) -> tuple[Row, ...]:
    precision = Precision(task.divisions)
    if task.work.running == "series":
        return tuple(_series_row(precision, pumps, flow) for flow in spaced(curve.low, curve.high, FEWEST_READINGS))
    heads = spaced(curve.head(curve.low), curve.head(curve.high), FEWEST_READINGS)
    return tuple(_parallel_row(precision, pumps, head) for head in heads)


def _nothing_in_common(task: Lab, pumps: Sequence[Series]) -> NoSolutionError:
    precision, in_series = Precision(task.divisions), task.work.running == "series"

    def span(curve: HeadCurve) -> str:
        if in_series:
            return f"от {precision.flow.given(curve.low).number} до {precision.flow.given(curve.high).amount}"
        return f"от {precision.head(curve.head(curve.high)).number} до {precision.head(curve.head(curve.low)).amount}"

    what = "расходов" if in_series else "напоров на падающих ветвях"
    spans = ", ".join(f"у {pump.name} {span(pump.curve)}" for pump in pumps)
    cure = "Сложить их характеристики нельзя. Проверьте единицы или добавьте измерения."
    return task.unsolvable(f"у насосов нет общего диапазона {what}: {spans}. {cure}")


def _summed_reference(task: Lab, pumps: Sequence[Series], curve: HeadCurve | None) -> Reference:
    """In series the two curves' errors add. In parallel the head is common, and they average."""
    precision, in_series = Precision(task.divisions), task.work.running == "series"
    joined, unit = uncertainty.in_quadrature if in_series else uncertainty.error_of_average, finer(precision.head.unit)
    instrument = Symbol("Δ_пр.H.теор", unit).by(joined, *(pump.head.instrument for pump in pumps))
    scatter = Symbol("s_H.теор", unit).by(joined, *(pump.head.scatter for pump in pumps))
    printed = None if in_series else stations.in_parallel(*(pump.head.equation.printed for pump in pumps))

    def head_at(flow: Quantity) -> Quantity:
        if in_series:
            return _summed_head(precision, pumps, flow)
        assert curve
        symbol = _with_a_spare_decimal(precision.head.at("3.теор"))
        return ByHand(symbol, curve.head(flow.value), typed=(printed or curve).head(flow.value))

    return Reference(curve, head_at, (instrument, scatter), (instrument, scatter))


def _likeness(precision: Precision, shorter: Series, longer: Series) -> Comparison:
    """The readings of the pump with the shorter curve, against the other's curve."""
    letter, reliable = f"H{shorter.index}{longer.index}", shorter.reliable and longer.reliable
    return compare(precision, shorter.head, Reference.of(longer.head), letter, reliable)


def _harm(precision: Precision, pump: int, own: Trace) -> Harm | None:
    """Where the curve of a pump's own head in the joint run goes below zero, if it ends there beyond its error."""
    last = max(own.fitted, key=lambda each: each.reading.flow.value).reading.flow
    head = own.equation.at(last)
    loss = ByHand(precision.head, -head.value, typed=-float(head.printed))
    if loss.printed <= own.error.printed:
        return None
    lifting = [flow for flow in spaced(*own.curve.span, _FLOWS_SEARCHED) if own.curve(flow) > 0]
    if not lifting:
        return Harm(pump, None, None, last, loss)
    flow = root(own.curve, lifting[-1], last.value)
    mean_slope = (own.curve(own.curve.span[0]) + loss.value) / (last.value - own.curve.span[0])
    flow_error = own.error.value / max(-own.curve.slope(flow), mean_slope, loss.value / last.value)
    step = (last.value - own.curve.span[0]) / _FLOWS_SEARCHED
    typed = HeadCurve(own.equation, flow - step, flow + step).flow_at(0)
    symbol = precision.flow.at("0")
    return Harm(pump, ByHand(symbol, flow, typed=typed), Symbol("ΔQ_0", symbol.unit)(flow_error), last, loss)


def _weaker(both: Series) -> tuple[int, Trace]:
    """The number of the pump that adds less head in the joint run, and its own head there."""
    own = {pump: both.traces[f"H{pump}"] for pump in (1, 2)}
    pump = min(own, key=lambda number: fmean(each.value.value for each in own[number].fitted))
    return pump, own[pump]


def study(task: Lab, series: Sequence[Series]) -> Joint:
    *pumps, both = series
    precision, in_series = Precision(task.divisions), task.work.running == "series"
    curve = (stations.in_series if in_series else stations.in_parallel)(*(pump.curve for pump in pumps))
    if curve is None and not any(pump.screening.doubts for pump in pumps):
        raise _nothing_in_common(task, pumps)
    reliable = all(each.reliable for each in series)
    head = compare(precision, both.head, _summed_reference(task, pumps, curve), reliable=reliable)
    own: tuple[Comparison, ...] = ()
    idle = harm = None
    if in_series:
        own = tuple(
            compare(precision, both.traces[f"H{pump.index}"], Reference.of(pump.head), f"H{pump.index}", reliable)
            for pump in pumps
        )
        number, weaker = _weaker(both)
        if reliable and weaker.curve(weaker.curve.span[1]) <= weaker.error.value:
            idle, harm = number, _harm(precision, number, weaker)
    shorter, longer = sorted(pumps, key=lambda pump: pump.curve.high)
    return Joint(
        curve=curve,
        rows=_theory_rows(task, pumps, curve) if curve else (),
        head=head,
        own=own,
        shorter=shorter,
        likeness=_likeness(precision, shorter, longer),
        idle=idle,
        harm=harm,
        law=all_hold(each.holds for each in own or (head,)),
    )
