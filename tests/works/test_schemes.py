"""A scheme is the installation that was set. These tests read the finished drawing, as its reader would."""

import re
from itertools import combinations, pairwise

import pytest
from documents import assert_labels_are_clear, prose
from layouts import PIPE, SIMPLE, installation, working_layout
from samples import ROOT, task_from, variant_text

import reportgen
from reportgen.drawing.canvas import PAPER, Box
from reportgen.notation.markup import to_plain
from reportgen.render.document.rendering import report
from reportgen.works.system.scheme import scheme

FLOW = {"Q": 20, "delivery": [PIPE], "tank": {"z": 15}}


def branch(z, **tank):
    return {"pipes": [PIPE | {"d": 50}], "tank": {"z": z, **tank}}


def forked(*branches):
    return FLOW | {"delivery": [PIPE, {"fork": list(branches)}], "tank": None}


# Its tanks stand on both sides of the pump's axis and on it, and no order of the branches is that of their levels.
INTERLEAVED = forked({"pipes": [PIPE, {"fork": [branch(25), branch(-5)]}]}, branch(20), branch(2), branch(20))
LAYOUTS = [
    FLOW | {"tank": {"z": -2.8, "P": "60 кПа"}},
    FLOW | {"tank": {"z": 0}, "supply": {"z": 0, "P": "-20 кПа"}},
    FLOW | {"supply": {"z": 4}, "z_pump": 1},
    FLOW | {"supply": {"z": 4}, "z_pump": 4},
    FLOW | {"tank": {"z": 2}, "z_pump": 3},
    INTERLEAVED | {"z_pump": 2},
    forked(*(branch(z % 7 - 3) for z in range(12))) | {"z_pump": 1.5, "Q": 80},
]


def bounds(line):
    xs, ys = zip(*line, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def lines(figure):
    return [line for shape in figure.shapes for line in shape.lines]


def liquids(figure):
    """By the tank's name, which is the label nearest to it."""
    boxes = [bounds(shape.lines[0]) for shape in figure.shapes if shape.pen.fill not in (None, PAPER, "#000000")]
    names = [label for label in figure.labels if re.fullmatch(r"0|Б\d*", label.markup)]
    assert len(boxes) == len(names)
    return {name.markup: min(boxes, key=lambda box: abs(box.centre[0] - name.box.centre[0])) for name in names}


def has_a_lid(figure, liquid):
    spanning = (pair for line in lines(figure) for pair in pairwise(line) if pair[0][1] == pair[1][1] < liquid.top)
    return any((box.left, box.right) == pytest.approx((liquid.left, liquid.right)) for box in map(bounds, spanning))


def pump_axis(figure):
    """The middle of the pumps' circles."""
    centres = [bounds(line).centre[1] for line in lines(figure) if len(line) == 48]
    return (min(centres) + max(centres)) / 2


def order(first, second):
    return 0 if first == pytest.approx(second) else 1 if first > second else -1


def assert_tidy(figure):
    assert_labels_are_clear({"scheme": figure})
    assert all(Box(0, 0, figure.width, figure.height).holds(bounds(line)) for line in lines(figure))
    segments = [bounds(pair) for line in lines(figure) for pair in pairwise(line)]
    assert not [label.markup for label in figure.labels if any(label.box.overlaps(each) for each in segments)]
    tanks = liquids(figure).values()
    assert not any(one.overlaps(other) for one, other in combinations(tanks, 2))
    level = [each for each in segments if each.top == each.bottom]
    assert not [tank for tank in tanks for each in level if each.overlaps(tank.grown(-0.1)) and each.left < tank.left]


def drawn(layout):
    return scheme(installation(layout).result)


def labels(figure):
    return [to_plain(label.markup) for label in figure.labels]


@pytest.mark.parametrize("case", [*LAYOUTS, *range(20)])
def test_levels_stand_in_their_order_and_only_tanks_under_pressure_are_closed(case):
    solved = installation(working_layout(case) if isinstance(case, int) else case)
    task, figure = solved.task, scheme(solved.result)
    assert_tidy(figure)
    found, tanks = liquids(figure), [task.supply, *task.tanks]
    heights = [(tank.level, -found[tank.index].top) for tank in tanks]
    heights += [] if task.pump_level is None else [(task.pump_level, -pump_axis(figure))]
    for (level, height), (other_level, other_height) in combinations(heights, 2):
        assert order(height, other_height) == order(level, other_level)
    assert [has_a_lid(figure, found[tank.index]) for tank in tanks] == [tank.pressure != 0 for tank in tanks]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_pipes_cross(layout):
    figure = drawn(layout)
    widest = max(shape.pen.width for shape in figure.shapes)
    runs = [line for shape in figure.shapes if shape.pen.width == widest for line in shape.lines]
    segments = [bounds(pair) for line in runs for pair in pairwise(line)]
    tanks = {(round(box.left, 3), round(box.right, 3)) for box in liquids(figure).values()}
    level = [
        box for box in segments if box.top == box.bottom and (round(box.left, 3), round(box.right, 3)) not in tanks
    ]
    upright = [box for box in segments if box.left == box.right]
    assert level and upright
    assert not [
        (one, other)
        for one in level
        for other in upright
        if one.left + 1 < other.left < one.right - 1 and other.top + 1 < one.top < other.bottom - 1
    ]


def test_valves_are_drawn_in_their_pipes_and_named():
    suction = [PIPE | {"l": 5, "d": 150, "fittings": {"foot valve": 1, "поворот": 2}}]
    delivery = [PIPE | {"fittings": {"вентиль": 2, "check valve": 1}}, PIPE | {"fittings": {"задвижка": 1}}]
    figure = drawn(FLOW | {"suction": suction, "delivery": delivery})
    assert_tidy(figure)
    along = sorted(figure.labels, key=lambda label: label.box.centre[0])
    wanted = ["ПК", "Н", "ОК", "Вн×2", "Зд"]
    assert [label.markup for label in along if label.markup in wanted] == wanted
    assert figure.legend == (
        "0 – питающий резервуар; ПК – приёмный клапан; Н – насос; ОК – обратный клапан; Вн – вентиль; "
        "Зд – задвижка; Б – приёмный резервуар"
    )


@pytest.mark.parametrize(("change", "has_one"), [(None, False), (20, True), ("+10 %", False)])
def test_a_throttle_is_drawn_only_where_it_regulates(change, has_one):
    solved = installation(m=change)
    assert ("Др" in labels(scheme(solved.result))) == ("Др – дроссель" in prose(report(solved))) == has_one


@pytest.mark.parametrize(("acting", "valves", "words"), [(1, 2, "простого действия"), (2, 4, "двойного действия")])
def test_a_piston_pump_has_two_valves_for_each_chamber(acting, valves, words):
    figure = drawn(SIMPLE | {"pump": {"piston": {"D": 100, "S": 200, "n": 60, "acting": acting}}})
    assert_tidy(figure)
    triangles = [shape for shape in figure.shapes if shape.pen.fill == PAPER and len(shape.lines[0]) == 3]
    assert len(triangles) - len(liquids(figure)) == valves  # each level has its triangle too
    assert words in figure.legend


@pytest.mark.parametrize(("count", "shown"), [(12, 12), (30, 0)])
def test_valves_are_left_out_only_where_they_cannot_fit_and_the_legend_says_so(count, shown):
    fittings = {"вентиль": 1} | ({} if shown else {"задвижка": 1, "обратный клапан": 1})
    figure = drawn(FLOW | {"delivery": [PIPE | {"fittings": fittings}] * count})
    assert_tidy(figure)
    assert labels(figure).count("Вн") == shown and min(label.size for label in figure.labels) > 7
    assert ("не показана" in figure.legend) == (not shown)


@pytest.mark.parametrize("name", ["flow", "oil", "pumps", "fork", "piston"])
def test_the_legend_of_an_example_names_every_lettered_symbol(name):
    figure = scheme(reportgen.solve(reportgen.load(ROOT / f"examples/system-{name}.yaml")).result)
    assert_tidy(figure)
    named = {label for entry in figure.legend.split("; ") for label in entry.split(" – ")[0].split(", ")}
    assert named == {label for label in labels(figure) if "=" not in label} - {"фильтр"}


def analytic(**values):
    return reportgen.solve(task_from(variant_text({"kind": "analytic", "Q_req": 6, "pump": 2}, **values)))


@pytest.mark.parametrize("static", [12, 0, -2])
@pytest.mark.parametrize("count", [1, 3, 10, 30])
def test_the_analytic_scheme_has_its_lift_and_its_pipes(static, count):
    figure = analytic(H_st=static, pipes=[PIPE | {"l": 600 / count}] * count).figures()["scheme"]
    assert_tidy(figure)
    assert order(liquids(figure)["0"].top, liquids(figure)["Б"].top) == order(static, 0)
    assert f"H_ст = {static} м".replace("-", "−") in labels(figure)
    assert sum(bool(re.fullmatch(r"[1-9]\d*|l\d+ = .*", label)) for label in labels(figure)) == count
    assert min(label.size for label in figure.labels) > 7


@pytest.mark.parametrize(("head", "valves"), [(25, {"Зд", "Бп"}), (45, set())])
def test_the_analytic_scheme_has_the_valves_of_the_methods_that_apply(head, valves):
    figure = analytic(H_st=12, H_req=head).figures()["scheme"]
    assert {"Зд", "Бп"} & set(labels(figure)) == set(re.findall("Зд|Бп", figure.legend)) == valves
