"""Choosing what prints the PDF. An engine's library is imported when it is first asked to print."""

import io
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from reportgen.errors import InputError, MachineError
from reportgen.inputs.nodes import quoted

if TYPE_CHECKING:
    from reportgen.render.document.model import Document


class _Engine(NamedTuple):
    title: str
    module: str
    needs: str


# In the order in which they are tried.
_ENGINES = {
    "weasyprint": _Engine("WeasyPrint", "reportgen.render.pdf.weasy", "ему нужна библиотека Pango"),
    "typst": _Engine("Typst", "reportgen.render.pdf.typst_engine", "ему нужны 64-разрядный Python и пакет typst"),
}
_OMIT_THE_OPTION = "Уберите параметр --engine, и программа выберет способ сама."
_SAVE_BY_HAND = (
    "Установите программу заново («python -m pip install .») или откройте отчёт HTML либо DOCX "
    "(--format html,docx) и сохраните его в PDF."
)


def engine_name(text: str | None) -> str | None:
    """The engine that a user named, or None for whichever works."""
    name = (text or "").strip().lower()
    if name and name not in _ENGINES:
        raise InputError(f"Способ печати PDF {quoted(name)} (--engine) не известен. Допустимы: {', '.join(_ENGINES)}.")
    return name or None


@cache
def load(name: str) -> ModuleType | None:
    """An engine's module, where this machine can load it."""
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # WeasyPrint prints advice in English
            return import_module(_ENGINES[name].module)
    except Exception:  # a missing, old or 32-bit library each fail in their own way
        return None


def require_engine(chosen: str | None) -> None:
    """For a program that will print later, and had better fail now."""
    if chosen and load(chosen) is None:
        title, _, needs = _ENGINES[chosen]
        raise MachineError(f"{title} не загрузился ({needs}). {_OMIT_THE_OPTION}")


def _print(engine: ModuleType, documents: Sequence["Document"]) -> bytes:
    if len(documents) > 1:
        from reportgen.render.pdf.parts import print_in_parts

        return print_in_parts(engine.to_pdf, documents)
    pdf: bytes = engine.to_pdf(documents[0])
    return pdf


def print_pdf(documents: Sequence["Document"], chosen: str | None = None) -> bytes:
    """The documents one after another, by the chosen engine, or else by the first that loads and prints them."""
    faults, cause = [], None
    for name in [chosen] if chosen else _ENGINES:
        title, _, needs = _ENGINES[name]
        engine = load(name)
        if engine is None:
            faults.append(f"{title} не загрузился ({needs})")
            continue
        try:
            return _print(engine, documents)
        except Exception as error:  # whatever breaks inside one engine, the other may still print
            faults.append(f"{title} не смог напечатать документ")
            cause = error
    cure = _OMIT_THE_OPTION if chosen else _SAVE_BY_HAND
    raise MachineError(f"PDF не записан: {'; '.join(faults)}. {cure}") from cause
