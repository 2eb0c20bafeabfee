"""The PDF by a browser of the Chromium family, for machines where WeasyPrint cannot load."""

import io
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from reportgen.errors import MachineError
from reportgen.render.document import Document, stylesheet
from reportgen.render.html import to_html

SETTING = "REPORTGEN_BROWSER"
_ON_PATH = "msedge", "chrome", "chromium", "chromium-browser", "google-chrome", "microsoft-edge", "yandex-browser"
_WINDOWS_ROOTS = "PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"
_ON_WINDOWS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Yandex/YandexBrowser/Application/browser.exe",
)
_ON_MACOS = "Google Chrome", "Microsoft Edge", "Chromium"
_FLAGS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-pdf-header-footer", "--generate-pdf-document-outline"),
    # A browser calls home when it starts; this program uses no network.
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-extensions"),
    *("--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"),
)
_TIMEOUT = 120


def find_browser() -> str | None:
    if named := os.environ.get(SETTING, "").strip('" '):
        if found := shutil.which(named):
            return found
        raise MachineError(f"PDF не записан: в переменной {SETTING} указано «{named}», а такой программы нет.")
    roots = [os.environ[name] for name in _WINDOWS_ROOTS if name in os.environ]
    places = [*_ON_PATH, *(str(Path(root, path)) for path in _ON_WINDOWS for root in roots)]
    places += [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _ON_MACOS]
    return next(filter(None, map(shutil.which, places)), None)


def _print(browser: str, html: bytes) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "report.html"), Path(folder, "report.pdf")
        page.write_bytes(html)
        command = [browser, *_FLAGS, f"--user-data-dir={Path(folder, 'profile')}", f"--print-to-pdf={pdf}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # as root it does not start otherwise
            command.append("--no-sandbox")
        quiet = subprocess.DEVNULL
        try:
            subprocess.run(
                [*command, page.as_uri()], stdin=quiet, stdout=quiet, stderr=quiet, timeout=_TIMEOUT, check=False
            )
            data = pdf.read_bytes()
        except (OSError, subprocess.TimeoutExpired):
            data = b""
    if not data.rstrip().endswith(b"%%EOF"):
        cure = f"Укажите другой в переменной {SETTING} или сохраните в PDF отчёт HTML или DOCX."
        raise MachineError(f"PDF не записан: браузер {browser} не смог его напечатать. {cure}")
    # A date of the same length keeps the file's offsets, and makes the same input give the same bytes.
    return re.sub(rb"(/(?:Creation|Mod)Date \(D:)\d{14}", rb"\g<1>19700101000000", data)


def _pages(pdf: bytes) -> dict[str, int]:
    """The page of each section, by its anchor."""
    from pypdf import PdfReader

    reader = PdfReader(io.BytesIO(pdf))
    found = {name.lstrip("/"): reader.get_destination_page_number(to) for name, to in reader.named_destinations.items()}
    return {name: page + 1 for name, page in found.items() if name.startswith("section-") and page is not None}


def to_pdf(document: Document, browser: str) -> bytes:
    """A browser cannot number the contents, so it prints twice; the numbers stay only if they prove right."""
    plain = _print(browser, to_html(document))
    pages = _pages(plain) if document.outline.headings else {}
    if not pages or len(pages) < len(document.outline.headings):
        return plain
    rules = "".join(f'.contents a[href="#{anchor}"]::after{{content:"{page}"}}' for anchor, page in pages.items())
    numbered = _print(browser, to_html(document, stylesheet("chromium") + rules))
    return numbered if _pages(numbered) == pages else plain
