"""Symbols that several kinds of work share. `Symbol.at` gives them their indices."""

from reportgen.hydraulics.formulas import GRAVITY
from reportgen.notation import units
from reportgen.notation.quantity import Symbol
from reportgen.notation.units import Unit

FLOW = Symbol("Q", units.LITRES_A_SECOND)
HEAD = Symbol("H", units.METRE)
LOSS = Symbol("h_W", units.METRE)
EFFICIENCY = Symbol("η")
EFFICIENCY_PERCENT = Symbol("η", units.PERCENT)
POWER = Symbol("N", units.KILOWATT)
SPEED = Symbol("n", units.RPM)
LENGTH = Symbol("l", units.METRE)
DIAMETER = Symbol("d", units.MILLIMETRE)
ROUGHNESS = Symbol("Δ_экв", units.MILLIMETRE)
ZETA = Symbol("Σζ")
REYNOLDS = Symbol("Re")
FRICTION = Symbol("λ")
VELOCITY = Symbol("v", units.METRES_A_SECOND)
PRESSURE = Symbol("P", units.KILOPASCAL)
DENSITY = Symbol("ρ", Unit("кг/м³"))
VISCOSITY = Symbol("ν", Unit("м²/с"))
SIMILARITY = Symbol("C", units.HEAD_PER_FLOW_SQUARED)
ENERGY = Symbol("e", Unit("кВт·ч/м³"))
# Formulas that multiply by 100 themselves hold per cent.
PERCENT = Symbol("δ", Unit("%", places=1))
G = Symbol("g", Unit("м/с²")).given(GRAVITY)
