"""The laboratory works as a kind of work."""

from reportgen.works.kind import Figures, Kind
from reportgen.works.labs import summary
from reportgen.works.labs.reading import read
from reportgen.works.labs.result import LabResult
from reportgen.works.labs.solve import solve


def _figures(result: LabResult) -> Figures:
    from reportgen.works.labs.figures import figures  # `drawing` is slow to load, and answers need none of it

    return figures(result)


KIND = Kind(read=read, solve=solve, figures=_figures, summary=summary, template="labs/report.html")
