"""Choosing and regulating a pump in closed form, with its curve and the system's as parabolas."""

from reportgen.works.base import Kind

KINDS = [Kind("analytic", "Подбор и регулирование насоса аналитически", __name__)]
