"""A pipe's velocity, Reynolds number, friction factor and loss as worked steps. `index` is the pipe's."""

from functools import partial

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.friction import ZONE_LIMITS, Zone, ZoneLimits
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.common.symbols import LOSS, REYNOLDS, VELOCITY, G


def velocity_in(index: str, flow: Quantity, diameter: Quantity) -> Step:
    return VELOCITY.at(index).by(formulas.velocity, flow, diameter, si=True)


def reynolds_in(index: str, flow: Quantity, viscosity: Quantity, diameter: Quantity) -> Step:
    return REYNOLDS.at(index).by(formulas.reynolds_number, flow, viscosity, diameter, si=True)


def loss_in(
    index: str, factor: Quantity, length: Quantity, diameter: Quantity, zeta: Quantity, speed: Quantity
) -> Step:
    """The head loss by Darcy–Weisbach, with Σζ left out where it is zero."""
    formula, local = (friction.darcy_loss, [zeta]) if zeta.value else (friction.friction_loss, [])
    return LOSS.at(index).by(formula, factor, length, diameter, *local, speed, G, si=True)


def worked_limits(diameter: Quantity, roughness: Quantity, limits: ZoneLimits = ZONE_LIMITS) -> tuple[Step, Step]:
    """The Reynolds numbers at which the smooth zone ends and the rough one begins, with the index of the diameter."""
    suffix = "".join(f".{index}" for index in diameter.symbol.name.split("_")[1:])
    smooth, rough = partial(friction.smooth_limit, limit=limits[0]), partial(friction.rough_limit, limit=limits[1])
    first, second = REYNOLDS.at(f"гл{suffix}"), REYNOLDS.at(f"кв{suffix}")
    return first.by(smooth, diameter, roughness), second.by(rough, diameter, roughness)


def friction_in(zone: Zone, symbol: Symbol, reynolds: Quantity, diameter: Quantity, roughness: Quantity) -> Step:
    match zone:
        case Zone.LAMINAR:
            return symbol.by(friction.stokes, reynolds)
        case Zone.SMOOTH:
            return symbol.by(friction.blasius, reynolds)
        case Zone.MIXED:
            return symbol.by(formulas.altshul, roughness, diameter, reynolds)
        case Zone.ROUGH:
            return symbol.by(friction.shifrinson, roughness, diameter)
