"""Generating variants that make good exercises. The bundled ones are `generate(30, BUNDLED_SEED)`."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from reportgen.errors import NoSolutionError
from reportgen.hydraulics import formulas
from reportgen.hydraulics.pump import Missing
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.common.keys import WATER_DENSITY
from reportgen.works.common.pumps import GuidePump, guide_pumps
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.solve import solve
from reportgen.works.coursework.task import Coursework, PipeSize

T = TypeVar("T")
BUNDLED_SEED = 2020
SOURCE = "учебный пример, не из приложения А методических указаний"
BORES = (20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200)  # nominal bores, mm
SUCTION_VELOCITY, BRANCH_VELOCITY = (0.6, 1.6), (0.8, 3.0)
GOOD_EFFICIENCY = 0.85  # of the pump's best
Signature = tuple[float, float]  # Q_A and N_A, by which variants are told apart
Found = tuple[Coursework, Signature]
_TOLERANCES = Tolerances()
_FLOWS = 0.3, 0.95  # where A may lie, as shares of the pump's largest flow
_WINDOW = 1.01  # `_packed` aims A between a flow and this multiple of it
_TRIES = 150  # candidates tried for one that differs from all before it


@dataclass(frozen=True)
class Generated:
    """Among the first `distinct` tasks, any two differ in Q_A or N_A by more than the tolerance."""

    tasks: tuple[Coursework, ...]
    distinct: int


class _Random:
    """Random choices made from `random()` alone, the only method whose sequence Python keeps between versions."""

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


def _draft(rng: _Random, guide: GuidePump, flow: float) -> Coursework | None:
    """Return a task with random pipes and the static head that puts A near `flow`, or None if it is implausible."""

    def bore(share: float, velocities: tuple[float, float]) -> float:
        ideal = 1000 * math.sqrt(4 * flow * share / (math.pi * rng.between(*velocities)))
        return min(BORES, key=lambda size: abs(size - ideal)) / 1000

    share, lengths = rng.between(0.25, 0.75), range(20, 205, 5)
    suction = PipeSize(float(rng.pick(range(4, 21))), bore(1, SUCTION_VELOCITY))
    second, third = (PipeSize(float(rng.pick(lengths)), bore(part, BRANCH_VELOCITY)) for part in (share, 1 - share))
    inlet = rng.pick((100, 105, 110, 115, 120)) * 1e3
    task = Coursework(
        source=SOURCE,
        pump_number=guide.number,
        pump=guide.pump,
        valve=guide.valve,
        sections=(suction, second, third),
        roughness=rng.pick((0.05, 0.1, 0.15, 0.2, 0.3, 0.5)) / 1000,
        lift=0.0,
        inlet_pressure=inlet,
        outlet_pressure=inlet,
        change=-float(rng.pick(range(10, 40, 5))),
    )
    if second.diameter == third.diameter or second.length == third.length or not _velocities_fit(task, flow):
        return None
    head, weight = guide.pump.head(flow), task.density * formulas.GRAVITY
    static = head - task.system.loss(flow)
    if not 0.25 * head <= static <= 0.7 * head:
        return None
    rise = 5e3 * max(2, round(static * rng.between(0.25, 0.6) * weight / 5e3))
    return replace(task, lift=max(2.0, round(2 * (static - rise / weight)) / 2), outlet_pressure=inlet + rise)


def is_good(result: Solution) -> bool:
    """True if all the guide's points exist and are easy to read, A has a good η, and there are no warnings."""
    task, point, valve = result.task, result.operating.point, result.valve
    return (
        not result.warnings
        and not isinstance(valve, Missing)
        and 0.25 <= valve.point.flow.value / point.flow.value <= 0.95
        and task.pump.efficiency(point.flow.value) >= GOOD_EFFICIENCY * max(task.pump.efficiency.ys)
        and _velocities_fit(task, point.flow.value)
    )


def _are_alike(one: Signature, other: Signature) -> bool:
    flows, powers = zip(one, other, strict=True)
    return min(flows) >= (1 - _TOLERANCES.graph) * max(flows) and min(powers) >= (1 - _TOLERANCES.power) * max(powers)


def _has_room(guide: GuidePump, flow: float, taken: Sequence[Signature]) -> bool:
    """True if A at this flow would have a good η, and a signature unlike those `taken`."""
    pump = guide.pump
    efficiency = pump.efficiency(flow)
    aim = flow, formulas.shaft_power(flow, pump.head(flow), WATER_DENSITY, formulas.GRAVITY, efficiency)
    return efficiency >= GOOD_EFFICIENCY * max(pump.efficiency.ys) and not any(_are_alike(aim, o) for o in taken)


def _accepted(task: Coursework | None, taken: Sequence[Signature]) -> Found | None:
    try:
        result = solve(task) if task else None
    except NoSolutionError:
        return None
    if not (result and is_good(result)):
        return None
    point = result.operating.point
    assert point.power
    signature = point.flow.value, point.power.value
    return None if any(_are_alike(signature, other) for other in taken) else (result.task, signature)


def _scattered(rng: _Random, count: int) -> list[Found]:
    """Return up to `count` distinct variants at random flows. The pumps take turns until each has no room left."""
    found: list[Found] = []
    turns = list(guide_pumps().values())
    while turns and len(found) < count:
        guide, taken = turns.pop(0), [signature for _, signature in found]
        flows = (rng.between(*_FLOWS) * guide.pump.flows[-1] for _ in range(_TRIES))
        drafts = ((_draft(rng, guide, flow) for _ in range(30)) for flow in flows if _has_room(guide, flow, taken))
        if new := next(filter(None, (_accepted(next(filter(None, tries), None), taken) for tries in drafts)), None):
            found.append(new)
            turns.append(guide)
    return found


def _packed(rng: _Random) -> list[Found]:
    """Return as many distinct variants as fit, shuffled. Each pump's flows are walked in steps of the tolerance."""
    found: list[Found] = []
    for guide in guide_pumps().values():
        flow, last = (share * guide.pump.flows[-1] for share in _FLOWS)
        while flow < last:
            taken, ends = [signature for _, signature in found], (flow, flow * _WINDOW)
            tries = range(_TRIES if _has_room(guide, ends[1], taken) else 0)
            drafts = filter(None, (_draft(rng, guide, sum(ends) / 2) for _ in tries))
            landed = (task for task in drafts if [task.pump.head(at) > task.system.head(at) for at in ends] == [1, 0])
            new = next(filter(None, (_accepted(task, taken) for task in landed)), None)
            found += [new] if new else []
            flow = new[1][0] / (1 - _TOLERANCES.graph) if new else ends[1]
    return sorted(found, key=lambda _: rng.next())


def generate(count: int, seed: int) -> Generated:
    rng = _Random(seed)
    found = _scattered(rng, count)
    if len(found) < count:
        found = _packed(rng)[:count]
    distinct = len(found)
    while len(found) < count:
        found += _scattered(rng, count - len(found))
    return Generated(tuple(replace(task, variant=str(number)) for number, (task, _) in enumerate(found, 1)), distinct)
