"""Telling a document's format by its contents, since a file's suffix often lies. Each reader loads when needed."""

import codecs
import re
from warnings import catch_warnings

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Content
from reportgen.inputs.formats.text import decode
from reportgen.inputs.nodes import Place

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00"  # OLE, BIFF2–4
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
    """Read an office file, a PDF or a web page. Returns None for anything else, which may be plain text."""
    start = data[:_OPENING].removeprefix(codecs.BOM_UTF8).lstrip()
    if start.startswith(b"{\\rtf"):
        raise place.error("это документ RTF. Сохраните его в Word как DOCX.")
    if start.startswith(b"MIME-Version:"):
        raise place.error("это веб-страница в одном файле. Откройте её в Excel или Word и сохраните как XLSX или DOCX.")
    cure = "Откройте его в Excel или Word и сохраните заново, без пароля."
    if data.startswith(_ZIP):
        reader = _read_zipped
    elif data.startswith(_OLD_OFFICE):
        from reportgen.inputs.formats.old_excel import read_xls as reader
    elif start.startswith(b"%PDF"):
        from reportgen.inputs.formats.pdf import read_pdf as reader

        cure = "Скопируйте таблицу из него в Блокнот или Excel и сохраните."
    elif start.startswith(b"<") and not start.startswith(b"<<"):
        reader = _read_markup
    else:
        return None
    try:
        with catch_warnings(action="ignore"):
            reader(data, content := Content(place))
    except InputError:
        raise
    except Exception:  # the libraries fail on a damaged file with exceptions of every kind
        raise place.error(f"файл повреждён или защищён паролем. {cure}") from None
    return content
