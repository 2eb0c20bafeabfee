"""PDFs as they are printed: overprinted, turned, imposed, stamped, and with cells cut by a line or a page."""

import io
import json
from pathlib import Path

import pytest
import typst
from office import as_text, pdf_of
from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.generic import RectangleObject
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, read, wanted

A4 = 595.28, 841.89
NOTE = "Для всех вариантов принять ρ = 850 кг/м³."
MANY = [[number, *ROWS[number % 4][1:]] for number in range(1, 13)]
both_kinds = pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "aligned"])


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(rows, ruled=True, options="columns: 13"):
    """Typst's markup. A cell that starts with `#` is code, and None is covered by a merge."""
    texts = (as_text(value) for row in rows for value in row if value is not None)
    cells = (text[1:] if text.startswith("#") else json.dumps(text, ensure_ascii=False) for text in texts)
    return f"#table({options}, stroke: {'0.5pt' if ruled else 'none'}, {', '.join(cells)})\n"


def typeset(markup, page="margin: 2cm"):
    source = f'#set page(paper: "a4", {page})\n#set text(9pt)\n{markup}'
    Path("t.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return Path("t.pdf")


def rewritten(path, change):
    """`change` is given each page."""
    writer = PdfWriter(clone_from=io.BytesIO(path.read_bytes()))
    for page in writer.pages:
        change(page)
    writer.write(path)
    return path


def two_up(path, order):
    pages, writer = PdfReader(io.BytesIO(path.read_bytes())).pages, PdfWriter()
    for pair in zip(order[::2], order[1::2], strict=True):
        sheet = writer.add_blank_page(*A4[::-1])
        for side, number in enumerate(pair):
            sheet.merge_transformed_page(pages[number], Transformation().scale(0.707).translate(side * A4[1] / 2, 0))
    writer.write(path)
    return path


@both_kinds
@pytest.mark.parametrize("shifts", [[(0, 0)], [(0.3, 0)], [(0.5, 0.5)], [(-1, 0)], [(0.4, 0), (0, 0.4), (0.4, 0.4)]])
def test_bold_that_is_printed_several_times(shifts, ruled):
    def bold(value):
        text = json.dumps(as_text(value), ensure_ascii=False)
        return "#box({" + "".join(f"place(dx: {x}pt, dy: {y}pt, {text});" for x, y in shifts) + text + "})"

    rows = [[11, *ROWS[0][1:]], *ROWS[1:]]
    assert_reads(typeset(table([list(map(bold, row)) for row in [HEAD, *rows]], ruled)), wanted(rows))


def test_a_number_typed_over_another_is_refused():
    reading = read(typeset(table(changed(3, 2, '#box({place(dx: 0.5pt, "9"); "8"})'))))
    assert list(reading.values) == ["5", "6", "8"] and "строка 4, столбец 3" in reading.faults


@both_kinds
@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_table_on_an_upright_page(angle, ruled):
    markup = f"#rotate({angle}deg, reflow: true, block(width: 16cm)[Таблица 1 {table(TABLE, ruled)} {NOTE}])"
    assert_reads(typeset(markup, 'numbering: "1", header: [Гидравлика]'), wanted(rho=850), told="850")


@both_kinds
@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_page_turned_by_its_rotate_key(angle, ruled):
    path = pdf_of(Path("t.pdf"), changed(3, 2, "#[#strike[20] 22]"), ruled=ruled)
    assert_reads(rewritten(path, lambda page: page.rotate(angle)), told="«20» пропущен")


def test_vertical_headers_do_not_turn_the_table():
    head = [f'#rotate(-90deg, reflow: true, "{name}")' for name in HEAD]
    assert_reads(typeset(table([head, ROWS[0]])), wanted(ROWS[:1]))


@both_kinds
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (1, 0, 3, 2), (3, 0, 1, 2)], ids=["plain", "reversed", "booklet"])
@pytest.mark.parametrize("angle", [0, 90])
def test_two_pages_on_a_sheet(order, angle, ruled):
    parts = [[HEAD, *MANY[:3]], MANY[3:6], MANY[6:9], MANY[9:]]
    markup = "#v(20cm)" + "#pagebreak()".join(table(part, ruled) for part in parts)
    path = rewritten(two_up(typeset(markup, 'numbering: "1"'), order), lambda page: page.rotate(angle))
    assert_reads(path, wanted(MANY))


def test_aligned_tables_side_by_side_on_a_sheet():
    markup = "#pagebreak()".join(table(part, False, "columns: (1fr,) * 13") for part in ([HEAD, *MANY[:6]], MANY[6:]))
    assert_reads(two_up(typeset(markup, "margin: 1cm"), (0, 1)), wanted(MANY))


def test_a_wide_aligned_table_is_not_taken_for_two_pages():
    rows = [[*row, 850] for row in ROWS]
    markup = table([[*HEAD, "ρ, кг/м³"], *rows], False, "columns: (1fr,) * 14, align: center")
    assert_reads(typeset(markup, "flipped: true"), wanted(rho=850))


@pytest.mark.parametrize("box", ["mediabox", "cropbox"])
@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("angle", [0, 90])
def test_what_lies_outside_the_page_box_is_not_read(box, side, angle):
    def cut(page):
        setattr(page.rotate(angle), box, RectangleObject([side * A4[1] / 2, 0, (side + 1) * A4[1] / 2, A4[0]]))

    path = two_up(typeset(table(TABLE) + "#pagebreak()" + table(changed(3, 2, 99)) + NOTE), (side, 1 - side))
    assert_reads(rewritten(path, cut))


def merged(rows, alignment):
    """The first row's pump and d1 stand for all rows."""
    tall = f"#table.cell(rowspan: {len(rows)}, align: {alignment}, breakable: true)"
    return [
        [(None if number else f"{tall}[{value}]") if column in (1, 3) else value for column, value in enumerate(row)]
        for number, row in enumerate(rows)
    ]


@pytest.mark.parametrize("alignment", ["top", "bottom"])
@pytest.mark.parametrize("height", [5, 6.6, 8.6])
@pytest.mark.parametrize("repeats", [False, True])
def test_a_merged_cell_cut_by_page_breaks(alignment, height, repeats):
    head = [f"#table.header(repeat: {json.dumps(repeats)}, ..{json.dumps(HEAD, ensure_ascii=False)})"]
    markup = table([[head[0].replace("[", "(").replace("]", ")")], *merged(MANY, alignment)])
    path = typeset(markup, f"height: {height}cm, margin: 1cm")
    assert_reads(path, wanted(MANY, pump=3, d1=100), told="объединённую ячейку")


def test_a_blank_cell_after_a_page_break_stays_blank():
    reading = read(pdf_of(Path("t.pdf"), TABLE[:3], None, changed(0, 2, "", TABLE[3:])))
    assert list(reading.values) == ["5", "6", "8"] and "l1" in reading.faults


@both_kinds
@pytest.mark.parametrize(
    ("angle", "font"),
    [(-55, "50pt, gray"), (30, "20pt, red"), (0, "60pt, luma(200)"), (0, "9pt, blue"), (-90, "30pt, black")],
)
def test_a_watermark(angle, font, ruled):
    stamp = f"#place(dx: 2cm, dy: 2.4cm, rotate({angle}deg, text({font})[Образец 2026]))"
    assert_reads(typeset(stamp + table([HEAD, *MANY], ruled)), wanted(MANY), told="водяной знак")


def test_coloured_and_large_text_is_no_watermark():
    head = [f'#text(blue, "{name}")' for name in HEAD]
    markup = f"#text(20pt)[Варианты заданий]\n{table([head, *ROWS])}#text(red)[{NOTE}]"
    assert_reads(typeset(markup), wanted(rho=850), told="850")


def wrapped(columns, ruled, alignment):
    """The table with its three-digit numbers broken after two digits in these columns, which are that narrow."""
    rows = [
        [f"#[{str(v)[:2]}\\ {str(v)[2:]}]" if c in columns and v > 99 else v for c, v in enumerate(row)] for row in ROWS
    ]
    head = [f'#text(4pt, "{name}")' if column in columns else name for column, name in enumerate(HEAD)]
    widths = ", ".join("20pt" if column in columns else "auto" for column in range(13))
    return typeset("#set par(leading: 4pt)\n" + table([head, *rows], ruled, f"columns: ({widths}), align: {alignment}"))


@pytest.mark.parametrize("alignment", ["left", "center + horizon"])
@pytest.mark.parametrize("columns", [(6,), (6, 11), (4, 6, 10, 11)])
def test_numbers_wrapped_in_ruled_cells(columns, alignment):
    assert_reads(wrapped(columns, True, alignment), told="с переносом")


@pytest.mark.parametrize("alignment", ["left", "center + horizon"])
@pytest.mark.parametrize("columns", [(6,), (6, 11), (4, 6, 10, 11)])
def test_numbers_wrapped_with_no_rules_are_refused(columns, alignment):
    reading = read(wrapped(columns, False, alignment))
    assert reading.faults and not reading.values


def test_two_numbers_in_a_roomy_cell_are_two():
    rows = changed(3, 0, "#[17\\ 27]")
    assert_reads(typeset(table(rows)), wanted([*ROWS[:2], [17, *ROWS[2][1:]], [27, *ROWS[2][1:]], ROWS[3]]))


def test_rows_with_no_rules_between_them():
    columns = ["#[" + "\\ ".join(map(as_text, column)) + "]" for column in zip(*ROWS, strict=True)]
    assert_reads(typeset(table([HEAD, columns])))


def in_latin_1(rows):
    return [[as_text(value).replace("Δ", "delta").encode("cp1251").decode("latin-1") for value in row] for row in rows]


@both_kinds
def test_cyrillic_kept_as_latin_1(ruled):
    assert_reads(pdf_of(Path("t.pdf"), in_latin_1(TABLE), ruled=ruled), told="кодировке")


def test_a_font_with_no_known_encoding_is_called_so():
    def forget(page):
        for font in page["/Resources"]["/Font"].values():
            del font.get_object()["/ToUnicode"]

    reading = read(rewritten(pdf_of(Path("t.pdf"), TABLE), forget))
    assert "кодировке" in reading.faults and not reading.values
