"""Reading a finished document as its reader would: with a calculator and a ruler."""

import io
import math
import re
import subprocess
from itertools import combinations, pairwise
from xml.etree import ElementTree

import docx
import pdfplumber
import pypdfium2 as pdfium
import pytest
from PIL import ImageOps

from reportgen.render.document.rendering import report
from reportgen.render.word.writer import to_docx

MM = 72 / 25.4
NUMBER = re.compile(r"(−?[\d\u00a0]+(?:,(\d+))?)")


def tree(document):
    return ElementTree.fromstring(f"<body>{document.body}</body>")


def text_of(element):
    return " ".join("".join(element.itertext()).split())


def prose(document):
    return " ".join(text_of(block) for block in tree(document).iter() if block.tag in ("p", "li", "h1", "h2", "td"))


def as_python(node):
    """What one types into a calculator for a piece of MathML."""
    parts = [as_python(child) for child in node]
    if node.tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if node.tag == "msup":
        return f"(({parts[0]})**({parts[1]}))"
    if node.tag == "msqrt":
        return f"(({''.join(parts)})**0.5)"
    if parts or node.tag == "mtext":
        return "".join(parts)
    return node.text.translate(str.maketrans({",": ".", "−": "-", "·": "*", "\u00a0": "", "π": repr(math.pi)}))


def substitutions(document):
    """For each worked step: the numbers put in, and the printed result."""
    for block in tree(document).iter("div"):
        if block.get("class", "").startswith("equation"):
            sides = [side for side in "".join(map(as_python, block.iter("math"))).split("=") if side]
            if len(sides) > 2 and not re.search(r"[^\W\d]", sides[-2] + sides[-1]):
                yield sides[-2], sides[-1]


def assert_steps_recompute(document, at_least):
    steps = list(substitutions(document))
    assert len(steps) >= at_least
    for typed, printed in steps:
        mantissa = re.match(r"-?[\d.]+", printed)[0]
        last_digit = eval(printed.replace(mantissa, f"1e-{len(mantissa.partition('.')[2])}", 1))
        whole = mantissa.lstrip("-")
        if "." not in whole:  # the zeros that end a whole number past its fourth figure are not figures
            last_digit *= 10 ** min(max(len(whole) - 4, 0), len(whole) - len(whole.rstrip("0")))
        assert abs(eval(typed) - eval(printed)) <= 0.500001 * last_digit, (typed, printed)


def assert_well_written(document):
    """Numbers are Russian, and tables and figures are numbered in order and mentioned before they appear."""
    root = tree(document)
    text = " ".join(text_of(part) for part in root.iter() if part.tag in ("p", "li", "td", "th", "mn", "text"))
    assert not re.search(
        r"\de[-+]\d|−0(,0+)?(?![\d,])|(?<![\w])-\d|\b(None|nan|inf)\b|[${}~]", text.replace("$x_1$", "")
    )
    assert not re.search(r"extrapolate|\b(?:friction|pressure|Pv|zones|yaml)\b|--[a-z]|в файл", text)
    for kind, word in (("table", "Таблица"), ("figure", "Рисунок")):
        numbers = [int(number) for number in re.findall(rf"{word}\u00a0(\d+)\u00a0–", document.body)]
        assert numbers == list(range(1, len(numbers) + 1))
        anchors = re.findall(rf'id="({kind}-[^"]+)"', document.body)
        assert set(anchors) == set(re.findall(rf'href="#({kind}-[^"]+)"', document.body))
        for anchor in anchors:
            assert document.body.index(f'href="#{anchor}"') < document.body.index(f'id="{anchor}"')


def _gap(box, line):
    """From a box to a point, or to a line through several."""
    steps = [
        (x + (next_x - x) * part / count, y + (next_y - y) * part / count)
        for (x, y), (next_x, next_y) in pairwise(line)
        for count in [int(math.dist((x, y), (next_x, next_y))) + 1]
        for part in range(count)
    ]
    return min(
        math.hypot(max(box.left - x, x - box.right, 0), max(box.top - y, y - box.bottom, 0))
        for x, y in [*steps, line[-1]]
    )


def _leaders_cross(one, other):
    def turn(start, end, point):
        return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])

    return all(turn(*first, second[0]) * turn(*first, second[1]) < 0 for first, second in ((one, other), (other, one)))


def _assert_plainly_owned(figure, name):
    """With no leader, a label is nearer to its own point or line than to any other of its kind."""
    owned = [label for label in figure.labels if label.owner]
    for label in (label for label in owned if not label.leader):
        others = [other.owner for other in owned if (len(other.owner) == 1) == (len(label.owner) == 1)]
        nearest = min(_gap(label.box, owner) for owner in others)
        assert _gap(label.box, label.owner) == nearest, (name, label.markup)


def _assert_values_in_order(figure, name):
    values = [label for label in figure.labels if tuple(label.owner) in figure.perpendiculars]
    for label in values:
        assert _gap(label.box, label.owner[1:]) < (120 if label.leader else 40), (name, label.markup)
    for one, other in combinations(values, 2):
        along = 0 if one.turned else 1
        if one.turned == other.turned and one.owner[1][1 - along] == other.owner[1][1 - along]:
            lines, labels = one.owner[1][along] - other.owner[1][along], one.box.centre[along] - other.box.centre[along]
            assert lines * labels >= 0, (name, one.markup, other.markup)


def assert_labels_are_clear(figures):
    for name, figure in figures.items():
        for label in figure.labels:
            box = label.box
            assert box.left >= 0 and box.top >= 0 and box.right <= figure.width and box.bottom <= figure.height, name
            assert not any(_cross(box, point) for point in figure.points), (name, label.markup)
            assert not label.owner or all(_gap(box, line) for line in figure.perpendiculars), (name, label.markup)
        pairs = list(combinations(figure.labels, 2))
        assert not [(one.markup, other.markup) for one, other in pairs if _cross(one.box, other.box)], name
        led = [(one, other) for one, other in pairs if one.leader and other.leader]
        assert not [(one.markup, other.markup) for one, other in led if _leaders_cross(one.leader, other.leader)], name
        _assert_plainly_owned(figure, name)
        _assert_values_in_order(figure, name)


def page_fills(pdf, document):
    """For each page of a report's sections: the height filled, and whether it opens a section and ends one."""
    headings = (each for each in document.outline.headings if each.level == 1)
    starts = {" ".join(f"{each.number} {each.title}".lower().split())[:25] for each in headings}
    top, bottom = document.style.top * MM, (297 - document.style.bottom) * MM
    fills, opens = [], []
    with pdfium.PdfDocument(pdf) as opened:
        for page in opened:
            is_first = " ".join(page.get_textpage().get_text_range().lower().split()).startswith(tuple(starts))
            if opens or is_first:
                ink = ImageOps.invert(page.render(scale=1).to_pil().convert("L").crop((0, 0, 595, int(bottom) + 2)))
                fills.append(ink.getbbox()[3] - top)
                opens.append(is_first)
    assert sum(opens) == len(starts)
    return list(zip(fills, opens, [*opens[1:], True], strict=True))


def assert_pages_are_full(pdf, document):
    """Inside a section no page is over a quarter empty, and no section ends on one or two lines."""
    style = document.style
    two_lines, height = 2 * style.size * style.spacing, (297 - style.top - style.bottom) * MM
    for number, (filled, is_first, is_last) in enumerate(page_fills(pdf, document), 1):
        assert filled > ((0 if is_first else two_lines) if is_last else 0.75 * height), (number, filled)


def assert_docx_matches(document):
    """The DOCX has the HTML's headings, tables, formulas, figures and numbers."""
    html, word = tree(document), docx.Document(io.BytesIO(to_docx(document)))
    body = word.element.body
    headings = [" ".join(p.text.split()) for p in word.paragraphs if p.style.name.startswith("Heading")]
    assert headings == [text_of(node) for node in html.iter() if node.tag in ("h1", "h2")]
    cells = [[[" ".join(cell.text.split()) for cell in row.cells] for row in table.rows] for table in word.tables]
    cells = [rows for rows, table in zip(cells, word.tables, strict=True) if table.style.name == "Table Grid"]
    assert cells == [[list(map(text_of, row)) for row in table.iter("tr")] for table in html.iter("table")]
    assert len(body.xpath(".//m:oMath")) == len(html.findall(".//math"))
    assert body.xpath(".//wp:docPr/@descr") == [svg.get("aria-label") for svg in html.iter("svg")]
    for svg in html.iter("svg"):
        svg.clear()
    for number in body.xpath(".//w:hyperlink/w:r[last() - 1]"):  # the contents' page numbers
        number.clear()
    assert re.findall(r"\d+(?:,\d+)?", " ".join(body.xpath(".//w:t/text() | .//m:t/text()"))) == re.findall(
        r"\d+(?:,\d+)?", " ".join(html.itertext())
    )
    return word


def assert_sound(result, steps):
    document = report(result)
    assert_steps_recompute(document, steps)
    assert_well_written(document)
    assert_labels_are_clear(document.outline.figures)
    return document


def _cross(one, other):
    across = min(one.right, other.right) - max(one.left, other.left)
    return across > 0 and min(one.bottom, other.bottom) - max(one.top, other.top) > 0


def assert_contents_are_right(pdf, pages, headings):
    """The numbers at the right edge of the contents are those of the pages that the headings stand on."""
    contents = next(index for index, text in enumerate(pages) if text.startswith("СОДЕРЖАНИЕ"))
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        edge = opened.pages[contents].crop((189.5 * MM, 0, 200 * MM, 277 * MM)).extract_text()
    for heading, number in zip(headings, re.findall(r"\d+", edge), strict=True):
        assert f"{heading.number} {heading.title}".strip().lower() in pages[int(number) - 1].lower()


def pages_inside_margins(pdf, has_title=True):
    """The text of each page, once it is seen to be A4 with nothing in the margins but its number."""
    texts = []
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page in opened.pages:
            assert (page.width, page.height) == pytest.approx((210 * MM, 297 * MM), abs=1)
            chars = [char for char in page.chars if char["text"].strip()]
            foot = [char for char in chars if char["top"] > 277 * MM]
            number = "" if has_title and page.page_number == 1 else str(page.page_number)
            assert "".join(char["text"] for char in foot) == number
            for char in chars:
                assert char["x0"] > 30 * MM - 1 and char["x1"] < 195 * MM + 1, (page.page_number, char["text"])
                assert char["top"] > 20 * MM - 2 and (char["top"] > 277 * MM or char["bottom"] < 277 * MM + 4)
            texts.append(" ".join(page.extract_text().split()))
    return texts


def in_libreoffice(docx_file, folder):
    """A Word file as LibreOffice prints it."""
    (folder / "r.docx").write_bytes(docx_file)
    profile = f"-env:UserInstallation={(folder.parent / 'office-profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "r.docx"], cwd=folder, check=True)
    return (folder / "r.pdf").read_bytes()
