"""The analytic method as a kind of work."""

from reportgen.works.analytic import summary
from reportgen.works.analytic.reading import read
from reportgen.works.analytic.result import Analysis
from reportgen.works.analytic.solve import solve
from reportgen.works.kind import Figures, Kind


def _figures(result: Analysis) -> Figures:
    from reportgen.works.analytic.figures import figures  # `drawing` is slow to load, and answers need none of it

    return figures(result)


KIND = Kind(read=read, solve=solve, figures=_figures, summary=summary, template="analytic/report.html")
