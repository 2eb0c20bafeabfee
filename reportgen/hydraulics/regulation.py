"""Where a pump works under each way of changing the flow."""

from reportgen.hydraulics import formulas
from reportgen.hydraulics.pump import Characteristic, Missing, Pump, Valve, intersect
from reportgen.hydraulics.roots import Function

_NOISE = 1e-7  # the share by which two heads that are equal may differ after a search


def throttled_head(pump: Characteristic, change: float, flow: float, needed: float) -> float | Missing:
    """The pump's head at a `flow` changed by `change` per cent, where the open system needs the head `needed`."""
    if change >= 0:
        return Missing.FLOW_RAISED if change else needed
    if not pump.covers(flow):
        return Missing.PAST_TABLE
    head = pump.head(flow)
    return Missing.TOO_WEAK if head < needed * (1 - _NOISE) else max(head, needed)


def with_valve(pump: Pump, valve: Valve, system: Function) -> float | Missing:
    """The pump's own flow when an overflow valve returns part of it to the inlet."""

    def delivered(flow: float) -> float:
        return flow - valve.flow_at(pump.head(flow))

    flow = intersect(pump, lambda flow: system(max(delivered(flow), 0.0))).flow
    if flow is Missing.PAST_TABLE:
        return flow
    return Missing.VALVE_TAKES_ALL if isinstance(flow, Missing) or delivered(flow) <= 0 else flow


def flow_at_head(pump: Pump, head: float) -> float | Missing:
    """The largest flow at which the pump gives `head`."""
    return intersect(pump, lambda _: head).flow


def similar_flow(pump: Characteristic, constant: float) -> float | Missing:
    """Where the parabola of similar regimes H = C·Q² crosses the pump's curve."""
    flow = intersect(pump, lambda flow: formulas.parabola(constant, flow)).flow
    return Missing.PAST_TABLE if isinstance(flow, Missing) else flow
