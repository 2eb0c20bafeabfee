"""The styles, the list and the settings of `word.xml`, under a page's rules."""

from dataclasses import replace
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.shared import Pt

from reportgen.render.style import PageStyle

_PITCHED = "Body Text", "toc 1"  # formulas and figures are based on neither, since an exact line would clip them
_SHEET_GAPS = {"Формула": (1, 3), "Текст таблицы": (1.5, 1.5), "Heading 2": (6, 4)}  # points above and below
_LONGEST_FONT_NAME = 31  # Word's own limit
_NOT_THE_BLOCKS = ".//w:rFonts[not(ancestor::w:style/@w:styleId = 'TitleBlock')]"


def _unit(name: str, value: float) -> str:
    """Type is sized in half-points, line spacing in 240ths, and all else in twips."""
    return str(round(value * {"size": 2, "leading": 240}.get(name, 20)))


def _make_a_sheet(styles: Any) -> None:
    """A short document has its name for a heading, and closer blocks."""
    heading = styles["Heading 1"].paragraph_format
    heading.page_break_before, heading.first_line_indent, heading.alignment = None, 0, WD_ALIGN_PARAGRAPH.CENTER
    for name, gaps in _SHEET_GAPS.items():
        block = styles[name].paragraph_format
        block.space_before, block.space_after = map(Pt, gaps)


def _follow_rules(styles: Any, style: PageStyle) -> None:
    for fonts in styles.element.xpath(_NOT_THE_BLOCKS):
        fonts.attrib.update(dict.fromkeys(fonts.attrib, style.font[:_LONGEST_FONT_NAME]))
    if style.is_spacing_exact:
        for name in _PITCHED:
            styles[name].paragraph_format.line_spacing = Pt(style.size * style.spacing)
    if style.is_sheet:
        _make_a_sheet(styles)
    elif style.sections_run_on:
        heading = styles["Heading 1"].paragraph_format
        heading.page_break_before, heading.space_before = None, Pt(style.in_word().blocks["h1"].above)


def set_styles(package: Any, style: PageStyle) -> None:
    """Put ours in place of those that python-docx starts from."""
    own = parse_xml(replace(style, layout="word").stylesheet("word.xml", _unit))
    parts = package.styles.element, package.part.numbering_part.element, package.settings.element
    for part, children in zip(parts, own, strict=True):
        part[:] = list(children)
    _follow_rules(package.styles, style)
