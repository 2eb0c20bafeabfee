"""Inventing variants that make good exercises. The bundled ones are `generate(30, BUNDLED_SEED)`."""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

from reportgen.errors import NoSolutionError
from reportgen.hydraulics import formulas
from reportgen.hydraulics.pump import Missing
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.task import Coursework, Section
from reportgen.works.pumps import GuidePump, guide_pumps

T = TypeVar("T")
BUNDLED_SEED = 2020
SOURCE = "учебный пример, не из приложения А методических указаний"
BORES = (20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200)  # nominal bores, mm
SUCTION_VELOCITY, BRANCH_VELOCITY = (0.6, 1.6), (0.8, 3.0)
GOOD_EFFICIENCY = 0.85  # of the pump's best
FLOW_TOLERANCE, POWER_TOLERANCE = 0.03, 0.05
_PATIENCE = 150  # good candidates tried for one that differs from all before it


@dataclass(frozen=True)
class Generated:
    """`alike` lists the pairs of variants whose Q_A and N_A would both pass for each other's."""

    solutions: tuple[Solution, ...]
    alike: tuple[tuple[str, str], ...]


class _Dice:
    """Only `random()` is used: Python promises its sequence for a seed, and no other method's."""

    def __init__(self, seed: int) -> None:
        self.next = random.Random(seed).random

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self.next() * len(options))]

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.next()


def _velocities_fit(task: Coursework, flow: float) -> bool:
    bounds = SUCTION_VELOCITY, BRANCH_VELOCITY, BRANCH_VELOCITY
    parts = zip(task.system.flows(flow), task.sections, bounds, strict=True)
    return all(low <= formulas.velocity(part, section.diameter) <= high for part, section, (low, high) in parts)


def _draft(dice: _Dice, guide: GuidePump, flow: float) -> Coursework | None:
    """Random pipes, with the static head that puts A near `flow`."""

    def bore(share: float, velocities: tuple[float, float]) -> float:
        ideal = 1000 * math.sqrt(4 * flow * share / (math.pi * dice.between(*velocities)))
        return min(BORES, key=lambda size: abs(size - ideal)) / 1000

    share, lengths = dice.between(0.25, 0.75), range(20, 205, 5)
    suction = Section(float(dice.pick(range(4, 21))), bore(1, SUCTION_VELOCITY))
    second, third = (Section(float(dice.pick(lengths)), bore(part, BRANCH_VELOCITY)) for part in (share, 1 - share))
    inlet = dice.pick((100, 105, 110, 115, 120)) * 1e3
    task = Coursework(
        source=SOURCE,
        pump_number=guide.number,
        pump=guide.pump,
        valve=guide.valve,
        sections=(suction, second, third),
        roughness=dice.pick((0.05, 0.1, 0.15, 0.2, 0.3, 0.5)) / 1000,
        lift=0.0,
        inlet_pressure=inlet,
        outlet_pressure=inlet,
        change=-float(dice.pick(range(10, 40, 5))),
    )
    if second.diameter == third.diameter or second.length == third.length or not _velocities_fit(task, flow):
        return None
    head, weight = guide.pump.head(flow), task.density * formulas.GRAVITY
    static = head - task.system.loss(flow)
    if not 0.25 * head <= static <= 0.7 * head:
        return None
    rise = 5e3 * max(2, round(static * dice.between(0.25, 0.6) * weight / 5e3))
    return replace(task, lift=max(2.0, round(2 * (static - rise / weight)) / 2), outlet_pressure=inlet + rise)


def is_good(result: Solution) -> bool:
    """Every point of the guide exists and is easy to read off, with A at a good η, and nothing is warned of."""
    task, point, valve = result.task, result.operating.point, result.valve
    return (
        not result.warnings
        and not isinstance(valve, Missing)
        and 0.25 <= valve.point.flow.value / point.flow.value <= 0.95
        and task.pump.efficiency(point.flow.value) >= GOOD_EFFICIENCY * max(task.pump.efficiency.ys)
        and _velocities_fit(task, point.flow.value)
    )


def _marks(result: Solution) -> tuple[float, float]:
    point = result.operating.point
    assert point.power
    return point.flow.value, point.power.value


def _are_alike(one: tuple[float, float], other: tuple[float, float]) -> bool:
    flows, powers = zip(one, other, strict=True)
    return min(flows) >= (1 - FLOW_TOLERANCE) * max(flows) and min(powers) >= (1 - POWER_TOLERANCE) * max(powers)


def _candidates(dice: _Dice, guide: GuidePump, taken: Sequence[tuple[float, float]]) -> Iterator[Solution | None]:
    """Good variants unlike those `taken`, with a None for each try that fails."""
    pump, best = guide.pump, max(guide.pump.efficiency.ys)
    while True:
        flow = dice.between(0.3, 0.95) * pump.flows[-1]
        efficiency = pump.efficiency(flow)
        aim = flow, formulas.shaft_power(flow, pump.head(flow), 998, formulas.GRAVITY, efficiency)
        if efficiency < GOOD_EFFICIENCY * best or any(_are_alike(aim, other) for other in taken):
            yield None
            continue
        task = next(filter(None, (_draft(dice, guide, flow) for _ in range(30))), None)
        try:
            result = task.solve() if task else None
        except NoSolutionError:
            result = None
        good = result and is_good(result) and not any(_are_alike(_marks(result), other) for other in taken)
        yield result if good else None


def generate(count: int, seed: int) -> Generated:
    """The pumps take turns. One with no room left for a distinct answer drops out, until none has room."""
    dice, pumps = _Dice(seed), list(guide_pumps().values())
    solutions: list[Solution] = []
    taken: list[tuple[float, float]] = []
    turns = list(pumps)
    while len(solutions) < count:
        if not turns:
            turns, taken = list(pumps), []
        guide = turns.pop(0)
        if found := next(filter(None, islice(_candidates(dice, guide, taken), _PATIENCE)), None):
            number = str(len(solutions) + 1)
            task = replace(found.task, variant=number, stem=f"variant-{number}", origin=f"Вариант {number}")
            solutions.append(replace(found, task=task))
            taken.append(_marks(found))
            turns.append(guide)
    marks = [(result.task.variant, _marks(result)) for result in solutions]
    pairs = ((a, b) for i, (a, one) in enumerate(marks) for b, other in marks[i + 1 :] if _are_alike(one, other))
    return Generated(tuple(solutions), tuple(pairs))
