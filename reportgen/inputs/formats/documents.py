"""Telling a document's format by its contents, since a file's suffix often lies. Each reader loads when needed."""

import codecs
import re

from reportgen.inputs.formats.grid import Content
from reportgen.inputs.formats.text import decode
from reportgen.inputs.nodes import Place

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLDEST_EXCEL = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_USUAL_MAIN_PARTS = ("word/document.xml", "xl/workbook.xml")
_OPENING = 4000  # bytes in which a format shows itself


def _read_zipped(data: bytes, content: Content) -> None:
    from reportgen.inputs.formats import archive, excel, opendocument, word

    zipped = archive.Archive(data, content.place)
    main = next(filter(zipped.has, [*zipped.linked("", "officeDocument"), *_USUAL_MAIN_PARTS]), "")
    root = next(zipped.events(main))[1].tag if main.lower().endswith(".xml") else ""
    if root == "document":
        word.read_word(zipped, main, content)
    elif root == "workbook":
        excel.read_xlsx(zipped, main, content)
    elif zipped.has("content.xml"):
        parts = filter(zipped.has, ("styles.xml", "content.xml"))
        opendocument.read_opendocument(map(zipped.events, parts), content)
    else:
        cure = "Распакуйте его или сохраните таблицу как XLSX."
        raise content.place.error(f"это архив или книга в неподдерживаемом формате. {cure}")


def _read_old_office(data: bytes, content: Content) -> None:
    from reportgen.inputs.formats.old_excel import read_xls

    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise content.place.error("это документ старого Word (DOC). Сохраните его как DOCX.")
    try:
        read_xls(data, content)
    except LookupError:
        raise content.place.error("эту книгу старого Excel прочесть не удалось. Сохраните её как XLSX.") from None


def _read_pdf(data: bytes, content: Content) -> None:
    from reportgen.inputs.formats.pdf import read_pdf

    read_pdf(data, content)


def _read_markup(data: bytes, content: Content) -> None:
    from reportgen.inputs.formats import archive, opendocument, web_page

    opening = data[:_OPENING]
    if b"<office:document " in opening:
        opendocument.read_opendocument([archive.xml_events(data, content.place)], content)
    elif re.search(rb"<(?:html|table|!doctype html)\b", opening, re.IGNORECASE) and b"<Workbook" not in opening:
        web_page.read_web_page(decode(data, content.place), content)
    else:
        raise content.place.error("это веб-страница или XML без таблиц. Откройте файл в Excel и сохраните как XLSX.")


def read_document(data: bytes, place: Place) -> Content | None:
    """None for what is plain text, if it is anything."""
    start = data[:_OPENING].removeprefix(codecs.BOM_UTF8).lstrip()
    if start.startswith(b"{\\rtf"):
        raise place.error("это документ RTF. Сохраните его в Word как DOCX.")
    if start.startswith(b"MIME-Version:"):
        raise place.error("это веб-страница в одном файле. Откройте её в Excel или Word и сохраните как XLSX или DOCX.")
    cure = "Откройте его в Excel или Word и сохраните заново, без пароля."
    if data.startswith(_ZIP):
        reader = _read_zipped
    elif data.startswith((_COMPOUND_FILE, *_OLDEST_EXCEL)):
        reader = _read_old_office
    elif start.startswith(b"%PDF"):
        reader, cure = _read_pdf, "Скопируйте таблицу из него в Блокнот или Excel и сохраните."
    elif start.startswith(b"<") and not start.startswith(b"<<"):
        reader = _read_markup
    else:
        return None
    from reportgen.inputs.formats.archive import damage_reported

    content = Content(place)
    with damage_reported(place, cure):
        reader(data, content)
    return content
