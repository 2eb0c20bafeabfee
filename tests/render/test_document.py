import re

import pytest
from documents import assert_sound, prose, text_of, tree
from hypothesis import Phase, assume, given, settings
from samples import SOLVABLE, bundled, solved, variants

from reportgen import NoSolutionError
from reportgen.render.document.rendering import report

ODD = [case["input"] for case in SOLVABLE] + [
    SOLVABLE[0]["input"] | changes
    for changes in (
        {"m": 0},
        {"m": -1},
        {"m": 60},
        {"Hg": -20, "l2": 400, "m": -60},
        {"l2": 15, "Hg": 2, "extrapolate": True, "flows": [1, 2, 3, 4, 5, 6, 7, 8]},
        {"valve": {"Q": [0, 10], "H": [30, 50]}},
    )
]


def assert_complete(result, steps):
    document = assert_sound(result, steps)
    numbers = [text_of(span) for span in tree(document).iter("span") if span.get("class") == "number"]
    assert numbers == [f"({number})" for number in range(1, 18)]
    assert len(tree(document).findall(".//figure")) == 8
    return document


@pytest.mark.parametrize("number", range(1, 8))
def test_bundled_variants(number):
    assert "учебный пример, не из приложения А" in prose(assert_complete(bundled(number), 34))


@pytest.mark.parametrize("values", ODD)
def test_odd_cases_keep_every_section_and_print_their_warnings(values):
    result = solved(values)
    document = assert_complete(result, 18)
    assert len(re.findall('class="caution"', document.body)) >= len(result.warnings)


@settings(max_examples=15, phases=[Phase.generate])  # shrinking a document takes minutes
@given(variants)
def test_random_variants(values):
    try:
        result = solved(values)
    except NoSolutionError:
        assume(False)
    assert_complete(result, 18)


def test_the_conclusion_is_worded_from_the_numbers():
    conclusion = prose(report(solved())).rpartition("Заключение")[2]
    for text in ("QA = 7,810 л/с", "уменьшении расхода на 10 %", "выгоднее всего изменение числа оборотов"):
        assert text in conclusion
