"""How far a hand calculation may differ from the model answer."""

from collections.abc import Callable
from dataclasses import dataclass

# These answers are parts or differences, so their tolerance is a share of the whole: the sum of the listed answers.
_WHOLES = {
    "Q_2": ("Q_A",),
    "Q_3": ("Q_A",),
    "h_throttle": ("H_A1",),
    "Q_valve": ("Q_A2", "Q_valve"),
    "Q_bypass": ("Q_A3", "Q_bypass"),
}
_HEAD_ROUNDING = 0.005  # what rounding a head to two decimals may lose, m


@dataclass(frozen=True, slots=True)
class Tolerances:
    """Shares of the right value: for Q and H read from a graph, for η and N, for n_x, and for pure arithmetic."""

    graph: float = 0.03
    power: float = 0.05
    speed: float = 0.02
    arithmetic: float = 0.01

    def allowed(self, key: str, right: float, value_of: Callable[[str], float | None]) -> float:
        """The absolute tolerance of an answer. `value_of` gives the other answers of the same calculation."""
        if key in _WHOLES:
            return self.graph * abs(sum(right if part == key else value_of(part) or 0.0 for part in _WHOLES[key]))
        if key in ("H_p", "H_st"):
            piezometric = (value_of("H_p") or 0) if key == "H_st" else 0
            return max(self.arithmetic * abs(right), self.arithmetic * abs(piezometric), _HEAD_ROUNDING)
        if key == "C":  # H/Q², with each at the edge of its own tolerance
            return ((1 + self.graph) / (1 - self.graph) ** 2 - 1) * abs(right)
        return abs(right) * (self.speed if key == "n_x" else self.graph if key[0] in "QH" else self.power)
