"""Choosing and regulating a pump in closed form, with its curve and the system's as parabolas."""
