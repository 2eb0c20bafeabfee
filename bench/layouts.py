"""The largest installations that are allowed, for timing: 30 pipes and 4 unlike pumps in nested groups."""

import json

_PIPES = 30
_HIGH_PUMP = {"Q": [0, 4, 8, 12], "H": [62, 60, 50, 30], "eta": [0, 50, 68, 60], "n": 2900}


def _pipes(count: int, bore: int) -> list[dict[str, object]]:
    return [{"l": 10 + 3 * number, "d": bore, "delta": 0.2, "zeta": 1} for number in range(count)]


def _nested(depth: int, count: int) -> list[dict[str, object]]:
    """Each level has pipes in series, then a branch of pipes beside a branch that holds the next level."""
    if not depth:
        return _pipes(count, 65)
    own = count // (2 * depth + 1)
    return [*_pipes(own, 125), {"parallel": [_pipes(own, 50), _nested(depth - 1, count - 2 * own)]}]


def with_an_unknown() -> str:
    """The text of a file with ten pipes, in which the bore of half of them is to be found."""
    main_line = [pipe | {"d": "$D"} for pipe in _pipes(5, 0)]
    layout = {
        "kind": "system",
        "parameters": {"D": "100 мм"},
        "suction": _pipes(1, 150),
        "pump": 6,
        "delivery": [*main_line, {"parallel": [_pipes(2, 80), _pipes(2, 100)]}],
        "tank": {"z": 25},
        "find": {"parameter": "D", "between": ["50 мм", "300 мм"], "so_that": {"Q_A": "20 л/с"}},
    }
    return json.dumps(layout)


def largest(depth: int) -> str:
    """The text of its file."""
    layout = {
        "kind": "system",
        "suction": _pipes(1, 200),
        "z_pump": 2,
        "pump": {"parallel": [{"series": [{"parallel": [1, 3]}, 2]}, _HIGH_PUMP]},
        "delivery": _nested(depth, _PIPES - 1),
        "tank": {"z": 44},
        "m": 20,
    }
    return json.dumps(layout)
