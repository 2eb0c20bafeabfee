"""Numbers, symbols and formulas as they are printed."""
