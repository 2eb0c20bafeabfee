"""The eight laboratory works of the practicum (Бодров, Кузин, Морозов; ННГАСУ, 2021). Flows are in m³/h."""

from reportgen.notation.markup import to_plain
from reportgen.works.base import Kind
from reportgen.works.labs.task import NAMES, WORKS

KINDS = [
    Kind(
        name,
        f"Лабораторная работа\u00a0{work.number}. {work.topic}",
        __name__,
        blank_values={"work": work, "names": {key: to_plain(text) for key, text in NAMES.items()}},
    )
    for name, work in WORKS.items()
]
