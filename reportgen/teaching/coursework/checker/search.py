"""A greedy search for a paper's likeliest hypothesis, and the test of whether one of its causes may be named."""

import math
from collections.abc import Iterator, Sequence

from reportgen.teaching.coursework.checker import error_model
from reportgen.teaching.coursework.checker.error_model import FLOW_IN_ANSWERS, Alternative, Cause, Causes, Distortion
from reportgen.teaching.coursework.checker.likelihood import ON_THE_PIPELINE, Hypothesis, Scorer, cost_of_any
from reportgen.teaching.coursework.checker.replay import CHANGED_RULES, NO_SUCH_POINT
from reportgen.teaching.coursework.hints import MOST_HINTS, RARE_SLIPS, Slip

CONFIDENCE = 0.92  # the posterior probability that a hint needs
_AGREES = 1.5  # a value agrees with a cause if it is within so many errors
_MOST_CAUSES = 3
_CLEARLY_LIKELIER = 4.0  # a rare slip is named before a common one only if it is so many times likelier
_UNEXPLAINED_SHARE, _UNEXPLAINED_COUNT = 1 / 3, 4  # past both, some values would fit any cause by chance
_IN_CUBIC_METRES = 0.01  # a flow under this share of the pump's largest was probably written in m³/s
# Limits for `_passes_near_point_a`.
_LEAST_LOSS_FACTOR, _MOST_LOSS_FACTOR = 0.3, 8.0  # by which a drawing can scale the losses
_WIDEST_STEP = 0.6  # the most that a table's first flow may be, as a share of the pump's largest
_NEAR_FLOW = 6.0  # in errors
_NEAR_HEAD = 0.08  # as a share of H_A
_CURVE_KINDS = {*Distortion, Slip.BRANCHES_IN_SERIES, Slip.ONE_BRANCH_ONLY, Slip.WRONG_PUMP}
_STEP_CAUSES = [Cause(kind) for kind in CHANGED_RULES if kind not in _CURVE_KINDS]


def _passes_near_point_a(scorer: Scorer, causes: Causes) -> bool:
    """A quick test, on exact curves, of whether some drawing under these causes might give the student's point A."""
    if not (replay := scorer.evidence.replay(causes)):
        return False
    try:
        flow, head = replay.own_flow(), replay.values.get("H_A")
        is_other_pump = any(kind is Slip.WRONG_PUMP for kind, _ in causes)
        if head and is_other_pump and abs(replay.pump.head(flow).value / head - 1) > _NEAR_HEAD:
            return False
        if "Q_A" in replay.values and replay.residual("Q_A").in_errors < _NEAR_FLOW:
            return True
        loss, gap = replay.loss_and_gap(flow)
        # Below a table's first flow, a chord stands above the parabola by the ratio of the two flows.
        most = max(_MOST_LOSS_FACTOR, _WIDEST_STEP * replay.pump.largest_flow / flow)
        return _LEAST_LOSS_FACTOR < 1 + gap / loss < most
    except NO_SUCH_POINT:
        return False


def _curve_candidates(scorer: Scorer, causes: Causes) -> Iterator[Cause]:
    """Yield the causes that move a curve, unless there is one already: a few points cannot show two."""
    if any(kind in _CURVE_KINDS for kind, _ in causes) or causes & error_model.LOSS_SLIPS.keys() - scorer.known:
        return
    yield from map(Cause, Distortion)
    slips = [*scorer.evidence.wrong_pumps, *error_model.LAYOUT_SLIPS]
    if not any(scorer.evidence.tables) and not scorer.known:
        slips += error_model.USUAL_LOSS_SLIPS
    yield from (slip for slip in slips if _passes_near_point_a(scorer, causes | {slip}))


def _candidates(scorer: Scorer, hypothesis: Hypothesis) -> Iterator[Cause]:
    """Yield the causes that might account for the values that a hypothesis leaves unexplained."""
    values = scorer.evidence.values
    unexplained = {key: residual for key, residual in hypothesis.residuals.items() if residual.in_errors > 1}
    for cause in _STEP_CAUSES:
        changed = CHANGED_RULES[cause.kind].keys()
        # Without H_П itself, pressures left in kilopascals look the same as no pressures at all.
        is_invisible = cause.kind is Slip.PRESSURE_NOT_CONVERTED and "H_p" not in values
        if (changed & unexplained or changed - values.keys()) and not is_invisible:
            slipped = scorer.evidence.replay(hypothesis.causes | {cause}, hypothesis.drawing)
            if not slipped or any(slipped.residual(key) != residual for key, residual in unexplained.items()):
                yield cause
    if any(key[0] == "N" for key in unexplained):
        yield from error_model.POWER_SLIPS
    smallest = _IN_CUBIC_METRES * hypothesis.replay.pump.largest_flow
    if any(key[0] == "Q" and 0 < values[key] < smallest for key in unexplained):
        yield FLOW_IN_ANSWERS
    if any(key in scorer.pipeline_keys for key in unexplained):
        yield from _curve_candidates(scorer, hypothesis.causes)


def _extensions(scorer: Scorer, hypothesis: Hypothesis) -> list[Hypothesis]:
    """Return the hypotheses with one more cause, the likeliest first."""
    causes = hypothesis.causes
    extended = (scorer.hypothesis(causes | {cause}) for cause in _candidates(scorer, hypothesis) if cause not in causes)
    return sorted(filter(None, extended), key=lambda each: each.cost)


def moved_by(scorer: Scorer, hypothesis: Hypothesis, cause: Cause) -> list[str]:
    """Return the keys of the student's values that would be different without a cause, on the same drawing."""
    if cause == FLOW_IN_ANSWERS:
        return [key for key in hypothesis.residuals if key[0] == "Q"]
    without = scorer.evidence.replay(hypothesis.causes - {cause}, hypothesis.drawing)
    return [
        key
        for key, residual in hypothesis.residuals.items()
        if not without or abs(without.residual(key).expected - residual.expected) > residual.error / 2
    ]


def _is_confirmed(scorer: Scorer, hypothesis: Hypothesis, cause: Cause) -> bool:
    """True if every value that a cause moves agrees with it."""
    return all(hypothesis.residuals[key].in_errors <= _AGREES for key in moved_by(scorer, hypothesis, cause))


def _explains_too_little(hypothesis: Hypothesis) -> bool:
    unexplained = sum(residual.in_tolerances > 1 for residual in hypothesis.residuals.values())
    return unexplained > max(_UNEXPLAINED_COUNT, _UNEXPLAINED_SHARE * len(hypothesis.residuals))


def likeliest(scorer: Scorer, off_the_model: Sequence[str]) -> Hypothesis:
    """Add causes one at a time, until the values that differ from the model answer are explained or none helps."""
    best = scorer.hypothesis(scorer.known)
    assert best
    for count in range(_MOST_CAUSES):
        if all(best.residuals[key].in_errors <= (_AGREES if count else 1) for key in off_the_model):
            break
        for extension in _extensions(scorer, best):
            # A slip that gives only some of the powers would hide that they are all off by one factor.
            power_slips = extension.causes.intersection(error_model.POWER_SLIPS)
            if extension.cost < best.cost and all(_is_confirmed(scorer, extension, slip) for slip in power_slips):
                best = extension
                break
        else:
            break
        if _explains_too_little(best):
            break
    return best


def names(scorer: Scorer, hypothesis: Hypothesis, cause: Cause) -> list[Slip | Alternative]:
    """Return what a cause may be called: one name, two that give the same numbers, or none if it is uncertain."""
    rest = scorer.hypothesis(hypothesis.causes - {cause})
    if rest is None or _explains_too_little(hypothesis):
        return []
    is_on_a_distorted_curve = any(isinstance(kind, Distortion) for kind, _ in rest.causes)
    if is_on_a_distorted_curve and not set(ON_THE_PIPELINE).isdisjoint(moved_by(scorer, hypothesis, cause)):
        return []
    agreeing = [key for key, residual in hypothesis.residuals.items() if residual.in_errors <= _AGREES]
    explained = [key for key in agreeing if rest.residuals[key].in_errors > 1]
    rivals = [each for each in _extensions(scorer, rest) if each.causes != hypothesis.causes]
    rivals = [hypothesis, *(each for each in rivals if any(each.residuals[k].in_errors <= _AGREES for k in explained))]
    total = cost_of_any([rest.cost, *(rival.cost for rival in rivals)])
    posterior: dict[Slip | Alternative, float] = {}  # summed over the forms of each slip
    confirmed = []  # in one form at least
    for rival in rivals:
        (other,) = rival.causes - rest.causes
        if not isinstance(other.kind, Distortion):
            posterior[other.kind] = posterior.get(other.kind, 0.0) + math.exp(total - rival.cost)
            if other.kind not in confirmed and _is_confirmed(scorer, rival, other):
                confirmed.append(other.kind)
    ranked = sorted(confirmed, key=posterior.__getitem__, reverse=True)
    for count in range(1, MOST_HINTS + 1):
        named = ranked[:count]
        if sum(posterior[kind] for kind in named) >= CONFIDENCE:
            return sorted(named, key=lambda kind: -posterior[kind] / (_CLEARLY_LIKELIER if kind in RARE_SLIPS else 1))
    return []
