"""Giving each of a student's values its verdict.

A value is `correct` if it agrees with the model answer under any defensible reading of the guide. Otherwise it is
`carried` if some replay from the student's own earlier values gives it, and `wrong` if none does. A slip that
explains a wrong value joins the replays, so the values after it are carried.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product

from reportgen.hydraulics.curves import Pchip
from reportgen.teaching.checking import slips
from reportgen.teaching.checking.reading import Paper
from reportgen.teaching.checking.replay import Replay
from reportgen.teaching.checking.slips import Slip
from reportgen.teaching.checking.tables import ROUND_VISCOSITY, Table
from reportgen.teaching.checking.verdicts import Checked, Mark, Verdict
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.solve import solve
from reportgen.works.coursework.summary import ANSWERS, answers, quantities
from reportgen.works.keys import WATER_VISCOSITY

_ON_THE_SYSTEM = "Q_A", "H_A", "Q_2", "Q_3", "h_throttle", "Q_A2", "H_A2", "H_A3"
_UNSUPPORTED = 0.6  # of the tolerance: how well a slip must fit when no other value bears it out
_AS_GOOD = 0.3  # of the tolerance: slips that fit within this of each other cannot be told apart


def _shows_at(slip: Slip, key: str) -> bool:
    """Whether a step is near enough to a slip to bear witness to it. Far down the chain, anything fits something."""
    if slip in (Slip.ETA_IN_PERCENT, Slip.ETA_OMITTED, Slip.FLOW_NOT_CONVERTED):
        return key[0] == "N"
    if slip in (Slip.SPEED_RATIO_INVERTED, Slip.SPEED_ROOT_MISPLACED, Slip.POINT_A_FOR_B):
        return key in ("Q_B", "H_B", "n_x")
    return key in (("Q_A1", "Q_A3") if slip is Slip.CHANGE_REVERSED else ("H_p", "H_st", *_ON_THE_SYSTEM))


class _Judge:
    def __init__(self, paper: Paper, tolerances: Tolerances) -> None:
        self.paper, self.tolerances, self.model = paper, tolerances, solve(paper.task)
        self.answers, self.expected = answers(self.model), quantities(self.model)
        self.verdicts: dict[str, Verdict] = {}
        self.known: set[Slip] = set()
        # A student whose point falls past the pump's table draws the curve on.
        self.task = replace(paper.task, pump=replace(paper.task.pump, extrapolate=True))
        factors: dict[int, Pchip] = {}
        for number, rows in paper.tables.items():
            table = Table(self.model, number, rows, tolerances.arithmetic)
            self.verdicts[f"table{number}"] = verdict = table.verdict(self.known)
            self.known |= {verdict.hint} if verdict.hint else set()
            factors |= {number: ratios} if (ratios := table.factors()) else {}
        own = Replay(self.task, paper.values)
        self.replays = [replace(own, factors=factors), own] if factors else [own]
        for slip in sorted(self.known):
            self._learn(slip)

    def _learn(self, slip: Slip) -> None:
        self.known.add(slip)
        self.replays = [*(replay.slipping(slip) for replay in self.replays), *self.replays]

    @property
    def _astray(self) -> bool:
        return any(verdict.mark is Mark.WRONG for verdict in self.verdicts.values())

    @cached_property
    def _readings(self) -> list[tuple[Replay, str]]:
        """The model answer under each reading of what the guide leaves open."""
        task = self.paper.task
        found = [(task, "")]
        if task.viscosity == WATER_VISCOSITY:
            found.append((replace(task, viscosity=ROUND_VISCOSITY), slips.VISCOSITY))
        for counts in product(range(3), repeat=3) if task.has_usual_bends else ():
            if sum(counts) == 2 or counts == (0, 2, 2):  # two in all, or two on each pressure line
                sections = tuple(replace(part, bends=bends) for part, bends in zip(task.sections, counts, strict=True))
                found.append((replace(task, sections=sections), slips.BENDS))
        return [(Replay(variant), remark) for variant, remark in (*found, (self.task, slips.EXTRAPOLATED))]

    def _miss(self, key: str, replay: Replay) -> tuple[float, str]:
        """How far the student's value stands from the nearest that a replay gives, in tolerances."""
        given = self.paper.values[key]
        misses = (
            (abs(given - value) / max(self.tolerances.allowed(key, value, replay.get), 1e-30), remark)
            for value, remark in replay.candidates(key)
        )
        return min(misses, key=lambda miss: (miss[0] > 1, bool(miss[1]), miss[0]), default=(math.inf, ""))

    def _fits(self, key: str, replays: list[Replay]) -> bool:
        return any(self._miss(key, replay)[0] <= 1 for replay in replays)

    def _is_model(self, key: str, value: float) -> bool:
        right = self.answers[key]
        return right is not None and abs(value - right) <= self.tolerances.allowed(key, right, self.answers.get)

    def _other_reading(self, key: str) -> str | None:
        for replay, reading in self._readings:
            miss, remark = self._miss(key, replay)
            if miss <= 1 and (remark or (reading and (self.answers[key] is None) == (reading == slips.EXTRAPOLATED))):
                return remark or reading
        return None

    def _in_cubic_metres(self, key: str) -> bool:
        return key[0] == "Q" and bool(self.answers[key]) and self._is_model(key, 1000 * self.paper.values[key])

    def _suspects(self, key: str) -> list[tuple[float, Slip]]:
        """The slips that give this value and that the student's other values do not tell against, nearest first."""
        later = [other for other in self.paper.values if other not in self.verdicts and other != key]
        sound = [other for other in _ON_THE_SYSTEM if other in self.verdicts]
        found = []
        # Past H_П itself, pressures left in kilopascals cannot be told from no pressures at all.
        unseen = self.known if key == "H_p" else self.known | {Slip.PRESSURE_NOT_CONVERTED}
        for slip in (slip for slip in Slip if slip not in unseen):
            slipped = [replay.slipping(slip) for replay in self.replays]
            miss = min(self._miss(key, replay)[0] for replay in slipped)
            if miss <= 1:
                votes = [self._fits(other, slipped) - self._fits(other, self.replays) for other in later]
                # One step may be slipped and the next like it done right, but one system curve serves every point.
                refuted = key in _ON_THE_SYSTEM and sum(votes) < 0
                refuted |= any(self._fits(other, self.replays) and not self._fits(other, slipped) for other in sound)
                if not refuted and (miss <= (_AS_GOOD if self._astray else _UNSUPPORTED) or 1 in votes):
                    found.append((miss, slip))
        return sorted(found)

    def _hint(self, key: str) -> tuple[Slip | None, str]:
        """The one slip that explains this value at this very step, and another that gives the same number."""
        if self._in_cubic_metres(key):
            return Slip.FLOW_NOT_CONVERTED, ""
        suspects = self._suspects(key)
        close = [slip for miss, slip in suspects if miss <= max(2 * suspects[0][0], suspects[0][0] + _AS_GOOD)]
        here = [slip for slip in close if _shows_at(slip, key)]
        chosen = [slip for slip in here if slip not in slips.RARE] or here
        if len(chosen) != 1:
            return None, ""
        rivals = [slip.text for slip in close if slip is not chosen[0]]
        return chosen[0], slips.IN_WATTS if key[0] == "N" and Slip.FLOW_NOT_CONVERTED in chosen else "".join(rivals[:1])

    def _through_own_point(self) -> Iterator[Replay]:
        """System curves through the student's own A, for a slip that has no name: steeper, or higher."""
        replay, values = next(replay for replay in self.replays if not replay.slips), self.paper.values
        try:
            # Near its top the pump's curve is too flat to tell the flow from the head.
            changed = values.get("Q_A1", values.get("Q_A3", 0.0)) / (1 + self.task.change / 100)
            flow = values.get("Q_A") or changed or replay.flow_at(values["H_A"])
            excess = replay.head(flow) - replay.needed(flow)
            replay = replace(replay, values={**values, "Q_A": flow})
            yield replace(replay, shift=excess)
            yield replace(replay, scale=max(0.0, 1 + excess / replay.loss(flow)))
        except (ArithmeticError, ValueError):
            return

    def _verdict(self, key: str) -> Verdict:
        symbol, title = ANSWERS[key]
        given = symbol.given(self.paper.values[key] * 10.0**symbol.unit.power)
        verdict = Verdict(Mark.CORRECT, title, given, self.expected[key])
        if self._is_model(key, self.paper.values[key]):
            return verdict
        if remark := self._other_reading(key):
            return replace(verdict, remark=remark)
        if self._fits(key, self.replays + [replace(replay, freehand=True) for replay in self.replays if self._astray]):
            repeated = key[0] == "N" and not self._fits(key, [replay for replay in self.replays if not replay.slips])
            return replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED if repeated else "")
        if Slip.FLOW_NOT_CONVERTED in self.known and self._in_cubic_metres(key):
            return replace(verdict, mark=Mark.CARRIED, remark=slips.REPEATED)
        remark, (hint, rival) = slips.NO_POINT if self.answers[key] is None else "", self._hint(key)
        return replace(verdict, mark=Mark.WRONG, hint=hint, remark=remark, rival=rival)

    def run(self) -> Checked:
        for key in (key for key in ANSWERS if key in self.paper.values):
            verdict = self._verdict(key)
            if verdict.mark is Mark.WRONG:  # a slip too unsure to be named may still explain what follows
                for slip in [verdict.hint] if verdict.hint else [slip for _, slip in self._suspects(key)[:1]]:
                    self._learn(slip)
            self.verdicts[key] = verdict
            if verdict.mark is Mark.WRONG and key == ("Q_A" if "Q_A" in self.paper.values else "H_A"):
                self.replays += self._through_own_point()
        return Checked(self.paper, self.model, self.verdicts)


def check(paper: Paper, tolerances: Tolerances) -> Checked:
    return _Judge(paper, tolerances).run()
