"""Choosing what prints the PDF."""

import gc
import io
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from reportgen.errors import MachineError

if TYPE_CHECKING:
    from reportgen.render.document import Document

_CURES = {
    "win32": "Установите браузер Microsoft Edge или Google Chrome",
    "darwin": "Выполните «brew install pango» или установите Google Chrome",
    "linux": "Установите Pango («sudo apt install libpango-1.0-0 libpangoft2-1.0-0») или браузер chromium",
}


class Engine(NamedTuple):
    """`notice` tells the user where it is not the usual one."""

    print: Callable[["Document"], bytes]
    notice: str = ""

    def print_joined(self, documents: Sequence["Document"]) -> bytes:
        """A layout holds every cell in memory, so a very long table is printed in parts, with no page numbers."""
        if len(documents) == 1:
            return self.print(documents[0])
        from pypdf import PdfWriter

        joined, buffer = PdfWriter(), io.BytesIO()
        joined.add_metadata({"/Title": documents[0].title})
        for document in documents:
            joined.append(io.BytesIO(self.print(replace(document, styles=(*document.styles, "unpaged")))))
            gc.collect()
        joined.write(buffer)
        return buffer.getvalue()


@cache
def _weasyprint() -> Engine | None:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it prints advice in English
            import weasyprint  # noqa: F401
    except Exception:  # a missing, old or 32-bit Pango each fail in their own way
        return None
    from reportgen.render.pdf.weasy import to_pdf

    return Engine(to_pdf)


def engine() -> Engine:
    if usual := _weasyprint():
        return usual
    from reportgen.render import chromium

    if browser := chromium.find_browser():
        notice = f"WeasyPrint не загрузился, поэтому PDF напечатан браузером {Path(browser).stem}."
        return Engine(partial(chromium.to_pdf, browser=browser), notice)
    raise MachineError(
        f"PDF не записан: не загрузился WeasyPrint и не найден браузер. {_CURES.get(sys.platform, _CURES['linux'])}; "
        f"путь к уже установленному браузеру задайте в переменной {chromium.SETTING}. "
        "Можно также открыть отчёт HTML или DOCX (--format html,docx) и сохранить его в PDF."
    )
