"""The report of a problem with an unknown or with cases, put together from its kind's own reports.

Each case is rendered whole, and only the blocks that differ from the main case's are kept. So no kind knows of cases.
"""

import re
from typing import Any

from reportgen.drawing.canvas import Figure
from reportgen.drawing.chart import Chart
from reportgen.render.document.blocks import blocks_of, changed_blocks, heading_of, numbered, with_citations
from reportgen.render.document.filling import fill, fitted_outline, kinds_report
from reportgen.render.document.model import Outline
from reportgen.render.style import PageStyle
from reportgen.works.problem.figures import MAIN, comparison_figure, trials_figure
from reportgen.works.solved import Solved

_SOURCE = re.compile(r'<p class="source">\d+\u00a0(.*?)</p>', re.DOTALL)


def _problem_parts(solved: Solved, prefix: str, figures: dict[str, Figure], style: PageStyle) -> Any:
    """The macros that tell of a search and of cases. Their figures are added to `figures`."""
    if solved.search and not prefix:
        figures |= fitted_outline({"trials": trials_figure(solved.search)}, style).figures
    return fill("problem/parts.html", Outline(figures), style, {"solved": solved, "prefix": prefix})


def with_search_and_cases(solved: Solved, html: str, main: Outline, style: PageStyle) -> tuple[str, Outline]:
    """A kind's report, with the search after its first section and the cases before its conclusion."""
    blocks, figures = blocks_of(html), dict(main.figures)
    starts = [number for number, block in enumerate(blocks) if (heading := heading_of(block)) and heading[0] == 1]
    sections = [number for number in starts if (heading_of(blocks[number]) or (0, False))[1]]
    conclusion, sources = [*(number for number in starts if number > sections[-1]), len(blocks), len(blocks)][:2]
    entries, charts, cases = _SOURCE.findall(html), {MAIN: _main_chart(solved, main)}, []
    for number, case in enumerate(solved.cases, 1):
        prefix, outline = f"case{number}-", main.sharing_formulas(fitted_outline(case.figures(), style).figures)
        own = str(kinds_report(case, outline, style))
        cited = _SOURCE.findall(own)
        entries += [entry for entry in cited if entry not in entries]
        numbers = {str(old): entries.index(entry) + 1 for old, entry in enumerate(cited, 1)}
        changed = list(changed_blocks([with_citations(block, numbers) for block in blocks_of(own)], blocks, prefix))
        cases += [*blocks_of(_problem_parts(case, prefix, figures, style).case(number, bool(changed))), *changed]
        figures |= {prefix + key: figure for key, figure in outline.figures.items()}
        charts[str(number)] = _main_chart(case, outline)
    if solved.cases and all(charts.values()):
        figures |= fitted_outline(
            {"cases": comparison_figure({key: each for key, each in charts.items() if each})}, style
        ).figures
    parts = _problem_parts(solved, "", figures, style)
    first, second = sections[0], [*sections, conclusion][1]
    whole = [
        *(*blocks[:first], *blocks_of(parts.introduction() if first else "")),
        *(blocks[first], *blocks_of(parts.given()), *blocks[first + 1 : second]),
        *(*blocks_of(parts.search_section()), *blocks[second:conclusion]),
        *(*cases, *blocks_of(parts.comparison())),
        *(*blocks[conclusion:sources], *blocks_of(parts.conclusion())),
        *blocks[sources : sources + 1],
        *(f'<p class="source">{number}\u00a0{entry}</p>' for number, entry in enumerate(entries, 1)),
    ]
    outline = Outline(figures)
    return numbered(whole, outline), outline


def _main_chart(solved: Solved, outline: Outline) -> Chart | None:
    figures = (outline.figures[key] for key in (solved.kind.main_figure, *outline.figures) if key in outline.figures)
    return next((figure.source for figure in figures if isinstance(figure.source, Chart)), None)
