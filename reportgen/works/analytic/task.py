"""A duty, and the pumps that might serve it."""

from dataclasses import dataclass

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Pipe
from reportgen.works.base import Task

_NOISE = 1e-9  # the share by which rounding may put a flow past the catalogue's end


@dataclass(frozen=True, slots=True)
class CataloguePump:
    """A pump's catalogue points, in SI. `number` is its type in the guide, if it is one of those."""

    name: str
    speed: float
    diameter: float | None
    flows: tuple[float, ...]
    heads: tuple[float, ...]
    efficiencies: tuple[float, ...]
    number: int | None = None
    is_departments: bool = False

    def lists(self, flow: float) -> bool:
        return self.flows[0] * (1 - _NOISE) <= flow <= self.flows[-1] * (1 + _NOISE)

    def efficiency_at(self, flow: float) -> float | None:
        """The interpolated η, or None outside the catalogue's points."""
        value = Pchip(self.flows, self.efficiencies)(flow) if self.efficiencies and self.lists(flow) else 0.0
        return value if value > 0 else None


@dataclass(frozen=True, kw_only=True)
class Duty(Task):
    """The task, in SI. Either `head` is given, or `pipes` in series are."""

    static_head: float
    flow: float
    head: float | None
    pipes: tuple[Pipe, ...]
    pumps: tuple[CataloguePump, ...]
    throttle_bore: float | None
    density: float
    viscosity: float

    @property
    def cites_guide(self) -> bool:
        """Whether the pumps are those of the guide that the report lists: the department's, or else the Vitebsk one."""
        return self.pumps[0].is_departments if self.course.guide else self.pumps[0].number is not None
