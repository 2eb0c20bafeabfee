"""The mark: what each answer is worth."""

from collections.abc import Mapping, Set

FULL = 100
# The answers that the guide asks for, in its order. Everything else is found from point A, so that weighs most.
WEIGHTS = {
    "H_p": 4,
    "Q_A": 40,
    **{f"{name}_A": 4 for name in ("H", "eta", "N")},
    **{f"{name}_{point}": 3 for point in ("A1", "A2", "A3") for name in ("Q", "H", "eta", "N")},
    "n_x": 8,
}
FAULT_IN_WORKING = 4  # taken off for each wrong table, or other value that the guide does not ask for


def asked(model: Mapping[str, float | None]) -> list[str]:
    """A point that does not exist in a variant is not asked for."""
    return [key for key in WEIGHTS if model[key] is not None]


def score(model: Mapping[str, float | None], accepted: Set[str], wrong: Set[str]) -> int:
    keys = asked(model)
    earned = FULL * sum(WEIGHTS[key] for key in keys if key in accepted) / sum(WEIGHTS[key] for key in keys)
    return max(0, round(earned) - FAULT_IN_WORKING * len(wrong - set(keys)))
