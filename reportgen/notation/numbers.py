"""Numbers in Russian print: decimal comma, true minus, spaced thousands, powers of ten."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

NBSP = "\u00a0"
MINUS = "−"
SIGNIFICANT = 4
GIVEN_SIGNIFICANT = 6
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)  # room for any float at any number of places


def _decimal(value: float) -> Decimal:
    # Twelve figures hide binary noise, so that 2.675 rounds up as it does by hand.
    return Decimal(f"{value:.12g}")


def round_places(value: float, places: int) -> Decimal:
    """Round half up to `places` decimals; a negative count rounds to tens, hundreds and so on."""
    return _decimal(value).quantize(Decimal(1).scaleb(-places), context=_WIDE) if value else Decimal(0)


def places_for(value: float, significant: int = SIGNIFICANT) -> int:
    """Decimal places that leave `significant` figures, also where rounding carries (9.9996 is 10.00)."""
    if not value:
        return 0
    return significant - 1 - round_places(value, significant - 1 - _decimal(value).adjusted()).adjusted()


def round_given(value: float) -> Decimal:
    """An input or a constant, as it was typed: no trailing zeros."""
    return round_places(value, places_for(value, GIVEN_SIGNIFICANT)).normalize()


def digits(number: Decimal) -> str:
    """Positional notation. Thousands are spaced from five figures on."""
    whole, _, fraction = f"{abs(number):f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", NBSP)
    return (MINUS if number < 0 else "") + whole + (f",{fraction}" if fraction else "")


def split_power(number: Decimal) -> tuple[Decimal, int]:
    """Mantissa and power of ten. The power is zero where positional notation reads better."""
    power = number.adjusted()
    if not number or -4 <= power < 7:
        return number, 0
    return number.scaleb(-power), power


def scientific(mantissa: Decimal, power: int) -> str:
    """Markup for a number with its power of ten."""
    if not power or not mantissa:
        return digits(mantissa)
    return f"{digits(mantissa)}·10^{{{digits(Decimal(power))}}}"


def given(value: float) -> str:
    """Markup for a number that is exact as it stands."""
    return scientific(*split_power(round_given(value)))


def fixed(value: float, places: int) -> str:
    """A number with exactly `places` decimals."""
    return digits(round_places(value, places))


def listed(items: Iterable[object]) -> str:
    """`1, 2 и 3`."""
    *first, last = map(str, items)
    return f"{', '.join(first)} и {last}" if first else last


def plural(count: int, one: str, few: str, many: str) -> str:
    """The Russian noun form that follows `count`: 1 вариант, 2 варианта, 5 вариантов."""
    if count % 100 in range(11, 15):
        return many
    return one if count % 10 == 1 else few if count % 10 in (2, 3, 4) else many
