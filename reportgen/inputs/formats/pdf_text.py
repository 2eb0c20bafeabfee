"""A PDF's first stage: a page's visible characters, rules and pictures, and the lines that the characters make."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from pdfminer.layout import LTChar, LTCurve, LTFigure, LTImage, LTRect

from reportgen.inputs.formats.rich_text import Charset, Font, RichText, charset_of

_SYMBOL_SUBSTITUTES = re.compile(r"OpenSymbol|StandardSym\w+")  # where that font is not installed
_WHITES = 1, (1,), (1, 1, 1), (0, 0, 0, 0)  # in grey, RGB and CMYK
_CP1251 = {code: bytes([code]).decode("cp1251") for code in (0xA8, 0xB8, 0xB9, *range(0xC0, 0x100))}
_NOT_LATIN = re.compile("[À-ÖØ-öø-ÿ]{2}")  # what two Cyrillic letters in Windows-1251 are when read as Latin-1
_TOP = attrgetter("top")
_RULE_WIDTH = 2.5  # points; a filled rectangle any thicker is shading, and borders no cell
_SKEW = 4  # degrees by which a recognised scan's lines may slope
_OVERPRINT = 0.6  # of a character's width: one that starts nearer to another is printed over it
# In ems, which are shares of the font size.
_SAME_LINE, _WORD_GAP, _CELL_GAP = 0.62, 0.17, 0.5
_INDEX_SIZE, _SUPERSCRIPT, _SUBSCRIPT = 0.9, 0.15, 0.05
_STRIKE_FROM, _STRIKE_TO = 0.12, 0.55  # above the baseline


class Box(NamedTuple):
    """In points, with y running down."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def area(self) -> float:
        return max(self.width, 0) * max(self.height, 0)

    def holds(self, other: "Box") -> bool:
        x, y = other.centre
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def cut_to(self, other: "Box") -> "Box":
        """The part inside another box. Where there is none, its width or height is negative."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def turned(self, turns: int) -> "Box":
        """The box after so many quarter turns of the page, clockwise."""
        return Box(-self.bottom, self.left, -self.top, self.right).turned(turns - 1) if turns else self


class Glyph(NamedTuple):
    """`box` is on the page. `upright` and `baseline` are on the page after the `turns` that set the glyph upright."""

    text: str
    box: Box
    turns: int
    upright: Box
    baseline: float
    size: float
    font: Font
    colour: str
    is_slanted: bool


def _objects(container: Any) -> Iterator[Any]:
    for item in container:
        yield from _objects(item) if isinstance(item, LTFigure) else [item]


def _box(item: Any) -> Box:
    return Box(item.x0, -item.y1, item.x1, -item.y0)


def _rules(shape: LTCurve, page: Box) -> Iterator[Box]:
    """A shape's horizontal and vertical sides, cut to the page."""
    for (x0, y0), (x1, y1) in pairwise(shape.pts + shape.pts[:1] if isinstance(shape, LTRect) else shape.pts):
        side = Box(min(x0, x1), -max(y0, y1), max(x0, x1), -min(y0, y1)).cut_to(page)
        if 0 <= min(side.width, side.height) < 1 <= max(side.width, side.height):
            yield side


def _between(boxes: Sequence[Box], top: float, bottom: float) -> Sequence[Box]:
    """Of boxes sorted by their tops, those whose tops lie between two heights."""
    return boxes[bisect_left(boxes, top, key=_TOP) : bisect_left(boxes, bottom, key=_TOP)]


def _glyph(char: LTChar, rules: Sequence[Sequence[Box]], is_cp1251: bool) -> Glyph:
    """`rules` are the page's horizontal rules, sorted, after each number of turns."""
    along_x, along_y, _, _, x, y = char.matrix
    angle = math.degrees(math.atan2(along_y, along_x)) + (180 if char.adv < 0 else 0)  # a font's size may be negative
    turns, is_slanted = round(angle / 90) % 4, (angle + _SKEW) % 90 > 2 * _SKEW
    box, baseline = _box(char).turned(turns), Box(x, -y, x, -y).turned(turns).top
    strikes = _between(rules[turns], baseline - _STRIKE_TO * box.height, baseline - _STRIKE_FROM * box.height)
    text, colour = char.get_text(), char.graphicstate.ncolor
    charset = charset_of(_SYMBOL_SUBSTITUTES.sub("Symbol", str(char.fontname)))
    if "\uf030" <= text <= "\uf039" and charset_of(str(char.fontname)) is Charset.TEXT:
        charset = Charset.DINGBATS  # a substitute font may stand for Wingdings as well as for Symbol
    elif charset is Charset.TEXT and is_cp1251:
        text = text.translate(_CP1251)
    elif charset is Charset.SYMBOL and not text.isascii():  # the PDF has decoded it already
        charset = Charset.TEXT
    is_struck = any(rule.left < box.centre[0] < rule.right for rule in strikes)
    font = Font(hidden=is_struck, charset=charset, white=colour in _WHITES)
    return Glyph(text, _box(char), turns, box, baseline, box.height, font, str(colour), is_slanted)


def _watermark(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Slanted text, and words that lie over the page's numbers in another direction, colour or a much larger size."""
    styles: dict[tuple[int, str, int], list[Glyph]] = {}
    for glyph in (glyph for glyph in glyphs if not glyph.is_slanted):
        styles.setdefault((glyph.turns, glyph.colour, round(glyph.size)), []).append(glyph)
    body = max(styles, key=lambda style: sum(glyph.text.isdigit() for glyph in styles[style]), default=(0, "", 0))
    boxes = sorted((glyph.box for glyph in styles.get(body, ())), key=_TOP)
    found = [glyph for glyph in glyphs if glyph.is_slanted]
    for style, own in styles.items():
        if (style[:2] != body[:2] or style[2] > 1.5 * body[2]) and sum(glyph.text.isalpha() for glyph in own) > 2:
            upper = (glyph.box for glyph in own if glyph.text.isalnum())
            pairs = ((box, under) for box in upper for under in _between(boxes, box.top - body[2], box.bottom))
            found += own if any(under.cut_to(box).area > under.area / 4 for box, under in pairs) else []
    return found


class Page:
    """What lies inside a pdfplumber page's crop box. `watermark` is left out of `glyphs`."""

    def __init__(self, source: Any) -> None:
        media, crop = source.page_obj.mediabox, source.page_obj.cropbox
        (_, left, right, _), (_, bottom, top, _) = (sorted([*media[axis::2], *crop[axis::2]]) for axis in (0, 1))
        if left < right and bottom < top:
            source.page_obj.mediabox = left, bottom, right, top  # pdfminer lays a page out in this box
        self.box, objects = _box(source.layout), list(_objects(source.layout))
        shapes = (item for item in objects if isinstance(item, LTCurve))
        shapes = (shape for shape in shapes if shape.stroke or min(shape.width, shape.height) < _RULE_WIDTH)
        self.rules = [rule for shape in shapes for rule in _rules(shape, self.box)]
        self.pictures = [_box(item) for item in objects if isinstance(item, LTImage) and self.box.holds(_box(item))]
        chars = [item for item in objects if isinstance(item, LTChar) and self.box.holds(_box(item))]
        pairs = (pair for pair in pairwise(chars) if _NOT_LATIN.fullmatch(pair[0].get_text() + pair[1].get_text()))
        self.cp1251_fonts = {char.fontname for pair in pairs for char in pair}
        turned = ([rule.turned(turns) for rule in self.rules] for turns in range(4))
        rules = [sorted((rule for rule in own if rule.height < 1), key=_TOP) for own in turned]
        glyphs = [_glyph(char, rules, char.fontname in self.cp1251_fonts) for char in chars if char.get_text().strip()]
        self.watermark = dict.fromkeys(_watermark(glyphs))
        self.glyphs = [glyph for glyph in glyphs if glyph not in self.watermark]


def _overlap(one: Glyph, other: Glyph) -> bool:
    return abs(one.upright.left - other.upright.left) <= _OVERPRINT * one.upright.width


@dataclass
class TextLine:
    baseline: float
    size: float
    glyphs: list[Glyph]

    @property
    def left(self) -> float:
        return self.glyphs[0].upright.left

    @property
    def right(self) -> float:
        return self.glyphs[-1].upright.right

    @property
    def text(self) -> str:
        return rich_text([self]).text.strip()

    def font_of(self, glyph: Glyph) -> Font:
        if glyph.size >= _INDEX_SIZE * self.size:
            return glyph.font
        rise = (self.baseline - glyph.baseline) / self.size
        return glyph.font._replace(superscript=rise > _SUPERSCRIPT, subscript=-rise > _SUBSCRIPT)

    def pieces(self) -> list["TextLine"]:
        """The line cut wherever a gap is wider than a space."""
        pieces = [[self.glyphs[0]]]
        for before, glyph in pairwise(self.glyphs):
            if glyph.upright.left - before.upright.right > _CELL_GAP * self.size:
                pieces.append([])
            pieces[-1].append(glyph)
        return [TextLine(self.baseline, self.size, glyphs) for glyphs in pieces]


def text_lines(glyphs: Iterable[Glyph]) -> list[TextLine]:
    """Lines from the top. The largest glyphs set them and indices join the nearest; bold printed twice counts once."""
    lines: list[TextLine] = []
    for glyph in sorted(glyphs, key=lambda glyph: -round(glyph.size)):
        nearest = min(lines, key=lambda line: abs(line.baseline - glyph.baseline), default=None)
        if nearest and abs(nearest.baseline - glyph.baseline) < _SAME_LINE * nearest.size:
            nearest.glyphs.append(glyph)
        else:
            lines.append(TextLine(glyph.baseline, glyph.size, [glyph]))
    for line in lines:
        printed, line.glyphs = sorted(line.glyphs, key=lambda glyph: glyph.upright.left), []
        for glyph in printed:
            copies = (kept for kept in line.glyphs[-3:] if kept.text == glyph.text and _overlap(kept, glyph))
            if not any(abs(copy.baseline - glyph.baseline) < glyph.size / 4 for copy in copies):
                line.glyphs.append(glyph)
    return sorted(lines, key=lambda line: line.baseline)


def rich_text(lines: Iterable[TextLine]) -> RichText:
    rich = RichText()
    for line in lines:
        for before, glyph in pairwise([line.glyphs[0], *line.glyphs]):
            font, are_digits = line.font_of(glyph), before is not glyph and (before.text + glyph.text).isdigit()
            if glyph.upright.left - before.upright.right > _WORD_GAP * line.size:
                rich.add(" ")
            elif are_digits and font == line.font_of(before) and _overlap(before, glyph):
                rich.add("\n")  # two numbers in one place are not one number
            if glyph.text.startswith("(cid:"):  # its font does not say what character it is
                rich.add_object()
            else:
                rich.add(glyph.text, font)
        rich.add("\n")
    return rich
