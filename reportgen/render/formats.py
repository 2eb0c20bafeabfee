"""The formats by name. A format's library is imported when it is first asked for."""

import json
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.render.files import write_files
from reportgen.works.base import Result

if TYPE_CHECKING:
    from reportgen.render.document import Document

FORMATS = ("pdf", "html", "json")


def check_format(name: str) -> str:
    if name not in FORMATS:
        raise InputError(f"Формат {quoted(name)} не известен. Допустимы: {', '.join(FORMATS)}.")
    return name


def convert(document: "Document", name: str) -> bytes:
    if name == "pdf":
        from reportgen.render.weasy import to_pdf

        return to_pdf(document)
    from reportgen.render.html import to_html

    return to_html(document)


def format_names(text: str) -> list[str]:
    """The formats in a list such as `pdf,html`."""
    return list(dict.fromkeys(check_format(name.strip(" .").lower()) for name in text.split(",")))


class _Report:
    def __init__(self, result: Result) -> None:
        self.result = result

    @cached_property
    def document(self) -> "Document":
        from reportgen.render.document import report

        return report(self.result)

    def as_bytes(self, name: str) -> bytes:
        if check_format(name) == "json":
            return (json.dumps(self.result.to_json(), ensure_ascii=False) + "\n").encode()
        return convert(self.document, name)


def report_files(result: Result, paths: Iterable[Path]) -> dict[Path, bytes]:
    """The report for each path, in the format that its suffix names."""
    report = _Report(result)
    return {path: report.as_bytes(path.suffix.lower().lstrip(".")) for path in paths}


def write_report(result: Result, paths: Iterable[Path]) -> None:
    write_files(report_files(result, paths))
