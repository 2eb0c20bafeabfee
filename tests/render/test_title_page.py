"""Whatever the title page is given, it is one page, with no line over another."""

import io
from dataclasses import replace
from itertools import pairwise

import pdfplumber
import pytest
from documents import MM
from samples import ROOT

import reportgen
from reportgen.inputs.values.form import MAX_TEXT
from reportgen.render.document.rendering import report
from reportgen.works.title import SOURCES, TITLE_FIELDS, TitlePage

FIELDS = [field.key for field in TITLE_FIELDS.fields if field is not SOURCES]
WORDS = ("федеральное государственное бюджетное образовательное учреждение " * 5)[:MAX_TEXT]
TITLES = {
    "blank": {},
    "long institution": dict.fromkeys(("ministry", "university", "department"), WORDS),
    "all in words": dict.fromkeys(FIELDS, WORDS),
    "all in wide letters": dict.fromkeys(FIELDS, "Ш" * MAX_TEXT),
    "all in wide words": dict.fromkeys(FIELDS, ("Щ" * 24 + " ") * 12),
}


@pytest.mark.parametrize("name", TITLES)
def test_the_title_fits_its_page(printed, name):
    title = TITLES[name]
    task = replace(reportgen.load(ROOT / "examples/system-flow.yaml"), variant="12", title=TitlePage(**title))
    with pdfplumber.open(io.BytesIO(printed(report(reportgen.solve(task))))) as opened:
        first, second = opened.pages[:2]
        assert second.extract_text().startswith("СОДЕРЖАНИЕ")
        chars = [char for char in first.chars if char["text"].strip()]
    letters = "".join(char["text"] for char in chars).lower()
    for text in set(title.values()):
        assert letters.count("".join(text.lower().split())) == len(title)
    assert all(char["x0"] > 30 * MM - 1 and char["x1"] < 195 * MM + 1 for char in chars)
    assert all(char["top"] > 20 * MM - 2 and char["bottom"] < 277 * MM + 2 for char in chars)
    baselines = sorted({(-round(char["matrix"][5], 1), char["size"]) for char in chars})
    assert all(lower - upper > 0.95 * size for (upper, _), (lower, size) in pairwise(baselines))
    commonest = max({char["size"] for char in chars}, key=[char["size"] for char in chars].count)
    assert (round(commonest, 1) < 14) == name.startswith("all")
