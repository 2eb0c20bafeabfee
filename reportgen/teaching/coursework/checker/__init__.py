"""The coursework's checker: it tells a mistake from its consequences and from an imprecise drawing.

A hypothesis is a set of causes (slips, mostly) and a drawing method. The checker replays the calculation under each,
from the student's own earlier values, and keeps the one under which the paper is likeliest. A value that differs from
the model answer is `wrong` where a cause first shows or where the replay does not give it, and `carried` otherwise.

docs/checker.md has an example. Read the modules in this order; each imports only earlier ones:
`error_model`, `tables`, `drawing`, `replay`, `likelihood`, `search`, and `marking`, whose `check` is the entry point.
"""
