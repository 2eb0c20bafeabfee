"""A series of readings, each worked by the practicum's formulas, and the curves fitted to it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.hydraulics import fitting, formulas, rig
from reportgen.hydraulics.combined import HeadCurve
from reportgen.hydraulics.fitting import XY, Fit
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works import symbols
from reportgen.works.labs.task import Lab

FLOW, HEAD = Symbol("Q", Unit("м³/ч", places=4)), Symbol("H", Unit("м", places=4))
POWER, USEFUL = Symbol("N_эл", units.WATT), Symbol("N_пол", units.WATT)
RESISTANCE = Symbol("S", Unit("Па/(м³/ч)²"))
RHO = symbols.DENSITY.given(rig.DENSITY)
_INDICES = {"n1": "1", "n2": "2", "pump1": "1", "pump2": "2", "both": "3", "open": "1", "throttled": "2"}


@dataclass(frozen=True, slots=True)
class Reading:
    """`head_steps` lead from the gauges to the head. What the series does not measure is None."""

    number: int
    flow: Quantity
    pressures: tuple[Quantity, ...]
    rise: Quantity
    head_steps: tuple[Step, ...]
    power: Quantity | None
    useful: Step | None
    efficiency: Step | None
    resistance: Step | None
    turns: Quantity | None
    capacity: Quantity | None
    valve_drop: Step | None

    @property
    def head(self) -> Step:
        return self.head_steps[-1]


@dataclass(frozen=True)
class Series:
    name: str
    readings: tuple[Reading, ...]

    @property
    def index(self) -> str:
        return _INDICES.get(self.name, "")

    @property
    def sample(self) -> Reading:
        """The reading that is worked in full: a middle one, and not at zero flow."""
        flowing = sorted((reading for reading in self.readings if reading.flow.value), key=lambda r: r.flow.value)
        return flowing[len(flowing) // 2]

    def points(self, value: Callable[[Reading], Quantity | None]) -> list[XY]:
        return [(reading.flow.value, found.value) for reading in self.readings if (found := value(reading))]

    @cached_property
    def head(self) -> Fit:
        return fitting.smooth(self.points(lambda reading: reading.head))

    @cached_property
    def power(self) -> Fit:
        return fitting.smooth(self.points(lambda reading: reading.power))

    @property
    def curve(self) -> HeadCurve:
        return HeadCurve(self.head, *self.head.span)

    def efficiency(self, flow: float) -> float:
        return efficiency_between(self.head, self.power, flow)


def efficiency_between(head: Fit, power: Fit, flow: float) -> float:
    """η from the fitted head and power, so that the three curves agree."""
    return rig.useful_power(RHO.value, symbols.G.value, flow, head(flow)) / power(flow) if power(flow) > 0 else 0.0


def _head_steps(task: Lab, name: str, flow: Quantity, pressures: tuple[Quantity, ...]) -> tuple[Step, ...]:
    head, corrected = HEAD.at(_INDICES.get(name, "")), bool(task.gauge_height or task.bores)
    formula = rig.series_head if len(pressures) == 4 else rig.gauge_head
    ordered = (pressures[index ^ 1] for index in range(len(pressures)))  # each outlet before its inlet
    gauged = (HEAD.at("м") if corrected else head).by(formula, *ordered, RHO, symbols.G)
    if not corrected:
        return (gauged,)
    added: Quantity = Symbol("h", units.METRE).given(task.gauge_height or 0)
    steps = [gauged]
    if task.bores:
        if name == "both" and task.work.running == "parallel":  # the gauges stand on one of two like pumps
            flow = FLOW.at("н")(flow.value / 2)
        sides = zip(("вс", "н"), task.bores, strict=True)
        inlet, outlet = (
            symbols.VELOCITY.at(side).by(rig.velocity, flow, symbols.DIAMETER.at(side).given(d), si=True)
            for side, d in sides
        )
        steps += [
            inlet,
            outlet,
            added := Symbol("ΔH", units.METRE).by(rig.branch_correction, added, outlet, inlet, symbols.G),
        ]
    return *steps, head.by(formulas.total, gauged, *[added] * (len(pressures) // 2))


def _reading(task: Lab, name: str, row: int) -> Reading:
    columns, index = task.series[name], _INDICES.get(name, "") if task.work.study != "network" else ""
    dotted = index and f".{index}"
    flow = FLOW.at(index).given(columns["Q"][row]).among(columns["Q"])
    gauges = task.work.gauges(name)
    pressures = tuple(
        Symbol(f"p_{key[1]}{dotted * (name != 'both')}", units.PASCAL).given(columns[key][row]) for key in gauges
    )
    drop = Symbol("Δp", units.PASCAL)
    rise: Quantity = replace(drop.by(formulas.difference, pressures[1], pressures[0]), exact=True)
    if len(pressures) == 4:
        rise = drop.given(rise.value + pressures[3].value - pressures[2].value)
    steps = _head_steps(task, name if index else "", flow, pressures)
    power = POWER.at(dotted).given(columns["N"][row]) if "N" in columns else None
    useful = USEFUL.at(dotted).by(rig.useful_power, RHO, symbols.G, flow, steps[-1]) if power else None
    efficiency = symbols.EFFICIENCY.at(index).by(formulas.ratio, useful, power) if useful and power else None
    resistance = RESISTANCE.at("i").by(formulas.parabola_constant, rise, flow) if flow.value else None
    turns = Symbol("z", Unit("об.")).given(columns["turns"][row]) if "turns" in columns else None
    capacity = None
    if turns and turns.value >= rig.CAPACITY.xs[0]:
        capacity = Quantity(Symbol("k_v", FLOW.unit), rig.CAPACITY(turns.value), exact=turns.value in rig.CAPACITY.xs)
    valve = drop.at("кл").by(rig.valve_drop, flow, capacity) if capacity else None
    return Reading(row + 1, flow, pressures, rise, steps, power, useful, efficiency, resistance, turns, capacity, valve)


def work_out(task: Lab, name: str) -> Series:
    return Series(name, tuple(_reading(task, name, row) for row in range(len(task.series[name]["Q"]))))
