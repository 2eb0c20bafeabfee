import pytest

from reportgen.notation import markup, numbers
from reportgen.notation.quantity import Symbol


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7.80977, "7,810"),
        (9.9996, "10,00"),
        (-0.5, "−0,5000"),
        (83714.2, "83 710"),
        (1.01e-6, "1,010·10⁻⁶"),
        (2.6745, "2,675"),
    ],
)
def test_computed_numbers_keep_four_figures(value, text):
    assert markup.to_plain(Symbol("x")(value).number) == text


def test_zero_has_no_sign():
    assert numbers.fixed(-0.001, 2) == "0,00"


@pytest.mark.parametrize(("count", "form"), [(1, "а"), (2, "б"), (5, "в"), (11, "в"), (21, "а"), (112, "в"), (0, "в")])
def test_plurals(count, form):
    assert numbers.plural(count, "а", "б", "в") == form


def test_literal_text_is_not_markup():
    assert markup.to_html(markup.literal("$H_A$ <b> x^{2} \\")) == "$H_A$ &lt;b&gt; x^{2} \\"
