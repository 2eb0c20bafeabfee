"""The Jinja environment of the documents.

In a template's own text `$…$` holds symbols (see `notation.markup`) and `~` is a no-break space. That is
expanded before the template is compiled, so nothing that a user wrote is ever read as markup.
"""

import re
from dataclasses import replace
from functools import lru_cache

import jinja2
from jinja2 import BytecodeCache, Environment, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket
from jinja2.ext import Extension
from markupsafe import Markup

from reportgen import cache
from reportgen.hydraulics import drive, formulas, friction, parabolas
from reportgen.hydraulics.pump import Missing
from reportgen.notation import markup, numbers
from reportgen.notation.numbers import NBSP
from reportgen.notation.quantity import Quantity
from reportgen.render.document import equations
from reportgen.render.style import REPORT, PageStyle
from reportgen.resources import TEMPLATES

_TAGS = re.compile(r"(\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\})", re.DOTALL)


def _typeset(prose: str) -> str:
    prose = re.sub(r"\$[^$]+\$", lambda match: markup.to_html(match[0]), prose)
    return re.sub(r"\s+–(?=\s)", NBSP + "–", prose).replace("~", NBSP)


class _Typography(Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return "".join(part if index % 2 else _typeset(part) for index, part in enumerate(_TAGS.split(source)))


class _CompiledTemplates(BytecodeCache):
    """Jinja itself notices a template that has changed."""

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return "template-" + name.replace("/", "-")

    def load_bytecode(self, bucket: Bucket) -> None:
        if code := cache.read(bucket.key, jinja2.__version__):
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        cache.write(bucket.key, jinja2.__version__, bucket.bytecode_to_string())


def marked(text: str) -> Markup:
    """Our own markup as HTML."""
    return text if isinstance(text, Markup) else Markup(markup.to_html(text))


def cell(value: Quantity | str | int | None) -> Markup:
    """A table's cell: a quantity's number, our own markup, or a dash for what does not exist."""
    if isinstance(value, Quantity):
        return marked(value.number)
    return marked("–" if value is None else value if isinstance(value, str) else str(value))


def _as_read_from_a_graph(quantity: Quantity) -> Quantity:
    """To three figures."""
    return replace(quantity.symbol, unit=replace(quantity.symbol.unit, figures=3))(quantity.value)


def counted(count: int, one: str, few: str, many: str) -> str:
    return f"{count}{NBSP}{numbers.plural(count, one, few, many)}"


def share(percent: Quantity | float) -> str:
    """The size of a change in per cent, for a sentence that gives its direction in words."""
    value = percent.printed if isinstance(percent, Quantity) else numbers.round_places(percent, 1)
    return f"{numbers.digits(abs(value))}{NBSP}%"


def environment(style: PageStyle = REPORT) -> Environment:
    return _environment(style.formula_width)


@lru_cache
def _environment(formula_width: float) -> Environment:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=[_Typography],
        auto_reload=False,
        bytecode_cache=_CompiledTemplates(),
    )
    jinja.filters |= {"marked": marked, "cell": cell, "counted": counted, "share": share, "listed": numbers.listed}
    jinja.filters["amount"] = lambda quantity: marked(quantity.amount)
    jinja.filters["rough"] = lambda quantity: marked(_as_read_from_a_graph(quantity).amount)
    jinja.filters["sentence"] = lambda text: text[:1].upper() + text[1:]
    jinja.filters["literal"] = markup.literal
    jinja.filters["given"] = lambda value: marked(numbers.given(value))
    jinja.tests["missing"] = lambda value: isinstance(value, Missing)
    jinja.globals |= {"f": formulas, "drive": drive, "parabolas": parabolas, "Missing": Missing}
    jinja.globals |= {"friction": friction, "side": equations.side, **equations.displays(formula_width)}
    return jinja
