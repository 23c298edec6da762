"""Writes calculator.txt with mpmath, which shares no code with bcnb: python3 calculator.py > calculator.txt

Each line is a scale, a program, and the true value cut to that scale. A true value that is a hair
short of the next such number has that one after it, as it is within one unit too.
"""

import math
import random
import statistics
from fractions import Fraction

import mpmath

mpmath.mp.dps = 1200
random.seed(1)
SCALES = [0, 1, 2, 5, 20, 20, 50, 120]


def real(x):
    x = Fraction(x)
    return mpmath.mpf(x.numerator) / x.denominator


def decimal(units, scale):
    whole, fraction = divmod(abs(units), 10**scale)
    return f"{'-' * (units < 0)}{whole}.{fraction:0{scale}}"


def row(scale, program, value):
    """A value that is known exactly is given as an int or a Fraction."""
    scaled = abs(value) * 10**scale
    units, sign = int(scaled), -1 if value < 0 else 1
    accepted = [units, units + 1] if (units + 1 - scaled) * 10**9 < 1 else [units]
    print(scale, program, *(decimal(sign * units, scale) for units in accepted), sep="\t")


def numeral(low, high, places=(1, 3, 20, 45)):
    scale = random.choice(places)
    return decimal(random.randrange(low * 10**scale + 1, high * 10**scale), scale).removesuffix(".0")


def tiny(zeros):
    return "." + "0" * zeros + str(random.randrange(1, 1000))


def nines(count):
    return "." + "9" * count


HUGE = [str(random.randrange(10**digits)) for digits in (9, 40, 300)]
TINY = [tiny(zeros) for zeros in (6, 19, 60, 200)]
NEAR_ONE = [nines(count) for count in (5, 21, 70)]
ABOVE_ONE = ["1" + x for x in TINY]


def signed(numerals):
    return numerals + ["-" + x for x in numerals]


FUNCTIONS = [
    ("ln", mpmath.log, (0, 50), HUGE + TINY + NEAR_ONE + ABOVE_ONE),
    ("log10", mpmath.log10, (0, 5000), HUGE + TINY + NEAR_ONE + ["9" * 40]),
    ("log2", lambda x: mpmath.log(x, 2), (0, 5000), HUGE + TINY + [str(2**200 - 1)]),
    ("exp", mpmath.exp, (-60, 60), signed(TINY + ["300.5"]) + ["-1000000"]),
    ("asin", mpmath.asin, (-1, 1), signed(TINY + NEAR_ONE + ["1"])),
    ("acos", mpmath.acos, (-1, 1), signed(TINY + NEAR_ONE) + ["-1", "0"]),
    ("sinh", mpmath.sinh, (-30, 30), signed(TINY + ["250"])),
    ("cosh", mpmath.cosh, (-30, 30), signed(TINY + ["250"])),
    ("tanh", mpmath.tanh, (-5, 5), signed(TINY + ["24", "56", "900"])),
    ("asinh", mpmath.asinh, (-50, 50), signed(TINY + HUGE)),
    ("acosh", mpmath.acosh, (1, 50), HUGE + ABOVE_ONE),
    ("atanh", mpmath.atanh, (-1, 1), signed(TINY + NEAR_ONE)),
]
for name, function, (low, high), edges in FUNCTIONS:
    for x in [numeral(low, high) for _ in range(16)] + edges:
        scale = random.choice(SCALES)
        if Fraction(x) not in (0, 1) or x in edges:
            row(scale, f"{name}({x})", function(real(x)))

POWERS = [(numeral(0, 30, (3, 20)), numeral(-20, 20, (3, 20))) for _ in range(40)]
POWERS += [("1.0000001", "1000000000"), ("1" + tiny(30), "1" + "0" * 33), (TINY[2], "-1.5")]
POWERS += [(TINY[3], ".01"), (HUGE[2], ".37"), (HUGE[1], "-.1"), (".5", HUGE[1]), ("2", "-" + HUGE[0])]
for x, y in POWERS:
    row(scale := random.choice(SCALES), f"pow({x}, {y})", real(x) ** real(y))

for _ in range(40):
    scale, x, y = random.choice(SCALES), numeral(-9, 9, (1, 3, 20)), random.randrange(-40, 90)
    row(scale, f"pow({x}, {y})", Fraction(x) ** y)

EXACT = [
    ("ln(1)", 0), ("exp(0)", 1), ("log10(1000)", 3), ("log10(.001)", -3), ("log10(10^700)", 700),
    ("log2(1024)", 10), ("log2(.125)", -3), ("log2(2^3000)", 3000), ("log2(1)", 0),
    ("pow(16, 1.5)", 64), ("pow(.25, .5)", "1/2"), ("pow(100, -1.5)", "1/1000"), ("pow(1.21, 1.5)", "1.331"),
    ("pow(10^40, 2.5)", 10**100), ("pow(0, 0)", 1), ("pow(0, .5)", 0), ("pow(7.5, 0)", 1), ("pow(1, 10^30)", 1),
    ("pow(-1, 10^30 + 1)", -1), ("pow(-2, 3.00)", -8), ("pow(.00032, .2)", "1/5"),
    ("asin(0)", 0), ("acos(1)", 0), ("sinh(0)", 0), ("cosh(0)", 1), ("tanh(0)", 0),
    ("asinh(0)", 0), ("acosh(1)", 0), ("atanh(0)", 0),
]  # fmt: skip
for scale in (0, 3, 20):
    for program, value in EXACT:
        row(scale, program, Fraction(value))

for _ in range(16):
    x, y, places = numeral(-900, 900, (1, 2, 4)), numeral(-9, 9), random.randrange(-3, 4)
    a, b, unit, n = Fraction(x), Fraction(y), Fraction(10) ** -places, random.randrange(60)
    sign = (a > 0) - (a < 0)
    row(3, f"round({x}, {places})", sign * math.floor(abs(a) / unit + Fraction(1, 2)) * unit)
    for name, value in ("floor", math.floor(a)), ("ceiling", math.ceil(a)), ("trunc", int(a)), ("sign", sign):
        row(random.choice(SCALES), f"{name}({x})", value)
    row(50, f"mod({x}, {y})", a % b)
    row(random.choice(SCALES), f"factorial({n})", math.factorial(n))

for count in [2, 3, 4, 5, 8, 13, 30, 31]:
    numerals = [numeral(-4, 5, (1, 1, 2)) for _ in range(count)]
    data, fill = list(map(Fraction, numerals)), "".join(f"a[{i}] = {x}; " for i, x in enumerate(numerals))
    for name, value in [
        ("sum", sum(data)), ("mean", statistics.mean(data)), ("median", statistics.median(data)),
        ("stdev", mpmath.sqrt(real(statistics.variance(data)))), ("minimum", min(data)), ("maximum", max(data)),
    ]:  # fmt: skip
        row(random.choice(SCALES[3:]), f"{fill}{name}(a[], {count})", value)
