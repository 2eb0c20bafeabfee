"""The friction factor by zone of flow."""

from enum import StrEnum, auto

from reportgen.hydraulics.formulas import CRITICAL_REYNOLDS, altshul


class Law(StrEnum):
    """How λ is found. The values are those of the `friction` key."""

    ALTSHUL = auto()
    ZONES = auto()


class Zone(StrEnum):
    LAMINAR = auto()
    SMOOTH = auto()
    MIXED = auto()
    ROUGH = auto()


def smooth_limit(diameter: float, roughness: float) -> float:
    return 10 * (diameter / roughness)


def rough_limit(diameter: float, roughness: float) -> float:
    return 500 * (diameter / roughness)


def zone_of(reynolds: float, diameter: float, roughness: float) -> Zone:
    if reynolds < CRITICAL_REYNOLDS:
        return Zone.LAMINAR
    if not roughness or reynolds <= smooth_limit(diameter, roughness):
        return Zone.SMOOTH
    return Zone.MIXED if reynolds <= rough_limit(diameter, roughness) else Zone.ROUGH


def stokes(reynolds: float) -> float:
    return 64 / reynolds


def blasius(reynolds: float) -> float:
    friction: float = 0.3164 / reynolds**0.25
    return friction


def shifrinson(roughness: float, diameter: float) -> float:
    friction: float = 0.11 * (roughness / diameter) ** 0.25
    return friction


def by_zone(reynolds: float, diameter: float, roughness: float) -> float:
    match zone_of(reynolds, diameter, roughness):
        case Zone.LAMINAR:
            return stokes(reynolds)
        case Zone.SMOOTH:
            return blasius(reynolds)
        case Zone.MIXED:
            return altshul(roughness, diameter, reynolds)
        case Zone.ROUGH:
            return shifrinson(roughness, diameter)


def darcy_loss(friction: float, length: float, diameter: float, zeta: float, velocity: float, gravity: float) -> float:
    return (friction * (length / diameter) + zeta) * (velocity**2 / (2 * gravity))


def loss_coefficient(loss: float, velocity: float, gravity: float) -> float:
    """The ζ of a fitting that takes `loss`."""
    return 2 * gravity * loss / velocity**2
