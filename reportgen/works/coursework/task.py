"""One variant of the coursework."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reportgen.hydraulics import formulas
from reportgen.hydraulics.pipes import Parallel, Pipe, System
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.works.base import Task
from reportgen.works.pumps import GUIDE_SPEED, guide_pumps

if TYPE_CHECKING:
    from reportgen.works.coursework.result import Solution

DENSITY = 998.0
VISCOSITY = 1.01e-6
BEND_ZETA = 0.33
BENDS = 2


@dataclass(frozen=True, slots=True)
class Section:
    length: float
    diameter: float
    bends: int = BENDS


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
    density: float = DENSITY
    viscosity: float = VISCOSITY
    speed: float = GUIDE_SPEED
    flows: tuple[float, ...] = ()

    @property
    def guide_valve(self) -> bool:
        return self.pump_number is not None and self.valve == guide_pumps()[self.pump_number].valve

    @property
    def has_usual_bends(self) -> bool:
        return all(section.bends == BENDS for section in self.sections)

    @property
    def is_usual_water(self) -> bool:
        """Whether the liquid passes for the guide's water at 20 °C."""
        return abs(self.density / DENSITY - 1) < 0.003 and abs(self.viscosity / VISCOSITY - 1) < 0.015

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
            "Q": _times(1e3, *self.pump.flows),
            "H": list(self.pump.head.ys),
            "eta": _times(100, *self.pump.efficiency.ys),
        }
        values: dict[str, Any] = {"pump": self.pump_number or own_pump}
        for number, section in enumerate(self.sections, 1):
            values |= {f"l{number}": section.length, f"d{number}": _times(1e3, section.diameter)[0]}
        (delta,), (inlet, outlet) = _times(1e3, self.roughness), _times(1e-3, self.inlet_pressure, self.outlet_pressure)
        values |= {"delta": delta, "Hg": self.lift, "P1": inlet, "P2": outlet, "m": self.change}
        optional = [
            *((f"bends{number}", section.bends, BENDS) for number, section in enumerate(self.sections, 1)),
            ("zeta", self.bend_zeta, BEND_ZETA),
            ("rho", self.density, DENSITY),
            ("nu", self.viscosity, VISCOSITY),
            ("n", self.speed, GUIDE_SPEED),
            ("flows", _times(1e3, *self.flows), []),
            ("extrapolate", self.pump.extrapolate, False),
        ]
        if not self.guide_valve:
            values["valve"] = {"Q": _times(1e3, *self.valve.flows), "H": list(self.valve.heads)}
        return values | {key: value for key, value, default in optional if value != default}


def _times(factor: float, *values: float) -> list[float]:
    return [float(f"{factor * value:.12g}") for value in values]
