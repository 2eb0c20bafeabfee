"""A PDF's tables and paragraphs. pdfplumber finds the ruled cells, and their text is gathered letter by letter."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any

import pdfplumber

from reportgen.inputs.formats import pdf_limits
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.pdf_columns import fill_aligned, split_text
from reportgen.inputs.formats.pdf_rules import can_be_a_rule, ruled_tables
from reportgen.inputs.formats.pdf_text import Letter, TextLine, letter_of, seen_in, text_lines
from reportgen.inputs.nodes import too_many

_FEWEST_LETTERS = 40  # on a page that is more than a picture with a number under it
_SCAN_CURE = "Распознайте текст или наберите нужную строку в заготовке из «reportgen new coursework»."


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


class _Page:
    def __init__(self, page: Any, content: Content) -> None:
        self.content, self.name = content, f"страница {page.page_number}"
        rules = page.filter(can_be_a_rule)
        self.tables = sorted(ruled_tables(page, rules), key=lambda table: table.tops[0])
        self.letters = _letters(page, rules)
        self.is_scan = bool(page.images) and len(self.letters) < _FEWEST_LETTERS
        self._loose = [letter for letter in self.letters if not self._put_in_a_cell(letter)]
        self._count = 0
        for picture in page.images:
            for table in self.tables:
                table.add_picture(picture)

    def _put_in_a_cell(self, letter: Letter) -> bool:
        return any(table.add_letter(letter) for table in self.tables)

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
            table.with_rows_parted().fill(self._new_grid())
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
