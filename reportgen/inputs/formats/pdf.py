"""A PDF's last stage: its tables and paragraphs in reading order, page after page, within the limits on input."""

import base64
import io
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import median

import pdfplumber

from reportgen.inputs.formats.archive import too_large
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.pdf_tables import RuledTable, Table, TableCell, is_row, ruled_tables, unruled_blocks
from reportgen.inputs.formats.pdf_text import Box, Glyph, Page, text_lines
from reportgen.inputs.formats.rich_text import RichText
from reportgen.inputs.nodes import MAX_UNPACKED_BYTES, MAX_VALUES, Place, quoted, too_many

_MAX_PAGES, _MAX_GLYPHS, _MAX_OPERATORS, _MAX_FILTERS = 500, 10 * MAX_VALUES, 5 * MAX_VALUES, 5
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_PICTURE = re.compile(rb"/Subtype\s*/Image")  # those are never unpacked
_OPERATOR = re.compile(rb"T[jJ]\s|\s(?:re|l|Do)\s")
_DICTIONARY = 1000  # bytes before a stream in which its description is looked for
_FEWEST_GLYPHS = 40  # on a page that is more than a picture with a number under it
_UNDECODED = re.compile(r"\(cid:|[\x00-\x1f\x80-\x9f¿-ÖÙ-öø-˿\ufffd]")
_SCAN = "это скан или рисунок без текста; он не прочитан."
_RETYPE = "Распознайте текст или наберите нужную строку в заготовке из «reportgen new coursework»."
Blocks = list[RichText | Table]


def _refuse_large(data: bytes, place: Place) -> None:
    """Hold the limits before parsing: the parser unpacks whatever it meets, and is slow."""
    room, operators, end = MAX_UNPACKED_BYTES, 0, 0
    while match := _STREAM.search(data, end):
        description = data[max(end, match.start() - _DICTIONARY) : match.start()]
        end = data.find(b"endstream", match.end())
        end = len(data) if end < 0 else end
        stream = b"" if _PICTURE.search(description) else data[match.end() : end]
        with suppress(zlib.error):
            for _ in range(_MAX_FILTERS):
                with suppress(ValueError):
                    stream = base64.a85decode(stream.strip(), adobe=True)
                stream = zlib.decompressobj().decompress(stream, room + 1)
        room -= len(stream)
        if room < 0:
            raise too_large(place)
        operators += sum(1 for _ in _OPERATOR.finditer(stream))
        if operators > _MAX_OPERATORS:
            raise too_many(place)


def _halves(sheet: Box, tables: Sequence[RuledTable], glyphs: Sequence[Glyph]) -> list[Box]:
    """The two pages of a landscape sheet that has a gutter down its middle; otherwise the sheet itself."""
    middle = sheet.centre[0]
    boxes = [*(table.box for table in tables), *(glyph.upright for glyph in glyphs)]
    if sheet.width < sheet.height or any(box.left - 5 < middle < box.right + 5 for box in boxes):
        return [sheet]
    for row in filter(is_row, text_lines(glyphs)):
        gaps = [(before.right, piece.left) for before, piece in pairwise(row.pieces())]
        usual = median(right - left for left, right in gaps)
        if len(gaps) > 2 and any(left < middle < right < left + 2 * usual for left, right in gaps):  # one wide table
            return [sheet]
    return [sheet._replace(right=middle), sheet._replace(left=middle)]


def _printed_pages(page: Page) -> Iterator[Blocks]:
    """The blocks of each page that is printed on a sheet, and of each direction in which its text runs."""
    all_tables, loose = ruled_tables(page)
    for turns in range(4):
        tables = sorted((table for table in all_tables if table.turns == turns), key=lambda table: table.box.top)
        glyphs = [glyph for glyph in loose if glyph.turns == turns]
        for half in _halves(page.box.turned(turns), tables, glyphs):
            lines, blocks = text_lines(glyph for glyph in glyphs if half.holds(glyph.upright)), Blocks()
            for table in (table for table in tables if half.holds(table.box)):
                above = [line for line in lines if line.baseline <= table.box.top]
                blocks += [*unruled_blocks(above), list(table.cells(page.pictures))]
                lines = lines[len(above) :]
            if blocks or lines:
                yield [*blocks, *unruled_blocks(lines)]


def _folio(blocks: Blocks) -> int:
    """The page number printed at the foot or the head; 0 if there is none."""
    texts = (block.text.strip("-–— \n") for block in (blocks[-1], blocks[0]) if isinstance(block, RichText))
    return next((int(text) for text in texts if re.fullmatch(r"\d{1,3}", text)), 0)


def _cells_at_break(upper: Table, lower: Table) -> Iterator[tuple[TableCell, TableCell]]:
    """The cells that meet where a table goes on overleaf, under any repeated header, if either is merged down."""
    rows: list[dict[int, list[str]]] = [{}, {}]
    for texts, table in zip(rows, (upper, lower), strict=True):
        for cell in table:
            texts.setdefault(cell.rows.start, []).append(cell.text.text)
    first = min((row for row, texts in rows[1].items() if texts not in rows[0].values()), default=0)
    last = max(cell.rows.stop for cell in upper)
    above = {cell.columns: cell for cell in upper if cell.rows.stop == last}
    below = {cell.columns: cell for cell in lower if cell.rows.start == first}
    if above.keys() == below.keys():
        yield from ((cell, below[span]) for span, cell in above.items() if len(cell.rows) + len(below[span].rows) > 2)


def _rejoin_merged_cells(pages: Sequence[tuple[int, Blocks]]) -> Iterator[int]:
    """Copy a merged cell's text into its empty part across a page break. Yields the pages that were filled in."""
    tables = [(number, own) for number, blocks in pages if (own := [b for b in blocks if isinstance(b, list)])]
    cuts = [(n, pair) for (_, upper), (n, lower) in pairwise(tables) for pair in _cells_at_break(upper[-1], lower[0])]
    for number, (full, empty) in [*cuts, *((number, pair[::-1]) for number, pair in reversed(cuts))]:
        if full.text.text.strip() and not (empty.text.text + empty.text.skipped).strip():
            empty.text = full.text
            yield number


def _fill(grid: Grid, table: Table) -> None:
    for cell in table:
        grid.put_rich(cell.rows.start, cell.columns.start, cell.text)
        grid.merge(cell.rows.start, cell.columns.start, len(cell.rows), len(cell.columns))
    if joined := ", ".join(cell.text.text for cell in table if cell.was_wrapped):
        text = f"числа с переносом в узких ячейках прочитаны слитно: {quoted(joined)}. Сверьте их с таблицей."
        grid.content.notices.append(f"{grid.place()}: {text}")


def _notices(page: Page) -> Iterator[str]:
    if page.pictures and len(page.glyphs) < _FEWEST_GLYPHS:
        yield _SCAN
    if watermark := "".join(glyph.text for glyph in page.watermark):
        yield f"водяной знак или наклонный текст {quoted(watermark)} пропущен."
    if page.cp1251_fonts:
        yield "текст записан в неверной кодировке и прочитан как Windows-1251."
    if sum(bool(_UNDECODED.match(glyph.text)) for glyph in page.glyphs) > len(page.glyphs) / 10:
        yield f"шрифт записан в неизвестной кодировке, и буквы не читаются. {_RETYPE}"


def read_pdf(data: bytes, content: Content) -> None:
    place, glyph_count = content.place, 0
    _refuse_large(data, place)
    pages: list[tuple[int, Blocks]] = []
    notices: dict[str, list[int]] = defaultdict(list)  # the pages to which each applies
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        if (sheets := len(pdf.pages)) > _MAX_PAGES:
            raise place.error(f"в файле больше {_MAX_PAGES} страниц. Сохраните нужные в отдельный PDF.")
        for number, source in enumerate(pdf.pages, 1):
            page = Page(source)
            source.close()
            glyph_count += len(page.glyphs)
            if glyph_count > _MAX_GLYPHS:
                raise too_many(place)
            pages += [(number, blocks) for blocks in _printed_pages(page)]
            for notice in _notices(page):
                notices[notice].append(number)
    if not glyph_count or len(notices.get(_SCAN, ())) == sheets:
        raise place.error(f"в этом PDF нет текста: это скан, то есть изображения страниц. {_RETYPE}")
    folios = [_folio(blocks) for _, blocks in pages if any(isinstance(block, list) for block in blocks)]
    if len(pages) > sheets and len(set(folios) - {0}) == len(folios):  # a booklet's sheets hold pages out of order
        pages.sort(key=lambda page: _folio(page[1]))
    for number in _rejoin_merged_cells(pages):
        notices["разрыв страницы делит объединённую ячейку; её значение отнесено к обеим частям."].append(number)
    tables: Counter[int] = Counter()
    for number, blocks in pages:
        for block in blocks:
            if isinstance(block, RichText):
                content.add_paragraph(block, f"страница {number}")
            else:
                tables[number] += 1
                _fill(content.add_grid(f"страница {number}, таблица {tables[number]}"), block)
    for notice, numbers in notices.items():
        listed = [str(number) for number in sorted(set(numbers))]
        content.notices.append(f"{place}, стр. {', '.join(listed[:10])}{'…' * (len(listed) > 10)}: {notice}")
