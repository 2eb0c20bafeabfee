"""The studies that set a series against theory: the similarity laws (work 3), and two pumps together (4–6)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from reportgen.hydraulics import combined, formulas, rig
from reportgen.hydraulics.combined import HeadCurve
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Quantity
from reportgen.works import symbols
from reportgen.works.base import Notice
from reportgen.works.labs.series import FLOW, HEAD, POWER, RHO, USEFUL, Reading, Series
from reportgen.works.labs.study import Deviation, Finding, Study
from reportgen.works.labs.task import FEWEST_READINGS, Lab

Row = Mapping[str, Quantity]


@dataclass(frozen=True)
class Similarity(Study):
    """`rows` are the first series' readings carried to the second speed."""

    speeds: tuple[Quantity, ...]
    rows: tuple[Row, ...]
    head: Deviation
    power: Deviation
    efficiency: Deviation

    def findings(self) -> dict[str, Finding]:
        found = self.head.findings("H", "напора") | self.power.findings("N", "мощности")
        return found | self.efficiency.findings("eta", "КПД")

    def theory(self) -> Sequence[Row]:
        return self.rows

    def warnings(self) -> Iterator[Notice]:
        return self.head.warnings()


def _similar_row(reading: Reading, old: Quantity, new: Quantity) -> Row:
    assert reading.power
    flow = FLOW.at("2.теор").by(formulas.scaled, reading.flow, new, old)
    head = HEAD.at("2.теор").by(formulas.scaled_by_square, reading.head, new, old)
    power = POWER.at(".2.теор").by(formulas.scaled_by_cube, reading.power, new, old)
    useful = USEFUL.at(".2.теор").by(rig.useful_power, RHO, symbols.G, flow, head)
    efficiency = symbols.EFFICIENCY.at("2.теор").by(formulas.ratio, useful, power)
    return {"Q": flow, "H": head, "N": power, "N_useful": useful, "eta": efficiency}


def similarity(task: Lab, series: Sequence[Series]) -> Similarity:
    first, second = series
    old, new = (symbols.SPEED.at(str(number)).given(speed) for number, speed in enumerate(task.speeds, 1))
    ratio = new.value / old.value

    def theory(curve: Function, exponent: int) -> Function:
        return lambda flow: formulas.carried(curve, ratio, exponent)(flow) if first.curve.covers(flow / ratio) else 0.0

    return Similarity(
        (old, new),
        tuple(_similar_row(reading, old, new) for reading in first.readings),
        Deviation.of("H", second, lambda reading: reading.head, theory(first.head, 2)),
        Deviation.of("N", second, lambda reading: reading.power, theory(first.power, 3)),
        Deviation.of("η", second, lambda reading: reading.efficiency, theory(first.efficiency, 0)),
    )


@dataclass(frozen=True)
class Joint(Study):
    """`unlikeness` is how far the two pumps' heads part, on average over the flows that they share."""

    curve: HeadCurve
    rows: tuple[Row, ...]
    head: Deviation
    unlikeness: Quantity | None

    def findings(self) -> dict[str, Finding]:
        return self.head.findings("H", "напора")

    def theory(self) -> Sequence[Row]:
        return self.rows

    def warnings(self) -> Iterator[Notice]:
        return self.head.warnings()


def _series_row(pumps: Sequence[Series], flow: float) -> Row:
    first, second = (HEAD.at(pump.index)(pump.head(flow)) for pump in pumps)
    total = HEAD.at("3.теор").by(formulas.total, first, second)
    return {"Q": FLOW.at("3.теор")(flow), "H1": first, "H2": second, "H": total}


def _parallel_row(pumps: Sequence[Series], head: float) -> Row:
    flows = [FLOW.at(pump.index)(round(pump.curve.falling().flow_at(head), 9)) for pump in pumps]
    row = {
        "H": HEAD.at("3.теор")(head),
        "Q1": flows[0],
        "Q2": flows[1],
        "Q": FLOW.at("3.теор").by(formulas.total, *flows),
    }
    if not all(pump.readings[0].power for pump in pumps):
        return row
    powers = [POWER.at(f".{pump.index}")(pump.power(flow.value)) for pump, flow in zip(pumps, flows, strict=True)]
    return row | {"N": POWER.at(".3.теор").by(formulas.total, *powers)}


def _unlikeness(first: HeadCurve, second: HeadCurve) -> Quantity | None:
    both = combined.in_series(first, second)
    flows = spaced(both.low, both.high, 21) if both else []
    level = fmean(map(both.head, flows)) / 2 if both else 0.0
    return (
        symbols.PERCENT(100 * fmean(abs(first.head(q) - second.head(q)) for q in flows) / level) if level > 0 else None
    )


def joint(task: Lab, series: Sequence[Series]) -> Joint:
    *pumps, both = series
    first, second = (pump.curve for pump in pumps)
    in_series = task.work.running == "series"
    curve = (combined.in_series if in_series else combined.in_parallel)(first, second)
    if curve is None:
        spans = [
            [FLOW.given(c.low), FLOW.given(c.high)] if in_series else [HEAD(c.head(c.high)), HEAD(c.head(c.low))]
            for c in (first, second)
        ]
        one, other = (f"от {low.number} до {high.amount}" for low, high in spans)
        what = "расходов" if in_series else "напоров на падающих ветвях"
        cure = "Сложить их характеристики нельзя. Проверьте единицы или добавьте измерения."
        raise task.unsolvable(f"у насосов нет общего диапазона {what}: у pump1 {one}, у pump2 {other}. {cure}")
    if in_series:
        rows = [_series_row(pumps, flow) for flow in spaced(curve.low, curve.high, FEWEST_READINGS)]
    else:
        rows = [
            _parallel_row(pumps, head)
            for head in spaced(curve.head(curve.low), curve.head(curve.high), FEWEST_READINGS)
        ]
    deviation = Deviation.of("H", both, lambda r: r.head, lambda flow: curve.head(flow) if curve.covers(flow) else None)
    return Joint(curve, tuple(rows), deviation, _unlikeness(first, second))
