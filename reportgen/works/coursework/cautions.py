"""What the coursework warns of, and why it may have no solution."""

from collections.abc import Callable, Iterator, Sequence

from reportgen.errors import NoSolutionError
from reportgen.hydraulics.formulas import CRITICAL_REYNOLDS
from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.pump import Intersection, Missing
from reportgen.notation.numbers import listed
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Caution
from reportgen.works.common import symbols
from reportgen.works.common.pumps import extrapolation_advice, viscous
from reportgen.works.common.regulation import no_throttling
from reportgen.works.coursework.result import Similar, Solution, Spill, Statics, ThrottleControl
from reportgen.works.coursework.task import Coursework, GuidePipe

_NAMES = {"A": "$A$", "A1": "$A_1$", "A2": "$A_2$", "A3": "$A_3$", "B": "$B$"}
_NOISE = 1e-9


def _cure(task: Coursework) -> str:
    return extrapolation_advice(task.pump, task.forbids_extrapolation)


def no_operating_point(task: Coursework, crossing: Intersection, statics: Statics) -> NoSolutionError:
    pump, system = task.pump, task.system
    if crossing.flow is Missing.TOO_WEAK:
        shortfall = symbols.HEAD(system.head(crossing.closest) - pump.head(crossing.closest))
        text = (
            f"насос слишком слаб, рабочей точки нет. Статический напор {statics.head}; ближе всего характеристики "
            f"сходятся при {symbols.FLOW(crossing.closest)}, и там насосу не хватает {shortfall.amount}. "
            "Проверьте тип насоса, Hg, P1, P2 и их единицы."
        )
        if pump.flows[0] > 0:
            text += f" Таблица насоса начинается не с нуля, и точка может лежать левее. {_cure(task)}"
    else:
        end = symbols.FLOW.given(pump.flows[-1])
        gives, needs = symbols.HEAD.given(pump.head(end.value)), symbols.HEAD(system.head(end.value))
        text = (
            f"рабочая точка лежит за пределами таблицы насоса: при наибольшей подаче {end} насос даёт "
            f"{gives.amount}, а трубопроводу нужно {needs.amount}. "
            f"Проверьте тип насоса, диаметры и давления. {_cure(task)}"
        )
    return task.unsolvable(text)


def _missing(result: Solution) -> Iterator[Caution]:
    def past(what: str) -> Caution:
        return Caution("past_table", f"{what} лежит за пределами таблицы насоса.", _cure(result.task))

    if result.throttle is Missing.FLOW_RAISED or result.throttle is Missing.TOO_WEAK:
        yield no_throttling(result.throttle)
    elif result.throttle is Missing.PAST_TABLE:
        yield past("Точка $A_1$")
    if result.valve is Missing.VALVE_TAKES_ALL:
        yield Caution("valve_takes_all", "Переливной клапан забирает всю подачу насоса: точки $A_2$ нет.")
    elif isinstance(result.valve, Missing) and result.task.valve:
        yield past("Режим насоса при открытом клапане, а с ним и точка $A_2$,")
    elif isinstance(result.valve, Spill) and result.valve.point.power is None:
        yield past("Расход в точке $A_2$")
    if result.speed.similar is Missing.NO_HEAD:
        yield Caution(
            "no_head", "При новом расходе жидкость идёт самотёком ($H_A3$ ≤ 0): подобрать число оборотов нельзя."
        )
        return
    if result.speed.point.power is None:
        yield past("Расход в точке $A_3$")
    if isinstance(result.speed.similar, Missing):
        yield past("Точка $B$")


def _pump_flows(result: Solution) -> dict[str, Quantity]:
    """The flow through the pump at its rated speed, by the name of each point."""
    flows = {"A": result.operating.point.flow}
    if isinstance(result.throttle, ThrottleControl):
        flows["A1"] = result.throttle.point.flow
    if isinstance(result.valve, Spill):
        flows["A2"] = result.valve.pump.flow
    if isinstance(result.speed.similar, Similar):
        flows["B"] = result.speed.similar.point.flow
    return flows


def _pipe_flows(result: Solution) -> dict[str, Quantity]:
    """The flow through the pipeline, by the name of each point."""
    flows = {"A": result.operating.point.flow}
    if isinstance(result.throttle, ThrottleControl):
        flows["A1"] = result.throttle.point.flow
    if isinstance(result.valve, Spill):
        flows["A2"] = result.valve.point.flow
    return flows | {"A3": result.speed.point.flow}


def _at(points: Sequence[str]) -> str:
    return ("в точке " if len(points) == 1 else "в точках ") + listed(_NAMES[point] for point in sorted(points))


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _on_the_pump(result: Solution) -> Iterator[Caution]:
    pump, flows = result.task.pump, _pump_flows(result)
    read = flows | ({"A3": result.speed.point.flow} if result.speed.point.power else {})
    points = sorted(point for point, flow in read.items() if not pump.in_table(flow.value))
    places = [_at(points)] if points else []
    if isinstance(result.bypass, Spill) and not pump.in_table(result.bypass.pump.flow.value):
        places.append("при перепуске")
    if places:
        where = _capitalised(", а также ".join(places))
        text = f"{where} насос работает за пределами своей таблицы. Его характеристики там продлены по касательным"
        yield Caution("extrapolated", f"{text}, поэтому эти результаты приближённые.", at=points[0] if points else "A2")
    if points := [point for point, flow in flows.items() if pump.head.rises_at(flow.value)]:
        text = "насос работает на восходящей ветви характеристики, где возможна неустойчивая работа."
        yield Caution("rising_branch", f"{_capitalised(_at(points))} {text}", at=points[0])
    similar = result.speed.similar
    if isinstance(similar, Similar) and similar.by_flow.value > result.task.speed * (1 + _NOISE):
        text = f"Число оборотов {similar.by_flow} выше номинального {result.given.speed}"
        yield Caution("overspeed", f"{text}: насос и двигатель должны это допускать.", at="B")


def _sections_where(task: Coursework, flow: Quantity, holds: Callable[[GuidePipe, float], bool]) -> str:
    """The words that name the sections where `holds` is true, such as «на участках 2 и 3»; or an empty text."""
    system = task.system
    pairs = zip(system.pipes, system.flows(flow.value), strict=True)
    numbers = [number for number, (pipe, own) in enumerate(pairs, 1) if holds(pipe, own)]
    return f"на {'участке' if len(numbers) == 1 else 'участках'} {listed(numbers)}" if numbers else ""


def _is_laminar(pipe: GuidePipe, flow: float) -> bool:
    return pipe.reynolds(flow) < CRITICAL_REYNOLDS


def _laminar(result: Solution, by_zones: Callable[[], Solution | None]) -> Iterator[Caution]:
    """A warning for each point with laminar flow, with the flow that λ = 64/Re would give there."""
    flows = _pipe_flows(result)
    places = {
        point: where for point, flow in flows.items() if (where := _sections_where(result.task, flow, _is_laminar))
    }
    zoned = by_zones() if places else None
    for point, where in places.items():
        text = f"В точке {_NAMES[point]} течение {where} ламинарное (Re < {CRITICAL_REYNOLDS}), а формула Альтшуля"
        other = _pipe_flows(zoned).get(point) if zoned else None
        outcome = f"даёт {other} вместо {flows[point].amount}" if other else "этой точки не даёт"
        text += f" выведена для турбулентного. Расчёт по зонам сопротивления, с λ = 64/Re в ламинарной, {outcome}."
        yield Caution("laminar", text, "Такой расчёт включает строка «friction: zones» в файле варианта.", point)


def _at_a_jump(result: Solution) -> Iterator[Caution]:
    if where := _sections_where(result.task, result.operating.point.flow, GuidePipe.is_at_a_jump):
        text = f"В точке $A$ режим {where} приходится на границу зон сопротивления, где λ меняется скачком."
        yield Caution("zone_limit", f"{text} Принят расход на самой границе, поэтому потери сходятся неточно.", at="A")


def warnings(result: Solution, crossing: Intersection, by_zones: Callable[[], Solution | None]) -> Iterator[Caution]:
    pump, static = result.task.pump, result.statics.head
    if others := [symbols.FLOW(flow).statement for flow in crossing.others if flow > 0]:
        text = (
            f"Характеристики насоса и трубопровода пересекаются также при {' и '.join(others)}; "
            "за рабочую точку принято устойчивое пересечение с наибольшим расходом."
        )
        if pump.flows[0] == 0 and static.value > pump.head(0):
            shut_off = symbols.HEAD.given(pump.head(0)).amount
            text += f" Статический напор {static} выше напора насоса при нулевой подаче ({shut_off}), поэтому"
            text += " сам насос из состояния покоя подачу не начнёт."
        yield Caution("second_crossing", text, at="A")
    yield from viscous(result.task.viscosity)
    yield from _missing(result)
    yield from _on_the_pump(result)
    yield from _at_a_jump(result) if result.task.law is Law.ZONES else _laminar(result, by_zones)
