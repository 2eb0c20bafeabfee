"""What the coursework warns of, and why it may have no solution."""

from collections.abc import Iterator

from reportgen.errors import NoSolutionError
from reportgen.hydraulics.formulas import CRITICAL_REYNOLDS
from reportgen.hydraulics.pump import Meeting, Missing
from reportgen.notation.quantity import Quantity
from reportgen.works import symbols
from reportgen.works.base import Notice
from reportgen.works.coursework.result import Similar, Solution, Spill, Statics, Throttled
from reportgen.works.coursework.task import Coursework

_CONTINUE = "Параметр «extrapolate: true» в файле варианта продлевает характеристики насоса на 25 % по расходу."
_CONTINUED = "Не помогает и продление характеристик на 25 % по расходу (параметр extrapolate)."


def _cure(task: Coursework) -> str:
    return _CONTINUED if task.pump.extrapolate else _CONTINUE


def no_operating_point(task: Coursework, meeting: Meeting, statics: Statics) -> NoSolutionError:
    pump, system = task.pump, task.system
    if meeting.flow is Missing.TOO_WEAK:
        shortfall = symbols.HEAD(system.head(meeting.closest) - pump.head(meeting.closest))
        text = (
            f"насос слишком слаб, рабочей точки нет. Статический напор {statics.head}; ближе всего характеристики "
            f"сходятся при {symbols.FLOW(meeting.closest)}, и там насосу не хватает {shortfall.amount}. "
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


def _missing(result: Solution) -> Iterator[Notice]:
    def past(what: str) -> Notice:
        return Notice("past_table", f"{what} лежит за пределами таблицы насоса. {_cure(result.task)}")

    if result.throttle is Missing.FLOW_RAISED:
        yield Notice(
            "flow_raised", "Расход требуется увеличить, а дроссель может его только уменьшить: точки $A_1$ нет."
        )
    elif result.throttle is Missing.TOO_WEAK:
        yield Notice("throttle_impossible", "При новом расходе напор насоса меньше потребного: точки $A_1$ нет.")
    elif result.throttle is Missing.PAST_TABLE:
        yield past("Точка $A_1$")
    if result.valve is Missing.VALVE_TAKES_ALL:
        yield Notice("valve_takes_all", "Переливной клапан забирает всю подачу насоса: точки $A_2$ нет.")
    elif isinstance(result.valve, Missing):
        yield past("Режим насоса при открытом клапане, а с ним и точка $A_2$,")
    elif result.valve.point.power is None:
        yield past("Расход в точке $A_2$")
    if result.speed.similar is Missing.NO_HEAD:
        yield Notice("no_head", "При новом расходе вода идёт самотёком ($H_A3$ ≤ 0): подобрать число оборотов нельзя.")
        return
    if result.speed.point.power is None:
        yield past("Расход в точке $A_3$")
    if isinstance(result.speed.similar, Missing):
        yield past("Точка $B$")


def _points(result: Solution) -> tuple[dict[str, Quantity], dict[str, Quantity]]:
    """By the name of each point: the flow through the pump at its own speed, and the flow through the pipes."""
    pump = {"$A$": result.operating.point.flow}
    pipes = pump | {"$A_3$": result.speed.point.flow}
    if isinstance(result.throttle, Throttled):
        pump["$A_1$"] = pipes["$A_1$"] = result.throttle.point.flow
    if isinstance(result.valve, Spill):
        pump["$A_2$"], pipes["$A_2$"] = result.valve.pump.flow, result.valve.point.flow
    if isinstance(result.speed.similar, Similar):
        pump["$B$"] = result.speed.similar.point.flow
    return pump, pipes


def _at(names: list[str]) -> str:
    return ("точке " if len(names) == 1 else "точках ") + ", ".join(sorted(names))


def _doubtful(result: Solution) -> Iterator[Notice]:
    pump, system = result.task.pump, result.task.system
    in_pump, in_pipes = _points(result)
    read = list(in_pump.items()) + ([("$A_3$", result.speed.point.flow)] if result.speed.point.power else [])
    if isinstance(result.bypass, Spill):
        read.append(("перепуска", result.bypass.pump.flow))
    if names := [name for name, flow in read if not pump.in_table(flow.value)]:
        text = f"В {_at(names)} характеристики насоса продлены за пределы таблицы (параметр extrapolate)"
        yield Notice("extrapolated", f"{text}; эти результаты приближённые.")
    if names := [name for name, flow in in_pump.items() if pump.head.rises_at(flow.value)]:
        text = f"В {_at(names)} насос работает на восходящей ветви характеристики, где возможна неустойчивая работа."
        yield Notice("rising_branch", text)
    for index, pipe in enumerate(system.pipes):
        reynolds = {name: pipe.reynolds(system.flows(flow.value)[index]) for name, flow in in_pipes.items()}
        if names := [name for name, number in reynolds.items() if number < CRITICAL_REYNOLDS]:
            text = f"В {_at(names)} течение на участке {index + 1} ламинарное (Re < {CRITICAL_REYNOLDS})"
            yield Notice("laminar", f"{text}, а формула Альтшуля выведена для турбулентного.")
    if isinstance(similar := result.speed.similar, Similar) and similar.by_flow.value > result.task.speed * (1 + 1e-9):
        text = f"Число оборотов {similar.by_flow} выше номинального {result.given.speed}"
        yield Notice("overspeed", f"{text}: насос и двигатель должны это допускать.")


def warnings(result: Solution, meeting: Meeting) -> Iterator[Notice]:
    pump, static = result.task.pump, result.statics.head
    if others := [symbols.FLOW(flow).statement for flow in meeting.others if flow > 0]:
        text = (
            f"Характеристики насоса и трубопровода пересекаются также при {' и '.join(others)}; "
            "за рабочую точку принято устойчивое пересечение с наибольшим расходом."
        )
        if pump.flows[0] == 0 and static.value > pump.head(0):
            shut_off = symbols.HEAD.given(pump.head(0)).amount
            text += f" Статический напор {static} выше напора насоса при нулевой подаче ({shut_off}), поэтому"
            text += " сам насос из состояния покоя подачу не начнёт."
        yield Notice("second_crossing", text)
    yield from _missing(result)
    yield from _doubtful(result)
