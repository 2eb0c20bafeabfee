"""Files to fill in."""

import codecs
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.notation.markup import to_plain
from reportgen.render.files import refuse_existing, write_files
from reportgen.render.workbook import Sheet, to_csv, to_xlsx
from reportgen.resources import TEMPLATES
from reportgen.teaching.coursework.variant_files import HEAD
from reportgen.works.labs.task import NAMES, WORKS

_BLANKS = TEMPLATES / "blanks"


def blank_table(suffix: str) -> bytes:
    sheet = Sheet("Варианты", [*HEAD, "Направление"], [])
    notes = (_BLANKS / "table.txt").read_text(encoding="utf-8").splitlines()
    return (
        to_csv(sheet)
        if suffix == ".csv"
        else to_xlsx(sheet, Sheet("Пояснения", ["Как заполнять"], [[n] for n in notes]))
    )


def blank_text(kind: str) -> str:
    if kind not in WORKS:
        return (_BLANKS / f"{kind}.yaml").read_text(encoding="utf-8")
    from reportgen.render.document.environment import environment

    work, names = WORKS[kind], {name: to_plain(text) for name, text in NAMES.items()}
    topic = vars(environment().get_template("labs/works.html").module)["described"][work.number][0]
    return environment().get_template("blanks/lab.txt").render(work=work, topic=topic, names=names) + "\n"


def write_blank(kind: str, path: Path | None) -> Path:
    kinds = sorted(["table", *WORKS, *(blank.stem for blank in _BLANKS.glob("*.yaml"))])
    if kind not in kinds:
        raise InputError(f"Заготовки {quoted(kind)} нет. Допустимы: {', '.join(kinds)}.")
    suffixes = (".xlsx", ".csv") if kind == "table" else (".yaml", ".yml", ".txt")
    path = path or Path(kind + suffixes[0])
    refuse_existing(path)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: имя этой заготовки должно оканчиваться на {' или '.join(suffixes)}.")
    # The mark tells old editors on Windows that the text is UTF-8.
    data = blank_table(path.suffix.lower()) if kind == "table" else codecs.BOM_UTF8 + blank_text(kind).encode()
    write_files({path: data})
    return path
