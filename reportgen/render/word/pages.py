"""Word's sections: the paper, the margins, and the page number or the frame that stands in them."""

from typing import Any

from docx.shared import Mm

from reportgen.render.frame import BOTTOM, LATER_BLOCK, THICK, Frame
from reportgen.render.style import MM, PageStyle
from reportgen.render.word.frame import rectangle, title_block
from reportgen.render.word.text import HAIRLINE, field_of, paragraph, parsed, spacer


def _set_paper(section: Any, style: PageStyle) -> None:
    section.page_width, section.page_height = map(Mm, style.paper)
    section.left_margin, section.right_margin = Mm(style.left), Mm(style.right)
    section.top_margin, section.bottom_margin = Mm(style.top), Mm(style.bottom)


def _set_number(section: Any, style: PageStyle) -> None:
    """The number stands halfway into its margin, or nearer the edge where it would push the text."""
    edge, side = style.numbers.split("-")
    margin, block = getattr(style, edge), style.blocks["footer"]
    distance = Mm(max(min(margin / 2, margin - block.size * block.leading / MM), 0))
    number = paragraph("Footer", field_of("PAGE", "2"), jc='w:val="right"' if side == "right" else None)
    section.different_first_page_header_footer = not style.is_sheet
    if edge == "top":
        section.header_distance, section.header.part.element[:] = distance, parsed(number)
    else:
        section.footer_distance, section.footer.part.element[:] = distance, parsed(number)


def _set_frame(section: Any, style: PageStyle, frame: Frame) -> None:
    """Form 2 is taller than the margin: the gap over it, in its footer, keeps the text as far off as on later pages."""
    below = style.paper[1] - BOTTOM
    gap = max((style.bottom - below - LATER_BLOCK) * MM, HAIRLINE)
    section.different_first_page_header_footer = True
    section.header_distance, section.footer_distance = Mm(below), Mm(below - THICK / 2 - HAIRLINE / MM)
    first = section.first_page_header, section.first_page_footer, frame.first, gap
    later = section.header, section.footer, frame.later, HAIRLINE
    for page, (header, footer, cells, above) in enumerate((first, later), style.first_framed_page):
        block = title_block(cells, style, page)
        header.is_linked_to_previous = footer.is_linked_to_previous = False
        header.part.element[:] = parsed(rectangle(f"frame{page}"))
        footer.part.element[:] = parsed(spacer(above) + block + spacer(HAIRLINE))


def set_pages(package: Any, style: PageStyle, frame: Frame | None) -> None:
    """Set up every section of a written document. A framed one has its title page in a section of its own."""
    *title, text = package.sections
    for section in (*title, text):
        _set_paper(section, style)
    for section in title:
        section.header_distance = section.footer_distance = section.gutter = 0  # the schema requires all three
    if frame:
        _set_frame(text, style, frame)
    else:
        _set_number(text, style)
