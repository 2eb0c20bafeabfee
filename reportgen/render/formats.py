"""The formats by name. A format's library is imported when it is first asked for."""

import json
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import InputError, MachineError
from reportgen.inputs.nodes import quoted
from reportgen.render.files import write_files
from reportgen.render.pdf.engines import engine_name, print_pdf
from reportgen.works.solved import Solved

if TYPE_CHECKING:
    from reportgen.render.document.model import Document

FORMATS = ("pdf", "html", "docx", "json")


def _checked(name: str) -> str:
    if (name := name.strip(" .").lower()) not in FORMATS:
        raise InputError(f"Формат {quoted(name)} не известен. Допустимы: {', '.join(FORMATS)}.")
    return name


def format_names(text: str) -> list[str]:
    """The formats in a list such as `pdf,html`."""
    return list(dict.fromkeys(map(_checked, text.split(","))))


@dataclass
class Bundle:
    """Files ready to be written. A PDF that cannot be made is a `failure`, and holds up no other file."""

    files: dict[Path, bytes] = field(default_factory=dict)
    failure: MachineError | None = None
    warnings: list[str] = field(default_factory=list)

    def add(self, path: Path, document: "Document", *more: "Document", engine: str | None = None) -> "Bundle":
        """The document in the format that the path's suffix names. A PDF may go on with `more`."""
        name = _checked(path.suffix)
        if name == "pdf":
            from reportgen.render.pdf.letters import letter_warnings

            try:
                self.files[path] = print_pdf([document, *more], engine)
                self.warnings += letter_warnings([document, *more])
            except MachineError as error:
                self.failure = error
        elif name == "docx":
            from reportgen.render.word.writer import to_docx

            self.files[path] = to_docx(document)
        else:
            from reportgen.render.html.page import to_html

            self.files[path] = to_html(document)
        return self

    def write(self) -> list[Path]:
        """Write all of the files, or none of them with a `failure`."""
        try:
            write_files(self.files)
        except MachineError as error:
            self.failure = error
            return []
        return list(self.files)


def report_bundle(result: Solved, paths: Iterable[Path], engine: str | None = None) -> Bundle:
    """A result's report for each path. Its document is rendered once."""
    bundle, document = Bundle(), None
    for path in paths:
        if _checked(path.suffix) == "json":
            bundle.files[path] = (json.dumps(result.to_json(), ensure_ascii=False) + "\n").encode()
        else:
            from reportgen.render.document.rendering import report

            bundle.add(path, document := document or report(result), engine=engine)
    return bundle


def write_report(result: Solved, path: Path, engine: str | None) -> None:
    bundle = report_bundle(result, [path], engine_name(engine))
    bundle.write()
    if bundle.failure:
        raise bundle.failure
    for message in bundle.warnings:
        warnings.warn(message, stacklevel=3)  # at the call of `reportgen.write`
