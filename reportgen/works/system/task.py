"""An installation as it was set. All in SI; `index` is what stands in the subscripts of a thing's symbols."""

import re
from dataclasses import dataclass, replace

from reportgen.hydraulics.friction import Law, ZoneLimits
from reportgen.hydraulics.pipes import Element, Lumped, Pipe, Tank
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import Station, continued, pumps_of
from reportgen.inputs.values.names import fold
from reportgen.works.base import Task
from reportgen.works.common.motor import MotorData

MAX_PIPES, MAX_PUMPS, MAX_NESTING = 30, 4, 4
ONE_WAY = ("check", "foot")
# A name is of a kind if it holds all the stems of one of the kind's phrases, in any order. The first kind wins.
_PHRASES = {
    "foot": "приём клап|всас клап|сетк клап|донн клап|пятов клап|foot",
    "check": "обр кл|возвратн кл|обр затвор|захлопк|хлопушк|check|non return|one way|nrv",
    "stop": "задвиж|вентил|кран|затвор|клап|valve",
}
_ABSENT = re.compile(r"\b(?:без|without|no)\b.*", re.IGNORECASE)


def valve_kind(name: str) -> str:
    """`check`, `foot` (a check valve at the inlet), `stop` (any other valve), or an empty text.

    >>> [valve_kind(name) for name in ("Клапан обр.", "сетка с клапаном", "сетка без клапана", "задвижка")]
    ['check', 'foot', '', 'stop']
    """
    folded = fold(_ABSENT.sub("", name))
    for kind, phrases in _PHRASES.items():
        if any(all(fold(stem) in folded for stem in phrase.split()) for phrase in phrases.split("|")):
            return kind
    return ""


def cited(index: str) -> str:
    """A section's index as a sentence gives it: in quotes, unless it is a number."""
    return index if index[0].isdigit() else f"«{index}»"


@dataclass(frozen=True, slots=True)
class Liquid:
    """The pumped liquid. `viscosity` may be unknown where no λ depends on it; `temperature` is as given.

    `from_table` names the values that were not given but taken from water's table: rho, nu and Pv.
    """

    name: str
    is_water: bool
    temperature: float | None
    density: float
    viscosity: float | None
    vapour_pressure: float | None
    from_table: tuple[str, ...] = ()

    @property
    def is_taken_as_cold(self) -> bool:
        """Whether it is water whose temperature was not given, and is taken to be 20 °C."""
        return self.temperature is None and "Pv" in self.from_table


@dataclass(frozen=True, slots=True)
class Fitting:
    """`count` like fittings of a pipe. Their `zeta` is the typical one, unless it `is_own`."""

    name: str
    count: int
    zeta: float
    is_own: bool

    @property
    def valve(self) -> str:
        return valve_kind(self.name)


@dataclass(frozen=True, slots=True, kw_only=True)
class SystemPipe(Pipe):
    """A pipe. Its `zeta` is that of its `fittings` and its `own_zeta` together. `place` is for messages."""

    name: str
    index: str
    place: str
    has_roughness: bool
    own_zeta: float
    fittings: tuple[Fitting, ...]

    @property
    def is_laminar_only(self) -> bool:
        """Whether it has neither a roughness nor a λ, so that its friction is known only in laminar flow."""
        needs_roughness = self.given_friction is None and self.law is not Law.BLASIUS and self.full_length > 0
        return needs_roughness and not self.has_roughness


@dataclass(frozen=True, slots=True, kw_only=True)
class Device(Lumped):
    name: str
    index: str

    @property
    def valve(self) -> str:
        return valve_kind(self.name)


@dataclass(frozen=True, slots=True, kw_only=True)
class Vessel(Tank):
    """A tank: its liquid's level, and the gauge pressure over it, which was converted if it `was_absolute`."""

    index: str
    level: float
    pressure: float
    was_absolute: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Centrifugal(Pump):
    """A pump; `number` is its type in the guide, if any. Without `has_efficiency` its η curve is a filler."""

    index: str
    name: str
    number: int | None
    speed: float | None
    npsh: float | None
    has_efficiency: bool


def centrifugals(station: Station) -> list[Centrifugal]:
    return [pump for pump in pumps_of(station) if isinstance(pump, Centrifugal)]


@dataclass(frozen=True, slots=True)
class GivenFlow:
    """A flow to be delivered, and what is known of the pump that will do it."""

    flow: float
    efficiency: float | None
    speed: float | None


@dataclass(frozen=True, kw_only=True)
class Installation(Task):
    """The task. `delivery` ends in a tank or a fork; `npsh` is the pumps' default; `change` is the signed m, %."""

    liquid: Liquid
    law: Law
    zone_limits: ZoneLimits
    supply: Vessel
    suction: tuple[Element, ...]
    delivery: tuple[Element, ...]
    pump: Station | Piston | GivenFlow
    pump_level: float | None
    npsh: float | None
    change: float | None
    motor: MotorData
    forbids_extrapolation: bool

    def extrapolated(self) -> "Installation":
        if self.forbids_extrapolation or isinstance(self.pump, Piston | GivenFlow):
            return self
        return replace(self, pump=continued(self.pump))

    @property
    def has_a_suction_side(self) -> bool:
        """Whether anything is said of how the pump draws."""
        pumps = [] if isinstance(self.pump, Piston | GivenFlow) else centrifugals(self.pump)
        stated = self.pump_level, self.npsh, *(pump.npsh for pump in pumps)
        return bool(self.suction) or any(value is not None for value in stated)

    @property
    def elements(self) -> list[Element]:
        return [element for part in (*self.suction, *self.delivery) for element in part.walk()]

    @property
    def suction_elements(self) -> list[Element]:
        return [element for part in self.suction for element in part.walk()]

    @property
    def tanks(self) -> list[Vessel]:
        """The receiving tanks."""
        return [element for element in self.elements if isinstance(element, Vessel)]
