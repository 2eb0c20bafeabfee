"""One variant of the coursework."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.pipes import Parallel, Pipe, System
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.hydraulics.water import USUAL_TEMPERATURE, water_at
from reportgen.works.base import Task
from reportgen.works.keys import WATER_DENSITY, WATER_VISCOSITY
from reportgen.works.motor import MotorData
from reportgen.works.pumps import GUIDE_SPEED, guide_pumps

BEND_ZETA = 0.33
BENDS = 2
# How far the usual tables for water differ, as shares.
_DENSITY_SPREAD, _VISCOSITY_SPREAD = 0.005, 0.03


@dataclass(frozen=True, slots=True)
class Section:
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
    """All in SI. `change` is the signed m, in per cent; `pump_number` is None for one's own pump.

    `made_absolute` is P1 or P2, if that one was given as a gauge pressure and the other as an absolute one.
    """

    kind: str = "coursework"
    pump_number: int | None
    pump: Pump
    valve: Valve
    sections: tuple[Section, ...]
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

    def _pipe(self, section: Section) -> Pipe:
        zeta = section.bends * self.bend_zeta
        return Pipe(section.length, section.diameter, self.roughness, zeta, self.viscosity, law=self.law)

    @cached_property
    def system(self) -> System:
        suction, first, second = map(self._pipe, self.sections)
        weight = self.density * formulas.GRAVITY
        static = self.lift + formulas.piezometric_head(self.outlet_pressure, self.inlet_pressure, weight)
        return System(static, suction, Parallel(first, second))
