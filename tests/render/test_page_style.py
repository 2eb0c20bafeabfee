"""`PageStyle` alone sets the page: every writer follows it, and so do the tables, the formulas and the figures."""

import io
import re
from collections import Counter
from itertools import pairwise

import pdfplumber
import pytest
from documents import MM, assert_labels_are_clear, assert_pages_are_full, page_fills
from samples import bundled

from reportgen.render.document.rendering import report
from reportgen.render.html.page import to_html
from reportgen.render.style import PageStyle

STYLES = {
    "deep foot": PageStyle(left=25, right=10, top=15, bottom=40, size=13, spacing=1.3),
    "narrow": PageStyle(left=40, right=20, top=25, bottom=40),
    "dense": PageStyle(left=23, right=10, top=20, bottom=15, size=12, spacing=1.0),
}
WORD_SINGLE_SPACING = 1.15


def commonest(values):
    return Counter(round(value, 1) for value in values).most_common(1)[0][0]


@pytest.mark.parametrize("name", STYLES)
def test_every_writer_follows_the_style(printed, writer, name):
    style = STYLES[name]
    left, right, top, bottom = style.left * MM, (210 - style.right) * MM, style.top * MM, (297 - style.bottom) * MM
    document = report(bundled(17), style)
    pdf = printed(document)
    letters, pitches, pictures, cells, numbers = [], [], [], [], []
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page in opened.pages:
            chars = [char for char in page.chars if char["text"].strip()]
            foot = "".join(char["text"] for char in chars if char["top"] > bottom)
            assert foot == ("" if page.page_number == 1 else str(page.page_number))
            own = [char for char in chars if char["top"] < bottom]
            letters += own
            baselines = sorted({round(char["matrix"][5], 1) for char in own if abs(char["size"] - style.size) < 0.1})
            pitches += [upper - lower for lower, upper in pairwise(baselines)]
            pictures += page.images + page.curves + page.lines + page.rects
            cells += [match["chars"][0] for match in page.search(r"Длина\s?l")]
            numbers += [line for line in page.extract_text_lines() if re.search(r", \(\d+\)$", line["text"])]

    # The text reaches each margin, and nothing passes one.
    assert min(char["x0"] for char in letters) == pytest.approx(left, abs=1)
    assert max(char["x1"] for char in letters) == pytest.approx(right, abs=1)
    assert 0.5 * style.size < min(297 * MM - char["matrix"][5] for char in letters) - top < 1.2 * style.size
    assert bottom - 2 * style.size < max(char["bottom"] for char in letters + pictures) < bottom + 4
    assert all(left - 4 < each["x0"] and each["x1"] < right + 4 for each in pictures)

    assert commonest(char["size"] for char in letters) == style.size
    pitch = style.size * style.spacing * (WORD_SINGLE_SPACING if writer == "word" else 1)
    assert commonest(pitches) == pytest.approx(pitch, abs=0.15)
    assert commonest(char["size"] for char in cells) == style.size - 2
    assert numbers and all(line["x1"] == pytest.approx(right, abs=3) for line in numbers)

    if writer == "word":  # which breaks its own pages, and moves no figure
        inner = [filled for filled, _, is_last in page_fills(pdf, document) if not is_last]
        assert min(inner) > (bottom - top) / 4
    else:
        assert_pages_are_full(pdf, document)


@pytest.mark.parametrize("name", STYLES)
def test_charts_are_laid_out_for_the_page(name):
    style = STYLES[name]
    document = report(bundled(17), style)
    figures = document.outline.figures
    assert_labels_are_clear(figures)
    width, height = figures["speed"].size
    assert width == pytest.approx((210 - style.left - style.right) * MM, abs=2) and height > 130 * MM
    assert figures["speed"].zoom == pytest.approx(style.size / 14)
    assert f"font: {style.size:g}pt/{style.spacing:g} " in to_html(document).decode()
