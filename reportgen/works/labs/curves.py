"""Work 1: a pump's curves and its best point."""

from collections.abc import Sequence

from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.roots import spaced
from reportgen.works.labs.comparison import fitted_trend
from reportgen.works.labs.equation import efficiency_from
from reportgen.works.labs.maker import against_the_maker
from reportgen.works.labs.measured import Series
from reportgen.works.labs.precision import Precision
from reportgen.works.labs.result import Curves
from reportgen.works.labs.task import Lab

_FLOWS_SEARCHED = 201


def study(task: Lab, series: Sequence[Series]) -> Curves:
    (main,) = series
    precision, span = Precision(task.divisions), main.head.curve.span
    best = HeadCurve(main.efficiency, *span).falling().low
    nearest = min(main.head.fitted, key=lambda each: abs(each.reading.flow.value - best))
    measured = main.efficiencies[nearest.reading.number - 1]
    least = main.efficiency(best) - measured.error.value
    as_good = [best, *(flow for flow in spaced(*span, _FLOWS_SEARCHED) if main.efficiency(flow) >= least)]
    flow = precision.flow.at("опт")(best)
    head = main.head.equation.at(flow, precision.head.at("опт"))
    power = main.power.equation.at(flow, precision.power.at(".опт"))
    return Curves(
        flow=flow,
        head=head,
        power=power,
        efficiency=efficiency_from(precision.efficiency.at("макс"), flow, head, power),
        nearest=measured,
        as_good=(precision.flow(min(as_good)), precision.flow(max(as_good))),
        at_the_edge=best in span,
        trends={
            "H": fitted_trend(precision.head, main.head),
            "N": fitted_trend(precision.power, main.power),
        },
        maker=against_the_maker(task, main),
    )
