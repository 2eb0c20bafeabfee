"""One variant of the coursework."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.pipes import Parallel, Pipe
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.hydraulics.roots import root
from reportgen.hydraulics.water import USUAL_TEMPERATURE, water_at
from reportgen.works.base import Task
from reportgen.works.common.keys import WATER_DENSITY, WATER_VISCOSITY
from reportgen.works.common.motor import MotorData
from reportgen.works.common.pumps import GUIDE_SPEED, guide_pumps

BEND_ZETA = 0.33
BENDS = 2
# How far the usual tables for water differ, as shares.
_DENSITY_SPREAD, _VISCOSITY_SPREAD = 0.005, 0.03
_ZONES = Law.ZONES  # an enum's member is slow to look up, and each variant asks for this one a thousand times


class GuidePipe(Pipe):
    """A pipe as the guide works it: with its rounded 0.0827, and with Altshul's formula even in laminar flow."""

    def friction(self, flow: float) -> float:
        if self.law is _ZONES:
            return super().friction(flow)
        return formulas.altshul(self.roughness, self.diameter, self.reynolds(flow))

    @property
    def limit_flows(self) -> tuple[float, ...]:
        return super().limit_flows if self.law is Law.ZONES else ()

    def is_at_a_jump(self, flow: float) -> bool:
        """Whether the flow lies on a limit between two zones, where λ has no one value."""
        return self.law is _ZONES and any(math.isclose(flow, limit, rel_tol=1e-7) for limit in self.limit_flows)

    def loss(self, flow: float) -> float:
        return formulas.head_loss(self.friction(flow), self.length, self.diameter, self.zeta, flow) if flow > 0 else 0.0


@dataclass(frozen=True)
class System:
    """The coursework's pipeline: a suction pipe, then two pipes in parallel, against a static head.

    Two bare pipes need one plain search, which solves a variant twice as fast as `Parallel` does. It also fixes the
    answer under `friction: zones` where two splits balance, of which `Parallel` may take the other.
    """

    static_head: float
    pipes: tuple[GuidePipe, ...]

    def flows(self, flow: float) -> tuple[float, float, float]:
        """The flow in each of `pipes`."""
        _, second, third = self.pipes
        share = root(lambda part: second.loss(part) ** 0.5 - third.loss(flow - part) ** 0.5, 0.0, max(flow, 0.0))
        return flow, share, flow - share

    def branch_loss(self, flow: float) -> float:
        """The common loss of the two parallel pipes, when together they carry `flow`."""
        (_, second, third), (_, by_second, by_third) = self.pipes, self.flows(flow)
        if second.is_at_a_jump(by_second) or third.is_at_a_jump(by_third):
            return Parallel(second, third).head(flow)
        return second.loss(by_second) if by_second >= by_third else third.loss(by_third)

    def loss(self, flow: float) -> float:
        return self.pipes[0].loss(flow) + self.branch_loss(flow)

    def head(self, flow: float) -> float:
        """The head that the system needs to pass `flow`."""
        return self.static_head + self.loss(flow)


@dataclass(frozen=True, slots=True)
class PipeSize:
    length: float
    diameter: float
    bends: int = BENDS


@dataclass(frozen=True, slots=True)
class DriveData(MotorData):
    """What the section on the drive takes, by the file's keys and in SI. None stands for the default."""

    hours: float | None = None
    tariff: float | None = None
    npsh_required: float | None = None
    Pv: float | None = None
    pressure: str | None = None


@dataclass(frozen=True, kw_only=True)
class Coursework(Task):
    """A variant, in SI. `change` is the signed m, in per cent; `pump_number` is None for one's own pump.

    A department's pump has a `pump_name`. With no `valve` there is no spill, through the valve or tuned to the flow.
    `made_absolute` is P1 or P2, if that one was given as a gauge pressure and the other as an absolute one.
    """

    kind: str = "coursework"
    pump_number: int | None
    pump: Pump
    pump_name: str = ""
    valve: Valve | None
    sections: tuple[PipeSize, ...]
    roughness: float
    lift: float
    inlet_pressure: float
    outlet_pressure: float
    change: float
    made_absolute: str = ""
    bend_zeta: float = BEND_ZETA
    density: float = WATER_DENSITY
    viscosity: float = WATER_VISCOSITY
    temperature: float | None = None
    law: Law = Law.ALTSHUL
    speed: float = GUIDE_SPEED
    forbids_extrapolation: bool = False
    flows: tuple[float, ...] = ()
    drive: DriveData = field(default_factory=DriveData)
    with_drive: bool = False

    def extended(self) -> "Coursework":
        return replace(self, with_drive=True)

    def extrapolated(self) -> "Coursework":
        return self if self.forbids_extrapolation else replace(self, pump=replace(self.pump, extrapolate=True))

    @property
    def guide_valve(self) -> bool:
        return self.pump_number is not None and self.valve == guide_pumps()[self.pump_number].valve

    @property
    def has_usual_bends(self) -> bool:
        return all(section.bends == BENDS for section in self.sections)

    @property
    def water_temperature(self) -> float:
        return USUAL_TEMPERATURE if self.temperature is None else self.temperature

    @property
    def is_water(self) -> bool:
        """Whether the liquid passes for water at that temperature."""
        water = water_at(self.water_temperature)
        same_density = abs(self.density / water.density - 1) < _DENSITY_SPREAD
        return same_density and abs(self.viscosity / water.viscosity - 1) < _VISCOSITY_SPREAD

    def _pipe(self, section: PipeSize) -> GuidePipe:
        zeta = section.bends * self.bend_zeta
        return GuidePipe(section.length, section.diameter, self.roughness, zeta, self.viscosity, law=self.law)

    @cached_property
    def system(self) -> System:
        weight = self.density * formulas.GRAVITY
        static = self.lift + formulas.piezometric_head(self.outlet_pressure, self.inlet_pressure, weight)
        return System(static, tuple(map(self._pipe, self.sections)))
