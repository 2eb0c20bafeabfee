"""Each format is read as it is shown."""

import re
import shutil
import subprocess
import zipfile
import zlib
from pathlib import Path

import docx
import openpyxl
import pytest
import xlwt
from office import as_text, docx_of, pdf_of, rezipped, save_xlsx, turned, xlsx_of
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font
from PIL import Image
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, read, wanted

BODY = "word/document.xml"
SHEET = "xl/worksheets/sheet1.xml"
MATH = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
STYLES = """<w:style w:type="character" w:styleId="Up"><w:name w:val="Up"/>
<w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>
<w:style w:type="character" w:styleId="Old"><w:rPr><w:strike/></w:rPr></w:style>
<w:style w:type="character" w:styleId="Older"><w:basedOn w:val="Old"/></w:style></w:styles>"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(text, looks=""):
    return f'<w:r><w:rPr>{looks}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def word_with(runs, row=3, column=2, rows=TABLE):
    """The table with one cell's text written as these runs."""

    def change(parts):
        parts[BODY] = parts[BODY].replace("<w:r><w:t>@</w:t></w:r>", runs)
        parts["word/styles.xml"] = parts["word/styles.xml"].replace("</w:styles>", STYLES)

    return rezipped(docx_of(Path("t.docx"), changed(row, column, "@", rows)), change)


@pytest.mark.parametrize(
    ("runs", "told"),
    [
        (f"<w:sdt><w:sdtPr/><w:sdtContent>{run('22')}</w:sdtContent></w:sdt>", None),
        (f"<w:del><w:r><w:delText>20</w:delText></w:r></w:del><w:ins>{run('22')}</w:ins>", None),
        (f'<w:r><w:instrText>=20+2</w:instrText></w:r><w:fldSimple w:instr="=22">{run("22")}</w:fldSimple>', None),
        (f"<m:oMath {MATH}><m:r><m:t>22</m:t></m:r></m:oMath>", None),
        (run("22", '<w:position w:val="6"/>'), None),
        (run("20", "<w:strike/>") + run("22", '<w:strike w:val="0"/>'), "«20» пропущен"),
        (run("20", '<w:rStyle w:val="Older"/>') + run("22"), "«20» пропущен"),
        (run("22") + run("0", "<w:vanish/>"), "«0» пропущен"),
        (run("22") + run("1", '<w:rStyle w:val="Up"/>'), "знак сноски"),
        (run("22") + run("2)", '<w:position w:val="8"/>'), "знак сноски"),
        (run("22*"), "знак сноски"),
    ],
)
def test_the_runs_of_a_word_cell(runs, told):
    assert_reads(word_with(runs), told=told)


@pytest.mark.parametrize(
    "letter",
    [
        run("D", '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>'),
        run("\uf044"),
        '<w:r><w:sym w:font="Symbol" w:char="F044"/></w:r>',
    ],
)
def test_the_symbol_font(letter):
    assert_reads(word_with(letter + run(", мм"), 0, 8))


@pytest.mark.parametrize("pattern", [r"<w:tc>(?:(?!<w:tc>).)*>90<.*?</w:tc>", "<w:tr>.*</w:tr>", "<w:tbl>.*</w:tbl>"])
def test_a_content_control_around_a_cell_a_row_or_a_table(pattern):
    def change(parts):
        parts[BODY], count = re.subn(pattern, r"<w:sdt><w:sdtContent>\g<0></w:sdtContent></w:sdt>", parts[BODY])
        assert count == 1

    assert_reads(rezipped(docx_of(Path("t.docx"), TABLE), change))


@pytest.mark.parametrize("tag", ["object", "pict", "drawing"])
def test_an_embedded_object_is_never_taken_for_a_blank(tag):
    rows = [[*HEAD, "ν, м²/с"], *ROWS[:2], [*ROWS[2], "@"], ROWS[3]]
    reading = read(word_with(f"<w:r><w:{tag}/></w:r>", 3, 13, rows))
    assert list(reading.values) == ["5", "6", "8"] and "строка 4, столбец 14" in reading.faults
    assert "вставлен объект" in reading.faults
    assert "Заголовок вставлен как объект" in read(word_with(f"<w:r><w:{tag}/></w:r>", 0, 8)).notices


def math(*parts):
    return f"<m:oMath {MATH}>{part('', *parts)}</m:oMath>"


def part(tag, *children):
    """An element of an equation; a child that is not XML becomes a run."""
    inner = "".join(child if child.startswith("<") else f"<m:r><m:t>{child}</m:t></m:r>" for child in children)
    return f"<m:{tag}>{inner}</m:{tag}>" if tag else inner


def power(base, exponent):
    return part("sSup", part("e", base), part("sup", exponent))


@pytest.mark.parametrize(
    "runs",
    [
        math("22", part("d", part("e", "5"))),
        math(part("d", part("e", "2"), part("e", "2"))),
        math("2", part("d", '<m:dPr><m:begChr m:val="["/><m:endChr m:val=""/></m:dPr>', part("e", "2"))),
        math(part("f", part("num", "45"), part("den", "2"))),
        math("2", part("f", part("num", "1"), part("den", "2"))),
        math(power("5", "2")),
        math("2", part("rad", part("deg"), part("e", "4"))),
        math(part("sSub", part("e", "22"), part("sub", "5"))),
        math("2", part("sPre", part("sub"), part("sup"), part("e", "2"))),
        math("2", part("nary", part("sub"), part("sup"), part("e", "2"))),
        math(part("limLow", part("e", "2"), part("lim", "2"))),
        math(part("eqArr", part("e", "2"), part("e", "2"))),
        math(part("m", part("mr", part("e", "2"), part("e", "2")))),
        math(part("m", part("mr", part("e", "2")), part("mr", part("e", "2")))),
        math("22,", part("bar", part("e", "3"))),
        math("22", part("phant", part("e", "0"))),
        f"<m:oMathPara {MATH}>{math('2')}{math('2')}</m:oMathPara>",
        run("22") + '<w:r><w:sym w:font="Wingdings" w:char="F035"/></w:r>',
        run("22") + '<w:r><w:sym w:font="Some Icons" w:char="F035"/></w:r>',
        run("22") + run("5", '<w:rFonts w:ascii="Webdings" w:hAnsi="Webdings"/>'),
        run("\uf032", '<w:rFonts w:ascii="Wingdings 3"/>') + run("2"),
        run("22") + '<w:r><w:sym w:font="Symbol" w:char="F0B9"/></w:r>',
    ],
)
def test_an_equation_or_a_sign_that_is_not_a_plain_number_is_refused(runs):
    reading = read(word_with(runs))
    assert list(reading.values) == ["5", "6", "8"] and "строка 4, столбец 3" in reading.faults


@pytest.mark.parametrize(
    ("runs", "row", "column"),
    [
        (math("2,2·", power("10", "1")), 3, 2),
        (math("220×10", power("", "-1")), 3, 2),
        (math(part("borderBox", part("e", "22"))), 3, 2),
        (f"<m:oMathPara {MATH}>{math('22')}</m:oMathPara>", 3, 2),
        (math(part("sSub", part("e", "l"), part("sub", "1")), part("d", part("e", "м"))), 0, 2),
    ],
)
def test_an_equation_that_is_a_number_or_a_name(runs, row, column):
    assert_reads(word_with(runs, row, column))


def numbered_by_word(path):
    document = docx.Document(docx_of(path, [HEAD, *([None, *row[1:]] for row in ROWS)]))
    for row in document.tables[0].rows[1:]:
        row.cells[0].paragraphs[0].style = "List Number"
    document.save(path)
    return path


RENUMBERED = wanted([[number, *row[1:]] for number, row in enumerate(ROWS, 1)])


def test_automatic_numbering():
    assert_reads(numbered_by_word(Path("t.docx")), RENUMBERED)

    def start_at_five(parts):
        parts["word/numbering.xml"] = parts["word/numbering.xml"].replace('start w:val="1"', 'start w:val="5"')

    assert_reads(rezipped(Path("t.docx"), start_at_five))


def strict(parts):
    for name, text in parts.items():
        parts[name] = re.sub(r"schemas.openxmlformats.org/(\w+ml|officeDocument)/2006", r"purl.oclc.org/ooxml/\1", text)


def renamed(parts):
    for old, new in (("document.xml", "document2.xml"), ("workbook.xml", "Book.xml"), ("sheet1.xml", "first.xml")):
        for name in list(parts):
            parts[name.replace(old, new)] = parts.pop(name).replace(old, new)


def in_utf16(parts):
    parts["customXml/item9.xml"] = "<DataMashup/>".encode("utf-16")
    main = SHEET if SHEET in parts else BODY
    parts[main] = parts[main].encode("utf-16")


def with_backslashes(parts):
    for name in list(parts):
        parts[name.replace("/", "\\")] = parts.pop(name)


@pytest.mark.parametrize("change", [strict, renamed, in_utf16, with_backslashes])
@pytest.mark.parametrize("save", [docx_of, xlsx_of])
def test_packages_as_other_programs_write_them(save, change):
    assert_reads(rezipped(save(Path("t.bin"), TABLE), change))


@pytest.mark.parametrize(
    ("part", "pattern", "replacement"),
    [
        ("xl/styles.xml", "<fill>.*?</fill>", "<fill/>"),
        ("xl/styles.xml", "<cellXfs.*</cellXfs>", ""),
        (SHEET, r' r="[A-Z]*\d+"', ""),
        (SHEET, ", мм", ",_x000D_\nмм"),
    ],
)
def test_the_quirks_of_workbooks(part, pattern, replacement):
    def change(parts):
        for name in (part, "xl/sharedStrings.xml"):
            if name in parts:
                parts[name] = re.sub(pattern, replacement, parts[name])

    assert_reads(rezipped(xlsx_of(Path("t.xlsx"), TABLE), change))


def decorated_workbook(path):
    """With a struck row, a struck old value, Δ in the Symbol font and a hidden row."""
    book = openpyxl.load_workbook(save_xlsx(path, [HEAD, [7, 1, 60, *ROWS[2][3:]], *ROWS]))
    sheet = book.active
    for cell in sheet[2]:
        cell.font = Font(strike=True)
    sheet["C5"] = CellRichText(TextBlock(InlineFont(strike=True), "20"), "22")
    sheet["I1"] = CellRichText(TextBlock(InlineFont(rFont="Symbol"), "D"), TextBlock(InlineFont(rFont="Arial"), ", мм"))
    sheet.row_dimensions[6].hidden = True
    book.save(path)
    return path


def test_struck_and_hidden_cells_of_a_workbook():
    path = decorated_workbook(Path("t.xlsx"))
    for told in ("«7; 1; 60;", "C5: зачёркнутый или скрытый текст «20»", "скрытые строки (6) прочитаны"):
        assert_reads(path, told=told)


def test_the_same_in_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1", cell_overwrite_ok=True)
    for row, values in enumerate(TABLE):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    sheet.write_rich_text(3, 2, [("20", xlwt.easyfont("struck_out on")), ("22", xlwt.easyfont(""))])
    sheet.col(4).hidden = True
    book.save("t.xls")
    assert_reads(Path("t.xls"), told="скрытые столбцы (E)")


def test_a_hidden_sheet_and_a_comment_are_told_of():
    book = openpyxl.load_workbook(xlsx_of(Path("t.xlsx"), TABLE, changed(1, 2, 99)))
    book["Лист2"].sheet_state = "hidden"
    book["Лист1"]["C2"].comment = Comment("Для всех вариантов ρ = 850 кг/м³", "")
    book.save("t.xlsx")
    assert_reads(Path("t.xlsx"), wanted(rho=850), told="лист скрыт")


def test_a_formula_that_was_saved_as_zero_without_calculating():
    def change(parts):
        parts[SHEET] = re.sub("(</f>)<v ?/?>(</v>)?", r"\1<v>0</v>", parts[SHEET])

    reading = read(rezipped(xlsx_of(Path("t.xlsx"), changed(3, 9, "=J3-1")), change))
    assert "ячейка J4" in reading.faults and "формулы" in reading.faults and "7" not in reading.values


# A cell's column, its stored value and format, and what is read from it; None where the row is refused.
FORMATS = [
    (12, 10, r"[Blue]\+0;[Red]\-0", {"m": 10}),
    (12, 10, '[Color10]"+"0.0', {"m": 10}),
    (12, 10, r"[$-419]_(\+\ 0_)", {"m": 10}),
    (12, 10, "[<5]0;[>=5]+0;0", {"m": 10}),
    (12, 10, "[>50]+0;0", {"m": -10}),
    (12, 0.1, "[Green]+0%;[Red]-0%", {"m": 10}),
    (12, 10, "+General", {"m": 10}),
    (12, -10, "0;+0", {"m": 10}),
    (12, 10, '"▲"0;"▼"0', None),
    (12, 10, '"±"0', None),
    (9, -3, "+0;-0", {"Hg": -3}),
    (9, -3, "0;[Red]0", {"Hg": -3}),
    (9, -3, "0_);(0)", {"Hg": -3}),
    (9, 3, r"\-0", {"Hg": -3}),
    (9, 0, '0;-0;"–"', {"Hg": 0}),
    (9, 8, '0" м;"', {"Hg": 8}),
    (10, 90_000, '[>=1000]0," кПа";0" Па"', {"P1": 90}),
    (10, 90_000, '[>=1000000]0.0,," МПа";0" Па"', {"P1": 90}),
    (10, 90_000, "#,##0,", {"P1": 90}),
    (2, 22, '0"0"', {"l1": 220}),
    (2, 22, '[=22]"30";0', {"l1": 30}),
    (2, 22.4, "0", {"l1": 22.4}),
    (2, 22.5, "# ?/?", {"l1": 22.5}),
    (2, 1234, "0E+00", {"l1": 1234}),
    (2, 1234, "#,##0", {"l1": 1234}),
    (2, 22, ";;;", None),
]


def assert_formats_are_read(path):
    reading = read(path)
    for number, (*case, changes) in enumerate(FORMATS, 1):
        assert reading.values.get(str(number)) == (changes and wanted(**changes)["7"]), case


def formatted_rows():
    """Variant 7 under a new number for each of the formats."""
    for number, (column, value, number_format, _) in enumerate(FORMATS, 1):
        yield number, changed(0, column, value, [[number, *ROWS[2][1:]]])[0], column, number_format


def formatted_xlsx(path):
    book = openpyxl.load_workbook(xlsx_of(path, [HEAD]))
    for number, row, column, number_format in formatted_rows():
        book.active.append(row)
        book.active.cell(number + 1, column + 1).number_format = number_format
    book.save(path)
    return path


def test_number_formats_in_xlsx():
    assert_formats_are_read(formatted_xlsx(Path("t.xlsx")))


def test_number_formats_in_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for number, row, column, number_format in [(0, HEAD, None, ""), *formatted_rows()]:
        for position, value in enumerate(row):
            style = xlwt.easyxf(num_format_str=number_format if position == column else "General")
            sheet.write(number, position, value, style)
    book.save("t.xls")
    assert_formats_are_read(Path("t.xls"))


def test_number_formats_as_libreoffice_shows_them(need, tmp_path):
    office, profile = need(shutil.which("soffice"), "LibreOffice"), (tmp_path / "profile").as_uri()
    command = [office, f"-env:UserInstallation={profile}", "--headless", "--convert-to", "ods"]
    subprocess.run([*command, formatted_xlsx(Path("t.xlsx"))], check=True, capture_output=True)
    assert_formats_are_read(Path("t.ods"))


def test_a_dingbat_in_copies_that_libreoffice_saves(need, tmp_path):
    office, profile = need(shutil.which("soffice"), "LibreOffice"), (tmp_path / "profile").as_uri()
    path = word_with(run("2") + '<w:r><w:sym w:font="Wingdings" w:char="F035"/></w:r>')
    for suffix in ("odt", "pdf"):
        command = [office, f"-env:UserInstallation={profile}", "--headless", "--convert-to", suffix, path]
        subprocess.run(command, check=True, capture_output=True)
        assert list(read(path.with_suffix(f".{suffix}")).values) == ["5", "6", "8"]


def test_a_dingbat_in_a_workbook_or_a_web_page_is_no_digit():
    sign = CellRichText("22", TextBlock(InlineFont(rFont="Wingdings"), "5"))
    rows = changed(3, 2, "22<span style=\"font-family:'Wingdings 2'\">5</span>")
    html = "".join("<tr>" + "".join(f"<td>{as_text(value)}" for value in row) for row in rows)
    Path("t.html").write_text(f"<table>{html}</table>", encoding="utf-8")
    for path in (xlsx_of(Path("t.xlsx"), changed(3, 2, sign)), Path("t.html")):
        assert list(read(path).values) == ["5", "6", "8"]


def test_a_web_page_named_as_a_workbook():
    rows = changed(3, 2, "<span class=old>20</span>22", changed(3, 11, "1,35·10<sup>2</sup>"))
    html = "".join("<tr>" + "".join(f"<td>{as_text(value)}" for value in row) for row in rows)
    page = f"<html><style>.old {{text-decoration: line-through}}</style><table>{html}</table>"
    Path("t.xls").write_text(page, encoding="utf-8")
    assert_reads(Path("t.xls"), told="«20»")


def test_copies_that_libreoffice_saves(need, tmp_path):
    office = need(shutil.which("soffice"), "LibreOffice")
    decorated_workbook(Path("book.xlsx"))
    numbered_by_word(Path("numbered.docx"))
    struck = run("20", "<w:strike/>") + run("22") + run("1", '<w:rStyle w:val="Up"/>')
    document = docx.Document(word_with(struck))
    document.add_paragraph("Примечание. Для всех вариантов принять ρ = 850 кг/м³.")
    document.sections[0].page_width, document.sections[0].left_margin = docx.shared.Mm(400), docx.shared.Mm(10)
    document.tables[0].autofit = False
    for column in document.tables[0].columns:
        column.width = docx.shared.Mm(22)
        for cell in column.cells:
            cell.width = column.width
    document.save("text.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    texts = ["text.docx", "numbered.docx"]
    for suffix, names in {"ods": ["book.xlsx"], "xls": ["book.xlsx"], "odt": texts, "pdf": texts[:1]}.items():
        subprocess.run([office, profile, "--headless", "--convert-to", suffix, *names], check=True, capture_output=True)
    for name in ("book.ods", "book.xls"):
        assert_reads(Path(name), told="скрытые строки (6)")
    for name in ("text.odt", "text.pdf"):
        assert_reads(Path(name), wanted(rho=850), told="«20» пропущен")
    assert_reads(Path("numbered.odt"), RENUMBERED)


@pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "aligned"])
@pytest.mark.parametrize("across", [False, True], ids=["down", "across"])
def test_a_table_in_a_pdf(ruled, across):
    rows = changed(0, 2, "#[l#sub[1], м]", changed(3, 11, "#[1,35·10#super(typographic: false)[2]]"))
    assert_reads(pdf_of(Path("t.pdf"), "Таблица 1 – Варианты", turned(rows)[0] if across else rows, ruled=ruled))


@pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "aligned"])
def test_a_pdf_table_goes_on_over_the_page(ruled):
    assert_reads(pdf_of(Path("t.pdf"), TABLE[:3], None, "Окончание таблицы 1", TABLE[3:], ruled=ruled))


def test_struck_text_in_a_pdf():
    assert_reads(pdf_of(Path("t.pdf"), changed(3, 2, "#[#strike[20] 22]")), told="«20» пропущен")


def test_a_scan_is_called_one():
    Image.new("L", (300, 400), 200).save("t.pdf")
    assert "это скан" in read(Path("t.pdf")).faults


@pytest.mark.parametrize(
    ("stream", "words"),
    [(b" " * (51 * 2**20), "больше 50 МБ"), (b"(1) Tj " * 2_100_000, "400 000")],
    ids=["size", "text"],
)
def test_the_limits_hold_for_a_pdf(stream, words):
    packed = zlib.compress(zlib.compress(stream))
    Path("t.pdf").write_bytes(
        b"%PDF-1.7\n1 0 obj<</Filter[/FlateDecode/FlateDecode]>>stream\n" + packed + b"\nendstream"
    )
    assert words in read(Path("t.pdf")).faults


def test_what_we_do_not_read_is_not_called_damaged():
    with zipfile.ZipFile("t.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"\x83\x01")
    Path("t.rtf").write_text(r"{\rtf1 text}")
    for name in ("t.xlsb", "t.rtf"):
        assert "охраните" in read(Path(name)).faults and "повреждён" not in read(Path(name)).faults


def test_a_struck_column_is_told_once():
    document = docx.Document(docx_of(Path("t.docx"), [[*HEAD, "l1, м"], *([*row, 11] for row in ROWS)]))
    for cell in document.tables[0].columns[len(HEAD)].cells:
        cell.paragraphs[0].runs[0].font.strike = True
    document.save("t.docx")
    assert_reads(Path("t.docx"), told="«l1, м; 11; 11; 11; 11» пропущен")
