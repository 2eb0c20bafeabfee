"""Finding the likeliest story of a paper: how it was drawn, and what went wrong in it.

Every story is weighed against all of the student's values at once. A cost is minus the logarithm of a probability,
so costs add, and a story that costs 3 more than another is twenty times less likely.
"""

import math
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from reportgen.teaching.checking import slips
from reportgen.teaching.checking.desk import LAYOUTS, Desk, other_pumps, steepening
from reportgen.teaching.checking.lines import Join
from reportgen.teaching.checking.losses import THROUGHOUT, WORKINGS
from reportgen.teaching.checking.pipeline import EXACT, Manner, manners
from reportgen.teaching.checking.replay import CANNOT, Miss, Replay
from reportgen.teaching.checking.slips import FLOW_IN_ANSWERS, Cause, Causes, Distortion, Reading, Slip
from reportgen.teaching.checking.steps import CHANGED, POWER_FACTORS

# How often each thing happens in a class, roughly.
_MISREAD = 0.012  # any one value
_SLIP, _RARE_SLIP, _READING, _DISTORTION = 0.015, 0.007, 0.015, 0.02
_EXACT_CURVES, _MIXED_JOINS = 0.25, 0.1
# A reading's error follows Student's law, whose long tails forgive a shaky hand. A miss of 1 is so many deviations.
_DEVIATIONS, _FREEDOM, _PEAK_DENSITY = 2.2, 4, 0.375
_MISREADING_SPREAD = 0.25  # of the value: the scale of Cauchy's law for a misreading
_FREE_NUMBER = 3.2  # the cost of a number that is fitted to the student's own
_HOPELESS = 7.0  # over the best cost
_SURE = 0.9  # the probability at which a cause is named
_AGREES = 1.5  # errors of reading, within which a value agrees with a named cause
_MOST_CAUSES = 4
_DRAWABLE = 0.25, 4.0  # the most that a drawing can make of the losses

ON_THE_PIPELINE = frozenset({"Q_A", "H_A", "Q_2", "Q_3", "H_A1", "h_throttle", "Q_A2", "H_A2", "H_A3"})
_AT_A3 = {"Q_A3", "H_A3"}
# With these given, a value does not depend on how the pipeline was drawn.
_RESTS_ON = {
    **{key: set[str]() for key in ("H_p", "H_st")},
    **{key: {"Q_A"} for key in ("eta_A", "Q_A1", "Q_A3", "eta_A1", "eta_A3")},
    **{key: {"Q_A2", "H_A2"} for key in ("eta_A2", "N_A2", "Q_valve", "N_A2_shaft")},
    "N_A": {"Q_A", "H_A"},
    "N_A1": {"Q_A1", "H_A1"},
}
_IN_POWERS = [*POWER_FACTORS, Cause(Slip.ETA_OMITTED)]
_IN_STEPS = [Cause(kind) for kind in CHANGED if not isinstance(kind, Distortion)]
_IN_STEPS = [cause for cause in _IN_STEPS if cause.kind not in {layout.kind for layout in LAYOUTS}]
_STATIC_HEAD = {"H_p", "H_st"}


@dataclass(frozen=True)
class Story:
    """Some causes, their cost over all drawings, and the replay on the likeliest drawing."""

    causes: Causes
    cost: float
    manner: Manner
    join: Join
    replay: Replay
    trend: float  # the probability that the pump's curves were trend lines

    @cached_property
    def misses(self) -> dict[str, Miss]:
        return {key: self.replay.miss(key) for key in self.replay.values}

    @property
    def is_by_trend(self) -> bool:
        return self.trend >= _SURE


def _value_cost(given: float, miss: Miss) -> float:
    """A value is either read with the usual error, or misread."""
    size = max(abs(given), abs(miss.expected), 1e-9)
    deviation = miss.reading_error / _DEVIATIONS / size
    tail = 1 + min(_DEVIATIONS * miss.closely, 1e6) ** 2 / _FREEDOM
    read = _PEAK_DENSITY / deviation * tail ** (-(_FREEDOM + 1) / 2)
    off = abs(math.log(given / miss.expected)) if given * miss.expected > 0 else 1.0
    misread = 1 / (math.pi * _MISREADING_SPREAD * (1 + (min(off, 1.0) / _MISREADING_SPREAD) ** 2))
    return -math.log(read + _MISREAD * misread)


def _cost_of_any(costs: Sequence[float]) -> float:
    least = min(costs)
    return least - math.log(sum(math.exp(least - cost) for cost in costs))


def _cause_cost(cause: Cause) -> float:
    if isinstance(cause.kind, Distortion):
        return _FREE_NUMBER * (1 + (cause.kind is Distortion.STEEPER_AND_HIGHER)) - math.log(_DISTORTION)
    if isinstance(cause.kind, Reading):
        return -math.log(_READING)
    return -math.log(_RARE_SLIP if cause.kind in slips.RARE else _SLIP)


def _changes_a_curve(cause: Cause) -> bool:
    is_static = bool(CHANGED.get(cause.kind, {}).keys() & _STATIC_HEAD)
    return is_static or cause in WORKINGS or cause in LAYOUTS


class Search:
    """`known` are the causes that the tables have shown. With `doubtful` tables, the curves may not be from them."""

    def __init__(self, desk: Desk, known: Causes, doubtful: bool) -> None:
        self.desk, self.known = desk, known
        self.manners = manners(desk.tables)
        if doubtful and any(desk.tables):
            self.manners += [manner._replace(own=False) for manner in manners(((), (), ()))]
        given = desk.values.keys()
        self._settled = [key for key in given if key not in ON_THE_PIPELINE and given >= _RESTS_ON.get(key, _AT_A3)]
        self._drawn = [key for key in given if key not in self._settled]
        self._stories: dict[Causes, Story | None] = {}
        self._drawn_costs: dict[tuple[Causes, Manner, Join], float] = {}

    def _cost(self, keys: Iterable[str], causes: Causes, manner: Manner, join: Join) -> float:
        try:
            replay = self.desk.replay(causes, manner, join)
        except CANNOT:
            return math.inf
        cost = sum(_value_cost(replay.values[key], replay.miss(key)) for key in keys)
        return cost + math.log(replay.scale) ** 2 * (replay.scale > 1)  # few unnamed slips are gross

    def _drawn_cost(self, causes: Causes, manner: Manner, join: Join) -> float:
        if ON_THE_PIPELINE.issuperset(self._drawn):
            causes = frozenset(cause for cause in causes if not self._spares_the_pipeline(cause))
        if (causes, manner, join) not in self._drawn_costs:
            self._drawn_costs[causes, manner, join] = self._cost(self._drawn, causes, manner, join)
        return self._drawn_costs[causes, manner, join]

    def _spares_the_pipeline(self, cause: Cause) -> bool:
        changed = CHANGED.get(cause.kind, {}).keys()
        return cause in _IN_POWERS or bool(changed and all(key[0] in "eNn" or "_B" in key for key in changed))

    def _settled_costs(self, causes: Causes) -> dict[Join, float]:
        """For each way of joining the pump's points."""
        plain = frozenset(cause for cause in causes if cause.kind is Distortion.PUMP_HIGHER or cause.kind in list(Slip))
        plain |= {cause for cause in causes if isinstance(cause.kind, Reading)}
        return {join: self._cost(self._settled, plain, EXACT, join) for join in Join}

    def _drawings(self, settled: dict[Join, float]) -> Iterator[tuple[Manner, Join, float]]:
        """Each likely pair of the pipeline's manner and the pump's join, with the cost of choosing it."""
        best = min(settled, key=settled.__getitem__)
        likely = [join for join in Join if settled[join] < settled[best] + _HOPELESS]
        for manner in self.manners:
            if manner.join is None:
                yield from ((manner, join, -math.log(_EXACT_CURVES / len(Join))) for join in likely)
                continue
            chance = (1 - _EXACT_CURVES) / len(self.manners)
            if manner.join in likely:
                yield manner, manner.join, -math.log(chance)
            if manner.join is not best:
                yield manner, best, -math.log(chance * _MIXED_JOINS)

    def _weigh(self, causes: Causes, ceiling: float) -> Story | None:
        settled = self._settled_costs(causes)
        if min(settled.values()) >= ceiling:
            return None
        drawings = list(self._drawings(settled))
        costs = [cost + settled[join] + self._drawn_cost(causes, manner, join) for manner, join, cost in drawings]
        if min(costs) == math.inf:
            return None
        total = _cost_of_any(costs)
        manner, join, _ = drawings[costs.index(min(costs))]
        trend = sum(math.exp(total - cost) for cost, (_, each, _) in zip(costs, drawings, strict=True) if each.is_trend)
        total += sum(map(_cause_cost, causes - self.known))
        return Story(causes, total, manner, join, self.desk.replay(causes, manner, join), trend)

    def story(self, causes: Causes) -> Story | None:
        """None where nothing can be drawn so."""
        if causes not in self._stories:
            self._stories[causes] = self._weigh(causes, math.inf)
        return self._stories[causes]

    def _reaches_own_point(self, causes: Causes) -> bool:
        """A quick test that spares the drawing of curves that pass nowhere near the student's point A."""
        try:
            replay = self.desk.replay(causes)
        except CANNOT:
            return False
        try:
            return _DRAWABLE[0] < steepening(replay) < _DRAWABLE[1] or replay.miss("Q_A").closely < _DRAWABLE[1]
        except (*CANNOT, KeyError):
            return True

    def _other_pumps(self, story: Story) -> Iterator[Cause]:
        ours = min(self._settled_costs(story.causes).values())
        for cause in other_pumps(self.desk.task):
            if min(self._settled_costs(story.causes | {cause}).values()) < ours + _HOPELESS:
                yield cause

    def _curve_suspects(self, story: Story) -> Iterator[Cause]:
        """One wrong curve is all that a few points can tell of."""
        if any(isinstance(kind, Distortion) or kind is Slip.WRONG_PUMP for kind, _ in story.causes):
            return
        yield from map(Cause, Distortion)
        causes = [*self._other_pumps(story)]
        if not story.causes & LAYOUTS.keys():
            causes += LAYOUTS
        if not any(self.desk.tables) and not story.causes & WORKINGS.keys():
            causes += THROUGHOUT
        yield from (cause for cause in causes if self._reaches_own_point(story.causes | {cause}))

    def _suspects(self, story: Story) -> Iterator[Cause]:
        """The causes that might explain what a story leaves unexplained."""
        odd = {key for key, miss in story.misses.items() if miss.closely > 1}
        unseen = _STATIC_HEAD - self.desk.values.keys()
        for cause in _IN_STEPS:
            changed = CHANGED[cause.kind].keys()
            if changed & odd or (odd & set(self._drawn) and (changed & unseen or not _changes_a_curve(cause))):
                if not self._spares_the_pipeline(cause) or changed & odd or changed - self.desk.values.keys():
                    yield cause
            elif odd and changed - self.desk.values.keys() and not _changes_a_curve(cause):
                yield cause
        if any(key[0] == "N" for key in odd):
            yield from _IN_POWERS
        if any(key[0] == "Q" for key in odd):
            yield FLOW_IN_ANSWERS
        if odd & set(self._drawn):
            yield from self._curve_suspects(story)

    def _continuations(self, story: Story) -> list[Story]:
        """The story with each suspect added, from the likeliest."""
        suspects = (cause for cause in self._suspects(story) if cause not in story.causes)
        stories = (self.story(story.causes | {cause}) for cause in suspects)
        return sorted(filter(None, stories), key=lambda each: each.cost)

    def likeliest(self, off_the_model: Set[str]) -> Story:
        """Causes are added one by one, as long as some value that is off the model answer wants one."""
        story = self.story(self.known) or self.story(frozenset())
        assert story
        for _ in range(_MOST_CAUSES):
            if all(story.misses[key].closely <= 1 for key in off_the_model):
                break
            better = [each for each in self._continuations(story) if each.cost < story.cost]
            if not better:
                break
            story = better[0]
        return story

    def moved_by(self, story: Story, cause: Cause) -> list[str]:
        """The student's values that would be other than they are, on the same drawing, but for a cause."""
        try:
            without = self.desk.replay(story.causes - {cause}, story.manner, story.join)
        except CANNOT:
            return list(story.misses)
        if cause == FLOW_IN_ANSWERS:
            return [key for key in story.misses if key[0] == "Q"]
        misses = story.misses.items()
        return [key for key, miss in misses if abs(without.miss(key).expected - miss.expected) > miss.reading_error / 2]

    def _is_borne_out(self, story: Story, cause: Cause) -> bool:
        return all(story.misses[key].closely <= _AGREES for key in self.moved_by(story, cause))

    def names(self, story: Story, cause: Cause) -> list[Slip | Reading]:
        """What a cause may be called: one name, or two that give the same numbers, or none where that is a guess."""
        rest = self.story(story.causes - {cause})
        if rest is None:
            return []
        explained = {key for key, miss in story.misses.items() if miss.closely <= 1 < rest.misses[key].closely}
        rivals = [rest, *self._continuations(rest)]
        total = _cost_of_any([rival.cost for rival in rivals])
        chances: dict[Slip | Reading, float] = {}
        for rival in rivals[1:]:
            (other,) = rival.causes - rest.causes
            is_rival = other == cause or any(rival.misses[key].closely <= 1 for key in explained)
            if is_rival and not isinstance(other.kind, Distortion) and self._is_borne_out(rival, other):
                chances[other.kind] = chances.get(other.kind, 0.0) + math.exp(total - rival.cost)
        likeliest = sorted(chances, key=chances.__getitem__, reverse=True)
        for count in range(1, slips.MOST_HINTS + 1):
            if sum(chances[kind] for kind in likeliest[:count]) >= _SURE:
                return likeliest[:count]
        return []
