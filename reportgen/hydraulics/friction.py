"""The friction factor by zone of flow."""

import math
from enum import StrEnum, auto

from reportgen.hydraulics.formulas import CRITICAL_REYNOLDS, altshul
from reportgen.notation.expression import sqrt

ZoneLimits = tuple[float, float]  # Re·Δ/d at the end of the smooth zone and at the start of the rough one
ZONE_LIMITS: ZoneLimits = (10, 500)
_COLEBROOK_STEPS = 4  # of Newton's method, which reach the last digit


class Law(StrEnum):
    """How λ is found. The values are those of the `friction` key."""

    ALTSHUL = auto()
    ZONES = auto()
    BLASIUS = auto()
    COLEBROOK = auto()


class Zone(StrEnum):
    LAMINAR = auto()
    SMOOTH = auto()
    MIXED = auto()
    ROUGH = auto()


def smooth_limit(diameter: float, roughness: float, limit: float = ZONE_LIMITS[0]) -> float:
    """The Reynolds number at which the smooth zone ends, 10·d/Δ by default (paper); d and Δ > 0 in one unit.

    >>> smooth_limit(100, 0.5)
    2000.0
    """
    return limit * (diameter / roughness)


def rough_limit(diameter: float, roughness: float, limit: float = ZONE_LIMITS[1]) -> float:
    """The Reynolds number at which the rough zone begins, 500·d/Δ by default (paper); d and Δ > 0 in one unit.

    >>> rough_limit(100, 0.5)
    100000.0
    """
    return limit * (diameter / roughness)


def zone_of(reynolds: float, diameter: float, roughness: float, limits: ZoneLimits = ZONE_LIMITS) -> Zone:
    if reynolds < CRITICAL_REYNOLDS:
        return Zone.LAMINAR
    if not roughness or reynolds <= smooth_limit(diameter, roughness, limits[0]):
        return Zone.SMOOTH
    return Zone.MIXED if reynolds <= rough_limit(diameter, roughness, limits[1]) else Zone.ROUGH


def stokes(reynolds: float) -> float:
    """The friction factor of laminar flow in a round pipe, λ = 64/Re (paper), for 0 < Re < 2320.

    >>> stokes(1600)
    0.04
    """
    return 64 / reynolds


def blasius(reynolds: float) -> float:
    """Blasius's friction factor, λ = 0.3164/Re^0.25 (paper), for smooth pipes from Re = 2320 to about 10⁵.

    >>> round(blasius(10_000), 5)
    0.03164
    """
    friction: float = 0.3164 / reynolds**0.25
    return friction


def shifrinson(roughness: float, diameter: float) -> float:
    """Shifrinson's friction factor, λ = 0.11·(Δ/d)^0.25 (paper), for the rough zone; Δ and d in one unit.

    >>> round(shifrinson(0.16, 100), 4)
    0.022
    """
    friction: float = 0.11 * (roughness / diameter) ** 0.25
    return friction


def colebrook(roughness: float, diameter: float, reynolds: float) -> float:
    """The root λ of 1/√λ = −2·lg(Δ/(3.7·d) + 2.51/(Re·√λ)) (Colebrook, 1939), for Re > 2320; Δ and d in one unit.

    >>> round(colebrook(0.1, 100, 100_000), 4)
    0.0222
    """
    rough, viscous = roughness / (3.7 * diameter), 2.51 / reynolds
    inverse_root: float = altshul(roughness, diameter, reynolds) ** -0.5
    for _ in range(_COLEBROOK_STEPS):
        argument = rough + viscous * inverse_root
        slope = 1 + 2 * viscous / (argument * math.log(10))
        inverse_root -= (inverse_root + 2 * math.log10(argument)) / slope
    return inverse_root**-2


def colebrook_argument(roughness: float, diameter: float, reynolds: float, friction: float) -> float:
    """What stands under the logarithm in `colebrook`, Δ/(3.7·d) + 2.51/(Re·√λ), in the same units and range.

    >>> round(colebrook_argument(0.37, 100, 25_100, 0.04), 4)
    0.0015
    """
    return roughness / (3.7 * diameter) + 2.51 / (reynolds * sqrt(friction))


def zone_under(law: Law, reynolds: float, diameter: float, roughness: float, limits: ZoneLimits) -> Zone | None:
    """The zone whose formula a law takes, if any. A law for turbulent flow gives way to 64/Re in laminar flow."""
    if law is Law.ZONES or reynolds < CRITICAL_REYNOLDS:
        return zone_of(reynolds, diameter, roughness, limits)
    return {Law.BLASIUS: Zone.SMOOTH, Law.ALTSHUL: Zone.MIXED}.get(law)


def by_law(law: Law, reynolds: float, diameter: float, roughness: float, limits: ZoneLimits = ZONE_LIMITS) -> float:
    match zone_under(law, reynolds, diameter, roughness, limits):
        case Zone.LAMINAR:
            return stokes(reynolds)
        case Zone.SMOOTH:
            return blasius(reynolds)
        case Zone.MIXED:
            return altshul(roughness, diameter, reynolds)
        case Zone.ROUGH:
            return shifrinson(roughness, diameter)
        case None:
            return colebrook(roughness, diameter, reynolds)


def darcy_loss(friction: float, length: float, diameter: float, zeta: float, velocity: float, gravity: float) -> float:
    """Darcy–Weisbach with local losses, h = (λ·l/d + Σζ)·v²/(2·g), m, for a full pipe; all in SI.

    >>> round(darcy_loss(0.02, 100, 0.1, 5, 2, 10), 3)
    5.0
    """
    return (friction * (length / diameter) + zeta) * (velocity**2 / (2 * gravity))


def friction_loss(friction: float, length: float, diameter: float, velocity: float, gravity: float) -> float:
    """Darcy–Weisbach's loss to friction alone, h = λ·(l/d)·v²/(2·g), m, for a full pipe; all in SI.

    >>> round(friction_loss(0.02, 100, 0.1, 2, 10), 3)
    4.0
    """
    return friction * (length / diameter) * (velocity**2 / (2 * gravity))


def local_loss(zeta: float, velocity: float, gravity: float) -> float:
    """Weisbach's local loss, h = Σζ·v²/(2·g), m; all in SI. ζ is a constant only in turbulent flow.

    >>> local_loss(5, 2, 10)
    1.0
    """
    return zeta * (velocity**2 / (2 * gravity))


def loss_coefficient(loss: float, velocity: float, gravity: float) -> float:
    """The ζ of a fitting that takes a loss h at v > 0, ζ = 2·g·h/v² (paper); all in SI.

    >>> loss_coefficient(1, 2, 10)
    5.0
    """
    return 2 * gravity * loss / velocity**2
