"""A duty, and the pumps that might serve it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Pipe
from reportgen.notation.quantity import scaled_list
from reportgen.works.base import Task

if TYPE_CHECKING:
    from reportgen.works.analytic.result import Analysis


@dataclass(frozen=True, slots=True)
class CataloguePump:
    """`number` is its type in the guide, if it is one of those."""

    name: str
    speed: float
    diameter: float | None
    flows: tuple[float, ...]
    heads: tuple[float, ...]
    efficiencies: tuple[float, ...]
    number: int | None = None

    def lists(self, flow: float) -> bool:
        return self.flows[0] * (1 - 1e-9) <= flow <= self.flows[-1] * (1 + 1e-9)

    def efficiency_at(self, flow: float) -> float | None:
        """η is interpolated, so it is known only between the catalogue's points."""
        value = Pchip(self.flows, self.efficiencies)(flow) if self.efficiencies and self.lists(flow) else 0.0
        return value if value > 0 else None

    def inputs(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "n": self.speed,
            "D": self.diameter and scaled_list(1e3, self.diameter)[0],
            "Q": scaled_list(1e3, *self.flows),
            "H": list(self.heads),
            "eta": scaled_list(100, *self.efficiencies) or None,
        }


@dataclass(frozen=True, kw_only=True)
class Duty(Task):
    """All in SI. Either `head` is given, or `pipes` in series are."""

    static_head: float
    flow: float
    head: float | None
    pipes: tuple[Pipe, ...]
    pumps: tuple[CataloguePump, ...]
    throttle_bore: float | None
    density: float
    viscosity: float

    def solve(self) -> "Analysis":
        from reportgen.works.analytic.solve import solve

        return solve(self)

    def inputs(self) -> dict[str, Any]:
        pumps = [pump.inputs() for pump in self.pumps]
        sizes = ((pipe, scaled_list(1e3, pipe.diameter, pipe.roughness)) for pipe in self.pipes)
        values = {
            "H_st": self.static_head,
            "Q_req": scaled_list(1e3, self.flow)[0],
            "H_req": self.head,
            "pipes": [{"l": pipe.length, "d": d, "delta": delta, "zeta": pipe.zeta} for pipe, (d, delta) in sizes]
            or None,
            **({"pumps": pumps} if len(pumps) > 1 else {"pump": pumps[0]}),
            "d_throttle": self.throttle_bore and scaled_list(1e3, self.throttle_bore)[0],
            "rho": self.density,
            "nu": self.viscosity,
        }
        return {key: value for key, value in values.items() if value is not None}
