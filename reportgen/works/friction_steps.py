"""The friction factor as a worked step, for every kind of work that has pipes."""

from functools import partial

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.friction import ZONE_LIMITS, Zone, ZoneLimits
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.symbols import REYNOLDS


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
