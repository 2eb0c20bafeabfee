import pytest
from samples import ROOT, assert_good_exercise, bundled

from reportgen.teaching.coursework.generate import BUNDLED_SEED, generate
from reportgen.teaching.coursework.variant_files import as_yaml


def test_the_bundled_variants_come_from_the_generator():
    for number, task in enumerate(generate(30, BUNDLED_SEED).tasks, 1):
        assert as_yaml(task) == (ROOT / f"variants/{number:02}.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("number", range(1, 31))
def test_a_bundled_variant_is_a_good_exercise(number):
    assert_good_exercise(bundled(number).to_json())


def test_all_seven_pumps_are_used():
    assert {bundled(number).task.pump_number for number in range(1, 31)} == set(range(1, 8))
