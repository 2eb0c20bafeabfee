"""The pump-and-pipeline coursework of the guide (Ольшанский, Кузьменков, Котов; ВГТУ, 2020)."""

from reportgen.works.base import Kind

KINDS = [Kind("coursework", "Расчётно-графическая работа", __name__, main_figure="efficiency")]
