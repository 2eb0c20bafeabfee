"""The labs' reports, read as a teacher reads them: with a calculator, and asking where each number came from."""

import random
import re
from collections import defaultdict

import bench_readings as bench
import numpy
import pytest
from documents import as_python, assert_sound, prose, text_of, tree
from samples import ROOT, task_from

import reportgen
from reportgen.render.document.rendering import report

NUMBER = r"-?\d+(?:\.\d+)?"
# Each of three terms is good to half a unit of its spare decimal: of 0.01 m, 0.1 W and 10 Pa.
ROUNDING = {"H": 0.015, "N": 0.15, "d": 15}


def example(number, extra="", edit=("", "")):
    text = (ROOT / f"examples/lab{number}.yaml").read_text(encoding="utf-8")
    return reportgen.solve(task_from(text.replace(*edit) + extra))


def parallel_with_power():
    rig = bench.Bench(random.Random(6))
    return bench.solved(6, rig.series(6) | {name: rig.alone(with_power=True) for name in ("pump1", "pump2")})


def simulated(number, seed):
    return bench.solved(number, bench.Bench(random.Random(seed)).series(number))


CORRECTIONS = "h_gauges: 0,2 м\nd_in: 50 мм\nd_out: 40 мм\n"
CASES = {
    **{f"example {number}": lambda number=number: example(number) for number in range(1, 9)},
    **{
        f"simulated {number}.{seed}": lambda n=number, s=seed: simulated(n, s)
        for number in range(1, 9)
        for seed in "ab"
    },
    "corrected heads": lambda: example(5, CORRECTIONS),
    "parallel with power": parallel_with_power,
}


@pytest.fixture(scope="module", params=CASES)
def document(request):
    return assert_sound(CASES[request.param](), 3)


def plain(text):
    """Numbers as Python writes them."""
    return re.sub(r"(?<=\d) (?=\d{3})", "", re.sub(r"(?<=\d),(?=\d)", ".", text)).replace("−", "-")


def displayed(document):
    """Each displayed formula: its symbol, its other sides as Python, and the subscripted symbols in them."""
    for block in tree(document).iter("div"):
        if block.get("class", "").startswith("equation"):
            name, *sides = filter(None, "".join(map(as_python, block.iter("math"))).split("="))
            scripted = [node for node in block.iter() if node.tag in ("msub", "msubsup")]
            yield name, sides, {text_of(node[0]) + text_of(node[1]) for node in scripted}


def equations(document):
    """The printed curves, by their symbols: the formulas whose only letter is Q."""
    return {
        name: lambda flow, side=sides[0]: eval(side, {"Q": flow})
        for name, sides, _ in displayed(document)
        if len(sides) == 1 and set(re.findall(r"[^\W\d]\w*", sides[0])) == {"Q"}
    }


def tables(document):
    """Each table's rows, by the symbol that heads them."""
    for table in tree(document).iter("table"):
        rows = [[plain(text_of(cell)) for cell in row] for row in table.iter("tr")]
        yield {heading.split(",")[0]: cells for heading, *cells in rows}


def stated(document):
    """The values that each symbol is given, in a sentence or as a step's result."""
    values = defaultdict(set)
    for name, number in re.findall(rf"([^\s(]+) = ({NUMBER})", plain(prose(document))):
        values[name].add(number)
    for name, sides, _ in displayed(document):
        if sides[1:] and re.fullmatch(NUMBER, sides[-1]):
            values[name].add(sides[-1])
    return values


def assert_rounds_to(value, printed):
    assert abs(value - float(printed)) <= 0.500001 * 10 ** -len(printed.partition(".")[2]), (value, printed)


def test_a_symbol_has_one_value(document):
    # A point of a curve is a variable, which takes a value in each example.
    assert not {name: found for name, found in stated(document).items() if len(found) > 1 and "сгл" not in name}


def test_each_error_in_a_formula_is_given(document):
    used = {symbol for _, _, symbols in displayed(document) for symbol in symbols if re.match("Δпр|s", symbol)}
    tabled = {f"s{name}" for table in tables(document) if "Напор" in table for name in table}
    assert used and not used - tabled - set(stated(document))


def test_no_row_is_all_dashes(document):
    assert not [name for table in tables(document) for name, cells in table.items() if set(cells) == {"–"}]


@pytest.mark.parametrize(
    ("number", "name", "series", "key", "powers"),
    [
        (1, "Hсгл", "main", "H", (0, 1, 2)),
        (1, "Nэл.сгл", "main", "N", (0, 1, 2)),
        (2, "Δp2.сгл", "throttled", "dp", (2,)),
        (3, "H1.сгл", "n1", "H", (0, 1, 2)),
        (3, "Nэл.2.сгл", "n2", "N", (0, 1, 2)),
        (3, "Hтеор.сгл", "theory", "H", (0, 1, 2)),
        (3, "Nэл.теор.сгл", "theory", "N", (0, 1, 2)),
        (4, "H3.сгл", "both", "H", (0, 1, 2)),
        (5, "H1.совм.сгл", "both", "H1", (0, 1, 2)),
        (6, "H2.сгл", "pump2", "H", (0, 1, 2)),
        (7, "Hлин", "main", "H", (0, 1)),
        (8, "Nэл.сгл", "main", "N", (0, 1, 2)),
    ],
)
def test_a_printed_equation_is_numpys_fit(number, name, series, key, powers):
    result = example(number)
    columns = result.to_json()["series"][series]
    fitted = numpy.array(columns.get("controlled", [True] * len(columns["Q"])))
    flows, values = numpy.array(columns["Q"])[fitted], numpy.array(columns[key])[fitted]
    curve = numpy.polynomial.Polynomial(numpy.polynomial.polynomial.polyfit(flows, values, powers))
    assert equations(report(result))[name](flows) == pytest.approx(curve(flows), abs=ROUNDING[key[0]])


@pytest.mark.parametrize("number", [3, 4, 5, 6])
@pytest.mark.parametrize("seed", "abc")
def test_the_equations_give_the_tables_smoothed_values(number, seed):
    document = report(simulated(number, seed))
    curves, checked = equations(document), 0
    for table in tables(document):
        for name in curves.keys() & table.keys():
            (flows,) = (cells for heading, cells in table.items() if heading.startswith("Q"))
            for flow, printed in zip(flows, table[name], strict=True):
                assert_rounds_to(curves[name](float(flow)), printed)
                checked += 1
    assert checked


def test_the_flows_in_parallel_are_the_equations_roots():
    document = report(example(6))
    table = next(table for table in tables(document) if "Q1.сгл" in table)
    for pump in "12":
        curve = equations(document)[f"H{pump}.сгл"]
        for head, flow in list(zip(table["H3.теор"], table[f"Q{pump}.сгл"], strict=True))[1:-1]:  # ends are readings'
            assert curve(float(flow) - 0.005) >= float(head) >= curve(float(flow) + 0.005)


def test_the_conclusion_says_that_its_heads_are_smoothed():
    document = report(example(1))
    opening = "По сглаженной кривой с ростом расхода от 2.3 до 17.6 м³/ч напор в целом снижается"
    found = re.search(rf"{opening} от ({NUMBER}) до ({NUMBER})", plain(prose(document)))
    for flow, printed in zip((2.3, 17.6), found.groups(), strict=True):
        assert_rounds_to(equations(document)["Hсгл"](flow), printed)


def test_the_loss_in_the_weak_pump_is_the_equations():
    document = report(example(5))
    loss = re.search(rf"по сглаженной кривой при 15.2 м³/ч в нём теряется ({NUMBER})", plain(prose(document)))[1]
    assert_rounds_to(-equations(document)["H1.совм.сгл"](15.2), loss)


def test_the_catalogue_and_the_corrections_are_among_the_data():
    document = report(example(1, CORRECTIONS))
    table = next(table for table in tables(document) if "Hпасп" in table)
    assert (table["Q"], table["Hпасп"]) == (["0", "5", "10", "15", "18"], ["10.2", "10.1", "9.3", "7.5", "6.1"])
    assert [stated(document)[name] for name in ("h", "dвс", "dн")] == [{"0.2"}, {"50"}, {"40"}]


def test_a_joint_run_with_a_wattmeter_works_its_efficiency():
    assert {"Nпол.1", "η1", "Nэл.3.теор"} <= stated(report(parallel_with_power())).keys()


def test_a_valve_set_below_its_table_gets_a_sentence_and_no_rows():
    document = report(example(2, edit=("turns: 2,2", "turns: 0,3")))
    _, _, opened, throttled = tables(document)
    assert "Δpкл" in opened and not {"Δpкл", "kv", "z"} & throttled.keys()
    assert "Настройка клапана в ней – 0,3 об. Для настроек меньше 0,5 об." in prose(document)


def test_the_pumps_mean_difference_is_printed_alike_in_the_conclusion():
    document = report(example(4))
    (worked,) = stated(document)["dH12.ср"]
    assert f"средняя разность их напоров ({worked.lstrip('-')} м)" in plain(prose(document))


def test_a_stray_reading_is_said_to_enter_the_networks_mean():
    words = prose(report(example(2, edit=("0,155; 0,145;", "0,155; 0,195;"))))
    assert "Они входят в среднее сопротивление и его погрешность" in words and "в оценке погрешности" not in words


def test_a_makers_maximum_curve_with_no_reading_on_it():
    words = prose(report(example(7, "catalogue: {Q: [0, 12, 24], H: [12, 10, 6]}\n", edit=("[0,150;", "[0,175;"))))
    assert "а таких здесь нет" in words and "нет ни одного измерения в её диапазоне" not in words
