"""A table that goes on to a new page says so there, and nowhere else."""

import io
import re

import numpy
import pdfplumber
import pytest
from documents import assert_pages_are_full, pages_inside_margins, text_of, tree
from markupsafe import Markup
from samples import bundled, solved, task_from

import reportgen
from reportgen.render.document.model import Document, Outline
from reportgen.render.document.rendering import report, sheet
from reportgen.render.html.page import to_html
from reportgen.render.layout.pagination import paginated
from reportgen.render.style import REPORT, WIDE_SHEET
from reportgen.teaching.coursework.generate import generate
from reportgen.teaching.coursework.task_sheet import task_sheet
from reportgen.teaching.key import Key


def system(count, name="{}"):
    pipe = "  - {{name: {}, l: 30, d: 125, delta: 0.1, fittings: {{поворот: 2, вентиль: 1, тройник: 1}}}}\n"
    pipes = "".join(pipe.format(name.format(number + 1)) for number in range(count))
    text = f"kind: system\nsupply: {{z: 0}}\nQ: 12 л/с\neta: 0.7\ndelivery:\n{pipes}tank: {{z: 15}}\n"
    return report(reportgen.solve(task_from(text)))


def lab(count):
    flows = [2 + 15 * step / count for step in range(count)]
    columns = {
        "Q, м3/ч": flows,
        "p1, МПа": [0.12] * count,
        "p2, МПа": [0.22 - 1.3e-4 * flow**2 for flow in flows],
        "N, Вт": [420 + 13 * flow for flow in flows],
    }
    rows = "".join(f"    {name}: {[round(value, 3) for value in values]}\n" for name, values in columns.items())
    return report(reportgen.solve(task_from(f"kind: lab1\nseries:\n  main:\n{rows}")))


def is_shaded(box):
    return numpy.allclose(box["non_stroking_color"], 0xF1 / 255, atol=0.005)


def assert_tables_go_on(pdf, document):
    """Every shaded head stands under its caption or under another band. Returns how many continuations there are."""
    heads = [text_of(next(block.iter("th"))).split()[0] for block in tree(document).iterfind(".//div[p]//table")]
    count, last, seen = 0, None, 0
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page in opened.pages:
            lines = page.extract_text_lines()
            captions = [
                (line, re.match(r"Таблица\s(\d+)\s–|Продолжение таблицы\s(\d+)", line["text"])) for line in lines
            ]
            captions = [(line, match) for line, match in captions if match]
            shaded = [box for box in page.rects if box["fill"] and is_shaded(box)]
            seen += len({round(box["top"]) for box in shaded})
            assert bool(shaded) == bool(captions), page.page_number
            if shaded:
                assert captions[0][0]["top"] < min(box["top"] for box in shaded), page.page_number
            for line, match in captions:
                if match[2]:
                    assert line is lines[0] and match[2] == last, page.page_number
                    assert min(box["top"] for box in shaded) - line["bottom"] < 15
                    count += 1
                last = match[1] or match[2]
    assert len(heads) <= seen <= len(heads) + count
    return count


LONG = {
    "30 pipes": lambda: system(30),
    "long names": lambda: system(12, "от задвижки до колодца {}"),
    "40 readings": lambda: lab(40),
}


@pytest.mark.parametrize("name", LONG)
def test_long_tables_of_a_report(printed, writer, name):
    document = LONG[name]()
    pdf = printed(document)
    assert assert_tables_go_on(pdf, document) > 0
    assert "Продолжение" not in to_html(document).decode()
    if writer != "word":
        assert_pages_are_full(pdf, document)


@pytest.mark.parametrize("result", [lambda: bundled(4), lambda: solved(flows=list(range(1, 14)))], ids=["4", "flows"])
def test_bands_on_one_page_have_one_caption(printed, result):
    document = report(result())
    assert any(len(block.findall(".//table")) > 1 for block in tree(document).iter("div"))
    assert_tables_go_on(printed(document), document)


def test_the_task_sheet_keeps_every_row(to_pdf):
    (document,) = task_sheet(generate(100, 1).tasks)
    pdf = to_pdf(document)
    assert assert_tables_go_on(pdf, document) >= 2
    text = " ".join(pages_inside_margins(pdf, has_title=False))
    assert all(text_of(row[0]) + " " + text_of(row[1]) in text for row in tree(document).findall(".//tbody")[-1])


@pytest.mark.parametrize(
    ("source", "is_cut"), [("пример", False), ("очень длинное примечание " * 11, True)], ids=["whole", "cut"]
)
def test_the_key(to_pdf, source, is_cut):
    key = Key()
    for _ in range(30):
        key.add(solved(source=source))
    document = sheet("teaching/key.html", {}, WIDE_SHEET, key=key.parts[0])
    assert bool(assert_tables_go_on(to_pdf(document), document)) == is_cut


def test_a_short_table_is_cut_only_where_that_fills_the_page():
    def captions(lines):
        rows = "<tr><td>1</td></tr>" * 13
        table = f'<p class="caption">Таблица 1</p><div class="scroll"><table>{rows}</table></div>'
        body = f'<main><h1>1</h1>{"<p>Текст.</p>" * lines}<div class="table">{table}</div></main>'
        planned = paginated(Document("", Markup(body), Outline({}), REPORT))
        return [text_of(caption) for caption in planned.iterfind(".//div/p")]

    assert captions(20) == ["Таблица 1", "Продолжение таблицы 1"]
    assert captions(10) == captions(28) == ["Таблица 1"]
