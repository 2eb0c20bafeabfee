from reportgen.hydraulics.curves import HeadCurve as HeadCurve
from reportgen.hydraulics.roots import Function
from reportgen.hydraulics.stations import in_parallel as in_parallel
from reportgen.hydraulics.stations import in_series as in_series


def inverse(falling: Function, value: float, low: float, high: float) -> float:
    return HeadCurve(falling, low, high).flow_at(value)
