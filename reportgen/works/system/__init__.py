"""Any installation without loops: pipes in series, in parallel or forked, and pumps of any kind."""

from reportgen.works.base import Kind

KINDS = [Kind("system", "Произвольная установка: трубы, насосы, разветвления", __name__)]
