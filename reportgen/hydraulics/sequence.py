"""What the order of the readings tells: a valve is turned one way, so the flows are written down falling or rising."""

from collections.abc import Mapping, Sequence
from itertools import combinations

_NOISE_OF_TWO_FLOWS = 0.12  # of the larger one: how far noise can put them out of order
_FEWEST_TO_SHOW_AN_ORDER = 4

Flows = Mapping[int, float]  # by the readings' numbers


def _rises(flows: Sequence[float]) -> bool:
    return all(later >= (1 - _NOISE_OF_TWO_FLOWS) * earlier for earlier, later in combinations(flows, 2))


def _as_written(flows: Flows) -> list[int] | None:
    """The numbers from the least flow up, if that is the order of writing or its reverse."""
    if len(flows) < _FEWEST_TO_SHOW_AN_ORDER:
        return None
    orders = sorted(flows), sorted(flows, reverse=True)
    fitting = [order for order in orders if _rises([flows[number] for number in order])]
    return fitting[0] if len(fitting) == 1 else None


def by_opening(flows: Flows) -> list[int]:
    """The numbers from the most closed valve to the most open. Noise may swap two close flows, but not their lines."""
    return _as_written(flows) or sorted(flows, key=flows.__getitem__)


def out_of_order(flows: Flows) -> dict[int, float]:
    """Each reading that alone breaks the order, with the flow that its neighbours suggest for it."""
    if _as_written(flows):
        return {}
    suggested = {}
    for number in flows:
        rest = {other: flow for other, flow in flows.items() if other != number}
        if _as_written(rest):
            neighbours = [rest[other] for other in (number - 1, number + 1) if other in rest]
            suggested[number] = sum(neighbours) / len(neighbours)
    return suggested
