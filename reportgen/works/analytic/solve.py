"""Solving a duty: the system's parabola through it, the choice of the pump, and both of that pump's models."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from reportgen.hydraulics import formulas, friction, parabolas
from reportgen.hydraulics.pipes import Pipe
from reportgen.notation import units
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.analytic import models
from reportgen.works.analytic.regimes import regimes
from reportgen.works.analytic.result import Analysis, CataloguePoint, Choice, Difference, Regimes, SectionLoss, System
from reportgen.works.analytic.summary import COMPARED, quantities
from reportgen.works.analytic.task import Duty
from reportgen.works.base import Caution
from reportgen.works.common import symbols
from reportgen.works.common.pipe_steps import friction_in, loss_in, reynolds_in, velocity_in, worked_limits
from reportgen.works.common.pumps import viscous


def _choose(task: Duty, candidates: Sequence[Regimes], duty: System) -> tuple[Regimes, Choice]:
    working = [candidate for candidate in candidates if candidate.operating]
    if not working:
        pump = "насоса" if len(candidates) == 1 else "ни одного из насосов"
        highest = symbols.HEAD.given(max(max(each.pump.heads) for each in candidates))
        raise task.unsolvable(
            f"характеристика {pump} не пересекает характеристику трубопровода при положительных расходе и напоре. "
            f"Статический напор {duty.static}, а наибольший напор в каталоге {highest.amount}. "
            "Проверьте напоры и единицы."
        )
    covering = [(each, each.throttle.point) for each in working if each.throttle and each.covers(task.flow)]
    powers = [(each, point.power.value) for each, point in covering if point.power]
    if covering and len(powers) == len(covering):
        return min(powers, key=lambda pair: pair[1])[0], Choice.BY_POWER
    if covering:
        return min(covering, key=lambda pair: pair[1].head.value)[0], Choice.BY_HEAD

    def distance(each: Regimes) -> tuple[bool, float]:
        change = abs(math.log(each.similar.speed.value / each.pump.speed)) if each.similar else math.inf
        return not each.pump.lists(task.flow), change

    return min(working, key=distance), Choice.NEAREST


_MOST_TERMS = 4  # losses that fit on one line of a sum


def _section(index: str, pipe: Pipe, flow: Quantity) -> SectionLoss:
    length, bore = symbols.LENGTH.at(index).given(pipe.length), symbols.DIAMETER.at(index).given(pipe.diameter)
    roughness = Symbol(f"Δ_{index}", units.MILLIMETRE).given(pipe.roughness)
    zeta = symbols.ZETA.at(index).given(pipe.zeta)
    velocity = velocity_in(index, flow, bore)
    reynolds = reynolds_in(index, flow, symbols.VISCOSITY.given(pipe.viscosity), bore)
    limits = worked_limits(bore, roughness) if pipe.roughness else ()
    zone = friction.zone_of(reynolds.value, pipe.diameter, pipe.roughness)
    factor = friction_in(zone, symbols.FRICTION.at(index), reynolds, bore, roughness)
    loss = loss_in(index, factor, length, bore, zeta, velocity)
    return SectionLoss(index, (length, bore, roughness, zeta), velocity, reynolds, limits, zone, factor, loss)


def _needed(static: Quantity, sections: tuple[SectionLoss, ...]) -> Step:
    losses: list[Quantity] = [section.loss for section in sections]
    if len(losses) > _MOST_TERMS:
        losses = [Symbol("Σh_W", units.METRE).by(formulas.total, *losses)]
    return symbols.HEAD.at("потр").by(formulas.total, static, *losses)


def _system(task: Duty) -> System:
    static, flow = symbols.HEAD.at("ст").given(task.static_head), symbols.FLOW.at("зад").given(task.flow)
    sections = tuple(_section(str(number), pipe, flow) for number, pipe in enumerate(task.pipes, 1))
    head = _needed(static, sections) if task.head is None else symbols.HEAD.at("потр").given(task.head)
    if head.value <= 0:
        raise task.unsolvable(f"потребный напор {head} не положителен: такой расход идёт самотёком. Проверьте H_st.")
    factor = Symbol("b", units.HEAD_PER_FLOW_SQUARED).by(parabolas.system_factor, head, static, flow)
    similarity = Symbol("s", units.HEAD_PER_FLOW_SQUARED).by(formulas.parabola_constant, head, flow)
    liquid = symbols.DENSITY.given(task.density), symbols.VISCOSITY.given(task.viscosity)
    return System(static, flow, *liquid, sections, head, factor, similarity)


def _warnings(main: Regimes, duty: System, choice: Choice | None) -> Iterator[Caution]:
    pump, similar = main.pump, main.similar
    if choice is Choice.NEAREST:
        yield Caution(
            "no_pump_fits", f"Ни один насос не обеспечивает заданный режим; взят ближайший, {literal(pump.name)}."
        )
    if main.throttle is None:
        left = [name for name, way in (("перепуск", main.bypass), ("повышение числа оборотов", similar)) if way]
        rest = f"Остаётся {' или '.join(left)}." if left else "Нужен другой насос."
        text = f"При заданном расходе насос не развивает напора {duty.head}, поэтому дроссель и обточка не помогут."
        yield Caution("duty_not_reached", f"{text} {rest}")
    parts = {"$A$": main.operating, "$C$": main.throttle, "$D$": main.bypass, "$E$": similar}
    if names := [name for name, part in parts.items() if part and not pump.lists(part.point.flow.value)]:
        where = f"{'точке' if len(names) == 1 else 'точках'} {', '.join(names)}"
        text = f"В {where} подача выходит за пределы каталога: напор там получен продлением модели, а КПД не известен."
        yield Caution("outside_catalogue", text)
    if similar and similar.speed.value > pump.speed * (1 + 1e-9):
        yield Caution(
            "overspeed", f"Число оборотов {similar.speed} выше номинального: насос и двигатель должны это допускать."
        )
    if similar and similar.trim and similar.is_trimmed_too_deep:
        text = f"Обточка на {similar.trim.amount} больше допустимых 20 %: законы подобия неточны, а КПД заметно упадёт."
        yield Caution("deep_trim", text)


def _catalogue(main: Regimes, simple: Regimes) -> Iterator[CataloguePoint]:
    pump = main.pump
    efficiencies = map(symbols.EFFICIENCY_PERCENT.given, pump.efficiencies)
    for number, (flow, head, efficiency) in enumerate(zip_longest(pump.flows, pump.heads, efficiencies), 1):
        modelled = symbols.HEAD(main.model.head(flow)), symbols.HEAD(simple.model.head(flow))
        yield CataloguePoint(number, symbols.FLOW.given(flow), symbols.HEAD.given(head), efficiency, *modelled)


def _differences(duty: System, main: Regimes, simple: Regimes) -> Iterator[Difference]:
    by_main, by_simple = quantities(duty, main), quantities(duty, simple)
    for key, symbol in COMPARED.items():
        exact, rough = by_main[key], by_simple[key]
        if exact and rough and exact.printed:
            yield Difference(symbol, exact, rough, symbols.PERCENT.by(formulas.percent_change, rough, exact))
        elif exact or rough:
            yield Difference(symbol, exact, rough, None)


def solve(task: Duty) -> Analysis:
    duty = _system(task)
    bore = task.throttle_bore or (task.pipes[-1].diameter if task.pipes else None)
    candidates = tuple(regimes(pump, models.three_term(pump), duty, bore) for pump in task.pumps)
    main, rule = _choose(task, candidates, duty)
    choice = rule if len(candidates) > 1 else None
    simple = regimes(main.pump, models.two_term(main.pump, task.flow), duty, bore)
    return Analysis(
        task=task,
        warnings=(*_warnings(main, duty, choice), *viscous(task.viscosity)),
        system=duty,
        candidates=candidates,
        choice=choice,
        main=main,
        simple=simple,
        catalogue=tuple(_catalogue(main, simple)),
        differences=tuple(_differences(duty, main, simple)),
    )
