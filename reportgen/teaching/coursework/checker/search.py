"""Finding the likeliest story of a paper, and telling which of its causes may be named."""

import math
from collections.abc import Iterable, Iterator, Mapping

from reportgen.teaching.coursework import slips
from reportgen.teaching.coursework.checker.desk import LAYOUTS, own_flow, steepening
from reportgen.teaching.coursework.checker.losses import THROUGHOUT, WORKINGS
from reportgen.teaching.coursework.checker.replay import CANNOT, Replay
from reportgen.teaching.coursework.checker.steps import CHANGED, IN_POWERS
from reportgen.teaching.coursework.checker.weighing import ON_THE_PIPELINE, SURE, Scales, Story, cost_of_any
from reportgen.teaching.coursework.slips import FLOW_IN_ANSWERS, Cause, Causes, Distortion, Reading, Slip

_AGREES = 1.5  # errors of reading, within which a value agrees with a cause
_MOST_CAUSES = 3
_CLEARLY_LIKELIER = 4.0  # times: only then is a rare slip named before a common one
_ODD_SHARE, _ODD_COUNT = 1 / 3, 4  # with more values than both left unexplained, some would fit any cause by chance
# Quick tests that spare the drawing of curves that pass nowhere near the student's point A.
_LEAST_STEEPENING, _MOST_STEEPENING = 0.3, 8.0  # what a drawing can make of the losses
_WIDEST_STEP = 0.6  # of the pump's largest flow: the most that a table's first flow may be
_NEAR = 6.0  # errors of reading
_NEAR_THE_PUMP = 0.08  # of the head
_IN_CUBIC_METRES = 0.01  # of the pump's largest flow: no answer in l/s is so small
_OF_CURVES = {*Distortion, *(cause.kind for cause in LAYOUTS)}
_IN_STEPS = [Cause(kind) for kind in CHANGED if kind not in _OF_CURVES]


def _most_steepening(replay: Replay, flow: float) -> float:
    """Short of a table's first flow, a chord stands above a parabola by the ratio of the two flows."""
    return max(_MOST_STEEPENING, _WIDEST_STEP * replay.machine.frame.flows[-1] / flow)


def _is_near_own_point(scales: Scales, causes: Causes) -> bool:
    try:
        replay = scales.desk.replay(causes)
        flow, head = own_flow(replay), replay.values.get("H_A")
        is_other_pump = any(kind is Slip.WRONG_PUMP for kind, _ in causes)
        if head and is_other_pump and abs(replay.machine.head(flow).value / head - 1) > _NEAR_THE_PUMP:
            return False
        is_near = "Q_A" in replay.values and replay.miss("Q_A").closely < _NEAR
        return is_near or _LEAST_STEEPENING < steepening(replay) < _most_steepening(replay, flow)
    except CANNOT:
        return False


def _curve_suspects(scales: Scales, story: Story) -> Iterator[Cause]:
    """One wrong curve is all that a few points can tell of."""
    if any(kind in _OF_CURVES or kind is Slip.WRONG_PUMP for kind, _ in story.causes):
        return
    if story.causes & WORKINGS.keys() - scales.known:
        return
    yield from map(Cause, Distortion)
    causes = [*scales.desk.other_pumps, *LAYOUTS]
    if not any(scales.desk.tables) and not scales.known:
        causes += THROUGHOUT
    yield from (cause for cause in causes if _is_near_own_point(scales, story.causes | {cause}))


def _suspects(scales: Scales, story: Story) -> Iterator[Cause]:
    """The causes that might explain what a story leaves unexplained."""
    values = scales.desk.values
    odd = [key for key, miss in story.misses.items() if miss.closely > 1]
    for cause in _IN_STEPS:
        changed = CHANGED[cause.kind].keys()
        # Past H_П itself, pressures left in kilopascals are the same as no pressures at all.
        is_unseen = cause.kind is Slip.PRESSURE_NOT_CONVERTED and "H_p" not in values
        if (changed & odd or changed - values.keys()) and not is_unseen:
            yield cause
    if any(key[0] == "N" for key in odd):
        yield from IN_POWERS
    smallest = _IN_CUBIC_METRES * story.replay.machine.frame.flows[-1]
    if any(key[0] == "Q" and 0 < values[key] < smallest for key in odd):
        yield FLOW_IN_ANSWERS
    if any(key in scales.drawn for key in odd):
        yield from _curve_suspects(scales, story)


def _matters(scales: Scales, story: Story, cause: Cause) -> bool:
    """Whether a slip in some step changes anything that a story leaves unexplained."""
    if cause not in _IN_STEPS:
        return True
    try:
        slipped = scales.desk.replay(story.causes | {cause}, *story.drawing)
    except CANNOT:
        return True
    return any(miss.closely > 1 and slipped.miss(key) != miss for key, miss in story.misses.items())


def _continuations(scales: Scales, story: Story) -> list[Story]:
    """The story with each suspect added, from the likeliest."""
    suspects = (cause for cause in _suspects(scales, story) if cause not in story.causes)
    stories = (scales.story(story.causes | {cause}) for cause in suspects if _matters(scales, story, cause))
    return sorted(filter(None, stories), key=lambda each: each.cost)


def _gives_every_power(scales: Scales, story: Story) -> bool:
    return all(_is_borne_out(scales, story, cause) for cause in story.causes if cause in IN_POWERS)


def _is_a_muddle(story: Story) -> bool:
    odd = sum(miss.loosely > 1 for miss in story.misses.values())
    return odd > max(_ODD_COUNT, _ODD_SHARE * len(story.misses))


def likeliest(scales: Scales, off_the_model: Iterable[str]) -> Story:
    """Causes are added one by one, as long as some value that is off the model answer wants one."""
    story, keys = scales.story(scales.known), list(off_the_model)
    assert story
    for count in range(_MOST_CAUSES):
        if all(story.misses[key].closely <= (_AGREES if count else 1) for key in keys):
            break
        better = [each for each in _continuations(scales, story) if each.cost < story.cost]
        # A slip in the power that gives only some of the powers would hide that they all share one factor.
        better = [each for each in better if _gives_every_power(scales, each)]
        if not better:
            break
        story = better[0]
        if _is_a_muddle(story):
            break
    return story


def moved_by(scales: Scales, story: Story, cause: Cause) -> list[str]:
    """The student's values that would be other than they are, on the same drawing, but for a cause."""
    if cause == FLOW_IN_ANSWERS:
        return [key for key in story.misses if key[0] == "Q"]
    try:
        without = scales.desk.replay(story.causes - {cause}, *story.drawing)
    except CANNOT:
        return list(story.misses)
    misses = story.misses.items()
    return [key for key, miss in misses if abs(without.miss(key).expected - miss.expected) > miss.reading_error / 2]


def _is_borne_out(scales: Scales, story: Story, cause: Cause) -> bool:
    return all(story.misses[key].closely <= _AGREES for key in moved_by(scales, story, cause))


def _common_first(kinds: list[Slip | Reading], chances: Mapping[Slip | Reading, float]) -> list[Slip | Reading]:
    """Between slips that give the same numbers, a digit's rounding must not decide which one leads."""
    return sorted(kinds, key=lambda kind: -chances[kind] / (_CLEARLY_LIKELIER if kind in slips.RARE else 1))


def names(scales: Scales, story: Story, cause: Cause) -> list[Slip | Reading]:
    """What a cause may be called: one name, or two that give the same numbers, or none where that is a guess."""
    rest = scales.story(story.causes - {cause})
    if rest is None or _is_a_muddle(story):
        return []
    is_on_a_wrong_curve = any(isinstance(kind, Distortion) for kind, _ in rest.causes)
    if is_on_a_wrong_curve and not set(ON_THE_PIPELINE).isdisjoint(moved_by(scales, story, cause)):
        return []
    explained = [key for key, miss in story.misses.items() if miss.closely <= _AGREES and rest.misses[key].closely > 1]
    rivals = [each for each in _continuations(scales, rest) if each.causes != story.causes]
    rivals = [story, *(each for each in rivals if any(each.misses[key].closely <= _AGREES for key in explained))]
    total = cost_of_any([rest.cost, *(rival.cost for rival in rivals)])
    chances: dict[Slip | Reading, float] = {}
    borne_out = []  # in one form at least; the other forms of the same slip are no rivals to it
    for rival in rivals:
        (other,) = rival.causes - rest.causes
        if not isinstance(other.kind, Distortion):
            chances[other.kind] = chances.get(other.kind, 0.0) + math.exp(total - rival.cost)
            if other.kind not in borne_out and _is_borne_out(scales, rival, other):
                borne_out.append(other.kind)
    ranked = sorted(borne_out, key=chances.__getitem__, reverse=True)
    for count in range(1, slips.MOST_HINTS + 1):
        if sum(chances[kind] for kind in ranked[:count]) >= SURE:
            return _common_first(ranked[:count], chances)
    return []
