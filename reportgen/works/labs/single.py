"""The studies of one pump: its curves (work 1), its network (2), and its control law (7 and 8)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from reportgen.hydraulics import fitting, formulas, rig
from reportgen.hydraulics.combined import HeadCurve
from reportgen.hydraulics.fitting import Fit
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works import symbols
from reportgen.works.base import Notice
from reportgen.works.labs.series import FLOW, HEAD, POWER, RESISTANCE, Reading, Series, efficiency_between
from reportgen.works.labs.study import Finding, Study
from reportgen.works.labs.task import Lab


@dataclass(frozen=True)
class Curves(Study):
    """The best point of the fitted curves, and the best of the readings."""

    flow: Quantity
    head: Quantity
    power: Quantity
    efficiency: Quantity
    at_the_edge: bool
    best_reading: Reading

    def findings(self) -> dict[str, Finding]:
        return {
            "eta_best": Finding.of("Наибольший КПД", self.efficiency),
            "Q_best": Finding.of("Подача при нём", self.flow),
            "H_best": Finding.of("Напор при нём", self.head),
            "N_best": Finding.of("Потребляемая мощность при нём", self.power),
        }


def curves(_: Lab, series: Sequence[Series]) -> Curves:
    (main,) = series
    flow = HeadCurve(main.efficiency, *main.head.span).falling().low
    values = FLOW.at("опт")(flow), HEAD.at("опт")(main.head(flow)), POWER.at(".опт")(main.power(flow))
    best = max(main.readings, key=lambda reading: eta.value if (eta := reading.efficiency) and eta.value <= 1 else 0)
    return Curves(*values, symbols.EFFICIENCY.at("макс")(main.efficiency(flow)), flow in main.head.span, best)


@dataclass(frozen=True, slots=True)
class Resistance:
    """A network's mean S over the readings that have a flow, and how far the farthest stands from it."""

    mean: Step
    spread: Quantity | None
    valve: Quantity | None


@dataclass(frozen=True)
class Network(Study):
    open: Resistance
    throttled: Resistance

    @property
    def growth(self) -> Quantity | None:
        means = self.throttled.mean, self.open.mean
        return (
            Symbol("k", Unit("", places=1)).by(formulas.ratio, *means)
            if all(mean.value > 0 for mean in means)
            else None
        )

    def findings(self) -> dict[str, Finding]:
        return {
            "S_open": Finding.of("Сопротивление сети при открытом клапане", self.open.mean),
            "S_throttled": Finding.of("Сопротивление сети при прикрытом клапане", self.throttled.mean),
        }

    def warnings(self) -> Iterator[Notice]:
        if self.throttled.mean.value < self.open.mean.value:
            yield Notice("series_swapped", "С прикрытым клапаном сопротивление вышло меньше: не перепутаны ли серии?")


def _resistance(series: Series) -> Resistance:
    values = [value for _, value in series.points(lambda reading: reading.resistance)]
    total = Symbol("ΣS_i", RESISTANCE.unit)(sum(values))
    mean = RESISTANCE.at(f"ср{series.index}").by(formulas.ratio, total, Symbol("n").given(len(values)))
    spread = max(abs(formulas.percent_change(value, mean.value)) for value in values) if mean.value else None
    valve = [drop / flow**2 for flow, drop in series.points(lambda reading: reading.valve_drop) if flow]
    share = symbols.PERCENT(100 * fmean(valve) / mean.value) if valve and mean.value > 0 else None
    return Resistance(mean, None if spread is None else symbols.PERCENT(spread), share)


def network(_: Lab, series: Sequence[Series]) -> Network:
    return Network(*map(_resistance, series))


@dataclass(frozen=True)
class Control(Study):
    """The head law over the controlled readings. `top` is its head at the largest controlled flow."""

    law: Fit
    power: Fit
    controlled: tuple[Reading, ...]
    beyond: tuple[Reading, ...]
    start: Quantity
    slope: Quantity | None
    limit: Quantity
    top: Quantity
    scatter: Quantity
    set_head: Quantity | None
    deviation: Step | None

    @property
    def set_flow(self) -> Quantity | None:
        """Where a rising line reaches the set head."""
        if not (self.slope and self.set_head and self.slope.value > 0 and self.set_head.value > self.start.value):
            return None
        return FLOW((self.set_head.value - self.start.value) / self.slope.value)

    @property
    def bottom(self) -> Quantity:
        """The law's head at the least flow that was read."""
        return HEAD(self.law(self.law.span[0]))

    def efficiency(self, flow: float) -> float:
        return efficiency_between(self.law, self.power, flow)

    def findings(self) -> dict[str, Finding]:
        law = {"H_mean": Finding.of("Поддерживаемый напор", self.start)}
        if self.slope:
            law = {
                "H_0": Finding.of("Напор при нулевом расходе", self.start),
                "slope": Finding.of("Наклон прямой", self.slope),
            }
            law["H_top"] = Finding.of("Напор на границе регулирования", self.top)
        return law | {
            "Q_limit": Finding.of("Наибольший расход при регулировании", self.limit),
            "scatter": Finding.of("Разброс напора", self.scatter),
            "deviation_H": Finding("Отклонение от заданного напора", symbols.PERCENT.at("H"), self.deviation),
        }

    def warnings(self) -> Iterator[Notice]:
        if self.slope and self.slope.value <= 0:
            yield Notice("law_not_followed", "С уменьшением расхода напор не снижается: проверьте режим работы насоса.")


def law_powers(task: Lab) -> range:
    """A constant in work 7, and a straight line in work 8."""
    return range(task.work.number - 6)


def control(task: Lab, series: Sequence[Series]) -> Control:
    (main,) = series
    limit = fitting.controlled_limit(main.points(lambda reading: reading.head), law_powers(task))
    held = Series(main.name, tuple(reading for reading in main.readings if reading.flow.value <= limit))
    law, edge = fitting.fit(held.points(lambda reading: reading.head), law_powers(task)), FLOW.at("гр").given(limit)
    slope = Symbol("k", Unit("м/(м³/ч)"))(law.terms[1]) if len(law.terms) > 1 else None
    start = HEAD.at("0" if slope else "ср")(law.terms[0])
    top = HEAD.at("гр").by(rig.straight, start, slope, edge) if slope else start
    wanted = HEAD.at("зад").given(task.set_head) if task.set_head else None
    deviation = symbols.PERCENT.at("H").by(formulas.percent_change, top, wanted).without_noise(1e3) if wanted else None
    beyond = tuple(reading for reading in main.readings if reading.flow.value > limit)
    scatter = Symbol("σ_H", Unit("м", places=3))(law.scatter)
    return Control(law, held.power, held.readings, beyond, start, slope, edge, top, scatter, wanted, deviation)
