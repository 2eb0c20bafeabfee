"""The friction factor as a worked step, for every kind of work that has pipes."""

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.friction import Zone
from reportgen.notation.quantity import Quantity, Step, Symbol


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
