"""Lab readings as a student takes them, and how often the reports get them right.

Run it for the full-size measurement: `python tests/bench_readings.py [sets] [noise]`.
"""

import random
import sys
from collections import Counter
from dataclasses import dataclass

from samples import task_from, variant_text
from scipy.stats import binom

import reportgen

DIVISION = 5  # kPa
KPA_A_METRE = 9.81
THREE_DIVISIONS = 3 * DIVISION / KPA_A_METRE
NOISES = {
    "uniform": lambda dice: dice.uniform(-0.05, 0.05),
    "normal": lambda dice: dice.gauss(0, 0.025),
    "double": lambda dice: dice.gauss(0, 0.05),
}
SPEEDS = {3: (2820, 2430), 4: (3070, 2800), 5: (1260, 2800), 6: (3070, 2800)}
SET_HEAD = 6


@dataclass
class Bench:
    """A simulated rig: a random pump, 6–10 valve settings, and noise on each flow, head and power before rounding."""

    dice: random.Random
    noise: str = "uniform"

    def __post_init__(self):
        self.count = self.dice.randint(6, 10)
        self.shutoff = self.dice.uniform(9.5, 11)
        self.hump = self.dice.uniform(-0.05, 0.08)
        self.droop = self.dice.uniform(0.016, 0.02)
        self.static = self.dice.uniform(110, 130)

    def head(self, flow, speed=1.0):
        return self.shutoff * speed**2 + self.hump * speed * flow - self.droop * flow**2

    def power(self, flow, speed=1.0):
        return 390 * speed**3 + 24 * speed**2 * flow - 0.55 * speed * flow**2

    def noisy(self, value):
        return value * (1 + NOISES[self.noise](self.dice))

    def flows(self, top, least=0.13):
        """Flows from `top` down to its share `least`, at uneven steps."""
        step = (1 - least) / (self.count - 1)
        inner = [1 - step * (index + self.dice.uniform(-0.3, 0.3)) for index in range(1, self.count - 1)]
        return [top * share for share in (1, *inner, least)]

    def read(self, flows, *heads, power=None):
        """A series with a pair of gauges for each of `heads`."""
        rows = []
        for flow in flows:
            pressures = [self.static - 0.02 * flow**2]
            for head in heads:
                outlet = pressures[-1] + KPA_A_METRE * self.noisy(head(flow))
                pressures += [outlet, outlet - 0.005 * flow**2]
            row = {f"p{gauge}, кПа": DIVISION * round(p / DIVISION) for gauge, p in enumerate(pressures[:-1], 1)}
            row["Q"] = round(self.noisy(flow), 1)
            rows.append(row | ({"N": 10 * round(self.noisy(power(flow)) / 10)} if power else {}))
        return {key: [row[key] for row in rows] for key in rows[0]}

    def alone(self, speed=1.0, factor=1.0, with_power=False):
        power = (lambda flow: self.power(flow, speed)) if with_power else None
        return self.read(self.flows(17.3 * speed), lambda flow: factor * self.head(flow, speed), power=power)

    def controlled(self, number, factor=1.0, fall=0.0):
        """The series of work 7 or 8. With a `fall`, the maximum curve ends so many metres below the law."""
        top = self.dice.uniform(16, 19.5)

        def law(flow):
            return factor * SET_HEAD * (1 if number == 7 else 0.5 + 0.5 * flow / (top - 2 * fall))

        def head(flow):
            return min(law(flow), law(top) - fall + self.droop * (top**2 - flow**2))

        def power(flow):
            return 30 * head(flow) + 4 * flow * head(flow) + 0.03 * flow**3

        return {"main": self.read(self.flows(top, 0.1), head, power=power)}

    def series(self, number, factor=1.0):
        """All the series of a work. `factor` multiplies the head that the work's law predicts."""
        if number == 1:
            return {"main": self.alone(with_power=True)}
        if number == 2:
            opened = self.read(self.flows(17, 0.4), lambda flow: 0.016 * flow**2)
            return {"open": opened, "throttled": self.read(self.flows(10, 0.4), lambda flow: 0.08 * flow**2)}
        if number == 3:
            return {"n1": self.alone(with_power=True), "n2": self.alone(2430 / 2820, factor, with_power=True)}
        if number > 6:
            return self.controlled(number, factor)
        speed = 1260 / 3070 if number == 5 else 1.0
        if number == 6:
            both = self.read(self.flows(self.dice.uniform(22, 32)), lambda flow: factor * self.head(flow / 2))
        else:
            heads = (lambda flow: factor * self.head(flow, speed)), (lambda flow: factor * self.head(flow))
            both = self.read(self.flows(15.5 if number == 5 else 19.5), *heads)
        return {"pump1": self.alone(speed), "pump2": self.alone(), "both": both}


def solved(number, series):
    keys = dict(zip(("n1", "n2"), SPEEDS.get(number, ()), strict=False))
    keys |= {"H_set": SET_HEAD} if number > 6 else {}
    return reportgen.solve(task_from(variant_text({"kind": f"lab{number}", "series": series}, **keys)))


def codes(found):
    return {warning["code"] for warning in found["warnings"]} - {"few_readings"}


def sound(bench, number):
    result = solved(number, bench.series(number))
    found, study = result.to_json(), result.result.study
    false = bool(codes(found)) or found.get("law") == "fails"
    if number == 2:
        false |= False in (study.open.is_square, study.throttled.is_square) or study.direction != 1
    if 4 <= number <= 6:
        false |= study.between_pumps.holds is (number == 5) or bool(found.get("harm")) is not (number == 5)
    if number > 6:
        false |= not all(found["series"]["main"]["controlled"])
    return {"no false finding": not false} | ({"law holds": found["law"] == "holds"} if number > 2 else {})


def off_the_law(bench, number):
    if number < 3:
        return {}
    series = bench.series(number, bench.dice.choice((0.7, 1.3)))
    return {"30 % off": solved(number, series).to_json()["law"] == "fails"}


def swapped(bench, number):
    """Swap one pump's two gauges through a whole series."""
    series = bench.series(number)
    columns = bench.dice.choice(list(series.values()))
    first = bench.dice.choice((1, 3)) if "p3, кПа" in columns else 1
    inlet, outlet = f"p{first}, кПа", f"p{first + 1}, кПа"
    if max(after - before for before, after in zip(columns[inlet], columns[outlet], strict=True)) < 3 * DIVISION:
        return {}
    columns[inlet], columns[outlet] = columns[outlet], columns[inlet]
    return {"swapped gauges": "pressure_falls" in codes(solved(number, series).to_json())}


def mistyped(bench, number):
    """Change the tenths or the hundredths of one pressure in MPa, by three divisions or more."""
    series = bench.series(number)
    columns = bench.dice.choice(list(series.values()))
    column = columns[bench.dice.choice([key for key in columns if key.startswith("p")])]
    row, place = bench.dice.randrange(bench.count), bench.dice.choice((10, 10, 10, 100))
    digit = column[row] // place % 10
    others = [other for other in range(10 if place == 10 else 4) if abs(other - digit) * place >= 3 * DIVISION]
    column[row] += place * (bench.dice.choice(others) - digit)
    return {"mistyped digit": _is_named(solved(number, series), row + 1)}


def least_slip(bench, number):
    """Shift one outlet pressure by exactly three divisions, where only the head can show it."""
    series = bench.series(number)
    row = bench.dice.randrange(bench.count)
    bench.dice.choice(list(series.values()))["p2, кПа"][row] += bench.dice.choice((-3, 3)) * DIVISION
    return {"3 divisions in p2": _is_named(solved(number, series), row + 1)}


def _mistyped_by_a_quarter(bench, number, key, places):
    """Change a digit in one of `places` so that the value moves by a quarter or more. True if a warning names it."""
    series = bench.series(number)
    column = bench.dice.choice(list(series.values()))[key]
    row = bench.dice.randrange(bench.count)
    value = column[row]
    written = [place for place in places if place <= max(value, places[0])]
    typed = [value + place * (other - value // place % 10) for place in written for other in range(10)]
    column[row] = round(bench.dice.choice([each for each in typed if each > 0 and abs(each / value - 1) >= 0.25]), 1)
    return _is_named(solved(number, series), row + 1)


def mistyped_flow(bench, number):
    return {"mistyped flow": _mistyped_by_a_quarter(bench, number, "Q", (1, 10))}


def mistyped_power(bench, number):
    return {"mistyped power": _mistyped_by_a_quarter(bench, number, "N", (10, 100))} if number in (1, 3, 7, 8) else {}


def _is_named(result, reading):
    return any(f"измерении {reading} " in notice.message for notice in result.warnings)


def fall(bench, number):
    if number < 7:
        return {}
    found = solved(number, bench.controlled(number, fall=bench.dice.uniform(THREE_DIVISIONS, 3))).to_json()
    is_found = not found["series"]["main"]["controlled"][0]
    return {"maximum curve": is_found, "law holds before it": found["law"] == "holds" and not codes(found)}


TRIALS = sound, off_the_law, swapped, mistyped, least_slip, mistyped_flow, mistyped_power, fall


def counts(trial, numbers, sets, noise="uniform"):
    """Run `trial` on `sets` sets of each work. Return how often each outcome was right, and how often it was tried."""
    right, tried = Counter(), Counter()
    for number in numbers:
        dice = random.Random(f"{trial.__name__} {number}")
        for _ in range(sets):
            outcome = trial(Bench(dice, noise), number)
            right.update(key for key, is_right in outcome.items() if is_right)
            tried.update(outcome.keys())
    return {key: (right[key], count) for key, count in tried.items()}


def is_consistent_with(target, right, tried):
    """The binomial bound: false if a true rate of `target` gives so few successes less than once in 1000 samples."""
    return binom.cdf(right, tried, target) >= 0.001


def main(sets="200", noise="uniform"):
    for number in range(1, 9):
        found = {key: pair for trial in TRIALS for key, pair in counts(trial, [number], int(sets), noise).items()}
        rates = (f"{key} {right / tried:.0%}" for key, (right, tried) in found.items())
        print(f"Work {number}:", "; ".join(rates), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
