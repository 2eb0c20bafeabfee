"""Files to fill in."""

from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.render.files import refuse_existing, write_files
from reportgen.resources import TEMPLATES

KINDS = ("coursework",)


def write_blank(kind: str, path: Path | None) -> Path:
    if kind not in KINDS:
        raise InputError(f"Заготовки {quoted(kind)} нет. Допустимы: {', '.join(KINDS)}.")
    path = path or Path(f"{kind}.yaml")
    refuse_existing(path)
    write_files({path: (TEMPLATES / "blanks" / f"{kind}.yaml").read_bytes()})
    return path
