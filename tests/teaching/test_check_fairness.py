"""The checker on students who draw by hand, and what it may and may not say of them."""

from dataclasses import replace
from itertools import cycle

import marking_rates as rates
import pytest
from graph_paper import ASKED, NEAT, Student
from marking_rates import verdicts_on
from samples import PLAIN, bundled, solved
from scipy.stats import binom

import reportgen
from reportgen.teaching.coursework.hints import Slip

NEARLY = 11  # a variant where segments through the pump table's flows move Q_A by under 10 %; in variant 1 it is more
# The targets of docs/validation.md, with tables and without.
AT_MOST = {
    (rates.HONEST_WRONG, True): 0.03,
    (rates.HONEST_WRONG, False): 0.03,
    (rates.FALSE_HINT, True): 0.005,
    (rates.FALSE_HINT, False): 0.005,
    (rates.FALSE_REMARK, True): 0.01,
    (rates.FALSE_REMARK, False): 0.01,
}
AT_LEAST = {(rates.FOUND, True): 0.92, (rates.FOUND, False): 0.85, (rates.NAMED, True): 0.9, (rates.NAMED, False): 0.7}
CHANCE = 0.001


def drawn(number, slip=None, with_tables=False, **habits):
    return Student(bundled(number).to_json()["input"], replace(NEAT, **habits), slip).paper(with_tables)


def judged(number, answers):
    return verdicts_on(reportgen.load(number), answers)


def faults(verdicts):
    return {key: verdict["hints"] for key, verdict in verdicts.items() if verdict["verdict"] == "wrong"}


def remarks(verdicts):
    return " ".join(verdict["remark"] or "" for verdict in verdicts.values())


def test_the_rates_on_a_small_class():
    """A count fails if a checker that just meets its target would do so badly in under one class of 1,000."""
    results = rates.measure(count=3, seed=7)
    for (name, with_tables), target in AT_MOST.items():
        outcomes = results[name, with_tables]
        assert sum(outcomes) <= binom.isf(CHANCE, len(outcomes), target), (name, with_tables)
    for (name, with_tables), target in AT_LEAST.items():
        outcomes = results[name, with_tables]
        assert sum(outcomes) >= binom.ppf(CHANCE, len(outcomes), target), (name, with_tables)
    assert len(results[rates.CLEARED, False]) > 20 and not any(results[rates.CLEARED, False])
    assert not any(results[rates.HONEST_DOUBTFUL, True])


@pytest.mark.parametrize(("number", "with_tables"), [(1, True), (NEARLY, True), (NEARLY, False)])
def test_a_coarse_drawing_is_carried_with_advice(number, with_tables):
    verdicts = judged(number, drawn(number, with_tables=with_tables, flows="pump", join="segments"))
    assert not faults(verdicts)
    assert (verdicts["Q_A"]["verdict"], verdicts["Q_A"]["hint"]) == ("carried", "coarse_drawing")
    assert "свои расходы" in verdicts["Q_A"]["remark"]


@pytest.mark.parametrize(("key", "factor"), [("Q_A", 10), ("H_A", 0.1), ("Q_A2", 0.1), ("Q_A3", 10), ("H_A3", 1.3)])
def test_a_miscopied_value_on_a_coarse_drawing_is_one_error(key, factor):
    for number, with_tables in ((1, True), (NEARLY, False)):
        answers = drawn(number, with_tables=with_tables, flows="pump", join="segments")
        assert faults(judged(number, answers | {key: round(factor * answers[key], 3)})) == {key: []}


def test_a_slip_is_named_though_its_point_lies_far_short_of_the_first_flow():
    answers = drawn(13, "branches_in_series", with_tables=True, flows="pump", join="segments")
    assert faults(judged(13, answers))["Q_A"][0] == "branches_in_series"


def test_a_trend_line_is_told_from_a_misreading():
    answers = drawn(2, join="trend")
    verdict = judged(2, answers)["eta_A"]
    assert (verdict["verdict"], verdict["hints"]) == ("carried", ["trend_line"])
    assert faults(judged(2, drawn(2) | {"eta_A": answers["eta_A"]})).keys() >= {"eta_A"}


def test_the_students_own_tables_rule_out_another_drawing():
    coarse = drawn(1, flows="pump", join="segments")
    assert "Q_A" in faults(judged(1, drawn(1, with_tables=True) | coarse | {"Q_2": 2.2, "Q_3": 0.4}))


@pytest.mark.parametrize("slip", list(Slip))
def test_every_slip_is_one_fault_and_gets_its_code(slip):
    number = {"eta_of_A_reused": 23, "valve_added": 8, "one_branch_only": 5}.get(slip, 19)  # where it shows
    (hints,) = faults(judged(number, drawn(number, slip, with_tables=True))).values()
    assert slip in hints


@pytest.mark.parametrize("slip", ["guessed_A", "wrong_coefficient", "wrong_viscosity", "times_eta", "power_factor"])
def test_a_cause_with_no_name_is_one_fault_too(slip):
    assert list(faults(judged(19, drawn(19, slip, with_tables=True))).values()) == [[]]


def test_two_slips_are_two_faults():
    answers = drawn(19, "A1_on_pipeline")
    answers |= {key: 1000 * value for key, value in answers.items() if key[0] == "N"}
    assert faults(judged(19, answers)) == {"N_A": ["watts_for_kw", "flow_not_converted"], "H_A1": ["A1_on_pipeline"]}


def test_a_slip_that_other_values_deny_is_not_named():
    answers = drawn(19)
    assert faults(judged(19, answers | {"N_A": answers["N_A"] * answers["eta_A"]})) == {"N_A": []}


def test_the_shaft_power_is_accepted_only_with_the_shafts_efficiency():
    shaft, by_the_guide = drawn(16, shaft=True), drawn(16)
    verdicts = judged(16, shaft)
    assert not faults(verdicts) and "действительный режим" in verdicts["N_A2"]["remark"]
    verdicts = judged(16, by_the_guide | {"N_A2": shaft["N_A2"]})
    assert list(faults(verdicts)) == ["N_A2"] and "действительный режим" not in remarks(verdicts)


def test_bends_may_be_moved_but_not_left_out():
    moved = judged(1, drawn(1, with_tables=True, bends=(0, 1, 1)))
    assert not faults(moved) and "повороты" in moved["table1"]["remark"]
    assert faults(judged(1, drawn(1, with_tables=True, bends=(0, 0, 0)))) == {"table1": ["no_bends"]}


def test_another_variants_answers_do_not_pass():
    for number in range(1, 31, 3):
        same_pump = (number + 6) % 28 + 1
        assert faults(judged(number, drawn(same_pump))), number


def test_no_remark_holds_a_number_of_the_model():
    """Other variants give the same words for the same slip."""
    for slip in ("pressures_swapped", "blasius", "A3_on_pump"):
        papers = (judged(number, drawn(number, slip, with_tables=True)) for number in (12, 19))
        first, second = ({each["remark"] for each in paper.values() if each["verdict"] == "wrong"} for paper in papers)
        assert first == second != {None}


@pytest.mark.parametrize("changes", [{"friction": "zones"}, {"m": 5}, {"m": 0}, {"t": 60}, {"bends1": 9}])
def test_the_models_own_answers_are_correct_in_any_variant(changes):
    result = solved(**changes)
    data = result.to_json()
    answers = {key: value for key, value in data["answers"].items() if value is not None}
    tables = {key: rows[1:] for key, rows in data["tables"].items() if key.startswith("table")}
    verdicts = verdicts_on(result.task, answers | tables)
    assert {(each["verdict"], each["remark"]) for each in verdicts.values()} == {("correct", None)}


def test_a_throttle_cannot_raise_the_flow():
    verdicts = verdicts_on(solved(m=5).task, {"Q_A": 7.81, "Q_A1": 8.2, "H_A1": 24.3})
    assert list(faults(verdicts)) == ["Q_A1"] and "такой точки нет" in verdicts["Q_A1"]["remark"]


@pytest.mark.parametrize("start", [0, 2, 4, 6])
def test_arbitrary_numbers_get_verdicts_and_no_pass(start):
    factors = zip(ASKED[start : start + 12], cycle([0.3, 1.4, 0.7, 2, 0.5]))
    answers = {key: PLAIN["answers"][key] * factor for key, factor in factors}
    assert len(faults(verdicts_on(solved().task, answers))) >= 3
