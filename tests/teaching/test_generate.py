import math

import pytest
from samples import ROOT, bundled

from reportgen.teaching.generate import BUNDLED_SEED, generate
from reportgen.teaching.variant_files import as_yaml


def test_the_bundled_variants_come_from_the_generator():
    for number, result in enumerate(generate(30, BUNDLED_SEED).solutions, 1):
        assert as_yaml(result.task) == (ROOT / f"variants/{number:02}.yaml").read_text(encoding="utf-8")


def assert_good_exercise(data):
    given, answers = data["input"], data["answers"]
    assert not data["warnings"]
    assert all(value is not None for key, value in answers.items() if "bypass" not in key)
    assert 10 <= -given["m"] <= 35
    assert given["d2"] != given["d3"] and given["l2"] != given["l3"]
    for flow, bore in (("Q_A", "d1"), ("Q_2", "d2"), ("Q_3", "d3")):
        assert 0.6 <= 4000 * answers[flow] / (math.pi * given[bore] ** 2) <= 3
    assert answers["eta_A"] > 0.5


@pytest.mark.parametrize("number", range(1, 31))
def test_a_bundled_variant_is_a_good_exercise(number):
    assert_good_exercise(bundled(number).to_json())


def test_all_seven_pumps_are_used():
    assert {bundled(number).task.pump_number for number in range(1, 31)} == set(range(1, 8))
