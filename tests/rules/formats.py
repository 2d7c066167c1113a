#!/usr/bin/env python3
"""Writes formats.txt, whose expected text is Python's own: formats.py > formats.txt"""

import random

INTEGERS = ["0", "65", "-42", "1234567", "18446744073709551616", "-340282366920938463463374607431768211455"]
REALS = ["0.0", "-0.0", "2.5", "-1234.5678", "0.00001234", "1e16", "123456789.0", "0.9999996", "1e300", "100.0"]
TEXTS = ['"año"', '""']
PARTS = [
    ["", "", "", "<", ">", "^", "*<", "é^", "0>", "=", "0="],
    ["", "", "", "+", " ", "-"],
    ["", "", "#"],
    ["", "", "0"],
    ["", "1", "8", "13"],
    ["", "", "", ",", "_"],
    ["", "", "", ".0", ".2", ".10"],
    ["", "", *"dxXobcefgEG%s"],
]

print("# Written by formats.py")
random.seed(1)
cases = {}
while len(cases) < 600:
    value, spec = random.choice(INTEGERS * 2 + REALS + TEXTS * 2), "".join(map(random.choice, PARTS))
    try:
        text = format(eval(value), spec)
    except (ValueError, OverflowError):
        continue
    if text.isprintable() and len(text) < 100:
        cases[f'[--word big] x = {value}; "|{{x:{spec}}}|"'] = f"|{text}|"
for program, text in cases.items():
    print(program, "⇒", text)
