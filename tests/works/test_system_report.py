"""An installation's document."""

from itertools import pairwise

import pytest
from documents import (
    assert_docx_matches,
    assert_labels_are_clear,
    assert_pages_are_full,
    assert_sound,
    pages_inside_margins,
    prose,
)
from layouts import PIPE, SIMPLE, installation, working_layout
from samples import ROOT

import reportgen
from reportgen.render.document.rendering import report
from reportgen.render.pdf.engines import print_pdf
from reportgen.works.system.scheme import scheme

PISTON = {"piston": {"D": 100, "S": 200, "n": 60}}
BARE_TABLE = {"Q": [4, 7, 10], "H": [33, 28, 19]}
HIGH_AND_LOW = [{"pipes": [PIPE], "tank": {"z": 5}}, {"pipes": [PIPE | {"d": 50}], "tank": {"z": 40}}]


def example(name):
    return reportgen.solve(reportgen.load(ROOT / f"examples/system-{name}.yaml"))


@pytest.mark.parametrize("name", ["flow", "oil", "pumps", "fork", "piston"])
def test_an_example_is_sound_on_paper(name):
    result = example(name)
    assert not result.warnings
    document = assert_sound(result, 18)
    assert_pages_are_full(print_pdf([document], "typst"), document)


def test_it_keeps_its_margins_and_goes_to_word():
    document = report(example("oil"))
    pages_inside_margins(print_pdf([document], "typst"))
    assert_docx_matches(document)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pump": PISTON, "m": 20, "suction": [PIPE | {"l": 5}]}, "Поршневой насос дросселем не регулируют"),
        ({"pump": PISTON, "delivery": None}, "находим только полезную мощность"),
        ({"pump": {"parallel": [1, 7]}, "tank": {"z": 24}}, "заперт обратным клапаном"),
        ({"pump": {"series": [2, 2]}, "tank": {"z": 45}, "m": 20}, "один слишком слаб"),
        ({"pump": BARE_TABLE, "m": 70, "z_pump": 1}, "за пределами таблицы"),
        ({"pump": None, "Q": 5, "m": 10, "friction": "colebrook"}, "только потребный напор"),
        ({"suction": [PIPE | {"l": 5}] * 2, "delivery": [PIPE | {"l": 60}] * 4}, "hW3–6"),
        ({"m": "+10 %", "z_pump": 9.5}, "возникнет кавитация"),
        ({"liquid": {"rho": 900, "nu": 4e-5}, "tank": {"z": 25}}, "границу двух зон"),
        ({"delivery": [PIPE, {"fork": HIGH_AND_LOW}], "tank": None}, "Резервуар Б2 сам отдаёт"),
        ({"delivery": [PIPE | {"name": "<b>a_b^c&", "fittings": {"<i>x_1": {"zeta": 1}}}]}, "<b>a_b^c&"),
    ],
)
def test_a_special_case_is_said_in_words(changes, words):
    assert words in prose(assert_sound(installation(SIMPLE | changes), 5))


def _touches(box, start, end):
    """For a level or an upright line."""
    (left, right), (top, bottom) = (sorted(pair) for pair in zip(start, end, strict=True))
    return left < box.right and box.left < right and top < box.bottom and box.top < bottom


CROWDED = [
    SIMPLE | {"delivery": [PIPE | {"l": 9}] * 30},
    SIMPLE | {"delivery": [{"parallel": [[PIPE | {"d": 20}]] * 30}]},
    SIMPLE | {"delivery": [{"fork": [{"pipes": [PIPE | {"d": 20}], "tank": {"z": 15}}] * 30}], "tank": None},
]


@pytest.mark.parametrize("case", [*range(12), *CROWDED])
def test_no_label_of_a_scheme_touches_another_or_a_line(case):
    figure = scheme(installation(working_layout(case) if isinstance(case, int) else case).result)
    assert_labels_are_clear({"scheme": figure})
    assert min(label.size for label in figure.labels) > 7
    lines = [line for shape in figure.shapes for line in shape.lines]
    segments = [pair for line in lines for pair in pairwise(line)]
    assert not [label.markup for label in figure.labels if any(_touches(label.box, *pair) for pair in segments)]
