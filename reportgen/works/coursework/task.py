"""One variant of the coursework."""

from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from reportgen.hydraulics import formulas
from reportgen.hydraulics.pipes import Parallel, Pipe, System
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.notation.quantity import scaled_list
from reportgen.works.base import Task
from reportgen.works.keys import WATER_DENSITY, WATER_VISCOSITY
from reportgen.works.pumps import GUIDE_SPEED, guide_pumps

if TYPE_CHECKING:
    from reportgen.works.coursework.result import Solution

BEND_ZETA = 0.33
BENDS = 2


@dataclass(frozen=True, slots=True)
class Section:
    length: float
    diameter: float
    bends: int = BENDS


@dataclass(frozen=True, slots=True)
class DriveData:
    """What the section on the drive takes, by the file's keys and in SI. None stands for the default."""

    eta_motor: float | None = None
    eta_drive: float | None = None
    beta: float | None = None
    hours: float | None = None
    tariff: float | None = None
    npsh_required: float | None = None
    Pv: float | None = None
    pressure: str | None = None


@dataclass(frozen=True, kw_only=True)
class Coursework(Task):
    """All in SI. `change` is the signed m, in per cent; `pump_number` is None for one's own pump."""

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
    bend_zeta: float = BEND_ZETA
    density: float = WATER_DENSITY
    viscosity: float = WATER_VISCOSITY
    speed: float = GUIDE_SPEED
    flows: tuple[float, ...] = ()
    drive: DriveData = field(default_factory=DriveData)
    with_drive: bool = False

    def extended(self) -> "Coursework":
        return replace(self, with_drive=True)

    @property
    def guide_valve(self) -> bool:
        return self.pump_number is not None and self.valve == guide_pumps()[self.pump_number].valve

    @property
    def has_usual_bends(self) -> bool:
        return all(section.bends == BENDS for section in self.sections)

    @property
    def is_usual_water(self) -> bool:
        """Whether the liquid passes for the guide's water at 20 °C."""
        return abs(self.density / WATER_DENSITY - 1) < 0.003 and abs(self.viscosity / WATER_VISCOSITY - 1) < 0.015

    @property
    def system(self) -> System:
        suction, first, second = (
            Pipe(section.length, section.diameter, self.roughness, section.bends * self.bend_zeta, self.viscosity)
            for section in self.sections
        )
        weight = self.density * formulas.GRAVITY
        static = self.lift + formulas.piezometric_head(self.outlet_pressure, self.inlet_pressure, weight)
        return System(static, suction, Parallel(first, second))

    def solve(self) -> "Solution":
        from reportgen.works.coursework.solve import solve

        return solve(self)

    def inputs(self) -> dict[str, Any]:
        """The JSON `input`: m, mm, kPa, l/s, with `m` signed. An optional key appears where it is not the default."""
        own_pump = {
            "Q": scaled_list(1e3, *self.pump.flows),
            "H": list(self.pump.head.ys),
            "eta": scaled_list(100, *self.pump.efficiency.ys),
        }
        values: dict[str, Any] = {"pump": self.pump_number or own_pump}
        for number, section in enumerate(self.sections, 1):
            values |= {f"l{number}": section.length, f"d{number}": scaled_list(1e3, section.diameter)[0]}
        (delta,), (inlet, outlet) = (
            scaled_list(1e3, self.roughness),
            scaled_list(1e-3, self.inlet_pressure, self.outlet_pressure),
        )
        values |= {"delta": delta, "Hg": self.lift, "P1": inlet, "P2": outlet, "m": self.change}
        optional = [
            *((f"bends{number}", section.bends, BENDS) for number, section in enumerate(self.sections, 1)),
            ("zeta", self.bend_zeta, BEND_ZETA),
            ("rho", self.density, WATER_DENSITY),
            ("nu", self.viscosity, WATER_VISCOSITY),
            ("n", self.speed, GUIDE_SPEED),
            ("flows", scaled_list(1e3, *self.flows), []),
            ("extrapolate", self.pump.extrapolate, False),
        ]
        drive = asdict(self.drive) | {"Pv": self.drive.Pv and self.drive.Pv / 1e3}
        optional += [(key, value, None) for key, value in drive.items()]
        if not self.guide_valve:
            values["valve"] = {"Q": scaled_list(1e3, *self.valve.flows), "H": list(self.valve.heads)}
        return values | {key: value for key, value, default in optional if value != default}
