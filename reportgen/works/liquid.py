"""What several kinds of work say about the pumped liquid."""

from reportgen.works import symbols
from reportgen.works.base import Notice

_VISCOUS = 20e-6  # m²/s; above about this, a centrifugal pump falls short of the curves that were measured on water


def viscous(viscosity: float | None) -> list[Notice]:
    """The warning for a centrifugal pump whose water curves are used for a liquid of this viscosity, m²/s, if due."""
    if viscosity is None or viscosity <= _VISCOUS:
        return []
    text = (
        f"Жидкость вязкая ({symbols.VISCOSITY.given(viscosity)}), а характеристики насоса на её вязкость "
        "не пересчитаны. Если они сняты на воде, то в действительности подача, напор и КПД будут ниже, "
        "а мощность – выше найденных."
    )
    return [Notice("viscous", text, at="A")]
