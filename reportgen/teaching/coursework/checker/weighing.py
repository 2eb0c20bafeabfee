"""Weighing a story of a paper, which is some causes and a drawing, against all of the student's values at once.

A cost is minus the logarithm of a probability, so costs add, and a story that costs 3 more is twenty times less likely.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from reportgen.teaching.coursework import slips
from reportgen.teaching.coursework.checker.desk import LAYOUTS, NO_TABLES, Desk
from reportgen.teaching.coursework.checker.lines import Join
from reportgen.teaching.coursework.checker.losses import WORKINGS
from reportgen.teaching.coursework.checker.pipeline import EXACT, Manner, manners
from reportgen.teaching.coursework.checker.replay import CANNOT, NOWHERE, Miss, Replay
from reportgen.teaching.coursework.checker.steps import CHANGED, IN_POWERS
from reportgen.teaching.coursework.slips import Cause, Causes, Distortion, Reading

SURE = 0.92  # the probability at which a thing is said of a student
# How often each thing happens in a class, roughly.
_MISREAD = 0.012  # any one value
_SLIP, _RARE_SLIP, _READING = 0.015, 0.012, 0.015
_WRONG_LOSSES, _WRONG_HEIGHT = 0.04, 0.015  # for a reason that has no name
_EXACT_CURVES, _MIXED_JOINS = 0.25, 0.1
# A reading's error follows Student's law, whose long tails forgive a shaky hand. A miss of 1 is so many deviations.
_DEVIATIONS, _FREEDOM, _PEAK_DENSITY = 2.2, 4, 0.375
_MISREADING_SPREAD = 0.25  # of the value: the scale of Cauchy's law for a misreading
_FREE_NUMBER = 2.9  # the cost of a number that is fitted to the student's own
# The cost of each e-fold by which a curve is too steep. Where the tables are given, it can only have been guessed.
_FAR_SLIP, _FAR_GUESS = 0.6, 1.8
_AS_LIKELY, _HOPELESS = 2.0, 7.0  # over the best cost
# To save time, drawings are first tried on two values, and only the best of them on the others.
_WITNESSES, _SHORTLIST = 2, 16

ON_THE_PIPELINE = "Q_A", "H_A3", "Q_A2", "H_A2", "H_A", "h_throttle", "Q_2", "Q_3", "H_A1"  # the most telling first
# With these given, any other value does not depend on how the pipeline was drawn.
_RESTS_ON = {
    **{key: set[str]() for key in ("H_p", "H_st")},
    **{key: {"Q_A"} for key in ("eta_A", "Q_A1", "Q_A3", "eta_A1", "eta_A3")},
    **{key: {"Q_A2", "H_A2"} for key in ("eta_A2", "N_A2", "Q_valve", "N_A2_shaft")},
    "N_A": {"Q_A", "H_A"},
    "N_A1": {"Q_A1", "H_A1"},
}
_POINT_A3 = {"Q_A3", "H_A3"}  # which the rest rests on
_ONLY_IN_THE_PIPELINE = {*WORKINGS, *LAYOUTS, *(Cause(kind) for kind in Distortion if kind.bends_the_pipeline)}
_LAST_STEPS = {"eta_A1", "eta_A2", "eta_A3", "N_A2", "Q_B", "H_B", "n_x"}
_PAST_THE_PIPELINE = {*IN_POWERS, *(Cause(kind) for kind, ways in CHANGED.items() if ways.keys() <= _LAST_STEPS)}


class Drawing(NamedTuple):
    """The manner of the pipeline's curves, and how the pump's points are joined."""

    manner: Manner
    join: Join


@dataclass(frozen=True)
class Story:
    """Some causes, their cost over all drawings, and the replay on the likeliest drawing."""

    causes: Causes
    cost: float
    drawing: Drawing
    replay: Replay
    trend: float  # the probability that the pump's curves were trend lines

    @cached_property
    def misses(self) -> dict[str, Miss]:
        return {key: self.replay.miss(key) for key in self.replay.values}


def _miss_cost(given: float, miss: Miss) -> float:
    """A value is either read with the usual error, or misread."""
    size = max(abs(given), abs(miss.expected), 1e-9)
    deviation = miss.reading_error / _DEVIATIONS / size
    tail = 1 + min(_DEVIATIONS * miss.closely, 1e6) ** 2 / _FREEDOM
    read = _PEAK_DENSITY / deviation * tail ** (-(_FREEDOM + 1) / 2)
    off = abs(math.log(given / miss.expected)) if given * miss.expected > 0 else 1.0
    misread = 1 / (math.pi * _MISREADING_SPREAD * (1 + (min(off, 1.0) / _MISREADING_SPREAD) ** 2))
    return -math.log(read + _MISREAD * misread)


def _value_cost(replay: Replay, key: str) -> float:
    return min(_miss_cost(replay.values[key], miss) for miss in list(replay.misses(key)) or [NOWHERE])


def _cause_cost(cause: Cause) -> float:
    if isinstance(cause.kind, Distortion):
        numbers = 2 if cause.kind is Distortion.STEEPER_AND_HIGHER else 1
        return numbers * _FREE_NUMBER - math.log(_WRONG_LOSSES if cause.kind is Distortion.STEEPER else _WRONG_HEIGHT)
    if isinstance(cause.kind, Reading):
        return -math.log(_READING)
    return -math.log(_RARE_SLIP if cause.kind in slips.RARE else _SLIP)


def cost_of_any(costs: Sequence[float]) -> float:
    least = min(costs)
    return least - math.log(sum(math.exp(least - cost) for cost in costs))


class Scales:
    """`known` are the causes that the tables have shown. Curves may not be from `faulty` tables that show none."""

    def __init__(self, desk: Desk, known: Causes, faulty: bool) -> None:
        self.desk, self.known = desk, known
        given = desk.values.keys()
        others = [key for key in given if key not in ON_THE_PIPELINE]
        self._settled = [key for key in others if given >= _RESTS_ON.get(key, _POINT_A3)]
        self._unsettled = [key for key in others if key not in self._settled]
        self.drawn = [key for key in ON_THE_PIPELINE if key in given] + self._unsettled
        # A paper with gaps cannot tell the finer manners apart, and each gap is slow to fill.
        self._manners = [manner for manner in manners(desk.tables) if manner.is_plain or not self._unsettled]
        if faulty and not known and any(desk.tables):
            self._manners += [manner._replace(own=False) for manner in manners(NO_TABLES) if manner.is_plain]
        self._stories: dict[Causes, Story | None] = {}
        self._costs: dict[tuple[tuple[str, ...], Causes, Drawing], float] = {}

    def _cost(self, keys: Sequence[str], causes: Causes, drawing: Drawing) -> float:
        question = tuple(keys), causes, drawing
        if question not in self._costs:
            try:
                replay = self.desk.replay(causes, *drawing)
            except CANNOT:
                self._costs[question] = math.inf
            else:
                self._costs[question] = sum(_value_cost(replay, key) for key in keys)
        return self._costs[question]

    def _drawings(self, by_join: dict[Join, float]) -> Iterator[tuple[Drawing, float]]:
        """Each drawing that the pump's values leave likely, with the probability of choosing it."""
        best = min(by_join, key=by_join.__getitem__)
        likely = [join for join in Join if by_join[join] < by_join[best] + _HOPELESS]
        chance = (1 - _EXACT_CURVES) / len(self._manners)
        for manner in self._manners:
            if manner.join is None:
                yield from ((Drawing(manner, join), _EXACT_CURVES / len(Join)) for join in likely)
            elif by_join[manner.join] < by_join[best] + _AS_LIKELY:
                yield Drawing(manner, manner.join), chance
            else:
                yield Drawing(manner, best), chance * _MIXED_JOINS

    def _costs_by_drawing(self, causes: Causes) -> dict[Drawing, float]:
        off_the_pipeline = causes - _ONLY_IN_THE_PIPELINE
        by_join = {join: self._cost(self._settled, off_the_pipeline, Drawing(EXACT, join)) for join in Join}
        on_it = causes if self._unsettled else causes - _PAST_THE_PIPELINE
        witnesses, others = self.drawn[:_WITNESSES], self.drawn[_WITNESSES:]
        first = {
            drawing: by_join[drawing.join] - math.log(chance) + self._cost(witnesses, on_it, drawing)
            for drawing, chance in self._drawings(by_join)
        }
        shortlist = sorted(first, key=first.__getitem__)[:_SHORTLIST]
        shortlist += [drawing for drawing in first if drawing.manner.join is None]
        return {drawing: first[drawing] + self._cost(others, on_it, drawing) for drawing in shortlist}

    def _weigh(self, causes: Causes) -> Story | None:
        costs = self._costs_by_drawing(causes)
        if min(costs.values(), default=math.inf) == math.inf:
            return None
        drawing, total = min(costs, key=costs.__getitem__), cost_of_any(list(costs.values()))
        trend = sum(math.exp(total - cost) for (_, join), cost in costs.items() if join.is_trend)
        replay = self.desk.replay(causes, *drawing)
        total += sum(map(_cause_cost, causes - self.known))
        total += (_FAR_GUESS if all(self.desk.tables) else _FAR_SLIP) * abs(math.log(replay.scale))
        return Story(causes, total, drawing, replay, trend)

    def story(self, causes: Causes) -> Story | None:
        """None where nothing can be drawn so."""
        if causes not in self._stories:
            self._stories[causes] = self._weigh(causes)
        return self._stories[causes]
