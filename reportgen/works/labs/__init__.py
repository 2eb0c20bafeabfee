"""The eight laboratory works of the practicum (Бодров, Кузин, Морозов; ННГАСУ, 2021). Flows are in m³/h."""
