"""The readings of works 1, 7 and 8 against the maker's curves."""

from reportgen.hydraulics.curves import HeadCurve, Pchip
from reportgen.works.labs.comparison import Reference, compare
from reportgen.works.labs.measured import Series
from reportgen.works.labs.precision import Precision, indexed
from reportgen.works.labs.result import Comparison, Maker
from reportgen.works.labs.task import Lab

_MAXIMUM_STARTS_ABOVE = 1.2  # times the controlled head


def against_the_maker(task: Lab, series: Series, controlled_head: float | None = None) -> Maker | None:
    """Of a controlled pump the maker gives either its line in that mode, or its maximum curve, which starts higher."""
    catalogue = task.catalogue
    if catalogue is None:
        return None
    is_maximum = controlled_head is not None and catalogue.heads[0] > _MAXIMUM_STARTS_ABOVE * controlled_head
    columns = {"H": catalogue.heads, "N": catalogue.powers}
    curves = {key: Pchip(catalogue.flows, column) for key, column in columns.items() if column}
    precision = Precision(task.divisions)
    passport = {key: indexed(precision.symbol(key), "пасп") for key in curves}
    beyond = series.screening.beyond

    def compared(key: str) -> Comparison:
        trace, curve = series.traces[key], HeadCurve(curves[key], catalogue.flows[0], catalogue.flows[-1])
        reference = Reference(curve, lambda flow: passport[key](curve.head(flow.value)))
        only = [each for each in trace.all if each.reading.number in beyond] if is_maximum else None
        return compare(precision, trace, reference, key, series.reliable, only)

    points = tuple(
        {"Q": precision.flow.given(flow).among(catalogue.flows)}
        | {key: passport[key].given(columns[key][row]).among(columns[key]) for key in curves}
        for row, flow in enumerate(catalogue.flows)
    )
    return Maker(points, curves, {key: compared(key) for key in curves}, is_maximum)
