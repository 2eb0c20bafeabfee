"""What the pumps do: their curves added, their regimes, and the two ways of regulating."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from reportgen.hydraulics import drive, formulas, piston, regulation
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Missing, Pump, meet
from reportgen.hydraulics.roots import Function
from reportgen.hydraulics.stations import InSeries, Share, Station, shares
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE, MILLIMETRE, Unit
from reportgen.works import symbols
from reportgen.works.base import Point
from reportgen.works.system.result import (
    Addition,
    Alone,
    Delivery,
    Joining,
    PumpPoint,
    PumpTable,
    Regime,
    Slowed,
    SumColumn,
    Term,
    Throttled,
)
from reportgen.works.system.task import Centrifugal, centrifugals
from reportgen.works.tabulating import STEPS, round_values

AREA = Symbol("f", Unit("м²"))
_RATIO = Symbol("i")
_SAME = 1e-9  # the share by which a search may miss


def pump_tables(station: Station) -> Iterator[PumpTable]:
    alike: dict[Centrifugal, list[Centrifugal]] = {}
    for pump in centrifugals(station):
        alike.setdefault(replace(pump, index=""), []).append(pump)
    columns = symbols.FLOW, symbols.HEAD, symbols.EFFICIENCY_PERCENT
    for pump, same in alike.items():
        rows = zip(pump.flows, pump.head.ys, pump.efficiency.ys, strict=True)
        yield PumpTable(tuple(same), tuple(tuple(map(Symbol.given, columns, row)) for row in rows))


def pump_term(station: Station) -> Term:
    index = "Н" + "+".join(pump.index.removeprefix("Н") for pump in centrifugals(station))
    return Term(station, symbols.FLOW.at(index), symbols.HEAD.at(index))


def _within(low: float, high: float, symbol: Symbol) -> list[Quantity]:
    """Round values, and the two ends in place of the nearest of them."""
    margin = (high - low) / STEPS / 2
    inner = [symbol.given(value) for value in round_values(low, high) if low + margin < value < high - margin]
    return [_plain(symbol, low), *inner, _plain(symbol, high)]


def _plain(symbol: Symbol, value: float) -> Quantity:
    """With no trailing zeros if it is a table's own value."""
    return min(symbol.given(value), symbol(value), key=lambda quantity: len(quantity.number))


def _rounded_like(own: Quantity, other: Quantity) -> Quantity:
    return other.named(own.symbol) if math.isclose(own.value, other.value, rel_tol=_SAME) else own


def pump_sums(station: Station) -> Iterator[Addition]:
    """Each group after the groups inside it."""
    if isinstance(station, Pump):
        return
    for member in station.members:
        yield from pump_sums(member)
    own, terms, columns = pump_term(station), tuple(map(pump_term, station.members)), []
    if isinstance(station, InSeries):
        for flow in _within(*station.span, symbols.FLOW):
            heads = tuple(
                term.head(member.head(flow.value)) for term, member in zip(terms, station.members, strict=True)
            )
            columns.append(SumColumn(flow, heads, own.head.by(formulas.total, *heads)))
    else:
        for head in _within(*station.heads, symbols.HEAD):
            flows = tuple(term.flow(flow) for term, flow in zip(terms, station.flows_at(head.value), strict=True))
            columns.append(SumColumn(head, flows, own.flow.by(formulas.total, *flows)))
        columns.reverse()
    joining = Joining.SERIES if isinstance(station, InSeries) else Joining.PARALLEL
    key = "pumps" + "".join(pump.index.removeprefix("Н") for pump in centrifugals(station))
    yield Addition(key, joining, terms, own, tuple(columns))


def delivery_of(pump: Piston) -> Delivery:
    bore, stroke = Symbol("D", MILLIMETRE).given(pump.bore), Symbol("S", MILLIMETRE).given(pump.stroke)
    areas, speed = [AREA.at("п").by(piston.area, bore, si=True)], symbols.SPEED.given(pump.speed)
    formula: Callable[..., float] = piston.single_acting if pump.acting == 1 else piston.double_acting
    if pump.acting == 2 and pump.rod:
        areas.append(AREA.at("шт").by(piston.area, symbols.DIAMETER.at("шт").given(pump.rod), si=True))
        formula = piston.double_acting_with_rod
    volume = Symbol("Q_т", Unit("м³/с")).by(formula, *areas, stroke, speed, si=True)
    swept = symbols.FLOW.at("т").by(formulas.total, volume)
    flow = symbols.FLOW.at("A").by(formulas.product, symbols.EFFICIENCY.at("об").given(pump.volumetric), swept)
    return Delivery(tuple(areas), stroke, speed, volume, swept, flow)


@dataclass(frozen=True)
class Powers:
    """Regimes with their powers, for one liquid. A `name` is the point's: A, A1, A3 or B."""

    density: Quantity

    def _shaft(self, index: str, flow: Quantity, head: Quantity, efficiency: Quantity) -> Step:
        return symbols.POWER.at(index).by(
            formulas.shaft_power, flow, head, self.density, symbols.G, efficiency, si=True
        )

    def _useful(self, flow: Quantity, head: Quantity, name: str = "A") -> Step:
        symbol = symbols.POWER.at("п" if name == "A" else f"п.{name}")
        return symbol.by(drive.useful_power, flow, head, self.density, symbols.G, si=True)

    def with_efficiency(self, flow: Quantity, head: Quantity, efficiency: float | None) -> Regime:
        """Point A of a pump that has no curves."""
        if efficiency is None:
            return Regime(Point(flow, head), self._useful(flow, head))
        given = symbols.EFFICIENCY.given(efficiency)
        return Regime(Point(flow, head, given, self._shaft("A", flow, head, given)), self._useful(flow, head))

    def _of_one(self, share: Share, index: str, group: Point) -> PumpPoint:
        """A flow or a head that is also the whole `group`'s is printed as the group's is."""
        pump = share.pump
        assert isinstance(pump, Centrifugal)
        flow = _rounded_like(symbols.FLOW.at(index)(share.flow), group.flow)
        head = _rounded_like(symbols.HEAD.at(index)(share.head), group.head)
        return PumpPoint(pump, Point(flow, head) if share.shut else self._read(pump, index, flow, head), share.shut)

    def _read(self, pump: Centrifugal, index: str, flow: Quantity, head: Quantity) -> Point:
        if not pump.has_efficiency:
            return Point(flow, head)
        efficiency = symbols.EFFICIENCY.at(index)(pump.efficiency(flow.value))
        return Point(flow, head, efficiency, self._shaft(index, flow, head, efficiency))

    def on_curve(self, station: Station, name: str, flow: Quantity) -> Regime:
        flow, head = flow.named(symbols.FLOW.at(name)), symbols.HEAD.at(name)(station.head(flow.value))
        useful = self._useful(flow, head, name)
        if isinstance(station, Centrifugal):
            point = self._read(station, name, flow, head)
            return Regime(point, useful, (PumpPoint(station, point),))
        each = zip(shares(station, flow.value), centrifugals(station), strict=True)
        suffix = "" if name == "A" else f".{name}"
        pumps = tuple(self._of_one(share, pump.index + suffix, Point(flow, head)) for share, pump in each)
        powers = [pump.point.power for pump in pumps if pump.point.power]
        if len(powers) < sum(not pump.shut for pump in pumps):
            return Regime(Point(flow, head), useful, pumps)
        power = symbols.POWER.at(name).by(formulas.total, *powers)
        return Regime(
            Point(flow, head, symbols.EFFICIENCY.at(name).by(formulas.ratio, useful, power), power), useful, pumps
        )

    def alone(self, station: Station, system: Function, together: Quantity) -> Iterator[Alone]:
        """Each different pump of a group, working by itself."""
        alike: dict[tuple[Pchip, Pchip], list[Centrifugal]] = {}
        for pump in centrifugals(station):
            alike.setdefault((pump.head, pump.efficiency), []).append(pump)
        for pumps in alike.values():
            pump, number = pumps[0], pumps[0].index.removeprefix("Н")
            flow, index = meet(pump, system).flow, f"D{number}"
            if isinstance(flow, Missing):
                yield Alone(tuple(pumps), f"D_{number}", flow, None)
                continue
            point = self._read(pump, index, symbols.FLOW.at(index)(flow), symbols.HEAD.at(index)(pump.head(flow)))
            gain = symbols.PERCENT.at(number).by(formulas.percent_change, together, point.flow)
            yield Alone(tuple(pumps), f"D_{number}", point, gain)

    def throttled(self, station: Station, flow: Quantity, needed: Quantity) -> Throttled | Missing:
        head = regulation.throttled_head(station, flow.value, needed.value)
        if isinstance(head, Missing):
            return head
        regime = self.on_curve(station, "A1", flow)
        return Throttled(regime, Symbol("h_др", METRE).by(formulas.difference, regime.point.head, needed))

    def slowed(self, station: Station, flow: Quantity, head: Quantity) -> Slowed | Missing:
        """All the pumps change their speeds in one ratio."""
        constant = symbols.SIMILARITY.by(formulas.parabola_constant, head, flow)
        crossing = regulation.similar_flow(station, constant.value)
        if isinstance(crossing, Missing):
            return crossing
        similar = self.on_curve(station, "B", symbols.FLOW(crossing))
        old = {pump.index: pump.speed for pump in centrifugals(station)}
        is_common, speeds = len(set(old.values())) == 1, {}
        for index, speed in old.items():
            before = symbols.SPEED if is_common else symbols.SPEED.at(index)
            after = symbols.SPEED.at("x" if is_common else f"x.{index}")
            if speed:
                speeds[index] = after.by(formulas.scaled, before.given(speed), flow, similar.point.flow)
        efficiency = similar.point.efficiency
        power = self._shaft("A3", flow, head, efficiency) if efficiency else None
        ratio = _RATIO.by(formulas.ratio, flow, similar.point.flow)
        return Slowed(constant, similar, ratio, speeds, next(iter(speeds.values()), None) if is_common else None, power)

    def with_new_strokes(self, before: Point, speed: Quantity, flow: Quantity, head: Quantity) -> Slowed:
        """A piston pump's delivery goes as its speed, and its η is taken to stay."""
        new_speed = symbols.SPEED.at("x").by(formulas.scaled, speed, flow, before.flow)
        power = self._shaft("A3", flow, head, before.efficiency) if before.efficiency else None
        return Slowed(None, None, _RATIO.by(formulas.ratio, flow, before.flow), {"Н": new_speed}, new_speed, power)
