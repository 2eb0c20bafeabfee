"""Figures as plain geometry in points, laid out once and painted as SVG or PNG."""
