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
# The answers at which the variant's data come in: its pressures, its lift, its pipes and pump, and its m.
_FROM_THE_DATA = {"H_p"}, {"H_st"}, {"Q_A"}, {"Q_A1", "Q_A3"}
_LEAST_DEPARTURES = 2  # a single one is a slip like any other
UNFOUNDED = (
    "Расчёт расходится с исходными данными варианта сразу в нескольких местах, поэтому следствия баллов не приносят. "
    "Сверьте исходные данные и номер варианта."
)


def is_unfounded(unexplained: Set[str], has_other_pipes: bool) -> bool:
    """Whether a paper solves some other problem. `unexplained` are its wrong values that no slip accounts for."""
    departures = sum(not keys.isdisjoint(unexplained) for keys in _FROM_THE_DATA)
    has_other_pump = unexplained >= {"Q_A", "H_A"}  # a head that is off by itself is only misread
    return departures + has_other_pipes + has_other_pump >= _LEAST_DEPARTURES


def asked(model: Mapping[str, float | None]) -> list[str]:
    """A point that does not exist in a variant is not asked for."""
    return [key for key in WEIGHTS if model[key] is not None]


def score(model: Mapping[str, float | None], accepted: Set[str], wrong: Set[str]) -> int:
    keys = asked(model)
    earned = FULL * sum(WEIGHTS[key] for key in keys if key in accepted) / sum(WEIGHTS[key] for key in keys)
    return max(0, round(earned) - FAULT_IN_WORKING * len(wrong - set(keys)))
