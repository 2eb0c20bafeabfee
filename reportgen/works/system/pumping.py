"""What the pumps do: their curves added, their regimes, and the two ways of regulating."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from reportgen.hydraulics import formulas, piston, regulation
from reportgen.hydraulics.curves import Pchip, Polynomial, polynomial
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Missing, Pump, intersect
from reportgen.hydraulics.roots import Function
from reportgen.hydraulics.stations import InSeries, Share, Station, shares
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE, MILLIMETRE, Unit
from reportgen.works.base import Point
from reportgen.works.common import regulation as steps
from reportgen.works.common import symbols
from reportgen.works.common.tabulating import STEPS, round_in
from reportgen.works.system.result import (
    Addition,
    Delivery,
    Joining,
    PumpPoint,
    PumpTable,
    Regime,
    Rescaling,
    SinglePump,
    SpeedControl,
    SumColumn,
    Term,
    ThrottleControl,
)
from reportgen.works.system.task import Centrifugal, centrifugals

AREA = Symbol("f", Unit("м²"))
_RATIO = Symbol("i")
_SAME = 1e-9  # the share by which a search may miss


def _read_at(curve: Pchip, symbol: Symbol, flow: Quantity) -> Quantity | None:
    """A curve's value at one flow of a pump's table: as it was given, or by its equation. None if it is negative."""
    if curve(flow.value) < 0:
        return None
    if not isinstance(curve, Polynomial):
        return symbol.given(curve(flow.value))
    in_shown_unit = partial(polynomial, [term / symbol.unit.size for term in curve.terms])
    return Symbol(symbol.name, Unit(symbol.unit.text)).by(in_shown_unit, flow.as_shown())


def _alike(pumps: Iterable[Centrifugal], key: Callable[[Centrifugal], Hashable]) -> list[tuple[Centrifugal, ...]]:
    groups: dict[Hashable, list[Centrifugal]] = {}
    for pump in pumps:
        groups.setdefault(key(pump), []).append(pump)
    return list(map(tuple, groups.values()))


def pump_tables(station: Station, flow: Symbol) -> Iterator[PumpTable]:
    """The curves as they were given; those of an equation at round flows."""
    for same in _alike(centrifugals(station), lambda pump: replace(pump.rated or pump, index="")):
        rated = same[0].rated or same[0]
        flows = list(rated.flows)
        if isinstance(rated.head, Polynomial):
            flows = [each for each in round_in(flow.unit, flows[0], flows[-1]) if flows[0] <= each <= flows[-1]]
        curves = (rated.head, symbols.HEAD), (rated.efficiency, symbols.EFFICIENCY_PERCENT)
        points = tuple((at, *(_read_at(*curve, at) for curve in curves)) for at in map(flow.given, flows))
        yield PumpTable(same, points, tuple(each for each in points[len(points) // 2] if isinstance(each, Step)))


def _by_square(ratio: float, head: float) -> float:
    return ratio**2 * head


def rescalings(tables: Sequence[PumpTable], flow: Symbol) -> Iterator[Rescaling]:
    """For each pump that runs at another speed than its table's."""
    is_one_of_several = len(tables) > 1 or len(tables[0].pumps) > 1
    for table in tables:
        for same in _alike((pump for pump in table.pumps if pump.rated), lambda pump: pump.speed_ratio):
            pump, speed = same[0], None
            suffix = f".{pump.index}" if is_one_of_several else ""
            ratio = Symbol(f"k_n{suffix}").given(pump.speed_ratio)
            if pump.speed:
                rated = symbols.SPEED.at(f"ном{suffix}").given(pump.speed / pump.speed_ratio)
                working = symbols.SPEED.at(suffix[1:])
                if pump.is_ratio_given:
                    speed = replace(working.by(formulas.product, ratio, rated), exact=True)
                else:
                    ratio = ratio.symbol.by(formulas.ratio, working.given(pump.speed), rated)
            new_flow, new_head = Symbol("Q′", flow.unit), Symbol("H′", METRE)
            points = tuple(
                (at and new_flow.by(formulas.product, ratio, at), head and new_head.by(_by_square, ratio, head), eta)
                for at, head, eta in table.points
            )
            yield Rescaling(same, ratio, speed, points)


def pump_term(station: Station, flow: Symbol = symbols.FLOW) -> Term:
    index = "Н" + "+".join(pump.index.removeprefix("Н") for pump in centrifugals(station))
    return Term(station, flow.at(index), symbols.HEAD.at(index))


def _within(low: float, high: float, symbol: Symbol) -> list[Quantity]:
    """Round values from `low` to `high`, with those two ends in place of the nearest round ones."""
    margin = (high - low) / STEPS / 2
    inner = [symbol.given(value) for value in round_in(symbol.unit, low, high) if low + margin < value < high - margin]
    return [_plain(symbol, low), *inner, _plain(symbol, high)]


def _plain(symbol: Symbol, value: float) -> Quantity:
    """The value as a quantity, with no trailing zeros if it is a table's own."""
    return min(symbol.given(value), symbol(value), key=lambda quantity: len(quantity.number))


def _rounded_like(own: Quantity, other: Quantity) -> Quantity:
    return other.named(own.symbol) if math.isclose(own.value, other.value, rel_tol=_SAME) else own


def pump_sums(station: Station, symbol: Symbol) -> Iterator[Addition]:
    """The table that adds up each group of pumps, inner groups first."""
    if isinstance(station, Pump):
        return
    for member in station.members:
        yield from pump_sums(member, symbol)
    own, terms = pump_term(station, symbol), tuple(pump_term(member, symbol) for member in station.members)
    columns = []
    if isinstance(station, InSeries):
        for flow in _within(*station.span, symbol):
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


def delivery_of(pump: Piston, symbol: Symbol) -> Delivery:
    bore, stroke = Symbol("D", MILLIMETRE).given(pump.bore), Symbol("S", MILLIMETRE).given(pump.stroke)
    areas, speed = [AREA.at("п").by(piston.area, bore, si=True)], symbols.SPEED.given(pump.speed)
    formula: Callable[..., float] = piston.single_acting if pump.acting == 1 else piston.double_acting
    if pump.acting == 2 and pump.rod:
        areas.append(AREA.at("шт").by(piston.area, symbols.DIAMETER.at("шт").given(pump.rod), si=True))
        formula = piston.double_acting_with_rod
    volume = Symbol("Q_т" if pump.cylinders == 1 else "Q_ц", Unit("м³/с")).by(formula, *areas, stroke, speed, si=True)
    swept = symbol.at("т").by(formulas.total, volume)
    if pump.cylinders > 1:
        swept = symbol.at("т").by(
            formulas.product, Symbol("z").given(pump.cylinders), symbol.at("ц").by(formulas.total, volume)
        )
    flow = symbol.at("A").by(formulas.product, symbols.EFFICIENCY.at("об").given(pump.volumetric), swept)
    return Delivery(tuple(areas), stroke, speed, volume, swept, flow)


@dataclass(frozen=True)
class Regimes:
    """Works out the pumps' regimes for a liquid of this density. A `name` is the point's: A, A1, A3 or B."""

    density: Quantity
    flow: Symbol

    def with_efficiency(self, flow: Quantity, head: Quantity, efficiency: float | None) -> Regime:
        """Point A of a pump that has no curves."""
        given = symbols.EFFICIENCY.given(efficiency) if efficiency else None
        power = steps.shaft_power("A", flow, head, self.density, given) if given else None
        return Regime(Point(flow, head, given, power), steps.useful_power("п", flow, head, self.density))

    def _of_one(self, share: Share, index: str, group: Point) -> PumpPoint:
        """One pump's point. A flow or a head that is also the whole `group`'s is rounded as the group's is."""
        pump = share.pump
        assert isinstance(pump, Centrifugal)
        flow = _rounded_like(self.flow.at(index)(share.flow), group.flow)
        head = _rounded_like(symbols.HEAD.at(index)(share.head), group.head)
        return PumpPoint(pump, Point(flow, head) if share.shut else self._read(pump, index, flow, head), share.shut)

    def _read(self, pump: Centrifugal, index: str, flow: Quantity, head: Quantity) -> Point:
        efficiency = pump.efficiency(flow.value) if pump.has_efficiency else None
        return steps.regime(index, flow, head, self.density, efficiency)

    def on_curve(self, station: Station, name: str, flow: Quantity) -> Regime:
        flow, head = flow.named(self.flow.at(name)), symbols.HEAD.at(name)(station.head(flow.value))
        suffix = "" if name == "A" else f".{name}"
        useful = steps.useful_power(f"п{suffix}", flow, head, self.density)
        if isinstance(station, Centrifugal):
            point = self._read(station, name, flow, head)
            return Regime(point, useful, (PumpPoint(station, point),))
        each = zip(shares(station, flow.value), centrifugals(station), strict=True)
        pumps = tuple(self._of_one(share, pump.index + suffix, Point(flow, head)) for share, pump in each)
        powers = [pump.point.power for pump in pumps if pump.point.power]
        if len(powers) < sum(not pump.shut for pump in pumps):
            return Regime(Point(flow, head), useful, pumps)
        power = symbols.POWER.at(name).by(formulas.total, *powers)
        efficiency = symbols.EFFICIENCY.at(name).by(formulas.ratio, useful, power)
        return Regime(Point(flow, head, efficiency, power), useful, pumps)

    def alone(self, station: Station, system: Function, together: Quantity) -> Iterator[SinglePump]:
        """Each different pump of a group, working by itself."""
        for pumps in _alike(centrifugals(station), lambda pump: (pump.head, pump.efficiency)):
            pump, number = pumps[0], pumps[0].index.removeprefix("Н")
            flow, index = intersect(pump, system).flow, f"D{number}"
            if isinstance(flow, Missing):
                yield SinglePump(pumps, f"D_{number}", flow, None)
                continue
            point = self._read(pump, index, self.flow.at(index)(flow), symbols.HEAD.at(index)(pump.head(flow)))
            gain = symbols.PERCENT.at(number).by(formulas.percent_change, together, point.flow)
            yield SinglePump(pumps, f"D_{number}", point, gain)

    def throttled(self, station: Station, change: float, flow: Quantity, needed: Quantity) -> ThrottleControl | Missing:
        head = regulation.throttled_head(station, change, flow.value, needed.value)
        if isinstance(head, Missing):
            return head
        regime = self.on_curve(station, "A1", flow)
        return ThrottleControl(regime, steps.throttle_loss(regime.point.head, needed))

    def at_new_speed(self, station: Station, flow: Quantity, head: Quantity) -> SpeedControl | Missing:
        """Speed control to this flow and head, with all the pumps' speeds changed in one ratio."""
        constant = steps.similarity_constant(flow, head)
        crossing = regulation.similar_flow(station, constant.value)
        if isinstance(crossing, Missing):
            return crossing
        similar = self.on_curve(station, "B", self.flow(crossing))
        old = {pump.index: pump.speed for pump in centrifugals(station)}
        is_common, speeds = len(set(old.values())) == 1, {}
        for index, speed in old.items():
            before = symbols.SPEED if is_common else symbols.SPEED.at(index)
            after = "x" if is_common else f"x.{index}"
            if speed:
                speeds[index] = steps.new_speed(before.given(speed), flow, similar.point.flow, after)
        efficiency = similar.point.efficiency
        power = steps.shaft_power("A3", flow, head, self.density, efficiency) if efficiency else None
        ratio = _RATIO.by(formulas.ratio, flow, similar.point.flow)
        return SpeedControl(
            constant, similar, ratio, speeds, next(iter(speeds.values()), None) if is_common else None, power
        )

    def with_new_strokes(self, before: Point, speed: Quantity, flow: Quantity, head: Quantity) -> SpeedControl:
        """Speed control of a piston pump, whose delivery goes as its speed and whose η is taken to stay."""
        new_speed = steps.new_speed(speed, flow, before.flow)
        power = steps.shaft_power("A3", flow, head, self.density, before.efficiency) if before.efficiency else None
        return SpeedControl(
            None, None, _RATIO.by(formulas.ratio, flow, before.flow), {"Н": new_speed}, new_speed, power
        )
