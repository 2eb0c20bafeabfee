"""One pipe or lumped loss, worked at one flow."""

import math
from dataclasses import replace

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.friction import Law, Zone
from reportgen.hydraulics.pipes import State
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import MILLIMETRE, Unit, head_per_square
from reportgen.works.common import symbols
from reportgen.works.common.pipe_steps import friction_in, loss_in, reynolds_in, velocity_in, worked_limits
from reportgen.works.system.result import Column, Friction, Given, Sizes
from reportgen.works.system.task import Device, SystemPipe


def _sum_of_products(*numbers: float) -> float:
    """a·b + c·d + …, and then the last number alone if their count is odd."""
    products = [first * second for first, second in zip(numbers[::2], numbers[1::2], strict=False)]
    return formulas.total(*products, *numbers[2 * len(products) :])


def _with_share(length: float, share: float, *equivalent: float) -> float:
    return formulas.total(length * (1 + share), *equivalent)


def _zeta(pipe: SystemPipe) -> Quantity:
    symbol = symbols.ZETA.at(pipe.index)
    if not pipe.fittings:
        return symbol.given(pipe.zeta)
    terms = []
    for number, fitting in enumerate(pipe.fittings, 1):
        terms += [Symbol(f"k_{number}").given(fitting.count), Symbol(f"ζ_{number}").given(fitting.zeta)]
    rest = [Symbol("ζ_пр").given(pipe.own_zeta)] if pipe.own_zeta else []
    return replace(symbol.by(_sum_of_products, *terms, *rest), exact=True)


def _full_length(pipe: SystemPipe, length: Quantity) -> Quantity:
    symbol = symbols.LENGTH.at(f"р.{pipe.index}")
    equivalent = (
        [symbols.LENGTH.at(f"экв.{pipe.index}").given(pipe.equivalent_length)] if pipe.equivalent_length else []
    )
    if pipe.local_share:
        return replace(
            symbol.by(_with_share, length, Symbol("a").at(pipe.index).given(pipe.local_share), *equivalent), exact=True
        )
    return replace(symbol.by(formulas.total, length, *equivalent), exact=True) if equivalent else length


def _inner(outer: float, wall: float) -> float:
    return outer - 2 * wall


def _diameter(pipe: SystemPipe) -> Quantity:
    symbol = symbols.DIAMETER.at(pipe.index)
    if not pipe.wall:
        return symbol.given(pipe.diameter)
    outer = symbols.DIAMETER.at(f"н.{pipe.index}").given(pipe.diameter + 2 * pipe.wall)
    return replace(symbol.by(_inner, outer, Symbol("s", MILLIMETRE).at(pipe.index).given(pipe.wall)), exact=True)


def sizes_of(pipe: SystemPipe) -> Sizes:
    length, given = symbols.LENGTH.at(pipe.index).given(pipe.length), pipe.given_friction
    return Sizes(
        length,
        _diameter(pipe),
        Symbol("Δ", MILLIMETRE).at(pipe.index).given(pipe.roughness),
        None if given is None else symbols.FRICTION.at(pipe.index).given(given),
        _full_length(pipe, length),
        _zeta(pipe),
    )


def _device_column(device: Device, flow: Quantity) -> Column:
    if device.is_constant:
        constant = Symbol("S", Unit(head_per_square(flow.symbol.unit).text)).at(device.index).given(device.rated_loss)
        return Column(flow, symbols.LOSS.at(device.index).by(formulas.parabola, constant, flow.as_shown()))
    rated = symbols.LOSS.at("ном").given(device.rated_loss), Symbol("Q_ном", flow.symbol.unit).given(device.rated_flow)
    return Column(flow, symbols.LOSS.at(device.index).by(formulas.scaled_by_square, rated[0], flow, rated[1]))


def _friction(pipe: SystemPipe, sizes: Sizes, reynolds: Quantity) -> Friction:
    symbol = symbols.FRICTION.at(pipe.index)
    zone = friction.zone_under(pipe.law, reynolds.value, pipe.diameter, pipe.roughness, pipe.zone_limits)
    if zone is None:
        factor = symbol(friction.colebrook(pipe.roughness, pipe.diameter, reynolds.value))
        argument = Symbol("y").by(friction.colebrook_argument, sizes.roughness, sizes.diameter, reynolds, factor)
        return Friction(None, factor, checked=(argument, symbol((2 * math.log10(argument.printed)) ** -2)))
    has_limits = pipe.law is Law.ZONES and pipe.roughness and zone is not Zone.LAMINAR
    factor = friction_in(zone, symbol, reynolds, sizes.diameter, sizes.roughness)
    return Friction(
        zone, factor, worked_limits(sizes.diameter, sizes.roughness, pipe.zone_limits) if has_limits else ()
    )


def column(element: SystemPipe | Device, flow: Quantity, given: Given, state: State | None = None) -> Column:
    """A section worked at a flow that is not negative. Its `state` there gives λ at a jump."""
    if isinstance(element, Device):
        return _device_column(element, flow)
    index, sizes = element.index, sizes_of(element)
    velocity = velocity_in(index, flow, sizes.diameter)
    reynolds = given.viscosity and reynolds_in(index, flow, given.viscosity, sizes.diameter)
    factor, law = sizes.friction if element.full_length else None, None
    if state and state.is_at_a_jump:
        factor = symbols.FRICTION.at(index)(element.friction_for(flow.value, abs(state.head)))
    elif factor is None and reynolds and flow.value and element.full_length:
        law = _friction(element, sizes, reynolds)
        factor = law.factor
    if factor is None:
        loss = symbols.LOSS.at(index).by(friction.local_loss, sizes.zeta, velocity, symbols.G, si=True)
    else:
        loss = loss_in(index, factor, sizes.full_length, sizes.diameter, sizes.zeta, velocity)
    return Column(flow, loss, velocity, reynolds, factor, law, bool(state and state.is_at_a_jump))


def signed(size: Quantity, flow: float) -> Quantity:
    """A flow or a loss, negative where the flow runs back."""
    return size.symbol.by(lambda value: -value, size) if flow < 0 else size
