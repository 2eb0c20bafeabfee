import dataclasses
import math

import pytest
from hypothesis import assume, given
from samples import CASES, SOLVABLE, solved, variants
from scipy.interpolate import PchipInterpolator

from reportgen import NoSolutionError


def attempt(values, **changes):
    try:
        return solved(values, **changes)
    except NoSolutionError:
        assume(False)


def codes(result):
    return {notice.code for notice in result.warnings}


@pytest.mark.parametrize("case", SOLVABLE, ids=lambda case: case["name"])
def test_answers_agree_with_the_independent_solver(case):
    result = solved(case["input"])
    expected = {key: value and pytest.approx(value, rel=5e-4) for key, value in case["answers"].items()}
    assert result.answers == expected
    assert result.to_json()["input"] == case["input"]


@pytest.mark.parametrize("case", [case for case in CASES if case not in SOLVABLE], ids=lambda case: case["name"])
def test_no_operating_point_is_explained(case):
    with pytest.raises(NoSolutionError, match=r"H_ст = .* не хватает \d|extrapolate"):
        solved(case["input"])


def loss(flow, length, bore, roughness):
    """Formulas 3–5, in l/s, m and mm."""
    flow, d = flow / 1000, bore / 1000
    friction = 0.11 * (roughness / bore + 68 * math.pi * 1.01e-6 * d / (4 * flow)) ** 0.25
    return 0.0827 * (friction * length / d + 0.66) * flow**2 / d**4


@given(variants)
def test_branches_lose_the_same_head_and_share_the_flow(v):
    a = attempt(v).answers
    second = loss(a["Q_2"], v["l2"], v["d2"], v["delta"])
    assert second == pytest.approx(loss(a["Q_3"], v["l3"], v["d3"], v["delta"]), rel=1e-8)
    assert a["Q_2"] + a["Q_3"] == pytest.approx(a["Q_A"], rel=1e-10)
    assert a["H_st"] + loss(a["Q_A"], v["l1"], v["d1"], v["delta"]) + second == pytest.approx(a["H_A"], rel=1e-8)


@given(variants)
def test_both_speed_formulas_agree_and_the_new_curve_passes_through_a3(v):
    result = attempt(v)
    a, table = result.answers, result.task.pump.head
    assume(a["n_x"])
    assert a["n_x"] == pytest.approx(1250 * a["Q_A3"] / a["Q_B"])
    assert a["n_x"] == pytest.approx(1250 * math.sqrt(a["H_A3"] / a["H_B"]))
    ratio = a["n_x"] / 1250
    slowed = PchipInterpolator([1000 * flow * ratio for flow in table.xs], [head * ratio**2 for head in table.ys])
    assert slowed(a["Q_A3"]) == pytest.approx(a["H_A3"])


@given(variants)
def test_no_change_gives_point_a_back(v):
    a = attempt(v, m=0).answers
    for point in ("A1", "A3"):
        for name in ("Q", "H", "eta", "N"):
            assert a[f"{name}_{point}"] == pytest.approx(a[f"{name}_A"])
    assert (a["n_x"], a["h_throttle"], a["Q_bypass"]) == pytest.approx((1250, 0, 0), abs=1e-9)


def test_a_valve_that_stays_shut_leaves_point_a():
    a = solved(valve={"Q": [0, 10], "H": [30, 50]}).answers
    assert (a["Q_A2"], a["H_A2"], a["N_A2"], a["Q_valve"]) == pytest.approx((a["Q_A"], a["H_A"], a["N_A"], 0))


def test_extrapolation_follows_the_end_tangent_and_warns():
    wide = {"l2": 15, "Hg": 2}
    with pytest.raises(NoSolutionError, match="extrapolate"):
        solved(**wide)
    result = solved(**wide, extrapolate=True)
    curve = PchipInterpolator([0, 2, 5.5, 8.3, 10], [33.7, 34.5, 30.8, 24, 19])
    assert result.answers["H_A"] == pytest.approx(19 + curve(10, 1) * (result.answers["Q_A"] - 10))
    assert 10 < result.answers["Q_A"] < 12.5
    assert "extrapolated" in codes(result)


def test_without_head_at_a3_only_its_flow_and_head_remain():
    result = solved(Hg=-20, l2=400, m=-60)
    assert result.answers["H_A3"] < 0
    assert [result.answers[key] for key in ("eta_A3", "N_A3", "N_A3_shaft", "C", "Q_B", "H_B", "n_x")] == [None] * 7
    assert "no_head" in codes(result)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"m": 15}, "overspeed"),
        ({"m": 15}, "flow_raised"),
        ({"m": -85}, "rising_branch"),
        ({"d3": 6, "delta": 0.05}, "laminar"),
        ({"Hg": 29.2}, "second_crossing"),
    ],
)
def test_doubtful_regimes_are_warned_of(changes, code):
    assert code in codes(solved(**changes))
    assert not solved().warnings


def test_the_result_is_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        solved().warnings = ()
