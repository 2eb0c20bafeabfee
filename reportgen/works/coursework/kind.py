"""The coursework as a kind of work."""

from reportgen.works.coursework import summary
from reportgen.works.coursework.reading import read
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.solve import solve
from reportgen.works.kind import Figures, Kind


def _figures(result: Solution) -> Figures:
    from reportgen.works.coursework.figures import figures  # `drawing` is slow to load, and answers need none of it

    return figures(result)


KIND = Kind(read=read, solve=solve, figures=_figures, summary=summary, template="coursework/report.html")
