"""Files to fill in."""

import codecs
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import quoted
from reportgen.render.files import refuse_existing, write_files
from reportgen.render.workbook import Sheet, to_csv, to_xlsx
from reportgen.resources import TEMPLATES
from reportgen.teaching.coursework.variant_files import HEAD
from reportgen.works.registry import kinds

_BLANKS = TEMPLATES / "blanks"
_OTHER_BLANKS = {
    "table": "Таблица вариантов для Excel",
    "title": "Титульный лист",
    "course": "Файл кафедры: оформление, рамка, свои насосы",
    "answers": "Ответы студента для команды check",
}


def blank_table(suffix: str) -> bytes:
    sheet = Sheet("Варианты", [*HEAD, "Направление"], [])
    notes = (_BLANKS / "table.txt").read_text(encoding="utf-8").splitlines()
    return (
        to_csv(sheet)
        if suffix == ".csv"
        else to_xlsx(sheet, Sheet("Пояснения", ["Как заполнять"], [[n] for n in notes]))
    )


def blank_text(name: str) -> str:
    kind = kinds().get(name)
    if kind and kind.blank_values:
        from reportgen.render.document.environment import environment

        return environment().get_template(kind.template("blank.yaml")).render(kind.blank_values) + "\n"
    return (TEMPLATES / kind.template("blank.yaml") if kind else _BLANKS / f"{name}.yaml").read_text(encoding="utf-8")


def blank_titles() -> dict[str, str]:
    """What each blank is for, by its name."""
    return {name: kind.title for name, kind in kinds().items()} | _OTHER_BLANKS


def write_blank(kind: str, path: Path | None) -> Path:
    if kind not in blank_titles():
        raise InputError(f"Заготовки {quoted(kind)} нет. Допустимы: {', '.join(sorted(blank_titles()))}.")
    suffixes = (".xlsx", ".csv") if kind == "table" else (".yaml", ".yml", ".txt")
    path = path or Path(kind + suffixes[0])
    refuse_existing(path)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: имя этой заготовки должно оканчиваться на {' или '.join(suffixes)}.")
    # The mark tells old editors on Windows that the text is UTF-8.
    data = blank_table(path.suffix.lower()) if kind == "table" else codecs.BOM_UTF8 + blank_text(kind).encode()
    write_files({path: data})
    return path
