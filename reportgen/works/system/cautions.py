"""What an installation's report warns of, and why it may have no solution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.errors import InputError, NoSolutionError
from reportgen.hydraulics.curves import Polynomial
from reportgen.hydraulics.formulas import CRITICAL_REYNOLDS
from reportgen.hydraulics.pipes import Element, State
from reportgen.hydraulics.pump import Intersection, Missing, Pump
from reportgen.hydraulics.stations import Station, pumps_of
from reportgen.notation.markup import to_plain
from reportgen.notation.numbers import listed
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Caution
from reportgen.works.common import suction, symbols
from reportgen.works.common.keys import ATMOSPHERE
from reportgen.works.common.pumps import extrapolation_advice, viscous
from reportgen.works.common.regulation import no_throttling
from reportgen.works.system.layout import NEEDED
from reportgen.works.system.result import Regime, Regulation, Solution, SpeedControl, ThrottleControl
from reportgen.works.system.task import Device, Installation, SystemPipe, centrifugals, cited

_ATMOSPHERE = symbols.PRESSURE.given(ATMOSPHERE)
_OF_A_PUMP = {
    "pump_shut": (
        "заперт обратным клапаном: при нулевой подаче его напор ниже общего, и он ничего не подаёт. "
        "Такой насос следует выключить, и его мощность не учтена."
    ),
    "rising_branch": "работает на восходящей ветви характеристики, где возможна неустойчивая работа.",
    "extrapolated": "работает за пределами своей таблицы. Характеристики продлены, и результаты приближённые.",
}
_PASCAL = 1e-3  # kPa
_NOISE = 1e-6  # a share by which a search may miss the limit that it stands on


def check_friction_data(*states: State) -> None:
    """Refuse the pipes that have neither a roughness nor a λ, and whose flow is not laminar."""
    faults: dict[str, str] = {}
    for state in (part for whole in states for part in whole.walk()):
        pipe = state.element
        if not isinstance(pipe, SystemPipe) or not pipe.is_laminar_only:
            continue
        reynolds = symbols.REYNOLDS(pipe.reynolds(abs(state.flow)))
        if reynolds.value > CRITICAL_REYNOLDS * (1 - _NOISE):
            why = f"нет данных о трении, а течение не ламинарное ({to_plain(str(reynolds))})."
            cure = "Задайте шероховатость («delta: 0,2 мм», для гладкой трубы 0) или коэффициент «lambda: 0,02»."
            faults.setdefault(pipe.name, f"{pipe.place}: {why} {cure}")
    if faults:
        raise InputError("\n".join(faults.values()))


def _advice(task: Installation) -> str:
    assert isinstance(task.pump, Station)
    if all(isinstance(pump.head, Polynomial) for pump in pumps_of(task.pump)):
        return "Проверьте уравнения насоса и flow_unit."
    return extrapolation_advice(pumps_of(task.pump)[0], task.forbids_extrapolation)


def no_operating_point(task: Installation, station: Station, pipeline: Element, found: Intersection) -> NoSolutionError:
    if found.flow is Missing.TOO_WEAK:
        shortfall = symbols.HEAD(pipeline.head(found.closest) - station.head(found.closest))
        who = "насос слишком слаб" if isinstance(station, Pump) else "насосы слишком слабы"
        text = (
            f"{who}, рабочей точки нет. При нулевой подаче трубопроводу нужен напор "
            f"{symbols.HEAD(pipeline.head(0.0)).amount}; ближе всего характеристики сходятся при "
            f"{task.flow(found.closest)}, и там не хватает {shortfall.amount}. "
            "Проверьте насос, отметки, давления и их единицы."
        )
        if station.span[0] > 0:
            text += f" Таблица насоса начинается не с нуля, и точка может лежать левее. {_advice(task)}"
        return task.unsolvable(text)
    end = station.span[1]
    if station.head(end) > pipeline.head(end):
        gives, needs = symbols.HEAD(station.head(end)).amount, symbols.HEAD(pipeline.head(end)).amount
        why = f"при наибольшей подаче {task.flow(end)} напор равен {gives}, а трубопроводу нужно лишь {needs}"
    else:
        why = "для подачи в этой точке напор или КПД неизвестен"
    cure = f"Проверьте диаметры и отметки или дополните таблицу. {_advice(task)}"
    return task.unsolvable(f"рабочая точка лежит за пределами таблицы насоса: {why}. {cure}")


def on_a_step(task: Installation, flow: float) -> NoSolutionError:
    return task.unsolvable(
        f"установившегося режима нет: при {task.flow(flow)} характеристика трубопровода проходит через уступ "
        "совместной характеристики, где один из насосов то подаёт, то запирается. Рассчитайте установку без него."
    )


def check_gravity_flow(task: Installation, pipeline: Element) -> None:
    """Refuse a line with no pump through which nothing flows, or which does not limit the flow."""
    if (head := pipeline.head(0.0)) >= 0:
        excess = f"на {symbols.HEAD(head).amount} выше, чем" if head else "такой же, как"
        where = "В приёмном резервуаре" if len(task.tanks) == 1 else "За трубопроводом, в приёмных резервуарах,"
        cure = "Проверьте отметки и давления в supply и tank. Если нужен насос, впишите «pump: 2» или «Q: 20 л/с»."
        raise task.unsolvable(f"самотёком жидкость не пойдёт. {where} напор {excess} в питающем. {cure}")
    if pipeline.head(1.0) == head:
        raise task.unsolvable(
            "у трубопровода нет сопротивления, и расход ничем не ограничен. Впишите трубу в delivery."
        )


def needs_no_pump(task: Installation, pipeline: Element, flow: Quantity, head: float) -> NoSolutionError:
    check_friction_data(pipeline.carrying(flow.value))
    text = f"для расхода {flow.amount} насос не нужен: потребный напор {NEEDED(head)} не положителен"
    if pipeline.head(flow.value) > pipeline.head(0.0):
        text += f", и самотёком проходит {task.flow(pipeline.flow_at(0.0)).amount}"
    return task.unsolvable(f"{text}. Чтобы рассчитать самотёк, уберите Q и pump; иначе проверьте отметки и давления.")


def _on_sections(elements: Sequence[SystemPipe | Device]) -> str:
    return ("На участке " if len(elements) == 1 else "На участках ") + listed(cited(each.index) for each in elements)


def _pipes(result: Solution) -> Iterator[Caution]:
    sections = result.pipework.sections
    for section in (section for section in sections if section.actual.is_at_a_jump):
        text = (
            f"{_on_sections([section.element])} расход приходится на границу двух зон ({section.actual.reynolds}), "
            "где коэффициент трения меняется скачком. Принят расход на этой границе, а значение "
            f"{section.actual.friction} взято между двумя формулами так, чтобы сошёлся баланс напоров."
        )
        yield Caution("at_a_jump", text, at="pipes")
    if back := [section.element for section in sections if section.flow.value < 0]:
        text = "жидкость течёт в обратную сторону: резервуар с большим напором не наполняется, а сам питает сеть."
        advice = "Если там стоит обратный клапан, впишите его: «fittings: {обратный клапан: 1}»."
        yield Caution("reverse_flow", f"{_on_sections(back)} {text}", advice, "pipes")
    if shut := _shut_valves(result.pipework.state):
        yield _valve_shut(shut, "", "pipes")


def _shut_valves(state: State) -> list[SystemPipe | Device]:
    return [each.element for each in state.walk() if each.is_shut and isinstance(each.element, SystemPipe | Device)]


def _valve_shut(elements: Sequence[SystemPipe | Device], when: str, at: str) -> Caution:
    if len(elements) == 1:
        what = "закрыт обратный клапан: напор за ним выше, чем перед ним, и расхода через него нет"
    else:
        what = "закрыты обратные клапаны: напор за ними выше, чем перед ними, и расхода через них нет"
    return Caution("valve_shut", f"{_on_sections(elements)}{when} {what}.", at=at)


def _pumps(name: str, regime: Regime) -> Iterator[Caution]:
    working = [(each.pump, each.point.flow.value) for each in regime.pumps if not each.shut]
    concerned = {
        "pump_shut": [each.pump for each in regime.pumps if each.shut],
        "rising_branch": [pump for pump, flow in working if pump.head.rises_at(flow)],
        "extrapolated": [pump for pump, flow in working if not pump.in_table(flow)],
    }
    for code, pumps in concerned.items():
        indices = [pump.index for pump in pumps]
        if len(indices) > 1:
            yield Caution(code, f"В точке ${name}$ каждый из насосов {listed(indices)} {_OF_A_PUMP[code]}", at=name)
        elif indices:
            who = f"насос {indices[0]}" if len(regime.pumps) > 1 else "насос"
            yield Caution(code, f"В точке ${name}$ {who} {_OF_A_PUMP[code]}", at=name)


def _throttle(task: Installation, throttle: ThrottleControl | Missing) -> Iterator[Caution]:
    if isinstance(throttle, ThrottleControl):
        yield from _pumps("A_1", throttle.regime)
    elif throttle is Missing.PAST_TABLE:
        yield Caution("past_table", "Точка $A_1$ лежит за пределами таблицы насоса.", _advice(task), "A_1")
    else:
        yield replace(no_throttling(throttle), at="A_1")


def _speed(task: Installation, speed: SpeedControl | Missing) -> Iterator[Caution]:
    if speed is Missing.NO_HEAD:
        yield Caution("no_head", "Новый расход идёт самотёком ($H_A3$ ≤ 0): подобрать число оборотов нельзя.", at="B")
    elif isinstance(speed, Missing):
        text = "Точка $B$ лежит за пределами таблицы насоса, поэтому число оборотов не найдено."
        yield Caution("past_table", text, _advice(task), "B")
    else:
        yield from _pumps("B", speed.similar) if speed.similar else ()
        given = [pump.speed_ratio for pump in centrifugals(task.pump)] if isinstance(task.pump, Station) else [1.0]
        if speed.ratio.value * max(given) > 1:
            text = "Новое число оборотов выше номинального: насос и двигатель должны это допускать."
            yield Caution("overspeed", text, at="B")


def _regulation(task: Installation, regulation: Regulation) -> Iterator[Caution]:
    if shut := _shut_valves(regulation.state):
        yield _valve_shut(shut, " при новом расходе", "new_flow")
    if regulation.throttle:
        yield from _throttle(task, regulation.throttle)
    if regulation.speed:
        yield from _speed(task, regulation.speed)
    else:
        text = "Характеристика насоса не задана, поэтому для нового расхода найден только потребный напор."
        yield Caution("no_pump_curve", text, at="B")


def _suction(result: Solution) -> Iterator[Caution]:
    allowed, height, vapour = result.intake and result.intake.allowed, result.given.pump_height, result.given.vapour
    inlet = result.ports[0].pressure if result.ports else None
    cure = "Насос нужно опустить или уменьшить потери во всасывающей линии."
    if allowed and height and height.value > allowed.value:
        when = f" в точке ${result.intake.duty.point}$" if result.intake and len(result.intakes) > 1 else ""
        text = f"Насос стоит выше допустимого ({height}, а {allowed}):{when} возникнет кавитация."
        yield Caution("cavitation", f"{text} {cure}", at="suction")
    elif inlet and inlet.shown + _ATMOSPHERE.shown <= (vapour.shown if vapour else 0.0):
        text = f"При давлении на входе {inlet} жидкость закипит, и расчётный режим невозможен."
        yield Caution("cavitation", f"{text} {cure}", at="suction")
    elif allowed and not height and allowed.value < 0:
        yield suction.negative_height(allowed)
    if height and not vapour:
        yield suction.no_vapour_pressure("в liquid")


def _waypoints(result: Solution) -> Iterator[Caution]:
    vapour = result.given.vapour
    for each in result.points:
        if each.state and each.absolute and each.absolute.shown < (vapour.shown if vapour else 0.0) - _PASCAL:
            limit = "давления насыщенных паров" if vapour else "нуля"
            text = (
                f"В точке {cited(each.point.index)} абсолютное давление получается ниже {limit} "
                f"(избыточное {each.state.pressure}): столб жидкости там разорвётся, и расчётный режим невозможен."
            )
            yield Caution("column_breaks", f"{text} Точку нужно опустить или уменьшить потери до неё.", at="points")


def other_crossings(task: Installation, flows: tuple[float, ...]) -> Iterator[Caution]:
    if others := [task.flow(flow).statement for flow in flows if flow > 0]:
        text = f"Характеристики насоса и трубопровода пересекаются также при {listed(others)}"
        choice = "за рабочую точку принято устойчивое пересечение с наибольшим расходом"
        yield Caution("second_crossing", f"{text}; {choice}.", at="A")


def warnings(result: Solution) -> Iterator[Caution]:
    yield from _pipes(result)
    yield from _waypoints(result)
    yield from _pumps("A", result.operating)
    if result.operating.pumps:
        yield from viscous(result.task.liquid.viscosity)
    if result.regulation:
        yield from _regulation(result.task, result.regulation)
    yield from _suction(result)
    for drive in result.drives:
        yield from drive.motor.warnings()
