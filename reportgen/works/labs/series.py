"""Working a series: each reading by the practicum's formulas, then the fitted curves and each reading's error."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.stats import fitting, uncertainty
from reportgen.works.common.symbols import DIAMETER, G
from reportgen.works.labs import rig
from reportgen.works.labs.quantities import HOURLY, RHO, LabSymbols, Recomputed, finer, indexed, resolution
from reportgen.works.labs.result import Equation, Fault, MeasuredCurve, Measurement, Reading, Screening, Series, Valve
from reportgen.works.labs.screening import curve_powers
from reportgen.works.labs.task import Lab

_INDICES = {"main": "", "n1": "1", "n2": "2", "pump1": "1", "pump2": "2", "both": "3", "open": "1", "throttled": "2"}
_OWN_INDICES = {"H1": "1.совм", "H2": "2.совм"}  # of each pump's own head in series
_VELOCITY = Symbol("v", Unit("м/с", figures=3))
_FEWEST_FITTED_FLOWS = 2
_SCATTERED_IN_PROPORTION = ("N", "dp")  # these span a wide range; a head's scatter is much the same all along


def _head_steps(task: Lab, head: Symbol, pump_flow: Quantity, pressures: Sequence[Quantity]) -> tuple[Step, ...]:
    """Work out the head of one pump, or of two in series, from each pump's inlet and outlet pressures."""
    pumps = list(zip(pressures[::2], pressures[1::2], strict=True))
    formula = rig.gauge_head if len(pumps) == 1 else rig.series_head
    operands = [pressure for inlet, outlet in pumps for pressure in (outlet, inlet)]
    if not task.gauge_height and not task.bores:
        return (head.by(formula, *operands, RHO, G),)
    index = head.name.partition("_")[2]
    gauged = indexed(Symbol("H_м", head.unit), index).by(formula, *operands, RHO, G)
    height = Symbol("h", units.METRE).given(task.gauge_height or 0)
    if not task.bores:
        return gauged, head.by(formulas.total, gauged, *[height] * len(pumps))
    inlet, outlet = (
        indexed(_VELOCITY.at(side), index).by(rig.velocity, pump_flow, DIAMETER.at(side).given(bore), si=True)
        for side, bore in zip(("вс", "н"), task.bores, strict=True)
    )
    correction = indexed(Symbol("h_п", head.unit), index).by(rig.head_correction, height, outlet, inlet, G)
    return gauged, inlet, outlet, correction, head.by(formulas.total, gauged, *[correction] * len(pumps))


def _rise(symbol: Symbol, pressures: Sequence[Quantity]) -> Quantity:
    if len(pressures) == 2:
        return replace(symbol.by(formulas.difference, pressures[1], pressures[0]), exact=True)
    values = [pressure.value for pressure in pressures]
    return symbol.given(sum(values[1::2]) - sum(values[::2]))


def _valve(task: Lab, setting: float, flow: Quantity) -> Valve:
    """Its capacity is known only for the practicum's valve."""
    turns = Symbol("z", Unit("об.")).given(setting)
    if not task.is_on_practicums_rig or setting < rig.CAPACITY.xs[0]:
        return Valve(turns, None, None)
    symbol = Symbol("k_v", replace(HOURLY, figures=3))
    capacity = Quantity(symbol, rig.CAPACITY(setting), exact=setting in rig.CAPACITY.xs)
    return Valve(turns, capacity, Symbol("Δp_кл", Unit("Па", places=0)).by(rig.valve_drop, flow, capacity))


def work_reading(task: Lab, symbols: LabSymbols, name: str, row: int) -> Reading:
    """Work out one row of the series `name`."""
    columns = task.series[name]
    index = "" if task.work.study == "network" else _INDICES[name]
    flow = symbols.flow.at(index).given(columns["Q"][row]).among(columns["Q"])
    pressures = tuple(
        indexed(Symbol(f"p_{gauge[1]}", units.PASCAL), "" if name == "both" else index).given(columns[gauge][row])
        for gauge in task.work.gauges(name)
    )
    shares_the_flow = name == "both" and task.work.arrangement == "parallel"  # the gauges are on one of two like pumps
    pump_flow = Symbol("Q_н", HOURLY).given(flow.value / 2) if shares_the_flow else flow
    head_steps = _head_steps(task, symbols.head.at(index), pump_flow, pressures)
    own_gauges = {_OWN_INDICES["H1"]: pressures[:2], _OWN_INDICES["H2"]: pressures[2:]} if pressures[2:] else {}
    rise = _rise(symbols.rise, pressures)
    resistance = symbols.resistance(max(columns["Q"]))
    power = useful = efficiency = None
    if "N" in columns:
        power = indexed(symbols.power, index).given(columns["N"][row])
        useful = indexed(symbols.useful, index).by(rig.useful_power, RHO, G, flow, head_steps[-1])
        efficiency = symbols.efficiency.at(index).by(formulas.ratio, useful, power)
    return Reading(
        number=row + 1,
        flow=flow,
        pressures=pressures,
        rise=rise,
        head_steps=head_steps,
        own_steps=tuple(_head_steps(task, symbols.head.at(own), flow, pair) for own, pair in own_gauges.items()),
        power=power,
        useful=useful,
        efficiency=efficiency,
        resistance=resistance.by(formulas.parabola_constant, rise, flow) if flow.value else None,
        valve=_valve(task, columns["turns"][row], flow) if "turns" in columns else None,
    )


def _measured_curve(
    task: Lab, symbols: LabSymbols, name: str, key: str, readings: Sequence[Reading], accepted: Sequence[Reading]
) -> MeasuredCurve:
    """Fit the quantity `key` to the `accepted` readings, and give each of the `readings` its error."""
    points = [(reading.flow.value, reading.values[key].value) for reading in accepted]
    powers = curve_powers(task, key)
    fit = fitting.smooth(points) if powers == fitting.PARABOLA else fitting.fit(points, powers)
    gauges = len(readings[0].pressures) if key == "H" else 2
    instrument = symbols.instrument_error(key, gauges)
    symbol, index = symbols.smoothed(key), _OWN_INDICES.get(key, _INDICES[name])
    error = symbols.error(key).at(index)
    least = resolution(task.divisions, key, gauges).deviation  # readings that all round alike still scatter so much
    scatter = Symbol(f"s_{symbol.name.partition('_')[0]}{index}", finer(error.unit))(max(fit.deviation, least))
    size = Recomputed.of(indexed(symbol, "скв"), uncertainty.root_mean_square, [each.values[key] for each in accepted])

    def scatter_at(value: Quantity) -> Quantity:
        if key not in _SCATTERED_IN_PROPORTION:
            return scatter
        own = Symbol("s_i", scatter.symbol.unit)
        scaled = fit.deviation * abs(value.value) / size.value if size.value else 0.0
        if min(scaled, fit.deviation) > least and value.value > 0:
            return own.by(formulas.scaled, scatter, value, size)
        return own(max(scaled, least))

    def measure(reading: Reading) -> Measurement:
        value = reading.values[key]
        return Measurement(reading, value, error.by(uncertainty.reading_error, instrument, scatter_at(value)))

    every = tuple(map(measure, readings))
    fitted = tuple(every[reading.number - 1] for reading in accepted)
    equation = Equation.of(indexed(indexed(symbol, index), "сгл"), HeadCurve(fit, *fit.span), fit.terms)
    return MeasuredCurve(every, fitted, fit, equation, instrument, scatter)


def _efficiency(task: Lab, curves: Mapping[str, MeasuredCurve], reading: Reading, eta: Step) -> Measurement:
    head, power = curves["H"].of(reading), curves["N"].of(reading)
    flow_error = Symbol("ΔQ", HOURLY).given(task.divisions["Q"] / 2)
    symbol = Symbol(f"Δ{eta.symbol.name}", eta.symbol.unit)
    if eta.printed > 0:
        operands = flow_error, reading.flow, head.error, head.value, power.error, power.value
        return Measurement(reading, eta, symbol.by(uncertainty.efficiency_error, eta, *operands))
    # With no flow or no head there are no relative errors, so take the absolute error of Q·H.
    product = math.hypot(flow_error.value * head.value.value, reading.flow.value * head.error.value)
    return Measurement(reading, eta, symbol(rig.useful_power(RHO.value, G.value, 1, product) / power.value.value))


def fit_series(task: Lab, symbols: LabSymbols, name: str, readings: Sequence[Reading], screening: Screening) -> Series:
    """Fit a series' curves to the readings that passed the screening, or to the faulty ones too if few did."""
    controlled = [reading for reading in readings if reading.number not in screening.uncontrolled]
    accepted = [reading for reading in controlled if reading.number not in screening.rejected]
    mostly_swapped = 2 * len(screening.faults.get(Fault.SWAPPED_GAUGES, ())) > len(readings)
    has_a_curve = len({reading.flow.value for reading in accepted}) >= _FEWEST_FITTED_FLOWS
    reliable = len(accepted) == len(controlled) or (has_a_curve and not mostly_swapped)
    keys = [key for key in readings[0].values if key not in ("eta", "dp")]
    if task.work.study == "network":
        keys.append("dp")
    fitted = accepted if reliable else controlled
    curves = {key: _measured_curve(task, symbols, name, key, readings, fitted) for key in keys}
    efficiencies = tuple(_efficiency(task, curves, each, each.efficiency) for each in readings if each.efficiency)
    return Series(name, _INDICES[name], tuple(readings), screening, reliable, curves, efficiencies)
