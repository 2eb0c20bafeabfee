"""The title page. Its lines have exact heights, so that the page is filled as `fit_title` reckons."""

from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from reportgen.render.layout.title_page import fit_title
from reportgen.render.style import MM, REPORT, PageStyle
from reportgen.render.word.text import HAIRLINE, exactly, paragraph, run, spacer, twips

_STYLES = {"hint": "TitleHint", "kind": "Subtitle", "topic": "Title", "people": "TitlePeople"}
_AT_THE_FOOT = 'w:wrap="around" w:vAnchor="margin" w:hAnchor="margin" w:xAlign="center" w:yAlign="bottom"'
_WIDER_FONT = 0.12  # the share of a line that is kept spare for a font that cannot be measured; Arial needs it


def _allow_for_font(header: Element, page: PageStyle) -> PageStyle:
    """Shorten the blanks to fill in, and give a narrower page to fit the lines to."""
    for blank in header.iterfind(".//span[@class='blank']"):
        blank.text = "_" * round((1 - 2 * _WIDER_FONT) * len(blank.text or ""))
    return replace(page, right=page.right + _WIDER_FONT * page.text_width / MM)


def title_page(header: Element, page: PageStyle) -> Iterator[str]:
    blocks = fit_title(header, page if page.font == REPORT.font else _allow_for_font(header, page))
    bottom = below = 0.0
    for block in blocks:
        frame = f'w:w="{twips(page.text_width)}" {_AT_THE_FOOT}' if block is blocks[-1] else None
        gap = 0.0 if frame else block.top - bottom
        for line, kind, style in block.lines:
            spacing = f'w:before="{twips(max(gap + below + style.above, 0))}" {exactly(style.leading * style.size)}'
            text = run("".join(line.itertext()), size=style.size)
            yield paragraph(_STYLES.get(kind, "TitlePage"), text, spacing=spacing, framePr=frame)
            gap, below = 0.0, style.below
        bottom = block.top + block.height
    yield spacer(HAIRLINE)  # the imprint stands on the page of the paragraph after it
