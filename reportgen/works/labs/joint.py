"""Works 4–6: two pumps together, in series or in parallel."""

from collections.abc import Sequence
from statistics import fmean

from reportgen.errors import NoSolutionError
from reportgen.hydraulics import formulas, stations
from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.roots import root, spaced
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.stats import uncertainty
from reportgen.works.labs.comparison import Reference, all_hold, compare
from reportgen.works.labs.quantities import LabSymbols, Recomputed, finer
from reportgen.works.labs.result import Comparison, Joint, MeasuredCurve, NegativeHead, Row, Series
from reportgen.works.labs.task import FEWEST_READINGS, Lab

_FLOWS_SEARCHED = 101


def _summed_head(symbols: LabSymbols, pumps: Sequence[Series], flow: Quantity) -> Step:
    return symbols.head.at("3.теор").by(formulas.total, *(pump.head.equation.at(flow) for pump in pumps))


def _series_row(symbols: LabSymbols, pumps: Sequence[Series], value: float) -> Row:
    """A point of the summed curve in series, at the flow `value`."""
    flow = symbols.flow.at("3.теор")(value)
    total = _summed_head(symbols, pumps, flow)
    return {"Q": flow, "H1": total.operands[0], "H2": total.operands[1], "H": total}


def _with_a_spare_decimal(symbol: Symbol) -> Symbol:
    """In parallel, heads and flows get one more decimal: on a flat curve, rounding the head moves the flow far."""
    return Symbol(symbol.name, finer(symbol.unit))


def _flow_at(symbols: LabSymbols, pump: Series, head: Quantity) -> Quantity:
    exact = round(pump.head.equation.exact.falling().flow_at(head.value), 9)
    printed = pump.head.equation.printed.falling().flow_at(float(head.printed))
    return Recomputed(_with_a_spare_decimal(symbols.flow.at(f"{pump.index}.сгл")), exact, from_printed=printed)


def _parallel_row(symbols: LabSymbols, pumps: Sequence[Series], value: float) -> Row:
    """A point of the summed curve in parallel, at the head `value`."""
    head = _with_a_spare_decimal(symbols.head.at("3.теор"))(value)
    first, second = (_flow_at(symbols, pump, head) for pump in pumps)
    total = _with_a_spare_decimal(symbols.flow.at("3.теор")).by(formulas.total, first, second)
    row: dict[str, Quantity] = {"H": head, "Q1": first, "Q2": second, "Q": total}
    if all("N" in pump.curves for pump in pumps):
        powers = [pump.power.equation.at(flow) for pump, flow in zip(pumps, (first, second), strict=True)]
        row["N"] = symbols.power.at(".3.теор").by(formulas.total, *powers)
    return row


def _theory_rows(symbols: LabSymbols, pumps: Sequence[Series], curve: HeadCurve, in_series: bool) -> tuple[Row, ...]:
    if in_series:
        return tuple(_series_row(symbols, pumps, flow) for flow in spaced(curve.low, curve.high, FEWEST_READINGS))
    heads = spaced(curve.head(curve.low), curve.head(curve.high), FEWEST_READINGS)
    return tuple(_parallel_row(symbols, pumps, head) for head in heads)


def _no_overlap(task: Lab, symbols: LabSymbols, pumps: Sequence[Series], in_series: bool) -> NoSolutionError:
    def span(curve: HeadCurve) -> str:
        if in_series:
            return f"от {symbols.flow.given(curve.low).number} до {symbols.flow.given(curve.high).amount}"
        return f"от {symbols.head(curve.head(curve.high)).number} до {symbols.head(curve.head(curve.low)).amount}"

    what = "расходов" if in_series else "напоров на падающих ветвях"
    spans = ", ".join(f"у {pump.name} {span(pump.head.equation.exact)}" for pump in pumps)
    cure = "Сложить их характеристики нельзя. Проверьте единицы или добавьте измерения."
    return task.unsolvable(f"у насосов нет общего диапазона {what}: {spans}. {cure}")


def _theory(symbols: LabSymbols, pumps: Sequence[Series], curve: HeadCurve | None, in_series: bool) -> Reference:
    """The summed curve with its errors. In series the pumps' errors add; in parallel they are averaged."""
    combine = uncertainty.in_quadrature if in_series else uncertainty.error_of_average
    symbol = _with_a_spare_decimal(symbols.head.at("3.теор"))
    instrument = Symbol("Δ_пр.H.теор", symbol.unit).by(combine, *(pump.head.instrument for pump in pumps))
    scatter = Symbol("s_H.теор", symbol.unit).by(combine, *(pump.head.scatter for pump in pumps))
    printed = None if in_series else stations.in_parallel(*(pump.head.equation.printed for pump in pumps))

    def head_at(flow: Quantity) -> Quantity:
        if in_series:
            return _summed_head(symbols, pumps, flow)
        assert curve
        return Recomputed(symbol, curve.head(flow.value), from_printed=(printed or curve).head(flow.value))

    return Reference(curve, head_at, (instrument, scatter), (instrument, scatter))


def _negative_head(symbols: LabSymbols, pump: int, own: MeasuredCurve) -> NegativeHead | None:
    """Find where a pump's own head in the joint run crosses zero, if it ends below zero by more than its error."""
    last = max(own.fitted, key=lambda each: each.reading.flow.value).reading.flow
    head = own.equation.at(last)
    loss = Recomputed(symbols.head, -head.value, from_printed=-float(head.printed))
    if loss.printed <= own.error.printed:
        return None
    low, high = own.fit.span
    lifting = [flow for flow in spaced(low, high, _FLOWS_SEARCHED) if own.fit(flow) > 0]
    if not lifting:
        return NegativeHead(pump, None, None, last, loss)
    flow = root(own.fit, lifting[-1], high)
    mean_slope = (own.fit(low) + loss.value) / (high - low)
    flow_error = own.error.value / max(-own.fit.slope(flow), mean_slope, loss.value / high)
    step = (high - low) / _FLOWS_SEARCHED
    printed = HeadCurve(own.equation, flow - step, flow + step).flow_at(0)
    zero = Recomputed(symbols.flow.at("0"), flow, from_printed=printed)
    return NegativeHead(pump, zero, Symbol("ΔQ_0", symbols.flow.unit)(flow_error), last, loss)


def study_joint(task: Lab, symbols: LabSymbols, first: Series, second: Series, both: Series) -> Joint:
    pumps = first, second
    in_series = task.work.arrangement == "series"
    curve = (stations.in_series if in_series else stations.in_parallel)(*(pump.head.equation.exact for pump in pumps))
    if curve is None and not any(pump.screening.faults for pump in pumps):
        raise _no_overlap(task, symbols, pumps, in_series)
    reliable = first.reliable and second.reliable and both.reliable
    head = compare(symbols, "H", both.head, _theory(symbols, pumps, curve, in_series), reliable)
    own: tuple[Comparison, ...] = ()
    zero_head_pump = negative_head = None
    if in_series:
        alone = {"H1": Reference.of(first.head), "H2": Reference.of(second.head)}
        own = tuple(compare(symbols, key, both.curves[key], alone[key], reliable) for key in alone)
        weaker = min(1, 2, key=lambda pump: fmean(each.value.value for each in both.curves[f"H{pump}"].fitted))
        its_head = both.curves[f"H{weaker}"]
        if reliable and its_head.fit(its_head.fit.span[1]) <= its_head.error.value:
            zero_head_pump, negative_head = weaker, _negative_head(symbols, weaker, its_head)
    shorter, longer = sorted(pumps, key=lambda pump: pump.head.fit.span[1])
    index = f"H{shorter.index}{longer.index}"
    between_pumps = compare(symbols, index, shorter.head, Reference.of(longer.head), first.reliable and second.reliable)
    rows = _theory_rows(symbols, pumps, curve, in_series) if curve else ()
    law = all_hold(each.holds for each in own or (head,))
    return Joint(curve, rows, head, own, shorter, between_pumps, zero_head_pump, negative_head, law)
