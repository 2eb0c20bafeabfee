"""An installation as it was set. All in SI; `index` is what stands in the subscripts of a thing's symbols."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.hydraulics.friction import Law, ZoneLimits
from reportgen.hydraulics.pipes import Element, Group, Lumped, Pipe, Series, Tank
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import Station, continued, pumps_of
from reportgen.inputs.values.names import fold
from reportgen.notation.quantity import Quantity, Symbol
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
    `dynamic_viscosity` is there if that is what was given.
    """

    name: str
    is_water: bool
    temperature: float | None
    density: float
    viscosity: float | None
    vapour_pressure: float | None
    from_table: tuple[str, ...] = ()
    dynamic_viscosity: float | None = None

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
    wall: float | None = None  # its thickness, where the outer diameter was given
    closed: bool = False

    @property
    def is_laminar_only(self) -> bool:
        """Whether it has neither a roughness nor a λ, so that its friction is known only in laminar flow."""
        needs_roughness = self.given_friction is None and self.law is not Law.BLASIUS and self.full_length > 0
        return needs_roughness and not self.has_roughness


@dataclass(frozen=True, slots=True, kw_only=True)
class Device(Lumped):
    """A lumped loss. One that `is_constant` was given as S in h = S·Q², which is its loss at one unit of flow."""

    name: str
    index: str
    is_constant: bool = False

    @property
    def valve(self) -> str:
        return valve_kind(self.name)


@dataclass(frozen=True, slots=True, kw_only=True)
class Waypoint(Element):
    """A point of a line whose pressure is wanted, such as a siphon's crest. It has no resistance."""

    name: str
    index: str
    level: float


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
    rated: "Centrifugal | None" = None  # the pump as it was given, if it runs at `speed_ratio` times that speed
    speed_ratio: float = 1.0
    is_ratio_given: bool = False
    is_departments: bool = False


def centrifugals(station: Station) -> list[Centrifugal]:
    return [pump for pump in pumps_of(station) if isinstance(pump, Centrifugal)]


@dataclass(frozen=True, slots=True)
class GivenFlow:
    """A flow to be delivered, and what is known of the pump that will do it."""

    flow: float
    efficiency: float | None
    speed: float | None
    mass_flow: Quantity | None = None  # in its own unit, if that is what was given


def _open_part(element: Element) -> list[Element] | None:
    if isinstance(element, Series):
        return open_line(element.parts)
    if isinstance(element, Group):
        lines = [line for part in element.parts if (line := _open_part(part))]
        branches = (line[0] if len(line) == 1 else Series(*line) for line in lines)
        return [type(element)(*branches)] if len(lines) > 1 else next(iter(lines), None)
    if isinstance(element, SystemPipe) and element.closed:
        return None
    return [] if isinstance(element, Waypoint) else [element]


def open_line(line: Sequence[Element]) -> list[Element] | None:
    """A line without its closed branches and its waypoints; None if the line itself is closed."""
    parts = list(map(_open_part, line))
    return None if None in parts else [element for part in parts for element in part or ()]


@dataclass(frozen=True, kw_only=True)
class Installation(Task):
    """The task. `delivery` ends in a tank or a fork; `npsh` is the pumps' default; `change` is the signed m, %.

    `suction` and `delivery` hold only what carries flow; `written` are the same two lines with their closed
    branches and their waypoints. With no `pump`, the liquid flows by itself.
    """

    liquid: Liquid
    law: Law
    zone_limits: ZoneLimits
    supply: Vessel
    suction: tuple[Element, ...]
    delivery: tuple[Element, ...]
    written: tuple[tuple[Element, ...], tuple[Element, ...]]
    pump: Station | Piston | GivenFlow | None
    pump_level: float | None
    npsh: float | None
    change: float | None
    motor: MotorData
    forbids_extrapolation: bool

    def extrapolated(self) -> "Installation":
        if self.forbids_extrapolation or not isinstance(self.pump, Station):
            return self
        return replace(self, pump=continued(self.pump))

    @property
    def has_a_suction_side(self) -> bool:
        """Whether anything is said of how the pump draws."""
        pumps = centrifugals(self.pump) if isinstance(self.pump, Station) else []
        stated = self.pump_level, self.npsh, *(pump.npsh for pump in pumps)
        return bool(self.suction) or any(value is not None for value in stated)

    @property
    def elements(self) -> list[Element]:
        """All that were written, each after its own parts."""
        return [element for line in self.written for part in line for element in part.walk()]

    @property
    def flow(self) -> Symbol:
        return Symbol("Q", self.flow_unit)

    @property
    def suction_elements(self) -> list[Element]:
        return [element for part in self.written[0] for element in part.walk()]

    @property
    def tanks(self) -> list[Vessel]:
        """The receiving tanks."""
        return [element for element in self.elements if isinstance(element, Vessel)]
