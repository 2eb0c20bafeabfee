"""A PDF's tables and paragraphs. pdfplumber finds the ruled cells, and their text is gathered letter by letter."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

import pdfplumber

from reportgen.inputs.formats import pdf_limits
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.pdf_columns import fill_aligned, split_text
from reportgen.inputs.formats.pdf_text import Letter, TextLine, letter_of, seen_in, text_lines
from reportgen.inputs.nodes import too_many

Box = tuple[float, float, float, float]  # left, top, right, bottom
_RULE_WIDTH = 2.5  # points; a filled rectangle any thicker is shading, and borders no cell
_MOST_RULES = 20_000  # on a page with more, they are a drawing
_FRAME_SHARE = 0.25  # of the page: a cell this large is a frame around the text
_FEWEST_LETTERS = 40  # on a page that is more than a picture with a number under it
_SCAN_CURE = "Распознайте текст или наберите нужную строку в заготовке из «reportgen new coursework»."


def _can_be_a_rule(shape: dict[str, Any]) -> bool:
    if shape["object_type"] not in ("rect", "curve", "line"):
        return False
    return bool(shape.get("stroke")) or min(shape["width"], shape["height"]) < _RULE_WIDTH


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _letters(page: Any, rules: Any) -> list[Letter]:
    """Each once, though bold type may be faked by printing it twice."""
    level = sorted((edge for edge in rules.edges if edge["orientation"] == "h"), key=lambda edge: edge["top"])
    heights = [edge["top"] for edge in level]
    letters = {}
    for char in page.chars:
        if char["text"].strip():
            near = level[bisect_left(heights, char["top"]) : bisect_right(heights, char["bottom"])]
            letters[char["text"], round(char["x0"]), round(char["top"])] = letter_of(char, near)
    return list(letters.values())


class _RuledTable:
    def __init__(self, cells: Sequence[Box]) -> None:
        self.lefts = sorted({edge for box in cells for edge in box[::2]})
        self.tops = sorted({edge for box in cells for edge in box[1::2]})
        self.letters: dict[Box, list[Letter]] = {box: [] for box in cells}
        self.pictures: set[Box] = set()
        self._boxes: dict[tuple[int, int], Box] = {}
        for box in cells:
            rows, columns = self._spans(box)
            self._boxes |= {(row, column): box for row in rows for column in columns}

    def _spans(self, box: Box) -> tuple[range, range]:
        rows = range(bisect_left(self.tops, box[1]), bisect_left(self.tops, box[3]))
        return rows, range(bisect_left(self.lefts, box[0]), bisect_left(self.lefts, box[2]))

    def cell_at(self, point: tuple[float, float]) -> Box | None:
        return self._boxes.get((bisect_right(self.tops, point[1]) - 1, bisect_right(self.lefts, point[0]) - 1))

    def fill(self, grid: Grid) -> None:
        for box, letters in self.letters.items():
            rows, columns = self._spans(box)
            seen = seen_in(text_lines(letters))
            if box in self.pictures:
                seen.add_object()
            grid.put_seen(rows[0], columns[0], seen)
            grid.merge(rows[0], columns[0], len(rows), len(columns))


def _ruled_tables(page: Any, rules: Any) -> Iterator[_RuledTable]:
    for table in rules.find_tables() if len(rules.edges) < _MOST_RULES else ():
        cells = [box for box in table.cells if _area(box) < _FRAME_SHARE * page.width * page.height]
        if len(cells) > 1:
            yield _RuledTable(cells)


class _Page:
    def __init__(self, page: Any, content: Content) -> None:
        self.content, self.name = content, f"страница {page.page_number}"
        rules = page.filter(_can_be_a_rule)
        self.tables = sorted(_ruled_tables(page, rules), key=lambda table: table.tops[0])
        self.letters = _letters(page, rules)
        self.is_scan = bool(page.images) and len(self.letters) < _FEWEST_LETTERS
        self._loose = [letter for letter in self.letters if not self._put_in_a_cell(letter)]
        self._count = 0
        for picture in page.images:
            middle = (picture["x0"] + picture["x1"]) / 2, (picture["top"] + picture["bottom"]) / 2
            for table in self.tables:
                if (box := table.cell_at(middle)) and picture["width"] * picture["height"] < 2 * _area(box):
                    table.pictures.add(box)

    def _put_in_a_cell(self, letter: Letter) -> bool:
        for table in self.tables:
            if box := table.cell_at(letter.middle):
                table.letters[box].append(letter)
                return True
        return False

    def _new_grid(self) -> Grid:
        self._count += 1
        return self.content.add_grid(f"{self.name}, таблица {self._count}")

    def _read_text(self, lines: Sequence[TextLine]) -> None:
        for text, rows in split_text(lines):
            if rows:
                fill_aligned(self._new_grid(), text, rows)
            else:
                self.content.add_paragraph(seen_in(text), self.name)

    def read(self) -> None:
        lines = text_lines(self._loose)
        for table in self.tables:
            above = [line for line in lines if line.baseline <= table.tops[0]]
            self._read_text(above)
            lines = lines[len(above) :]
            table.fill(self._new_grid())
        self._read_text(lines)


def read_pdf(data: bytes, content: Content) -> None:
    place = content.place
    pdf_limits.refuse_large(data, place)
    scans, letters = [], 0
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        if len(pdf.pages) > pdf_limits.MAX_PAGES:
            raise place.error(f"в файле больше {pdf_limits.MAX_PAGES} страниц. Сохраните нужные в отдельный PDF.")
        for source in pdf.pages:
            page = _Page(source, content)
            page.read()
            source.close()
            scans += [str(source.page_number)] if page.is_scan else []
            letters += len(page.letters)
            if letters > pdf_limits.MAX_LETTERS:
                raise too_many(place)
        if not letters or len(scans) == len(pdf.pages):
            raise place.error(f"в этом PDF нет текста: это скан, то есть изображения страниц. {_SCAN_CURE}")
    if scans:
        pages = ", ".join(scans[:10]) + ("…" if len(scans) > 10 else "")
        content.notices.append(f"{place}, стр. {pages}: это скан или рисунок без текста; он не прочитан.")
