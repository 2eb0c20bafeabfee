"""The pipeline's curves: each section's table, each addition, and the balances at point A."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from reportgen.hydraulics import formulas
from reportgen.hydraulics.pipes import Element, Series, State
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works.common import symbols
from reportgen.works.common.keys import ATMOSPHERE
from reportgen.works.common.regulation import change_size
from reportgen.works.common.suction import VAPOUR_PRESSURE, gauge
from reportgen.works.common.tabulating import STEPS, round_in, round_step, round_values
from reportgen.works.system import layout, sections
from reportgen.works.system.result import (
    Addition,
    Balance,
    Column,
    Given,
    Joining,
    Pipework,
    SectionTable,
    SumColumn,
    Tables,
    TankLevel,
    Term,
)
from reportgen.works.system.task import Device, GivenFlow, Installation, Liquid, SystemPipe, Vessel

_LEVEL = Symbol("z", symbols.HEAD.unit)
_AT_REST = 1e-7  # the share of the whole flow below which a branch's flow is only the search's error


def _static_head(level: float, supply_level: float, pressure: float, supply: float, density: float, g: float) -> float:
    return level - supply_level + formulas.piezometric_head(pressure, supply, density * g)


def _level(tank: Vessel) -> tuple[Quantity, Quantity]:
    level, symbol = _LEVEL.at(tank.index).given(tank.level), symbols.PRESSURE.at(tank.index)
    if tank.was_absolute:
        return level, gauge(symbol.at(".абс").given(tank.pressure + ATMOSPHERE), symbol)
    return level, symbol.given(tank.pressure)


def _rise(symbol: Symbol, level: Quantity, supply: Quantity) -> Step:
    return replace(symbol.by(formulas.difference, level, supply), exact=True)


def _viscosity(liquid: Liquid, density: Quantity) -> Quantity | None:
    if liquid.dynamic_viscosity:
        return symbols.VISCOSITY.by(formulas.ratio, Symbol("μ", Unit("Па·с")).given(liquid.dynamic_viscosity), density)
    return symbols.VISCOSITY.given(liquid.viscosity) if liquid.viscosity else None


def given(task: Installation, whole: Element) -> Given:
    liquid, supply = task.liquid, TankLevel(task.supply, *_level(task.supply))
    density, tanks, reached = symbols.DENSITY.given(liquid.density), [], list(whole.walk())
    for tank in (tank for tank in task.tanks if tank in reached):
        level, pressure = _level(tank)
        symbol = layout.term(tank, whole, task.flow).head
        if tank.pressure or task.supply.pressure:
            static = symbol.by(
                _static_head, level, supply.level, pressure, supply.pressure, density, symbols.G, si=True
            )
        else:
            static = _rise(symbol, level, supply.level)
        tanks.append(TankLevel(tank, level, pressure, static))
    axis = None if task.pump_level is None else _LEVEL.at("Н").given(task.pump_level)
    return Given(
        density=density,
        viscosity=_viscosity(liquid, density),
        vapour=None if liquid.vapour_pressure is None else VAPOUR_PRESSURE.given(liquid.vapour_pressure),
        supply=supply,
        tanks=tuple(tanks),
        pump_level=axis,
        pump_height=axis and _rise(symbols.HEAD.at("уст"), axis, supply.level),
        change=change_size(task.change) if task.change else None,
        flow=task.flow,
        cut_off=tuple(TankLevel(tank, *_level(tank)) for tank in task.tanks if tank not in reached),
    )


@dataclass
class _Tables:
    """Tabulates the tree from its root. Parts in series share their flows, so that their tables add up."""

    given: Given
    whole: Element
    columns: dict[Element, tuple[Column, ...]] = field(default_factory=dict)
    additions: list[Addition] = field(default_factory=list)

    def term(self, element: Element) -> Term:
        return layout.term(element, self.whole, self.given.flow)

    def heads(self, element: Element, flows: Sequence[float]) -> list[Quantity]:
        """Tabulate an element, and give its heads at `flows`."""
        if isinstance(element, Vessel):
            return [_static(self.given, element)] * len(flows)
        if isinstance(element, SystemPipe | Device):
            return self._section(element, flows)
        if isinstance(element, Series):
            return self._series(element, flows)
        heads = [element.head(flow) for flow in flows]
        self._branches(element, heads)
        return list(map(self.term(element).head, heads))

    def _section(self, element: SystemPipe | Device, flows: Sequence[float]) -> list[Quantity]:
        symbol = self.term(element).flow
        by_size = {
            size: sections.column(element, symbol.given(size), self.given) for size in sorted({*map(abs, flows)})
        }
        self.columns[element] = tuple(by_size.values())
        return [sections.signed(by_size[abs(flow)].loss, flow) for flow in flows]

    def _add(self, group: Element, columns: Sequence[SumColumn]) -> None:
        key, terms = f"sum{len(self.additions) + 1}", tuple(map(self.term, group.parts))
        self.additions.append(Addition(key, layout.joining(group), terms, self.term(group), tuple(columns)))

    def _series(self, series: Series, flows: Sequence[float]) -> list[Quantity]:
        own, rows = self.term(series), [self.heads(part, flows) for part in series.parts]
        if len(rows) == 1:
            return rows[0]
        columns = [
            SumColumn(own.flow.given(flow), heads, own.head.by(formulas.total, *heads))
            for flow, heads in zip(flows, zip(*rows, strict=True), strict=True)
        ]
        self._add(series, columns)
        return [column.total for column in columns]

    def _branches(self, group: Element, reached: Sequence[float]) -> None:
        """Tabulate branches at round heads that span those `reached` and those at which each is at rest."""
        span = [*reached, *(part.head(0.0) for part in group.parts)]
        heads, own, rows = round_values(min(span), max(span)), self.term(group), []
        if heads[0] < min(span) and heads[1] <= min(reached):  # below every tank, where nothing is read
            del heads[0]
        if not all(part.flow_at(heads[-1]) or part.flow_at(heads[0]) for part in group.parts):
            heads.append(float(f"{2 * heads[-1] - heads[-2]:.12g}"))  # to open a branch that a check valve holds shut
        for part in group.parts:
            flows = [part.flow_at(head) for head in heads]
            unit = self.given.flow.unit
            step = round_step(max(map(abs, flows)) / unit.size / STEPS)
            self.heads(part, round_in(unit, min(0.0, flows[0]), max(0.0, flows[-1]), step))
            rows.append(map(self.term(part).flow, flows))
        flows_at = zip(heads, zip(*rows, strict=True), strict=True)
        self._add(
            group,
            [SumColumn(own.head.given(head), each, own.flow.by(formulas.total, *each)) for head, each in flows_at],
        )


def _static(values: Given, tank: Vessel) -> Quantity:
    return next(level.static for level in values.tanks if level.tank == tank and level.static)


@dataclass
class _Balances:
    """Works out each element's head at point A from its flow, and records each group's balance."""

    given: Given
    whole: Element
    least_flow: float
    columns: dict[Element, tuple[Column, Quantity]] = field(default_factory=dict)
    heads: dict[Element, Quantity] = field(default_factory=dict)
    inflows: dict[Vessel, Quantity] = field(default_factory=dict)
    balances: list[Balance] = field(default_factory=list)

    def term(self, element: Element) -> Term:
        return layout.term(element, self.whole, self.given.flow)

    def head(self, state: State, flow: Quantity) -> Quantity:
        element = state.element
        if isinstance(element, Vessel):
            head, self.inflows[element] = _static(self.given, element), flow
        elif isinstance(element, SystemPipe | Device):
            size = flow if flow.value >= 0 else flow.symbol(-flow.value)
            column = sections.column(element, size.named(self.term(element).flow), self.given, state)
            self.columns[element] = column, flow.named(column.flow.symbol)
            head = sections.signed(column.loss, flow.value)
        else:
            head = self._series(state, flow) if isinstance(element, Series) else self._branches(state)
        self.heads[element] = head
        return head

    def _series(self, state: State, flow: Quantity) -> Quantity:
        heads, symbol = (
            tuple(self.head(part, flow) for part in state.parts),
            self.term(state.element).head,
        )
        if len(heads) == 1:
            return heads[0].named(symbol)
        total = symbol.by(formulas.total, *heads)
        self.balances.append(Balance(Joining.SERIES, heads, total))
        return total

    def _branches(self, state: State) -> Quantity:
        own = self.term(state.element)
        flows = [
            self.term(part.element).flow(part.flow if abs(part.flow) > self.least_flow else 0.0) for part in state.parts
        ]
        heads = tuple(self.head(part, flow) for part, flow in zip(state.parts, flows, strict=True))
        shut = tuple(head for head, part in zip(heads, state.parts, strict=True) if part.is_shut)
        working = tuple(head for head, part in zip(heads, state.parts, strict=True) if not part.is_shut)
        if not working:
            return min(shut, key=lambda head: head.value).named(own.head)
        self.balances.append(Balance(layout.joining(state.element), working, own.flow.by(formulas.total, *flows), shut))
        return working[0].named(own.head)


def _tabulate(
    values: Given, whole: Element, largest: float
) -> tuple[dict[Element, tuple[Column, ...]], tuple[Addition, ...]]:
    tables = _Tables(values, whole)
    tables.heads(whole, round_in(values.flow.unit, 0.0, largest))
    return tables.columns, tuple(tables.additions)


def pipework(task: Installation, state: State, flow: Quantity, values: Given, largest_flow: float) -> Pipework:
    """Each section and each balance at point A, and the tables up to `largest_flow`."""
    whole, is_flow_known = state.element, isinstance(task.pump, GivenFlow)
    tables, actual = (
        Tables(partial(_tabulate, values, whole, largest_flow)),
        _Balances(values, whole, _AT_REST * flow.value),
    )
    actual.head(state, flow)
    found = []
    for element in (each for each in task.elements if isinstance(each, SystemPipe | Device)):
        sizes = sections.sizes_of(element) if isinstance(element, SystemPipe) else None
        if element in actual.columns:
            column, own_flow = actual.columns[element]
            found.append(SectionTable(element, sizes, column, own_flow, actual.heads[element], tables, is_flow_known))
        else:
            column = sections.column(element, actual.term(element).flow(0.0), values)
            found.append(SectionTable(element, sizes, column, column.flow, column.loss, tables))
    working = tuple(each for each in found if each.element in actual.columns)
    return Pipework(state, working, tuple(found), tables, tuple(actual.balances), actual.heads, actual.inflows)
