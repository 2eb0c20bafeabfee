"""Any installation without loops as a kind of work."""

from reportgen.works.kind import Figures, Kind
from reportgen.works.system import summary
from reportgen.works.system.reading import read
from reportgen.works.system.result import Solution
from reportgen.works.system.solve import solve


def _figures(result: Solution) -> Figures:
    from reportgen.works.system.figures import figures  # `drawing` is slow to load, and answers need none of it

    return figures(result)


KIND = Kind(read=read, solve=solve, figures=_figures, summary=summary, template="system/report.html")
