"""Page rules that real universities have, and a ruler to hold to the printed pages. Lengths are in mm."""

import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pypdfium2 as pdfium
import pytest
from documents import MM
from PIL import ImageOps
from samples import ROOT, variant_text

import reportgen
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.render.document.rendering import report
from reportgen.works.course_reading import load_course
from reportgen.works.problem.reading import read_task

TOLERANCE = 0.5
_PIXELS = 4  # to a millimetre


class Rules(NamedTuple):
    """A course's text, and what its pages show: the left, right, top and bottom margins, and the number's place."""

    text: str
    margins: tuple
    numbers: str


RULE_SETS = {
    "single": Rules(
        "page: {left: 23, right: 10, top: 20, bottom: 15, size: 14, spacing: 1, numbers: top-right}",
        (23, 10, 20, 15),
        "top-right",
    ),
    "exact": Rules(
        "page: {left: 30, right: 15, top: 20, bottom: 27, spacing: 18 пт, numbers: bottom-right, numbering: section}\n"
        "task_page: true",
        (30, 15, 20, 27),
        "bottom-right",
    ),
    "framed": Rules(
        "page: {left: 25, right: 10, top: 15, bottom: 30, size: 13, frame: eskd, numbering: section}\n"
        "title: {university: Образцовый университет, code: РГР 01.07.000 ПЗ}",
        (25, 10, 15, 30),
        "frame",
    ),
    "close": Rules(
        "page: {left: 30, right: 10, top: 20, bottom: 25, size: 14, spacing: 1.15}", (30, 10, 20, 25), "bottom-center"
    ),
}


def course_from(text):
    with TemporaryDirectory() as folder:
        path = Path(folder) / "course.yaml"
        path.write_text(text, encoding="utf-8")
        return load_course(path)


@cache
def report_under(course, example=None):
    """The report of a coursework, or of a file of `examples`, under a course's text."""
    text = (ROOT / "examples" / example).read_text(encoding="utf-8") if example else variant_text()
    return report(reportgen.solve(read_task(parse_yaml(text, "test.yaml"), course_from(course))))


class Page:
    """A printed page: its ink, and its letters with their middles."""

    def __init__(self, page, number):
        self.number = number
        self._ink = ImageOps.invert(page.render(scale=_PIXELS / MM).to_pil().convert("L")).point(lambda v: v > 60)
        text, self._letters = page.get_textpage(), []
        for index in range(text.count_chars()):
            left, bottom, right, top = text.get_charbox(index)
            letter = chr(pdfium.raw.FPDFText_GetUnicode(text, index))
            self._letters.append((letter, (left + right) / 2 / MM, 297 - (top + bottom) / 2 / MM))

    def ink(self, left=0, top=0, right=210, bottom=297):
        """The left, top, right and bottom of all that is printed in a box, or None."""
        corners = [round(_PIXELS * side) for side in (left, top, right, bottom)]
        box = self._ink.crop(corners).getbbox()
        return box and tuple((side + corners[index % 2]) / _PIXELS for index, side in enumerate(box))

    def text(self, left=0, top=0, right=210, bottom=297):
        """The letters in a box, with no spaces."""
        return re.sub(r"\s", "", "".join(own for own, x, y in self._letters if left < x < right and top < y < bottom))


def pages_of(pdf):
    with pdfium.PdfDocument(pdf) as opened:
        return [Page(page, number) for number, page in enumerate(opened, 1)]


def _assert_line(page, along, at, start):
    """A line crosses a strip 1 mm wide, within 1.5 mm of where it should be, and its middle is `at`."""
    box = (
        page.ink(at - 1.5, start, at + 1.5, start + 1)
        if along == "x"
        else page.ink(start, at - 1.5, start + 1, at + 1.5)
    )
    assert box, (page.number, along, at)
    assert sum(box[along == "y" :: 2]) / 2 == pytest.approx(at, abs=TOLERANCE), (page.number, along, at)


def assert_framed(page, is_first, count):
    """The frame's and the block's lines are in place, nothing is outside them, and the block numbers the page."""
    assert page.ink() == pytest.approx((20, 5, 205, 292), abs=TOLERANCE + 0.25), page.number
    top = 252 if is_first else 277
    for x in (20, 27, 37, 60, 75, 85, 205) + (() if is_first else (195,)):
        _assert_line(page, "x", x, top + 1.5)
    for y in range(top, 293, 5):
        _assert_line(page, "y", y, 61)
    assert page.text(20, top + 10, 85, top + 15) == "Изм.Лист№докум.Подп.Дата"
    if is_first:
        assert (page.text(170, 272, 185, 277), page.text(185, 272, 205, 277)) == (str(page.number), str(count))
    else:
        assert page.text(195, 284, 205, 292) == str(page.number)


def assert_numbered(page, rules):
    """The number is all that the top and bottom margins hold, and it stands at its place."""
    left, right, top, bottom = rules.margins
    edge, side = rules.numbers.split("-")
    bands = {"top": (0, 0, 210, top - 1), "bottom": (0, 298 - bottom, 210, 297)}
    assert {name: page.text(*band) for name, band in bands.items() if page.ink(*band)} == {edge: str(page.number)}
    start, _, end, _ = page.ink(*bands[edge])
    found, wanted = (end, 210 - right) if side == "right" else ((start + end) / 2, (left + 210 - right) / 2)
    assert found == pytest.approx(wanted, abs=1), page.number


def text_box(page, rules, first_framed=2):
    """The ink of a page but for its frame or its number, once that is seen to keep inside the margins."""
    left, right, top, bottom = rules.margins
    if rules.numbers == "frame":
        bottom += 25 * (page.number == first_framed)
        box = page.ink(21, 6, 204, 251 if page.number == first_framed else 276)
    else:
        box = page.ink(0, top - 1, 210, 298 - bottom)
    spare = box[0] - left, box[1] - top, 210 - right - box[2], 297 - bottom - box[3]
    assert min(spare) >= -TOLERANCE, (page.number, spare)
    return box


def assert_obeys(pdf, rules, first_framed=2):
    """Every page after the title keeps the margins, and has its frame or its number. Returns the pages."""
    pages = pages_of(pdf)
    left, right, top, bottom = rules.margins
    for page in pages[: first_framed - 1]:
        box = page.ink()
        assert min(box[0] - left, box[1] - top, 210 - right - box[2], 297 - bottom - box[3]) >= -TOLERANCE
    for page in pages[first_framed - 1 :]:
        if rules.numbers == "frame":
            assert_framed(page, page.number == first_framed, len(pages))
        else:
            assert_numbered(page, rules)
    lefts, tops, rights, _ = zip(
        *(text_box(page, rules, first_framed) for page in pages[first_framed - 1 :]), strict=True
    )
    assert (min(lefts), max(rights)) == pytest.approx((left, 210 - right), abs=TOLERANCE)
    assert min(tops) < top + 2.5  # a line's letters stand a little below its top
    return pages


def inner_fills(pages, rules, document):
    """The share of its height that is filled, for each page that its section goes on from."""
    _, _, top, bottom = rules.margins
    headings = (each for each in document.outline.headings if each.level == 1)
    starts = tuple(re.sub(r"\s", "", each.number + each.title).lower()[:20] for each in headings)
    opens = [page.text(0, top, 210, 297 - bottom).lower().startswith(starts) for page in pages]
    inner = [page for page, is_last in zip(pages, opens[1:], strict=False) if not is_last and any(opens[: page.number])]
    return {page.number: (text_box(page, rules)[3] - top) / (297 - top - bottom) for page in inner}
