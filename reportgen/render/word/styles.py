"""The styles, the list and the settings of `word.xml`, under a page's rules."""

from dataclasses import replace
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.shared import Pt

from reportgen.render.style import PageStyle

_PITCHED = "Body Text", "toc 1"  # formulas and figures are based on neither, since an exact line would clip them
_NOT_THE_BLOCKS = ".//w:rFonts[not(ancestor::w:style/@w:styleId = 'TitleBlock')]"


def _unit(name: str, value: float) -> str:
    """Type is sized in half-points, line spacing in 240ths, and all else in twips."""
    return str(round(value * {"size": 2, "leading": 240}.get(name, 20)))


def _follow_rules(styles: Any, style: PageStyle) -> None:
    for fonts in styles.element.xpath(_NOT_THE_BLOCKS):
        fonts.attrib.update(dict.fromkeys(fonts.attrib, style.font))
    if style.is_spacing_exact:
        for name in _PITCHED:
            styles[name].paragraph_format.line_spacing = Pt(style.size * style.spacing)
    heading = styles["Heading 1"].paragraph_format
    if style.is_sheet:
        heading.page_break_before, heading.first_line_indent, heading.alignment = None, 0, WD_ALIGN_PARAGRAPH.CENTER
    elif style.sections_run_on:
        heading.page_break_before, heading.space_before = None, Pt(style.in_word().blocks["h1"].above)


def set_styles(package: Any, style: PageStyle) -> None:
    """Put ours in place of those that python-docx starts from."""
    own = parse_xml(replace(style, layout="word").stylesheet("word.xml", _unit))
    parts = package.styles.element, package.part.numbering_part.element, package.settings.element
    for part, children in zip(parts, own, strict=True):
        part[:] = list(children)
    _follow_rules(package.styles, style)
